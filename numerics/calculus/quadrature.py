"""Double-exponential quadrature over one piece, whose ends may be singular or at infinity."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import NamedTuple

from flint import acb, arb, ctx

from numerics.calculus.curve import log_size, sharpen
from numerics.calculus.landmarks import Kind, Watch, features
from numerics.errors import Divergent, NotConverged
from numerics.functions.elementary import widened
from numerics.precision import LEAST_BITS_TO_COMPARE, working_precision

_FIRST_STEP = 1 / 8


class End(NamedTuple):
    """An end of a piece. Nodes are given as offsets from it, so that they can come closer than rounding would let."""

    place: acb
    #: The integrand, followed by the watched parts, at an offset.
    values: Callable[[acb], list[acb]]


@dataclass(frozen=True)
class Piece:
    """A stretch from one end to another, or without a second end towards +∞."""

    start: End
    stop: End | None
    #: stop − start, or 1.
    span: acb

    def offset(self, share: arb, bits: int) -> acb:
        """A share of the span; rounded to an exact number if that is harmless, so that more precision pays off."""
        offset = self.span * share
        return offset.mid() if self.span.rel_accuracy_bits() >= bits else offset


class Feature(NamedTuple):
    """Something between two places that the nodes do not resolve."""

    watch: Watch
    left: acb
    right: acb
    #: Whether the integrand is negligible at the nodes around it.
    quiet: bool


def guarded(bits: int) -> int:
    """The precision at which nodes are evaluated."""
    return (bits + 31) // 16 * 16


class _Node(NamedTuple):
    offset: arb  # from the nearer end, as a share of the span
    weight: arb
    depth: float  # |ln offset|, roughly
    pace: arb  # the rate at which the depth grows with t


@lru_cache(maxsize=40_000)
def _node(t: float, bits: int, finite: bool) -> _Node:
    """Tanh-sinh or exp-sinh, with a further exponential that sets in where powers of the offset have died out.

    That last stage makes short work of ends such as 1/(x ln²x), whose offsets must go down to exp(−10⁵⁰).
    """
    with working_precision(bits):
        stretch, slope = (part / bits for part in arb(abs(t)).sinh_cosh())
        s = abs(t) + stretch
        depth, pace = (part * arb.pi() / (1 if finite else 2) for part in s.sinh_cosh())
        depth, pace = depth.mid(), pace * (1 + slope)
    with working_precision(bits + 2 * int(float(s))):
        offset = (depth if t > 0 and not finite else -depth).exp()
    with working_precision(bits):
        offset = (offset / (1 + offset) if finite else +offset).mid()
        return _Node(offset, pace * offset * (1 - offset if finite else 1), float(depth), pace)


class DoubleExponential:
    """The trapezoidal rule in t, where t < 0 leads to the start of the piece and t > 0 to its other end."""

    def __init__(self, piece: Piece, watched: Sequence[Watch], scale: arb, spread: float, rigorous: bool) -> None:
        self._piece, self._watched, self._rigorous = piece, watched, rigorous
        self._bits = ctx.prec
        self._base = self._precision = guarded(self._bits)
        self._unit = arb(2) ** -(self._bits + 4)
        #: The size that errors are measured against: that of the largest term, or of the pieces before.
        self.scale = scale
        # Up to this depth, terms that are negligible may yet rise again.
        self._reach = 2 * spread + 4 + min(abs(log_size(abs(piece.span))), 4 * self._bits)
        self._terms: dict[float, acb] = {}
        self._rows: dict[float, list[acb]] = {}

    def integrate(self, is_harmless: Callable[[Feature, arb], bool]) -> acb | list[Feature]:
        """The integral, or the features at which the piece must first be split."""
        with working_precision(self._base):
            self._allow_for_noise()
            closed = [self._march(side) for side in (-1, 1)]
            step, changes = _FIRST_STEP, []
            while not (found := self._features(is_harmless)):
                self._check_ends(closed)
                total = self._total(step)
                changes.append(total - self._total(2 * step))
                last = step * 16 * max(self._bits, 256) < 2
                if step < _FIRST_STEP and self._has_converged(changes, last):
                    return widened(total, 4 * abs(changes[-1]) + 64 * self._tolerance)
                if last:
                    raise NotConverged("an integral does not settle: it oscillates too fast, or is not smooth")
                step /= 2
                self._refine(step)
            return found

    @property
    def _tolerance(self) -> arb:
        return self.scale * self._unit

    def _node(self, t: float) -> _Node:
        return _node(t, self._base, self._piece.stop is not None)

    def _has_converged(self, changes: list[acb], last: bool) -> bool:
        change = changes[-1].abs_lower()
        if change <= 256 * self._tolerance:
            return True
        return last and change < self.scale * 2.0**-40 and change < changes[-2].abs_lower() * 2.0**-16

    def _allow_for_noise(self) -> None:
        """An integrand that cancels to zero has no size of its own, so its rounding error has to serve as one."""
        term = self._sample(_FIRST_STEP)
        if term.is_finite() and term.contains(0) and term.rad() < self._unit:
            self.scale = max(self.scale, (term.rad() / self._unit * 2**32).upper())

    def _sample(self, t: float, insist: bool = True) -> acb:
        """Evaluate a node, raising the precision past the cancellation that comes with a nearby end."""
        node, piece = self._node(t), self._piece
        offset = piece.offset(node.offset, self._base)
        values = partial(piece.stop.values, -offset) if t > 0 and piece.stop else partial(piece.start.values, offset)
        weight, tolerance = piece.span * node.weight, self._tolerance

        def is_good(value: acb) -> bool:
            return value.rel_accuracy_bits() > self._bits + 4 or (value * weight).rad() <= tolerance

        most = int(min(4 * self._base + 8 * node.depth, 32 * self._base)) if self._rigorous else 2 * self._base
        if not insist or node.depth > most:
            most = self._precision
        row, precision = sharpen(values, is_good, self._precision - self._spared_bits(t), most)
        term = self._terms[t] = row[0] * weight
        self._rows[t] = row
        if term.is_finite() and (size := term.abs_lower()) > 0:
            self._precision = max(precision, self._precision) if precision < most else self._precision
            self.scale = max(self.scale, size)
        return term

    def _spared_bits(self, t: float) -> int:
        """The bits that an inner integral can do without, where the terms have already grown small."""
        inner = math.copysign(math.ceil(abs(t) / _FIRST_STEP - 1) * _FIRST_STEP, t)
        if self._rigorous or not (inner in self._terms and self.scale > 0):
            return 0
        fallen = -log_size(abs(self._terms[inner]) / self.scale) / math.log(2)
        return int(max(min(fallen, self._precision - LEAST_BITS_TO_COMPARE), 0)) // 16 * 16

    def _is_negligible(self, t: float) -> bool:
        return self._terms[t].is_finite() and self._terms[t].abs_upper() <= self._tolerance

    def _is_significant(self, t: float) -> bool:
        return self._terms[t].is_finite() and self._terms[t].abs_lower() > self._tolerance

    def _march(self, side: int) -> bool:
        """Walk towards an end until the terms have died out for good, and say whether they did."""
        self._precision = self._base
        farthest = math.asinh(3 * self._bits * self._base)
        quiet, lost, falling, level = 0, 0, True, arb("nan")
        for t in _multiples(0, farthest, _FIRST_STEP):
            term = self._sample(side * t)
            # However small, terms that level off per unit of depth are those of a pole.
            before, level = level, abs(term) / self._node(t).pace
            if not level.overlaps(before * 0.999):
                falling = level < before * 0.999
            elif not level > 0 and self._is_negligible(side * t):
                falling = True
            quiet = quiet + 1 if falling and self._is_negligible(side * t) else 0
            lost = 0 if quiet or (term.is_finite() and not term.contains(0)) else lost + 1
            depth = self._node(t).depth
            if lost > 2 and depth > self._reach:
                break
            if quiet > 1 and depth > self._reach and not self._rises_beyond(side, t, farthest):
                return True
        return falling and self._is_negligible(side * self._edge(side))

    def _rises_beyond(self, side: int, start: float, farthest: float) -> bool:
        probes = [side * t for t in _multiples(math.floor(start) + 1, farthest, 1)] if self._rigorous else []
        for t in probes:
            if t not in self._terms:
                self._sample(t, insist=False)
        return any(map(self._is_significant, probes))

    def _edge(self, side: int) -> float:
        """How far out the first node lies that follows all significant ones."""
        outward = sorted(side * t for t in self._terms if side * t >= 0)
        last = next((t for t in reversed(outward) if self._is_significant(side * t)), 0.0)
        return next((t for t in outward if t > last), last)

    def _check_ends(self, closed: list[bool]) -> None:
        for side in (side for side, done in zip((-1, 1), closed, strict=True) if not done):
            known = (t for t, term in self._terms.items() if term.rel_accuracy_bits() > 48 and abs(term) > 0)
            outward = sorted((t for t in known if side * t > 0), key=abs)[-4:]
            if len(outward) == 4 and self._diverges(outward[0], outward[-1]):
                raise Divergent("it diverges: what is integrated or summed is too large at an end or a singular point")
            raise NotConverged("an integrand has no value, or does not die out, towards an end or a singular point")

    def _diverges(self, inner: float, outer: float) -> bool:
        """Whether the integrand is at least 1/δ far out, or at least 1/(δ ln δ) extremely far out."""
        near, far = self._node(inner), self._node(outer)
        growth = self._terms[outer] / far.pace / (self._terms[inner] / near.pace)
        if far.depth > 2.0**64:
            growth *= far.offset.log() / near.offset.log()
        pairs = zip(self._watched, self._rows[inner][1:], self._rows[outer][1:], strict=True)
        at_rest = all(abs(a - b) < 1e-3 for watch, a, b in pairs if watch.kind is Kind.ARGUMENT)
        steady = growth.imag.contains(0) and (at_rest or not any(watch.recurs for watch in self._watched))
        return steady and far.depth > self._reach / 2 and growth.real > 1 - 2.0**-40

    def _refine(self, step: float) -> None:
        for side in (-1, 1):
            self._precision, edge = self._base, self._edge(side)
            for t in _multiples(step, math.inf, 2 * step):
                if t > edge and self._node(t).depth > self._reach:
                    break
                self._sample(side * t, insist=t <= edge)

    def _total(self, step: float) -> acb:
        low, high = -self._edge(-1), self._edge(1)
        total = acb(step) * sum(term for t, term in self._terms.items() if low <= t <= high and t % step == 0)
        if not total.is_finite():
            raise NotConverged("an integrand has no value at some point of its range")
        return total

    def _features(self, is_harmless: Callable[[Feature, arb], bool]) -> list[Feature]:
        """The features of the first watched part that has any which matter."""
        order = sorted(self._rows)
        for k, watch in enumerate(self._watched, 1):
            found = []
            for i, j in features([self._rows[t][k] for t in order], watch.kind):
                quiet = not any(map(self._is_significant, order[i : j + 1]))
                if quiet and max(self._node(order[n]).depth for n in (i, j)) > self._reach and watch.recurs:
                    continue
                if watch.recurs and self._piece.stop is None and self._place(order[i]).real > self._reach * 1e6:
                    raise NotConverged("an integrand has kinks, peaks or singular points without end")
                feature = Feature(watch, self._place(order[i]), self._place(order[j]), quiet)
                if not is_harmless(feature, self._tolerance):
                    found.append(feature)
            if found:
                return found
        return []

    def _place(self, t: float) -> acb:
        piece, offset = self._piece, self._node(t).offset
        with working_precision(10 * self._base):
            if t > 0 and piece.stop:
                return piece.stop.place - piece.span * offset
            return piece.start.place + piece.span * offset


def _multiples(start: float, stop: float, step: float) -> Iterator[float]:
    while start <= stop:
        yield start
        start += step
