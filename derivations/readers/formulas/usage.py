"""How a formula uses its names, which settles much of what they mean."""

from dataclasses import dataclass, field
from itertools import zip_longest

from derivations.readers.formulas.syntax import Node, Row, rows_within, split

INDEX_LETTERS = {"n", "m", "k", "l", "ell", "i", "j", "N"}
OPERATORS = {
    **dict.fromkeys(("integrate", "Integral", "integral", "int"), "Integral"),
    **dict.fromkeys(("Sum", "sum", "summation"), "Sum"),
    **dict.fromkeys(("Product", "product", "prod"), "Product"),
    **dict.fromkeys(("limit", "Limit"), "Limit"),
    **dict.fromkeys(("diff", "Derivative"), "Derivative"),
    **dict.fromkeys(("subs", "Subs"), "Subs"),
}


@dataclass
class Usage:
    """The names in one formula, by the company that they keep."""

    #: Names that somewhere stand without a bracket after them.
    values: set[str] = field(default_factory=set)
    #: Names that somewhere stand before a lone argument or a list: nobody writes the product ux as u(x).
    functions: set[str] = field(default_factory=set)
    #: Letters whose subscript is an index, as in a_{n+1} or under a sum.
    sequences: set[str] = field(default_factory=set)
    #: Names that count something: an end of a sum, or what a factorial is taken of.
    counters: set[str] = field(default_factory=set)
    #: Names that a sum, product or limit runs over.
    indices: set[str] = field(default_factory=set)

    @classmethod
    def of(cls, formula: Row) -> "Usage":
        """The usage in a formula."""
        usage = cls()
        pairs = [pair for row in rows_within(formula) for pair in zip_longest(row, row[1:], fillvalue=Node("end"))]
        ranges = [ends for node, follower in pairs for ends in _ranges(node, follower)]
        usage.indices = {ends[0][0].name for ends in ranges if ends[0]}
        usage.counters = {node.name for ends in ranges for end in ends[1:] for node in end if node.is_name}
        for node, follower in pairs:
            if node.is_name:
                usage._note(node, follower)
        return usage

    def _note(self, node: Node, follower: Node) -> None:
        if not follower.is_bracket:
            self.values.add(node.name)
        elif follower.text == "(" and (len(follower.rows[0]) == 1 or len(split(follower.rows[0], "comma")) > 1):
            self.functions.add(node.without("prime").name)
        if any(mark.kind == "bang" for mark in node.marks):
            self.counters.add(node.name)
        sub = node.script("sub")
        letters = {part.name for part in sub if part.is_name}
        is_word = len(sub) > 1 and all(part.is_name for part in sub) and not letters <= INDEX_LETTERS | self.indices
        is_shifted = any(part.kind == "sign" for part in sub[1:-1]) and letters <= INDEX_LETTERS
        if is_shifted or (letters & self.indices and not is_word):
            self.sequences.add(node.text)


def _ranges(node: Node, follower: Node) -> list[list[Row]]:
    """The index and the ends of each range that a sum, product or limit at this node runs over."""
    if node.kind == "big" and node.text != "int":
        return [[*split(node.script("sub"), "relation"), node.script("sup")][: 1 if node.text == "lim" else None]]
    if node.kind != "word" or OPERATORS.get(node.text) not in ("Sum", "Product", "Limit") or not follower.is_bracket:
        return []
    arguments = split(follower.rows[0], "comma")[1:]
    tuples = [split(row[0].rows[0], "comma") for row in arguments if row and row[0].is_bracket]
    return [arguments[:1] or [()]] if OPERATORS[node.text] == "Limit" else tuples or [arguments or [()]]
