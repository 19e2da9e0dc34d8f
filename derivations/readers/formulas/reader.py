"""One reading of one formula: its rows become SymPy values, with notes on what that took."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.functions.special.polynomials import OrthogonalPolynomial

from derivations.claims.domain import compared_symbols
from derivations.claims.written import put_in
from derivations.readers.formulas import functions, guards, terms
from derivations.readers.formulas.patterns.compounds import rewritten, with_names
from derivations.readers.formulas.patterns.differentials import has_lone_differentials, lone_ds
from derivations.readers.formulas.scope import Choices, Definition, Scope
from derivations.readers.formulas.syntax import (
    GREEK_NAMES,
    Node,
    Row,
    Unreadable,
    Unusual,
    mentions,
    spelled,
    split,
)
from derivations.readers.formulas.terms import Term
from derivations.readers.formulas.usage import INDEX_LETTERS, Usage
from derivations.readers.formulas.varying import Varying
from numerics.functions.heads import turns

COMPARISONS = {"<": sp.Lt, "<=": sp.Le, ">": sp.Gt, ">=": sp.Ge, "!=": sp.Ne, "=": sp.Eq}
#: Stands for O(...) until the relation that holds it is read.
BIG_O = sp.Function("O")
_ARRAY = re.compile(r"[Δδ]?[A-Za-z]+?(?:(?:bold|vec)(?:hat|tilde|bar)*|(?P<hat>hat))(?![A-Za-z])")
_INFINITESIMAL = "0+"
_ENTIRE = (sp.exp, sp.sin, sp.cos, sp.sinh, sp.cosh, sp.Abs, AppliedUndef)
# What SymPy raises for operands that make no sense together.
_SYMPY_REFUSALS = (ValueError, TypeError, ArithmeticError, AttributeError, NotImplementedError, sp.PoleError)


class Reader(ABC):
    """Reads the rows of one formula in a scope, taking one way through its ambiguities."""

    def __init__(self, formula: Row, scope: Scope, choices: Choices, is_latex: bool = False, sign: int = 1) -> None:
        self.scope, self.choices, self.is_latex = scope, choices, is_latex
        self.quantities = scope.quantities.seen_from(formula)
        self.formula = self.named(formula)
        self.usage = Usage.of(self.formula)
        #: The letters beyond the usual ones that count steps in a subscript.
        self.steps = self.usage.steps | self.quantities.steps
        self.varying = Varying(self.quantities, self.symbol)
        #: Parts that are read as mere unknowns, although they mean more.
        self.opaque: set[str] = set()
        #: The conventions that this reading rests on.
        self.assumed: dict[str, None] = {}
        #: How many derivatives and integrals the part that is being read stands in.
        self.depth = 0
        #: Which way ± is taken, and whether one was met.
        self.sign, self.has_two_signs = sign, False
        self.bound: list[str] = []
        self.used: dict[str, Definition] = {}
        #: Conditions that the notation implies.
        self.implied: list[sp.Basic] = []
        #: Parts that may have no value. SymPy may cancel them, as it does in x/x.
        self.fragile: set[sp.Expr] = set()
        #: The free symbols as written, whether or not they cancel.
        self.met: set[sp.Symbol] = set()
        #: Symbols that are differentiated on their own, with the variables that they must then depend on.
        self.dependent: dict[sp.Symbol, list[sp.Symbol]] = {}

    def sides(self, row: Row) -> list[Term]:
        """The terms between the relation signs of the formula, or of a stretch of it."""
        signs = [node.at for node in row if node.kind == "relation"] or [0]
        rows = split(self.named(row), "relation")
        sides = [self._side(row, at) for row, at in zip(rows, [signs[0], *signs], strict=False)]
        if not self.dependent:
            return sides
        functions = {symbol: sp.Function(symbol.name)(*variables) for symbol, variables in self.dependent.items()}
        return [
            replace(side, value=side.value.xreplace(functions)).written_as(put_in(side.written, functions))
            for side in sides
        ]

    def _side(self, row: Row, at: int) -> Term:
        """A side. With x + i0 in it, its limit as that 0 is neared from above."""
        beside = rewritten(row, _off_the_axis) if "0" in self.usage.numbers else row
        if beside == row:
            return self.expression(row, at)
        with self.binding(_INFINITESIMAL):
            inner = self.expression(beside, at)
        return Term(sp.Limit(inner.value, self.symbol(_INFINITESIMAL), 0, "+"), inner.text)

    def named(self, row: Row) -> Row:
        """The row with one node for each name that the section writes with several signs."""
        return with_names(row, self.quantities) if self.scope.is_document else row

    @cached_property
    def has_differentials(self) -> bool:
        """Whether a d outside every integral and derivative makes a differential."""
        if not self.scope.is_document:
            return any(d.is_upright for d, _ in lone_ds(self.formula))
        return not self.scope.knows("d") and has_lone_differentials(self.formula, self.quantities.is_d_taken)

    def quantity(self, name: str) -> Term:
        """What a bare name stands for: a symbol or, in a document, a function of what it depends on."""
        if (
            name == "h"
            and self.scope.is_document
            and mentions(self.formula, "hbar")
            and self.choices.departs("h = 2πħ")
        ):
            self.assumed["h = 2*pi*hbar"] = None
            return Term(2 * sp.pi * self.symbol("hbar"), name)
        value = self.symbol(name) if name in self.scope.names else self.varying.value(name)
        if not value.is_Symbol and self.depth and name.rstrip("'") not in self.usage.differentiated:
            self.opaque.add(f"how {name} varies")  # Another formula has shown that it does, perhaps in another sense.
        base, _, sub = name.partition("_")
        return Term(value, f"{base}_{{{sub}}}" if re.search("[-+*/^]", sub) else name)

    def unknown(self, nodes: Sequence[Node]) -> Term:
        """A construct as an unknown function of the names in it. The same text gives the same function."""
        text = spelled(nodes).replace("␣", "").strip()
        names = [name for name in self.usage.names_in(tuple(nodes), self.bound) if name not in self.scope.functions]
        values = dict.fromkeys(self.varying.value(name) for name in names if name not in self.scope.names)
        self.opaque.add(text)
        return Term(sp.Function(text)(*values) if values else sp.Symbol(text), text)

    @abstractmethod
    def expression(self, row: Row, at: int = 0) -> Term:
        """The value of a row; ``at`` is where to point if it is empty."""

    def argument(self, row: Row, at: int) -> Term:
        """A function's argument, which may be a list as in hyper([a, b], [c], z)."""
        if len(row) == 1 and row[0].is_bracket and not row[0].marks and self._takes_lists:
            items = [item for item in split(row[0].rows[0], "comma") if item]
            if row[0].text == "[" or len(split(row[0].rows[0], "comma")) > 1 or not items:
                return terms.listed([self.argument(item, at) for item in items], "[]")
        return self.expression(row, at)

    @property
    def _takes_lists(self) -> bool:
        return mentions(self.formula, "hyper") or mentions(self.formula, "meijerg")

    def index(self, row: Row) -> Term:
        """The value of a row in which i and j count."""
        with self.binding(*(name for name in "ij" if name not in self.scope.definitions)):
            return self.expression(row)

    def comparison(self, row: Row) -> tuple[sp.Basic, str]:
        """A chain such as 0 < k < 1 as a condition, and as text."""
        signs = [node for node in row if node.kind == "relation"]
        if not signs or any(sign.text not in COMPARISONS for sign in signs):
            raise Unusual("a condition such as x > 0 is expected", row[0].at if row else None)
        sides = [self.expression(part, signs[0].at) for part in split(row, "relation")]
        links = zip(signs, sides, sides[1:], strict=False)
        with self.pointing_at(signs[0]):
            condition = sp.And(*(guards.compared(COMPARISONS[sign.text], a.value, b.value) for sign, a, b in links))
        return condition, sides[0].text + "".join(
            f" {s.text} {side.text}" for s, side in zip(signs, sides[1:], strict=True)
        )

    def note_real(self, *compared: sp.Basic) -> None:
        """What is compared by size is real, except inside a modulus or a real part."""
        for part in compared:
            symbols = sorted(compared_symbols(part) & part.free_symbols, key=str)
            self.implied += [sp.Q.real(symbol) for symbol in symbols if symbol.name not in self.bound]

    def call(self, name: str, arguments: Sequence[Term]) -> Term:
        """A named function; a polynomial's degree n is a whole number unless something else is assumed of it."""
        term = functions.call(name, arguments)
        if isinstance(term.value, OrthogonalPolynomial):
            degree = term.value.args[0]
            if all(s.name in INDEX_LETTERS and s.name not in self.scope.variables for s in degree.free_symbols):
                self.counts_between(sp.S.Zero, degree)
        counts = {symbol for turn in term.value.atoms(turns) for symbol in turn.args[1].free_symbols}
        self.implied += [  # The m of z exp(mπi).
            sp.Q.integer(m) for m in sorted(counts, key=str) if m.name in INDEX_LETTERS and not self.knows(m.name)
        ]
        return term

    def counts_between(self, start: sp.Expr, end: sp.Expr) -> None:
        """Note that something is counted from one whole number up to another."""
        for value in (start, end):
            if value.is_number and not (value.is_integer or value.is_infinite or value.has(sp.floor, sp.ceiling)):
                raise Unusual(f"a sum or product runs between whole numbers, not to {value}")
        if start.is_number and end.is_number and (start - 1 > end) == sp.true:
            raise Unreadable(f"the range from {start} to {end} runs backwards")
        symbols = start.free_symbols | end.free_symbols
        free = sorted((symbol for symbol in symbols if symbol.name not in self.bound), key=str)
        rounded = set().union(*(part.free_symbols for part in sp.Tuple(start, end).atoms(sp.floor, sp.ceiling)))
        self.implied += [sp.Q.integer(s) for s in free if s not in rounded or s.name in INDEX_LETTERS]
        if free and len(free) == len(symbols) and not (start.is_infinite or end.is_infinite):
            may_be_empty = any(symbol.name in self.scope.variables for symbol in free) and start != 0
            self.implied.append(end >= start - int(may_be_empty))

    def is_counter(self, name: str) -> bool:
        """Whether a variable that tends to infinity does so through the whole numbers."""
        return (
            name in self.usage.counters
            or name in ("n", "N")
            or sp.Q.integer(self.symbol(name)) in self.scope.conditions
        )

    def note_dependence(self, inner: Term, variables: list[sp.Symbol]) -> None:
        """In dy/dx, y is a function of x sooner than a constant."""
        is_lone = inner.value.is_Symbol and inner.text == inner.value.name
        if is_lone and inner.value not in variables and not self.choices.departs("the derivative is of a constant"):
            self.dependent[inner.value] = list(dict.fromkeys([*self.dependent.get(inner.value, []), *variables]))

    def note_constant(self, inner: Term, variable: str, held: frozenset[str] = frozenset()) -> None:
        """Say which letters of an operand are taken not to vary, although the document does not call them constant."""
        arguments = {symbol for call in inner.value.atoms(AppliedUndef) for symbol in call.free_symbols}
        for name in sorted(symbol.name for symbol in inner.value.free_symbols - arguments if not symbol.is_Dummy):
            if name not in (*self.bound, *held, variable) and not self.quantities.is_constant(name):
                self.assumed[f"{name} does not depend on {variable}"] = None

    def note_dependence_at_point(self, inner: Term) -> None:
        """A value at a point cannot be taken of a symbol that will turn out to be a function."""
        if not inner.value.free_symbols.isdisjoint(self.dependent):
            raise Unreadable("write the function with its argument, as in f(x), to take it at a point")

    def member(self, node: Node) -> Term | None:
        """The member of a sequence that a subscripted letter stands for, if it is one."""
        sub, (name, index) = node.script("sub"), self.scope.sequences.get(node.text, ("", None))
        definition = self.scope.definitions.get(name)
        is_index = all(not part.is_name or part.name in (*INDEX_LETTERS, *self.bound, *self.steps) for part in sub)
        if not sub or not is_index or node.primes or node.name in self.scope.names:
            return None
        rows = [(part,) for part in sub] if all(part.is_name for part in sub) else split(sub, "comma")
        is_kronecker = node.text == "delta" and len(rows) == 2
        if definition is None and not is_kronecker and not self.is_sequence(node):
            return None
        indices = [self.index(row) for row in rows]
        values, text = [index.value for index in indices], f"{node.text}_({terms.commas(indices)})"
        if definition is not None and len(values) == 1:
            return self.use(definition, indices, text, index)
        if is_kronecker:
            self.implied += [
                sp.Q.integer(value) for value in values if value.is_Symbol and value.name not in self.bound
            ]
            return functions.call("KroneckerDelta", indices)
        function = sp.Function(f"{node.text}_" + "," * (len(values) - 1))
        return Term(function(*values, *self.varying.arguments(node.name)), text)

    def is_sequence(self, node: Node) -> bool:
        """Whether the subscript of a letter is a running index, here or elsewhere in the section."""
        sub = node.script("sub")
        if node.text not in self.usage.sequences and node.text not in self.quantities.sequences:
            return False
        is_label = any(part.kind in ("word", "symbol", "bar", "relation", "dots", "times") for part in sub)
        is_index = all(not part.is_name or part.name in (*INDEX_LETTERS, *self.bound, *self.steps) for part in sub)
        return bool(sub) and is_index and not is_label and sub[-1].kind not in ("sign", "comma")

    def arbitrary(self, name: str, node: Node, values: list[sp.Expr]) -> sp.Expr:
        """An undefined function of some values, and of its index if it is one of a sequence."""
        if name in self.scope.names:
            return guards.applied(self.scope.names[name], *values)
        if (
            self.is_sequence(node)
            and name == node.without("prime").name
            and len(split(node.script("sub"), "comma")) == 1
        ):
            return sp.Function(f"{node.text}_")(self.index(node.script("sub")).value, *values)
        return sp.Function(name)(*values)

    def use(self, definition: Definition, arguments: Sequence[Term], text: str, *index: sp.Symbol) -> Term:
        """What a definition gives for these arguments, or for this value of its index."""
        count = len(definition.readings)
        reading = definition.readings[
            self.choices.pick(f"definition of {definition.name}", 0, count) if count > 1 else 0
        ]
        self.used[definition.name] = replace(definition, readings=(reading,))
        given = dict(zip(index or definition.parameters, arguments, strict=True))
        values = {parameter: term.value for parameter, term in given.items()}
        for condition in definition.implied:
            condition = condition.xreplace(values)
            if condition.free_symbols and not any(symbol.name in self.bound for symbol in condition.free_symbols):
                if isinstance(condition, sp.Rel):
                    self.implied.append(condition)
                else:
                    self.implied += [condition.function(symbol) for symbol in condition.free_symbols]
        whole = Term(guards.substituted(reading.value, values), text)
        if given and reading.written.has(sp.Derivative, *guards.CALCULUS):
            return whole
        return whole.written_as(put_in(reading.written, {parameter: term.written for parameter, term in given.items()}))

    def factors_of(self, node: Node) -> list[Node]:
        """The letters of a word such as xy, if this reading takes it for their product."""
        word = node.text
        if node.kind != "word" or self.is_latex or node.script("sub") or self.knows(node.name) or len(word) > 4:
            return []
        if not word.isalpha() or word in GREEK_NAMES or word in functions.FUNCTIONS or word in functions.CONSTANTS:
            return []
        is_known = [letter in "ij" or self.knows(letter) or mentions(self.formula, letter) for letter in word]
        if not all(is_known) and not (any(is_known) and len(word) == 2):
            return []
        is_product = (
            self.choices.pick("words are products", node.at) if all(is_known) else self.choices.departs("words")
        )
        return [Node("letter", letter, node.at + place) for place, letter in enumerate(word)] if is_product else []

    def is_imaginary_unit(self, node: Node) -> bool:
        """Whether a free i, j or I is √−1. Of two of them, one may be a variable."""
        name = node.name
        if name not in ("i", "j", "I") or name in self.usage.counters or (name == "I" and self.is_latex):
            return False
        if node.is_upright:
            return True
        if name in self.quantities.own or name in self.quantities.doubtful:
            return False
        taken = self.quantities.own | self.quantities.doubtful
        rivals = [
            other for other in "ij" if other in self.usage.values and not self.knows(other) and other not in taken
        ]
        if name != "I" and len(rivals) == 2 and self._stands_free("j" if name == "i" else "i"):
            return "ij"[self.choices.pick("imaginary unit", node.at)] == name
        return not (name == "I" and rivals and self.choices.departs("I is a variable"))

    def _stands_free(self, name: str) -> bool:
        return name not in self.bound and name not in self.usage.indices

    def is_minus(self, sign: Node) -> bool:
        """Whether a sign is a minus in this reading."""
        self.has_two_signs |= sign.text in "±∓"
        return sign.text in ("-", "∓" if self.sign > 0 else "±")

    def knows(self, name: str) -> bool:
        """Whether a name is bound here, or has a meaning from the user."""
        return name in self.bound or self.scope.knows(name)

    def symbol(self, name: str) -> sp.Symbol:
        """The symbol of this name."""
        given = self.scope.names.get(name, sp.Symbol(name))
        if not isinstance(given, sp.Basic):
            raise Unreadable(f"the function {name} needs its arguments")
        return given

    def names_in(self, term: Term) -> Row:
        """The symbols of a term, as a row."""
        return tuple(Node("letter", symbol.name) for symbol in term.value.free_symbols)

    def divided(self, top: Term, bottom: Term) -> Term:
        """The quotient, with a note of what it divides by."""
        quotient = terms.quotient(top, bottom)
        self.keep(Term(1 / bottom.value, ""))
        return quotient

    def at_most_linear_in_vectors(self, term: Term) -> Term:
        """The term, unless it multiplies vectors or operators, whose products follow other rules."""
        if (self.is_latex or self.scope.kinds) and not term.value.is_Matrix and self._degree(term.value) > 1:
            raise Unreadable("products and functions of vectors, matrices or operators cannot be checked here")
        return term

    def is_array(self, name: str) -> bool:
        """Whether a name stands for a vector, a matrix or an operator."""
        if name in self.varying.dummies and not _ARRAY.match(name):
            return False
        if name in self.quantities.arrays or {"matrix", "vector", "operator"} & {
            *self.scope.kinds.get(name, "").split()
        }:
            return True
        match = _ARRAY.match(name) if self.is_latex else None
        return match is not None and (not match["hat"] or self.quantities.has_operators)

    def _degree(self, value: sp.Basic) -> int:
        """0 for a scalar, 1 for what is linear in vectors, and more for all else."""
        if isinstance(value, (sp.Symbol, AppliedUndef)):
            return int(value.name not in self.opaque and self.is_array(value.name))
        if isinstance(value, (sp.Derivative, sp.Subs, sp.Integral, sp.Sum, sp.Limit)):
            return self._degree(value.args[0])
        degrees = [self._degree(part) for part in value.args]
        return sum(degrees) if value.is_Mul else max(degrees, default=0) * (1 if value.is_Add else 2)

    def keep(self, term: Term) -> Term:
        """The term, with a note of its factors that may have no value."""
        if not term.value.is_Matrix and not any(symbol.name in self.bound for symbol in term.value.free_symbols):
            self.met |= term.value.free_symbols
            for part in sp.Mul.make_args(term.value):
                is_pole = part.is_Pow and not part.exp.is_positive and not part.base.is_Rational
                if is_pole or isinstance(part, guards.CALCULUS) or (part.is_Function and not isinstance(part, _ENTIRE)):
                    self.fragile.add(part)
        return term

    @contextmanager
    def binding(self, *variables: str, may_vary: bool = False) -> Iterator[None]:
        """Within this, the names are variables, whatever they mean outside. Those of a derivative still may vary."""
        bound, dummies = len(self.bound), len(self.varying.dummies)
        self.bound += variables
        self.varying.dummies += () if may_vary else variables
        try:
            yield
        finally:
            del self.bound[bound:], self.varying.dummies[dummies:]

    @contextmanager
    def under_operator(self) -> Iterator[None]:
        """Within this, it matters what varies."""
        self.depth += 1
        try:
            yield
        finally:
            self.depth -= 1

    @contextmanager
    def pointing_at(self, node: Node) -> Iterator[None]:
        """Within this, a failure without a place is put down to the node."""
        try:
            yield
        except Unreadable as failure:
            failure.at = node.at if failure.at is None else failure.at
            raise
        except RecursionError:
            raise Unreadable("the formula is nested too deeply", node.at) from None
        except _SYMPY_REFUSALS as failure:
            raise Unreadable(
                f"this makes no sense as written: {' '.join(str(failure).split())[:200]}", node.at
            ) from None


def _off_the_axis(row: Row) -> Row:
    """A row that ends in + i0 or − 0i, with a small positive quantity for the 0."""
    if len(row) < 4 or row[-3].kind != "sign" or sorted(map(spelled, (row[-2:-1], row[-1:]))) != ["0", "i"]:
        return row
    return (*row[:-2], *(Node("letter", _INFINITESIMAL, node.at) if node.text == "0" else node for node in row[-2:]))
