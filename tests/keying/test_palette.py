import unicodedata

import pytest

from workstation.keying import decode, search_palette


@pytest.mark.parametrize(
    ("query", "text"),
    [
        *[(q, "\u030c") for q in ("hacek", "Háček", "hac", "caron", "¢K", "\\k", "ř", "u+030c")],
        ("r\u0325", "\u0325"),
        ("acute", "\u0301"),
        ("below dot", "\u0323"),
        ("O¢O", "Ø"),
        ("Ł", "Ł"),
        ("ơ", "ơ"),
        ("soft sign", "ʹ"),
        ("greek alpha", "α"),
        ("U+0159", "ř"),
        ("U+1F4DA", "📚"),
        ("ə", "ə"),
        ("r hacek", "ř"),
        ("E with acute", "É"),
    ],
)
def test_best_match(query, text):
    assert search_palette(query)[0].text == text


@pytest.mark.parametrize("query", ["zzz", "(?", "U+D800", "U+001F", "U+FFFF", "U+110000"])
def test_no_match(query):
    assert search_palette(query) == []


def test_a_character_found_by_number_shows_its_code_if_it_has_one():
    assert [search_palette(query)[0].code for query in ("U+0159", "U+0259")] == ["r¢K", ""]


def test_every_code_gives_its_character():
    entries = search_palette()
    groups = list(dict.fromkeys(entry.group for entry in entries))
    assert groups == ["Marks", "Letters", "Signs", "Russian", "Other Slavic", "Greek"]
    for entry in entries:
        if entry.group == "Marks":
            assert entry.text in decode("qq" + entry.code).text
            assert entry.text in unicodedata.normalize("NFD", entry.example)
        else:
            assert decode(entry.code).text == entry.text
