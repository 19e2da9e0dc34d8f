"""Sums and products: term by term while that pays, then by the asymptotics of their tails."""

import itertools
import math
from collections.abc import Iterator

import sympy as sp
from flint import acb, arb, ctx

from numerics.calculus.curve import Curve, log_size, sharpen
from numerics.calculus.environment import Environment
from numerics.calculus.landmarks import Kind, horizon, watches
from numerics.calculus.tails import tails_of
from numerics.calculus.waves import dies_out, far_value, oscillates, waves
from numerics.errors import Divergent, NotConverged, Unsupported
from numerics.functions.elementary import NO_VALUE, is_real, widened
from numerics.functions.special import STEPS
from numerics.precision import working_precision

MAX_TERMS = 1_000_000
_MAX_HEAD = 200_000
_MAX_HUMP = 10_000
_MAX_PERIOD = 32
_BLOCK = 16


def partial_sum(f: sp.Expr, n: sp.Symbol, start: int, stop: int, point: Environment) -> acb:
    """The sum over start ≤ n < stop."""
    if stop < start:
        return -partial_sum(f, n, stop, start, point)
    return sum(_finitely_many(f, n, start, stop, point), acb(0))


def partial_product(f: sp.Expr, n: sp.Symbol, start: int, stop: int, point: Environment) -> acb:
    """The product over start ≤ n < stop."""
    if stop < start:
        return 1 / partial_product(f, n, stop, start, point)
    return math.prod(_finitely_many(f, n, start, stop, point), start=acb(1))


def _finitely_many(f: sp.Expr, n: sp.Symbol, start: int, stop: int, point: Environment) -> Iterator[acb]:
    if stop - start > MAX_TERMS:
        raise Unsupported(f"a finite sum or product is limited to {MAX_TERMS} terms")
    curve = Curve([f], n, point)
    return (curve(acb(k))[0] for k in range(start, stop))


def infinite_product(f: sp.Expr, n: sp.Symbol, start: int, point: Environment) -> acb:
    """The product over n ≥ start, through the sum of the logarithms of its later factors."""
    stop = _calm_from(sp.log(f, evaluate=False), n, start, point)
    head = partial_product(f, n, start, stop, point)
    try:
        return head * infinite_sum(sp.log(f, evaluate=False), n, stop, point).exp()
    except Divergent:
        if far_value(f, n, point, 32).abs_upper() <= 1:
            raise NotConverged("an infinite product does not converge, though it may tend to 0") from None
        raise


def infinite_sum(f: sp.Expr, n: sp.Symbol, start: int, point: Environment) -> acb:
    """The sum over n ≥ start, with the estimated error in its radius."""
    total, hump = _summed(f, n, start, point, ctx.prec)
    if hump > 16 and total.is_finite() and total.rel_accuracy_bits() < ctx.prec - 16:
        # As in the series of exp(−100): terms that rise by 2^hump can cancel to a sum as small as 2^−hump.
        total = _summed(f, n, start, point, ctx.prec + 2 * hump)[0]
    return total


def _summed(f: sp.Expr, n: sp.Symbol, start: int, point: Environment, bits: int) -> tuple[acb, int]:
    """The sum, and by how many bits the terms rise if they were simply added up."""
    calm = _calm_from(f, n, start, point)
    with working_precision(bits + 32):
        head = _Head(f, n, start, point, bits)
        slow = calm + 2 * bits
        while head.total.is_finite() and head.stop - start < _MAX_HEAD:
            head.advance_to(head.stop + max(_BLOCK, (head.stop - start) // 8))
            if head.stop > calm and (rest := head.negligible_rest()) is not None:
                return widened(head.total, rest), head.hump
            if head.stop >= slow:
                try:
                    if not head.will_die_out_soon():
                        return _accelerated(head, f, n, point), 0
                except NotConverged as refusal:  # The late polynomials of a generating function cannot be probed.
                    if type(refusal) is not NotConverged or head.stop > calm + 16 * bits or not head.falls_fast():
                        raise
                slow = 2 * head.stop
    if head.total.is_finite():
        raise NotConverged(f"a series needs more than {_MAX_HEAD} terms")
    return NO_VALUE, 0


def _calm_from(f: sp.Expr, n: sp.Symbol, start: int, point: Environment) -> int:
    """An index beyond which the terms hold no more surprises."""
    calm = horizon(f, n, point, float(max(start, 1)))
    if calm - start > _MAX_HEAD:
        raise NotConverged(f"the terms of a series change their behaviour after more than {_MAX_HEAD} of them")
    return max(int(calm), start) + 1


class _Head:
    """The first terms of a series, added one by one."""

    def __init__(self, f: sp.Expr, n: sp.Symbol, start: int, point: Environment, bits: int) -> None:
        self._curve, self.bits = Curve([f], n, point), bits
        self._precision = ctx.prec
        self._latest: list[acb] = []
        self._first = arb(0)
        self._has_gaps = f.has(sp.Piecewise, *STEPS) and any(w.recurs and w.kind is Kind.ZERO for w in watches(f, n))
        self.stop, self.total, self.scale = start, acb(0), arb(0)

    @property
    def tolerance(self) -> arb:
        """An error that is negligible beside the largest term so far."""
        return self.scale * arb(2) ** -(self.bits + 4)

    @property
    def hump(self) -> int:
        """By how many bits the largest term exceeds the first that is not zero."""
        return int(min(log_size(self.scale / self._first) / math.log(2), _MAX_HUMP)) if self._first > 0 else 0

    def advance_to(self, stop: int) -> None:
        """Add the terms before this index."""
        self._latest = [self._term(k) for k in range(self.stop, stop)]
        self.total += sum(self._latest)
        self.stop = max(stop, self.stop)

    def _term(self, k: int) -> acb:
        def is_good(term: acb) -> bool:
            return term.rel_accuracy_bits() >= self.bits + 8 or term.rad() * 1024 <= self.tolerance

        most = (8 if self._curve.rigorous else 2) * ctx.prec
        (term,), precision = sharpen(lambda: self._curve(acb(k)), is_good, self._precision, most)
        if term.is_finite():
            self._first = self._first if self._first > 0 else term.abs_lower()
            self.scale = max(
                self.scale, term.abs_lower(), term.rad() * arb(2) ** (self.bits + 32) * (precision == most)
            )
            self._precision = precision if precision < most else self._precision
        return term

    def negligible_rest(self) -> arb | None:
        """A bound on the rest, if the latest terms and samples of all later ones are negligible."""
        tolerance, reach = self.tolerance, abs(self.stop) + 1
        if not all(term.abs_upper() * reach <= tolerance for term in self._latest[-_BLOCK // 2 :]):
            return None
        previous = None
        for k, size in self._later_sizes():
            if size.abs_lower() * k > tolerance or (previous is not None and size > 2**16 * previous > 0):
                return None
            previous = size
        return 64 * tolerance

    def will_die_out_soon(self) -> bool:
        """Whether adding terms is cheaper than accelerating, or the terms have yet to peak."""
        if self._has_gaps:
            return False
        sizes = list(itertools.takewhile(lambda pair: pair[0] < _MAX_HEAD, self._later_sizes()))
        largest = max((size.abs_lower() for _, size in sizes), default=arb(0))
        soon = _MAX_HEAD if largest > self.scale else 16 * self.stop
        tolerance = max(largest, self.scale) * arb(2) ** -(self.bits + 4)
        near = [size * k for k, size in sizes if k <= soon]
        return bool(near) and near[-1] <= tolerance

    def falls_fast(self) -> bool:
        """Whether the latest terms, falling on as they do, are negligible within 16 times as many."""
        half = len(self._latest) // 2
        before, after = (log_size(sum(map(abs, part), arb(0))) for part in (self._latest[:half], self._latest[-half:]))
        return after + 16 * self.stop * (after - before) / max(half, 1) < log_size(self.tolerance)

    def _later_sizes(self) -> Iterator[tuple[int, arb]]:
        """The size of the terms at ever larger indices, as far as they can be had; three at a time, as some vanish."""
        k = max(self.stop, 2)
        farthest = 4 * k if self._curve.is_costly else 2**40 * math.exp(min(2 * self._curve.spread(), 600))
        while (k := k * 3 // 2 if k < 2**12 else k * 4) < farthest:
            if self._has_gaps:  # Samples could all fall in the gaps, so take a whole stretch at once.
                size = abs(self._curve.probe(acb(arb(k, k / 8)))[0])
                yield k, size.abs_upper() if size.is_finite() else arb(2) ** 2**62
            elif (size := sum((abs(self._curve.probe(acb(k + j))[0]) for j in range(3)), arb(0))).is_finite():
                yield k, size


def _accelerated(head: _Head, f: sp.Expr, n: sp.Symbol, point: Environment) -> acb:
    """The sum by its asymptotic tail, taken from two different indices on; the two results must agree."""
    if Curve([f], n, point).is_costly:
        raise NotConverged("a series converges slowly, and its terms cannot be continued beyond whole indices")
    parts = waves(_with_signs_apart(f, n), n, point)
    if any(oscillates(part, n, point) for part in (*parts, *parts.values())):
        return head.total + _by_periods(f, n, head.stop, point, head.bits)
    tails = tails_of(parts, n, point)
    first = max(head.stop, *(tail.earliest(head.bits) for tail in tails))
    results = []
    for stop in (first, first + first // 4 + 1):
        head.advance_to(stop)
        results.append(head.total + sum(tail.sum_from(stop, head.bits, head.tolerance) for tail in tails))
    change = abs(results[1] - results[0])
    if not (results[0].overlaps(results[1]) and change < head.scale * 2.0**-40):
        raise NotConverged("two estimates of the tail of a series disagree")
    total = widened(results[1], 4 * change + 64 * head.tolerance)
    return acb(total.real) if is_real(head.total) and total.imag.contains(0) else total


def _by_periods(f: sp.Expr, n: sp.Symbol, start: int, point: Environment, bits: int) -> acb:
    """The sum with one period of (−1)ⁿ, n mod m or ⌊n/m⌋ in each term."""
    moduli = [call.args[1] for call in f.atoms(sp.Mod)] + [sp.denom(call.args[0]) for call in f.atoms(sp.floor)]
    period = 2 * math.lcm(*(int(m) for m in moduli if m.is_Integer and 0 < m <= _MAX_PERIOD))
    k = sp.Dummy("k", integer=True, nonnegative=True)
    terms = [f.subs(n, period * k + start + r) for r in range(min(period, _MAX_PERIOD))]
    if period > _MAX_PERIOD or not all(not oscillates(t, k, point) and dies_out(t, k, point) for t in terms):
        raise NotConverged("the terms of a series neither fall fast nor follow a pattern that can be extrapolated")
    with working_precision(bits):
        return infinite_sum(sp.Add(*terms), k, 0, point)


def _with_signs_apart(f: sp.Expr, n: sp.Symbol) -> sp.Expr:
    """The terms with the alternating sign of binomial(a, n) written out, so that they continue smoothly."""
    return f.replace(
        lambda part: isinstance(part, sp.binomial) and part.args[1] == n and not part.args[0].has(n),
        lambda part: (-1) ** n * sp.RisingFactorial(-part.args[0], n) / sp.factorial(n),
    )
