"""The census of a section: what its names stand for, from all of its formulas and from its prose."""

from derivations.readers.formulas.census.section import in_section

__all__ = ["in_section"]
