"""How a formula uses its names, which settles much of what they mean."""

from dataclasses import dataclass, field
from functools import lru_cache
from itertools import zip_longest

from derivations.readers.formulas.syntax import Node, Row, rows_within, split

INDEX_LETTERS = {"n", "m", "k", "l", "ell", "i", "j", "N"}
EXTREMA = ("max", "min", "sup", "infimum", "argmax", "argmin", "Res", "res")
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
    #: Letters that count steps in a subscript although they are no usual index, as t does in x_{t+1}.
    steps: set[str] = field(default_factory=set)
    #: Names that stand alone under a dot, a prime or a d, and the variables of the integrals.
    differentiated: set[str] = field(default_factory=set)
    integration_variables: list[str] = field(default_factory=list)
    numbers: set[str] = field(default_factory=set)

    @classmethod
    @lru_cache(maxsize=16)
    def of(cls, formula: Row) -> "Usage":
        """The usage in a formula."""
        usage = cls()
        pairs = [pair for row in rows_within(formula) for pair in zip_longest(row, row[1:], fillvalue=Node("end"))]
        ranges = [ends for node, follower in pairs for ends in _ranges(node, follower)]
        usage.indices = {ends[0][0].name for ends in ranges if ends[0]}
        usage.counters = {node.name for ends in ranges for end in ends[1:] for node in end if node.is_name}
        labels = {id(n.script("sub")[0]) for n, _ in pairs if n.is_name and len(n.script("sub")) == 1}
        labels |= {id(after) for node, after in pairs if node.text in ("d", "partial") and not node.script("sub")}
        for node, follower in pairs:
            if id(node) in labels and node.text in ("f", "g", "h", "F", "G"):  # The f of ε_f or df is no value.
                continue
            if node.is_name:
                usage._note(node, follower)
            elif node.kind == "number":
                usage.numbers.add(node.text)
            elif node.kind == "derivative" and len(node.rows[0]) == 1:
                usage.differentiated.add(node.rows[0][0].name)
        if any(node.kind == "dots" for node, _ in pairs):
            usage._note_runs([node for node, _ in pairs if node.is_name and node.script("sub")])
        return usage

    def _note_runs(self, nodes: list[Node]) -> None:
        """With dots in the formula, x_1, x_2 and x_n are members of one sequence."""
        numbered = {node.text for node in nodes if node.script("sub")[0].kind == "number"}
        for node in nodes:
            index = node.script("sub")[0].name
            if node.text in numbered and index in (*INDEX_LETTERS, "t", "T", "M", "K", "r", "p"):
                self.sequences.add(node.text)
                self.steps |= {index} - INDEX_LETTERS

    def names_in(self, row: Row, bound: list[str]) -> list[str]:
        """The names that the value of a row may depend on. Of those in subscripts, only indices count."""
        names: list[str] = []
        for node, follower in zip_longest(row, row[1:], fillvalue=Node("end")):
            is_plain = node.kind == "letter" and node.text not in ("d", "partial", "pi", "e")
            names += [node.name] * (is_plain and (not follower.is_bracket or node.name in (*self.values, *bound)))
            names += [name for inner in (*node.rows, node.script("sup")) for name in self.names_in(inner, bound)]
            below = self.names_in(node.script("sub"), bound) if node.marks else []
            names += [name for name in below if name in bound or not node.is_name]
        own = {ends[0][0].name for node in row for ends in _ranges(node, Node("end")) if ends[0]}
        own |= {node.script("sub")[0].name for node in row if node.text in EXTREMA and node.script("sub")}
        return [name for name in dict.fromkeys(names) if name not in own or name in bound]

    def _note(self, node: Node, follower: Node) -> None:
        if not follower.is_bracket:
            self.values.add(node.name)
        elif follower.text == "(" and (len(follower.rows[0]) == 1 or len(split(follower.rows[0], "comma")) > 1):
            self.functions.add(node.without("prime").name)
        if node.primes:
            self.differentiated.add(node.without("prime").name)
        if node.text in ("d", "partial") and follower.is_name:
            self.differentiated.add(follower.name)
            self.integration_variables += [follower.name] * (node.text == "d")
        if any(mark.kind == "bang" for mark in node.marks):
            self.counters.add(node.name)
        sub = node.script("sub")
        letters = {part.name for part in sub if part.is_name}
        is_word = len(sub) > 1 and all(part.is_name for part in sub) and not letters <= INDEX_LETTERS | self.indices
        is_shifted = (
            any(part.kind == "sign" for part in sub[1:-1]) and bool(letters) and letters <= {*INDEX_LETTERS, "t", "T"}
        )
        self.steps |= letters if is_shifted else set()
        if is_shifted or (letters & self.indices and not is_word):
            self.sequences.add(node.text)


def _ranges(node: Node, follower: Node) -> list[list[Row]]:
    """The index and the ends of each range that a sum, product or limit at this node runs over."""
    if node.kind == "big" and "int" not in node.text:
        return [[*split(node.script("sub"), "relation"), node.script("sup")][: 1 if node.text == "lim" else None]]
    if node.kind != "word" or OPERATORS.get(node.text) not in ("Sum", "Product", "Limit") or not follower.is_bracket:
        return []
    arguments = split(follower.rows[0], "comma")[1:]
    tuples = [split(row[0].rows[0], "comma") for row in arguments if row and row[0].is_bracket]
    return [arguments[:1] or [()]] if OPERATORS[node.text] == "Limit" else tuples or [arguments or [()]]
