"""Numerical evidence: where to sample, and the search for a counterexample."""
