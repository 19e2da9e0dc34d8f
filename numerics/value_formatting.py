"""Python's format specifications for numbers of which only some digits hold."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from flint import arb

_SPEC = re.compile(
    r"(?P<align>.?[<>=^])?(?P<sign>[-+ ]?z?#?)(?P<width>\d*)(?P<group>[,_]?)"
    r"(?:\.(?P<precision>\d+))?(?P<kind>[eEfFgG%]?)"
)
_DOUBLE_DIGITS, _DOUBLE_EXPONENT = 15, 300


class Part(NamedTuple):
    """A real or an imaginary part: the digits that hold, and the ball that they come from."""

    text: str
    ball: arb

    def most_precision(self, kind: str) -> float:
        """The largest precision of this kind of format that shows no doubtful digit."""
        if self.ball.is_exact():
            return float("inf")
        _, figures, exponent = Decimal(self.text).as_tuple()
        if self.text == "0":
            if kind not in "fF%":
                return float("inf")
            exponent = Decimal((2 * self.ball.abs_upper()).str(3, radius=False)).adjusted() + 1
        return {"f": -int(exponent), "%": -int(exponent) - 2, "e": len(figures) - 1}.get(kind.lower(), len(figures))

    def number(self, kind: str, precision: int) -> float | Decimal:
        """A float where that is enough, since a Decimal writes its exponent in another way."""
        if self.text == "0":
            return 0.0
        # The midpoint, as the text would be rounded twice.
        size = Decimal(self.text).adjusted()
        shown = precision + {"f": size + 1, "%": size + 3, "e": 1}.get(kind.lower(), 0)
        exact = Decimal(self.ball.mid().str(max(shown, 0) + 20, radius=False))
        return float(exact) if shown <= _DOUBLE_DIGITS and abs(size) < _DOUBLE_EXPONENT else exact


def formatted(plain: str, parts: Sequence[Part], spec: str) -> str:
    """One part as a float would be formatted, or two as a complex. Without a precision or a kind, the plain text.

    >>> third = Part("0.33333", arb("0.333333 +/- 1e-6"))
    >>> formatted("", [third], "6.1%"), formatted("", [third], ".9f"), formatted("", [third, third], ".1e")
    (' 33.3%', '0.33333', '3.3e-01+3.3e-01j')
    """
    match = _SPEC.fullmatch(spec)
    if match is None:
        raise ValueError(f"Invalid format specifier {spec!r} for object of type 'Value'")
    align, sign, width, group = match["align"] or "", match["sign"], match["width"], match["group"]
    if not (match["precision"] or match["kind"]):
        return format(("+" if "+" in sign and plain[0] != "-" else "") + plain, f"{align or '>'}{width}")
    kind = match["kind"] or "g"
    if min(part.most_precision(kind) for part in parts) < 0:  # Not even the units hold.
        kind = "e"
    precision = int(min(int(match["precision"] or 6), *(part.most_precision(kind) for part in parts)))
    real, *imaginary = (part.number(kind, precision) for part in parts)
    tail = f"{group}.{precision}{kind}"
    if not imaginary:
        return format(real, f"{align}{sign}{width}{tail}")
    return format(f"{real:{sign}{tail}}{imaginary[0]:+{tail}}j", f"{align or '>'}{width}")
