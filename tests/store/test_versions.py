import shutil
import sqlite3
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

from tests.support import flat
from workstation.catalog.catalog import Catalog
from workstation.catalog.search import find
from workstation.errors import WorkstationError
from workstation.store import versions
from workstation.store.schema import metadata

NEXT_MIGRATION = """
import sqlalchemy as sa
from alembic import op
revision, down_revision = "9998", "{head}"
def upgrade():
    op.add_column("changes", sa.Column("reason", sa.Text))
    {then}
"""


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def closed(catalog, load):
    load(flat("245 00 $aBees."))
    catalog.close()
    return catalog.folder


@pytest.fixture
def release_migration(tmp_path, monkeypatch):
    def release(then=""):
        scripts = shutil.copytree(versions.MIGRATIONS, tmp_path / "migrations")
        script = NEXT_MIGRATION.format(head=versions.HEAD, then=then)
        (scripts / "versions" / "9998_reason.py").write_text(script)
        monkeypatch.setattr(versions, "MIGRATIONS", scripts)
        monkeypatch.setattr(versions, "HEAD", "9998")

    return release


def test_the_migrations_build_the_declared_schema(catalog):
    assert ScriptDirectory(versions.MIGRATIONS).get_current_head() == versions.HEAD
    stored_only = {"include_name": lambda name, *_: not (name or "").startswith("index_")}
    with catalog.store.database.reading() as connection:
        context = MigrationContext.configure(connection, opts=stored_only)
        assert compare_metadata(context, metadata) == []


def test_a_catalog_from_a_newer_version_is_refused_untouched(closed):
    with closing(sqlite3.connect(closed / "catalog.db")) as connection, connection:
        connection.execute("UPDATE alembic_version SET version_num = '9999'")
    before = contents(closed)
    with pytest.raises(WorkstationError, match="newer version"):
        Catalog(closed)
    assert contents(closed) == before


def test_a_migration_makes_a_backup_first(closed, release_migration):
    old = versions.HEAD
    release_migration()
    with Catalog(closed) as migrated:
        assert len(find(migrated, "bees")) == 1
    [backup] = (closed / "backups").iterdir()
    assert versions.stored_version(backup) == old
    assert versions.stored_version(closed / "catalog.db") == "9998"
    with closing(sqlite3.connect(backup)) as connection:
        assert connection.execute("SELECT title FROM index_titles").fetchall() == [("Bees",)]


def test_a_failed_migration_changes_nothing(closed, release_migration):
    old = versions.HEAD
    release_migration(then="1 / 0")
    with pytest.raises(ZeroDivisionError):
        Catalog(closed)
    assert versions.stored_version(closed / "catalog.db") == old
    with closing(sqlite3.connect(closed / "catalog.db")) as connection:
        assert "reason" not in str(connection.execute("PRAGMA table_info(changes)").fetchall())


def test_without_a_backup_there_is_no_migration(closed, release_migration):
    old = versions.HEAD
    release_migration()
    (closed / "backups").write_text("in the way")
    with pytest.raises(WorkstationError, match="backup"):
        Catalog(closed)
    assert versions.stored_version(closed / "catalog.db") == old


@pytest.mark.parametrize("content", [b"", b"not a database, though long enough to look" * 9])
def test_a_file_that_is_no_catalog_is_named(tmp_path, content):
    (tmp_path / "catalog.db").write_bytes(content)
    with pytest.raises(WorkstationError, match="is not a"):
        Catalog(tmp_path)
    assert contents(tmp_path) == {"catalog.db": content}


def test_any_folder_name_will_do(tmp_path):
    folder = tmp_path / "Knihovna 100% #1 ž"
    Catalog.create(folder, "XYZ").close()
    with Catalog(folder) as catalog:
        assert catalog.library == "XYZ"
