"""The catalogue of D.C.L. Vaessen's thesis (Eindhoven, 1967), and how an entry of it works."""
