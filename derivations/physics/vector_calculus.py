"""Gradient, divergence, curl and Laplacian in orthogonal coordinates. A vector is a column of its three components."""

from collections.abc import Callable
from dataclasses import dataclass

import sympy as sp


@dataclass(frozen=True)
class Coordinates:
    """A right-handed orthogonal system, given by its variables and their scale factors.

    >>> rho, phi, z = sp.symbols("rho phi z")
    >>> system = Coordinates.cylindrical(rho, phi, z)
    >>> system.gradient(rho * phi).T, system.curl(sp.Matrix([0, rho, 0])).T, system.laplacian(rho**2)
    (Matrix([[phi, 1, 0]]), Matrix([[0, 0, 2]]), 4)
    """

    variables: tuple[sp.Symbol, ...]
    scales: tuple[sp.Expr, ...]
    #: The derivative of an expression by a variable.
    derivative: Callable[[sp.Expr, sp.Symbol], sp.Expr] = sp.diff

    @classmethod
    def cartesian(cls, x: sp.Symbol, y: sp.Symbol, z: sp.Symbol) -> "Coordinates":
        """Three straight axes."""
        return cls((x, y, z), (sp.S.One,) * 3)

    @classmethod
    def cylindrical(cls, rho: sp.Symbol, phi: sp.Symbol, z: sp.Symbol) -> "Coordinates":
        """The distance from an axis, the angle round it and the height along it."""
        return cls((rho, phi, z), (sp.S.One, rho, sp.S.One))

    @classmethod
    def spherical(cls, r: sp.Symbol, theta: sp.Symbol, phi: sp.Symbol) -> "Coordinates":
        """The distance from the origin, the angle from the axis and the angle round it."""
        return cls((r, theta, phi), (sp.S.One, r, r * sp.sin(theta)))

    def gradient(self, scalar: sp.Expr) -> sp.Matrix:
        """∇ of a scalar."""
        return sp.Matrix([self.derivative(scalar, u) / h for u, h in zip(self.variables, self.scales, strict=True)])

    def divergence(self, vector: sp.Matrix) -> sp.Expr:
        """∇· of a vector."""
        volume = sp.Mul(*self.scales)
        axes = zip(vector, self.variables, self.scales, strict=True)
        return sp.Add(*(self._slope(component, volume / h, u, per=h) for component, u, h in axes))

    def curl(self, vector: sp.Matrix) -> sp.Matrix:
        """∇× of a vector."""

        def turn(i: int, j: int) -> sp.Expr:
            return self._slope(vector[j], self.scales[j], self.variables[i], per=self.scales[i])

        return sp.Matrix([turn(i, j) - turn(j, i) for i, j in ((1, 2), (2, 0), (0, 1))])

    def laplacian(self, field: sp.Expr | sp.Matrix) -> sp.Expr | sp.Matrix:
        """∇² of a scalar, or of a vector as ∇∇· − ∇×∇×."""
        if isinstance(field, sp.MatrixBase):
            return self.gradient(self.divergence(field)) - self.curl(self.curl(field))
        return self.divergence(self.gradient(field))

    def _slope(self, component: sp.Expr, weight: sp.Expr, variable: sp.Symbol, per: sp.Expr) -> sp.Expr:
        """∂(weight · component)/∂variable over weight · per, with the weight cancelled."""
        return self.derivative(component, variable) / per + sp.diff(weight, variable) / (weight * per) * component


def axial(component: sp.Expr) -> sp.Matrix:
    """The vector along z, in Cartesian or cylindrical components."""
    return sp.Matrix([0, 0, component])
