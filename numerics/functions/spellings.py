"""How books print a function, in the short form that the table uses.

``P_{n}^{(a,b)}(x)`` is a letter with scripts and arguments. What is no parameter of the row must stand there as it is,
as the 1 does in ``H_{nu}^{(1)}(z)``. A font is a suffix: ``Hbold``, ``Psf``, ``Ccal``. After the pattern may come:

- ``mu=0``: the value of a parameter that is not printed;
- ``shared``: the letter has many other uses, so in a document it is first taken for the author's own;
- ``beside erf erfc``: that is so in any formula, unless one of these names stands in it too.

The modulus ``k`` in a pattern stands for the parameter ``m`` of an elliptic function.
"""

import re
from dataclasses import dataclass

from numerics.functions.rows import Row

_PATTERN = re.compile(
    r"(?P<text>[A-Za-z0-9]+)(?P<primes>'*)(?:_\{(?P<sub>[^}]*)\})?(?:\^\{(?P<sup>[^}]*)\})?(?:\((?P<inside>.*)\))?"
)


@dataclass(frozen=True)
class Spelling:
    """One way to print the function of a row."""

    row: Row
    pattern: str
    text: str
    primes: int
    sub: tuple[str, ...]
    sup: tuple[str, ...]
    #: Whether the superscript stands in brackets.
    is_bracketed: bool
    #: Empty for a number that takes no bracket, such as a zero.
    inside: tuple[str, ...]
    separators: str
    given: dict[str, str]
    is_shared: bool
    beside: frozenset[str]


def spellings(row: Row) -> list[Spelling]:
    """The ways in which a function is printed."""
    return [_spelling(row, text) for text in row.printed]


def _spelling(row: Row, text: str) -> Spelling:
    text, _, beside = text.partition(" beside ")
    pattern, *notes = text.split()
    parts = _PATTERN.fullmatch(pattern)
    assert parts is not None, pattern
    sub, sup, inside = (parts[name] or "" for name in ("sub", "sup", "inside"))
    return Spelling(
        row=row,
        pattern=pattern,
        text=parts["text"],
        primes=len(parts["primes"]),
        sub=_items(sub),
        sup=_items(sup.strip("()")),
        is_bracketed=sup.startswith("("),
        inside=_items(inside),
        separators=re.sub("[^,;|]", "", inside),
        given=dict(note.split("=") for note in notes if "=" in note),
        is_shared="shared" in notes or bool(beside),
        beside=frozenset(beside.split()),
    )


def _items(text: str) -> tuple[str, ...]:
    return tuple(re.findall("[^,;|]+", text))
