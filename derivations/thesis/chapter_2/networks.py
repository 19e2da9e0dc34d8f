"""Two-ports by their chain matrices, with impedances reduced to that of the closed guide."""

import sympy as sp


def roots(equation: sp.Expr, unknown: sp.Expr) -> list[sp.Expr]:
    """Where a rational function of the unknown, a symbol or its square, vanishes.

    >>> x, y = sp.symbols("x y")
    >>> roots(1 / x - y, x)
    [1/y]
    """
    root = sp.Dummy()
    polynomial = sp.Poly(sp.numer(sp.cancel(equation)).subs(unknown, root), root)
    if polynomial.degree() == 1:  # SymPy's solvers take ten times as long over this.
        return [sp.factor(-polynomial.TC() / polynomial.LC())]
    return sp.solve(polynomial, root, check=False, simplify=False)


def input_impedance(chain: sp.Matrix, load: sp.Expr) -> sp.Expr:
    """What one sees into a two-port that ends in this load.

    >>> input_impedance(sp.Matrix([[1, 2], [0, 1]]), 3)
    5
    """
    voltage, current = chain * sp.Matrix([load, 1])
    return voltage / current


def mismatch(impedance: sp.Expr) -> sp.Expr:
    """The share of the power that a resistance sends back into the closed guide.

    >>> mismatch(sp.Integer(3))
    1/4
    """
    return ((impedance - 1) / (impedance + 1)) ** 2
