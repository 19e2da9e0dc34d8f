"""Definite integrals: split at their features, with oscillating tails led off into the complex plane."""

import itertools
import math
from functools import lru_cache

import sympy as sp
from flint import acb, arb, ctx

from numerics.calculus.curve import Curve, log_size, substitute
from numerics.calculus.environment import Environment
from numerics.calculus.gauss import gauss
from numerics.calculus.landmarks import horizon, locate, watches
from numerics.calculus.quadrature import DoubleExponential, End, Feature, Piece, guarded
from numerics.calculus.spirals import without_spirals
from numerics.calculus.waves import Waves, dies_out, far_value, oscillates, turns, waves
from numerics.errors import Divergent, NotConverged, Unsupported
from numerics.functions.bessel import ScaledBesselK
from numerics.functions.elementary import NO_VALUE, is_real, widened
from numerics.precision import LEAST_BITS_TO_COMPARE, working_precision

_MAX_PIECES = 400
_MAX_RADIANS = 20_000
_FADING_STEPS = 44
#: Radians for each factor e by which a wave falls.
_MOST_DAMPED_TURNING = 4
_NOT_ANALYTIC = (sp.Abs, sp.re, sp.im, sp.arg, sp.conjugate, sp.sign, sp.Piecewise, sp.Min, sp.Max, sp.Heaviside)


def integral(f: sp.Expr, x: sp.Symbol, a: sp.Expr, b: sp.Expr, point: Environment) -> acb:
    """∫ f dx along the straight line from a to b, with the estimated error in its radius."""
    if a == b:
        return acb(0)
    if x in a.free_symbols | b.free_symbols or x.assumptions0 != {"commutative": True}:
        f, x = _renamed(f, x)
    if a in (sp.oo, -sp.oo):
        if b in (sp.oo, -sp.oo):
            if _is_symmetric(f, x, sp.S.Zero):
                return 2 * integral(f, x, sp.S.Zero, b, point)
            return integral(f, x, sp.S.Zero, b, point) - integral(f, x, sp.S.Zero, a, point)
        return -integral(f, x, b, a, point)
    if b == -sp.oo:
        f, x = _renamed(f, x, -1)
        return -integral(f, x, -a, sp.oo, point)
    if b == sp.oo:
        return _to_infinity(f, x, a, point)
    if any(limit.has(sp.oo, -sp.oo, sp.zoo) for limit in (a, b)):
        raise Unsupported("an infinite limit of integration must be oo or -oo")
    if _is_symmetric(f, x, a + b):
        return 2 * _finite(f, x, a, (a + b) / 2, point)
    return _finite(f, x, a, b, point)


@lru_cache(maxsize=1024)
def _is_symmetric(f: sp.Expr, x: sp.Symbol, mirror: sp.Expr) -> bool:
    return bool(f.subs(x, mirror - x) == f)


def _finite(f: sp.Expr, x: sp.Symbol, a: sp.Expr, b: sp.Expr, point: Environment) -> acb:
    for end, other, sign in ((a, b, 1), (b, a, -1)):
        if _oscillates_at(f, x, end, other, point):  # As sin(1/x) does at 0, which x → 1/x turns into a tail.
            return sign * _inverted(f, x, end, other, point)
    return _Integrand(f, x, point).over(a, b)


@lru_cache(maxsize=1024)
def _renamed(f: sp.Expr, x: sp.Symbol, sign: int = 1) -> tuple[sp.Expr, sp.Symbol]:
    """The integrand in a fresh variable, of which nothing is assumed."""
    fresh = sp.Dummy(x.name)
    return f.subs(x, sign * fresh), fresh


@lru_cache(maxsize=1024)
def _shifted(parts: tuple[sp.Expr, ...], x: sp.Symbol, limit: sp.Expr) -> tuple[list[sp.Expr], sp.Symbol]:
    """The parts in terms of the offset δ from a limit. SymPy turns sin(π + δ) into −sin δ, which no δ can upset."""
    if limit == 0:
        return list(parts), x
    offset = sp.Dummy("offset")
    return [substitute(part, x, limit + offset) for part in parts], offset


class _Integrand:
    """An integrand with its watched parts, where the other symbols are held at a point."""

    def __init__(self, f: sp.Expr, x: sp.Symbol, point: Environment) -> None:
        self._x, self._point, self._watched = x, point, watches(f, x)
        self._parts = (f, *(watch.part for watch in self._watched))
        self._curve = Curve(self._parts, x, point)
        self._fine_bits = 10 * guarded(ctx.prec)

    def over(self, a: sp.Expr, b: sp.Expr, analytic: bool = False) -> acb:
        """The integral, piece by piece. A path that stands in for another must meet no cut."""
        ends = [self._limit(a), None if b == sp.oo else self._limit(b)]
        if not all(end is None or end.place.is_finite() for end in ends):
            return NO_VALUE
        if ends[0] and ends[1] is None and (fading := self._fading(ends[0])):
            ends.insert(1, fading)
        pending, total, scale = self._pieces(ends), acb(0), arb(0)
        for _ in range(_MAX_PIECES):
            piece = pending.pop()
            outcome = acb(0) if piece.span.is_zero() else gauss(piece, self._watched, self._curve.rigorous)
            if outcome is None:
                outcome = self._with_singular_ends(piece, scale)
            if isinstance(outcome, acb):
                total, scale = total + outcome, max(scale, outcome.abs_lower())
            elif analytic and isinstance(outcome[0].watch.part, sp.im):
                raise NotConverged("the tail of an oscillating integral may cross a branch cut in the complex plane")
            else:
                pending += self._pieces([piece.start, *self._splits(outcome), piece.stop])
            if not pending:
                return total
        raise NotConverged(f"an integrand has more than {_MAX_PIECES} kinks, peaks or singular points")

    def _with_singular_ends(self, piece: Piece, scale: arb) -> acb | list[Feature]:
        rigorous = self._curve.rigorous
        piece, taken = without_spirals(piece) if rigorous else (piece, acb(0))
        rule = DoubleExponential(piece, self._watched, max(scale, taken.abs_lower()), self._curve.spread(), rigorous)
        outcome = rule.integrate(self._is_harmless)
        return outcome + taken if isinstance(outcome, acb) else outcome

    def _fading(self, start: End) -> End | None:
        """Where an integrand that falls exponentially has become negligible. Up to there it takes far fewer nodes."""
        largest, unit = arb(0), arb(2) ** -(ctx.prec + 16)
        for step in range(_FADING_STEPS if self._curve.rigorous else 0):
            offset = acb((arb(1.25) ** step * 0.13).mid())
            size = abs(start.values(offset)[0] * offset)
            if not size.is_finite():
                break
            if size < largest * unit:
                with working_precision(self._fine_bits):
                    return self._inner_end((start.place + offset).mid())
            largest = max(largest, size.abs_lower())
        return None

    def _limit(self, limit: sp.Expr) -> End:
        program = self._point.compiled(limit)
        with working_precision(self._fine_bits if program.rigorous else ctx.prec):
            place = program(self._point)[0]
        return End(place, Curve(*_shifted(self._parts, self._x, limit), self._point).probe)

    def _pieces(self, ends: list) -> list[Piece]:
        """The pieces between the ends, last first."""
        with working_precision(self._fine_bits):
            return [Piece(a, b, b.place - a.place if b else acb(1)) for a, b in itertools.pairwise(ends)][::-1]

    def _splits(self, found: list[Feature]) -> list[End]:
        if len(found) > _MAX_PIECES:
            raise NotConverged(f"an integrand has more than {_MAX_PIECES} kinks, peaks or singular points")
        if any(feature.left.overlaps(feature.right) for feature in found):
            raise NotConverged("an integrand has a feature too close to an end to be resolved")
        start = found[0].left
        places = [locate(feature.watch, self._x, self._point, feature.left, feature.right) for feature in found]
        places.sort(key=lambda place: abs(place - start).mid())
        return [self._inner_end(place) for place in places]

    def _inner_end(self, place: acb) -> End:
        return End(place, lambda offset: self._curve.probe(place + offset))

    def _is_harmless(self, feature: Feature, tolerance: arb) -> bool:
        """Whether balls that cover the feature bound its whole contribution below the tolerance."""
        pending = [(feature.left, feature.right)]
        for _ in range(200 if feature.quiet and self._curve.rigorous else 0):
            left, right = pending.pop()
            bound = self._curve.probe(left.union(right))[0] * (right - left)
            if not (bound.is_finite() and bound.abs_upper() * 256 <= tolerance):
                apart = is_real(left, right) and left.real * right.real > 0
                middle = left * (right / left).sqrt() if apart else (left + right) / 2
                pending += [(middle, right), (left, middle)]
            if not pending:
                return True
        return False


def _oscillates_at(f: sp.Expr, x: sp.Symbol, end: sp.Expr, other: sp.Expr, point: Environment) -> bool:
    return any(turns(phase, x, point) for phase in _phases_at(f, x, end, other))


@lru_cache(maxsize=1024)
def _phases_at(f: sp.Expr, x: sp.Symbol, end: sp.Expr, other: sp.Expr) -> list[sp.Expr]:
    """Phases that may blow up at an end, as functions of the reciprocal distance from it."""
    arguments = [call.args[0] for call in f.atoms(sp.sin, sp.cos) if call.free_symbols <= f.free_symbols]
    steep = [z for z in arguments if any(p.exp.is_negative and p.base.has(x) for p in z.atoms(sp.Pow))]
    return [sp.I * z.subs(x, end + (other - end) / x) for z in steep]


def _inverted(f: sp.Expr, x: sp.Symbol, end: sp.Expr, other: sp.Expr, point: Environment) -> acb:
    t, half = sp.Dummy("t", positive=True), (other - end) / 2
    near = integral(f.subs(x, end + half / t) * half / t**2, t, sp.S.One, sp.oo, point)
    return near + _finite(f, x, end + half, other, point)


def _to_infinity(f: sp.Expr, x: sp.Symbol, a: sp.Expr, point: Environment) -> acb:
    tail = waves(f, x, point)
    turning = {phase: amplitude for phase, amplitude in tail.items() if turns(phase, x, point)}
    is_damped = all(_is_damped(phase, x, point) for phase in turning)
    if is_damped or any(_is_rigid(amplitude, x, point) for amplitude in tail.values()):
        return _Integrand(f, x, point).over(a, sp.oo)
    try:
        return _by_waves(f, x, a, tail, turning, point)
    except NotConverged as refusal:  # An amplitude such as K₀(x) may fall too fast for the path to turn.
        wholes = (phase + sp.log(amplitude, evaluate=False) for phase, amplitude in turning.items())
        if type(refusal) is not NotConverged or not all(_is_damped(whole, x, point, 32) for whole in wholes):
            raise
        return _Integrand(f, x, point).over(a, sp.oo)


def _by_waves(f: sp.Expr, x: sp.Symbol, a: sp.Expr, tail: Waves, turning: Waves, point: Environment) -> acb:
    """The head on the real axis, then the tail of each wave apart."""
    start = point.value(a)
    if not start.is_finite():
        return NO_VALUE
    if not is_real(start):  # Far from the real axis a wave may grow, so the path first goes back to that.
        landing = sp.Integer(int(float(abs(start))) + 1)
        return _finite(f, x, a, landing, point) + _to_infinity(f, x, landing, point)
    calm = max(horizon(part, x, point, max(float(start.real) + 1, 1.0)) for part in (f, *tail.values()))
    calm = max(calm, *(horizon(sp.exp(phase.diff(x)) / phase.diff(x), x, point, calm) for phase in turning))
    if calm > 2.0**60:
        raise NotConverged("an oscillating integrand has features too far out")
    tails = [_WaveTail(amplitude, phase, x, point, len(turning)) for phase, amplitude in turning.items()]
    split = acb(int(2 * calm) + 1)
    if not all(wave.radians(split) < _MAX_RADIANS for wave in tails):
        raise NotConverged("an integrand oscillates too many times before its tail begins")
    corner = min((wave.corner(split) for wave in tails), key=lambda place: place.real)
    corner = _past_bessel_series(tail, tails, x, point, corner)
    count = int(float(max(wave.radians(corner) for wave in tails)) / (2 * ctx.prec)) + 1
    stops = [split, *((split + (corner - split) * k / count).mid() for k in range(1, count)), corner]
    inner, outer = _bounds(x)
    total = _Integrand(f, x, point.extended({inner: split})).over(a, inner)
    total += sum(_between(f, x, start, stop, point) for start, stop in itertools.pairwise(stops))
    steady = sp.Add(*(amplitude * sp.exp(phase) for phase, amplitude in tail.items() if phase not in turning))
    rest = sum((wave.integral_from(corner) for wave in tails), acb(0))
    if steady != 0:
        rest += _Integrand(steady, x, point.extended({outer: corner})).over(outer, sp.oo)
    return total + (rest.real if is_real(total) and rest.imag.contains(0) else rest)


def _is_damped(phase: sp.Expr, x: sp.Symbol, point: Environment, radians: int = _MOST_DAMPED_TURNING) -> bool:
    """Whether a wave dies out within so few turns that it is best integrated where it stands."""
    far = far_value(phase, x, point)
    return bool(radians * far.real < -abs(far.imag))


def _past_bessel_series(tail: Waves, tails: list["_WaveTail"], x: sp.Symbol, point: Environment, corner: acb) -> acb:
    """A later corner, if near enough, from which Arb takes K from its asymptotic series, which is ten times faster."""
    arguments = list({call.args[1] for amplitude in tail.values() for call in amplitude.atoms(ScaledBesselK)})
    if not arguments:
        return corner
    curve, later = Curve(arguments, x, point), corner
    while all(wave.radians(later) < 16 * ctx.prec for wave in tails):
        if all(abs(z) > guarded(ctx.prec) * 0.55 for z in curve(later)):
            return later
        later = (later * 1.125).mid()
    return corner


def _between(f: sp.Expr, x: sp.Symbol, start: acb, stop: acb, point: Environment) -> acb:
    a, b = _bounds(x)
    return _Integrand(f, x, point.extended({a: start, b: stop})).over(a, b, analytic=not is_real(start, stop))


def _is_rigid(amplitude: sp.Expr, x: sp.Symbol, point: Environment) -> bool:
    """Whether the path must stay on the real axis, since the amplitude oscillates or is not analytic."""
    return any(call.has(x) for call in amplitude.atoms(*_NOT_ANALYTIC)) or oscillates(amplitude, x, point)


class _WaveTail:
    """One wave of a tail. Far enough out, its path may turn to where the phase falls most steeply."""

    def __init__(self, amplitude: sp.Expr, phase: sp.Expr, x: sp.Symbol, point: Environment, count: int) -> None:
        rate = phase.diff(x)
        falls = far_value(phase, x, point).real < -(2**24)
        vanishes = falls or dies_out(amplitude * sp.exp(sp.re(phase, evaluate=False), evaluate=False) / rate, x, point)
        if not vanishes:
            # Among many waves, two may be the same one and cancel.
            raise (Divergent if vanishes is False and count <= 2 else NotConverged)(
                "the oscillations of an integrand do not die out"
            )
        self._wave, self._x, self._point = amplitude * sp.exp(phase), x, point
        self._curve = Curve([self._wave, rate], x, point)

    def radians(self, place: acb) -> arb:
        """Roughly how far the wave has turned by this place."""
        return abs(self._curve(place)[1].imag * place)

    def corner(self, start: acb) -> acb:
        """A place from which on poles further off the axis than along it weigh less than the rounding error."""
        for _ in range(400):
            rate = self._value_and_rate(start)[1]
            if abs(rate * start) >= ctx.prec * 0.75 and rate.real < abs(rate) / 4:
                return start
            start = (start * 1.25).mid()
        raise NotConverged("an integrand oscillates too slowly for its tail to be found")

    def integral_from(self, start: acb) -> acb:
        """∫ from the start to ∞."""
        bits, here = ctx.prec, self.corner(start)
        total = acb(0) if here == start else _between(self._wave, self._x, start, here, self._point)
        value, rate = self._value_and_rate(here)
        tolerance = (abs(total) + abs(value / rate)) * arb(2) ** -bits
        for _ in range(8):
            step = -0.75 * bits / rate
            there = (here + step * min(arb(1), (abs(here / step) * 0.6).mid())).mid()
            needed = int(
                min(bits, max(log_size(abs(value / rate) / tolerance) / math.log(2) + 8, LEAST_BITS_TO_COMPARE))
            )
            with working_precision(needed):
                stretch = _between(self._wave, self._x, here, there, self._point)
            total += stretch
            here, (value, rate) = there, self._value_and_rate(there)
            if (rest := abs(value / rate)) <= tolerance:
                return widened(total, 16 * rest)
        raise NotConverged("the tail of an oscillating integral does not fall off in the complex plane")

    def _value_and_rate(self, z: acb) -> tuple[acb, acb]:
        """The wave and its logarithmic derivative, to which the amplitude may add much."""
        value, rate = self._curve(z)
        nudge = z * 2.0**-24 / (1 + abs(rate * z)).mid()
        nudged = self._curve.accurate((z + nudge).mid(), 48, 8 * ctx.prec)
        whole = (nudged / self._curve.accurate(z, 48, 8 * ctx.prec)).log() / nudge
        return value, (whole if whole.rel_accuracy_bits() > 8 else rate).mid()


@lru_cache(maxsize=1024)
def _bounds(x: sp.Symbol) -> tuple[sp.Symbol, sp.Symbol]:
    """Symbols for the ends of a path in x, the same each time so that its programs are reused."""
    return sp.Dummy(f"{x}_from"), sp.Dummy(f"{x}_to")
