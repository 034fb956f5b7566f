"""The catalog's database: every shared thing, its history, and the one way to change it."""
