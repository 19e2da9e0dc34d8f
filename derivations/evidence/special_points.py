"""Points sought out on purpose, where an unproved equality may fail although it holds all around."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, islice, permutations, product

import sympy as sp
from mpmath.libmp import NoConvergence

from derivations.claims.domain import Point
from derivations.claims.kinds import Inequality
from derivations.evidence.comparison import JUMPING
from derivations.evidence.exact_forms import recognised
from derivations.evidence.landmarks import kinks
from derivations.evidence.local_minima import is_tame, touches
from derivations.evidence.margins import MarginSearch
from derivations.evidence.sampling import Sampler, to_sympy
from derivations.evidence.survey import Survey
from numerics.errors import NotConverged

_SMALL = (0, 1, -1, 2, -2, 3, 4, 5, 6)
_MOST_CONSTANTS = 8
_MOST_KINKS = 8
_MOST_BRANCH_POINTS = 6
_HIGHEST_DEGREE = 4
_COUNTED = 130
_SIZES = [Fraction(737, 100) * Fraction(10) ** k for k in (1, 2, 3, -4, -8)]
_EXTREMES = [Fraction(737, 100) * Fraction(10) ** k for k in (4, 6, 9, 20, 40, 100, -20, -40, -100)]
_DIRECTIONS = (1, -1, sp.I, -sp.I, 1 + sp.I, -1 - sp.I)

_Move = tuple[sp.Symbol, sp.Expr]


def special_integers(sampler: Sampler, expressions: Sequence[sp.Expr], points: Sequence[Point]) -> Iterator[Point]:
    """Each integer symbol small, equal to a constant of the claim, and in a simple relation to each other one."""
    integers, constants = _of_kind(sampler, "integer"), _constants(expressions)
    values = dict.fromkeys([*map(sp.S, _SMALL), *constants, *(-c for c in constants)])
    moves = [(symbol, value) for symbol in integers for value in values]
    moves += [(m, related) for m, n in permutations(integers, 2) for related in (n, -n, n + 1, 2 * n, 3 * n)]
    return _moved(sampler, points, moves)


def resonances(sampler: Sampler, expressions: Sequence[sp.Expr], points: Sequence[Point]) -> Iterator[Point]:
    """Integers at which two frequencies can coincide, as those of cos 3nx and cos 111x do."""
    integers, constants = _of_kind(sampler, "integer"), _constants(expressions)
    pairs = list(combinations([sp.S(2), *constants[-4:]], 2))
    values = dict.fromkeys(value for a, b in pairs for value in (b / a, b - a, b + a) if value.is_Integer)
    moves = [(symbol, way * value) for way in (1, -1) for symbol in integers for value in values]
    moves += [(m, related) for m, n in permutations(integers, 2) for c in constants for related in (n + c, c * n)]
    return _moved(sampler, points, moves)


def all_scales(sampler: Sampler, expressions: Sequence[sp.Expr], points: Sequence[Point]) -> Iterator[Point]:
    """Each symbol very large and very small in every direction, and each integer counted up from zero."""
    sizes = [to_sympy(size) for size in _SIZES + _EXTREMES * is_tame(expressions)]
    lines = [symbol for symbol in sampler.free if sampler.domain.kind(symbol) != "integer"]
    moves = [(symbol, size * way) for size, symbol, way in product(sizes, lines, _DIRECTIONS)]
    moves += [(n, sp.S(k * way)) for k, n, way in product(range(_COUNTED), _of_kind(sampler, "integer"), (1, -1))]
    return _moved(sampler, points[:3], moves)


def around_branch_points(sampler: Sampler, expressions: Sequence[sp.Expr], points: Sequence[Point]) -> Iterator[Point]:
    """Each complex symbol between two branch points, where a short cut may lie, and on four sides of each."""
    for symbol in _of_kind(sampler, "complex"):
        others = {other: value for other, value in points[0].items() if other != symbol}
        found = (root for kink in kinks(expressions)[:_MOST_KINKS] for root in _roots(kink.subs(others), symbol))
        roots = list(islice(dict.fromkeys(found), _MOST_BRANCH_POINTS))
        values = [(3 * a + 4 * b) / 7 for a, b in combinations(roots, 2)]
        values += [root + sp.S(way) / 997 for root in roots for way in _DIRECTIONS[:4]]
        yield from _moved(sampler, points[:1], [(symbol, value) for value in values])


def across_kinks(
    sampler: Sampler, expressions: Sequence[sp.Expr], points: Sequence[Point], keeps_sign: Callable[[sp.Expr], bool]
) -> Iterator[Point]:
    """For each modulus, root, logarithm or case that kept one sign so far, points where it has the other or none."""
    jumps = any(expression.has(*JUMPING) for expression in expressions)
    for kink in kinks(expressions)[:_MOST_KINKS]:
        is_real = all(sampler.domain.kind(symbol) != "complex" for symbol in kink.free_symbols)
        if is_real and kink.free_symbols <= points[0].keys() and not kink.has(sp.Integral, sp.Sum, sp.Limit):
            forms = [kink, -kink, *[abs(kink)] * jumps]
            try:
                found = [] if any(map(keeps_sign, forms)) else _other_side(sampler, forms, points)
            except NotConverged:
                continue
            yield from filter(None, (sampler.complete({**points[0], **point}) for point in found))


def _other_side(sampler: Sampler, forms: Sequence[sp.Expr], points: Sequence[Point]) -> list[Point]:
    """Where each form of a kink that is not negative at these points comes lowest."""
    lowest: list[Point] = []
    for form in forms:
        survey = Survey(Inequality(sp.S.Zero, form, domain=sampler.domain))
        search = MarginSearch(survey, lambda _, value, index: (value.real, abs(value)), strict=False)
        for point in points:
            search.measure(point)
        if search.measurements and not search.has_failed:
            lowest += touches(search, search.worst.point)
            lowest += [search.worst.point, *[found.point for found in search.measurements if found.is_open][:3]]
    return lowest


def _roots(kink: sp.Expr, symbol: sp.Symbol) -> list[sp.Expr]:
    polynomial = sp.Mul(*kink.as_numer_denom())
    if polynomial.free_symbols != {symbol} or not polynomial.is_polynomial(symbol):
        return []
    if any(power.exp.is_Integer and power.exp > _HIGHEST_DEGREE for power in polynomial.atoms(sp.Pow)):
        return []
    try:
        roots = sp.Poly(polynomial, symbol).nroots(30)
    except (NoConvergence, sp.PolynomialError, sp.DomainError):
        return []
    near = (sp.Rational(str(sp.re(root))) + sp.I * sp.Rational(str(sp.im(root))) for root in roots)
    return [recognised({symbol: root}, 24)[symbol] for root in near]


def _of_kind(sampler: Sampler, kind: str) -> list[sp.Symbol]:
    return [symbol for symbol in sampler.free if sampler.domain.kind(symbol) == kind]


def _constants(expressions: Sequence[sp.Expr]) -> list[sp.Integer]:
    fractions = (c for expression in expressions for c in expression.atoms(sp.Rational))
    return sorted({sp.S(whole) for c in fractions for whole in (abs(c.p), c.q) if whole > 2})[:_MOST_CONSTANTS]


def _moved(sampler: Sampler, points: Sequence[Point], moves: Iterable[_Move]) -> Iterator[Point]:
    """For each move of one symbol, the first of the points that it leaves in the domain."""
    seen = list(points)
    for symbol, value in moves:
        moved = (sampler.complete({**point, symbol: value.xreplace(point)}) for point in points)
        point = next((point for point in moved if point is not None), None)
        if point is not None and point not in seen:
            seen.append(point)
            yield point
