"""Operators of the handbooks that SymPy has no class for."""

import sympy as sp

_MOST_UNFOLDED = 50


class Ray(sp.Expr):
    """An end of an integral at infinity, reached from an origin in a direction: c + i∞ is ``Ray(c, I)``."""

    is_commutative = True
    is_number = False

    def __new__(cls, origin: sp.Expr, direction: sp.Expr) -> "Ray":
        return super().__new__(cls, sp.S(origin), sp.S(direction))


class PrincipalValue(sp.Expr):
    """Cauchy's principal value of an integral along the real axis."""

    is_commutative = True
    is_number = False

    def __new__(cls, integral: sp.Expr) -> sp.Expr:
        return super().__new__(cls, integral) if isinstance(integral, sp.Integral) else integral

    def doit(self, **_: object) -> "PrincipalValue":
        """Itself: SymPy must not work out the integral inside, which has no value of its own."""
        return self


class OperatorPower(sp.Expr):
    """(outside · d/dz · inside)ⁿ f, of the arguments f, z, inside, outside and n.

    >>> z = sp.Symbol("z")
    >>> OperatorPower(z**6, z, 1, 1 / z, 2).doit()
    24*z**2
    """

    is_commutative = True

    def __new__(cls, f: sp.Expr, z: sp.Symbol, inside: sp.Expr, outside: sp.Expr, n: sp.Expr) -> sp.Expr:
        f, inside, outside, n = map(sp.S, (f, inside, outside, n))
        if not (n.is_Integer and 0 <= n <= _MOST_UNFOLDED and z.is_Symbol):
            return super().__new__(cls, f, z, inside, outside, n)
        for _ in range(n):
            f = outside * sp.Derivative(inside * f, z)
        return f

    def _eval_subs(self, old: sp.Basic, new: sp.Basic) -> sp.Expr | None:
        return sp.Subs(self, old, new) if old == self.args[1] and not new.is_Symbol else None
