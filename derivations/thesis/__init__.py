"""The catalogue of D.C.L. Vaessen's thesis (Eindhoven, 1967): modules i_… and ii_…, in the order of its sections."""
