"""Sync with a center: the protocol, the station's side of it, and conflicts."""
