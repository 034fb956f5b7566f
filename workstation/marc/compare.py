"""The one comparison of two records, field by field. History and merging both rest on it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

from workstation.marc.flat import Flat, split

_SAME_FIELD_EDITED = 0.6  # likeness from which two of several fields with one tag are paired


@dataclass(frozen=True, slots=True)
class Difference:
    """A flat field added (no `old`), removed (no `new`) or changed. The leader's tag is LDR."""

    old: str | None
    new: str | None


def slot(field: str) -> str:
    """Fields that can replace each other share a slot: a 100 retagged 110 is the same field."""
    return "1XX" if field[:1] == "1" else field[:3]


def pair_fields(old: Sequence[str], new: Sequence[str]) -> dict[int, int]:
    """For each old field that survives, edited, moved or as it was, its index among the new."""
    pairs: dict[int, int] = {}
    for start, new_start, size in SequenceMatcher(None, old, new, False).get_matching_blocks():
        pairs.update((start + step, new_start + step) for step in range(size))

    taken = set(pairs.values())
    leftovers: dict[str, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for index, field in enumerate(old):
        if index not in pairs:
            leftovers[slot(field)][0].append(index)
    for index, field in enumerate(new):
        if index not in taken:
            leftovers[slot(field)][1].append(index)

    for gone, come in leftovers.values():
        if len(gone) == len(come) == 1:
            pairs[gone[0]] = come[0]
            continue
        ranked = sorted((-_likeness(old[i], new[j]), i, j) for i in gone for j in come)
        for score, i, j in ranked:
            if -score >= _SAME_FIELD_EDITED and i not in pairs and j not in taken:
                pairs[i] = j
                taken.add(j)
    return pairs


def _likeness(one: str, other: str) -> float:
    if one == other:
        return 2.0
    # The opening decides; comparing whole contents notes would take seconds.
    return SequenceMatcher(None, one[5:125], other[5:125], False).ratio()


def leader_field(leader: str) -> str:
    """The leader as a field, without the lengths that every writer computes anew."""
    return f"LDR00000{leader[5:12]}00000{leader[17:]}"


def compare(old: Flat | None, new: Flat | None) -> list[Difference]:
    """What turned `old` into `new`, in tag order. None stands for no record."""
    before, after = _with_leader(old), _with_leader(new)
    pairs = pair_fields(before, after)
    kept = set(pairs.values())
    differences = [
        Difference(field, after[pairs[index]] if index in pairs else None)
        for index, field in enumerate(before)
        if index not in pairs or after[pairs[index]] != field
    ]
    differences += [Difference(None, f) for index, f in enumerate(after) if index not in kept]
    return sorted(differences, key=lambda d: (d.old or d.new or "")[:3].replace("LDR", ""))


def _with_leader(flat: Flat | None) -> list[str]:
    if flat is None:
        return []
    leader, fields = split(flat)
    return [leader_field(leader), *fields]
