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
_MOST_FACTORS = 16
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


def near_suspect(sampler: Sampler, suspect: Point | None) -> Iterator[Point]:
    """A point that a solver has named, first in its plain exact form."""
    if suspect is not None:
        start = sampler.ordinary(1)[0]
        points = (sampler.complete({**start, **point}) for point in (recognised(suspect, 45), suspect))
        yield from filter(None, points)


def zeros_of_factors(sampler: Sampler, expressions: Sequence[sp.Expr], points: Sequence[Point]) -> Iterator[Point]:
    """Where a factor vanishes or a ratio is ±1: there a sum, an integral or a limit may leave its general value."""
    parts = (node for expression in expressions for node in sp.preorder_traversal(expression))
    forms = dict.fromkeys(form for node in parts for form in _factors(node, set(sampler.free)))
    moves = [
        (symbol, root)
        for form in islice(forms, _MOST_FACTORS)
        for symbol in sorted(form.free_symbols, key=str)
        for root in _solved(form, symbol, points[0])
    ]
    return _moved(sampler, points[:3], dict.fromkeys(moves))


def period_ends(sampler: Sampler, expressions: Sequence[sp.Expr], points: Sequence[Point]) -> Iterator[Point]:
    """Where a Fourier series may start a new piece, and just beyond: the first such places, and the last in range."""
    moves = []
    for symbol, rate in _frequencies(expressions, set(sampler.free), points[0]):
        quarter = sp.pi / (2 * rate)
        counts = [0, 2, 4, -2, -4, 1, -1]
        for end in sampler.ends(symbol, points[0]):
            last = end.way * sp.ceiling(end.way * end.exact / quarter)
            counts += [last, last + end.way]
        moves += [(symbol, count * quarter) for count in dict.fromkeys(counts)]
    return _moved(sampler, points[:1], moves)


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
    large = [whole * way for whole in sizes if whole.is_Integer for way in (1, -1)]
    moves += [(n, whole + odd) for whole, odd, n in product(large, (0, 1, 3), _of_kind(sampler, "integer"))]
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
        roots = sp.Poly(polynomial, symbol).sqf_part().nroots(30)
    except (NoConvergence, sp.PolynomialError, sp.DomainError, ZeroDivisionError):  # The last, if it is all zero.
        return []
    near = (sp.Rational(str(sp.re(root))) + sp.I * sp.Rational(str(sp.im(root))) for root in roots)
    return [recognised({symbol: root}, 24)[symbol] for root in near]


def _factors(node: sp.Basic, free: set[sp.Symbol]) -> Iterator[sp.Expr]:
    """The parts of a node that hold free symbols alone, and whose vanishing changes its nature."""
    forms = list(node.args) if node.is_Mul else [node.args[0]] if node.is_Pow or node.is_Function else []
    if node.is_Pow and not node.exp.free_symbols <= free:
        forms += [node.base - 1, node.base + 1]
    if node.is_Pow and not node.base.free_symbols <= free:
        forms += [node.exp, node.exp + 1]
    if node.is_Add and not node.free_symbols <= free:
        forms += [node.as_independent(*node.free_symbols - free, as_Add=True)[0]]
    yield from (form for form in forms if isinstance(form, sp.Expr) and set() < form.free_symbols <= free)


def _solved(form: sp.Expr, symbol: sp.Symbol, point: Point) -> list[sp.Expr]:
    """The zeros of a form in one symbol; in terms of the others where it is linear."""
    if isinstance(form, (sp.sin, sp.cos, sp.tan, sp.log)):
        zeros = [1] if form.func is sp.log else [sp.pi / 2] if form.func is sp.cos else [0, sp.pi]
        return [root for zero in zeros for root in _solved(form.args[0] - zero, symbol, point)]
    if form.is_polynomial(symbol) and not (slope := form.diff(symbol)).has(symbol) and slope != 0:
        root = -form.xreplace({symbol: sp.S.Zero}) / slope
        return [] if root.xreplace(point).has(sp.zoo, sp.nan) else [root]
    others = {other: value for other, value in point.items() if other != symbol}
    return _roots(form.xreplace(others), symbol) if form.is_rational_function() else []


def _frequencies(expressions: Sequence[sp.Expr], free: set[sp.Symbol], point: Point) -> list[tuple[sp.Symbol, sp.Expr]]:
    """Each symbol x with the c of a wave such as sin(c n x) under a sum or a limit over n."""
    found = []
    for wave in sorted(set().union(*(e.atoms(sp.sin, sp.cos, sp.exp) for e in expressions)), key=sp.default_sort_key):
        for n, x in product(wave.free_symbols - free - point.keys(), sorted(wave.free_symbols & free, key=str)):
            rate = (wave.args[0].diff(n, x) / (sp.I if wave.func is sp.exp else 1)).xreplace(point)
            if rate.is_number and rate.is_real and rate != 0 and not wave.args[0].diff(x).has(x):
                found.append((x, abs(rate)))
    return list(dict.fromkeys(found))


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
