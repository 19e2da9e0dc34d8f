"""The entries of chapter I, the periodic tube. Modules sort in the order of its sections."""
