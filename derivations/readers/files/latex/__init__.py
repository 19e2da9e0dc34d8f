"""LaTeX projects: their files, their environments, and their text as blocks."""
