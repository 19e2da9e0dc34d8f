"""What binds to what in a row: sums, products, and how far a function or an integral sign reaches."""

from derivations.readers.formulas.rows.arithmetic import Cursor, FormulaReader, reader_for

__all__ = ["Cursor", "FormulaReader", "reader_for"]
