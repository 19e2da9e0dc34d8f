"""How far apart the sides of a line may be because its numbers are rounded."""

import re

from derivations.claims.kinds import read_digits
from derivations.readers.formulas.relations import Reading

_NUMBER = re.compile(r"(?<![\w.^])(?<!\^\()(?<!\^\(-)(\d+\.?\d*|\.\d+)(?![\d.^])")
#: Rounded inputs and cut corners can put a worked number this far off.
ROUGHLY = 0.06


def has_decimals(text: str) -> bool:
    """Whether a reading has a number with a decimal point."""
    return any("." in digits for digits in _NUMBER.findall(text))


def tolerance(reading: Reading, is_rounded: bool) -> float:
    """One unit of the last printed digit, as a share. ``is_rounded`` says that even a whole number may be."""
    shares = [0.0]
    left, _, right = reading.text.partition(f" {reading.relation} ")
    for side, text in zip(reading.sides, (left, right.partition(" to a last place")[0]), strict=True):
        numbers = _NUMBER.findall(text)
        is_result = side.is_number and len(numbers) == 1 and "/" not in text
        for digits in numbers:
            value, place = read_digits(digits)
            is_long = "." in digits and len(digits.replace(".", "").lstrip("0")) > 1 + digits.endswith("5")
            if value and (is_long or (is_result and (is_rounded or "." in digits))):
                zeros = len(digits) - len(digits.rstrip("0")) if "." not in digits and reading.relation == "≈" else 0
                shares.append(float(place * 10**zeros / value) * (1 if is_long else 0.5))
    return sum(shares)
