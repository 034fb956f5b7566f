"""Alembic runs this with the connection that `workstation.center.database` hands it."""

from alembic import context

connection = context.config.attributes["connection"]
context.configure(connection=connection, version_table="center_version", render_as_batch=True)
context.run_migrations()
