"""Checks of a record against MARC 21. docs/checks.md lists the rules."""

from workstation.checks.record import check_record
from workstation.checks.rules import Finding, Rule

__all__ = ["Finding", "Rule", "check_record"]
