"""The thesis through the checker, and its premises against the full-wave solution: `verify` and `show`."""
