"""The stored tables. A change here needs a migration; index tables are derived and need none."""

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    text,
)

metadata = MetaData()
# Only INTEGER makes a key SQLite's own row number.
ROW = BigInteger().with_variant(Integer(), "sqlite")

MERGED_AWAY = text("deleted AND data != '{}'")

# Facts about this replica alone: its station, its library, its counters.
settings = Table(
    "settings",
    metadata,
    Column("name", Text, primary_key=True),
    Column("value", Text, nullable=False),
)

# One action of a person. `seq` orders this replica's rows; only ids mean anything elsewhere.
changes = Table(
    "changes",
    metadata,
    Column("seq", ROW, primary_key=True),
    Column("id", Text, nullable=False, unique=True),
    Column("name", Text, nullable=False),
    Column("author", Text, nullable=False),
    Column("library", Text, nullable=False),
    Column("station", Text, nullable=False),
    Column("made_at", Text, nullable=False),  # for people to read; nothing is ordered by it
    Column("undoes", Text),
    Column("undone", Boolean, nullable=False),
    Column("partly", Boolean, nullable=False),  # undone but for what later edits kept
    Column("finished", Boolean, nullable=False),
    Index("changes_by_undone_change", "undoes"),
)

# What exists, and which of its revisions stands now.
things = Table(
    "things",
    metadata,
    Column("seq", ROW, primary_key=True),
    Column("id", Text, nullable=False, unique=True),
    Column("kind", Text, nullable=False),
    Column("number", Text),
    Column("library", Text),  # the owner; none for what all members share
    Column("private", Boolean, nullable=False),  # goes only to its own library's stations
    Column("parent", ROW),
    Column("head", ROW, nullable=False),
    Column("deleted", Boolean, nullable=False),
    Index("things_by_kind", "kind", "deleted"),
    *(
        Index(f"things_by_{name}", name, sqlite_where=present, postgresql_where=present)
        for name in ("number", "parent")
        for present in [text(f"{name} IS NOT NULL")]
    ),
)

# Every state of every thing. Rows are only ever added, so the present costs no second copy.
revisions = Table(
    "revisions",
    metadata,
    Column("seq", ROW, primary_key=True),
    Column("id", Text, nullable=False),
    Column("base", Text),  # id of the revision that this one was made from
    Column("thing", ROW, ForeignKey("things.seq"), nullable=False),
    Column("change", ROW, ForeignKey("changes.seq"), nullable=False),
    Column("parent", Text),
    Column("deleted", Boolean, nullable=False),
    Column("data", Text, nullable=False),  # JSON
    Column("marc", LargeBinary),  # a flat record in UTF-8
    Index("revisions_by_thing", "thing"),
    Index("revisions_by_change", "change"),
    Index("revisions_merged_away", "data", sqlite_where=MERGED_AWAY),
)

# Revisions to send. One leaves when it is seen in the center's log, or is refused.
outbox = Table(
    "outbox",
    metadata,
    Column("revision", ROW, ForeignKey("revisions.seq"), primary_key=True),
    # Only for one that a restored center has lost: when and how to send it again.
    Column("turn", ROW),
    Column("role", Text),
    Column("since", Text),
    Index("outbox_by_turn", "turn", sqlite_where=text("turn IS NOT NULL")),
)

# The part of the center's log that this station has read: each entry's revision, and the one
# that stood at the center after it.
center_log = Table(
    "center_log",
    metadata,
    Column("seq", ROW, primary_key=True, autoincrement=False),
    Column("thing", ROW, nullable=False),
    Column("revision", ROW, nullable=False),
    Column("head", ROW, nullable=False),
    Column("passing", Boolean, nullable=False),
    Index("center_log_by_thing", "thing"),
)

# Places in that log where a pull ended. The last is the cursor; the rest find out how much a
# center restored from a backup still has.
cursors = Table(
    "cursors",
    metadata,
    Column("seq", ROW, primary_key=True, autoincrement=False),
    Column("stamp", Text, nullable=False),
)

# What the center, or syncing with it, has to tell the person at this station.
notices = Table(
    "notices",
    metadata,
    Column("seq", ROW, primary_key=True),
    Column("id", Text, nullable=False, unique=True),
    Column("made_at", Text, nullable=False),
    Column("text", Text, nullable=False),
    Column("seen", Boolean, nullable=False),
)

# Sheets open at this station, rewritten as people type. They have no history and never sync.
typed_work = Table(
    "typed_work",
    metadata,
    Column("seq", ROW, primary_key=True),
    Column("id", Text, nullable=False, unique=True),
    Column("data", Text, nullable=False),
    Column("marc", LargeBinary),
)
