"""One reading of one formula: its rows become SymPy values, with notes on what that took."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.functions.special.polynomials import OrthogonalPolynomial

from derivations.claims.domain import compared_symbols
from derivations.claims.written import put_in
from derivations.readers.formulas import functions, guards, terms
from derivations.readers.formulas.scope import Choices, Definition, Scope
from derivations.readers.formulas.syntax import GREEK_NAMES, Node, Row, Unreadable, mentions, split
from derivations.readers.formulas.terms import Term
from derivations.readers.formulas.usage import INDEX_LETTERS, Usage

COMPARISONS = {"<": sp.Lt, "<=": sp.Le, ">": sp.Gt, ">=": sp.Ge, "!=": sp.Ne, "=": sp.Eq}
_VECTOR = re.compile(r"[A-Za-z]+(bold|vec|hat)(?![A-Za-z])")
_ENTIRE = (sp.exp, sp.sin, sp.cos, sp.sinh, sp.cosh, sp.Abs, AppliedUndef)
# What SymPy raises for operands that make no sense together.
_SYMPY_REFUSALS = (ValueError, TypeError, ArithmeticError, AttributeError, NotImplementedError, sp.PoleError)


class Reader(ABC):
    """Reads the rows of one formula in a scope, taking one way through its ambiguities."""

    def __init__(self, formula: Row, scope: Scope, choices: Choices, is_latex: bool = False, sign: int = 1) -> None:
        self.formula, self.scope, self.choices, self.is_latex = formula, scope, choices, is_latex
        self.usage = Usage.of(formula)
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
        rows = split(row, "relation")
        sides = [self.expression(row, at) for row, at in zip(rows, [signs[0], *signs], strict=False)]
        functions = {symbol: sp.Function(symbol.name)(*variables) for symbol, variables in self.dependent.items()}
        return [
            replace(side, value=side.value.xreplace(functions)).written_as(put_in(side.written, functions))
            for side in sides
        ]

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
            raise Unreadable("a condition such as x > 0 is expected", row[0].at if row else None)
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
        return term

    def counts_between(self, start: sp.Expr, end: sp.Expr) -> None:
        """Note that something is counted from one whole number up to another."""
        for value in (start, end):
            if value.is_number and not (value.is_integer or value.is_infinite or value.has(sp.floor, sp.ceiling)):
                raise Unreadable(f"a sum or product runs between whole numbers, not to {value}")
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
        symbols = inner.value.free_symbols
        is_lone = inner.value.is_Symbol and inner.text == inner.value.name
        if symbols and symbols.isdisjoint(variables) and (is_lone or (self.scope.is_document and not self.used)):
            for symbol in sorted(symbols, key=str):
                if not self.choices.departs("the derivative is of a constant"):
                    self.dependent[symbol] = list(dict.fromkeys([*self.dependent.get(symbol, []), *variables]))

    def note_dependence_at_point(self, inner: Term) -> None:
        """A value at a point cannot be taken of a symbol that will turn out to be a function."""
        if not inner.value.free_symbols.isdisjoint(self.dependent):
            raise Unreadable("write the function with its argument, as in f(x), to take it at a point")

    def member(self, node: Node) -> Term | None:
        """The member of a sequence that a subscripted letter stands for, if it is one."""
        sub, (name, index) = node.script("sub"), self.scope.sequences.get(node.text, ("", None))
        definition = self.scope.definitions.get(name)
        is_index = all(not part.is_name or part.name in INDEX_LETTERS or part.name in self.bound for part in sub)
        if not sub or not is_index or node.primes or node.name in self.scope.names:
            return None
        rows = [(part,) for part in sub] if all(part.is_name for part in sub) else split(sub, "comma")
        is_kronecker = node.text == "delta" and len(rows) == 2
        if definition is None and node.text not in self.usage.sequences and not is_kronecker:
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
        return Term(sp.Function(f"{node.text}_" + "," * (len(values) - 1))(*values), text)

    def arbitrary(self, name: str, node: Node, values: list[sp.Expr]) -> sp.Expr:
        """An undefined function of some values, and of its index if it is one of a sequence."""
        if name in self.scope.names:
            return guards.applied(self.scope.names[name], *values)
        if node.text in self.usage.sequences and node.script("sub"):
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
        rivals = [other for other in "ij" if other in self.usage.values and not self.knows(other)]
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
        parts = term.value.atoms(sp.Symbol, AppliedUndef) if self.is_latex and not term.value.is_Matrix else ()
        vectors = {part: sp.Dummy() for part in parts if _VECTOR.match(part.name)}
        if vectors and not isinstance(term.value, (sp.Derivative, *guards.CALCULUS)):
            flat = term.value.replace(sp.Derivative, lambda inner, *_: inner * sp.Dummy()).xreplace(vectors)
            if any(flat.diff(vector).has(*vectors.values()) for vector in vectors.values()):
                raise Unreadable("products and functions of vectors or operators cannot be checked")
        return term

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
    def binding(self, *variables: str) -> Iterator[None]:
        """Within this, the names are plain variables, whatever they mean outside."""
        self.bound += variables
        try:
            yield
        finally:
            del self.bound[len(self.bound) - len(variables) :]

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
