"""Gauss–Legendre quadrature, the short way over a piece that is smooth up to and including its ends."""

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial

from flint import acb, arb, ctx

from numerics.calculus.curve import sharpen
from numerics.calculus.landmarks import Watch, features
from numerics.calculus.quadrature import Piece, guarded
from numerics.functions.elementary import NO_VALUE, widened
from numerics.precision import working_precision


def gauss(piece: Piece, watched: Sequence[Watch], rigorous: bool) -> acb | None:
    """The integral, if two Gauss rules agree and nothing lurks between their nodes or at the ends."""
    if piece.stop is None:
        return None
    bits, base = ctx.prec, guarded(ctx.prec)
    with working_precision(base):
        ends = [end.values(acb(0)) for end in (piece.start, piece.stop)]
        if not all(value.is_finite() for values in ends for value in values):
            return None
        previous, unit = NO_VALUE, arb(2) ** -bits
        tolerance = max(values[0].abs_lower() for values in ends) * unit
        # Odd degrees have a node in the middle, where a pole would otherwise cancel to its principal value.
        for degree in (5, 9, *((max(bits // 48 * 2 + 8, 12)) * factor + 1 for factor in (1, 2, 3, 4, 6, 8, 12, 16))):
            nodes = _gauss_nodes(degree, base)
            rows = list(_rows(piece, [place for place, _ in nodes], tolerance, 4 * base if rigorous else base))
            mirrored = [rows[0], ends[0], *rows, ends[1], rows[-1]]  # So a feature at an end is seen from both sides.
            terms = [row[0] * weight for row, (_, weight) in zip(rows, nodes, strict=True)]
            total, tolerance = sum(terms, acb(0)), sum(term.abs_lower() for term in terms) * unit
            change = (total - previous).abs_lower()
            converged = previous.is_finite() and change <= 16 * tolerance
            if not total.is_finite() or (degree > bits // 2 and change > tolerance * arb(2) ** (bits - degree // 4)):
                return None
            lurking = (any(features([row[k] for row in mirrored], w.kind)) for k, w in enumerate(watched, 1))
            if (converged or degree > 9) and any(lurking):
                return None
            if converged:
                return widened(total, 4 * abs(total - previous) + tolerance) * piece.span
            previous = total
    return None


def _rows(piece: Piece, places: list[arb], tolerance: arb, most: int) -> Iterator[list[acb]]:
    """The integrand and its watched parts at these shares of the span."""
    base = precision = ctx.prec

    def is_good(value: acb) -> bool:
        return value.rel_accuracy_bits() > base - 16 or value.rad() <= tolerance

    for place in places:
        offset = piece.offset(place, base)
        row, used = sharpen(partial(piece.start.values, offset), is_good, precision, most)
        precision = used if used < most else precision
        yield row


@lru_cache(maxsize=64)
def _gauss_nodes(degree: int, bits: int) -> list[tuple[arb, arb]]:
    """Places in (0, 1), ascending, and their weights."""
    with working_precision(bits):
        roots = [arb.legendre_p_root(degree, k, weight=True) for k in range(degree)]
        return [((1 - root) / 2, weight / 2) for root, weight in roots]
