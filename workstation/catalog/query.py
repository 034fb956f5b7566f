"""What a person typed in the search box, as the things to look for."""

import re
from dataclasses import dataclass

from workstation.filing import shelf_key
from workstation.marc.numbers import isbn_key, lccn_key, oclc_key
from workstation.marc.text import fold

_QUOTES = str.maketrans(dict.fromkeys("“”„«»", '"'))
# What the word index takes for a word, once `fold` has removed all other punctuation.
_WORD = re.compile(r"[0-9a-z\x80-\U0010ffff]+")
_LABEL = re.compile(r"(?:isbn(?:-1[03])?|lccn)\b:?\s*", re.IGNORECASE)
_ONLY_ISBN = re.compile(r"[0-9][0-9\s‐‑‒–—−-]+[0-9xX]\s*(?:\(.*\))?[\s:;.]*")
_RECORD_NUMBER = re.compile(r"#[0-9]+|#?[A-Za-z]{5}-[0-9]+")
_CALL_NUMBER = re.compile(r"[A-Za-z].*[0-9]|[0-9]+\W+\w")


@dataclass(frozen=True, slots=True)
class Query:
    """A record answers if any one of these finds it."""

    words: str = ""  # an FTS5 expression
    numbers: tuple[str, ...] = ()
    record_number: str = ""
    shelf_keys: tuple[str, ...] = ()


def parse_query(text: str, *, unfinished: bool = False) -> Query:
    """Any text is a valid query. With `unfinished`, the last word may be only begun."""
    text = text.strip()
    bare = _LABEL.sub("", text, count=1) if _LABEL.match(text) else text
    numbers = {
        "isbn": isbn_key(bare) if _ONLY_ISBN.fullmatch(bare) else None,
        "lccn": lccn_key(bare),
        "oclc": oclc_key(bare if bare.startswith("(") else f"(OCoLC){bare}")
        if re.fullmatch(r"(?i)(?:\(OCoLC\)|ocm|ocn|on|ocl7|\s)+[0-9]+|[0-9]{5,}", bare)
        else None,
    }
    schemes = ("lc", "dewey", "sudoc") if _CALL_NUMBER.match(text) else ()
    return Query(
        _expression(text, unfinished),
        tuple(f"{name}:{number}" for name, number in numbers.items() if number),
        text if _RECORD_NUMBER.fullmatch(text) else "",
        tuple({shelf_key(text, scheme) for scheme in schemes}),
    )


def _expression(text: str, unfinished: bool) -> str:
    parts = text.translate(_QUOTES).split('"')
    terms = []
    for place, part in enumerate(parts):
        # A quotation mark that is never closed is only punctuation.
        quoted = place % 2 == 1 and place < len(parts) - 1
        terms += [(part, True)] if quoted else [(term, False) for term in part.split()]
    clauses = []
    for place, (term, quoted) in enumerate(terms, 1):
        star = "*" if term.endswith("*") or (unfinished and place == len(terms)) else ""
        # A heading pasted with its dashes is so many separate words.
        for piece in [term] if quoted else re.split("--|—|–", term):
            folded = fold(piece)
            # Each spelling goes inside quotes, where nothing is an operator.
            spellings = {" ".join(_WORD.findall(s)) for s in (folded, folded.replace("'", ""))}
            if phrases := [f'"{words}"{star}' for words in sorted(spellings) if words]:
                clauses.append(f"({' OR '.join(phrases)})")
    return " AND ".join(dict.fromkeys(clauses))
