"""The names in braces by which mnemonic text spells characters, such as {dollar} and {acute}."""

import re
from html.entities import html5

from workstation.marc.flat import SUBFIELD
from workstation.marc.formats.charsets import as_references, from_marc8
from workstation.marc.formats.reading import Assembly
from workstation.words import quoted

# MARCMaker's names for MARC-8 bytes. As in MARC-8, a mark comes before its letter.
_BYTES = {
    name: first + step
    for first, names in {
        0x1B: "esc",
        0x8D: "joiner nonjoin",
        0xA1: "Lstrok Ostrok Dstrok THORN AElig OElig softsign middot flat reg plusmn Ohorn Uhorn "
        "mlrhring",
        0xB0: "mllhring lstrok ostrok dstrok thorn aelig oelig hardsign inodot pound eth",
        0xBC: "ohorn uhorn",
        0xC0: "deg scriptl phono copy sharp iquest iexcl eszett euro",
        0xE0: "hooka grave acute circ tilde macr breve dot uml caron ring llig rlig rcommaa dblac "
        "candra cedil ogon dotb dbldotb ringb dblunder under commab rcedil breveb ldbltil rdbltil",
        0xFE: "commaa",
    }.items()
    for step, name in enumerate(names.split())
} | {
    "alif": 0xAE,
    "ayn": 0xB0,
    "mlprime": 0xA7,
    "mlPrime": 0xB7,
    "diaer": 0xE8,
    "hookl": 0xF7,
    "hookr": 0xF1,
}
# Most of its other names, such as dollar and eacute, are ISO entity names, which HTML shares.
_CHARACTERS = {
    "space": " ",
    "spcirc": "^",
    "spgrave": "`",
    "sptilde": "~",
    "spundscr": "_",
    "pipe": "|",
    "hyphen": "-",
    "Scommab": "Ș",
    "scommab": "ș",
    "Tcommab": "Ț",
    "tcommab": "ț",
}

_NAME = re.compile(r"\{([A-Za-z0-9+]{2,12})\}")
_TOKEN = re.compile(_NAME.pattern + r"|&(?=#x)|[^\0-\x1a\x1c-\x7f]")
_SPELLED = {"$": "{dollar}", "\\": "{bsol}", "{": "{lcub}", "}": "{rcub}"}
_NEEDS_NAME = re.compile("[$\\\\{}\0-\x1e\x7f\x85\u2028\u2029\ufeff]")


def spell(text: str) -> str:
    """Name what would be taken for syntax, or be lost at the end of a line."""
    return _NEEDS_NAME.sub(lambda char: _SPELLED.get(char[0]) or f"{{U+{ord(char[0]):04X}}}", text)


def resolve(tag: str, text: str, record: Assembly, *, unicode: bool, raw_marc8: bool) -> str:
    """A field's content with its names replaced. `unicode` is what the leader claims."""
    names = _NAME.findall(text)
    for name in names:
        if _byte(name) is None and _character(name) is None:
            record.report("note", f"{quoted('{' + name + '}')} is not a known mnemonic.", tag)

    def as_marc8(token: re.Match[str]) -> str:
        if not token[1]:
            is_text = unicode if token[0] == "&" else not raw_marc8 and token[0] != "\x1b"
            return as_references(token[0]) if is_text or token[0] > "\xff" else token[0]
        if (byte := _byte(token[1])) is not None:
            return chr(byte)
        char = _character(token[1]) or token[0]
        return char if char.isascii() and char not in "\x1b&" else as_references(char)

    if raw_marc8 or any(map(_byte, names)) or (not unicode and re.search("&#x|\x1b", text)):
        return from_marc8(tag, _TOKEN.sub(as_marc8, text).encode("latin-1"), record)
    return _NAME.sub(lambda name: _character(name[1]) or name[0], text)


def _byte(name: str) -> int | None:
    if re.fullmatch("1B|[89A-F][0-9A-F]", name):
        return int(name, 16)
    return _BYTES.get(name)


def _character(name: str) -> str | None:
    if number := re.fullmatch(r"([0-7][0-9A-F])|U\+((?:10|[0-9A-Fa-f])?[0-9A-Fa-f]{4})", name):
        char = chr(int(number[1] or number[2], 16))
        return None if char == SUBFIELD or "\ud800" <= char <= "\udfff" else char
    return _CHARACTERS.get(name) or html5.get(name + ";")
