"""A LaTeX display cut into formulas as its author means them."""
