"""How a revision joins what the center holds. These rules know no kind of thing.

The center merges every revision into its thing's head as it arrives. So a revision's base is
always an ancestor of the head, and is the common original for a three-way merge.
"""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import cast

from workstation.catalog.kinds import CONFLICT
from workstation.center.ledger import Held, Ledger
from workstation.marc.summary import title_of
from workstation.store.merging import Side, merge_things
from workstation.store.store import now as clock
from workstation.store.things import Kinds, Thing, new_id, survivor
from workstation.store.travelling import ChangeNote
from workstation.sync.conflicts import DELETED, Clash, conflict_id, with_clashes


@dataclass(frozen=True, slots=True)
class Arrival:
    held: Held
    base: str | None
    derived: bool
    library: str  # of the station that sent it
    station: str  # whose people are to choose, if it clashes


class Arbiter:
    def __init__(self, ledger: Ledger, kinds: Kinds) -> None:
        self._ledger, self._kinds = ledger, kinds
        self._changes: dict[str, int] = {}
        self.notices: dict[str, list[str]] = defaultdict(list)  # by library

    def take(self, arrival: Arrival, keys: set[str] | None = None) -> None:
        """`keys` are its identity's, if they have been worked out already."""
        ledger, mine = self._ledger, arrival.held.thing
        now = ledger.get(mine.id)
        stands = False
        if now is None:
            stands = True
        elif arrival.derived:
            # A merge sent again after a restore. Its sources came first, and are merged afresh.
            pass
        elif now.revision == arrival.base:
            stands = True
        else:
            base = ledger.revision(mine.id, arrival.base) or mine.removed()
            target = survivor(now, ledger.get)
            if target is now and base.content == now.content:
                stands = True
            # Giving up a twin is no reason to delete the one that others made.
            elif target is now or not mine.deleted or now.data.get("adopted"):
                self._merge(target, base, mine, arrival)
                now = target
        held = ledger.held(mine.id)
        kept = replace(arrival.held, origin=held.origin) if held else arrival.held
        ledger.append(kept, arrival.base, stands=stands, derived=arrival.derived, as_sent=True)
        self._repair(now.id if now else mine.id, arrival, keys if stands else None)

    def _derive(self, thing: Thing, name: str, private: bool = False) -> None:
        """A revision of the center's own making. Each sort has one change for the whole push."""
        if name not in self._changes:
            note = ChangeNote(new_id(), name, "the center", "", "", clock(), None)
            self._changes[name] = self._ledger.change(note)[0]
        before = self._ledger.held(thing.id)
        facts = (before.private, before.origin) if before else (private, "")
        held = Held(replace(thing, revision=new_id()), *facts, self._changes[name])
        self._ledger.append(
            held, before.thing.revision if before else None, stands=True, derived=True
        )

    def _merge(self, theirs: Thing, base: Thing, mine: Thing, arrival: Arrival) -> None:
        """Where both changed one value theirs stands, for others may have seen it already."""
        if mine.id != theirs.id:
            base, mine = (
                replace(side, id=theirs.id, parent=theirs.parent) for side in (base, mine)
            )
        if mine.content in (base.content, theirs.content):
            return
        clashes: list[tuple[tuple[str, ...], object, object, object, Side]] = []
        if theirs.content == base.content:
            merged = mine
        elif mine.deleted or theirs.deleted:
            # The edit stands: a deletion is easier to repeat than typing.
            merged, side = (theirs, "theirs") if mine.deleted else (mine, "mine")
            clashes.append((DELETED, False, mine.deleted, theirs.deleted, cast(Side, side)))
        else:
            merged, conflicts = merge_things(base, theirs, mine)
            clashes += [(c.path, c.base, c.theirs, c.mine, "theirs") for c in conflicts]
        held = self._ledger.held(theirs.id)
        if clashes and held and theirs.kind != CONFLICT.name:
            other = self._ledger.author(held.change)
            listed = [Clash(f"{mine.revision}-{n}", *c, other) for n, c in enumerate(clashes)]
            self._raise_conflict(theirs, listed, arrival)
        if merged.content != theirs.content:
            self._derive(
                replace(merged, number=theirs.number), "Merge edits made at different stations"
            )

    def _raise_conflict(self, about: Thing, clashes: list[Clash], arrival: Arrival) -> None:
        library = about.library or arrival.library
        station = arrival.station if library == arrival.library else ""
        conflict = self._ledger.get(name := conflict_id(about.id, station, library))
        if conflict is None or conflict.deleted or conflict.kind != CONFLICT.name:
            facts = {"about": about.id, "station": station}
            name = name if conflict is None or conflict.kind == CONFLICT.name else new_id()
            conflict = Thing(name, CONFLICT.name, facts, library=library)
        self._derive(with_clashes(conflict, clashes), "Note a conflict", private=True)

    def _repair(self, thing_id: str, arrival: Arrival, keys: set[str] | None = None) -> None:
        """Keep true what no single station can see to: live parents, and no twins."""
        ledger = self._ledger
        thing = ledger.get(thing_id)
        assert thing is not None
        if thing.deleted:
            for child in ledger.children(thing.id):
                self._repair(child.id, arrival)
            return
        if parent := thing.parent and ledger.get(thing.parent):
            home = survivor(parent, ledger.get)
            if home.deleted and (alive := ledger.last_alive(home.id)):
                self._derive(alive, "Keep a deleted record that is still held")
                self.notices[arrival.library].append(
                    f"{_named(alive)} was deleted at one station while {thing.library or 'another'}"
                    f" had a {thing.kind} of it, so it has been kept."
                )
            if home.id != parent.id:
                self._move(thing, home.id, arrival)
        elif twin := self._twin_of(thing, keys):
            self._derive(_tombstone(thing, twin.id), _SAME)
            self.notices[arrival.library].append(
                f"{_named(thing)} is the same edition as {twin.number}, which another station "
                "sent first. That record now has both holdings; yours stays in the history."
            )
            self._repair(thing.id, arrival)

    def _twin_of(self, thing: Thing, keys: set[str] | None) -> Thing | None:
        """Only a key new to this thing counts, so that twins parted by a person stay parted."""
        ledger, identity = self._ledger, self._kinds[thing.kind].identity
        held = ledger.held(thing.id)
        if identity is None or held is None:
            return None
        candidates: set[str] = set()
        for key in identity.keys(thing) if keys is None else keys:
            if thing.id not in (sharing := ledger.sharing(key)):
                candidates |= sharing
                ledger.add_key(key, thing.id)
        for candidate in sorted(candidates - {thing.id}):
            found = ledger.get(candidate)
            other = found and ledger.held(survivor(found, ledger.get).id)
            if not other or other.thing.deleted or other.origin == held.origin:
                continue
            if other.thing.kind == thing.kind and identity.same(other.thing, thing):
                return other.thing
        return None

    def _move(self, child: Thing, parent: str, arrival: Arrival) -> None:
        moved = child.moved_to(parent)
        held = self._ledger.held(child.id)
        assert held is not None
        if moved.id == child.id:
            self._derive(moved, _SAME)
            return
        existing = self._ledger.get(moved.id)
        if existing is None or existing.deleted:
            self._derive(moved, _SAME, held.private)
        else:
            self._merge(existing, moved.removed(), moved, arrival)
        adopted = existing is None or existing.deleted
        self._derive(_tombstone(child, moved.id, adopted), _SAME)


_SAME = "Join records of the same edition"


def _tombstone(thing: Thing, into: str, adopted: bool = False) -> Thing:
    """`adopted` says that the survivor is this very thing under another id."""
    return replace(
        thing.removed(), data={"merged_into": into, **({"adopted": True} if adopted else {})}
    )


def _named(thing: Thing) -> str:
    return f"{thing.number or thing.kind} “{title_of(thing.marc)[:80] if thing.marc else ''}”"
