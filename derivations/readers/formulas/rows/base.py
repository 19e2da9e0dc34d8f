"""A place in a row, from which nodes are taken one by one."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace

from derivations.readers.formulas import terms
from derivations.readers.formulas.patterns import operators
from derivations.readers.formulas.patterns.differentials import with_calculus
from derivations.readers.formulas.reader import Reader
from derivations.readers.formulas.syntax import (
    GATHERED,
    Node,
    Row,
)
from derivations.readers.formulas.terms import Term

BINARY = ("sign", "times", "over")
NO_FACTOR = (*BINARY, "relation", "comma", "semicolon", "differential", "end")
END = Node("end")


class BaseCursor(ABC):
    """Takes the nodes of one row from left to right."""

    def __init__(self, reader: Reader, row: Row, at: int) -> None:
        self.reader = reader
        self.row = row
        if any(node.text == GATHERED for node in row):
            row = tuple(part for node in row for part in self._gathered(node))
        self.nodes = with_calculus(row)
        if any(node.kind == "bar" for node in row):
            self.nodes = operators.with_evaluations(self.nodes, lambda bar: not reader.choices.pick("bar", bar.at))
        if any(node.kind == "dots" for node in row):
            self.nodes = operators.with_signs_at_dots(self.nodes)
        self.last = Node("start", "", at)

    @abstractmethod
    def factor(self) -> Term:
        """The next factor, with all that hangs on it."""

    @abstractmethod
    def product(self) -> Term:
        """The next term of a sum, without its sign."""

    @abstractmethod
    def marked(self, term: Term, marks: Row) -> Term:
        """A term with its powers, factorials and primes."""

    def _gathered(self, node: Node) -> Row:
        """A sum under a brace or in a box, in brackets or as it is printed."""
        if node.text != GATHERED:
            return (node,)
        is_grouped = node.marks or not self.reader.choices.pick("a brace groups its terms", node.at)
        return (replace(node, text="{"),) if is_grouped else node.rows[0]

    def peek(self) -> Node:
        """The next node that is not a space."""
        return next((node for node in self.nodes if node.kind != "space"), END)

    def take(self) -> Node:
        """The next node, which is then used up."""
        while self.nodes[0].kind == "space":
            del self.nodes[0]
        self.last = self.nodes.pop(0)
        return self.last

    def cut(self, length: int) -> Row:
        taken, self.nodes = self.nodes[:length], self.nodes[length:]
        return tuple(taken)

    def term_length(self, start: int = 0) -> int:
        """Where the term that starts here ends."""
        return operators.term_length(self.nodes, start)

    def signed(self, read: Callable[[], Term]) -> Term:
        is_negative = False
        while self.peek().kind == "sign":
            is_negative ^= self.reader.is_minus(self.take())
        term = read()
        if is_negative:
            return terms.negative(term)
        return term
