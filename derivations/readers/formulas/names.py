"""What a name stands for where it stands: a constant, a variable, a definition or a function."""

import difflib
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Protocol

import sympy as sp

from derivations.readers.formulas import calculus, constructs, letters, terms
from derivations.readers.formulas.functions import CIRCULAR, CONSTANTS, FUNCTIONS, call
from derivations.readers.formulas.reader import Reader
from derivations.readers.formulas.syntax import GREEK_NAMES, Node, Row, Unreadable, is_sum, spelled, split
from derivations.readers.formulas.terms import Term
from derivations.readers.formulas.usage import OPERATORS

#: Stands for O(...) until the relation that holds it is read.
BIG_O = sp.Function("O")
_USUAL_FUNCTIONS = ("f", "g", "F", "G")
_GLUED = re.compile(f"({'|'.join(sorted(CIRCULAR, key=len, reverse=True))}|log|ln|exp|sqrt)([a-z]|[0-9]+[a-z]?|theta)")
_OTHER_WORDS = ("Matrix", "Piecewise", "S", "O")


class Cursor(Protocol):
    """The row around a name, from which a function takes its argument."""

    reader: Reader
    nodes: list[Node]

    def peek(self) -> Node:
        """The next node that is not a space."""

    def take(self) -> Node:
        """The next node, which is then used up."""

    def factor(self) -> Term:
        """The next factor, with all that hangs on it."""

    def bare_argument(self, function: Node) -> Term:
        """The argument of a function without brackets."""

    def goes_on_after(self, bracket: Node) -> bool:
        """Whether a function's argument goes on after its bracket."""


def read(cursor: Cursor, node: Node) -> tuple[Term, Row]:
    """The term that starts with this name, and the marks that are still to be applied to it."""
    reader, follower = cursor.reader, cursor.peek()
    if node.text == "partial":
        raise Unreadable("∂ stands outside a derivative")
    if node.text == "nabla":
        raise Unreadable("∇ cannot be checked here")
    if follower.is_bracket and is_called(reader, node, follower):
        return _call(cursor, node, cursor.take())
    if is_function(reader, node):
        return _bare_call(reader, node, cursor.bare_argument(node)), ()
    if suffix := label(reader, node) or (
        reader.is_latex and letters.upper_indices(node) and spelled(node.script("sup"))
    ):
        name = f"{node.name}^{suffix}"
        return Term(reader.symbol(name), name), node.without("sub", "prime", "sup").marks
    return _value(cursor, node)


def label(reader: Reader, node: Node) -> str:
    """The superscript of a name, if it cannot be a power: E^+, or E^{\\mathrm{inc}}."""
    sup = node.script("sup")
    is_word = len(sup) == 1 and sup[0].kind == "word" and sup[0].text not in (*CONSTANTS, *FUNCTIONS)
    is_side = reader.scope.is_document and bool(node.script("sub")) and spelled(sup) in ("e", "i")  # H_z^e - H_z^i
    is_word |= is_side and not reader.knows(spelled(sup))
    return spelled(sup) if reader.is_latex and (is_word or spelled(sup) in ("+", "-")) else ""


def is_function(reader: Reader, node: Node) -> bool:
    """Whether a word can only be a function, so that it needs no brackets."""
    is_listed = node.kind == "word" and node.text in FUNCTIONS and node.text not in (*GREEK_NAMES, "E1")
    is_plain = is_listed and not reader.knows(node.name) and (node.text == "log" or not node.script("sub"))
    return is_plain or letters.is_function_word(reader, node)


def is_called(reader: Reader, node: Node, bracket: Node) -> bool:
    """Whether a name before a bracket is a function of it, as in f(x), or a factor, as in x(x - 1)."""
    name, inside, scope = _stem(node), bracket.rows[0], reader.scope
    arguments = split(inside, "comma", "semicolon", "bar")
    if name in reader.bound:
        return False
    if name in scope.definitions or name in scope.functions:
        return name in scope.functions or bool(scope.definitions[name].parameters) or _is_restated(reader, node, inside)
    if name in scope.names and not isinstance(scope.names[name], sp.Basic):
        return True
    if node.kind == "word" and any(name in table for table in (FUNCTIONS, OPERATORS)):
        return True
    if len(arguments) > 1 or is_function(reader, node) or node.text[0].isdigit():
        return True
    return _is_called_by_usage(reader, node, bracket)


def _is_called_by_usage(reader: Reader, node: Node, bracket: Node) -> bool:
    name, inside = _stem(node), bracket.rows[0]
    is_value = reader.knows(name) or node.name in reader.usage.values
    if not (is_value and is_sum(inside)) and letters.special_function(reader, node, bracket):
        is_apart = not reader.is_latex and bracket.at > node.at + len(spelled([node]))  # I_1 (1 + r)
        return not (is_sum(inside) and node.script("sub")) or is_apart == reader.choices.departs(f"{name} before a sum")
    is_constant = name in ("pi", "i", "j", "e", "oo") or (name in ("I", "E") and not reader.is_latex)
    if is_value or is_constant or reader.factors_of(node):
        return False
    if name in (*_USUAL_FUNCTIONS, *_OTHER_WORDS) or name in reader.usage.functions or _is_long(node):
        return True
    is_power = bool(node.script("sup")) and not letters.upper_indices(node) and not label(reader, node)
    if bracket.text != "(" or (is_power and not node.script("sub")):
        return False
    if is_sum(inside):  # A(1 + r)
        return reader.choices.departs("a letter before a sum is a function")
    if any(part.kind in ("sign", "over", "frac") for part in inside) or bracket.marks or is_power:  # k(d/2)
        return bool(reader.choices.pick(f"{name} is a function", node.at))
    return not reader.choices.departs(f"{name} is a factor")


def _is_restated(reader: Reader, node: Node, inside: Row) -> bool:
    """Whether this is y(x) after y was defined as an expression in x."""
    symbols = reader.scope.definitions[_stem(node)].readings[0].value.free_symbols
    return len(inside) == 1 and not inside[0].script("sup") and reader.symbol(inside[0].name) in symbols


def _stem(node: Node) -> str:
    return node.without("prime").name


def _is_long(node: Node) -> bool:
    return node.kind == "word" and node.text not in GREEK_NAMES and bool(re.match("[A-Za-z]{2}", node.text))


def _call(cursor: Cursor, node: Node, bracket: Node) -> tuple[Term, Row]:
    reader, name = cursor.reader, _stem(node)
    arguments = split(bracket.rows[0], "comma", "semicolon")
    if name in reader.scope.definitions and not reader.scope.definitions[name].parameters:
        value, marks = _value(cursor, node)
        return value, (*marks, *bracket.marks)
    is_own = (
        name in reader.scope.functions or name in reader.scope.definitions or callable(reader.scope.names.get(name))
    )
    if is_own and not isinstance(reader.scope.names.get(name), sp.Basic):
        return _own_function(reader, node, arguments), bracket.marks
    if node.kind == "word" and name in OPERATORS:
        return calculus.written_as_call(reader, node, arguments), (*node.marks, *bracket.marks)
    if special := letters.special_function(reader, node, bracket):
        values = [reader.expression(row, bracket.at) for row in special.arguments]
        return _decorated(reader, special.rest, special.apply, values, special.variable), bracket.marks
    if node.kind == "word" and node.text in FUNCTIONS and (node.text == "log" or not node.script("sub")):
        return _listed_call(cursor, node, bracket, arguments)
    return _other_call(reader, node, arguments), bracket.marks


def _bare_call(reader: Reader, node: Node, argument: Term) -> Term:
    if special := letters.bare(reader, node):
        return _decorated(reader, special.rest, special.apply, [argument])
    return _named_function(reader, node, [argument])


def _listed_call(cursor: Cursor, node: Node, bracket: Node, arguments: list[Row]) -> tuple[Term, Row]:
    reader = cursor.reader
    if len(arguments) == 1 and cursor.goes_on_after(bracket):
        return _named_function(reader, node, [terms.product([reader.expression(arguments[0]), cursor.factor()])]), ()
    is_open = reader.is_latex and len(arguments) == 1 and len(arguments[0]) > 1 and not node.script("sup")
    if is_open and bracket.script("sup") and reader.choices.pick(f"{spelled([bracket])} inside", bracket.at):
        return _named_function(reader, node, [reader.expression((bracket,))]), ()  # ln(1 + x)^2
    return _named_function(reader, node, [reader.argument(row, bracket.at) for row in arguments]), bracket.marks


def _named_function(reader: Reader, node: Node, arguments: list[Term]) -> Term:
    name = node.text
    if name in (*CIRCULAR, "erf", "erfc") and spelled(node.script("sup")).strip("()") == "-1":
        name, node = f"a{name}" if name in CIRCULAR else f"{name}inv", node.without("sup")
    if node.script("sub") and name == "log":
        return _decorated(
            reader, node.without("sub"), lambda z: call(name, [*z, reader.expression(node.script("sub"))]), arguments
        )
    if name == "log" and len(arguments) == 1 and reader.choices.departs("log to base 10"):
        name = "log10"
    return _decorated(reader, node, lambda given: reader.call(name, given), arguments)


def _decorated(
    reader: Reader, node: Node, function: Callable[[Sequence[Term]], Term], arguments: list[Term], variable: int = -1
) -> Term:
    """A function's value, with the primes and the power that are written on its name."""
    upper = letters.upper_indices(node) if reader.is_latex else []
    if len(upper) > 1 or (upper and node.primes):
        raise Unreadable(f"the superscript of {node.text} has no known meaning")
    if upper or node.primes:
        order = reader.expression(upper[0]) if upper else Term(sp.Integer(node.primes), str(node.primes))
        before, after = arguments[:variable], arguments[variable:][1:]
        term = calculus.derivative_at(reader, lambda z: function([*before, z, *after]), arguments[variable], order)
    else:
        term = function(arguments)
    for mark in node.without("prime", "sub", *["sup"] * bool(upper)).marks:
        if mark.kind == "sup" and spelled(mark.rows[0]).strip("()") == "-1":
            raise Unreadable(f"{node.text}^-1 may be the inverse function or the reciprocal; write it out")
        term = constructs.marked(reader, reader.keep(term), mark)
    return term


def _own_function(reader: Reader, node: Node, rows: list[Row]) -> Term:
    name = _stem(node)
    arguments = [reader.expression(row, node.at) for row in rows]
    if suffix := label(reader, node):
        name, node = f"{name}^{suffix}", node.without("sup")
    if node.primes and len(arguments) > 1:
        name, node = node.name, node.without("prime")

    def function(given: Sequence[Term]) -> Term:
        text, values = f"{name}({terms.commas(given)})", [term.value for term in given]
        if definition := reader.scope.definitions.get(name):
            if len(values) != len(definition.parameters):
                raise Unreadable(f"{name} was defined on line {definition.line} with other arguments")
            return reader.use(definition, given, text)
        if any(value.is_Matrix for value in values):
            raise Unreadable(f"the arbitrary function {name} takes no matrix")
        return Term(reader.arbitrary(name, node, values), text)

    return _decorated(reader, node, function, arguments)


def _other_call(reader: Reader, node: Node, arguments: list[Row]) -> Term:
    is_wrapper = node.name == "Matrix" or (node.name == "S" and spelled(arguments[0]).isdigit() and not reader.is_latex)
    if is_wrapper and len(arguments) == 1:
        return reader.expression(arguments[0], node.at)
    if node.name == "Piecewise":
        return constructs.piecewise(
            reader, [split(row[0].rows[0], "comma") if row and row[0].rows else [row] for row in arguments]
        )
    if node.name == "O" and len(arguments) == 1:
        size = reader.expression(arguments[0], node.at)
        return Term(BIG_O(size.value), f"O({size.text})")
    if node.name == "delta":
        raise Unreadable("the delta function has no values that could be checked")
    if _is_long(node):
        nearest = difflib.get_close_matches(node.name, [*FUNCTIONS, *OPERATORS], n=1)
        hint = f"did you mean {nearest[0]}? If not, " if nearest else ""
        raise Unreadable(f"no function is called {node.name}; {hint}define it, or assume {node.name} function")
    return _own_function(reader, node, arguments)


def _value(cursor: Cursor, node: Node) -> tuple[Term, Row]:
    reader, name, marks = cursor.reader, node.name, node.without("sub", "prime").marks
    definitions = reader.scope.definitions
    if name in reader.bound:
        return Term(reader.symbol(name), name), marks
    if name in definitions and not definitions[name].parameters:
        return reader.use(definitions[name], [], name), marks
    if name in definitions:  # f for f(x)
        parameters = [Term(parameter, parameter.name) for parameter in definitions[name].parameters]
        return reader.use(definitions[name], parameters, f"{name}({terms.commas(parameters)})"), marks
    if (
        node.primes
        and _is_function_of_one_variable(reader, _stem(node))
        and not reader.choices.departs(f"{name} is new")
    ):
        return _value(cursor, node.without("prime"))[0], node.without("sub").marks
    if special := letters.special_value(reader, node):
        return special
    if member := reader.member(node):
        return member, marks
    if reader.knows(name):
        return Term(reader.symbol(name), name), marks
    if constant := _constant(reader, node):
        return constant, marks
    if parts := reader.factors_of(node):
        cursor.nodes[:0] = [*parts[1:-1], replace(parts[-1], marks=node.marks)]
        return _value(cursor, parts[0])
    _refuse_lookalikes(node)
    return Term(reader.symbol(name), name), marks


def _is_function_of_one_variable(reader: Reader, name: str) -> bool:
    definition = reader.scope.definitions.get(name)
    symbols = definition.readings[0].value.free_symbols if definition else ()
    return sum(symbol.name in calculus.USUAL_VARIABLES for symbol in symbols) == 1


def _constant(reader: Reader, node: Node) -> Term | None:
    name = node.name
    if name in CONSTANTS and not (name == "Pi" and node.kind == "letter"):
        return Term(CONSTANTS[name], str(CONSTANTS[name]))
    if name == "e" or (name == "E" and not reader.is_latex):
        return Term(sp.E, "E")
    if reader.is_imaginary_unit(node):
        return Term(sp.I, "I")
    if name == "gamma" and not reader.scope.is_document and reader.choices.departs("γ is Euler's constant"):
        return Term(sp.EulerGamma, "EulerGamma")
    return None


def _refuse_lookalikes(node: Node) -> None:
    if node.kind != "word":
        return
    if glued := _GLUED.fullmatch(node.name):
        raise Unreadable(f"write {glued[1]}({glued[2]}); if {node.name} is a variable, assume {node.name} complex")
    if node.name in OPERATORS:
        raise Unreadable(f"{node.name} needs its arguments in brackets")
    if node.name in ("nan", "zoo", "True", "False", "and", "or", "not", "if", "mod"):
        raise Unreadable(f"{node.name} has no meaning in a formula")
