"""Integrals over lines, surfaces and volumes: worked out over simple regions, and else by Gauss and Stokes."""

import sympy as sp

from derivations.physics import nodes
from derivations.physics.nodes import OutOfReach
from derivations.physics.problem import Problem
from derivations.physics.space.frames import Frame
from derivations.physics.space.jets import Jets

#: The components of the tangent or the normal, until the integral over it is taken.
DIRECTION = sp.symbols("direction1:4", cls=sp.Dummy)
_ENCLOSED = {"line": "surface", "surface": "volume"}


class Regions:
    """An integral over an arbitrary region is linear and no more, so it stands as a constant factor, its measure."""

    def __init__(self, problem: Problem, frame: Frame, jets: Jets) -> None:
        self.frame, self.jets = frame, jets
        self.measures: set[sp.Symbol] = set()
        self.theorems: set[str] = set()
        self.assumed: set[str] = set()
        self._is_strict = problem.setting.is_strict
        self._integrals = [part.args[1:] for part in problem.whole.atoms(nodes.Over) if part.args[2].is_Atom]

    def integral(
        self, body: sp.Expr | sp.Matrix, element: str, region: sp.Basic, is_closed: bool
    ) -> sp.Expr | sp.Matrix:
        """The integral of a value that is written out in components."""
        if body.is_Matrix and self.frame.name == "Cartesian":
            return body.applyfunc(lambda cell: self.integral(cell, element, region, is_closed))
        if body.is_Matrix or (region.is_Atom and self.frame.name != "Cartesian"):
            raise OutOfReach("this integral over a region is not worked out")
        if not region.is_Atom:
            return self._simple(body, element, region[0].name, region[1])
        is_alike = len({str(name) for kind, name, _ in self._integrals if kind.name == element} - {""}) <= 1
        name = "" if is_alike else str(region)
        kinds = {kind.name for kind, _, _ in self._integrals}
        has_circle = any(closed for kind, _, closed in self._integrals if kind.name == element)
        if element == "surface" and kinds == {"surface", "volume"} and not has_circle and not self._is_strict:
            is_closed = True
            self.assumed.add("the surface encloses the volume")
        if is_closed and element in _ENCLOSED and body.has(*DIRECTION):
            enclosed = {str(other) for kind, other, _ in self._integrals if kind.name == _ENCLOSED[element]} - {""}
            name = str(region).removeprefix("∂") if len(enclosed) > 1 or not is_alike else ""
            if str(region).startswith("∂") and enclosed and str(region)[1:] not in enclosed:
                name = f"inside {region}"
            body, element, is_closed = self._enclosed(body, element), _ENCLOSED[element], False
        sign = f"{'∮' if is_closed else '∫'}{name}d{element}"
        factors = {axis: sp.Symbol(f"{sign}_{letter}") for axis, letter in zip(DIRECTION, "xyz", strict=True)}
        self.measures |= {sp.Symbol(sign), *factors.values()}
        return body.xreplace(factors) if body.has(*DIRECTION) else body * sp.Symbol(sign)

    def _enclosed(self, body: sp.Expr, element: str) -> sp.Expr:
        """The integrand over what a closed line or surface encloses."""
        variables = self.frame.coordinates.variables
        if any(not power.exp.is_positive and power.has(*variables) for power in body.atoms(sp.Pow)) or body.has(sp.log):
            raise OutOfReach("the field may be singular inside the region")
        field = [body.diff(axis) for axis in DIRECTION]
        slope = self.jets.derivative
        self.theorems.add("the theorem of Gauss" if element == "surface" else "the theorem of Stokes")
        if element == "surface":
            return sp.Add(*map(slope, field, variables))
        turns = [slope(field[j], variables[i]) - slope(field[i], variables[j]) for i, j in ((1, 2), (2, 0), (0, 1))]
        return sp.Add(*(turn * axis for turn, axis in zip(turns, DIRECTION, strict=True)))

    def _simple(self, body: sp.Expr, element: str, shape: str, size: sp.Expr) -> sp.Expr:
        """Spheres and circles lie round the origin, the latter in the plane z = 0. A cube has a corner there."""
        u, v, w = self.frame.coordinates.variables
        if self.jets.variables_of(body) & {u, v, w} or size.has(v, w):
            raise OutOfReach("the field is not given as a formula")
        pi, eye = sp.pi, sp.eye(3)
        sides = [(axis, 0, size) for axis in (u, v, w)]
        faces = [
            (sign * eye[:, k], {axis: end}, 1, sides[:k] + sides[k + 1 :])
            for k, axis in enumerate((u, v, w))
            for sign, end in ((1, size), (-1, 0))
        ]
        pieces = {
            ("spherical", "surface"): [(eye[:, 0], {u: size}, u**2 * sp.sin(v), [(v, 0, pi), (w, 0, 2 * pi)])],
            ("spherical", "volume"): [(None, {}, u**2 * sp.sin(v), [(u, 0, size), (v, 0, pi), (w, 0, 2 * pi)])],
            ("cylindrical", "line"): [(eye[:, 1], {u: size, w: 0}, u, [(v, 0, 2 * pi)])],
            ("cylindrical", "surface"): [(eye[:, 2], {w: 0}, u, [(u, 0, size), (v, 0, 2 * pi)])],
            ("Cartesian", "surface"): faces,
            ("Cartesian", "volume"): [(None, {}, 1, sides)],
        }.get((self.frame.name, element))
        if pieces is None or (element == "volume" and body.has(*DIRECTION)):
            raise OutOfReach(f"a {element} integral over a {shape} is not worked out")
        total = sp.S.Zero
        for direction, place, scale, limits in pieces:
            values = {} if direction is None else dict(zip(DIRECTION, direction, strict=True))
            total += _integrated((body * scale).xreplace(values).subs(place), limits)
        return total


def _integrated(body: sp.Expr, limits: list[tuple[sp.Symbol, sp.Expr, sp.Expr]]) -> sp.Expr:
    """Term by term as a product of single integrals, which is all that most such integrands need."""
    total = sp.S.Zero
    for term in sp.Add.make_args(sp.expand(body)):
        for variable, start, end in limits:
            factor, rest = term.as_independent(variable, as_Add=False)
            own = sp.Symbol(f"{variable}′")
            term = factor * (
                end - start if rest == 1 else sp.Integral(rest.xreplace({variable: own}), (own, start, end))
            )
        total += term
    return total
