"""The call number that a record proposes for a library's copy."""

from workstation.marc.flat import Flat, first_field, first_subfield

SCHEMES = {
    "lc": "Library of Congress",
    "dewey": "Dewey",
    "nlm": "National Library of Medicine",
    "sudoc": "Superintendent of Documents",
    "local": "Local",
}
# In each scheme a locally assigned number outranks the national agency's.
_TAGS = {
    "lc": ("090", "050"),
    "sudoc": ("086",),
    "dewey": ("092", "082"),
    "nlm": ("096", "060"),
    "local": ("099",),
}


def proposed_call_number(flat: Flat, preferred: str) -> tuple[str, str]:
    """A call number and its scheme: the library's own scheme if the record has it, or another."""
    for scheme in (preferred, *_TAGS):
        for tag in _TAGS[scheme]:
            content = first_field(flat, tag)
            if content and (number := _number_in(content, scheme)):
                return number, scheme
    return "", preferred


def _number_in(content: str, scheme: str) -> str:
    if scheme == "local":
        parts = [part[1:] for part in content.split("\x1f")[1:] if part[:1] in "aef"]
    else:
        parts = [first_subfield(content, "a"), first_subfield(content, "b")]
    if scheme == "dewey":
        # Segmentation marks belong to the class number; a book number may have a real slash.
        parts[0] = parts[0].replace("/", "").replace("'", "")
    return " ".join(" ".join(parts).split())
