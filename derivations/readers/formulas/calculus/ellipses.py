"""What the dots of 1 + 2 + ⋯ + n, 1 + q + q² + ⋯ and n(n − 1)⋯2·1 stand for."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise, product

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.readers.formulas import guards, terms
from derivations.readers.formulas.reader import BIG_O, Reader
from derivations.readers.formulas.syntax import Unreadable
from derivations.readers.formulas.terms import Term

DOTS = Term(sp.Symbol("…"), "…")
_K = sp.Dummy("k", integer=True)
_SMALL = ("h", "epsilon", "varepsilon", "x", "z", "t")
_FARTHEST_END = 70


def is_dots(term: Term) -> bool:
    """Whether a term is the dots, with or without a sign."""
    return term.value in (DOTS.value, -DOTS.value)


def filled(reader: Reader, parts: Sequence[Term], kind: type) -> list[Term] | None:
    """The terms of a sum, or the factors of a product, with a Sum or Product for the dots; None if no rule is seen."""
    place = next(place for place, part in enumerate(parts) if is_dots(part))
    before, after = list(parts[:place]), list(parts[place + 1 :])
    if not before or any(part.value.is_Matrix for part in parts):
        return None
    if not after:
        return _endless(reader, before, kind)
    if parts[place].value != DOTS.value and not any(term.value.could_extract_minus_sign() for term in before):
        return None  # The minus goes against all terms so far.
    is_endless = len(after) > 1 and is_dots(after[-1])
    if any(map(is_dots, after[:-1])) or (is_dots(after[-1]) and len(after) == 1):
        return None
    if found := _by_last_term(reader, before, after[0], kind, is_endless):
        return found if is_endless else found + after[1:]
    if not is_endless and (found := _by_last_term(reader, after[::-1], before[-1], kind, False)):
        return before[:-1] + found
    return None if is_endless else _to_an_end(reader, before, after, kind)


def _at(general: sp.Expr, index: sp.Symbol, count: int) -> sp.Expr:
    try:
        return guards.substituted(general, {index: sp.Integer(count)})
    except (Unreadable, ValueError):
        return sp.nan


def _is_same(first: sp.Expr, second: sp.Expr) -> bool:
    is_small = first.free_symbols == second.free_symbols and first.count_ops() + second.count_ops() < 24
    return first == second or (is_small and not first.is_Rational and sp.expand_mul(first - second) == 0)


def _matching(general: sp.Expr, index: sp.Symbol, known: Sequence[Term], last: int) -> int:
    """How many of the known terms, counted from their end, a general term gives."""
    count = 0
    while count < len(known) and _is_same(_at(general, index, last - count), known[-1 - count].value):
        count += 1
    return count


def _by_last_term(reader: Reader, before: list[Term], last: Term, kind: type, is_endless: bool) -> list[Term] | None:
    """The last term shows the rule, as n² does in 1 + 4 + ⋯ + n²."""
    for index in sorted(last.value.free_symbols - before[-1].value.free_symbols, key=str):
        is_member = any(index in call.free_symbols for call in last.value.atoms(AppliedUndef))
        for position in range(len(before) + 3):
            count = _matching(last.value, index, before, position)
            if count >= min(2 - is_member, len(before)):
                general = last.value.xreplace({index: _K})
                run = _run(reader, kind, general, sp.Integer(position - count + 1), sp.oo if is_endless else index)
                return [*before[:-count], run]
    return None


def _to_an_end(reader: Reader, before: list[Term], after: list[Term], kind: type) -> list[Term] | None:
    for general in _rules([term.value for term in before[-3:]], is_bounded=True):
        equation = sp.together(general - after[0].value).as_numer_denom()[0]
        steps = sp.expand((after[0].value - before[-1].value) / (before[-1].value - _at(general, _K, -1)))
        if sp.expand(general.diff(_K)).is_Rational and _counts_steps(steps):  # 1·3⋯(4n + 1)
            count = _matching(general, _K, before, 0)
            return [*before[:-count], _run(reader, kind, general, sp.Integer(1 - count), steps), *after[1:]]
        is_polynomial = equation.free_symbols == {_K} and equation.is_polynomial(_K)
        for end in sp.Poly(equation, _K).ground_roots() if is_polynomial else range(1, _FARTHEST_END):
            if end > 0 and end == int(end) and _is_same(_at(general, _K, int(end)), after[0].value):
                count = _matching(general, _K, before, 0)
                run = _run(reader, kind, general, sp.Integer(1 - count), sp.Integer(end))
                return [*before[:-count], run, *after[1:]]
    return None


def _counts_steps(steps: sp.Expr) -> bool:
    """Whether this is a whole number wherever its names are."""
    terms = [term.as_coeff_Mul() for term in sp.Add.make_args(steps)]
    is_whole = all(factor.is_Integer and (rest.is_Symbol or rest == 1) for factor, rest in terms)
    return is_whole and any(factor > 0 and rest.is_Symbol for factor, rest in terms)


def _endless(reader: Reader, before: list[Term], kind: type) -> list[Term] | None:
    values = [term.value for term in before[-3:]]
    order = _next_order(values) if kind is sp.Sum else None
    is_geometric = len(values) == 3 and values[0] != 0 and _is_same(values[1] / values[0], values[2] / values[1])
    if order is not None and (not is_geometric or reader.choices.departs("the dots are higher powers")):
        return [*before, Term(BIG_O(order), f"O({order})".replace("**", "^"))]
    for general in _rules(values, is_bounded=False):
        count = _matching(general, _K, before, 0)
        if not is_geometric:
            reader.opaque.add("the rule behind the dots")
        return [*before[:-count], _run(reader, kind, general, sp.Integer(1 - count), sp.oo)]
    return None


def _next_order(values: Sequence[sp.Expr]) -> sp.Expr | None:
    """The power after the last, if the terms are those of a power series."""
    if len(values) < 2:
        return None
    powers = [value.as_powers_dict() for value in values]
    for base in sorted(powers[-1], key=lambda base: (_SMALL.index(str(base)) if str(base) in _SMALL else 9, str(base))):
        old, new = (sp.S(power.get(base, 0)) for power in powers[-2:])
        is_factor = base.is_Symbol or (base.is_Add and base.is_polynomial() and not base.is_number)
        rests = [value / base**power for value, power in zip(values[-2:], (old, new), strict=True)]
        if (
            is_factor
            and old.is_Integer
            and new.is_Integer
            and abs(new) > abs(old)
            and not any(r.has(*base.free_symbols) for r in rests)
        ):
            return base ** (new + sp.sign(new))
    return None


def _rules(values: Sequence[sp.Expr], is_bounded: bool) -> Iterator[sp.Expr]:
    """General terms that give these values, the last of them at k = 0. With a known end, two values are enough."""
    if len(values) < 3 - is_bounded or any(value == 0 for value in values):
        return
    last, previous = values[-1], values[-2]
    guesses = [last + _K * (last - previous)] * is_bounded + [last * (last / previous) ** _K]
    rest = _generalised(previous.as_coeff_Mul()[1], last.as_coeff_Mul()[1])
    numbers = [value.as_coeff_Mul()[0] for value in values]
    if rest is not None and all(number.is_Rational for number in numbers):
        sign = sp.sign(numbers[-1]) * sp.sign(numbers[-1] * numbers[-2]) ** _K
        tops, bottoms = _number_rules([abs(n.p) for n in numbers]), _number_rules([n.q for n in numbers])
        guesses += [sign * top / bottom * rest for top, bottom in product(tops, bottoms)]
    known = [Term(value, "") for value in values]
    yield from (general for general in guesses if _matching(general, _K, known, 0) == len(values))


def _number_rules(numbers: Sequence[int]) -> list[sp.Expr]:
    """Rules for a row of whole numbers: powers and factorials of a steady count, and products such as k(k + 1)."""
    shapes: list[Callable[[sp.Expr], sp.Expr]] = [*(lambda x, p=p: x**p for p in (1, 2, 3, 4)), sp.factorial]
    shapes += [lambda x: x * (x + 1), lambda x: x * (x + 2), lambda x: 2**x, lambda x: 3**x]
    rules = []
    for count, shape in enumerate(shapes):
        table = {shape(sp.Integer(x)): x for x in range(24)} if count else dict(zip(numbers, numbers, strict=True))
        steps = [table.get(number) for number in numbers]
        if None not in steps and len({b - a for a, b in pairwise(steps)}) == 1:  # type: ignore[operator]
            rules.append(shape(steps[-1] + (steps[-1] - steps[-2]) * _K))  # type: ignore[operator]
    return rules


def _generalised(previous: sp.Expr, last: sp.Expr) -> sp.Expr | None:
    """Two expressions that differ only in whole numbers, with each of those counting on steadily."""
    if previous == last:
        return last
    if previous.is_Integer and last.is_Integer:
        return last + (last - previous) * _K
    if previous.func != last.func or len(previous.args) != len(last.args) or not last.args:
        return None
    parts = [_generalised(old, new) for old, new in zip(previous.args, last.args, strict=True)]
    return None if any(part is None for part in parts) or isinstance(last, sp.Derivative) else last.func(*parts)


def _run(reader: Reader, kind: type, general: sp.Expr, start: sp.Expr, end: sp.Expr) -> Term:
    taken = {symbol.name for symbol in general.free_symbols | end.free_symbols} | {*reader.bound}
    index = sp.Symbol(next(name for name in (*"kmnlpq", "k''") if name not in taken), integer=True)
    shift = start if start < 0 else 0
    general, start, end = general.xreplace({_K: index + shift}), start - shift, end - shift
    reader.counts_between(start, end)
    text = f"{kind.__name__}({general}, ({index}, {start}, {end}))".replace("**", "^")
    step, count = general.diff(index), end - start + 1
    if kind is sp.Product and step.is_Rational and step != 0 and count.free_symbols and not count.has(sp.oo):
        # In closed form it can stand in a series, whose tail needs its terms between the whole numbers.
        return Term(step**count * sp.rf(_at(general, index, start) / step, count), text, terms.Rank.ATOM)
    return Term(kind(general, (index, start, end)), text, terms.Rank.ATOM)
