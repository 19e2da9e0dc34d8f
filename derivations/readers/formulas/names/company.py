"""What the rest of a formula says of a letter that the handbooks reserve: γ beside ψ(z), k′ and K beside sn(u, k)."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

import sympy as sp

from derivations.readers.formulas import terms
from derivations.readers.formulas.functions import call
from derivations.readers.formulas.reader import Reader
from derivations.readers.formulas.syntax import Node, Row, mentions, rows_within
from derivations.readers.formulas.terms import Term

_JACOBIAN = re.compile(r"(arc)?[scdn]{2}|am")
_WITH_EULERS_CONSTANT = "psi zeta Gamma ln Y K E Ei Ein Ci Cin Chi li ker kei Qsf Q Qbold lim"


def is_beside(reader: Reader, names: frozenset[str]) -> bool:
    """Whether one of these names stands in the formula, if any is asked for. ">1" is a variable that exceeds 1."""
    if not names or not names.isdisjoint(_names(reader.formula)):
        return True
    bounds = (c for c in reader.scope.conditions if isinstance(c, sp.Lt | sp.Le | sp.Gt | sp.Ge))
    return ">1" in names and any(c.lts == 1 and str(c.gts) == "x" for c in bounds)


@lru_cache(maxsize=64)
def _names(formula: Row) -> frozenset[str]:
    nodes = [node for row in rows_within(formula) for node in row]
    return frozenset(part.text for node in nodes for part in (node, *node.marks))


def has_modulus(reader: Reader) -> bool:
    """Whether an elliptic function or integral of the modulus k stands in the formula."""
    return _has_jacobian(reader) or any(
        name.text in ("K", "E", "F", "Pi", "D") and not name.script("sub") and "k" in _names(bracket.rows[0])
        for name, bracket in _calls(reader.formula)
    )


def _has_jacobian(reader: Reader) -> bool:
    """Whether sn or one of its kin stands in the formula, and not with the parameter m."""
    rows = (
        row
        for row in rows_within(reader.formula)
        for node in row
        if node.kind == "word" and _JACOBIAN.fullmatch(node.text)
    )
    of_m = (bracket for name, bracket in _calls(reader.formula) if _JACOBIAN.fullmatch(name.text))
    return reader.is_latex and any(rows) and not any(b.rows[0] and b.rows[0][-1].text == "m" for b in of_m)


def _calls(formula: Row) -> Iterator[tuple[Node, Node]]:
    return ((a, b) for row in rows_within(formula) for a, b in pairwise(row) if a.is_name and b.is_bracket)


def constant(reader: Reader, node: Node) -> Term | None:
    """The value of γ, k′, K or K′, where the formula's other functions fix its meaning."""
    if node.name == "gamma" and _is_eulers_constant(reader):
        return Term(sp.EulerGamma, "EulerGamma")
    if node.text == "k" and node.primes == 1 and has_modulus(reader):
        return call(
            "sqrt", [terms.total([terms.ONE, terms.negative(_parameter(reader, node.without("prime", "sup", "bang")))])]
        )
    if node.name in ("K", "K'") and _has_jacobian(reader):
        return call(
            "complementary_k" if node.primes else "elliptic_k", [_parameter(reader, Node("letter", "k", node.at))]
        )
    return None


def _parameter(reader: Reader, modulus: Node) -> Term:
    return terms.power(reader.expression((modulus,)), Term(sp.Integer(2), "2"))


def _is_eulers_constant(reader: Reader) -> bool:
    """In a claim file, beside a function that brings it, unless γ is an order, an argument or an exponent too."""
    if (
        reader.scope.is_document
        or not reader.is_latex
        or not is_beside(reader, frozenset(_WITH_EULERS_CONSTANT.split()))
    ):
        return False
    brackets = [
        bracket.rows[0] for name, bracket in _calls(reader.formula) if len(name.text) > 1 or name.text.isupper()
    ]
    inside = [row for row in brackets if not any(node.text == "ln" for node in row)]
    nodes = (node for row in rows_within(reader.formula) for node in row if node.text != "e")
    inside += [mark.rows[0] for node in nodes for mark in node.marks if mark.rows]
    exponents = [bracket.rows[0] for name, bracket in _calls(reader.formula) if name.text in ("exp", "pi")]
    return not any(mentions(row, "gamma") for row in inside if row not in exponents)
