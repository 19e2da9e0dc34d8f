"""An entry's derived formula as source code, with test values."""
