"""An entry's derived formula in terms of the symbols that are chosen and of defaults, with the conditions on them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

import sympy as sp
from sympy.core.relational import Relational

from derivations.claims.domain import Domain
from derivations.claims.kinds import Side
from derivations.reference.values.defaults import complex_symbols, is_line_model, meanings, rests_on_a_single_mode
from derivations.reference.values.settings import UNITS
from derivations.reference.values.spectral import is_spectral_integral, round_the_poles
from derivations.reference.values.subjects import running, subject_of, whole_of
from derivations.thesis import catalogue
from derivations.thesis.entry import Entry
from derivations.thesis.statements import Checked
from derivations.thesis.symbols import a, d, k, l, n, rho, theta
from numerics.functions.zeros import besseljzero

#: The wall field and the power of mode n, which are constants in the integrals over a slot.
_OF_ONE_MODE = ("h_n", "S_n")


@dataclass(frozen=True)
class Condition:
    """A margin that must be real, and stand in a relation to zero: ">", ">=", or "real" for any."""

    margin: sp.Expr
    relation: str
    #: What is wrong if it does not hold, and the symbols whose values the message should give.
    complaint: str
    about: tuple[str, ...]


class Spelling:
    """An entry's formula with every symbol that is not chosen replaced by its meaning.

    What is left are the chosen symbols, those with a constant default, and those that are missing.
    """

    def __init__(self, entry: Entry, chosen: frozenset[str]) -> None:
        self.entry, self.chosen, self.subject = entry, chosen, subject_of(entry)
        self.meanings = meanings(entry, chosen)
        self.complex = complex_symbols(entry, chosen)
        self._spelled: dict[sp.Symbol, sp.Expr] = {}
        self._defaults: dict[str, sp.Expr] = {}
        self.expression = self.spell(self.subject.expression)
        if self._wants_the_whole():
            self.subject = whole_of(entry)
            whole = self.spell(self.subject.expression)
            self.expression = whole if (moved := round_the_poles(whole)) == whole else self.spell(moved)
        #: Every symbol on the way, each before those that it is made of.
        self.symbols = list(reversed(self._spelled))
        self.inputs = names_in(self.expression)

    def spell(self, form: Side) -> Side:
        """Any form in the same terms. A meaning that holds the index of a sum around it is bound by that sum."""
        return _put_in(form, {s: self._spell_symbol(s) for s in sorted(form.free_symbols, key=str, reverse=True)})

    def default(self, name: str) -> sp.Expr | None:
        """The constant that a symbol takes, once it has been spelled."""
        return self._defaults.get(name)

    def _wants_the_whole(self) -> bool:
        """Whether nothing that is chosen runs in the entry's sum or integral, and all that does is known."""
        variables = {variable.name for variable in running(self.entry)}
        if not variables or variables & self.chosen:
            return False
        plain = Spelling(self.entry, frozenset(variables))
        if any(names_in(plain.spell(symbol)) & variables for symbol in self._spelled if symbol.name in self.chosen):
            return False
        left = names_in(self.expression) - variables
        unknown = left - {*plain.meanings, *UNITS, *_OF_ONE_MODE, "n"}
        return not unknown and not ("n" in variables and any(name.endswith("_n") for name in left))

    def _spell_symbol(self, symbol: sp.Symbol) -> sp.Expr:
        if symbol not in self._spelled:
            meaning = self.meanings[symbol.name].expression() if symbol.name in self.meanings else None
            if meaning is not None and not meaning.free_symbols:
                self._defaults[symbol.name], meaning = meaning, None
            itself = sp.Symbol(symbol.name) if symbol.name in self.complex else symbol
            self._spelled[symbol] = itself if meaning is None else self.spell(meaning)
        return self._spelled[symbol]

    @cached_property
    def missing(self) -> list[str]:
        """The symbols that need a value and have none."""
        return sorted(name for name in self.inputs - self.chosen if self.default(name) is None)

    @cached_property
    def steps(self) -> dict[str, sp.Expr]:
        """The symbols on the way that follow from the inputs, with their expressions."""
        spelled = {symbol.name: self.spell(symbol) for symbol in self.symbols if symbol.name not in self.inputs}
        return {name: form for name, form in spelled.items() if names_in(form) <= self.inputs}

    @cached_property
    def integrals(self) -> list[str]:
        """The steps that are integrals."""
        return [name for name in self.steps if self.meanings[name].expression().has(sp.Integral)]

    @cached_property
    def conditions(self) -> list[Condition]:
        """What the inputs must meet for the formula to mean something, most telling first."""
        found = (
            Condition(self.spell(each.margin), each.relation, each.complaint, each.about)
            for each in (*self._physical(), *self._stated())
        )
        return [condition for condition in found if names_in(condition.margin) <= self.inputs]

    def _physical(self) -> Iterator[Condition]:
        names = {symbol.name for symbol in self.symbols}
        if is_line_model(self.entry) and {"a", "k"} <= names and self.expression.has(besseljzero):
            low, high = (besseljzero(0, index) for index in (1, 2))
            yield Condition(a * k - low, ">", "is below the TM01 cut-off, so no wave travels", ("band",))
            sources = (self.meanings[name].id for name in names & self.meanings.keys())
            if rests_on_a_single_mode([self.entry, *map(catalogue.find, filter(None, sources))]):
                yield Condition(high - a * k, ">", "is above the TM02 cut-off, so a second mode travels", ("band",))
        if {"d", "l"} <= names:
            yield Condition(l - d, ">", "the slots touch or overlap; the period l must exceed the width d", ("l", "d"))
        if "theta" in names:
            complaint = "theta lies between 0 and pi; a number without a unit is in radians, so write 30deg for degrees"
            yield Condition(theta * (sp.pi - theta), ">=", complaint, ("theta",))
        if {"rho", "a"} <= names and is_spectral_integral(self.expression):
            yield Condition(rho - a, ">", "the whole integral is the field outside the tube", ("rho", "a"))
        if {"d_n", "n"} <= names:
            yield Condition(n - 1, ">=", "the modes are counted from n = 1", ("n",))

    def _stated(self) -> Iterator[Condition]:
        statement = self.entry.statement
        domain = statement.domain if isinstance(statement, Checked) else Domain()
        for symbol in self.symbols:
            is_sure = symbol.is_real if symbol.name in self.inputs else isinstance(self.spell(symbol), sp.re | sp.im)
            if domain.kind(symbol) != "complex" and not is_sure and symbol.name not in self.complex:
                relation, kind = (">=", "positive") if symbol.is_positive else ("real", "real")
                yield Condition(symbol, relation, f"{self.entry.id} holds only for {kind} {symbol}", (symbol.name,))
        for stated in domain.relations:
            complaint = f"{self.entry.id} is stated only where {stated}"
            yield Condition(*_margin(stated), complaint, tuple(sorted(names_in(stated))))


def _put_in(form: sp.Basic, parts: dict[sp.Basic, sp.Basic]) -> sp.Basic:
    """Like xreplace, but without SymPy's attempts to simplify, which can take seconds."""
    if form not in parts:
        arguments = tuple(_put_in(argument, parts) for argument in form.args)
        as_written = isinstance(form, sp.Add | sp.Mul | sp.Pow | sp.Function | Relational)
        options = {"evaluate": False} if as_written else {}
        parts[form] = form if arguments == form.args else form.func(*arguments, **options)
    return parts[form]


def _margin(stated: sp.Basic) -> tuple[sp.Expr, str]:
    if isinstance(stated, sp.Ne):
        return abs(stated.lhs - stated.rhs), ">"
    if isinstance(stated, Relational):
        return stated.gts - stated.lts, ">=" if "=" in stated.rel_op else ">"
    return sp.Piecewise((1, stated), (-1, True)), ">"


def names_in(form: sp.Basic) -> set[str]:
    """The names of the free symbols."""
    return {symbol.name for symbol in form.free_symbols}


@lru_cache(maxsize=1024)
def spelling(entry: Entry, chosen: frozenset[str]) -> Spelling:
    """The entry's formula for these chosen symbols, spelled once."""
    return Spelling(entry, chosen)
