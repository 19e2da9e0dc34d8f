"""`eval` and `table`: the values of derived formulas."""
