"""`verify` and `show`: the catalogue through the checker, and its premises against the full-wave solution."""
