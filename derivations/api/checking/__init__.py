"""Checking a user's own derivation: text, files or SymPy expressions in, one record a claim out."""

from derivations.api.checking.entrance import check
from derivations.api.checking.records import CheckedClaim, Checks, ReadingError

__all__ = ["CheckedClaim", "Checks", "ReadingError", "check"]
