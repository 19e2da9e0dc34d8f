"""The syntax tree of a formula, and what it means in SymPy."""
