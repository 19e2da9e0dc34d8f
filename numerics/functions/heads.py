"""SymPy classes for the functions that SymPy lacks, or rewrites wrongly. All that they know comes from their rows."""

from collections.abc import Callable
from typing import Any, ClassVar

import sympy as sp
from flint import acb, arb
from sympy.core.function import ArgumentIndexError

from numerics.errors import NotConverged
from numerics.precision import working_precision


class Tabulated(sp.Function):
    """A function whose evaluator and derivatives are put here by its row of the table."""

    enclose: ClassVar[Callable[..., acb]]
    partials: ClassVar[Callable[..., list[sp.Expr | None]]]

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        """The derivative by one argument, counted from 1."""
        partial = type(self).partials(*self.args)[argindex - 1]
        if partial is None:
            raise ArgumentIndexError(self, argindex)
        return partial

    def _eval_evalf(self, prec: int) -> sp.Expr | None:
        for bits in (prec + 32, 2 * prec + 128, 8 * prec + 512):
            parts = [argument.evalf(bits // 3).as_real_imag() for argument in self.args]
            if not all(part.is_Float or part.is_Rational for pair in parts for part in pair):
                return None
            with working_precision(bits):
                try:
                    ball = type(self).enclose(*(acb(*map(_exact_ball, pair)) for pair in parts))
                except NotConverged:
                    return None
                if ball.is_zero() or ball.rel_accuracy_bits() >= prec:
                    return _float(ball.real, prec) + sp.I * _float(ball.imag, prec)
        return None


def _exact_ball(number: sp.Expr) -> arb:
    fraction = sp.Rational(number)
    return arb(fraction.p) / fraction.q


def _float(ball: arb, bits: int) -> sp.Expr:
    mantissa, exponent = map(int, ball.mid().man_exp())
    return (
        sp.S.Zero if ball.contains(0) else sp.Float(mantissa, precision=bits) * sp.Float(2, precision=bits) ** exponent
    )


class rgamma(Tabulated):
    """1/Γ(z), which is 0 at the poles of Γ."""

    nargs = 1

    @classmethod
    def eval(cls, z: sp.Expr) -> sp.Expr | None:
        if z.is_integer and z.is_nonpositive:
            return sp.S.Zero
        return 1 / sp.gamma(z) if z.is_Rational else None


class regularized(Tabulated):
    """pFq divided by the gamma functions of its lower parameters, of the arguments p, a…, b…, z."""


class sine_ratio(Tabulated):
    """sin(kνπ)/sin(νπ) of a whole k and of ν, with its limit at whole ν."""

    nargs = 2

    @classmethod
    def eval(cls, k: sp.Expr, order: sp.Expr) -> sp.Expr | None:
        return k if k in (-1, 0, 1) else None


class turns(Tabulated):
    """How often z exp(πih) has wound past the cut (−∞, 0] on its way from z, of the arguments z and h."""

    nargs = 2
    is_integer = True

    @classmethod
    def eval(cls, z: sp.Expr, half_turns: sp.Expr) -> sp.Expr | None:
        return sp.ceiling((half_turns - 1) / 2) if z.is_nonnegative and half_turns.is_Rational else None


class many_valued(Tabulated):
    """Some value of a many-valued function, given its principal one."""

    nargs = 1


class ferrers_p(Tabulated):
    """Ferrers' P of the degree, the order and x. SymPy's `assoc_legendre` takes any order for a whole number."""

    nargs = 3

    @classmethod
    def eval(cls, degree: sp.Expr, order: sp.Expr, x: sp.Expr) -> sp.Expr | None:
        if degree.is_Integer and order.is_Integer and abs(order) <= degree <= 100:
            return sp.assoc_legendre(degree, order, x)
        return sp.legendre(degree, x) if order == 0 and degree.is_integer and degree.is_nonnegative else None


def _plain(name: str, count: int, meaning: str) -> Any:
    return type(name, (Tabulated,), {"nargs": count, "__doc__": meaning, "__module__": __name__})


hyperu = _plain("hyperu", 3, "Tricomi's U(a, b, z).")
pcfu = _plain("pcfu", 2, "The parabolic cylinder function U(a, z).")
ferrers_q = _plain("ferrers_q", 3, "Ferrers' Q of the degree, the order and x.")
legendre_p = _plain("legendre_p", 3, "Legendre's P off the cut, of the degree, the order and z.")
legendre_q = _plain("legendre_q", 3, "Legendre's Q off the cut, of the degree, the order and z.")
olver_q = _plain("olver_q", 3, "Olver's Q of the degree, the order and z.")
spherical_harmonic = _plain("spherical_harmonic", 4, "Y of l, m, θ and φ.")
jacobi_sn = _plain("jacobi_sn", 2, "sn of z and the parameter m.")
jacobi_cn = _plain("jacobi_cn", 2, "cn of z and the parameter m.")
jacobi_dn = _plain("jacobi_dn", 2, "dn of z and the parameter m.")
jacobi_am = _plain("jacobi_am", 2, "The amplitude, of z and the parameter m.")
jacobi_zeta = _plain("jacobi_zeta", 2, "Jacobi's Z of z and the parameter m.")
theta_derivative = _plain("theta_derivative", 4, "The r-th derivative of θ_j(z|τ) by z, of r, j, z and τ.")
elliprf = _plain("elliprf", 3, "Carlson's R_F.")
elliprd = _plain("elliprd", 3, "Carlson's R_D.")
elliprg = _plain("elliprg", 3, "Carlson's R_G.")
elliprj = _plain("elliprj", 4, "Carlson's R_J.")
elliprc = _plain("elliprc", 2, "Carlson's R_C.")
agm = _plain("agm", 2, "The arithmetic-geometric mean.")
barnesg = _plain("barnesg", 1, "Barnes' G.")
zeta_derivative = _plain("zeta_derivative", 3, "The n-th derivative of ζ(s, a) by s, of n, s and a.")
qpochhammer = _plain("qpochhammer", 3, "(a; q)_n.")
besselyzero = _plain("besselyzero", 2, "The m-th positive zero of Y_ν.")
besseljprimezero = _plain("besseljprimezero", 2, "The m-th zero of J′_ν.")
besselyprimezero = _plain("besselyprimezero", 2, "The m-th positive zero of Y′_ν.")
airyaizero = _plain("airyaizero", 2, "The k-th zero of Ai, or with a second argument of 1 that of Ai′.")
airybizero = _plain("airybizero", 2, "The k-th real zero of Bi, or with a second argument of 1 that of Bi′.")
