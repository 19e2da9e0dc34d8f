"""Ends like δ^(p−1) with a nearly imaginary p, which wind many times while they die out.

No rule resolves so many turns, so the power is taken out of the integrand and integrated exactly. That is right
whatever power is taken; a badly fitted one only saves no work.
"""

from collections.abc import Callable

from flint import acb, arb, ctx

from numerics.calculus.quadrature import End, Piece, guarded
from numerics.functions.elementary import is_real
from numerics.precision import working_precision

_NUDGE = arb(1 + 2.0**-8)


def without_spirals(piece: Piece) -> tuple[Piece, acb]:
    """The piece with the winding powers at its ends taken out, and the integral of those."""
    start, stop, span = piece.start, piece.stop, piece.span
    if stop is None:
        first = _fitted(lambda share: start.values(share)[0])
        last = _fitted(lambda share: start.values(1 / share - 1)[0] / (share * share))
    else:
        first = _fitted(lambda share: start.values(span.mid() * share)[0])
        last = _fitted(lambda share: stop.values(-span.mid() * share)[0])
    if not (first or last):
        return piece, acb(0)

    def model(before: acb, after: acb) -> acb:
        """At these shares of the way from the start and from the stop."""
        ends = ((first, before), (last, after))
        return sum((fit[0] * share ** (fit[1] - 1) for fit, share in ends if fit), acb(0))

    def to_infinity(offset: acb) -> acb:
        after = 1 / (1 + offset)
        return model(offset * after, after) * after * after

    def share(offset: acb) -> acb:
        return acb((offset / span).real)

    taken = span * sum(factor / power for factor, power in filter(None, (first, last)))
    if stop is None:
        return Piece(_less(start, to_infinity), None, span), taken
    start = _less(start, lambda offset: model(share(offset), 1 - share(offset)))
    return Piece(start, _less(stop, lambda offset: model(1 + share(offset), -share(offset))), span), taken


def _less(end: End, model: Callable[[acb], acb]) -> End:
    def values(offset: acb) -> list[acb]:
        value, *watched = end.values(offset)
        return [value - model(offset), *watched]

    return End(end.place, values)


def _fitted(value: Callable[[acb], acb]) -> tuple[acb, acb] | None:
    """c and p, if the value is c s^(p−1) for a small share s, and winds faster than it falls."""
    bits = guarded(ctx.prec)
    fits = []
    for depth, precision in ((40, bits), (2 * bits, 4 * bits), (3 * bits, 5 * bits)):
        with working_precision(precision):
            share = acb(arb(2) ** -depth)
            if is_real(here := value(share)) or not here.rel_accuracy_bits() > 32:
                return None
            power = 1 + (value(share * _NUDGE) / here).log() / _NUDGE.log()
            if not 0 < power.real < min(abs(power.imag).mid(), arb(1)):
                return None
            fits.append(((here / share ** (power - 1)).mid(), power.mid()))
    return fits[-1] if abs(fits[-1][1] - fits[-2][1]) < arb(2) ** -(bits // 2) else None
