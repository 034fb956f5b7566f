"""Libraries, stations, notices and the log."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

_TYPES: dict[str, Any] = {
    "text": sa.Text,
    "flag": sa.Boolean,
    "int": sa.Integer,
    "bytes": sa.LargeBinary,
    "row": sa.BigInteger().with_variant(sa.Integer(), "sqlite"),
}


def _table(name: str, columns: str, key: str, *more: Any, **options: Any) -> None:
    """Columns are written name:type, text unless said, with ? after one that may be null."""
    made = []
    for column in columns.split():
        label, _, kind = column.removesuffix("?").partition(":")
        nullable = column.endswith("?")
        made.append(
            sa.Column(label, _TYPES[kind or "text"], nullable=nullable, autoincrement=False)
        )
    op.create_table(
        f"center_{name}", *made, sa.PrimaryKeyConstraint(*key.split()), *more, **options
    )


def upgrade() -> None:
    _table("settings", "name value", "name")
    _table("libraries", "code name", "code")
    _table(
        "stations",
        "seq:row token_hash library name added_at read_only:flag revoked:flag",
        "seq",
        sa.UniqueConstraint("token_hash"),
    )
    _table("notices", "seq:row id made_at text library?", "seq")
    _table(
        "changes",
        "seq:row id name author library station made_at undoes?",
        "seq",
        sa.UniqueConstraint("id"),
    )
    _table("things", "id kind origin number? library? parent? private:flag head:row", "id")
    _table(
        "log",
        "seq:row stamp thing id head base? parent? audience? change:row deleted:flag passing:flag"
        " as_sent:flag size:int data marc:bytes?",
        "seq",
    )
    _table("twin_keys", "key thing", "key thing", sqlite_with_rowid=False)
    op.create_index("center_notices_by_library", "center_notices", ["library", "seq"])
    op.create_index("center_things_by_parent", "center_things", ["parent"])
    op.create_index("center_log_by_revision", "center_log", ["thing", "id"], unique=True)
