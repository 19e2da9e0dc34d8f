"""The entries of chapter II, one slot and rows of slots. Modules sort in the order of its sections."""
