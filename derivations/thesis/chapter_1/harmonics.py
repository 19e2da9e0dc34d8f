"""What the sections of chapter I share: the symbols of a space harmonic, and the sums and integrals around it."""

import sympy as sp

from derivations.thesis.ranges import integrated, summed
from derivations.thesis.steps import root
from derivations.thesis.symbols import a, beta_n, d, gamma, gamma_n, l, n

z_prime = sp.Symbol("z_prime", real=True)
#: The radial decay rate of a slow harmonic.
sigma_n = sp.Symbol("sigma_n", positive=True)
#: The field in the slot at the origin, and the amplitude of an assumed one.
E_z = sp.Function("E_z")
A = sp.Symbol("A")
#: The axial field on the whole cylinder ρ = a.
E_wall = sp.Symbol("E_z_wall")

#: The sum and the integral as the thesis prints them. For printed forms and premises only.
ALL_HARMONICS = summed(n, -sp.oo, sp.oo)
SLOT = integrated(z_prime, -d / 2, d / 2)


def joined(product: sp.Expr) -> sp.Expr:
    """The product with its exponentials drawn into one.

    >>> joined(sp.exp(gamma * d) * sp.exp(-gamma * l))
    exp(gamma*(d - l))
    """
    factors = sp.Mul.make_args(product)
    exponent = sp.Add(*(factor.exp for factor in factors if isinstance(factor, sp.exp)))
    return sp.Mul(*(factor for factor in factors if not isinstance(factor, sp.exp)), sp.exp(sp.factor(exponent)))


def in_gamma_n(product: sp.Expr, axial: sp.Expr) -> sp.Expr:
    """The product with γ removed in favour of γₙ, given the derived result of (I.9)."""
    return joined(product.subs(gamma, root(axial - gamma_n, gamma)))


def without_constants(term: sp.Expr, *unknowns: sp.Symbol) -> sp.Expr:
    """A term of an equation without the factors that all terms share.

    >>> without_constants(-sp.I * a * n / beta_n, n, beta_n)
    n/beta_n
    """
    return term.as_independent(*unknowns, as_Add=False)[1]


def printed_quotients() -> sp.Expr:
    """The braces that the thesis prints from (I.22) on. For printed forms only."""
    x = beta_n * a
    return sp.hankel2(1, x) / sp.hankel2(0, x) - sp.besselj(1, x) / sp.besselj(0, x)


def printed_weights() -> tuple[sp.Expr, sp.Expr]:
    """The factors that the thesis prints for the singular and the uniform slot field. For printed forms only."""
    x = n * sp.pi * d / l
    return sp.besselj(0, x), sp.sinc(x)
