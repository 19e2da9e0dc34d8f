"""Elementary and special functions, on Arb balls and on arrays."""
