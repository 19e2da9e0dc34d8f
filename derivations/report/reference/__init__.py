"""The output of `eval`, `table`, `slot`, `array` and `dispersion`."""
