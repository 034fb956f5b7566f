"""Things, their revisions, the changes that made them, and what sync keeps."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

Row = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "settings",
        sa.Column("name", sa.Text, primary_key=True),
        sa.Column("value", sa.Text, nullable=False),
    )
    op.create_table(
        "changes",
        sa.Column("seq", Row, primary_key=True),
        sa.Column("id", sa.Text, nullable=False, unique=True),
        *(
            sa.Column(name, sa.Text, nullable=False)
            for name in ("name", "author", "library", "station", "made_at")
        ),
        sa.Column("undoes", sa.Text),
        sa.Column("undone", sa.Boolean, nullable=False),
        sa.Column("partly", sa.Boolean, nullable=False),
        sa.Column("finished", sa.Boolean, nullable=False),
    )
    op.create_index("changes_by_undone_change", "changes", ["undoes"])
    op.create_table(
        "things",
        sa.Column("seq", Row, primary_key=True),
        sa.Column("id", sa.Text, nullable=False, unique=True),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("number", sa.Text),
        sa.Column("library", sa.Text),
        sa.Column("private", sa.Boolean, nullable=False),
        sa.Column("parent", Row),
        sa.Column("head", Row, nullable=False),
        sa.Column("deleted", sa.Boolean, nullable=False),
    )
    op.create_index("things_by_kind", "things", ["kind", "deleted"])
    for name in ("number", "parent"):
        present = sa.text(f"{name} IS NOT NULL")
        op.create_index(
            f"things_by_{name}", "things", [name], sqlite_where=present, postgresql_where=present
        )
    op.create_table(
        "revisions",
        sa.Column("seq", Row, primary_key=True),
        sa.Column("id", sa.Text, nullable=False),
        sa.Column("base", sa.Text),
        sa.Column("thing", Row, sa.ForeignKey("things.seq"), nullable=False),
        sa.Column("change", Row, sa.ForeignKey("changes.seq"), nullable=False),
        sa.Column("parent", sa.Text),
        sa.Column("deleted", sa.Boolean, nullable=False),
        sa.Column("data", sa.Text, nullable=False),
        sa.Column("marc", sa.LargeBinary),
    )
    op.create_index("revisions_by_thing", "revisions", ["thing"])
    op.create_index("revisions_by_change", "revisions", ["change"])
    merged_away = sa.text("deleted AND data != '{}'")
    op.create_index("revisions_merged_away", "revisions", ["data"], sqlite_where=merged_away)
    op.create_table(
        "outbox",
        sa.Column("revision", Row, sa.ForeignKey("revisions.seq"), primary_key=True),
        sa.Column("turn", Row),
        sa.Column("role", sa.Text),
        sa.Column("since", sa.Text),
    )
    op.create_index("outbox_by_turn", "outbox", ["turn"], sqlite_where=sa.text("turn IS NOT NULL"))
    op.create_table(
        "center_log",
        sa.Column("seq", Row, primary_key=True, autoincrement=False),
        *(sa.Column(name, Row, nullable=False) for name in ("thing", "revision", "head")),
        sa.Column("passing", sa.Boolean, nullable=False),
    )
    op.create_index("center_log_by_thing", "center_log", ["thing"])
    op.create_table(
        "cursors",
        sa.Column("seq", Row, primary_key=True, autoincrement=False),
        sa.Column("stamp", sa.Text, nullable=False),
    )
    op.create_table(
        "notices",
        sa.Column("seq", Row, primary_key=True),
        sa.Column("id", sa.Text, nullable=False, unique=True),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("made_at", "text")),
        sa.Column("seen", sa.Boolean, nullable=False),
    )
    op.create_table(
        "typed_work",
        sa.Column("seq", Row, primary_key=True),
        sa.Column("id", sa.Text, nullable=False, unique=True),
        sa.Column("data", sa.Text, nullable=False),
        sa.Column("marc", sa.LargeBinary),
    )
