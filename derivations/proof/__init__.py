"""Exact proof: a normal form in which zero can be recognised, signs, and cited results."""
