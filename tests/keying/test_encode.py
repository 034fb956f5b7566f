import gzip
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import data_file
from workstation.keying import SCHEMES, Decoded, decode, encode, search_palette

CODED = [entry.text for entry in search_palette()]
AWKWARD = [
    *"@@@__¢¢\\\\¬<>[]=/ .,-\n\x1b^`aeodAEOY612İǅ한が≠ΐ",
    "\u0338",
    "\u0345",
    "t\ufe20s\ufe21",
]
TEXTS = st.lists(
    st.sampled_from(CODED)
    | st.sampled_from([char for char in CODED if unicodedata.combining(char)])
    | st.sampled_from(AWKWARD)
    | st.characters(exclude_characters="\u0360\u0361"),
    max_size=25,
).map("".join)


def comes_back(text, **options):
    wanted = Decoded(unicodedata.normalize("NFC", text), ())
    return decode(encode(text, **options), **options) == wanted


@pytest.mark.parametrize(
    ("text", "keyed"),
    [
        ("Dvořák", "Dvor¢Ka¢Ek"),
        ("Dvor\u030ca\u0301k", "Dvor¢Ka¢Ek"),
        ("Łódź, Þór, Ǣ, phở, H₂O", "L¢Oo¢Edz¢E, _¢6Yo¢Er, Ae¢D2¢R, pho¢7W¢8W, H2¢LO"),
        ("t\ufe20s\ufe21 t\u0361s n\u0360g", "ts¢J2 ts¢J2 ng¢14W"),
        ("Чехов, том 2", "¢SR_3ehov, tom¢¢ 2"),
        ("Київ.", "¢SRKi¢SXi¢SRv¢¢."),
        ("50¢ a\\b @/ _þ", "50@¢ a@\\b @@/ @_¢6Y"),
        ("a@b.org / $5 #1 snake_case <b> 100%!", "a@b.org / $5 #1 snake_case <b> 100%!"),
        ("한국 が 中 ≠ שָׁ", "한국 が 中 ≠ שָׁ"),
    ],
)
def test_berkeley_escapes_only_what_would_be_misread(text, keyed):
    assert encode(text) == keyed


def test_the_other_modes():
    assert encode("Æsop [é] <_a", keypunch=True) == "_AE¢D2SOP <E¢E> @<@_A"
    assert encode("Götz, Søren = phở", scheme="california") == "_GO=E8TZ, _S=B2REN = PH=BC=E0"
    assert encode("t\u0361s x=ab", scheme="california") == "T=EBS=EC X@=AB"
    assert encode("Łé", scheme="oclc") == "\x1b!e\x1bB"


@pytest.mark.parametrize("keypunch", [False, True])
@pytest.mark.parametrize("scheme", SCHEMES)
@settings(max_examples=150)
@given(text=TEXTS, flag=st.sampled_from(["\\", "", "^", "[", "=", "£", "¢"]))
def test_any_text_comes_back(scheme, keypunch, text, flag):
    assert comes_back(text, scheme=scheme, keypunch=keypunch, flag=flag)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_real_fields_come_back(scheme):
    with gzip.open(data_file("bib/lc-books.mrc.gz")) as stream:
        fields = stream.read().decode().split("\x1e")
    marked = [f for f in fields if not f.isascii() and "\u0361" not in f][::5]
    assert len(marked) > 200
    assert [field for field in marked if not comes_back(field, scheme=scheme)] == []
