"""Drafts: records being worked on, until they are saved to the master file."""
