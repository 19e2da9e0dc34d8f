"""Tools to property-test your own code against the catalogue and the solvers. They need the extra ``testing``."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from derivations.reference.agreement.searching import Search
from numerics.antenna.strategies import Geometry, angles, geometries, guides, periods, rows, widths
from numerics.errors import InputError

__all__ = ["Geometry", "angles", "assert_agrees", "geometries", "guides", "periods", "rows", "widths"]

#: The tries that Hypothesis gets for shrinking a failure; a solver is slower than a formula.
_SHRINKS_OF_A_POINT, _SHRINKS_OF_A_GEOMETRY = 150, 60


def assert_agrees(
    function: Callable[..., Any],
    id: str | Callable[..., Any],
    /,
    digits: int = 10,
    *,
    examples: int = 50,
    seed: int = 0,
    returns: str | Sequence[str] | None = None,
    **fixed: object,
) -> None:
    """Raise an AssertionError, with a simple point and both values, unless the function computes what ``id`` does.

    ``id`` is an entry's id, or one of the functions `slot`, `array` and `dispersion`. The function's parameters are
    named after the entry's symbols or that function's geometry, and get values in SI: floats, or mpmath numbers if more
    than 15 digits are asked for. The others keep their defaults, or the values that are given as keywords. Where
    rounding alone would spoil the digits, as near a cut-off, that much more is allowed.

    A solver returns a mapping or an object with names such as S11 and radiated, or bare numbers that ``returns`` names:
    by default S11, (S11, S21), the scattering matrix, or γ. ``width="0.5mm:2mm"`` keeps a quantity between two bounds.

    >>> from math import cos, sin
    >>> assert_agrees(lambda l, beta_1, Y_s: cos(beta_1 * l) + 0.5j * sin(beta_1 * l) / Y_s, "II.81", examples=5)
    """
    __tracebackhide__ = True
    if not isinstance(examples, int) or examples < 1:
        raise InputError(f"examples: {examples!r} is not a whole number above 0")
    if not isinstance(id, str):
        complaint, comparison = _against_a_solver(function, id, digits, examples, seed, fixed, returns)
    elif returns is None:
        complaint, comparison = _against_an_entry(function, id, digits, examples, seed, fixed)
    else:
        raise InputError("returns: it names the results of a solver, and an entry has only its formula")
    if complaint:
        raise AssertionError(complaint)
    if not comparison.compared:
        raise InputError(f"nothing was compared, as no point lay in the domain: {comparison.refusal}")


def _against_an_entry(
    function: Callable[..., Any], id: str, digits: int, examples: int, seed: int, fixed: Mapping[str, object]
) -> tuple[str | None, Any]:
    from derivations.reference.agreement.entries import EntryComparison  # These need SymPy.
    from derivations.reference.values.settings import by_symbol, read_value
    from derivations.thesis import catalogue

    values = {name: read_value(name, value) for name, value in by_symbol(fixed).items()}
    comparison = EntryComparison(function, catalogue.find(id), digits, values)
    search = Search(comparison.complaint, _SHRINKS_OF_A_POINT)
    point = search.failure(comparison.trials.points(), examples, seed)
    return None if point is None else search.complaint(point), comparison


def _against_a_solver(
    function: Callable[..., Any],
    reference: Any,
    digits: int,
    examples: int,
    seed: int,
    fixed: Mapping[str, object],
    returns: Any,
) -> tuple[str | None, Any]:
    from derivations.reference.agreement.geometries import drawn, simplest
    from derivations.reference.agreement.solvers import SolverComparison

    comparison = SolverComparison(function, reference, digits, fixed, returns)
    names, bounds = comparison.names, comparison.bounds
    search = Search(comparison.complaint, _SHRINKS_OF_A_GEOMETRY)
    geometry = search.failure(drawn(names, comparison.held, bounds, comparison.a_width_a_slot), examples, seed)
    if geometry is None:
        return None, comparison
    return search.complaint(simplest(geometry, names, bounds, search.complaint)), comparison
