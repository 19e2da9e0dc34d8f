"""Equations evaluated and solved in doubles."""
