"""The numeric side of rederive: SymPy expressions as evaluators whose digits can be trusted."""
