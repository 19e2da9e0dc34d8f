"""Plain text and LaTeX into SymPy, and files into claims. Nothing that is read ever runs as code."""
