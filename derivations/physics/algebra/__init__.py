"""Matrices, operators, sums and means of any size: a normal form to prove, and concrete matrices to refute."""
