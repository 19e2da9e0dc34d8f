"""Integrals, series and limits, with checked error estimates."""
