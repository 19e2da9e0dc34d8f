"""Stretches of a row that mean more than their parts, found before the row is read."""
