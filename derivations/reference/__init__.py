"""Reference values: `eval`, `table`, `slot`, `array` and `dispersion`, and a user's code held against them."""
