"""Cataloging Workstation. The command line is the public interface; see docs/commands.md."""

__version__ = "0.1.0"
