"""What ≈ claims: agreement within a tolerance, or to the digits that are printed."""

import re

import sympy as sp

from derivations.claims import kinds
from derivations.claims.kinds import Claim
from derivations.readers.formulas import guards
from derivations.readers.formulas.reader import Reader
from derivations.readers.formulas.syntax import Row, Unreadable, spelled

_DECIMAL = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_REAL = re.compile(rf"[-+]?(?P<digits>{_DECIMAL})(?:\.\.\.)?(?:[*·×]?10\^\(?(?P<scale>[-+]?\d+)\)?)?")
_COMPLEX = re.compile(rf"(?:[-+]?({_DECIMAL})(?=[-+]))?[-+]?(?:({_DECIMAL})[*·]?[ijI]|[ijI][*·]?({_DECIMAL}))")
_TOLERANCE = re.compile(rf"({_DECIMAL})\s*(\\?%)?\s*(absolute|relative)?")


def without_dots(row: Row) -> Row:
    """A printed number without the dots after it, as in 3.14…; any other row as it is."""
    return tuple(node for node in row if node.kind != "dots") if _REAL.fullmatch(spelled(row).replace("␣", "")) else row


def approximation(
    reader: Reader, rows: tuple[Row, Row], a: sp.Expr, b: sp.Expr, tolerance: str
) -> tuple[list[Claim], str, str]:
    """The claims; what to add to the text of the reading; and what stands in the way of checking them."""
    if tolerance:
        if not (match := _TOLERANCE.fullmatch(tolerance)) or (match[2] and match[3] == "absolute"):
            raise Unreadable(f"the tolerance {tolerance!r} is not one like 1%, 1e-6 relative or 0.01 absolute")
        size = guards.number(match[1]) / (100 if match[2] else 1)
        is_absolute = match[3] == "absolute" or not (
            match[2] or match[3] or reader.choices.pick("tolerance", rows[1][0].at)
        )
        words = f"{match[1]}%" if match[2] else f"{match[1]} {'absolute' if is_absolute else 'relative'}"
        return [kinds.Approximation(a, b, size, is_absolute)], f" within {words}", ""
    pinned = {condition.lhs for condition in reader.scope.conditions + reader.implied if isinstance(condition, sp.Eq)}
    for value, printed, row in ((a, b, rows[1]), (b, a, rows[0])):
        if printed.is_number and value.free_symbols <= pinned and (place := _last_place(reader, row)):
            return [kinds.PrintedNumber(value, printed, place)], f" to a last place of {float(place):g}", ""
    return [kinds.Equality(a, b)], "", '≈ needs printed digits or a tolerance, such as "within 1%"'


def _last_place(reader: Reader, row: Row) -> sp.Expr | None:
    """One unit of the last digit, if the row is a printed number."""
    text = spelled(node for node in row if node.kind != "space")
    if match := _COMPLEX.fullmatch(text):
        return max(kinds.read_digits(digits)[1] for digits in match.groups() if digits)
    if not (match := _REAL.fullmatch(text)):
        return None
    place = kinds.read_digits(match["digits"])[1] * sp.Integer(10) ** int(match["scale"] or 0)
    zeros = len(match["digits"]) - len(match["digits"].rstrip("0")) if re.fullmatch(r"[1-9]\d*", match["digits"]) else 0
    return place * 10**zeros if zeros and not reader.choices.pick("trailing zeros count", row[0].at) else place
