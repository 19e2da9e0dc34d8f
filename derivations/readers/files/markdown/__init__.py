"""Markdown in its dialects, notebooks, and the macros of the sites that are built from them."""
