"""The sample cards of OCLC's 1971 manual, rebuilt from MARC 21 records."""

import pytest

from tests.support import record
from workstation.printing.cards import CardProfile, EntryRule, Shelving, make_pack, unit_cards


def old(*lines):
    return record(*lines, leader="00000nam a2200000   4500")


def picture(cards):
    return "\n".join("|" + row for card in cards for row in card.rows)


def catalog(symbol, *rules):
    return CardProfile(entries=rules, pack_symbol=symbol, rod_hole="letters")


ARNHEIM = old(
    "010 ## $a71-76335",
    "050 00 $aN70$b.A693",
    "100 1# $aArnheim, Rudolf.",
    "245 10 $aVisual thinking.",
    "260 ## $aBerkeley,$bUniversity of California Press$c[1969]",
    "300 ## $axi, 347 p.$billus. (part col.)$c26 cm.",
    "504 ## $aBibliography: p. 325-338.",
    "650 #0 $aVisual perception.",
    "650 #0 $aArt$xPhilosophy.",
)
MAIN_ENTRY = """\
|
|
|N
|70       Arnheim, Rudolf.
|.A693      Visual thinking.  Berkeley,
|         University of California Press [1969]
|           xi, 347 p.  illus. (part col.)  26
|         cm.
|           Bibliography: p. 325-338.
|           1. Visual perception. 2. Art--
|         Philosophy. I. Title
|
|
|
|
|
|OMC                           MRCpc      71-76335"""
SUBJECT = """\
|           ART--PHILOSOPHY.
|
|N
|70       Arnheim, Rudolf.
|.A693      Visual thinking.  Berkeley,
|         University of California Press [1969]
|           xi, 347 p.  illus. (part col.)  26
|         cm.
|           Bibliography: p. 325-338.
|
|
|
|
|
|
|
|OMC                           MRCpc      71-76335"""


def test_main_entry():
    profile = catalog("MRCpc", EntryRule("ME"))
    pack = make_pack(ARNHEIM, [Shelving("N70 .A693")], institution="OMC", profile=profile)
    assert picture(pack.cards) == MAIN_ENTRY


def test_subject_entry():
    profile = catalog("MRCpc", EntryRule("ST", tracings=False, capitals=True))
    pack = make_pack(ARNHEIM, [Shelving("N70 .A693")], institution="OMC", profile=profile)
    assert picture(pack.cards[1:]) == SUBJECT


@pytest.mark.parametrize(
    ("entries", "expected"),
    [
        ("ME AN AT SA SS", [("ME", "Arnheim, Rudolf."), ("AT", "Visual thinking.")]),
        ("ST SN SG", [("ST", "Visual perception."), ("ST", "Art--Philosophy.")]),
        ("SL", [("SL", "N70 .A693")]),
    ],
)
def test_what_each_catalog_receives(entries, expected):
    profile = catalog("", *map(EntryRule, entries.split()))
    pack = make_pack(ARNHEIM, [Shelving("N70 .A693")], institution="OMC", profile=profile)
    assert [(card.entry, card.heading) for card in pack.cards] == expected


GARDNER = old(
    "010 ## $a75-108327",
    "082 00 $a309.173",
    "100 1# $aGardner, John William,$d1912-",
    "245 14 $aThe recovery of confidence$c[by] John W. Gardner.",
    "250 ## $a[1st ed.]",
    "260 ## $aNew York,$bNorton$c[1970]",
    "300 ## $a189 p.$c22 cm.",
    "504 ## $aIncludes bibliographical references.",
    "651 #0 $aU.S.$xSocial policy.",
)
DEWEY_UNIT = """\
|
|
|
|         Gardner, John William, 1912-
|           The recovery of confidence [by] John
|         W. Gardner. [1st ed.]  New York, Norton
|         [1970]
|           189 p.  22 cm.
|           Includes bibliographical references.
|           1. U.S.--Social policy. I. Title
|
|
|
|
|
|
|OOxW   309.173                WCWzc     75-108327"""


def test_dewey_unit_card():
    cards = unit_cards(GARDNER, "dewey", institution="OOxW", profile=catalog("WCWzc"))
    assert picture(cards) == DEWEY_UNIT


DUVIGNAUD = old(
    "010 ## $a68-26042",
    "050 00 $aHN810.T82$bS513",
    "100 1# $aDuvignaud, Jean.",
    "245 10 $aChange at Shebika;$breport from a North African village.$cTranslated from "
    "the French by Frances Prenaye. With a foreword by Cecil Hourari.",
    "250 ## $a[1st American ed.]",
    "260 ## $aNew York,$bPantheon Books$c[1970]",
    "300 ## $axiii, 303 p.$billus., maps.$c22 cm.",
    "500 ## $aTranslation of Chebika, mutations dans un village du Maghreb.",
    "504 ## $aIncludes bibliographical references.",
    "651 #0 $aShabikah$xSocial conditions.",
    "651 #0 $aTunisia$xRural conditions$vCase studies.",
)
LC_UNIT = """\
|
|
|
|         Duvignaud, Jean.
|           Change at Shebika; report from a
|         North African village. Translated from
|         the French by Frances Prenaye. With a
|         foreword by Cecil Hourari. [1st
|         American ed.]  New York, Pantheon Books
|         [1970]
|           xiii, 303 p.  illus., maps.  22 cm.
|           Translation of Chebika, mutations
|         dans un village du Maghreb.
|           Includes bibliographical references.
|           1. Shabikah    --Social conditions.
|         2. Tunisia--R    ural conditions--Case
|OAkU   HN810.T82S513          AKBzc See next card
|
|
|
|         Duvignaud, Jean.
|           Change at Shebika; ... [1970]
|         (Card 2)
|         studies. I. Title
|
|
|
|
|
|
|
|
|
|OAkU   HN810.T82S513          AKBzc      68-26042"""


def test_lc_unit_card_with_its_extension():
    cards = unit_cards(DUVIGNAUD, "lc", institution="OAkU", profile=catalog("AKBzc"))
    assert picture(cards) == LC_UNIT


POVERTY = old(
    "010 ## $a75-78452",
    "050 00 $aHC110.P63$bO5",
    "245 00 $aOn fighting poverty;$bperspectives from experience.$cEdited by James L. "
    "Sundquist, with the assistance of Corinne Saposs Schelling.",
    "260 ## $aNew York,$bBasic Books$c[1969]",
    "300 ## $ax, 256 p.$c25 cm.",
    "490 1# $aPerspectives on poverty,$v2",
    "490 1# $aAmerican Academy of Arts and Sciences library.",
    "500 ## $aBased on papers presented at a continuing seminar of the American Academy of "
    "Arts and Sciences on problems of race and poverty during the academic year 1966-67.",
    "504 ## $aIncludes bibliographical references.",
    "650 #0 $aEconomic assistance, Domestic$zU.S.",
    "700 1# $aSundquist, James L.,$eed.",
    "710 2# $aAmerican Academy of Arts and Sciences, Boston.",
    "830 #0 $aPerspectives on poverty,$v2",
    "810 2# $aAmerican Academy of Arts and Sciences, Boston.$tLibrary",
)
SHELF_LIST = """\
|
|
|HC
|110      On fighting poverty; perspectives from
|.P63       experience. Edited by James L.
|O5         Sundquist, with the assistance of
|           Corinne Saposs Schelling.  New York,
|           Basic Books [1969]
|           x, 256 p.  25 cm.  (Perspectives on
|         poverty, 2)
|           American Academy of Arts and Sciences
|         library.
|           Based on papers presented at a
|         continuing seminar of the American
|         Academy of Ar    ts and Sciences on
|         problems of r    ace and poverty during
|OAkU                          AKLsl See next card
|
|
|HC
|110      On fighting poverty; ... [1969]
|.P63       (Card 2)
|O5       the academic year 1966-67.
|           Includes bibliographical references.
|           1. Economic assistance, Domestic--
|         U.S. I. Sundquist, James L., ed.
|         II. American Academy of Arts and
|         Sciences, Boston. III. Series
|         IV. Series: American Academy of Arts
|         and Sciences, Boston. Library
|
|
|
|OAkU                          AKLsl      75-78452"""


def test_shelf_list_under_title_with_its_extension():
    profile = catalog("AKLsl", EntryRule("SL"))
    pack = make_pack(POVERTY, [Shelving("HC110.P63 O5")], institution="OAkU", profile=profile)
    assert picture(pack.cards) == SHELF_LIST
