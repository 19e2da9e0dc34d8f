"""Comparing two sides at one point, with the precision raised until the comparison means something."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto

import sympy as sp
from flint import acb, arb

from derivations.claims.constants import at_point
from derivations.claims.domain import Point
from numerics.errors import Divergent, NotConverged, Unsupported
from numerics.functions import heads
from numerics.precision import bits_for, working_precision
from numerics.program import Program, compiled

_GUARD_BITS = 24
_MOST_BITS = 1 << 15
_MOST_BITS_ESTIMATED = 1 << 10
# Beyond this, one value of a confluent function far out takes seconds, and other points say as much.
_MOST_BITS_SLOW = 1 << 12
_SLOW = (sp.hyper, sp.besselk, heads.hyperu, heads.pcfu, heads.regularized)
_STUCK_BITS = {True: 2500, False: 400}
# An estimated error is trusted to refute only when the gap is this many times larger.
_MARGIN = 10**6
JUMPING = (sp.sign, sp.Heaviside, sp.floor, sp.ceiling, sp.Piecewise)
_HIDDEN: dict[type, Callable[[sp.Expr], sp.Expr]] = {
    **dict.fromkeys((sp.erf, sp.erfc), lambda z: -(z**2)),
    **dict.fromkeys((sp.tanh, sp.coth, sp.cosh, sp.sinh, sp.besseli, sp.lowergamma, sp.zeta), lambda z: -2 * z),
    **dict.fromkeys((sp.tan, sp.cot), lambda z: 2 * sp.I * z),
}


class Depth(Enum):
    """How many digits must agree, in closed forms and in integrals and series. Closed forms are cheap."""

    BESIDE_A_PROOF = (30, 30)
    SEARCHING = (120, 30)
    #: A point that is chosen to break an integral or a series does so plainly, and may be slow.
    AWKWARD = (120, 12)
    DEEP = (1000, 100)
    DEEPEST = (3000, 1000)


class Outcome(Enum):
    """What a point has to say."""

    AGREE = auto()
    DIFFER = auto()
    NO_VALUE = auto()
    UNRESOLVED = auto()
    NOT_CONVERGED = auto()


@dataclass(frozen=True)
class Comparison:
    """The outcome at one point. A side that diverges has the value None."""

    outcome: Outcome
    left: acb | None = None
    right: acb | None = None
    digits: int = 0
    reason: str = ""


class Sides:
    """Two scalar expressions, compiled to be compared at many points; as they were written, where that is known."""

    def __init__(self, left: sp.Expr, right: sp.Expr, written: tuple[sp.Expr, sp.Expr] | None = None) -> None:
        self._rewritten = self._expressions = (left, right)
        try:
            self._program = Program([*(written or (left, right)), *_hidden_terms(left, right)])
            self._expressions = written or self._expressions
        except Unsupported:  # SymPy may have worked out the very call that we have no method for.
            self._program = Program([left, right, *_hidden_terms(left, right)])
        self._jumps = self.rigorous and (left.has(*JUMPING) or right.has(*JUMPING))
        self._literal_bits = longest_literal(left, right)
        self._is_slow = left.has(*_SLOW) or right.has(*_SLOW)

    @property
    def rigorous(self) -> bool:
        """Whether the values are Arb enclosures, with no estimated error in them."""
        return self._program.rigorous

    def compare(self, point: Point, depth: Depth = Depth.BESIDE_A_PROOF) -> Comparison:
        """Compare to these digits; in place of a proof, also down to the smallest term and constant."""
        if self._jumps and not all(map(_is_fraction, point.values())):
            # A ball around π lies on both sides of the jump in sign(x − π); exact arithmetic does not.
            return Sides(*(at_point(side, point) for side in self._rewritten)).compare({}, depth)
        digits = depth.value[not self.rigorous]
        wanted = bits_for(digits)
        bits = wanted + _GUARD_BITS
        blanks = 0
        most = _MOST_BITS if self.rigorous else max(_MOST_BITS_ESTIMATED, 2 * bits)
        most = min(most, max(_MOST_BITS_SLOW, 2 * bits)) if self._is_slow and point else most
        while bits <= most:
            with working_precision(bits):
                try:
                    left, right, steps = self._trace(point, bits)
                except Unsupported:
                    raise
                except NotConverged as failure:
                    return self._without_value(point, failure)
                if left.is_finite() and right.is_finite():
                    if self._apart(left, right):
                        return Comparison(Outcome.DIFFER, left, right)
                    if depth is not Depth.BESIDE_A_PROOF:
                        # A constant has no other point to fail at, and may do so by a power of its smallest term.
                        powers = 4 if self.rigorous and not point else 1
                        wanted = max(wanted, powers * _spread(steps) + 40, self._literal_bits + 40)
                    if _agreed_bits(left, right, steps) >= wanted:
                        return Comparison(Outcome.AGREE, left, right, digits)
                elif (blanks := blanks + 1) > (2 if self.rigorous else 1):  # Arb may need more bits to say anything.
                    return Comparison(Outcome.NO_VALUE)
            bits = max(bits * 3 // 2, wanted + _GUARD_BITS)
        return Comparison(Outcome.UNRESOLVED, reason="the precision needed to compare the sides is out of reach")

    def differ_at_a_glance(self, point: Point) -> bool:
        """Whether the sides are apart at one precision, which is enough for the numbers of the point itself."""
        literal_bits = longest_literal(*point.values())
        try:
            left, right = self.values(point, bits_for(30) + _GUARD_BITS + (2 * literal_bits if self.rigorous else 0))
        except NotConverged:
            return False
        return left.is_finite() and right.is_finite() and self._apart(left, right)

    def values(self, point: Point, bits: int) -> tuple[acb, acb]:
        """Both sides at this working precision."""
        with working_precision(bits):
            return self._trace(point, bits)[:2]

    def _trace(self, point: Point, bits: int) -> tuple[acb, acb, list[acb]]:
        (left, right, *_), steps = self._program.trace(point)
        is_stuck = bits >= _STUCK_BITS[self.rigorous] and max(left.rad(), right.rad()) > 1e-20
        if is_stuck and self._expressions != self._rewritten and left.is_finite() and right.is_finite():
            # As written, a value may lie exactly on a cut or a jump, and no precision tells on which side.
            exact, more = compiled(*self._rewritten).trace(point)
            if left.overlaps(exact[0]) and right.overlaps(exact[1]):
                return exact[0], exact[1], more
        return left, right, steps

    def _apart(self, left: acb, right: acb) -> bool:
        if self.rigorous:
            return not left.overlaps(right)
        gap = left - right
        return bool(gap.abs_lower() > _MARGIN * gap.rad())

    def _without_value(self, point: Point, failure: NotConverged) -> Comparison:
        if not isinstance(failure, Divergent):
            return Comparison(Outcome.NOT_CONVERGED, reason=str(failure))
        values: list[acb | None] = []
        for side in self._expressions:
            try:
                values += Program([side])(point)
            except Divergent:
                # Two divergent terms may still cancel, and 1/∞ is finite: only a lone one is sure to have no value.
                if len(side.atoms(sp.Integral, sp.Sum, sp.Product, sp.Limit)) > 1:
                    return Comparison(Outcome.NOT_CONVERGED, reason=str(failure))
                values.append(None)
            except NotConverged as other:
                return Comparison(Outcome.NOT_CONVERGED, reason=str(other))
        if any(value is not None and value.is_finite() for value in values):
            return Comparison(Outcome.DIFFER, values[0], values[1], reason=str(failure))
        return Comparison(Outcome.NO_VALUE)


def _is_fraction(value: sp.Expr) -> bool:
    return value.is_Rational or all(part.is_Rational for part in value.as_real_imag())


def longest_literal(*expressions: sp.Expr) -> int:
    """The bits in the longest numerator or denominator."""
    literals = (q for expression in expressions for q in expression.atoms(sp.Rational))
    return max((max(abs(q.p), q.q).bit_length() for q in literals), default=0)


def _hidden_terms(*expressions: sp.Expr) -> Iterator[sp.Expr]:
    """The small terms inside functions that level off: erf(20) is 1 but for about exp(−20²)."""
    free = set().union(*(expression.free_symbols for expression in expressions))
    for call in set().union(*(expression.atoms(*_HIDDEN) for expression in expressions)):
        if call.free_symbols <= free and not call.has(sp.Integral, sp.Sum, sp.Product, sp.Limit):
            yield sp.exp(_HIDDEN[call.func](call.args[0 if call.func is sp.zeta else -1]), evaluate=False)
    for series in set().union(*(expression.atoms(sp.Sum) for expression in expressions)):
        n, _, end = series.limits[-1]
        for term in series.function.atoms(sp.exp) if end is sp.oo else ():
            # By Poisson's formula, Σ exp(−an²) is its integral but for about exp(−π²/a).
            if term.args[0].is_polynomial(n) and (rate := term.args[0].diff(n, 2)).is_number and rate != 0:
                yield sp.exp(2 * sp.pi**2 / rate, evaluate=False)


def _log2(size: arb) -> int:
    mantissa, exponent = size.mid().man_exp()
    return int(exponent) + int(mantissa).bit_length()


def _sizes(balls: Sequence[acb]) -> list[int]:
    """The binary exponents of the values that are known not to be zero."""
    return [_log2(ball.abs_upper()) for ball in balls if ball.is_finite() and not ball.contains(0)]


def _spread(steps: Sequence[acb]) -> int:
    sizes = _sizes(steps)
    return max(sizes) - min(sizes) if sizes else 0


def _agreed_bits(left: acb, right: acb, steps: Sequence[acb]) -> float:
    """Relative to the sides; when both may be zero, relative to the smallest value that went into them."""
    gap = (left - right).abs_upper()
    if gap.is_zero():
        return math.inf
    return min(_sizes([left, right]) or _sizes(steps) or [0]) - _log2(gap) - 1
