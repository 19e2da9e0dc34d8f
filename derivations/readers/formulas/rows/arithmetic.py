"""Sums, products, quotients and powers in a row."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from derivations.readers.formulas import constructs, terms
from derivations.readers.formulas.calculus import ellipses
from derivations.readers.formulas.names import calls, values
from derivations.readers.formulas.patterns import operators
from derivations.readers.formulas.patterns.differentials import INTEGRALS
from derivations.readers.formulas.reader import Reader
from derivations.readers.formulas.rows.arguments import ArgumentCursor
from derivations.readers.formulas.rows.base import END, NO_FACTOR
from derivations.readers.formulas.rows.big_operators import BigOperatorCursor
from derivations.readers.formulas.rows.derivatives import DerivativeCursor
from derivations.readers.formulas.scope import Choices, Scope
from derivations.readers.formulas.syntax import (
    Node,
    Row,
    Unreadable,
    Unusual,
    spelled,
)
from derivations.readers.formulas.terms import Term
from derivations.readers.formulas.usage import EXTREMA


class Cursor(ArgumentCursor, BigOperatorCursor, DerivativeCursor):
    """Reads one row from left to right."""

    def whole(self) -> Term:
        """The row as one sum."""
        if self.reader.scope.is_document and self._is_divided():
            return self.reader.unknown(self.cut(len(self.nodes)))
        addends = [self.signed(self.product)]
        while self.peek().kind == "sign":
            addends.append(self.signed(self.product))
        if self.peek() is not END:
            node = self.peek()
            text = f"d{node.text}" if node.kind == "differential" else node.text
            raise Unusual(f"{text} is not expected here", node.at)
        return terms.total(self._without_dots(addends, sp.Sum))

    def _is_divided(self) -> bool:
        """Whether a bar, a colon or some words cut the row in two, as in P(A | B). Its halves are no factors."""
        return any(node.kind == "text" or (node.kind == "bar" and node.text != "‖") for node in self.nodes)

    def _without_dots(self, parts: list[Term], kind: type) -> list[Term]:
        if len(parts) == 1 or not any(map(ellipses.is_dots, parts)):
            return parts
        if found := ellipses.filled(self.reader, parts, kind):
            return found
        if not self.reader.scope.is_document:
            raise Unreadable("no rule is seen behind these dots; write a sum or a product", self.last.at)
        rest = self.reader.unknown([Node("group", "(", self.last.at, (self.row,))])
        return [*(part for part in parts if not ellipses.is_dots(part)), replace(rest, text="…")]

    def product(self) -> Term:
        if self.reader.scope.is_document and (length := self._unusual_product()):
            return self.reader.unknown(self.cut(length))
        factors = self.juxtaposed()
        while self.peek().kind in ("times", "over"):
            operator = self.take()
            if operator.text not in "*·×/":
                raise Unreadable(f"the operation {operator.text} cannot be checked here", operator.at)
            start = list(self.nodes)
            first, *rest = self.juxtaposed()
            if operator.kind == "over":
                top = terms.product(self._without_dots(factors, sp.Product))
                if rest and self._divides_by_all(top, [first, *rest], start[: len(start) - len(self.nodes)], operator):
                    first, rest = terms.product(self._without_dots([first, *rest], sp.Product)), []
                factors = [self.reader.divided(top, first), *rest]
            else:
                factors += [first, *rest]
        return self.reader.at_most_linear_in_vectors(terms.product(self._without_dots(factors, sp.Product)))

    def _divides_by_all(self, top: Term, below: list[Term], nodes: list[Node], slash: Node) -> bool:
        """Whether a/bc is a/(bc). In a document it is, unless it looks like the 1/2 m v² of a hurried hand."""
        choices = self.reader.choices
        if not self.reader.scope.is_document:
            return bool(choices.pick(f"1/{terms.commas(below)}", slash.at))
        is_apart = any(node.kind in ("space", "big", "derivative", "frac") or node.kind == "word" for node in nodes[1:])
        if is_apart or (top.value.is_Rational and below[0].value.is_Rational):
            return bool(choices.pick(f"a slash {'before a space' if is_apart else 'between numbers'}", slash.at))
        return not choices.departs("a slash ends at the first factor")

    def _unusual_product(self) -> int:
        """The length of the next term, if it holds an operation such as a convolution, R₁ ‖ R₂ or A ∩ B."""
        term = self.nodes[: self.term_length()]
        term = term[
            : next((place for place, node in enumerate(term) if node.kind in ("big", "relation", "comma")), None)
        ]
        for place, node in enumerate(term[1:-1], 1):
            is_called = term[place - 1].is_bracket and place > 1 and term[place - 2].kind == "letter"
            sides = (term[place - 1], term[place + 1])
            is_convolution = (
                node.text == "*"
                and self.reader.is_latex
                and (
                    (is_called and sides[1].kind == "letter")
                    or all(calls.stem(side) in (*self.reader.quantities.functions, "f", "g", "h") for side in sides)
                )
            )
            if (
                is_convolution
                or (node.kind == "times" and node.text not in "*·×⊗")
                or (node.kind == "bar" and node.text == "‖")
            ):
                return len(term)
        return 0

    def juxtaposed(self) -> list[Term]:
        factors = [self.signed(self.factor)]
        while (node := self.peek()).kind not in NO_FACTOR:
            is_number = self.last.kind == "number" and not self.last.marks
            if node.kind == "number" and is_number and not node.script("sup"):
                raise Unreadable("two numbers stand side by side; an operator is missing", node.at)
            is_mixed = is_number and node.kind == "frac" and spelled([*node.rows[0], *node.rows[1]]).isdigit()
            factors.append(self.factor())
            if is_mixed and self.reader.choices.departs("mixed number"):
                factors[-2:] = [terms.total(factors[-2:])]
        return factors

    def factor(self) -> Term:
        """The next factor, with all that hangs on it."""
        if self.peek().kind in NO_FACTOR:
            if self.peek() is END:
                raise Unreadable(f"a term is missing{self.last.text and ' after '}{self.last.text}", self.last.at)
            raise Unreadable(f"a term is missing before {self.peek().text}", self.peek().at)
        before = list(self.nodes)
        node, term = self.take(), None
        try:
            with self.reader.pointing_at(node):
                term = self._factor(node)
        except Unusual:
            if not self.reader.scope.is_document:
                raise
        if self.reader.scope.is_document and self._is_taken_at_point(node):
            self.take()
        elif term is not None:
            return term
        return self._unknown(before[: max(len(before) - len(self.nodes), 1)])

    def _is_taken_at_point(self, first: Node) -> bool:
        """Whether the factor just read is a function whose argument follows, as in (f∘g)(x) or 𝓕[f](k)."""
        if not (self.nodes and self.nodes[0].is_bracket and self.last.is_bracket):
            return False
        inside = self.nodes[0].rows[0]
        is_lone = len(inside) == 1 and inside[0].is_name and not inside[0].script("sup")
        if first is not self.last:
            is_transform = first.text.endswith("cal") or (first.text.isupper() and len(first.text) > 2)
            return is_transform and (is_lone or self.nodes[0].text == "[")
        names = {node.name.rstrip("'") for node in first.rows[0] if node.is_name}
        functions = {*self.reader.quantities.functions, "f", "g", "h"}
        is_combination = bool(names) and names <= functions and not any(node.is_bracket for node in first.rows[0])
        return is_lone and is_combination and inside[0].name not in names

    def _factor(self, node: Node) -> Term:
        if node.kind == "big":
            return self.reader.keep(self.integral(node) if node.text in INTEGRALS else self.sum_or_limit(node))
        if node.kind == "derivative":
            return self.marked(self.derivative(node), node.marks)
        if node.kind == "dots":
            return ellipses.DOTS
        if node.text in EXTREMA and node.kind == "word" and (node.script("sub") or not self.peek().is_bracket):
            self.reach(node.script("sub")[0].name if node.script("sub") else "")
            raise Unusual(f"this {node.text} cannot be checked")
        if node.name == "d" and self.reader.has_differentials and self.peek().kind not in NO_FACTOR:
            return self.differential(node)
        if node.kind == "group" and operators.is_operator(node):
            return self.operator(node)
        term, marks = values.read(self, node) if node.is_name else constructs.atom(self.reader, node)
        return self.marked(self.reader.keep(term), marks)

    def _unknown(self, nodes: Sequence[Node]) -> Term:
        """What has just been passed over, as an unknown quantity. A power on its last bracket stays a power."""
        nodes = [node for node in nodes if node.kind != "space"]
        last = nodes[-1]
        is_closed = last.kind in ("group", "call") and (
            len(nodes) == 1 or (len(nodes) == 2 and nodes[0].kind == "letter")
        )
        is_power = spelled(last.script("sup")).lstrip("-").isdigit() and (not last.script("sub") or last.text in "‖⟨(")
        if not (is_closed and is_power):
            return self.reader.unknown(nodes)
        base = self.reader.unknown([*nodes[:-1], last.without("sup")])
        return self.reader.keep(terms.power(base, self.reader.expression(last.script("sup"))))

    def marked(self, term: Term, marks: Row) -> Term:
        """A term with its powers, factorials and primes."""
        for mark in marks:
            if mark.text == "open" and not constructs.is_matrix_mark(term, mark):
                self.nodes[:0] = mark.rows[0]
                term = self.reader.keep(terms.power(term, self._open_exponent(term)))
            else:
                term = self.reader.keep(constructs.marked(self.reader, term, mark, self.last.text == "("))
        return term

    def _open_exponent(self, base: Term) -> Term:
        exponent = self.signed(self.factor)
        node = self.peek()
        touches = node.is_name and node.at == self.last.at + len(self.last.text)
        if touches and base.value.is_number and not self.reader.choices.pick(f"exponent at {node.at}", node.at):
            return terms.product([exponent, self.factor()])  # e^2x
        return exponent


class FormulaReader(Reader):
    """The reader that takes each row from left to right."""

    cursor = Cursor

    def expression(self, row: Row, at: int = 0) -> Term:
        with self.pointing_at(row[0] if row else Node("end", at=at)):
            return self.cursor(self, row, at).whole()


def reader_for(formula: Row, scope: Scope, choices: Choices, is_latex: bool, sign: int = 1) -> Reader:
    """The reader that the scope asks for."""
    return (scope.reader or FormulaReader)(formula, scope, choices, is_latex, sign)
