"""One reading of a formula with vectors, operators, means or units. What is only about numbers is left to the base."""

from dataclasses import replace
from functools import partial

import sympy as sp

from derivations.claims.abstract import is_abstract
from derivations.physics import nodes
from derivations.physics.nodes import Rank, rank
from derivations.readers.formulas import terms
from derivations.readers.formulas.arrays import is_levi_civita
from derivations.readers.formulas.patterns.differentials import INTEGRALS
from derivations.readers.formulas.rows.base import NO_FACTOR
from derivations.readers.formulas.scope import Choices, Scope
from derivations.readers.formulas.syntax import Node, Row, Unreadable, Unusual
from derivations.readers.formulas.terms import Term
from derivations.readers.quantities import brackets, calls, derivatives, integrals, measures, names, products, sums
from derivations.readers.quantities.base import KindedCursor, KindedReader, everything, made, product
from derivations.readers.quantities.kinds import Kinds


def with_kinds(scope: Scope, kinds: Kinds) -> Scope:
    """The scope in which formulas are read with these kinds."""
    return replace(scope, reader=partial(QuantityReader, kinds))


class QuantityCursor(KindedCursor):
    """Reads one row, and keeps the order of its factors."""

    def whole(self) -> Term:
        if not any(node.kind == "dots" for node in self.nodes):
            return super().whole()
        before = list(self.nodes)
        if self.reader.has_arrays(before) or self.reader.has_units:
            first = self.signed(self.product) if before[0].kind != "dots" else terms.ONE
            return self.reader.unknown(before, rank(first.value))
        return super().whole()

    def product(self) -> Term:
        reader, before = self.reader, list(self.nodes)
        term = tuple(before[: self.term_length()])
        try:
            indices = sums.repeated(reader, term)
            with reader.binding(*indices):
                return sums.summed(reader, self._product(term), indices)
        except Unusual:
            if not reader.scope.is_document or not term:
                raise
            self.nodes = before[len(term) :]
            return reader.unknown([Node("group", "{", term[0].at, (term,))])

    def _product(self, term: Row) -> Term:
        reader = self.reader
        if not reader.has_arrays(term) and reader.scope.is_document and self._unusual_product():
            raise Unusual("this operation cannot be checked")
        runs, signs = [self.juxtaposed()], []
        while self.peek().kind in ("times", "over"):
            sign, start = self.take(), list(self.nodes)
            first, *rest = self.juxtaposed()
            if sign.kind == "times":
                runs.append([first, *rest])
                signs.append(sign)
                continue
            count = next(
                (place for place, factor in enumerate(rest) if rank(factor.value) is not Rank.SCALAR), len(rest)
            )
            if count and self._divides_by_all(
                product(runs[-1]), [first, *rest[:count]], start[: len(start) - len(self.nodes)], sign
            ):
                first, rest = product([first, *rest[:count]]), rest[count:]
            runs[-1][-1:] = [self._quotient(runs[-1][-1], first), *rest]
        if any(reader.kinds.is_vector_operator(node) for node in term) and any(sign.text in "·×" for sign in signs):
            raise Unusual("products of vectors whose components do not commute cannot be checked")
        stars = (place for place, sign in enumerate(signs) if sign.text == "*" and reader.is_latex)
        is_starred = any(
            all(is_abstract(*(factor.value for factor in run)) for run in runs[place : place + 2]) for place in stars
        )
        if is_starred or (any(node.kind == "dots" for node in term[1:]) and reader.has_arrays(term)):
            raise Unusual("it is not clear which product of vectors or matrices this is")
        return products.joined(reader, runs, signs)

    def _argument_goes_on(self, factors: list[Term]) -> bool:
        """The sine in sin θ φ̂ ends before the vector."""
        is_scalar = all(rank(factor.value) is Rank.SCALAR for factor in factors)
        has_symbols = not all(factor.value.is_number for factor in factors)
        if is_scalar and has_symbols and self.reader.has_arrays([self.peek()]) and self.peek().text not in ("|", "‖"):
            return False
        return super()._argument_goes_on(factors)

    def _quotient(self, top: Term, bottom: Term) -> Term:
        below = rank(bottom.value)
        if below in (Rank.COLUMN, Rank.ROW) or (below is Rank.MATRIX and rank(top.value) is not Rank.SCALAR):
            raise Unusual(f"it is not clear how to divide by a {below.value}")
        return self.reader.divided(top, bottom)

    def _factor(self, node: Node) -> Term:
        if found := self._construct(node):
            return found
        if parts := self._atom(node):
            return self.marked(*parts)
        term = super()._factor(node)
        return self._as_grid(term) if term.value.is_Matrix else term

    def _construct(self, node: Node) -> Term | None:
        """What reaches beyond its own node."""
        if node.text == "nabla":
            return derivatives.nabla(self, node)
        if node.kind == "derivative":
            return self.marked(derivatives.derivative(self, node), node.marks)
        if node.kind == "big":
            if node.text in INTEGRALS:
                return integrals.integral(self, node)
            return sums.total(self, node) if node.text == "sum" else self._other_big(node)
        if node.name == "d" and self.reader.has_differentials and self.peek().kind not in NO_FACTOR:
            before = [node, *self.nodes]
            return self.unknown_since(before, rank(self.factor().value))
        if node.text == "partial" and self.reader.scope.is_document:
            before = [node, *self.nodes]
            return self.unknown_since(
                before, rank(self.factor().value) if self.peek().kind not in NO_FACTOR else Rank.MATRIX
            )
        return derivatives.applied(self, node) if derivatives.is_operator(node) else None

    def _other_big(self, node: Node) -> Term:
        before = [node, *self.nodes]
        term = self.sum_or_limit(node)
        return (
            self.unknown_since(before, rank(term.value.args[0]))
            if is_abstract(term.value) and term.value.args
            else term
        )

    def _atom(self, node: Node) -> tuple[Term, Row] | None:
        reader = self.reader
        if node.is_name:
            return (
                calls.call(self, node)
                or sums.component(reader, node)
                or names.array(self, node)
                or names.function_of_arrays(self, node)
            )
        if node.kind in ("number", "unit"):
            return measures.measure(self, node) if reader.has_units else None
        if node.kind == "group":
            return brackets.bracket(reader, node)
        if node.kind == "matrix":
            return brackets.matrix(reader, node), node.marks
        if node.kind == "element":
            return Term(nodes.Element(), "direction"), ()
        if node.kind == "frac" and node.rows[0][:1] and node.rows[0][0].text not in ("partial", "D"):
            return self._quotient(*(reader.expression(row, node.at) for row in node.rows)), node.marks
        if node.kind == "call" and node.text in ("vec", "bold", "tensor", "hat"):
            kind = Rank.COLUMN if node.text == "vec" else Rank.MATRIX
            if node.text == "hat" and [part.text for part in node.rows[0]] == ["1"]:
                return Term(nodes.Identity(), "I"), node.marks
            return reader.unknown([node], kind if node.text != "hat" or reader.kinds.is_quantum else None), ()
        if node.kind == "call" and node.text == "conjugate" and reader.has_arrays(node.rows[0]):
            inner = reader.expression(node.rows[0], node.at)
            if not reader.scope.is_document:
                return made(nodes.Conjugate, "conjugate({})", inner), node.marks
            return reader.unknown([node.without("sup")], rank(inner.value)), node.without("sub", "prime").marks
        if node.kind == "cases" and reader.has_arrays([node]):
            return reader.unknown([node]), ()
        return None

    @staticmethod
    def _as_grid(term: Term) -> Term:
        return Term(nodes.Grid(*term.value.shape, *term.value), term.text)

    def marked(self, term: Term, marks: Row) -> Term:
        term = self._as_grid(term) if term.value.is_Matrix else term
        for mark in marks:
            term = names.marked(self.reader, term, mark) or super().marked(term, (mark,))
        return term


class QuantityReader(KindedReader):
    """The reader for formulas that are not only about numbers."""

    cursor = QuantityCursor

    def __init__(self, kinds: Kinds, formula: Row, scope: Scope, choices: Choices, is_latex: bool, sign: int) -> None:
        super().__init__(kinds, formula, scope, choices, is_latex, sign)
        shown = everything(self.formula)
        has_delta = any(node.text == "delta" and len(sums.letters_in(node)) == 2 for node in shown)
        has_others = any(node.kind == "big" or node.text in ("|⟩", "⟨") for node in shown) or self.has_arrays(shown)
        self.has_components = any(map(is_levi_civita, shown)) or (has_delta and not has_others)

    def named(self, row: Row) -> Row:
        return measures.with_units(super().named(row))

    def sides(self, row: Row) -> list[Term]:
        sides = super().sides(row)
        if any(side.value.has(sp.Piecewise, sp.Derivative, sp.Subs) and _hides_arrays(side.value) for side in sides):
            raise Unreadable("vectors or matrices stand where only numbers can be checked", row[0].at)
        return sides


def _hides_arrays(value: sp.Expr) -> bool:
    return any(is_abstract(part) for part in value.atoms(sp.Derivative, sp.Subs))
