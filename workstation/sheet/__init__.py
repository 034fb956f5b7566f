"""The coding sheet as a view of a record: boxes with plain labels in, MARC 21 out."""
