"""The tables in the manual are the program's own."""

from tests.support import ROOT
from workstation.keying import tables


def table(heading, rows):
    return "".join(f"| {' | '.join(r)} |\n" for r in [heading, ["---"] * len(heading), *rows])


def character_table(rows):
    oclc = {char: f"`{key}`" for key, char in tables.OCLC_KEYS.items()}
    return table(
        ["", "Name", "Berkeley", "California", "OCLC"],
        [
            [
                row.example or (row.text if row.text.isprintable() else ""),
                row.name,
                f"`{row.code}`",
                row.byte and f"`={row.byte}`",
                oclc.get(row.text, ""),
            ]
            for row in rows
        ],
    )


def reference_tables():
    alphabets = [
        [f"`{code}`", name, ", ".join(f"`{key}` {letter}" for key, letter in letters.items())]
        for code, (name, letters) in tables.ALPHABETS.items()
    ]
    return [
        character_table(tables.MARKS + tables.HALVES),
        character_table(tables.LETTERS),
        character_table(tables.SIGNS),
        table(["Shift", "Alphabet", "Keys"], alphabets),
    ]


def test_the_manual_shows_the_tables():
    manual = (ROOT / "docs" / "keying-codes.md").read_text(encoding="utf-8")
    for wanted in reference_tables():
        assert f"\n\n{wanted}\n" in manual, f"docs/keying-codes.md should hold:\n{wanted}"
