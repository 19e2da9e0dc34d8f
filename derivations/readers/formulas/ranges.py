"""The range that the scripts of a sum or product sign give."""

from collections.abc import Callable, Sequence

from derivations.readers.formulas import calculus
from derivations.readers.formulas.reader import Reader
from derivations.readers.formulas.syntax import Node, Row, Unusual, mentions, split
from derivations.readers.formulas.terms import Term
from derivations.readers.formulas.usage import OPERATORS


def summed(reader: Reader, node: Node, read: Callable[[], Term], body: Row) -> Term:
    """The sum or product of a body over the range of its sign, or over one range for each of several indices."""
    if node.text not in ("sum", "prod") or node.primes:
        raise Unusual(f"this {node.text} cannot be checked", node.at)
    indices, ends = _range(node, body)

    def nested(rest: Sequence[Row]) -> Term:
        inner = (lambda: nested(rest[1:])) if rest[1:] else read
        return calculus.ranged(reader, OPERATORS[node.text], inner, calculus.variable_in(rest[0], node.at), ends)

    return nested(indices)


def _range(node: Node, body: Row) -> tuple[list[Row], list[Row]]:
    sub, sup = node.script("sub"), node.script("sup")
    below, signs = split(sub, "relation"), [part.text for part in sub if part.kind == "relation"]
    infinity = Node("word", "oo", node.at)

    def shifted(row: Row, sign: str, is_strict: bool) -> Row:
        return (*row, Node("sign", sign, node.at), Node("number", "1", node.at)) if is_strict else row

    is_plain = len(split(below[-1], "comma")) == 1
    if signs == ["="] and sup and is_plain and not any(part.text in "±∓" for part in below[1][:1]):
        return split(below[0], "comma"), [below[1], split(sup, "relation")[-1]]
    if signs in ([">="], [">"]) and is_plain and below[1] and not below[1][0].is_name:
        return split(below[0], "comma"), [shifted(below[1], "+", signs == [">"]), sup or (infinity,)]
    if len(signs) == 2 and {*signs} <= {"<", "<="} and is_plain:
        return split(below[1], "comma"), [
            shifted(below[0], "+", signs[0] == "<"),
            shifted(below[2], "-", signs[1] == "<"),
        ]
    if signs == ["in"] and below[1] and below[1][0].text == "Integers" and len(below[1]) == 1 and not below[1][0].marks:
        return split(below[0], "comma"), [(Node("sign", "-", node.at), infinity), (infinity,)]
    guesses = [name for name in "nkmij" if mentions(body, name) and not mentions(sup, name)]
    if not signs and sub and sup and not sub[0].is_name and len(guesses) == 1:  # ∑_0^∞
        return [(Node("letter", guesses[0], node.at),)], [sub, sup]
    raise Unusual(f"the range of this {node.text} is not given in full", node.at)
