"""Claim files and documents taken apart into their formulas, in order."""
