"""The rules by which each family of functions enters the normal form."""
