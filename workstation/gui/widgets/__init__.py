"""Widgets that more than one desk uses."""
