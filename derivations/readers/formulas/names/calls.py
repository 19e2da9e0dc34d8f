"""A name before a bracket: whether it is a function of it, and which."""

import difflib
import re
from collections.abc import Callable, Sequence
from typing import Protocol

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.readers.formulas import calculus, constructs, terms
from derivations.readers.formulas.functions import CIRCULAR, FUNCTIONS, call
from derivations.readers.formulas.names import letters
from derivations.readers.formulas.patterns.labels import label
from derivations.readers.formulas.reader import BIG_O, Reader
from derivations.readers.formulas.syntax import (
    GREEK_NAMES,
    Node,
    Row,
    Unreadable,
    Unusual,
    is_call,
    is_sum,
    mentions,
    rows_within,
    spelled,
    split,
)
from derivations.readers.formulas.terms import Term
from derivations.readers.formulas.usage import OPERATORS

_USUAL_FUNCTIONS = ("f", "g", "F", "G")
_OTHER_WORDS = ("Matrix", "Piecewise", "S", "O")
_USUAL_ARGUMENTS = ("t", "x", "n", "s", "z", "tau", "omega")
#: Letters that take a shifted argument, as in u(t − T), sooner than they multiply a sum.
_SIGNALS = ("u", "x", "y", "h", "p", "w", "delta", "theta", "Theta", "H", "X", "Y", "psi", "Psi", "phi", "epsilon")
#: Letters of functions whose properties an author takes for granted: steps, impulses, means and probabilities.
_UNSTATED = re.compile(r"u|H|[Tt]heta|(?:var)?epsilon|delta|E|P|p|N|Phi|o|Delta|.*(?:cal|bb|frak)|one.*")
_OF_MATRICES = ("det", "tr", "Tr", "trace", "transpose", "adjoint")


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


def is_function(reader: Reader, node: Node) -> bool:
    """Whether a word can only be a function, so that it needs no brackets."""
    is_listed = node.kind == "word" and node.text in FUNCTIONS and node.text not in (*GREEK_NAMES, "E1")
    is_plain = is_listed and not reader.knows(node.name) and (node.text == "log" or not node.script("sub"))
    return is_plain or letters.is_function_word(reader, node)


def is_called(reader: Reader, node: Node, bracket: Node) -> bool:
    """Whether a name before a bracket is a function of it, as in f(x), or a factor, as in x(x - 1)."""
    name, inside, scope = stem(node), bracket.rows[0], reader.scope
    if len(split(inside, "comma", "semicolon")) > 1 and name not in scope.definitions and name not in ("i", "j"):
        return True
    if name in reader.bound:
        return False
    if name in scope.definitions:
        return name in scope.functions or bool(scope.definitions[name].parameters) or _is_restated(reader, node, inside)
    if name in scope.functions and not scope.is_document:
        return True
    if name in scope.names and not isinstance(scope.names[name], sp.Basic):
        return True
    if node.kind == "word" and any(name in table for table in (FUNCTIONS, OPERATORS)):
        return True
    if any(_divides_arguments(part) for part in inside) or is_function(reader, node) or node.text[0].isdigit():
        return True
    if node.text.endswith("cal") and bracket.text == "\\{":
        return True
    settled = _is_called_in_section(reader, node, bracket) if scope.is_document else None
    return _is_called_by_usage(reader, node, bracket) if settled is None else settled


def _divides_arguments(node: Node) -> bool:
    return node.kind == "relation" or (node.kind == "bar" and not node.marks and node.text != "‖")


def _is_called_in_section(reader: Reader, node: Node, bracket: Node) -> bool | None:
    """What the other formulas of the section say; None if they say nothing."""
    name, inside, quantities = stem(node), bracket.rows[0], reader.quantities
    variables = quantities.depends_on(name)
    is_called = name in quantities.functions or name in reader.scope.functions
    if spelled(inside) == "0" and name == "pi":  # The first of the probabilities π(k).
        return True
    if name in ("pi", "i", "j", "e") and name not in quantities.own:
        return name == "pi" and name not in quantities.values and is_called
    is_conditional = any(part.kind == "bar" or part.text == "~" for part in node.script("sub"))  # E_{x|y}
    if node.text in ("E", "Ebb") and is_conditional:
        return True
    if name not in quantities.values:
        is_operator = re.fullmatch(r"E|.*(?:cal|bb)", node.text) and (bracket.text != "(" or len(node.text) > 1)
        is_shifted = (
            node.text in _SIGNALS and is_sum(inside) and not bracket.marks and inside[0].name in _USUAL_ARGUMENTS
        )
        if is_operator or (is_called and not is_sum(inside)):
            return True
        is_signal = is_called or (is_shifted and bracket.text != "\\{")
        return not reader.choices.departs(f"{name} is a factor") if is_signal else None
    if len(inside) == 1 and not inside[0].script("sup") and (inside[0].is_name or inside[0].text == "0"):
        is_argument = inside[0].text in (*variables, *_USUAL_ARGUMENTS, "0") or node.name not in reader.usage.values
        is_listed = is_argument or (inside[0].is_name and name in quantities.functions)
        is_plain = inside[0].text in (*variables, *_USUAL_ARGUMENTS) or name in ("f", "g")
        if is_listed and bracket.script("sup") and not is_plain:
            return reader.choices.departs(f"{name} is a function")  # The brackets of a(Δt)² serve the power.
        return is_listed and inside[0].name != name
    if is_call(inside) and not bracket.marks and not mentions(inside, name):  # B[T(τ)]
        return not reader.choices.departs(f"{name} is a factor")
    is_bare_here = node.name in reader.usage.values and name not in reader.usage.functions
    if is_bare_here or (mentions(inside, name) and name not in ("f", "g")) or bracket.text == "\\{":
        return False
    written = {part.text for row in rows_within(inside) for part in row}
    is_point = not is_sum(inside) or name in ("f", "g") or not written.isdisjoint((*variables, *_USUAL_ARGUMENTS))
    return (is_called and is_point) != reader.choices.departs(f"{name} before a bracket")


def _is_called_by_usage(reader: Reader, node: Node, bracket: Node) -> bool:
    name, inside = stem(node), bracket.rows[0]
    is_value = reader.knows(name) or node.name in reader.usage.values
    if not (is_value and is_sum(inside)) and _special(reader, node, bracket):
        is_apart = not reader.is_latex and bracket.at > node.at + len(spelled([node]))  # I_1 (1 + r)
        return not (is_sum(inside) and node.script("sub")) or is_apart == reader.choices.departs(f"{name} before a sum")
    is_constant = name in ("pi", "i", "j", "e", "oo") or (name in ("I", "E") and not reader.is_latex)
    if is_value or is_constant or reader.factors_of(node):
        return False
    if name in (*_USUAL_FUNCTIONS, *_OTHER_WORDS) or name in reader.usage.functions or is_long(node):
        return True
    if node.text.endswith(("sf", "cal", "frak")) and node.script("sub") and bracket.text == "(":
        return not reader.choices.departs(f"{name} is a factor")
    is_power = bool(node.script("sup")) and not letters.upper_indices(node) and not _label(reader, node)
    if bracket.text != "(" or (is_power and not node.script("sub")):
        return False
    if is_sum(inside):  # A(1 + r)
        return reader.choices.departs("a letter before a sum is a function")
    if any(part.kind in ("sign", "over", "frac") for part in inside) or bracket.marks or is_power:  # k(d/2)
        return bool(reader.choices.pick(f"{name} is a function", node.at))
    return not reader.choices.departs(f"{name} is a factor")


def _is_restated(reader: Reader, node: Node, inside: Row) -> bool:
    """Whether this is y(x) after y was defined as an expression in x."""
    symbols = reader.scope.definitions[stem(node)].readings[0].value.free_symbols
    return len(inside) == 1 and not inside[0].script("sup") and reader.symbol(inside[0].name) in symbols


def stem(node: Node) -> str:
    """The name without its primes."""
    return node.without("prime").name


def is_long(node: Node) -> bool:
    """Whether a name is a word, and no letter."""
    return node.kind == "word" and node.text not in GREEK_NAMES and bool(re.match("[A-Za-z]{2}", node.text))


def _label(reader: Reader, node: Node) -> str:
    return label(node, reader.quantities if reader.scope.is_document else None, reader.usage) if reader.is_latex else ""


def _special(reader: Reader, node: Node, bracket: Node) -> letters.Special | None:
    """The special function that a name stands for, unless a document uses its letter for something else."""
    special = letters.special_function(reader, node, bracket)
    if (
        special is None
        or not reader.scope.is_document
        or node.kind == "word"
        or node.text in reader.quantities.families
    ):
        return special
    name, quantities, order = stem(node), reader.quantities, node.script("sub")
    argument = spelled(special.arguments[-1]) if special.arguments else ""
    is_signal = bool(order) and node.text != "J" and argument in ("s", "t", "omega", "jomega", "iomega")
    if name in quantities.own or name in quantities.values or is_signal:
        return None
    is_numbered = spelled(order).isdigit() or spelled(order) in ("a", "b", "p", "i", "j", "k", "N")
    is_among_others = any(name.startswith("J_") for name in quantities.functions) or bool(letters.upper_indices(node))
    if len(node.text) > 1 or not is_numbered or node.text == "J" or is_among_others:
        return special
    reader.opaque.add(name)  # P_2(x) may be Legendre's polynomial or Taylor's.
    return special if reader.choices.departs(f"{node.text} is a special function") else None


def read(cursor: Cursor, node: Node, bracket: Node) -> tuple[Term, Row]:
    """The value of a function of a bracket, and the marks that are still to be applied to it."""
    reader, name = cursor.reader, stem(node)
    arguments = split(bracket.rows[0], "comma", "semicolon")
    is_own = (
        name in reader.scope.functions or name in reader.scope.definitions or callable(reader.scope.names.get(name))
    )
    if is_own and not isinstance(reader.scope.names.get(name), sp.Basic):
        return own_function(reader, node, arguments), bracket.marks
    if node.kind == "word" and name in OPERATORS:
        return calculus.written_as_call(reader, node, arguments), (*node.marks, *bracket.marks)
    if _is_laplace_transform(reader, node, bracket):
        return calculus.laplace_transform(reader, bracket.rows[0]), bracket.marks
    if special := _special(reader, node, bracket):
        values = [reader.expression(row, bracket.at) for row in special.arguments]
        return _decorated(reader, special.rest, special.apply, values, special.variable), bracket.marks
    if node.kind == "word" and node.text in FUNCTIONS and (node.text == "log" or not node.script("sub")):
        return _listed_call(cursor, node, bracket, arguments)
    return _other_call(reader, node, arguments), bracket.marks


def _is_laplace_transform(reader: Reader, node: Node, bracket: Node) -> bool:
    """Whether this is 𝓛{t²} in a formula that has s. The transform of an unknown function stays an unknown."""
    inside = bracket.rows[0]
    if node.name != "Lcal" or node.marks or not mentions(reader.formula, "s") or mentions(inside, "s"):
        return False
    if not (reader.scope.is_document or reader.knows("s")):  # A claim must say where the integral converges.
        return False
    if len(split(inside, "comma", "semicolon", "bar", "relation")) > 1:
        return False
    if not mentions(inside, "t") and spelled(inside) != "1":
        return False
    with reader.binding("t"):
        return not reader.expression(inside, bracket.at).value.has(AppliedUndef, sp.Derivative)


def bare(cursor: Cursor, node: Node) -> Term:
    """The value of a function whose argument has no brackets."""
    reader, follower = cursor.reader, cursor.peek()
    if node.text == "exp" and node.script("sup") and follower.kind in ("end", "sign"):  # A slip for e^{…}.
        return call("exp", [reader.expression(node.script("sup"))])
    is_gamma = follower.name == "Gamma" and not follower.marks and node.text in ("ln", "Ln") and not node.marks
    argument = cursor.bare_argument(node)
    if is_gamma and argument.written.func is sp.gamma and not reader.choices.departs("the principal logarithm of Γ"):
        inner = argument.written.args[0]
        return call("loggamma", [Term(inner.doit(), argument.text[6:-1]).written_as(inner)])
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
    if name in _OF_MATRICES and not arguments[0].value.is_Matrix:
        raise Unusual(f"{name} takes a matrix")
    if name in ("max", "min") and len(arguments) == 1:
        raise Unusual(f"it is not written what this {name} is taken over")
    if name == "sinc" and reader.scope.is_document:
        reader.opaque.add("sinc, which may be sin(πx)/(πx)")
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
        raise Unusual(f"the superscript of {node.text} has no known meaning")
    if upper or node.primes:
        order = reader.expression(upper[0]) if upper else Term(sp.Integer(node.primes), str(node.primes))
        before, after = arguments[:variable], arguments[variable:][1:]
        term = calculus.derivative_at(reader, lambda z: function([*before, z, *after]), arguments[variable], order)
    else:
        term = function(arguments)
    for mark in node.without("prime", "sub", *["sup"] * bool(upper)).marks:
        if mark.kind == "sup" and spelled(mark.rows[0]).strip("()") == "-1":
            raise Unusual(f"{node.text}^-1 may be the inverse function or the reciprocal; write it out")
        term = constructs.marked(reader, reader.keep(term), mark)
    return term


def own_function(reader: Reader, node: Node, rows: list[Row]) -> Term:
    """The value of a function that the author has defined, or of one that is not known."""
    name, suffix = stem(node), _label(reader, node)
    arguments = [_argument(reader, node, row) for row in rows]
    if reader.scope.is_document and letters.upper_indices(node):
        is_derivative = node.text in "fghuvy" or name in reader.quantities.primed
        suffix = spelled(node.script("sup")) * (
            not is_derivative or spelled(node.script("sup")) in ("(0)", "(i)", "(j)")
        )
    if reader.scope.is_document and (_UNSTATED.fullmatch(node.text) or is_long(node) or node.text[0] in "Δδ"):
        reader.opaque.add(name)
    if suffix:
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
        term = Term(value := reader.arbitrary(name, node, values), text)
        trees = (*value.args[: -len(given)], *(argument.written for argument in given))
        return term.written_as(value.func(*trees)) if isinstance(value, AppliedUndef) else term

    return _decorated(reader, node, function, arguments)


def _argument(reader: Reader, function: Node, row: Row) -> Term:
    """An argument, which may name its variable, as in y(t = 0), or be the dots of a list."""
    sides = split(row, "relation")
    is_point = len(sides) == 2 and len(sides[0]) == 1 and row[1].text == "=" and row[0].name in _USUAL_ARGUMENTS
    if is_point and not re.fullmatch("[Pp].*|one.*|I", function.text):
        return reader.expression(sides[1], function.at)
    if len(row) == 1 and row[0].kind == "dots" and reader.scope.is_document:
        reader.opaque.add(stem(function))
        return Term(sp.Symbol("⋯"), "…")
    if len(sides) > 1 or not row or row[-1].kind in ("times", "sign"):
        raise Unusual(f"{function.text} has something for an argument that is no number", function.at)
    return reader.expression(row, function.at)


def _other_call(reader: Reader, node: Node, arguments: list[Row]) -> Term:
    is_wrapper = node.name == "Matrix" or (node.name == "S" and spelled(arguments[0]).isdigit() and not reader.is_latex)
    if is_wrapper and len(arguments) == 1:
        return reader.expression(arguments[0], node.at)
    if node.name == "Piecewise":
        return constructs.piecewise(
            reader, [split(row[0].rows[0], "comma") if row and row[0].rows else [row] for row in arguments]
        )
    if node.name == "O" and len(arguments) == 1 and "O" not in reader.quantities.values:
        size = reader.expression(arguments[0], node.at)
        return Term(BIG_O(size.value), f"O({size.text})")
    if node.name == "delta" and not reader.scope.is_document:
        raise Unreadable("the delta function has no values that could be checked")
    if is_long(node) and not reader.scope.is_document:
        nearest = difflib.get_close_matches(node.name, [*FUNCTIONS, *OPERATORS], n=1)
        hint = f"did you mean {nearest[0]}? If not, " if nearest else ""
        raise Unreadable(f"no function is called {node.name}; {hint}define it, or assume {node.name} function")
    return own_function(reader, node, arguments)
