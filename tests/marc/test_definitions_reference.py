"""Our tables beside three published schemas and the published code lists.

Each side is reduced to facts such as "245$a": "NR" or "008.book/22=a": "current". Where a schema
states a fact, ours must agree; what no schema states must be accounted for. The lists below are
exact, so a difference that goes away fails too.
"""

import gzip
import html
import json

import pytest

from tests.support import data_file
from workstation.marc import definitions

PERL, QA, SCRAPED = (
    "marc-schema-perl.avram.json.gz",
    "qa-catalogue-marc.avram.json.gz",
    "marc21_bibliographic_schema.json",
)


def each(tags, parts):
    return " ".join(tag + part for tag in tags.split() for part in parts.split())


def subfields(codes):
    return " ".join("$" + code for code in codes)


def values(indicator, codes):
    return " ".join(f".{indicator}={code}" for code in codes)


# The reason, the schemas that it concerns, and the places.
CONTRADICTED = {
    ("Older than the 2023 changes to 022 and 856", PERL): "022$l 022$m 022$0 856$r",
    ("Obsolete since 2008", PERL, QA, SCRAPED): "440",
    ("The standard and the scraped schema give the other repeatability", PERL, QA): """
        036 046 066 507 514 111$d 611$d 711$d 811$d 363$8 852$8""",
    ("A code's former, obsolete meaning has overwritten its current one", PERL, QA): """
        050.2=0 060.2=0 082.2=# 082$b 086.1=0 086.1=1 222.2=0 222.2=1 222.2=2 222.2=3 650$b
        856$g 856$h 856$l 856$n 856$t 886$c 886$d 007.a/01=j 007.g/06=g 007.g/07=u 007.g/07=y
        007.s/01=r 007.v/06=g 008.music/24=g 008.visual/22=f 008.visual/22=g""",
    ("The indicators of 363, given to 365", PERL, QA): "365.1=0 365.1=1 365.2=0 365.2=1",
    ("Not in the standard", PERL, QA): "411.2=9 532$z",
    ("The linked field decides what repeats", SCRAPED): each(
        "880", subfields("abcdefghijklmnopqrstuvwxyz012345789")
    ),
    ("A placeholder for each material's own positions", SCRAPED): "008.all/18",
    ("Scraped from one page for three fields; only 855 has blank indicators", "holdings"): (
        each("853 854", ".1=# .2=#") + " " + each("855", f"{values(1, '0123')} {values(2, '0123')}")
    ),
}
ADDED = {
    "In the standard's field list, but newer than the schemas": [
        "506$0 506$1 508$3 511$3 540$0 540$1"
    ],
    "Allowed because 845 is the holdings twin of 540": ["845$0 845$1"],
    "Update 41, December 2025": ["007.v/04=t 008.map/25=r 060$6 070$6 245$z 381$i 381$4"],
    "Update 42, May 2026": ["341$h 341$7", each("008.continuing/21=", "a i q")],
    "Obsolete fields, which the schemas leave out": [
        "011 211 212 214 241 265 301 302 303 304 305 308 315 350 359 503 512 517 523 527 537 543",
        "570 582 652 705 715 755 840 851 870 871 872 873",
    ],
    "Obsolete subfields and codes, which the schemas leave out": [
        each("111 411 611 711 811", "$b"),
        each("400 760 762 765 767 770 772 775 776 777 780 785", "$q"),
        each("017", values(1, "012")),
        each("051 061 070 071", values(2, "0123")),
        each("100 400 700 800", ".1=2"),
        each("100 110 111 130 260", values(2, "01")),
        each("130 511 630 730", ".1=#"),
        each("222", values(1, "0123")),
        each("534 550 648", values(1, "01")),
        each("700 710 711 730", values(2, "013")),
        each("008.continuing/22=", "g h i x z"),
    ],
    "Holdings fields that the schemas name without their content": [
        each("867 868", f"{values(1, '#345')} {values(2, '0127')} {subfields('axz268')}"),
        each("876 877 878", f".1=# .2=# {subfields('abcdehjlprtxz368')}"),
    ],
    "An 880 takes the indicators of its linked field": [
        each("880", f"{values(1, '0123456789')} {values(2, '0123456789')}")
    ],
}
CODES_ADDED = {
    # Current codes newer than the published copy, and two discontinued ones that it drops.
    "relator": """anc aue aup bka cad cop crf dbd dgc djo edd fon gdv ink ltr mem mka mup mxe nan
        onp pad pnc rap rxa sde sfx swd tad tau tlg tlh vfx voc waw wfs wft wfw wts -clb -grt"""
}
# Once Anguilla, now Armenia: a code has one meaning, its current one.
CODES_DROPPED = {"country": "-ai"}
NAMES_CORRECTED = {"language": "-gae"}  # misspelled "Gaelix"

# Our name, the name in the first two schemas, and the scraped schema's letter.
MATERIALS = [
    ("all", "All Materials", "a"),
    ("book", "Books", "b"),
    ("computer", "Computer Files", "c"),
    ("continuing", "Continuing Resources", "s"),
    ("map", "Maps", "p"),
    ("mixed", "Mixed Materials", "x"),
    ("music", "Music", "m"),
    ("visual", "Visual Materials", "v"),
]
FORMS_006 = dict(zip("amsepcg", (name for name, _, _ in MATERIALS[1:]), strict=True))


def load(name):
    content = data_file(f"reference/format/{name}").read_bytes()
    return json.loads(gzip.decompress(content) if name.endswith(".gz") else content)["fields"]


def spelled_out(code):
    if len(code) == 3 and code[1] == "-" and code != "---":
        return [chr(point) for point in range(ord(code[0]), ord(code[2]) + 1)]
    return [code.replace(" ", "#")]


def state(obsolete, repeatable=None):
    return "obsolete" if obsolete else {None: "current", True: "R", False: "NR"}[repeatable]


def their_codes(place, codes):
    return {
        f"{place}={code}": state(isinstance(meaning, dict) and meaning.get("deprecated"))
        for written, meaning in codes.items()
        for code in spelled_out(written)
        if "|" not in code
    }


def our_codes(place, codes):
    return their_codes(place, {key: {"deprecated": code.obsolete} for key, code in codes.items()})


def their_fields(schema):
    facts = {}
    for tag, field in schema.items():
        if not tag.isdigit():
            continue
        facts[tag] = state(False, field["repeatable"])
        for written, subfield in field.get("subfields", {}).items():
            for code in spelled_out(written):
                facts[f"{tag}${code}"] = state(
                    subfield.get("deprecated"), subfield.get("repeatable")
                )
        for number in "12" if "subfields" in field else "":
            codes = (field.get(f"indicator{number}") or {}).get("codes") or {" ": ""}
            facts |= their_codes(f"{tag}.{number}", codes)
    return facts


def our_fields():
    facts = {}
    for field in filter(None, (definitions.field_definition(f"{n:03}") for n in range(1000))):
        facts[field.tag] = state(field.obsolete, field.repeatable)
        for code, subfield in field.subfields.items():
            facts[f"{field.tag}${code}"] = state(subfield.obsolete, subfield.repeatable)
        for number, indicator in enumerate(field.indicators or (), 1):
            facts |= our_codes(f"{field.tag}.{number}", indicator.codes)
    return facts


def their_layouts(schema):
    yield "LDR", schema["LDR"]["positions"]
    if "007" in schema:
        types = schema["007"]["types"]
        for code, category in types["Common"]["positions"]["00"]["codes"].items():
            yield f"007.{code}", types[category["label"]]["positions"]
        for name, title, _ in MATERIALS:
            yield f"008.{name}", schema["008"]["types"][title]["positions"]
            if name != "all":
                yield f"006.{name}", schema["006"]["types"][title]["positions"]
    else:
        yield from ((f"007.{key[3]}", schema[key]["positions"]) for key in schema if "007" in key)
        yield from ((f"008.{name}", schema[f"008{c}"]["positions"]) for name, _, c in MATERIALS)


def our_layouts():
    common = definitions.positions_008(None)
    yield "LDR", definitions.leader_positions()
    yield "008.all", common
    for form, name in FORMS_006.items():
        yield f"006.{name}", definitions.positions_006(form)[1:]
        yield f"008.{name}", [one for one in definitions.positions_008(name) if one not in common]
    for category in definitions.positions_007("")[0].codes:
        yield f"007.{category}", definitions.positions_007(category)[1:]


def has_own_codes(layout, position):
    """The code lists have their own test, and the codes of an 006 are those of an 008."""
    return position.codes and position.key not in ("country", "language") and "006" not in layout


def our_positions():
    facts, coded = {}, set()
    for layout, positions in our_layouts():
        for position in positions:
            if position.key.startswith("undefined"):
                continue
            place = f"{layout}/{position.start:02}"
            facts[place] = position.length
            if has_own_codes(layout, position):
                facts |= our_codes(place, position.codes)
                coded.add(place)
    return facts, coded


def their_positions(schema, coded):
    facts = {}
    for layout, positions in their_layouts(schema):
        for position in positions.values():
            place = f"{layout}/{position['start']:02}"
            if position["label"].startswith("Undefined") or place[:3] + place[5:] == "007/00":
                continue
            facts[place] = position["end"] - position["start"] + 1
            if place in coded:
                facts |= their_codes(place, position.get("codes", {}))
    return facts


@pytest.fixture(scope="module")
def facts():
    positions, coded = our_positions()
    theirs = {}
    for name in (PERL, QA, SCRAPED):
        schema = load(name)
        theirs[name] = their_fields(schema) | their_positions(schema, coded)
    holdings = their_fields(load("marc21_holdings_schema.json"))
    theirs["holdings"] = {
        place: fact for place, fact in holdings.items() if "841" <= place[:3] <= "878"
    }
    return our_fields() | positions, theirs


def places(*texts):
    return {place for text in texts for place in text.split()}


@pytest.mark.parametrize("schema", [PERL, QA, SCRAPED, "holdings"])
def test_we_contradict_a_schema_only_where_we_say_why(facts, schema):
    ours, theirs = facts
    differing = {place for place, fact in theirs[schema].items() if ours.get(place) != fact}
    listed = [text for (_, *schemas), text in CONTRADICTED.items() if schema in schemas]
    assert len(theirs[schema]) > 300
    assert differing == places(*listed)


def test_we_go_beyond_the_schemas_only_where_we_say_why(facts):
    ours, theirs = facts
    known = set().union(*theirs.values())
    # A field that no schema has is listed once, not part by part.
    beyond = {
        place if place[:3] in known or "/" in place else place[:3] for place in ours.keys() - known
    }
    assert beyond == places(*(text for texts in ADDED.values() for text in texts))


@pytest.mark.parametrize(
    ("name", "file"),
    [
        ("language", "languages"),
        ("country", "countries"),
        ("area", "geographic-areas"),
        ("relator", "relators"),
    ],
)
def test_code_lists_match_the_published_ones(name, file):
    rows = data_file(f"reference/codes/{file}.tsv").read_text(encoding="utf-8").splitlines()
    theirs = dict(html.unescape(row).strip().split("\t") for row in rows[1:])
    ours = {
        "-" * code.obsolete + code.code.rstrip("-"): code.label
        for code in definitions.code_list(name).values()
    }
    renamed = {code for code in ours.keys() & theirs.keys() if ours[code] != theirs[code]}
    assert ours.keys() - theirs.keys() == places(CODES_ADDED.get(name, ""))
    assert theirs.keys() - ours.keys() == places(CODES_DROPPED.get(name, ""))
    assert renamed == places(NAMES_CORRECTED.get(name, ""))


@pytest.mark.parametrize(
    ("name", "file", "misprints"),
    [
        ("language", "languages", set()),
        ("country", "countries", set()),
        ("area", "gacs", {"n-us-m"}),
    ],
)
def test_code_lists_hold_every_code_of_a_second_copy(name, file, misprints):
    rows = json.loads(data_file(f"reference/codes/{file}-with-variants.json").read_bytes())
    ours = {code.rstrip("-") for code in definitions.code_list(name)}
    assert {row["id"] for row in rows} - ours == misprints
