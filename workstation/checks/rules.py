"""Every rule, declared once with its id and level, and what a broken one reports."""

from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from workstation.errors import Level


@dataclass(frozen=True, slots=True)
class Finding:
    rule: str
    level: Level
    tag: str  # "LDR" for the leader
    message: str
    field: int | None = None  # index in record.fields; None for the leader or a missing field
    subfield: int | None = None  # index in field.subfields
    indicator: int | None = None  # 1 or 2
    position: int | None = None  # Position.start in the leader or a fixed field


class Rule(Enum):
    """An error is certainly wrong; a warning is obsolete or doubtful. Ids never change."""

    NOT_BIBLIOGRAPHIC = "not-bibliographic", "note"

    TAG_MALFORMED = "tag-malformed", "error"
    TAG_UNDEFINED = "tag-undefined", "error"
    TAG_OBSOLETE = "tag-obsolete", "warning"
    FIELD_REPEATED = "field-repeated", "error"
    FIELD_MISSING = "field-missing", "error"
    FIELD_EMPTY = "field-empty", "error"
    MAIN_ENTRY_REPEATED = "main-entry-repeated", "error"
    TITLE_MISSING = "title-missing", "error"
    HEADING_MISSING = "heading-missing", "error"
    SERIES_UNTRACED = "series-untraced", "warning"
    LINKAGE_INVALID = "linkage-invalid", "error"

    INDICATOR_UNDEFINED = "indicator-undefined", "error"
    INDICATOR_OBSOLETE = "indicator-obsolete", "warning"

    SUBFIELD_UNDEFINED = "subfield-undefined", "error"
    SUBFIELD_OBSOLETE = "subfield-obsolete", "warning"
    SUBFIELD_REPEATED = "subfield-repeated", "error"
    SUBFIELD_EMPTY = "subfield-empty", "warning"

    FIXED_LENGTH = "fixed-length", "error"
    FIXED_INCOMPLETE = "fixed-incomplete", "warning"
    FIXED_CODE_INVALID = "fixed-code-invalid", "error"
    FIXED_CODE_OBSOLETE = "fixed-code-obsolete", "warning"
    FIXED_BLANK = "fixed-blank", "warning"
    FIXED_UNUSED = "fixed-unused", "warning"
    LEADER_STRUCTURE = "leader-structure", "warning"
    DATE_MALFORMED = "date-malformed", "error"
    TIMESTAMP_MALFORMED = "timestamp-malformed", "warning"

    LANGUAGE_INVALID = "language-invalid", "error"
    LANGUAGES_RUN_TOGETHER = "languages-run-together", "warning"
    COUNTRY_INVALID = "country-invalid", "error"
    AREA_INVALID = "area-invalid", "error"
    RELATOR_UNKNOWN = "relator-unknown", "warning"
    CODE_OBSOLETE = "code-obsolete", "warning"

    ISBN_INVALID = "isbn-invalid", "error"
    ISBN_SHORT = "isbn-short", "warning"
    ISSN_INVALID = "issn-invalid", "error"
    ISSN_DOUBTFUL = "issn-doubtful", "warning"
    LCCN_MALFORMED = "lccn-malformed", "warning"

    def __init__(self, name: str, level: Level) -> None:
        self.id = name
        self.level = level


class Fault(NamedTuple):
    """What a check sees within one field, before it is told which field that is."""

    rule: Rule
    message: str
    subfield: int | None = None
    indicator: int | None = None
    position: int | None = None

    def at(self, tag: str, field: int | None = None) -> Finding:
        return Finding(self.rule.id, self.rule.level, tag, self.message, field, *self[2:])
