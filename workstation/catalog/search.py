"""Finding masters and listing them, from the indexes alone."""

import json
from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from workstation.catalog.catalog import Catalog
from workstation.catalog.indexing import WORDS
from workstation.catalog.masters import full_number
from workstation.catalog.query import Query, parse_query
from workstation.store.things import survivor

Order = Literal["relevance", "title", "author", "edition", "year", "form", "call_number", "added"]

# The sort column of each order. Titles that have nothing there come last.
_SORTED_BY = {
    "author": "t.by_author",
    "edition": "t.edition COLLATE NOCASE",
    "year": "t.year",
    "form": "t.form",
    "call_number": "s.by_shelf",
}
_OUR_SHELF = "index_shelf s ON s.master = t.thing AND s.library = :library AND s.place = 0"
_RANK = f"bm25(index_words, {', '.join(str(weight) for weight, _ in WORDS.values())})"
_EXACT = "-1e9"  # bm25 gives the better match the lower score


class Hit(NamedTuple):
    seq: int
    id: str
    number: str
    title: str
    author: str
    edition: str
    year: str
    form: str
    damaged: bool
    call_number: str
    copies: int | None  # None if this library does not hold it


def find(
    catalog: Catalog,
    text: str = "",
    *,
    order: Order = "relevance",
    descending: bool = False,
    held: bool = False,
    unfinished: bool = False,
) -> list[int]:
    """The masters that answer, in order, as row numbers for `hits` and `masters.titles`.

    An empty query finds all. With `unfinished`, a last word that finds nothing is completed.
    """
    if not text.strip():
        return _find(catalog, None, order, descending, held)
    found = _find(catalog, parse_query(text), order, descending, held)
    if unfinished and not found:
        return _find(catalog, parse_query(text, unfinished=True), order, descending, held)
    return found


def _find(
    catalog: Catalog, query: Query | None, order: Order, descending: bool, held: bool
) -> list[int]:
    values: dict[str, Any] = {"library": catalog.library}
    source = "index_titles t"
    if query is None:
        order = "title" if order == "relevance" else order
    elif lookups := _lookups(catalog, query, values, ranked=order == "relevance"):
        # bm25 works only in a plain query of the word index; OFFSET keeps the subquery apart.
        source = (
            f"(SELECT thing, min(score) AS score FROM ({' UNION ALL '.join(lookups)}"
            " LIMIT -1 OFFSET 0) GROUP BY thing) f CROSS JOIN index_titles t ON t.thing = f.thing"
        )
    else:
        return []
    if held or order == "call_number":
        source += f" {'CROSS' if held else 'LEFT'} JOIN {_OUR_SHELF}"
    way = "DESC" if descending else "ASC"
    if column := _SORTED_BY.get(order):
        ordering = f"coalesce({column}, '') = '', {column} {way}, t.by_title, t.thing"
    else:
        lead = {"relevance": "f.score", "title": "t.by_title", "added": "t.thing"}[order]
        ordering = f"{lead} {way}, t.thing {way}"
    # One value instead of a row for each hit: Python's lock stays free for the window.
    listed = (
        f"SELECT json_group_array(thing) FROM (SELECT t.thing FROM {source} ORDER BY {ordering})"
    )
    with catalog.store.database.reading() as connection:
        found: list[int] = json.loads(connection.exec_driver_sql(listed, values).scalar_one())
    return found


def _lookups(catalog: Catalog, query: Query, values: dict[str, Any], ranked: bool) -> list[str]:
    def bound(value: str) -> str:
        values[f"v{len(values)}"] = value
        return f":v{len(values) - 1}"

    lookups = [
        f"SELECT thing, {_EXACT} AS score FROM index_numbers WHERE key = {bound(key)}"
        for key in query.numbers
    ]
    lookups += [
        f"SELECT master AS thing, {_EXACT} AS score FROM index_shelf WHERE library = :library"
        f" AND by_shelf >= {bound(key)} AND by_shelf < {bound(key + '!')}"
        for key in query.shelf_keys
    ]
    if query.record_number:
        number = full_number(catalog, query.record_number)
        with catalog.store.reading() as reader:
            ids = [survivor(thing, reader.get).id for thing in reader.by_number(number)]
        lookups += [
            f"SELECT seq AS thing, {_EXACT} AS score FROM things WHERE id = {bound(i)}" for i in ids
        ]
    if query.words and not query.record_number.startswith("#"):
        lookups.append(
            f"SELECT rowid AS thing, {_RANK if ranked else 0} AS score FROM index_words"
            f" WHERE index_words MATCH {bound(query.words)}"
        )
    return lookups


def hits(catalog: Catalog, seqs: Sequence[int]) -> list[Hit]:
    """A line for each of these masters, in the order given, but for any deleted since."""
    with catalog.store.database.reading() as connection:
        rows = connection.exec_driver_sql(
            "SELECT t.thing, m.id, m.number, t.title, t.author, t.edition, t.year, t.form,"
            " t.damaged, coalesce(s.call_number, ''), s.copies"
            " FROM json_each(:seqs) j CROSS JOIN index_titles t ON t.thing = j.value"
            f" JOIN things m ON m.seq = t.thing LEFT JOIN {_OUR_SHELF} ORDER BY j.key",
            {"seqs": json.dumps(list(seqs)), "library": catalog.library},
        )
        return [Hit(*row)._replace(damaged=bool(row.damaged)) for row in rows]
