"""MARCXML. Each record is cut out and parsed by itself, so a broken one harms no other.

The parser never sees a document type, and so has no entity to fetch or expand.
"""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from workstation.marc.flat import SUBFIELD, Flat, split
from workstation.marc.formats.charsets import Marc8Assembly
from workstation.marc.formats.reading import (
    CUT_OFF,
    UNKNOWN_TAG,
    Assembly,
    Reading,
    has_indicators,
    unreadable,
)
from workstation.marc.formats.source import MARC8, Text
from workstation.words import quoted

if TYPE_CHECKING:
    from lxml.etree import _Element

OPENING = (
    b'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="http://www.loc.gov/MARC21/slim">\n'
)
CLOSING = b"</collection>\n"

_PREFIX = r"(?:[\w.-]+:)?"
_BOUNDARY = re.compile(rf"<(?:!--|!\[CDATA\[|/?{_PREFIX}record(?:\s[^<>]*|/)?>)")
_HIDING = {"<!--": re.compile("-->"), "<![CDATA[": re.compile(r"\]\]>")}
_COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)
_MARC_ELEMENT = re.compile(rf"<{_PREFIX}(?:leader|controlfield|datafield)[\s>]")
_OTHER_FORMAT = re.compile(r'\x1e\x1d|^=(?:LDR|000) |"leader"\s*:', re.MULTILINE)
_ELEMENT_NAME = re.compile(r"<([\w.:-]+)")
_DECLARED_PREFIX = re.compile(r"xmlns:([A-Za-z_][\w.-]*)\s*=")

_SALVAGE_TOKEN = re.compile(
    rf"<!--.*?-->|<!\[CDATA\[(?P<cdata>.*?)\]\]>"
    rf"|<(?P<close>/?){_PREFIX}(?P<name>leader|controlfield|datafield|subfield|record|collection)\b"
    r"""(?P<attributes>(?:"[^"]?"|[^<>])*)>?""",
    re.DOTALL,
)
_ATTRIBUTE = re.compile(r"""(\w+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'/]+))""")
_CHARACTER = re.compile(r"&(?:#x([0-9A-Fa-f]{1,6})|#([0-9]{1,7})|(amp|lt|gt|quot|apos));")
_NAMED = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}

_FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1c\ufffe\uffff]")
_IN_ATTRIBUTE = {char: f"&{name};" for name, char in _NAMED.items()} | {
    char: f"&#{ord(char)};" for char in "\t\n\r"
}

# An element: its name, its attributes and its text. Subfields follow their field.
_Part = tuple[str, dict[str, str], str]


def is_empty_collection(head: str) -> bool:
    names = _ELEMENT_NAME.findall(_COMMENT.sub("", head))
    return [name.rpartition(":")[2] for name in names] == ["collection"]


def read(text: Text) -> Iterator[Reading]:
    position = 0
    prefixes: set[str] = set()
    root = tail = ""
    for line, opening, content, closing in _segments(text):
        visible = _COMMENT.sub("", content)
        prefixes.update(_DECLARED_PREFIX.findall(opening))
        if not root and (first := _ELEMENT_NAME.search(opening + visible)):
            root = first[1]
        is_record = _MARC_ELEMENT.search(visible) or (opening and closing and "<" not in visible)
        if not is_record:  # the collection, or an envelope that has its own record elements
            prefixes.update(_DECLARED_PREFIX.findall(visible))
            tail = visible + closing
            if position and _OTHER_FORMAT.search(visible):
                position += 1
                message = "Records in another format follow here. Put them in a file of their own."
                yield unreadable(position, message, line=line)
            continue
        position += 1
        record = (Marc8Assembly if text.codec == MARC8 else Assembly)(position, line=line)
        if not closing:
            record.report("error", "The record is cut off: it has no end tag.")
        elif not opening:
            record.report("warning", "The record has no start tag.")
        _assemble(_parts(text.unmasked(content, record), prefixes, record), record)
        yield record.finish(
            text.bytes_of(opening if opening == closing else opening + content + closing)
        )
        tail = closing or f"</{root}>"  # a cut inside a record has been reported
    if (
        position
        and not re.search(rf"</{re.escape(root)}\s*>", tail)
        and not root.endswith("record")
    ):
        yield unreadable(position + 1, CUT_OFF, line=text.line)


def _segments(text: Text) -> Iterator[tuple[int, str, str, str]]:
    """What lies between record tags: its line, the start tag before it and the end tag after."""
    opening, line, skip = "", 1, 0
    while True:
        found = text.find(_BOUNDARY, skip)
        if found and found[1] in _HIDING:
            skip = found[0] + len(found[1])
            if end := text.find(_HIDING[found[1]], skip):
                skip = end[0]
            continue
        content, skip = text.take(found[0] if found else None), 0
        if not found and not content and not opening:
            return
        tag_line = text.line
        tag = text.take(len(found[1])) if found else ""
        closing = tag if tag.startswith("</") else ""
        yield line, opening, content, closing
        opening, line = "" if closing else tag, tag_line
        if opening.endswith("/>"):
            yield line, opening, "", opening
            opening = ""


def _parts(content: str, prefixes: set[str], record: Assembly) -> list[_Part]:
    from lxml import etree  # slow to import, and most files are not XML

    declarations = "".join(f' xmlns:{prefix}="urn:x"' for prefix in prefixes - {"xml"})
    parser = etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True)
    try:
        document = f"<record{declarations}>{content}</record>".encode()
        return list(_children(etree.fromstring(document, parser), "record", record))
    except etree.XMLSyntaxError as error:
        cause = re.sub(r",? line \d+(, column \d+)?", "", error.msg).strip()
    except UnicodeEncodeError:
        cause = "bytes that are not text"
    except ValueError as error:
        cause = str(error)
    record.report("warning", f"The record is not sound MARCXML ({cause}) and was read leniently.")
    return list(_salvage(content))


def _children(parent: "_Element", within: str, record: Assembly) -> Iterator[_Part]:
    allowed = ("subfield",) if within == "datafield" else ("leader", "controlfield", "datafield")
    loose = parent.text or ""
    for child in parent:
        name = child.tag.rpartition("}")[2]
        loose += child.tail or ""
        if name not in allowed and within == "record" and not len(child) and not child.get("tag"):
            record.report("note", f"Skipped the element {quoted(name)}, which is not MARC.")
            continue
        if name not in allowed or (len(child) and name != "datafield"):
            raise ValueError(f"unexpected markup at {quoted(name)}")
        yield name, dict(child.items()), "" if name == "datafield" else child.text or ""  # type: ignore[arg-type]
        if name == "datafield":
            yield from _children(child, name, record)
    if loose.strip():
        raise ValueError(f"loose text {quoted(loose.strip())}")


def _salvage(content: str) -> Iterator[_Part]:
    """Take MARC's own tags for markup and everything else for text."""
    content = re.sub(r"\r\n?", "\n", content) + "</record>"
    name, text, at = "", "", 0
    attributes: dict[str, str] = {}
    for token in _SALVAGE_TOKEN.finditer(content):
        text += _unescape(content[at : token.start()]) + (token["cdata"] or "")
        at = token.end()
        if not token["name"]:
            continue
        if name in ("leader", "controlfield", "subfield"):
            yield name, attributes, text
        else:
            if name == "datafield":
                yield name, attributes, ""
            if text.strip():
                yield "controlfield", {"tag": UNKNOWN_TAG}, text.strip()
        name, text = "" if token["close"] else token["name"], ""
        attributes = {
            key: _unescape("".join(value))
            for key, *value in _ATTRIBUTE.findall(token["attributes"])
        }
        if name and token["attributes"].endswith("/"):
            if name not in ("record", "collection"):
                yield name, attributes, ""
            name = ""


def _unescape(text: str) -> str:
    def character(match: re.Match[str]) -> str:
        if match[3]:
            return _NAMED[match[3]]
        point = int(match[1], 16) if match[1] else int(match[2])
        return chr(point) if point <= 0x10FFFF else match[0]

    return _CHARACTER.sub(character, text)


def _assemble(parts: list[_Part], record: Assembly) -> None:
    fields: list[tuple[_Part, list[tuple[str, str]]]] = []
    subfields: list[tuple[str, str]] | None = None
    for part in parts:
        name, attributes, text = part
        if name != "subfield":
            fields.append((part, []))
            if name == "datafield":
                subfields = fields[-1][1]
            continue
        if subfields is None:
            subfields = []
            fields.append((("datafield", {}, ""), subfields))
        subfields.append((attributes.get("code", ""), text))
    for (name, attributes, text), subfields in fields:
        tag = attributes.get("tag", "")
        if name == "leader":
            record.set_leader(text)
        elif name == "controlfield":
            record.add_control(tag, text)
        else:
            record.add_data(tag, (attributes.get("ind1"), attributes.get("ind2")), subfields)


def write(flat: Flat, record: Assembly) -> bytes:
    leader, fields = split(flat)
    lines = ["<record>", f"  <leader>{_escape(leader)}</leader>"]
    for field in fields:
        tag = field[:3]
        if forbidden := "".join(dict.fromkeys(_FORBIDDEN.findall(field))):
            record.report("warning", f"XML forbids {quoted(forbidden)}; wrote “\ufffd”.", tag)
            field = _FORBIDDEN.sub("\ufffd", field)
        if not has_indicators(field):
            lines.append(f'  <controlfield tag="{tag}">{_escape(field[3:])}</controlfield>')
            continue
        first, second = (_IN_ATTRIBUTE.get(char, char) for char in field[3:5])
        lines.append(f'  <datafield tag="{tag}" ind1="{first}" ind2="{second}">')
        lines += [
            f'    <subfield code="{_IN_ATTRIBUTE.get(part[:1], part[:1])}">'
            f"{_escape(part[1:])}</subfield>"
            for part in field.split(SUBFIELD)[1:]
        ]
        lines.append("  </datafield>")
    lines.append("</record>\n")
    return "\n".join(lines).encode()


def _escape(text: str) -> str:
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return text.replace("\r", "&#13;")  # a parser would turn a bare one into a line feed
