"""What one formula shows of its names: which are differentiated, called, defined or left bare."""

import re
from dataclasses import dataclass, field, replace

from derivations.readers.formulas.functions import CONSTANTS, FUNCTIONS
from derivations.readers.formulas.patterns.differentials import (
    RATE,
    has_lone_differentials,
    held_names,
    lone_ds,
    variable_name,
    with_calculus,
)
from derivations.readers.formulas.patterns.operators import is_operator, term_length
from derivations.readers.formulas.syntax import GREEK_NAMES, Node, Row, Unreadable, is_call, split

LOOKS_CONSTANT = re.compile(
    r"(?:[abcdegjkmnACDGKM]|pi|hbar|alpha|beta|kappa|lambda|omega|mu|(?:var)?epsilon)(?:_.*)?|.*_[0o]"
)
_END = Node("end")


@dataclass(frozen=True)
class Operand:
    """Something that a formula differentiates."""

    #: The bare names in it, the arguments of its functions among them.
    names: tuple[str, ...]
    #: Empty under a prime, which does not say.
    variables: tuple[str, ...]
    is_partial: bool
    is_lone: bool
    #: What a subscript holds fixed, as in (∂S/∂T)_V.
    held: tuple[str, ...] = ()


@dataclass
class Sightings:
    """The names of one formula, by the company that they keep."""

    operands: list[Operand] = field(default_factory=list)
    #: Bare names, and those among them that also stand outside every derivative.
    values: set[str] = field(default_factory=set)
    outside: set[str] = field(default_factory=set)
    #: Names before a bracket that can only hold arguments, and the lists of plain variables among those.
    functions: set[str] = field(default_factory=set)
    calls: list[tuple[str, tuple[str, ...]]] = field(default_factory=list)
    integration_variables: set[str] = field(default_factory=set)
    #: Each name that is integrated alone, with the variable, as in ∫p dV.
    integrands: list[tuple[str, str]] = field(default_factory=list)
    #: The names in differentials that stand outside every integral.
    differentials: list[str] = field(default_factory=list)
    #: Bare names with the most primes that they carry.
    primes: dict[str, int] = field(default_factory=dict)
    #: The name that stands alone on the left, and the names on the right.
    subject: str = ""
    sources: frozenset[str] = frozenset()

    @classmethod
    def of(cls, formula: Row, is_d_taken: bool) -> "Sightings":
        """The sightings in a formula."""
        found = cls()
        found._row(formula, is_inside=False)
        if has_lone_differentials(formula, is_d_taken):
            found.differentials = [name for _, after in lone_ds(formula) if after for name in _changing(after)]
            found.values.discard("d")
        sides = split(formula, "relation")
        is_equation = next((node.text for node in formula if node.kind == "relation"), "") in ("=", "≡", ":=", "≈")
        if is_equation and len(sides[0]) == 1 and sides[0][0].is_name and not sides[0][0].script("sup"):
            found.subject = sides[0][0].name
            found.sources = frozenset(name for side in sides[1:] for name in free_names(side)) - {found.subject}
        return found

    def _row(self, row: Row, is_inside: bool) -> None:
        nodes = _shown(row)
        inside_until = 0
        for place, node in enumerate(nodes):
            after = nodes[place + 1] if place + 1 < len(nodes) else _END
            is_within = is_inside or place < inside_until
            if node.kind == "derivative":
                inside_until = max(inside_until, self._derivative(nodes, place))
                self._row(node.rows[0] if not _is_at_point(node, after) else (), True)
            elif node.kind == "differential":
                self.integration_variables.add(node.text)
                if place > 1 and nodes[place - 2].kind == "big" and (name := variable_name((nodes[place - 1],))):
                    self.integrands.append((name, node.text))
            elif node.is_name:
                self._name(node, after, is_within)
            elif _acts(node) and after is not _END:
                self._operator(node, tuple(nodes[place + 1 : term_length(nodes, place)]))
            else:
                if node.is_bracket and node.primes:
                    self.operands.append(Operand(free_names(node.rows[0]), (), False, False))
                for inner in node.rows:
                    self._row(inner, is_within or bool(node.primes))
                if self.operands and (held := held_names(node)):
                    self.operands[-1] = replace(self.operands[-1], held=held)
            for mark in node.marks:
                if mark.kind == "sup" and not any(part.is_bracket and len(mark.rows[0]) == 1 for part in mark.rows[0]):
                    self._row(mark.rows[0], is_within)

    def _name(self, node: Node, after: Node, is_inside: bool) -> None:
        if not _is_quantity(node):
            return
        stem = node.without("prime").name
        if _takes_arguments(node, after):
            self.functions.add(stem)
            names = tuple(variable_name(row) for row in split(after.rows[0], "comma", "semicolon"))
            if all(names) and len(set(names)) == len(names) and not node.script("sup"):
                self.calls.append((stem, names))
        elif not after.is_bracket:
            self.values.add(node.name)
            if not is_inside:
                self.outside.add(node.name)
            if node.primes:
                self.primes[stem] = max(node.primes, self.primes.get(stem, 0))

    def _derivative(self, nodes: list[Node], place: int) -> int:
        """Note the operand of the derivative at a place, and say where it ends."""
        node, end = nodes[place], place + 1
        operand = node.rows[0]
        if not operand and end < len(nodes):
            end = end + 1 if nodes[end].is_bracket else term_length(nodes, place)
            end = next((at for at in range(place + 1, end) if nodes[at].kind in ("relation", "differential")), end)
            operand = tuple(nodes[place + 1 : end])
        variables = tuple(variable_name(row) for row in node.rows[1::2])
        after = nodes[end] if node.rows[0] and nodes[end:] else _END
        is_called = _takes_arguments(Node("letter"), after) or _is_at_point(node, after)
        if all(variables) and operand:
            is_lone = len(operand) == 1 and (operand[0].is_name or operand[0].kind == "derivative")
            if (
                not node.rows[0]
                and nodes[end:]
                and nodes[end].kind == "sign"
                and self._is_product_rule(operand, variables)
            ):
                self.operands.append(Operand(free_names(operand[:1]), variables, node.text == "partial", True))
            self.operands.append(Operand(free_names(operand), variables, node.text == "partial", is_lone))
            if is_called and is_lone and operand[0].is_name:
                self.functions.add(operand[0].name)
        return end

    def _is_product_rule(self, operand: Row, variables: tuple[str, ...]) -> bool:
        """Whether this is the ∂u v of ∂(uv) = ∂u v + u ∂v, in which u varies too."""
        names = free_names(operand)
        is_split = operand[0].is_name and len(names) > 1
        return is_split and any(o.variables == variables and {*names} <= {*o.names} for o in self.operands)

    def _operator(self, bracket: Node, operand: Row) -> None:
        for node in _shown(bracket.rows[0]):
            if node.kind == "derivative" and not node.rows[0]:
                last = tuple(part for part in operand if not _acts(part))
                self._derivative([node, *split(last, "relation")[0]], 0)
            elif node.is_name:
                self._name(node, _END, False)


def _is_at_point(derivative: Node, after: Node) -> bool:
    """Whether this is du/dc (c), where u is a function and no bare value."""
    is_named = len(derivative.rows[0]) == 1 and derivative.rows[0][0].is_name and derivative.text != "dot"
    return is_named and (_takes_arguments(Node("letter"), after) or (after.is_bracket and is_call(after.rows[0])))


def _changing(operand: Node) -> list[str]:
    return [name for name in free_names((operand,)) if operand.is_name or not LOOKS_CONSTANT.fullmatch(name)]


def free_names(row: Row) -> tuple[str, ...]:
    """The bare names in a row, in their order. Subscripts, and names that an integral or a sum binds, are left out."""
    nodes = _shown(row)
    names: list[str] = []
    is_definite = any(node.kind == "big" and node.script("sup") for node in nodes)
    bound = {node.text for node in nodes if node.kind == "differential" and is_definite}
    bound |= {node.script("sub")[0].name for node in nodes if node.kind == "big" and node.script("sub")[1:]}
    ends: list[str] = []
    for node, after in zip(nodes, [*nodes[1:], _END], strict=False):
        if node.is_name and _is_quantity(node) and not _takes_arguments(node, after):
            names.append(node.name)
        inner = node.rows[:1] if node.kind == "derivative" else node.rows
        names += [name for part in inner for name in free_names(part)]
        (ends if node.kind == "big" else names).extend(free_names(node.script("sup")) if node.marks else ())
        if node.kind == "derivative" and node.text == "dot" and (rate := variable_name((node.without("sup"),))):
            names.append(rate)
    return tuple(dict.fromkeys([*(name for name in names if name not in bound), *ends]))


def stem(name: str) -> str:
    """A name without the dots and primes that make it a derivative."""
    return name.rstrip(RATE + "'")


def _shown(row: Row) -> list[Node]:
    try:
        return [node for node in with_calculus(row) if node.kind != "space"]
    except Unreadable:
        return []


def _acts(node: Node) -> bool:
    try:
        return is_operator(node)
    except Unreadable:
        return False


def _is_quantity(node: Node) -> bool:
    is_function = node.kind == "word" and node.text in FUNCTIONS and node.text not in GREEK_NAMES
    return (not is_function and node.name not in (*CONSTANTS, "partial", "nabla", "True")) or node.name == "pi"


def _takes_arguments(node: Node, after: Node) -> bool:
    """Whether a bracket can only hold arguments: nobody writes the product ux as u(x)."""
    if after.kind != "group" or after.text not in "([" or (node.name in ("pi", "d") and after.rows[0][1:] != ()):
        return False
    inside = after.rows[0]
    is_lone = len(inside) == 1 and (inside[0].is_name or inside[0].text in ("0", "1")) and not inside[0].script("sup")
    is_frequency = len(inside) == 2 and inside[0].text in "ij" and inside[1].text in ("omega", "Omega")
    is_list = any(part.kind in ("comma", "semicolon", "bar") for part in inside)
    is_base = bool(after.script("sup") and inside) and (inside[0].kind == "number" or inside[0].text[:1] in ("Δ", "δ"))
    return is_list or ((is_lone or is_frequency) and not is_base)
