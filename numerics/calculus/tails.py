"""The slowly falling tail of a series, by Euler's transformation or Gregory's formula."""

import itertools
import math
from collections.abc import Iterator
from functools import lru_cache

import sympy as sp
from flint import acb, arb, fmpq, fmpq_poly

from numerics.calculus.curve import Curve
from numerics.calculus.environment import Environment
from numerics.calculus.integrals import integral
from numerics.calculus.waves import Waves, dies_out, far_value
from numerics.errors import Divergent, NotConverged
from numerics.functions.elementary import widened
from numerics.precision import working_precision


def tails_of(parts: Waves, n: sp.Symbol, point: Environment) -> list["Tail"]:
    """The terms as a sum of sequences, each nearly geometric; those of ratio 1 stay together, as they may cancel."""
    tails, steady = [], []
    for phase, amplitude in parts.items():
        # At whole n, a phase counts only modulo 2πjn; the smallest rate gives the smoothest continuation.
        rate = far_value(phase.diff(n), n, point).imag / (2 * arb.pi())
        if not (rate.is_finite() and abs(rate) < 2**40):
            raise NotConverged("the terms of a series oscillate ever faster")
        term = amplitude * sp.exp(phase - 2 * sp.pi * sp.I * round(float(rate)) * n)
        size = amplitude * sp.exp(sp.re(phase, evaluate=False), evaluate=False)
        ratio = _ratio(term, n, point)
        if abs(ratio - 1) < 2.0**-48:
            steady.append(term)
        elif abs(ratio) < 1 - 2.0**-48 or (vanishes := dies_out(size, n, point)):
            tails.append(Tail(term, n, point, ratio))
        elif len(parts) <= 2 and (vanishes is False or abs(ratio) > 1 + 2.0**-48):
            raise Divergent("a series diverges: its terms do not tend to 0")
        else:
            raise NotConverged("the terms of a series do not plainly tend to 0")
    return [*tails, Tail(sp.Add(*steady), n, point, acb(1))] if steady else tails


def _ratio(term: sp.Expr, n: sp.Symbol, point: Environment) -> acb:
    """The limit of the ratio of neighbouring terms, to about 60 bits."""
    curve, far = Curve([term], n, point), 2**80
    before, after = (curve.accurate(acb(k), 64, 4096) for k in (far, far + 1))
    if before.contains(0) and after.contains(0) and abs(before) < arb(2) ** -2048:
        return acb(1)  # This wave is absent at this point.
    if not (after / before).rel_accuracy_bits() > 56:
        raise NotConverged("a series converges slowly, and its late terms cannot be computed")
    return (after / before).mid()


class Tail:
    """A sequence that is nearly geometric with a given ratio, summed from the finite differences of some terms."""

    def __init__(self, term: sp.Expr, n: sp.Symbol, point: Environment, ratio: acb) -> None:
        self._term, self._n, self._point, self._ratio = term, n, point, ratio
        self._curve = Curve([term], n, point)
        self._distance = float(abs(1 - ratio))
        self._by_integral = self._distance < 1 / 32

    def earliest(self, bits: int) -> int:
        """From where on the differences fall fast enough."""
        return 2 * bits if self._by_integral else int(2 * bits / min(self._distance, 1))

    def sum_from(self, start: int, bits: int, tolerance: arb) -> acb:
        """Σ from the start to ∞."""
        order = bits // 2 + 16
        precision = bits + 64 + order * (1 if self._by_integral else max(1, math.ceil(1 - math.log2(self._distance))))
        with working_precision(precision):
            terms = (self._curve.accurate(acb(start + k), precision - 32, 4 * precision) for k in range(order))
            total = _until_negligible(self._gregory(terms) if self._by_integral else self._euler(terms), tolerance)
        if not self._by_integral:
            return total
        with working_precision(bits):
            return total + self._integral_from(sp.Integer(start))

    def _integral_from(self, start: sp.Integer) -> acb:
        """With n = exp(u), the slow spiral of (ln n)ᵏ n⁻ˢ is a plain wave."""
        u, n = sp.Dummy("u", positive=True), self._n
        wave = sp.powsimp((n * self._term).subs(n, sp.exp(u))) if self._term.has(sp.log(n)) else sp.S.Zero
        amplitude, exponential = wave.as_independent(sp.exp, as_Add=False)
        if isinstance(exponential, sp.exp) and not exponential.args[0].diff(u).has(u) and amplitude.has(u):
            return integral(wave, u, sp.log(start), sp.oo, self._point)
        return integral(self._term, n, start, sp.oo, self._point)

    def _euler(self, terms: Iterator[acb]) -> Iterator[acb]:
        """Σ aₖ zᵏ = Σ Δᵏa₀ zᵏ/(1 − z)ᵏ⁺¹, for any z."""
        z = self._ratio
        for k, difference in enumerate(_differences(term / z**k for k, term in enumerate(terms))):
            yield difference * (z / (1 - z)) ** k / (1 - z)

    def _gregory(self, terms: Iterator[acb]) -> Iterator[acb]:
        """Σ aₖ − ∫ a = Σ Gₖ₊₁ Δᵏa₀."""
        for k, difference in enumerate(_differences(terms), 1):
            yield difference * _gregory_coefficients(1 << k.bit_length())[k]


def _differences(terms: Iterator[acb]) -> Iterator[acb]:
    """a₀, Δa₀, Δ²a₀, …"""
    diagonal: list[acb] = []
    for term in terms:
        diagonal = list(itertools.accumulate(diagonal, acb.__sub__, initial=term))
        yield diagonal[-1]


def _until_negligible(terms: Iterator[acb], tolerance: arb) -> acb:
    total, quiet = acb(0), 0
    for term in terms:
        total += term
        quiet = quiet + 1 if term.is_finite() and term.abs_upper() <= tolerance else 0
        if quiet == 3:
            return widened(total, 64 * tolerance)
    raise NotConverged("the late terms of a series are not smooth enough to be extrapolated")


@lru_cache(maxsize=16)
def _gregory_coefficients(count: int) -> list[fmpq]:
    """The Taylor coefficients of z/ln(1 + z), by Newton's iteration for a reciprocal."""
    series = fmpq_poly([fmpq((-1) ** k, k + 1) for k in range(count)])
    reciprocal = fmpq_poly([1])
    for doubling in range(1, count.bit_length()):
        length = 1 << doubling
        reciprocal = reciprocal.mul_low(2 - series.mul_low(reciprocal, length), length)
    return reciprocal.coeffs()
