"""What a derivative, a differential or a bracket of operators acts on."""

import sympy as sp

from derivations.readers.formulas import calculus, terms
from derivations.readers.formulas.names import calls
from derivations.readers.formulas.patterns import operators
from derivations.readers.formulas.patterns.differentials import variable_name
from derivations.readers.formulas.rows.base import BaseCursor
from derivations.readers.formulas.syntax import (
    Node,
    Unusual,
    is_call,
    is_sum,
    split,
)
from derivations.readers.formulas.terms import Term
from numerics.calculus.operators import OperatorPower


class DerivativeCursor(BaseCursor):
    """Takes the operand of a derivative."""

    def derivative(self, node: Node) -> Term:
        """A derivative, with its operand if that follows, or with the point at which it is taken."""
        operand, *parts = node.rows
        names = [variable_name(row) for row in parts[::2]]
        if not all(names) or any(map(self.reader.is_array, names)):
            self.cut(0 if operand else self.term_length())
            raise Unusual("a derivative by this cannot be checked", node.at)
        orders = list(zip(names, map(self.reader.expression, parts[1::2]), strict=True))
        if len(operand) == 1 and operand[0].kind == "letter" and not node.marks and self._is_point(operand[0]):
            return self._derivative_at(operand[0], orders, self.take())
        return calculus.derivative(
            self.reader,
            lambda: self.reader.expression(operand) if operand else self.operand(node),
            orders,
            is_partial=node.text == "partial",
        )

    def _is_point(self, function: Node) -> bool:
        """Whether the bracket after ẋ or df/dx holds the point at which it is taken."""
        if not self.nodes or self.nodes[0].kind != "group" or self.nodes[0].text != "(":
            return False
        inside = self.nodes[0].rows[0]
        if len(split(inside, "comma")) > 1 or any(part.kind == "relation" for part in inside):
            return True
        if is_call(inside) and function.name in self.reader.quantities.functions:
            return True
        if len(inside) == 1:
            return (inside[0].is_name or inside[0].text == "0") and not inside[0].script("sup")
        is_function = (
            function.name in self.reader.quantities.functions and function.name not in self.reader.quantities.values
        )
        return is_function and (not is_sum(inside) or not self.reader.choices.departs(f"factor at {self.nodes[0].at}"))

    def _derivative_at(self, function: Node, orders: list[tuple[str, Term]], bracket: Node) -> Term:
        rows = split(bracket.rows[0], "comma")
        if len(rows) == len(orders) == 1:
            primes = (
                [Node("prime", "'", function.at)] * int(orders[0][1].value) if orders[0][1].value.is_Integer else []
            )
            if primes and not function.primes:
                return self.marked(calls.own_function(self.reader, function.marked(*primes), rows), bracket.marks)
        elif all(any(variable_name(row) == name for row in rows) for name, _ in orders):
            call = calculus.derivative(self.reader, lambda: calls.own_function(self.reader, function, rows), orders)
            return self.marked(call, bracket.marks)
        raise Unusual("it is not clear by which argument this derivative is")

    def operand(self, derivative: Node) -> Term:
        """What d/dx acts on: the rest of the term, though a bracket may be all that is meant."""
        opening, nodes = self.peek(), list(self.nodes)
        if opening.kind in ("sign", "end"):
            raise Unusual("this derivative has nothing to act on", derivative.at)
        first = self.factor()
        if self.peek().kind in ("sign", "end", "derivative"):
            return first
        question = f"operand at {derivative.at}"
        is_closed = (opening.is_bracket and not opening.marks) or self.peek().kind == "times"
        if is_closed and self.reader.scope.is_document and self.peek().kind != "times":
            question = "a derivative ends with its bracket"
        if not self.reader.choices.pick(question, opening.at) if is_closed else self.reader.choices.departs(question):
            return first
        self.nodes = nodes
        return self.product()

    def differential(self, d: Node) -> Term:
        """dx, d(xy) or d ln x outside every integral. The power of dx² is that of dx."""
        after = self.nodes[self.nodes.index(self.peek()) + 1 :][:1]
        is_called = (
            self.peek().is_name
            and bool(after)
            and after[0].is_bracket
            and calls.is_called(self.reader, self.peek(), after[0])
        )
        marks = () if is_called or self.peek().kind == "word" else self.peek().without("sub", "prime").marks
        if marks:
            operand = self.take()
            self.nodes.insert(0, operand.without("sup", "bang"))
        try:
            inner = self.factor()
            if d.marks:
                raise Unusual("a differential of higher order cannot be checked")
            return self.marked(calculus.differential(self.reader, inner), marks)
        finally:
            self.last = d

    def operator(self, bracket: Node) -> Term:
        """A bracket such as (z d/dz)ⁿ, with the rest of the term for it to act on."""
        operand = self.cut(self.term_length() * (self.peek().kind != "sign"))
        operand = operand[1:] if operand and operand[0].kind == "times" else operand
        if not operand:
            raise Unusual("this operator has nothing to act on", bracket.at)
        if bracket.script("sub"):
            raise Unusual("a derivative with other variables held fixed cannot be checked")
        if (row := operators.applied(bracket, operand)) is not None:
            return self.reader.expression((operators.bracketed(row),))
        outside, derivative, inside = operators.parts_of(bracket)
        name, count = (
            calculus.variable_in(derivative.rows[1], bracket.at),
            self.reader.expression(bracket.script("sup")),
        )
        if not outside and not inside:
            return calculus.derivative(self.reader, lambda: self.reader.expression(operand), [(name, count)])
        self.reader.counts_between(sp.S.Zero, count.value)
        with self.reader.binding(name):
            f, after, before = (self.reader.expression(row) if row else terms.ONE for row in (operand, inside, outside))
        value = OperatorPower(f.value, self.reader.symbol(name), after.value, before.value, count.value)
        return Term(value, f"({before.text}*d/d{name}{f'*{after.text}' * bool(inside)})^({count.text})({f.text})")
