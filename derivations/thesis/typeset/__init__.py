"""Formulas set as a physicist writes them: one arrangement, shown as LaTeX, on one line, or drawn on several."""
