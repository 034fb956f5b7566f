"""The center: stateless HTTP workers over one database, which keeps the log of all revisions."""
