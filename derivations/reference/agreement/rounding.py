"""How far rounding can move a formula's value: the formula with a small random error at every step that matters."""

import random
from functools import lru_cache

import sympy as sp

from derivations.claims.kinds import Side
from numerics.functions.zeros import besseljzero

_SAMPLES = 4
_WHOLE = (sp.Integral, sp.Sum, sp.Product, sp.Limit, sp.Derivative, sp.Subs, besseljzero)


@lru_cache(maxsize=64)
def jittered(form: Side, bits: int) -> list[Side]:
    """Copies of the formula whose terms and whose functions' arguments are each off by up to 2^−bits of themselves."""
    return [_Jitter(seed, bits).inside(form) for seed in range(_SAMPLES)]


class _Jitter:
    def __init__(self, seed: int, bits: int) -> None:
        self._random, self._bits = random.Random(seed), bits
        self._done: dict[sp.Basic, sp.Basic] = {}

    def inside(self, part: sp.Basic) -> sp.Basic:
        if part not in self._done:
            self._done[part] = self._rebuilt(part)
        return self._done[part]

    def _rebuilt(self, part: sp.Basic) -> sp.Basic:
        if part.is_Matrix:
            return sp.ImmutableMatrix(*part.shape, list(map(self.inside, part)))
        if part.is_Atom or isinstance(part, _WHOLE):
            return part
        if part.is_Piecewise:
            return sp.Piecewise(*((self.inside(piece), case) for piece, case in part.args), evaluate=False)
        arguments = list(map(self.inside, part.args))
        if part.is_Add:
            arguments = list(map(self._off, arguments))
        elif part.is_Function:  # The last argument only: the order of a Bessel function is exact.
            arguments[-1] = self._off(arguments[-1])
        return part.func(*arguments, evaluate=False)

    def _off(self, part: sp.Expr) -> sp.Expr:
        error = sp.Rational(self._random.randint(-256, 256), 2 ** (self._bits + 8))
        return sp.Mul(1 + error, part, evaluate=False)
