"""The repair of a slip as a small edit of the author's own LaTeX.

The search for a slip ends with two SymPy expressions. Here the text is edited until it reads as those do.
"""

import random
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import islice

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.checker.steps.facts import Sides
from derivations.checker.steps.integrals import by_linearity
from derivations.checker.steps.unknowns import flattened, restored
from derivations.claims.abstract import is_abstract
from numerics.errors import InputError

_MOST_EDITS = 250
_SCRIPT = r"(?:\{(?:[^{}]|\{[^{}]*\})*\}|\\[A-Za-z]+|\w)"
_NO_NAME = r"\\(?:.?frac|left|right|[Bb]igg?[lr]?|sqrt|cdot|times|approx|partial|(?:arc)?(?:sin|cos|tan)h?|exp|ln|log)"
_LETTER = rf"\\(?:d+ot|hat|bar|tilde|vec|math[a-z]+|text[a-z]*)\b[ ]*{_SCRIPT}|\\[A-Za-z]+|[^\W\d_]"
_PIECE = re.compile(
    rf"""(?P<plain>{_NO_NAME}(?![A-Za-z])|\\[^A-Za-z]|_{_SCRIPT})
       | (?P<power>\^(?:\d|\{{-?\d+\}}))
       | (?P<number>\d+(?:\.\d+)?)
       | (?P<name>(?:{_LETTER})'*(?:_{_SCRIPT})?)""",
    re.VERBOSE,
)
_TERM_START = re.compile(r"(?:^|=|\\approx|[-+(\[]|(?<!_)\{) *(?![-+ ])")
_CALLED = re.compile(r"([A-Za-z]+)(?:_\{[^{}]*\}|_\w)? *(?:\\left)?\(")
_FACTORS = (2, sp.S.Half, 3, sp.Rational(1, 3), 4, sp.Rational(1, 4))
_LOOKALIKES = {"sin": "cos", "cos": "sin"}


def corrected(written: str, repaired: Sides, others: Iterable[str], read: Callable[[str], Iterable[Sides]]) -> str:
    """The text after the first small edit with which it reads as the repaired sides; failing that, SymPy's LaTeX.

    ``others`` are the lines that it was held against, which may hold a symbol that it lacks.
    """
    values: dict[sp.Basic, sp.Float] = {}
    called = set(_CALLED.findall(written))
    bare = _bare(repaired, called)
    wanted, is_plain = _sampled(bare, values), not is_abstract(*repaired)
    numbers = {abs(part) for side in repaired for n in side.atoms(sp.Rational) for part in (n, n.p, n.q)}
    edits = dict.fromkeys(_edits(written, sorted(map(sp.S, numbers)), _names(" ".join([written, *others]))))
    for text in islice(edits, _MOST_EDITS * bool(wanted or not is_plain)):
        with suppress(InputError):
            for sides in read(text):
                if _agree(_sampled(_bare(sides, called), values), wanted) if is_plain else sides == repaired:
                    return text
    return " = ".join(map(sp.latex, bare))


def _bare(sides: Sides, called: set[str]) -> Sides:
    """The sides with h for h(t), if the author writes no argument and it does not matter that it varies."""
    whole = sp.Tuple(*sides)
    kept = {part: part for part in whole.atoms(sp.Derivative, sp.Integral, sp.Sum, sp.Limit, sp.Subs)}
    calls = (call for call in whole.atoms(AppliedUndef) if not call.name.endswith(("_", ",")))
    names = {call: sp.Symbol(call.name) for call in calls if call.name.partition("_")[0] not in called}
    left, right = whole.xreplace(kept | names)
    return left, right


def _sampled(sides: Sides, values: dict[sp.Basic, sp.Float]) -> list[complex]:
    """Both sides at a point, where each derivative, integral and unknown function has a value of its own."""
    if sp.Tuple(*sides).has(sp.Integral, sp.Sum) and not is_abstract(*sides):  # The search has taken these apart.
        sides = restored(by_linearity(flattened(sides[0]))), restored(by_linearity(flattened(sides[1])))
    for part in sp.Tuple(*sides).atoms(sp.Symbol, AppliedUndef, sp.Derivative, sp.Integral, sp.Sum, sp.Limit, sp.Subs):
        values.setdefault(part, sp.Float(random.Random(str(part)).uniform(0.5, 1.5)))
    try:
        return [complex(side.xreplace(values)) for side in sides]
    except (TypeError, ValueError, ArithmeticError, AttributeError):
        return []


def _agree(found: list[complex], wanted: list[complex]) -> bool:
    return bool(found) and all(abs(a - b) <= 1e-10 * abs(b) for a, b in zip(found, wanted, strict=True))


def _names(text: str) -> list[str]:
    return list(dict.fromkeys(match["name"] for match in _PIECE.finditer(text) if match["name"]))


def _edits(text: str, numbers: list[sp.Rational], names: list[str]) -> Iterator[str]:
    """The texts that are one edit away, the likeliest first."""
    for start, end, new in (
        *_signs(text),
        *_squares(text),
        *_numbers(text, numbers),
        *_terms(text),
        *_symbols(text, names),
    ):
        yield " ".join(_joined(_joined(text[:start], new), text[end:]).split())


def _joined(before: str, after: str) -> str:
    """A blank keeps a letter from running into a command."""
    return before + " " * bool(after[:1].isalpha() and re.search(r"\\[A-Za-z]+$", before)) + after


def _signs(text: str) -> Iterator[tuple[int, int, str]]:
    for match in re.finditer(r"(?P<is_first>(?:^|[=({\[]) *)?(?P<sign>[-+]) *", text):
        flipped = "-" if match["sign"] == "+" else "" if match["is_first"] is not None else "+"
        yield match.start("sign"), match.end("sign") if flipped else match.end(), flipped
    for match in _TERM_START.finditer(text):
        if not match[0].startswith(("+", "-")):
            yield match.end(), match.end(), "-"
    for match in re.finditer("(?<=\\\\)(?:sin|cos)", text):
        yield *match.span(), _LOOKALIKES[match[0]]


def _squares(text: str) -> list[tuple[int, int, str]]:
    return [(match.end(), match.end(), "^2") for match in _PIECE.finditer(text) if match["name"]][::-1]


def _numbers(text: str, numbers: list[sp.Rational]) -> Iterator[tuple[int, int, str]]:
    whole = [str(number) for number in numbers if number.is_Integer and number]
    for match in _PIECE.finditer(text):
        if match["number"]:
            multiples = (sp.Rational(match[0]) * factor for factor in _FACTORS)
            near = [str(multiple) for multiple in multiples if multiple.is_Integer]
            yield from ((*match.span(), new) for new in ("", *near, *whole) if new != match[0])
        elif match["power"]:
            old = int(match[0].strip("^{}"))
            for new in (old - 1, old + 1, -old):
                yield *match.span(), "" if new == 1 else f"^{new}" if 0 <= new < 10 else f"^{{{new}}}"
    for match in re.finditer(r"\\[dt]?frac *(?:\{\d+\}|\d) *(?:\{\d+\}|\d)", text):
        yield *match.span(), ""
    for number in numbers:
        for match in _TERM_START.finditer(text):
            if number not in (0, 1):
                is_next_to_number = re.match(r"\d|\\.?frac", text[match.end() :])  # 2\frac{1}{3} may be 2⅓.
                yield match.end(), match.end(), sp.latex(number) + r" \cdot " * bool(is_next_to_number)


def _terms(text: str) -> Iterator[tuple[int, int, str]]:
    """Each term that has a sign before it, dropped."""
    for match in re.finditer("[-+]", text):
        depth = 0
        for end, character in enumerate(text[match.end() :] + "=", match.end()):
            depth += (character in "({[") - (character in ")}]")
            if depth < 0 or (depth == 0 and character in "+-="):
                yield match.start(), end - len(r"\right") * text.endswith(r"\right", 0, end), ""
                break


def _symbols(text: str, names: list[str]) -> Iterator[tuple[int, int, str]]:
    found = [match for match in _PIECE.finditer(text) if match["name"]][::-1]
    yield from ((*match.span(), "") for match in found)
    yield from ((*match.span(), name) for match in found for name in names if name != match[0])
    yield from ((match.start(), match.start(), name) for match in found for name in names)
