"""Concrete functions that stand in for arbitrary ones, so that a claim about f(x) can be sampled."""

import random
from collections.abc import Sequence

import sympy as sp
from sympy.core.function import AppliedUndef


def with_sample_functions(expressions: Sequence[sp.Expr]) -> tuple[list[sp.Expr], dict[sp.Expr, sp.Expr]]:
    """The expressions with a seeded smooth function for each undefined one, and the functions chosen."""
    calls = sorted(set().union(*(e.atoms(AppliedUndef) for e in expressions)), key=sp.default_sort_key)
    samples = {(call.func, len(call.args)): _sample(call) for call in calls}
    if not samples:
        return list(expressions), {}
    filled = [
        e.replace(lambda c: isinstance(c, AppliedUndef), lambda c: samples[c.func, len(c.args)](*c.args))
        for e in expressions
    ]
    return filled, {function(*sample.variables): sample.expr for (function, _), sample in samples.items()}


def _sample(call: AppliedUndef) -> sp.Lambda:
    """Neither even, odd, periodic nor separable; as real and as positive as the function is declared to be."""
    seeded = random.Random(call.func.__name__)
    variables = sp.symbols(f"x1:{len(call.args) + 1}")

    def slope() -> sp.Expr:
        return sp.Add(*(sp.Rational(seeded.randint(11, 97), 101) * variable for variable in variables))

    swing = 1 if call.is_extended_real else 1 + sp.I / 3
    # Without the bowl, a function of three variables would depend on two sums of them alone.
    bowl = sp.Add(*(variable**2 / 9 for variable in variables[2:]))
    level = 1 if call.is_positive else sp.Rational(1, 7)
    return sp.Lambda(variables, level + swing * sp.sin(slope() + 1) + sp.exp(slope() / 2) + bowl)
