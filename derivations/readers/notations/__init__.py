"""Plain text and LaTeX, each parsed into the same syntax tree."""
