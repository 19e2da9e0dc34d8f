"""Assumptions as people write them: ``0 < k < 1``, ``m, n integer``, ``x ∈ [0, 1)``, ``n = 0, 1, 2, …``."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import takewhile

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.claims.domain import domain_of
from derivations.evidence.sampling import Sampler
from derivations.readers.formulas import calculus, number_sets
from derivations.readers.formulas.number_sets import SETS
from derivations.readers.formulas.reader import Reader
from derivations.readers.formulas.rows import FormulaReader
from derivations.readers.formulas.scope import Choices, Scope, every_reading
from derivations.readers.formulas.statements import Formula, Role, Statement
from derivations.readers.formulas.syntax import Node, Row, Unreadable, rows_within, spelled, split

KINDS: tuple[str, ...] = ("matrix", "operator", "vector", "scalar", "constant", "random")
KINDS += ("hermitian", "unitary", "symmetric", "orthogonal", "invertible")
_COORDINATES = ("cartesian", "cylindrical", "spherical", "polar")
PROPERTIES: dict[str, Callable[[sp.Expr], list[sp.Basic]]] = {
    **{name: lambda x, name=name: [getattr(sp.Q, name)(x)] for name in ("real", "integer", "complex", "even", "odd")},
    "positive": lambda x: [x > 0],
    "negative": lambda x: [x < 0],
    "nonnegative": lambda x: [x >= 0],
    "nonpositive": lambda x: [x <= 0],
    "nonzero": lambda x: [sp.Ne(x, 0)],
    "natural": lambda x: [sp.Q.integer(x), x >= 1],
    **{name: lambda _: [] for name in ("function", "coordinate", "matrice", *KINDS, *_COORDINATES)},
}
_USUAL = ", ".join(name for name in PROPERTIES if name not in ("coordinate", "matrice", *_COORDINATES))
_SUBSETS = {"": [], "+": ["positive"], ">0": ["positive"], "-": ["negative"], ">=0": ["nonnegative"]}
_FILLERS = ("is", "are", "an", "be", "number", "numbers")
#: The relations that go with the upper and the lower sign of ±.
_WITH_SIGNS = {"≷": (">", "<"), "≶": ("<", ">")}
_CONSTANTS = ("e", "E", "i", "j", "I")


@dataclass
class Assumptions:
    """What some assumptions say."""

    conditions: list[sp.Basic] = field(default_factory=list)
    variables: set[str] = field(default_factory=set)
    functions: set[str] = field(default_factory=set)
    kinds: dict[str, str] = field(default_factory=dict)
    units: dict[str, Row] = field(default_factory=dict)
    #: From ``x → 0+``: the variable, the point and the side.
    approach: tuple[sp.Symbol, sp.Expr, str] | None = None
    #: What holds only for the upper sign of ± (1) or for the lower one (−1), as Re z ≷ 0 does.
    by_sign: dict[int, list[sp.Basic]] = field(default_factory=dict)

    def added_to(self, scope: Scope) -> Scope:
        """The scope with these assumptions in force."""
        return replace(
            scope,
            conditions=scope.conditions + self.conditions,
            variables=scope.variables | self.variables,
            functions=scope.functions | self.functions,
            kinds=scope.kinds
            | {n: f"{scope.kinds.get(n, '')} {kind}".strip() for n, kind in self.kinds.items()}
            | {n: kind for n, kind in self.kinds.items() if n == "coordinates"},
            units=scope.units | self.units,
        )


def read_assumptions(formulas: tuple[Formula, ...], scope: Scope, statement: Statement | None = None) -> Assumptions:
    """What some lists of assumptions say together, if some point meets them and those of the scope."""
    found = Assumptions()
    for formula in formulas:
        row = formula.row
        if len(row) == 1 and row[0].kind == "group" and row[0].text == "(" and not row[0].marks:
            row = row[0].rows[0]
        row = tuple(replace(node, kind="comma") if node.text == "and" else node for node in row)
        items = [item for item in split(row, "comma", "semicolon") if item]
        if not items:
            raise Unreadable("an assumption is expected")
        _read_items(items, formula.is_latex, scope, found)
    if found.by_sign:
        _settle_signs(found, statement, formulas)
    for signed in found.by_sign.values() or [[]]:
        if conditions := found.conditions + signed:
            symbols = set().union(*(condition.free_symbols for condition in conditions))
            parts = sp.Tuple(*conditions).atoms(sp.Derivative, sp.Integral)
            if any(by[0] in symbols for part in parts for by in part.args[1:]):
                raise Unreadable("a condition cannot differentiate or integrate by one of its own symbols")
            if calls := sp.Tuple(*conditions).atoms(AppliedUndef):
                raise Unreadable(
                    f"a condition on the values of the unknown function {min(c.name for c in calls)} cannot be used"
                )
            Sampler(domain_of(scope.conditions + conditions, symbols), symbols).ordinary(1)
    return found


def _settle_signs(found: Assumptions, statement: Statement | None, formulas: tuple[Formula, ...]) -> None:
    """The ± of a condition goes with that of its formula. Beside a formula without one, it holds for both signs."""
    rows = rows_within(statement.formula.row) if statement else ()
    is_paired = any(node.text in ("±", "∓") for row in rows for node in row)
    if not is_paired and not any(node.text in _WITH_SIGNS for formula in formulas for node in formula.row):
        found.conditions += [*found.by_sign.pop(1), *found.by_sign.pop(-1)]
    elif statement is None or statement.role is not Role.CLAIM or statement.sources:
        raise Unreadable("a condition with two signs can stand only beside an identity", formulas[0].row[0].at)


def _read_items(items: list[Row], is_latex: bool, scope: Scope, found: Assumptions) -> None:
    subjects: list[Row] = []
    while items:
        item = _with_remark_in_line(items.pop(0))
        if system := next((node.text.lower() for node in item if node.text.lower() in _COORDINATES), ""):
            found.kinds["coordinates"] = system
            continue
        if _is_bare(item) and items:
            subjects.append(item)  # The x of "x, y > 0".
            continue
        if items and _may_share_bounds(item, items[0]):
            raise Unreadable(
                "this may bound each variable on one side or on both; write each range in full", item[0].at
            )
        while items and _goes_on(item, items):
            item = (*item, Node("comma", ",", items[0][0].at), *items.pop(0))
        start = next((place for place, node in enumerate(item) if not _is_bare((node,))), 1) or 1
        for row in (*(subject + item[start:] for subject in subjects), item):
            found.variables |= _declared(row)
            _read_signs(row, is_latex, found.added_to(scope), found)
        subjects = []


def _is_bare(row: Row) -> bool:
    """Whether a row says nothing by itself."""
    return not any(node.kind == "relation" or _is_property(node) or node.text in _FILLERS for node in row)


def _goes_on(item: Row, rest: list[Row]) -> bool:
    """Whether the next item goes on with this one's list. A name may be the subject of a new assumption instead."""
    if [node.text for node in item if node.kind == "relation"] not in (["="], ["!="]) or not _is_bare(rest[0]):
        return False
    run = list(takewhile(_is_bare, rest))
    is_number = all(node.name in ("pi", "i") for row in rows_within(rest[0]) for node in row if node.is_name)
    return is_number or item[-1].kind == "dots" or any(other[0].kind == "dots" for other in run)


def _with_remark_in_line(item: Row) -> Row:
    """x ≤ 1 − δ (< 1) as one chain."""
    inside = item[-1].rows[0] if item[-1].is_bracket and not item[-1].marks else ()
    return (*item[:-1], *inside) if inside and inside[0].kind == "relation" else item


def _read_signs(row: Row, is_latex: bool, scope: Scope, found: Assumptions) -> None:
    upper = _only_reading(row, is_latex, scope, found, 1)
    has_signs = any(node.text in ("±", "∓", *_WITH_SIGNS) for inner in rows_within(row) for node in inner)
    lower = _only_reading(row, is_latex, scope, found, -1) if has_signs else upper
    if upper == lower or any(node.text == "!=" for node in row):
        found.conditions += dict.fromkeys(upper + lower)
    else:
        for sign, conditions in ((1, upper), (-1, lower)):
            found.by_sign.setdefault(sign, []).extend(conditions)


def _only_reading(row: Row, is_latex: bool, scope: Scope, found: Assumptions, sign: int) -> list[sp.Basic]:
    row = tuple(replace(n, text=_WITH_SIGNS[n.text][sign < 0]) if n.text in _WITH_SIGNS else n for n in row)

    def read(choices: Choices) -> list[sp.Basic]:
        reader = FormulaReader(row, scope, choices, is_latex, sign)
        with reader.pointing_at(row[0]):
            return _conditions(reader, row, found)

    first, *others = (conditions for conditions, choices in every_reading(read) if not choices.unlikely)
    if any(other != first for other in others):
        raise Unreadable(f"this may mean {first[0]} or {others[0][0]}; add brackets or a *", row[0].at)
    found.variables |= {symbol.name for condition in first for symbol in condition.free_symbols}
    return first


def _conditions(reader: Reader, row: Row, found: Assumptions) -> list[sp.Basic]:
    sides, signs = split(row, "relation"), [node.text for node in row if node.kind == "relation"]
    if signs == ["->"]:
        point, side = calculus.approach(reader, sides[1])
        found.approach = (reader.symbol(calculus.variable_in(sides[0], row[0].at)), point.value, side)
        return []
    if signs == ["in"] and _is_unit(reader, sides[1]):
        found.units[calculus.variable_in(sides[0], row[0].at)] = sides[1]
        return []
    if signs == ["in"]:
        return _membership(reader, reader.expression(sides[0], row[0].at).value, sides[1])
    if signs == ["∉"]:
        return number_sets.outside_of(reader, reader.expression(sides[0], row[0].at).value, sides[1])
    if signs in (["="], ["!="]) and len(items := split(sides[1], "comma")) > 1:
        said = [node for node in sides[0] if _is_property(node)]
        subject = reader.expression(tuple(node for node in sides[0] if node not in said), row[0].at).value
        own = [c for node in said for c in PROPERTIES[node.text.lower().removesuffix("s")](subject)]
        return own + number_sets.listed(reader, subject, signs == ["="], items)
    words = [node.text.lower().removesuffix("s") for node in row if _is_property(node)]
    rest = tuple(node for node in row if not _is_property(node) and node.text not in _FILLERS and node.kind != "space")
    rest = rest[:-1] if len(rest) == 2 and rest[1].text == "a" and words and not signs else rest
    if kinds := [word for word in (word.replace("matrice", "matrix") for word in words) if word in KINDS]:
        found.kinds[calculus.variable_in(rest[:1], row[0].at)] = " ".join(kinds)
    if "function" in words:
        name = calculus.variable_in(rest[:1], row[0].at)
        if len(words) > 1:
            raise Unreadable("nothing can be assumed of an arbitrary function's values", row[0].at)
        found.functions.add(name)
        found.variables.discard(name)
        return []
    if not words and not signs:
        raise Unreadable(f"an assumption is a comparison such as x > 0, or a name with one of {_USUAL}")
    subjects = split(rest, "relation")[: None if signs == ["!="] else 1] if words else []  # "integer m ≠ n"
    values = [reader.expression(subject, row[0].at).value for subject in subjects]
    conditions = [c for word in words for value in values if value.free_symbols for c in PROPERTIES[word](value)]
    return conditions + ([reader.comparison(rest)[0]] if signs else [])


def _is_property(node: Node) -> bool:
    return node.kind == "word" and node.text.lower().removesuffix("s") in PROPERTIES


def _is_unit(reader: Reader, row: Row) -> bool:
    """Whether what stands after "in" is a unit. The sets win over the newton N and the coulomb C."""
    if row and reader.scope.is_document and reader.is_latex and row[0].kind == "letter" and not row[0].is_upright:
        return False  # v ∈ V is not in volts.
    return (
        bool(row)
        and row[0].kind in ("letter", "word", "unit", "number")
        and (row[0].text not in SETS or (len(row) > 1 and "∖" not in spelled(row)))
    )


def _membership(reader: Reader, subject: sp.Expr, row: Row) -> list[sp.Basic]:
    if place := next((place for place, node in enumerate(row) if node.text == "∖"), 0):
        whole, taken_out = split(row[:place])[0], row[place + 1 :]
        return _membership(reader, subject, whole) + number_sets.outside_of(reader, subject, taken_out)
    node = row[0] if len(row) == 1 else Node("end", at=row[0].at if row else 0)
    script = "".join(spelled(mark.rows[0]) for mark in node.marks if mark.rows)
    if node.text in SETS and (script in _SUBSETS or (script == "0" and node.text[0] == "N")):
        words = ["integer", "nonnegative"] if script == "0" else SETS[node.text] + _SUBSETS[script]
        return [condition for word in words for condition in PROPERTIES[word](subject)]
    if node.text in ("{", "\\{") and not node.marks and all(items := split(node.rows[0], "comma")):
        return number_sets.listed(reader, subject, True, items)
    low, high, has_low, has_high = number_sets.interval(reader, node)
    above, below = subject >= low if has_low else subject > low, subject <= high if has_high else subject < high
    return [sp.Q.real(subject), *[above] * (low != -sp.oo), *[below] * (high != sp.oo)]


def _declared(row: Row) -> set[str]:
    """The names that an assumption shows to be variables, though they may look like constants."""
    sides = split(tuple(node for node in row if not _is_property(node) and node.text not in _FILLERS), "relation")
    bare = [side[0].name for side in sides if len(side) == 1 and side[0].is_name and not side[0].script("sup")]
    bare = bare[:1] if any(node.text == "in" for node in row) else bare
    bare = [name for name in bare if name not in ("pi", "oo", "inf", *SETS) or name == sides[0][0].name != "pi"]
    subjects = [name for name in bare if name not in _CONSTANTS]
    is_ordered = any(node.text in ("<", "<=", ">", ">=") for node in row)
    return {name for name in bare if not subjects or name in subjects or (is_ordered and name in "ijI")} - {"oo"}


def _may_share_bounds(item: Row, follower: Row) -> bool:
    """Whether two items read 0 < a, b < 1."""
    first, second = split(item, "relation"), split(follower, "relation")
    signs = {node.text[0] for node in (*item, *follower) if node.kind == "relation"}
    if len(first) != 2 or len(second) != 2 or signs != {"<"} or not (first[0] and first[1] and second[0]):
        return False
    return not first[0][-1].is_name and all(len(side) == 1 and side[0].is_name for side in (first[1], second[0]))
