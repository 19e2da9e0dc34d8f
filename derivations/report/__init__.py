"""Results for people and programs: the terminal, JSON, web pages and figures."""
