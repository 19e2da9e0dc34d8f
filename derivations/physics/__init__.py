"""Vectors, matrices, operators, means and units: what they are, and whether a line about them holds."""
