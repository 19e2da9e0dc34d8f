"""Gradient, divergence, curl and Laplacian in orthogonal coordinates. A vector is a column of its three components."""

from dataclasses import dataclass

import sympy as sp

from derivations.thesis.symbols import phi, r, rho, theta, z


@dataclass(frozen=True)
class Coordinates:
    """A right-handed orthogonal system, given by its variables and their scale factors."""

    variables: tuple[sp.Symbol, ...]
    scales: tuple[sp.Expr, ...]

    def gradient(self, scalar: sp.Expr) -> sp.Matrix:
        """∇ of a scalar.

        >>> CYLINDRICAL.gradient(rho * phi).T
        Matrix([[phi, 1, 0]])
        """
        return sp.Matrix([sp.diff(scalar, u) / h for u, h in zip(self.variables, self.scales, strict=True)])

    def divergence(self, vector: sp.Matrix) -> sp.Expr:
        """∇· of a vector.

        >>> SPHERICAL.divergence(sp.Matrix([r, 0, 0]))
        3
        """
        volume = sp.Mul(*self.scales)
        axes = zip(vector, self.variables, self.scales, strict=True)
        return sp.Add(*(_slope(component, volume / h, u, per=h) for component, u, h in axes))

    def curl(self, vector: sp.Matrix) -> sp.Matrix:
        """∇× of a vector.

        >>> CYLINDRICAL.curl(sp.Matrix([0, rho, 0])).T
        Matrix([[0, 0, 2]])
        """

        def turn(i: int, j: int) -> sp.Expr:
            return _slope(vector[j], self.scales[j], self.variables[i], per=self.scales[i])

        return sp.Matrix([turn(i, j) - turn(j, i) for i, j in ((1, 2), (2, 0), (0, 1))])

    def laplacian(self, field: sp.Expr | sp.Matrix) -> sp.Expr | sp.Matrix:
        """∇² of a scalar, or of a vector as ∇∇· − ∇×∇×.

        >>> CYLINDRICAL.laplacian(rho**2)
        4
        """
        if isinstance(field, sp.MatrixBase):
            return self.gradient(self.divergence(field)) - self.curl(self.curl(field))
        return self.divergence(self.gradient(field))


def _slope(component: sp.Expr, weight: sp.Expr, variable: sp.Symbol, per: sp.Expr) -> sp.Expr:
    """∂(weight · component)/∂variable over weight · per, with the weight cancelled."""
    return sp.diff(component, variable) / per + sp.diff(weight, variable) / (weight * per) * component


def axial(component: sp.Expr) -> sp.Matrix:
    """The vector along z, in cylindrical components.

    >>> axial(rho).T
    Matrix([[0, 0, rho]])
    """
    return sp.Matrix([0, 0, component])


CYLINDRICAL = Coordinates((rho, phi, z), (sp.S.One, rho, sp.S.One))
SPHERICAL = Coordinates((r, theta, phi), (sp.S.One, r, r * sp.sin(theta)))
