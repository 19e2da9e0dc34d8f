"""Conditions that list numbers or name a set of them: ``n = 0, 2, 4, …``, ``a ≠ 0, −1, −2, …``, ``z ∉ (−∞, 0]``."""

from itertools import pairwise

import sympy as sp

from derivations.readers.formulas.reader import Reader
from derivations.readers.formulas.syntax import Node, Row, Unreadable, spelled, split
from numerics.functions.heads import rgamma

SETS = {"R": ["real"], "Z": ["integer"], "N": ["natural"], "C": ["complex"]}
SETS |= {"Reals": ["real"], "Integers": ["integer"], "Naturals": ["natural"], "Complexes": ["complex"]}


def listed(reader: Reader, subject: sp.Expr, is_equal: bool, items: list[Row]) -> list[sp.Basic]:
    """That the subject is one of these, or none of them. An item with ± stands for both of its values."""
    place = next((place for place, item in enumerate(items) if item[0].kind == "dots"), len(items))
    runs = list(dict.fromkeys(tuple(_values(reader, items[:place], sign)) for sign in (1, -1)))
    if place == len(items):
        values = list(dict.fromkeys(value for run in runs for value in run))
        return _one_of(subject, values, items[0][0].at) if is_equal else [sp.Ne(subject, value) for value in values]
    lasts = [_values(reader, items[place + 1 :], sign) for sign in (1, -1)]
    ranges = [_range(run, last, items[0][0].at) for run, last in zip(runs, lasts, strict=False)]
    return _within(subject, ranges, items[0][0].at) if is_equal else _outside(subject, ranges)


def _values(reader: Reader, items: list[Row], sign: int) -> list[sp.Expr]:
    before = reader.sign, reader.has_two_signs
    reader.sign = sign
    values = [reader.expression(item).value for item in items]
    reader.sign, reader.has_two_signs = before
    return values


def _one_of(subject: sp.Expr, values: list[sp.Expr], at: int) -> list[sp.Basic]:
    """That a name has one of a few whole values."""
    if not (subject.is_Symbol and all(value.is_Integer for value in values)):
        raise Unreadable("only a name can run through a list, and only through whole numbers", at)
    options = sp.Or(*(sp.Eq(subject, value) for value in values))
    return [sp.Q.integer(subject), subject >= min(values), subject <= max(values), options]


#: The first value, the step, and the last value if there is one.
_Range = tuple[sp.Expr, sp.Expr, sp.Expr | None]


def _range(run: tuple[sp.Expr, ...], last: list[sp.Expr], at: int) -> _Range:
    steps = {sp.expand(after - before) for before, after in pairwise(run)}
    if run and not steps and run[0].is_Integer:
        steps = {sp.S.NegativeOne if run[0] < 0 and not last else sp.S.One}
    if len(steps) != 1 or not (step := steps.pop()).is_number or step == 0:
        raise Unreadable("only a list with equal steps is understood", at)
    return run[0], step, last[-1] if last else None


def _within(subject: sp.Expr, ranges: list[_Range], at: int) -> list[sp.Basic]:
    first, step, last = ranges[0]
    is_mirrored = ranges[1:] == [(-first, -step, None if last is None else -last)] and first.is_nonnegative
    is_whole = step.is_Integer and (first.is_Integer or (first.is_Symbol and abs(step) == 1))
    if not (subject.is_Symbol and is_whole and (is_mirrored or not ranges[1:])):
        raise Unreadable("only a name can run through a list, and only through whole numbers", at)
    size = abs(subject) if is_mirrored else subject
    low, high = (first, last) if step > 0 else (last, first)
    conditions = [sp.Q.integer(subject), *map(sp.Q.integer, first.free_symbols)]
    conditions += [size >= low] if low is not None and not (is_mirrored and low == 0) else []
    conditions += [size <= high] if high is not None else []
    return conditions + [sp.Ne(sp.Mod(size, abs(step)), rest) for rest in range(abs(step)) if rest != first % abs(step)]


def _outside(subject: sp.Expr, ranges: list[_Range]) -> list[sp.Basic]:
    """Each range is the zeros of a function: 1/Γ(−k) vanishes at k = 0, 1, 2, …"""
    first, step, last = ranges[0]
    if last is None and ranges[1:] == [(first, -step, None)]:
        return [sp.Ne(sp.sin(sp.pi * (subject - first) / step), 0)]
    counts = [
        ((first - subject) / step, None if last is None else (last - first) / step) for first, step, last in ranges
    ]
    return [sp.Ne(rgamma(count) if end is None else sp.rf(count, end + 1), 0) for count, end in counts]


def outside_of(reader: Reader, subject: sp.Expr, row: Row) -> list[sp.Basic]:
    """That the subject is in none of some sets, which ∪ or a comma joins."""
    row = row[0].rows[0] if len(row) == 1 and row[0].is_bracket and "∪" in spelled(row[0].rows[0]) else row
    nodes = [node for node in row if node.kind not in ("space", "comma") and node.text != "∪"]
    return [condition for node in nodes for condition in _outside_one(reader, subject, node)]


def _outside_one(reader: Reader, subject: sp.Expr, node: Node) -> list[sp.Basic]:
    if SETS.get(node.text) == ["integer"] and not node.marks:
        return [sp.Ne(sp.sin(sp.pi * subject), 0)]
    if SETS.get(node.text) == ["real"] and not node.marks:
        return [sp.Ne(sp.im(subject), 0)]
    if node.kind == "group" and node.text == "\\{" and not node.marks and all(items := split(node.rows[0], "comma")):
        return listed(reader, subject, False, items)
    low, high, has_low, has_high = interval(reader, node)
    along = sp.re(subject)
    beside = [(along < low if has_low else along <= low), (along > high if has_high else along >= high)]
    return [
        sp.Or(sp.Ne(sp.im(subject), 0), *(c for c, end in zip(beside, (low, high), strict=True) if not end.is_infinite))
    ]


def interval(reader: Reader, node: Node) -> tuple[sp.Expr, sp.Expr, bool, bool]:
    """The ends of an interval, and whether each belongs to it."""
    if node.kind != "group" or node.marks:
        raise Unreadable("a set of numbers or an interval is expected", node.at)
    ends = [reader.expression(end, node.at).value for end in split(node.rows[0], "comma")]
    if node.text[0] not in "([" or len(ends) != 2 or any(end.has(sp.I) for end in ends):
        raise Unreadable("an interval has two real ends", node.at)
    return ends[0], ends[1], node.text[0] == "[", node.text in ("[", "(]")
