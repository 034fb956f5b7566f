"""Keys that put headings and call numbers in order."""

from workstation.filing.keys import heading_key, shelf_key

__all__ = ["heading_key", "shelf_key"]
