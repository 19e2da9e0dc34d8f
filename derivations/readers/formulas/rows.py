"""What binds to what in a row: sums, products, and how far a function or an integral sign reaches."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import sympy as sp

from derivations.readers.formulas import calculus, calls, constructs, ellipses, names, ranges, terms
from derivations.readers.formulas.patterns import operators
from derivations.readers.formulas.patterns.differentials import INTEGRALS, RATE, variable_name, with_calculus
from derivations.readers.formulas.reader import Reader
from derivations.readers.formulas.scope import Choices, Scope
from derivations.readers.formulas.syntax import (
    Node,
    Row,
    Unreadable,
    Unusual,
    is_sum,
    mentions,
    rows_within,
    spelled,
    split,
)
from derivations.readers.formulas.terms import Term
from derivations.readers.formulas.usage import EXTREMA
from numerics.calculus.operators import OperatorPower, PrincipalValue

_OPERATORS = ("sign", "times", "over")
_NO_FACTOR = (*_OPERATORS, "relation", "comma", "semicolon", "differential", "end")
_END = Node("end")


class Cursor:
    """Takes the nodes of one row from left to right."""

    def __init__(self, reader: Reader, row: Row, at: int) -> None:
        self.reader = reader
        self.row = row
        self.nodes = with_calculus(row)
        if any(node.kind == "bar" for node in row):
            self.nodes = operators.with_evaluations(self.nodes, lambda bar: not reader.choices.pick("bar", bar.at))
        if any(node.kind == "dots" for node in row):
            self.nodes = operators.with_signs_at_dots(self.nodes)
        self.last = Node("start", "", at)

    def whole(self) -> Term:
        """The row as one sum."""
        addends = [self.signed(self.product)]
        while self.peek().kind == "sign":
            addends.append(self.signed(self.product))
        if self.peek() is not _END:
            node = self.peek()
            text = f"d{node.text}" if node.kind == "differential" else node.text
            raise (Unusual if node.kind == "differential" else Unreadable)(f"{text} is not expected here", node.at)
        return terms.total(self._without_dots(addends, sp.Sum))

    def _without_dots(self, parts: list[Term], kind: type) -> list[Term]:
        if len(parts) == 1 or not any(map(ellipses.is_dots, parts)):
            return parts
        if found := ellipses.filled(self.reader, parts, kind):
            return found
        if not self.reader.scope.is_document:
            raise Unreadable("no rule is seen behind these dots; write a sum or a product", self.last.at)
        rest = self.reader.unknown([Node("group", "(", self.last.at, (self.row,))])
        return [*(part for part in parts if not ellipses.is_dots(part)), replace(rest, text="…")]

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
        before = list(self.nodes)
        node = self.take()
        try:
            with self.reader.pointing_at(node):
                return self._factor(node)
        except Unusual:
            if not self.reader.scope.is_document:
                raise
        return self._unknown(before[: max(len(before) - len(self.nodes), 1)])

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
        if node.name == "d" and self.reader.has_differentials and self.peek().kind not in _NO_FACTOR:
            return self._differential(node)
        if node.kind == "group" and operators.is_operator(node):
            return self._operator(node)
        term, marks = names.read(self, node) if node.is_name else constructs.atom(self.reader, node)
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

    def _differential(self, d: Node) -> Term:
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

    def _operator(self, bracket: Node) -> Term:
        """A bracket such as (z d/dz)ⁿ, with the rest of the term for it to act on."""
        operand = self.cut(self.term_length() * (self.peek().kind != "sign"))
        operand = operand[1:] if operand and operand[0].kind == "times" else operand
        if not operand:
            raise Unreadable("this operator has nothing to act on", bracket.at)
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
        is_closed = self.peek().kind == "group" or calls.is_function(self.reader, self.peek())
        factors = [self.signed(self.factor)]
        while not is_closed and self._argument_goes_on(factors):
            factors.append(self.factor())
        argument = terms.product(factors)
        if self.peek().kind == "over" and not is_closed:
            below = next((node for node in self.nodes[1:] if node.kind not in ("space", "over")), _END)
            is_simple = below.kind == "number" or (below.is_name and not calls.is_function(self.reader, below))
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
        if node.kind in (*_NO_FACTOR, "big", "derivative", "matrix", "dots", "bar") or self._starts_function(node):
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
        return operators.term_length(self.nodes, start)

    def cut(self, length: int) -> Row:
        taken, self.nodes = self.nodes[:length], self.nodes[length:]
        return tuple(taken)

    def reach(self, name: str) -> Row:
        """The body of a sum or limit: its first term, and the later ones if they need its variable."""
        length = self.term_length()
        length = operators.integrand_length(self.nodes[:length])
        for place, node in enumerate(self.nodes[1:length], 1):
            rebinds = mentions(node.script("sub")[:1], name) and node.text not in INTEGRALS
            if node.kind == "big" and (rebinds or not mentions(self.nodes[place:length], name)):
                return self.cut(place - (self.nodes[place - 1].kind in _OPERATORS))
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
            raise Unreadable(f"this {node.text} has nothing after it", node.at)

        def read() -> Term:
            return self.reader.expression(body, node.at)

        if node.text != "lim":
            return ranges.summed(self.reader, node, read, body)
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
        if node.text != "int" or len(ends) == 1 or any(spelled(end).endswith("+)") for end in ends):
            raise Unusual("an integral over a region or round a loop cannot be checked; it needs two limits", node.at)
        if not name or name.endswith(RATE) or self.reader.is_array(name):
            raise Unusual(f"an integral over{spelled([differential])} cannot be checked", differential.at)
        term = calculus.ranged(self.reader, "Integral", lambda: self.reader.expression(body, node.at), name, ends)
        if any(mark.kind == "principal" for mark in node.marks):
            return Term(PrincipalValue(term.value), f"PV({term.text})")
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
            return (*[Node("number", "1")] * (self.peek().kind in _NO_FACTOR), *self.cut(len(rest))), differential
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
            raise Unreadable("this derivative has nothing to act on", derivative.at)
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


class FormulaReader(Reader):
    """The reader that takes each row from left to right."""

    cursor = Cursor

    def expression(self, row: Row, at: int = 0) -> Term:
        with self.pointing_at(row[0] if row else Node("end", at=at)):
            return self.cursor(self, row, at).whole()


def reader_for(formula: Row, scope: Scope, choices: Choices, is_latex: bool, sign: int = 1) -> Reader:
    """The reader that the scope asks for."""
    return (scope.reader or FormulaReader)(formula, scope, choices, is_latex, sign)
