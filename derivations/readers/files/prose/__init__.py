"""Plain rules for what English prose says of the formulas in it."""
