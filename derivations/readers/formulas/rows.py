"""What binds to what in a row: sums, products, and how far a function or an integral sign reaches."""

from collections.abc import Callable

from derivations.readers.formulas import calculus, constructs, names, terms
from derivations.readers.formulas.differentials import with_calculus
from derivations.readers.formulas.reader import Reader
from derivations.readers.formulas.scope import Choices, Scope
from derivations.readers.formulas.syntax import Node, Row, Unreadable, is_sum, mentions, rows_within, spelled, split
from derivations.readers.formulas.terms import Term
from derivations.readers.formulas.usage import OPERATORS

_OPERATORS = ("sign", "times", "over")
_NO_FACTOR = (*_OPERATORS, "relation", "comma", "semicolon", "differential", "end")
_END = Node("end")


class Cursor:
    """Takes the nodes of one row from left to right."""

    def __init__(self, reader: Reader, row: Row, at: int) -> None:
        self.reader = reader
        self.nodes = with_calculus(row)
        self.last = Node("start", "", at)

    def whole(self) -> Term:
        """The row as one sum."""
        addends = [self.signed(self.product)]
        while self.peek().kind == "sign":
            addends.append(self.signed(self.product))
        if self.peek() is not _END:
            node = self.peek()
            text = f"d{node.text}" if node.kind == "differential" else node.text
            raise Unreadable(f"{text} is not expected here", node.at)
        return terms.total(addends)

    def peek(self) -> Node:
        """The next node that is not a space."""
        return next((node for node in self.nodes if node.kind != "space"), _END)

    def take(self) -> Node:
        """The next node, which is then used up."""
        while self.nodes[0].kind == "space":
            del self.nodes[0]
        self.last = self.nodes.pop(0)
        return self.last

    def factor(self) -> Term:
        """The next factor, with all that hangs on it."""
        if self.peek().kind in _NO_FACTOR:
            if self.peek() is _END:
                raise Unreadable(f"a term is missing{self.last.text and ' after '}{self.last.text}", self.last.at)
            raise Unreadable(f"a term is missing before {self.peek().text}", self.peek().at)
        node = self.take()
        with self.reader.pointing_at(node):
            if node.kind == "big" and (
                node.text not in ("int", "sum", "prod", "lim") or (node.marks[:1] and node.marks[0].kind == "principal")
            ):
                raise Unreadable(f"this {node.text} cannot be checked")
            if node.kind == "big":
                return self.reader.keep(self.integral(node) if node.text == "int" else self.sum_or_limit(node))
            if node.kind == "derivative":
                return self.marked(self.derivative(node), node.marks)
            term, marks = names.read(self, node) if node.is_name else constructs.atom(self.reader, node)
            return self.marked(self.reader.keep(term), marks)

    def marked(self, term: Term, marks: Row) -> Term:
        """A term with its powers, factorials and primes."""
        for mark in marks:
            if mark.text == "open" and not constructs.is_matrix_mark(term, mark):
                self.nodes[:0] = mark.rows[0]
                term = self.reader.keep(terms.power(term, self._open_exponent(term)))
            else:
                term = self.reader.keep(constructs.marked(self.reader, term, mark, self.last.text == "("))
        return term

    def bare_argument(self, function: Node) -> Term:
        """The argument of a function without brackets: in ``sin 2x cos x`` the sine takes 2x."""
        if self.peek().kind in _NO_FACTOR and self.peek().kind != "sign":
            raise Unreadable(f"{function.text} has no argument", function.at)
        is_closed = self.peek().kind == "group" or names.is_function(self.reader, self.peek())
        factors = [self.signed(self.factor)]
        while not is_closed and self._argument_goes_on(factors):
            factors.append(self.factor())
        argument = terms.product(factors)
        if self.peek().kind == "over" and not is_closed:
            below = next((node for node in self.nodes[1:] if node.kind not in ("space", "over")), _END)
            is_simple = below.kind == "number" or (below.is_name and not names.is_function(self.reader, below))
            is_new = is_simple and not mentions(self.reader.names_in(argument), below.name)
            if is_new and not self.reader.choices.pick(f"{argument.text}/{spelled([below])} inside", self.peek().at):
                self.take()
                return terms.quotient(argument, self.factor())
        return argument

    def goes_on_after(self, bracket: Node) -> bool:
        """Whether a function's argument goes on after its bracket, as it does in sin (n + 1)x."""
        follower = self.nodes[0] if self.nodes else _END
        is_open = self.reader.is_latex and is_sum(bracket.rows[0]) and not bracket.marks
        if is_open and follower.is_bracket:
            return self.reader.choices.departs("an argument is two brackets")
        if not (is_open and follower.kind == "letter") or self._starts_function(follower):
            return False
        return bool(self.reader.choices.pick(f"{spelled([bracket, follower])} inside", follower.at))

    def _argument_goes_on(self, factors: list[Term]) -> bool:
        node = self.peek()
        if node.kind in (*_NO_FACTOR, "big", "derivative", "matrix") or self._starts_function(node):
            return False
        if any(names.is_function(self.reader, inner) for row in rows_within((node,)) for inner in row):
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
            bool(after) and after[0].is_bracket and node.is_name and names.is_called(self.reader, node, after[0])
        )
        return is_called or names.is_function(self.reader, node) or (node.text == "e" and bool(node.script("sup")))

    def _open_exponent(self, base: Term) -> Term:
        exponent = self.signed(self.factor)
        node = self.peek()
        touches = node.is_name and node.at == self.last.at + len(self.last.text)
        if touches and base.value.is_number and not self.reader.choices.pick(f"exponent at {node.at}", node.at):
            return terms.product([exponent, self.factor()])  # e^2x
        return exponent

    def signed(self, read: Callable[[], Term]) -> Term:
        is_negative = False
        while self.peek().kind == "sign":
            is_negative ^= self.reader.is_minus(self.take())
        term = read()
        if is_negative:
            return terms.negative(term)
        return term

    def product(self) -> Term:
        factors = self.juxtaposed()
        while self.peek().kind in ("times", "over"):
            operator = self.take()
            if operator.text not in "*·×/":
                raise Unreadable(f"the operation {operator.text} cannot be checked", operator.at)
            first, *rest = self.juxtaposed()
            if operator.kind == "over":
                both = f"1/{terms.commas([first, *rest])}"
                if rest and self.reader.choices.pick(both, operator.at):  # 1/2x
                    first, rest = terms.product([first, *rest]), []
                factors = [self.reader.divided(terms.product(factors), first), *rest]
            else:
                factors += [first, *rest]
        return self.reader.at_most_linear_in_vectors(terms.product(factors))

    def juxtaposed(self) -> list[Term]:
        factors = [self.signed(self.factor)]
        while (node := self.peek()).kind not in _NO_FACTOR:
            is_number = self.last.kind == "number" and not self.last.marks
            if node.kind == "number" and is_number and not node.script("sup"):
                raise Unreadable("two numbers stand side by side; an operator is missing", node.at)
            is_mixed = is_number and node.kind == "frac" and spelled([*node.rows[0], *node.rows[1]]).isdigit()
            factors.append(self.factor())
            if is_mixed and self.reader.choices.departs("mixed number"):
                factors[-2:] = [terms.total(factors[-2:])]
        return factors

    def term_length(self, start: int = 0) -> int:
        """Where the term that starts here ends."""
        before = "sign"
        for place, node in enumerate(self.nodes[start:], start):
            if node.kind == "sign" and before not in _OPERATORS:
                return place
            before = before if node.kind == "space" else node.kind
        return len(self.nodes)

    def cut(self, length: int) -> Row:
        taken, self.nodes = self.nodes[:length], self.nodes[length:]
        return tuple(taken)

    def reach(self, name: str) -> Row:
        """The body of a sum or limit: its first term, and the later ones if they need its variable."""
        length = self.term_length()
        for place, node in enumerate(self.nodes[1:length], 1):
            rebinds = mentions(node.script("sub")[:1], name) and node.text != "int"
            if node.kind == "big" and (rebinds or not mentions(self.nodes[place:length], name)):
                return self.cut(place - (self.nodes[place - 1].kind in _OPERATORS))
        while length < len(self.nodes):
            end = self.term_length(length)
            term = self.nodes[length:end]
            if any(node.kind == "big" for row in rows_within(tuple(term)) for node in row):
                break
            if not mentions(term, name) and not self.reader.choices.departs(f"reach over {name}"):
                break
            length = end
        return self.cut(length)

    def sum_or_limit(self, node: Node) -> Term:
        below = split(node.script("sub"), "relation")
        signs = [part.text for part in node.script("sub") if part.kind == "relation"]
        if node.text == "lim":
            if signs not in (["->"], ["↓"], ["↑"]):
                raise Unreadable("a limit needs its variable and point, as in x → 0", node.at)
            name = calculus.variable_in(below[0], node.at)
            body, side = self.reach(name), {"↓": "+", "↑": "-"}.get(signs[0], "")
            return calculus.limit(self.reader, lambda: self.reader.expression(body, node.at), name, below[1], side)
        if signs == ["="] and node.script("sup"):
            index, ends = below[0], [below[1], node.script("sup")]
        elif signs == [">="] and not node.script("sup"):
            index, ends = below[0], [below[1], (Node("word", "oo", node.at),)]
        elif signs == ["<=", "<="]:
            index, ends = below[1], [below[0], below[2]]
        else:
            raise Unreadable(f"the range of this {node.text} is not given in full", node.at)
        name = calculus.variable_in(index, node.at)
        body, kind = self.reach(name), OPERATORS[node.text]
        return calculus.ranged(self.reader, kind, lambda: self.reader.expression(body, node.at), name, ends)

    def integral(self, node: Node) -> Term:
        ends = [row for row in (node.script("sub"), node.script("sup")) if row]
        if len(ends) == 1:
            raise Unreadable("an integral over a region cannot be checked; it needs two limits", node.at)
        body = self.cut(self._differential_place(node))
        name = self.take().text
        rest = self.nodes[: 0 if self.peek().kind == "sign" else self.term_length()]
        is_first = not split(body)[0]  # ∫dx f(x)
        if is_first or (self.peek().kind == "over" and mentions(rest, name)):
            body = (
                *(body if not is_first else [Node("number", "1")] * (self.peek().kind in _NO_FACTOR)),
                *self.cut(len(rest)),
            )
        elif ends and mentions(rest, name) and not any(part.kind == "big" or mentions(ends[1], name) for part in rest):
            raise Unreadable(f"{name} stands after d{name}; put the whole integrand on one side of it", rest[0].at)
        return calculus.ranged(self.reader, "Integral", lambda: self.reader.expression(body, node.at), name, ends)

    def _differential_place(self, integral: Node) -> int:
        depth = 0
        for place, node in enumerate(self.nodes):
            depth += (node.kind == "big" and node.text == "int") - (node.kind == "differential")
            if depth < 0:
                return place
        raise Unreadable("this integral has no differential such as dx", integral.at)

    def derivative(self, node: Node) -> Term:
        operand, *parts = node.rows
        pairs = zip(parts[::2], parts[1::2], strict=True)
        orders = [(calculus.variable_in(row, node.at), self.reader.expression(order)) for row, order in pairs]
        return calculus.derivative(
            self.reader, lambda: self.reader.expression(operand) if operand else self.operand(node), orders
        )

    def operand(self, derivative: Node) -> Term:
        """What d/dx acts on: the rest of the term, though a bracket may be all that is meant."""
        opening, nodes = self.peek(), list(self.nodes)
        first = self.factor()
        if self.peek().kind in ("sign", "end", "derivative"):
            return first
        question = f"operand at {derivative.at}"
        is_closed = (opening.is_bracket and not opening.marks) or self.peek().kind == "times"
        if not self.reader.choices.pick(question, opening.at) if is_closed else self.reader.choices.departs(question):
            return first
        self.nodes = nodes
        return self.product()


class FormulaReader(Reader):
    """The reader that takes each row from left to right."""

    cursor = Cursor

    def expression(self, row: Row, at: int = 0) -> Term:
        with self.pointing_at(row[0] if row else Node("end", at=at)):
            return self.cursor(self, row, at).whole()


def reader_for(formula: Row, scope: Scope, choices: Choices, is_latex: bool, sign: int = 1) -> Reader:
    """The reader that the scope asks for."""
    return (scope.reader or FormulaReader)(formula, scope, choices, is_latex, sign)
