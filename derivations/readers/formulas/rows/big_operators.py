"""How far an integral, a sum or a limit reaches."""

from derivations.readers.formulas import calculus
from derivations.readers.formulas.patterns import operators
from derivations.readers.formulas.patterns.differentials import INTEGRALS, RATE
from derivations.readers.formulas.rows.base import BINARY, NO_FACTOR, BaseCursor
from derivations.readers.formulas.syntax import (
    Node,
    Row,
    Unreadable,
    Unusual,
    mentions,
    rows_within,
    spelled,
    split,
)
from derivations.readers.formulas.terms import Term
from numerics.calculus.operators import PrincipalValue


class BigOperatorCursor(BaseCursor):
    """Takes the body of an integral, a sum or a limit."""

    def reach(self, name: str) -> Row:
        """The body of a sum or limit: its first term, and the later ones if they need its variable."""
        length = self.term_length()
        length = operators.integrand_length(self.nodes[:length])
        for place, node in enumerate(self.nodes[1:length], 1):
            rebinds = mentions(node.script("sub")[:1], name) and node.text not in INTEGRALS
            if node.kind == "big" and (rebinds or not mentions(self.nodes[place:length], name)):
                return self.cut(place - (self.nodes[place - 1].kind in BINARY))
        while name and length < len(self.nodes) and self.nodes[length].kind == "sign":
            end = self.term_length(length)
            term = self.nodes[length:end]
            if any(node.kind == "big" for row in rows_within(tuple(term)) for node in row):
                break
            if not mentions(term, name) and not self.reader.choices.departs(f"reach over {name}"):
                break
            length = end
        return self.cut(length)

    def sum_or_limit(self, node: Node) -> Term:
        """A sum, a product or a limit, with all that it reaches over."""
        sub = node.script("sub")
        body = self.reach(
            sub[0].name if sub and not (sub[0].kind == "number" and sub[2:]) else sub[2].name if sub else ""
        )
        if not body:
            raise Unusual(f"this {node.text} has nothing after it", node.at)

        def read() -> Term:
            return self.reader.expression(body, node.at)

        if node.text != "lim":
            return calculus.summed(self.reader, node, read, body)
        below, signs = split(sub, "relation"), [part.text for part in sub if part.kind == "relation"]
        if signs not in (["->"], ["↓"], ["↑"]):
            raise Unusual("a limit needs its variable and point, as in x → 0", node.at)
        side = {"↓": "+", "↑": "-"}.get(signs[0], "")
        return calculus.limit(self.reader, read, calculus.variable_in(below[0], node.at), below[1], side)

    def integral(self, node: Node) -> Term:
        """An integral, with its integrand on either side of the differential."""
        ends = [row for row in (node.script("sub"), node.script("sup")) if row]
        body, differential = self._integrand(node, bool(ends))
        name = differential.text
        is_multiple = self.peek().kind == "differential" and self.reader.scope.is_document and not self.reader.depth
        while is_multiple and self.peek().kind == "differential":  # One sign for several variables.
            self.take()
        if is_multiple or node.text != "int" or len(ends) == 1 or any(spelled(end).endswith("+)") for end in ends):
            raise Unusual("an integral over a region or round a loop cannot be checked; it needs two limits", node.at)
        if not name or name.endswith(RATE) or (self.reader.is_array(name) and not ends):
            raise Unusual(f"an integral over{spelled([differential])} cannot be checked", differential.at)
        term = calculus.ranged(self.reader, "Integral", lambda: self.reader.expression(body, node.at), name, ends)
        if any(mark.kind == "principal" for mark in node.marks):
            return Term(PrincipalValue(term.value), f"PV({term.text})").written_as(PrincipalValue(term.written))
        return term

    def _integrand(self, node: Node, has_ends: bool) -> tuple[Row, Node]:
        place = self._differential_place(node)
        body, differential = self.cut(place), self.take()
        name = differential.text
        while node.text != "int" and self.peek().kind == "differential":
            self.take()
        rest = self.nodes[: 0 if self.peek().kind == "sign" else self.term_length()]
        rest = rest[: operators.integrand_length(rest)]
        body = body[:-1] if body and body[-1].kind == "times" else body
        if not split(body)[0]:  # ∫dx f(x)
            return (*[Node("number", "1")] * (self.peek().kind in NO_FACTOR), *self.cut(len(rest))), differential
        if self.peek().kind == "over" and mentions(rest, name):
            return (*body, *self.cut(len(rest))), differential
        if (
            has_ends
            and mentions(rest, name)
            and not any(part.kind == "big" or mentions(node.script("sup"), name) for part in rest)
        ):
            if not self.reader.scope.is_document:
                raise Unreadable(f"{name} stands after d{name}; put the whole integrand on one side of it", rest[0].at)
            return (*body, *self.cut(len(rest))), differential
        return body, differential

    def _differential_place(self, integral: Node) -> int:
        depth = 0
        for place, node in enumerate(self.nodes):
            depth += (node.kind == "big") * INTEGRALS.get(node.text, 0) - (node.kind == "differential")
            if depth < 0:
                return place
        places = [place for place, node in enumerate(self.nodes) if node.kind == "differential"]
        self.cut(places[-1] + 1 if places else self.term_length())
        raise Unusual("this integral has no differential such as dx", integral.at)
