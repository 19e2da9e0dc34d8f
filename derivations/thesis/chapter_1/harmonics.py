"""What the sections of chapter I share: the symbols of a space harmonic, and the sums and integrals around it."""

import sympy as sp

from derivations.thesis.symbols import a, beta_n, d, gamma, gamma_n, l, n

z_prime = sp.Symbol("z_prime", real=True)
#: The radial decay rate of a slow harmonic.
sigma_n = sp.Symbol("sigma_n", positive=True)
#: The field in the slot at the origin, and the amplitude of an assumed one.
E_z = sp.Function("E_z")
A = sp.Symbol("A")


def over_n(term: sp.Expr) -> sp.Expr:
    """The sum over all harmonics."""
    return sp.Sum(term, (n, -sp.oo, sp.oo))


def over_slot(integrand: sp.Expr) -> sp.Expr:
    """The integral across the slot at the origin."""
    return sp.Integral(integrand, (z_prime, -d / 2, d / 2))


def over_n_and_slot(integrand: sp.Expr) -> sp.Expr:
    """The sum over all harmonics of an integral across the slot."""
    return over_n(over_slot(integrand))


def joined(product: sp.Expr) -> sp.Expr:
    """The product with its exponentials drawn into one.

    >>> joined(sp.exp(gamma * d) * sp.exp(-gamma * l))
    exp(gamma*(d - l))
    """
    factors = sp.Mul.make_args(product)
    exponent = sp.Add(*(factor.exp for factor in factors if isinstance(factor, sp.exp)))
    return sp.Mul(*(factor for factor in factors if not isinstance(factor, sp.exp)), sp.exp(sp.factor(exponent)))


def root(expression: sp.Expr, unknown: sp.Expr) -> sp.Expr:
    """The value of the unknown at which an expression that is linear in it vanishes.

    >>> root(2 * gamma - l, gamma)
    l/2
    """
    stand_in = sp.Dummy()
    linear = expression.subs(unknown, stand_in)
    slope = linear.diff(stand_in)
    if slope.has(stand_in):
        raise ValueError(f"{expression} is not linear in {unknown}")
    return -linear.subs(stand_in, 0) / slope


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
    return sp.besselj(0, x), sp.sin(x) / x
