"""How far the argument of a function reaches if it has no brackets."""

from derivations.readers.formulas import terms
from derivations.readers.formulas.names import calls
from derivations.readers.formulas.rows.base import END, NO_FACTOR, BaseCursor
from derivations.readers.formulas.syntax import (
    Node,
    Unreadable,
    is_sum,
    mentions,
    rows_within,
    spelled,
)
from derivations.readers.formulas.terms import Term


class ArgumentCursor(BaseCursor):
    """Takes the argument of a function."""

    def bare_argument(self, function: Node) -> Term:
        """The argument of a function without brackets: in ``sin 2x cos x`` the sine takes 2x."""
        if self.peek().kind in NO_FACTOR and self.peek().kind != "sign":
            raise Unreadable(f"{function.text} has no argument", function.at)
        is_closed = self.peek().kind == "group" or calls.is_function(self.reader, self.peek())
        factors = [self.signed(self.factor)]
        while not is_closed and self._argument_goes_on(factors):
            factors.append(self.factor())
        argument = terms.product(factors)
        if self.peek().kind == "over" and not is_closed:
            below = next((node for node in self.nodes[1:] if node.kind not in ("space", "over")), END)
            is_simple = below.kind == "number" or (below.is_name and not calls.is_function(self.reader, below))
            is_new = is_simple and not mentions(self.reader.names_in(argument), below.name)
            if is_new and not self.reader.choices.pick(f"{argument.text}/{spelled([below])} inside", self.peek().at):
                self.take()
                return terms.quotient(argument, self.factor())
        return argument

    def goes_on_after(self, bracket: Node) -> bool:
        """Whether a function's argument goes on after its bracket, as it does in sin (n + 1)x."""
        follower = self.nodes[0] if self.nodes else END
        is_open = self.reader.is_latex and is_sum(bracket.rows[0]) and not bracket.marks
        if is_open and follower.is_bracket:
            return self.reader.choices.departs("an argument is two brackets")
        if not (is_open and follower.kind == "letter") or self._starts_function(follower):
            return False
        return bool(self.reader.choices.pick(f"{spelled([bracket, follower])} inside", follower.at))

    def _argument_goes_on(self, factors: list[Term]) -> bool:
        node = self.peek()
        if node.kind in (*NO_FACTOR, "big", "derivative", "matrix", "dots", "bar") or self._starts_function(node):
            return False
        if node.name == "d" and self.reader.has_differentials:
            return False
        if any(calls.is_function(self.reader, inner) for row in rows_within((node,)) for inner in row):
            return False
        is_plain = node.is_name and self.nodes[0].kind != "space"
        if is_plain or (
            node.kind != "number"
            and all(factor.value.is_number for factor in factors)
            and self.nodes[0].kind != "space"
            and node.kind != "frac"
        ):
            return True
        return not self.reader.choices.pick(f"{terms.commas(factors)} with {spelled([node])}", node.at)

    def _starts_function(self, node: Node) -> bool:
        after = self.nodes[self.nodes.index(node) + 1 :][:1]
        is_called = (
            bool(after) and after[0].is_bracket and node.is_name and calls.is_called(self.reader, node, after[0])
        )
        return is_called or calls.is_function(self.reader, node) or (node.text == "e" and bool(node.script("sup")))
