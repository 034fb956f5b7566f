"""Version 1 of what stations and the center say to each other: JSON, gzipped if large."""

from pydantic import BaseModel, Field

from workstation.store.notices import Notice
from workstation.store.travelling import ChangeNote, Cursor, LogEntry, Revision

VERSION = 1
PREFIX = f"/v{VERSION}"
PAGE_BYTES = 4_000_000  # what each side aims for
MAX_BODY_BYTES = 16_000_000  # of a request, before and after decompression
MAX_REVISION_BYTES = 2_000_000
MAX_REVISIONS = 5000  # in one push


class Member(BaseModel):
    code: str
    name: str


class Standing(BaseModel):
    """Who the token's holder is, and the center's news."""

    center: str = Field(description="The same for as long as the center lasts, restores included.")
    library: str
    read_only: bool
    members: list[Member]
    notices: list[Notice]
    news: str = Field(description="Differs whenever members or notices do.")


class Push(BaseModel):
    """Revisions in the order they were made. Sending one twice does no harm."""

    cursor: Cursor
    changes: list[ChangeNote] = Field(max_length=MAX_REVISIONS)
    revisions: list[Revision] = Field(max_length=MAX_REVISIONS)


class Refusal(BaseModel):
    thing: str
    id: str
    reason: str


class PushResult(BaseModel):
    """Every revision that is not refused is in the log."""

    refused: list[Refusal]
    stamp: str = Field(description="Marks the log entries that this push wrote.")


class Pull(BaseModel):
    cursor: Cursor
    sent: str = Field(
        "", description="The stamp of the last push, whose revisions need not come back."
    )


class Page(BaseModel):
    """The entries after the cursor that the library may read, in commit order."""

    changes: list[ChangeNote]
    entries: list[LogEntry]
    cursor: Cursor
    end: int = Field(description="The log's last place. Pull again until the cursor is there.")
    news: str


class Checkpoints(BaseModel):
    """A station's past cursors, after the center has answered 409 to its present one."""

    cursors: list[Cursor] = Field(max_length=1000)


class Health(BaseModel):
    status: str
    protocols: list[int]


class Failure(BaseModel):
    detail: str
