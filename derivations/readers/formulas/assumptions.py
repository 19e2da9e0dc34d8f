"""Assumptions as people write them: ``0 < k < 1``, ``m, n integer``, ``x ∈ [0, 1)``, ``n = 0, 1, 2, …``."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import sympy as sp

from derivations.claims.domain import domain_of
from derivations.evidence.sampling import Sampler
from derivations.readers.formulas import calculus
from derivations.readers.formulas.reader import Reader
from derivations.readers.formulas.rows import FormulaReader
from derivations.readers.formulas.scope import Choices, Scope, every_reading
from derivations.readers.formulas.statements import Formula
from derivations.readers.formulas.syntax import Node, Row, Unreadable, spelled, split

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
_SETS = {"R": ["real"], "Z": ["integer"], "N": ["natural"], "C": ["complex"]}
_SETS |= {"Reals": ["real"], "Integers": ["integer"], "Naturals": ["natural"], "Complexes": ["complex"]}
_SUBSETS = {"": [], "+": ["positive"], ">0": ["positive"], "-": ["negative"], ">=0": ["nonnegative"]}
_FILLERS = ("is", "are", "an", "be", "number", "numbers")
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


def read_assumptions(formulas: tuple[Formula, ...], scope: Scope) -> Assumptions:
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
    for condition in found.conditions:
        if any(map(_is_out_of_reach, condition.atoms(sp.Derivative, sp.Limit, sp.Integral, sp.Sum, sp.Product))):
            raise Unreadable("a condition on a derivative, an integral, a limit or a series cannot be used")
    if found.conditions:
        symbols = set().union(*(condition.free_symbols for condition in found.conditions))
        Sampler(domain_of(scope.conditions + found.conditions, symbols), symbols).ordinary(1)
    return found


def _is_out_of_reach(operator: sp.Expr) -> bool:
    """A constant can be worked out once, and a sum between whole numbers quickly."""
    if isinstance(operator, (sp.Sum, sp.Product)):
        ends = [end for _, *pair in operator.limits for end in pair]
        return bool(operator.free_symbols) and not all(end.is_integer or not end.is_number for end in ends)
    return bool(operator.free_symbols)


def _read_items(items: list[Row], is_latex: bool, scope: Scope, found: Assumptions) -> None:
    subjects: list[Row] = []
    while items:
        item = items.pop(0)
        if system := next((node.text.lower() for node in item if node.text.lower() in _COORDINATES), ""):
            found.kinds["coordinates"] = system
            continue
        if len(item) == 1 and item[0].is_name and items:
            subjects.append(item)  # The x of "x, y > 0".
            continue
        if items and _may_share_bounds(item, items[0]):
            raise Unreadable(
                "this may bound each variable on one side or on both; write each range in full", item[0].at
            )
        if any(other[0].kind == "dots" for other in items[:5]) and [n.text for n in item if n.kind == "relation"] == [
            "="
        ]:
            item, items = _enumeration(item, items)
            found.conditions += [sp.Q.integer(sp.Symbol(row[0].name)) for row in (item, *subjects)]
        for row in (*(subject + item[1:] for subject in subjects), item):
            found.variables |= _declared(row)
            found.conditions += _only_reading(row, is_latex, found.added_to(scope), found)
        subjects = []


def _only_reading(row: Row, is_latex: bool, scope: Scope, found: Assumptions) -> list[sp.Basic]:
    def read(choices: Choices) -> list[sp.Basic]:
        reader = FormulaReader(row, scope, choices, is_latex)
        with reader.pointing_at(row[0]):
            conditions = _conditions(reader, row, found)
        if reader.has_two_signs:
            raise Unreadable("± cannot stand in an assumption", row[0].at)
        return conditions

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
    if signs == ["in"] and _is_unit(sides[1]):
        found.units[calculus.variable_in(sides[0], row[0].at)] = sides[1]
        return []
    if signs == ["in"]:
        return _membership(reader, reader.expression(sides[0], row[0].at).value, sides[1])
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


def _is_unit(row: Row) -> bool:
    """Whether what stands after "in" is a unit. The sets win over the newton N and the coulomb C."""
    return (
        bool(row) and row[0].kind in ("letter", "word", "unit", "number") and (len(row) > 1 or row[0].text not in _SETS)
    )


def _membership(reader: Reader, subject: sp.Expr, row: Row) -> list[sp.Basic]:
    node = row[0] if len(row) == 1 else Node("end")
    script = "".join(spelled(mark.rows[0]) for mark in node.marks if mark.rows)
    if node.text in _SETS and (script in _SUBSETS or (script == "0" and node.text[0] == "N")):
        words = ["integer", "nonnegative"] if script == "0" else _SETS[node.text] + _SUBSETS[script]
        return [condition for word in words for condition in PROPERTIES[word](subject)]
    if node.kind != "group" or node.marks:
        raise Unreadable("a set of numbers or an interval is expected", row[0].at if row else None)
    values = [reader.expression(end, node.at).value for end in split(node.rows[0], "comma")]
    if node.text in ("{", "\\{") and all(value.is_Integer for value in values):
        options = sp.Or(*(sp.Eq(subject, value) for value in values))
        return [sp.Q.integer(subject), subject >= min(values), subject <= max(values), options]
    if node.text[0] not in "([" or len(values) != 2:
        raise Unreadable("an interval has two ends", node.at)
    low, high = values
    above = subject >= low if node.text[0] == "[" else subject > low
    below = subject <= high if node.text in ("[", "(]") else subject < high
    return [sp.Q.real(subject), *[above] * (low != -sp.oo), *[below] * (high != sp.oo)]


def _declared(row: Row) -> set[str]:
    """The names that an assumption shows to be variables, though they may look like constants."""
    sides = split(tuple(node for node in row if not _is_property(node) and node.text not in _FILLERS), "relation")
    bare = [side[0].name for side in sides if len(side) == 1 and side[0].is_name and not side[0].script("sup")]
    bare = bare[:1] if any(node.text == "in" for node in row) else bare
    bare = [name for name in bare if name not in ("pi", "oo", "inf", *_SETS) or name == sides[0][0].name != "pi"]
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


def _enumeration(first: Row, items: list[Row]) -> tuple[Row, list[Row]]:
    """n = 0, 1, 2, … as the comparison n ≥ 0, and the items that come after it."""
    (name, start), dots = (
        split(first, "relation"),
        next(place for place, item in enumerate(items) if item[0].kind == "dots"),
    )
    listed = [spelled(row) for row in (start, *items[:dots])]
    if not (listed[0].isdigit() and listed == [str(int(listed[0]) + step) for step in range(len(listed))] and name):
        raise Unreadable("only a list of consecutive whole numbers is understood", first[0].at)
    rest = items[dots + 1 :]
    if rest and len(split(rest[0], "relation")) == 1 and not any(map(_is_property, rest[0])):
        rest[0] = (*name, Node("relation", "<=", first[0].at), *rest[0])
    return (*name, Node("relation", ">=", first[0].at), *start), rest
