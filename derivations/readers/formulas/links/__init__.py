"""The claims that a link makes, by its kind: an equality, an approximation, or an order of growth."""
