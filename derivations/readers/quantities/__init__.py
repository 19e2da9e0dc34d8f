"""Reading the formulas whose quantities are not plain numbers."""
