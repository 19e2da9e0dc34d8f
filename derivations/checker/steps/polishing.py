"""The points of a witness on Arb: refined to many digits, and enclosed so that a true solution lies inside."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import sympy as sp
from flint import acb, acb_mat, arb

from derivations.checker.steps.doubles.tape import scale
from derivations.checker.steps.equations import Equation
from derivations.checker.steps.findings import Witness
from derivations.checker.steps.unknowns import replaced, stand_ins, unknowns_in
from numerics.errors import NotConverged
from numerics.precision import working_precision
from numerics.program import Program, compiled, to_ball

Values = dict[sp.Symbol, sp.Expr | acb]
DIGITS = 30
_ITERATIONS = 12


@dataclass(frozen=True)
class Comparison:
    """Both sides of a goal at a point of the equations."""

    values: Values
    left: acb
    right: acb
    #: The size of all that went into the sides.
    size: float
    #: Whether the balls are proved to hold the sides at a true solution.
    is_enclosed: bool

    @property
    def agrees(self) -> bool:
        """Whether the sides agree to all the digits asked for."""
        return bool((self.left - self.right).abs_upper() <= self.size * 10.0**-DIGITS)

    @property
    def differs(self) -> bool:
        """Whether the sides are apart, by far more than the point can be off."""
        gap = self.left - self.right
        return bool(gap.abs_lower() > max(1e6 * float(gap.rad()), self.size * 1e-20))


class Polisher:
    """Compares the goals of a witness at its points."""

    def __init__(self, witness: Witness) -> None:
        self.witness = witness
        self.symbols = {unknown: unknown for unknown in witness.points[0]} | stand_ins(witness.points[0])
        self.pivots = {pivot for _, pivots in witness.blocks for pivot in pivots}

    def symbolic(self, expression: sp.Expr) -> sp.Expr:
        """An expression with symbols for its unknowns."""
        return replaced(expression, {u: self.symbols[u] for u in unknowns_in(expression) if not u.is_Symbol})

    def _program(self, equations: Sequence[Equation]) -> Program:
        return compiled(*(self.symbolic(side) for equation in equations for side in (equation.left, equation.right)))

    @cached_property
    def _bits(self) -> int:
        is_slow = any(equation.tape.has_calculus for equation in (*self.witness.goals, *self.witness.equations))
        return 136 if is_slow else 256

    def compare(self, point: dict[sp.Expr, complex], encloses: bool = False) -> list[Comparison]:
        """The sides of each goal; `NotConverged` if the point cannot be refined."""
        values: Values = {self.symbols[u]: acb(z) if u in self.pivots else _exact(z) for u, z in point.items()}
        with working_precision(self._bits):
            is_enclosed = encloses
            for equations, pivots in self.witness.blocks:
                self._refine(equations, pivots, point, values)
                is_enclosed = is_enclosed and self._enclose(equations, pivots, values)
            program = self._program(self.witness.goals)
            sides = program(values)
        if not all(side.is_finite() for side in sides):
            raise NotConverged("a side has no value at a point of the earlier lines")
        found = []
        for goal, left, right in zip(self.witness.goals, sides[::2], sides[1::2], strict=True):
            doubles = goal.tape.values([point[unknown] for unknown in goal.tape.unknowns])
            size = scale(doubles, goal.tape.slopes(doubles)) or 1.0
            found.append(Comparison(values, left, right, size, is_enclosed and program.rigorous))
        return found

    def _gaps(self, equations: Sequence[Equation], values: Values) -> acb_mat:
        sides = self._program(equations)(values)
        return acb_mat([[left - right] for left, right in zip(sides[::2], sides[1::2], strict=True)])

    def _refine(
        self, equations: Sequence[Equation], pivots: Sequence[sp.Expr], point: dict[sp.Expr, complex], values: Values
    ) -> None:
        """Newton's method with the slopes from doubles, which gains about as many digits as they have each time."""
        symbols = [self.symbols[pivot] for pivot in pivots]
        if len(equations) == 1 and equations[0].head == pivots[0]:
            values[symbols[0]] = compiled(self.symbolic(equations[0].body))(values)[0]
            return
        rows = []
        for tape in (equation.tape for equation in equations):
            slopes = tape.slopes(tape.values([point[unknown] for unknown in tape.unknowns]), through_calculus=True)
            gradient = dict(zip(tape.unknowns, tape.gradient(slopes), strict=True))
            rows.append([acb(gradient.get(pivot, 0j)) for pivot in pivots])
        for _ in range(_ITERATIONS):
            gaps = self._gaps(equations, values)
            if all(gap.contains(0) for gap in gaps.entries()):
                return
            steps = acb_mat(rows).solve(gaps, nonstop=True).entries()
            for symbol, step in zip(symbols, steps, strict=True):
                values[symbol] = _tidied((to_ball(values[symbol]) - step).mid())
            if all(
                step.abs_upper() <= values[s].abs_lower() * arb(2) ** (16 - self._bits)
                for s, step in zip(symbols, steps, strict=True)
            ):
                return
        raise NotConverged("a point of the earlier lines could not be refined")

    def _enclose(self, equations: Sequence[Equation], pivots: Sequence[sp.Expr], values: Values) -> bool:
        """Widen the pivots to balls, and show by Krawczyk's test that these hold a solution."""
        symbols, program = [self.symbols[pivot] for pivot in pivots], self._program(equations)
        if len(equations) == 1 and equations[0].head == pivots[0]:
            return program.rigorous
        zeros = [self.symbolic(equation.left - equation.right) for equation in equations]
        slopes = [zero.diff(symbol) for zero in zeros for symbol in symbols]
        if not program.rigorous or any(slope.has(sp.Derivative, sp.DiracDelta) for slope in slopes):
            return False
        gaps = self._gaps(equations, values)
        is_real = all(ball.imag.is_zero() for ball in (*gaps.entries(), *(to_ball(values[s]) for s in symbols)))
        radii = [arb(0, (to_ball(values[s]).abs_upper() + 1e-300) * arb(2) ** (-self._bits // 2)) for s in symbols]
        offsets = acb_mat([[acb(radius, 0 if is_real else radius)] for radius in radii])
        wide = values | {s: to_ball(values[s]) + offset for s, offset in zip(symbols, offsets.entries(), strict=True)}
        count = len(symbols)
        jacobian = acb_mat(count, count, compiled(*slopes)(wide))
        unit = acb_mat([[int(row == column) for column in range(count)] for row in range(count)])
        inverse = jacobian.mid().solve(unit, nonstop=True).mid()
        image = (unit - inverse * jacobian) * offsets - inverse * gaps
        pairs = zip(offsets.entries(), image.entries(), strict=True)
        if not all(inner.is_finite() and outer.contains(2 * inner) for outer, inner in pairs):
            return False
        values.update(wide)
        return True


def _exact(z: complex) -> sp.Expr:
    """A drawn value is the short decimal that it prints as."""
    return sp.Rational(repr(z.real)) + (sp.I * sp.Rational(repr(z.imag)) if z.imag else 0)


def _tidied(z: acb) -> acb:
    return acb(z.real) if abs(z.imag) < abs(z.real) * 1e-60 else z
