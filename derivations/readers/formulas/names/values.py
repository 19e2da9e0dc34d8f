"""What a name stands for where it stands: a constant, a variable, a definition or a function."""

import re
from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.readers.formulas import calculus, terms
from derivations.readers.formulas.functions import CIRCULAR, CONSTANTS
from derivations.readers.formulas.names import calls, letters
from derivations.readers.formulas.names.calls import Cursor, stem
from derivations.readers.formulas.patterns.labels import label
from derivations.readers.formulas.reader import Reader
from derivations.readers.formulas.syntax import Node, Row, Unreadable, Unusual, mentions, rows_within, spelled
from derivations.readers.formulas.terms import Term
from derivations.readers.formulas.usage import INDEX_LETTERS, OPERATORS

_GLUED = re.compile(f"({'|'.join(sorted(CIRCULAR, key=len, reverse=True))}|log|ln|exp|sqrt)([a-z]|[0-9]+[a-z]?|theta)")
_ANY_CONSTANT = re.compile(r"(?:a_)?(?:[ck]onst(?:ante?)?|cte|cst)", re.IGNORECASE)
_OPERATOR_WORD = re.compile(r"[a-z][A-Za-z]+|Var|Cov|Pr|Res")
_OPERANDS = ("letter", "word", "number", "frac", "call", "group", "derivative", "matrix")


def read(cursor: Cursor, node: Node) -> tuple[Term, Row]:
    """The term that starts with this name, and the marks that are still to be applied to it."""
    reader, follower = cursor.reader, cursor.peek()
    if node.text == "partial":
        if follower.kind in _OPERANDS:
            cursor.factor()
        raise Unusual("∂ stands outside a derivative")
    if node.text in ("Box", "count") and node.kind == "letter" and follower.kind in _OPERANDS:
        cursor.factor()
        raise Unusual("□ and # are operators, and cannot be checked", node.at)
    if node.text == "nabla":
        raise Unreadable("∇ cannot be checked here")
    if _repeats_erfc(reader, node, follower):
        order, _ = reader.expression(node.script("sup")), cursor.take()
        return reader.call("repeated_erfc", [order, cursor.bare_argument(follower)]), ()
    if follower.is_bracket and calls.is_called(reader, node, follower):
        bracket, definition = cursor.take(), reader.scope.definitions.get(stem(node))
        if definition is None or definition.parameters:
            return calls.read(cursor, node, bracket)
        term, marks = _value(cursor, node)
        return term, (*marks, *bracket.marks)
    is_number = reader.scope.is_document and node.text == "Re" and follower.kind not in _OPERANDS  # Reynolds's
    if calls.is_function(reader, node) and not is_number:
        return calls.bare(cursor, node), ()
    if _is_unknown_operator(reader, node) and follower.kind in _OPERANDS:
        cursor.bare_argument(node)
        raise Unusual(f"no function is called {node.name}; if it is a factor, write a · after it")
    return _labelled(reader, node) or _value(cursor, node)


def _repeats_erfc(reader: Reader, node: Node, follower: Node) -> bool:
    """Whether this is iⁿerfc, the n-fold integral of erfc."""
    is_shaped = node.name == "i" and bool(node.script("sup")) and follower.text == "erfc" and not follower.marks
    return is_shaped and reader.is_latex and not reader.knows("i") and not reader.choices.departs("iⁿ is a power")


def _is_unknown_operator(reader: Reader, node: Node) -> bool:
    is_word = reader.is_latex and calls.is_long(node) and bool(_OPERATOR_WORD.fullmatch(node.text))
    return is_word and not (reader.knows(node.name) or node.name in CONSTANTS or _ANY_CONSTANT.fullmatch(node.text))


def _labelled(reader: Reader, node: Node) -> tuple[Term, Row] | None:
    """A name whose superscript belongs to it, or gives the order of a derivative, as in y^{(4)}."""
    if not reader.is_latex or not node.script("sup"):
        return None
    upper, marks = letters.upper_indices(node), list(node.without("sub", "prime").marks)
    suffix = label(node, reader.quantities if reader.scope.is_document else None, reader.usage)
    if not suffix and (not upper or node.name == "e" or _is_bracketed_power(upper)):
        return None
    marks.remove(next(mark for mark in marks if mark.kind == "sup"))
    if len(upper) == 1 and (variable := reader.varying.prime_variable(node.name)):
        orders = [(variable, reader.expression(upper[0]))]
        return calculus.derivative(reader, lambda: reader.quantity(node.name), orders, is_partial=False), tuple(marks)
    name = f"{node.name}^{spelled(node.script('sup'))}"
    indices = [x for x in reader.usage.names_in((node,), reader.bound) if x in reader.bound and x != node.name]
    arguments = [*map(reader.varying.value, indices), *reader.varying.arguments(node.name) * (suffix != "*")]
    if upper or len(node.script("sup")) > 1 or suffix == "*":
        reader.opaque |= {name} if reader.scope.is_document else set()
    text = f"{node.name}^{{{suffix}}}" if suffix[-1:] in ("*", "+", "-") else name  # Q^{*}*x, and not Q^**x
    return Term(sp.Function(name)(*arguments) if arguments else reader.symbol(name), text), tuple(marks)


def _is_bracketed_power(upper: list[Row]) -> bool:
    """Whether the brackets of x^{(1/2)} or x^{(a + b)} only hold the exponent together."""
    is_fraction = any(part.kind in ("over", "frac") for part in upper[0])
    is_counted = all(not part.is_name or part.name in (*INDEX_LETTERS, "t", "r") for part in upper[0])
    return len(upper) == 1 and (is_fraction or not (is_counted or len(upper[0]) == 1))


def _value(cursor: Cursor, node: Node) -> tuple[Term, Row]:
    reader, name, marks = cursor.reader, node.name, node.without("sub", "prime").marks
    if name in reader.bound and not (name == "e" and _is_exponential(node)):
        return reader.quantity(name), marks
    if name in reader.scope.definitions:
        return _defined(reader, name), marks
    if (
        node.primes
        and _is_function_of_one_variable(reader, stem(node))
        and not reader.choices.departs(f"{name} is new")
    ):
        return _value(cursor, node.without("prime"))[0], node.without("sub").marks
    if special := letters.special_value(reader, node):
        return special
    if member := reader.member(node):
        return member, marks
    if constant := _constant(reader, node):
        return constant, marks
    if not reader.knows(name) and (parts := reader.factors_of(node)):
        cursor.nodes[:0] = [*parts[1:-1], replace(parts[-1], marks=node.marks)]
        return _value(cursor, parts[0])
    return _quantity(reader, node), marks


def _defined(reader: Reader, name: str) -> Term:
    parameters = [Term(parameter, parameter.name) for parameter in reader.scope.definitions[name].parameters]
    text = f"{name}({terms.commas(parameters)})" if parameters else name  # f for f(x)
    term = reader.use(reader.scope.definitions[name], parameters, text)
    varying = {x: value for x in term.value.free_symbols if (value := reader.varying.value(x.name)) != x}
    is_plain = not term.value.has(AppliedUndef, sp.Derivative, sp.Integral, sp.Sum, sp.Limit)
    return replace(term, value=term.value.xreplace(varying)) if varying and is_plain else term


def _quantity(reader: Reader, node: Node) -> Term:
    name = node.name
    if not reader.knows(name):
        _refuse_lookalikes(reader, node)
    if indices := _nested_indices(reader, node):
        reader.opaque |= {name} if reader.scope.is_document else set()
        return Term(sp.Function(name)(*map(reader.symbol, indices)), name)
    if not reader.scope.is_document:
        return reader.quantity(name)
    if node.kind == "word" and _ANY_CONSTANT.fullmatch(name):  # Each is a constant of its own.
        reader.opaque.add(name)
        return Term(sp.Symbol(f"{name}_{node.at}"), name)
    term = reader.quantity(name)
    is_primed = bool(node.primes) and term.value.is_Symbol and stem(node) in reader.quantities.values
    if (
        is_primed
        or name[0] in "Δδ"
        or (node.text.endswith("bar") and node.text != "hbar")
        or name in reader.quantities.doubtful
        or (node.kind == "word" and node.text in reader.quantities.words)
    ):
        reader.opaque.add(name)
    if name in ("e", "i", "j", "pi"):
        reader.assumed[f"{name} is a quantity of the document"] = None
    return term


def _nested_indices(reader: Reader, node: Node) -> list[str]:
    """The running indices that lie deeper in a subscript, as i does in x_{k_i} and x_{π(i)}."""
    sub = node.script("sub")
    deeper = [row for part in sub for row in (*part.rows, part.script("sub"))]
    return [name for name in dict.fromkeys(reader.bound) if any(mentions(row, name) for row in deeper)]


def _is_function_of_one_variable(reader: Reader, name: str) -> bool:
    definition = reader.scope.definitions.get(name)
    symbols = definition.readings[0].value.free_symbols if definition else ()
    return sum(symbol.name in calculus.USUAL_VARIABLES for symbol in symbols) == 1


def _is_exponential(node: Node) -> bool:
    """Whether the exponent of an e shows it to be Euler's number, even where e is also a charge."""
    return any(part.is_name for row in rows_within(node.script("sup")) for part in row)


def _constant(reader: Reader, node: Node) -> Term | None:
    name, quantities = node.name, reader.quantities
    if name == "e" and reader.scope.is_document and (node.is_upright or _is_exponential(node)):
        return Term(sp.E, "E")
    if reader.knows(name) or ((name in quantities.own or name in quantities.doubtful) and not node.is_upright):
        return None
    if name in CONSTANTS and not (name == "Pi" and node.kind == "letter"):
        return Term(CONSTANTS[name], str(CONSTANTS[name]))
    if name == "e" or (name == "E" and not reader.is_latex):
        return Term(sp.E, "E")
    if reader.is_imaginary_unit(node):
        return Term(sp.I, "I")
    if name == "gamma" and not reader.scope.is_document and reader.choices.departs("γ is Euler's constant"):
        return Term(sp.EulerGamma, "EulerGamma")
    return None


def _refuse_lookalikes(reader: Reader, node: Node) -> None:
    if node.kind != "word" or (reader.scope.is_document and reader.is_latex):
        return
    if glued := _GLUED.fullmatch(node.name):
        raise Unreadable(f"write {glued[1]}({glued[2]}); if {node.name} is a variable, assume {node.name} complex")
    if node.name in OPERATORS:
        raise Unreadable(f"{node.name} needs its arguments in brackets")
    if node.name in ("nan", "zoo", "True", "False", "and", "or", "not", "if", "mod"):
        raise Unreadable(f"{node.name} has no meaning in a formula")
