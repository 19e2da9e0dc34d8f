"""What all target languages share: a formula in the functions that one of them has, as lines of assignments."""

from collections.abc import Callable, Collection, Mapping
from decimal import Decimal
from typing import ClassVar

import sympy as sp

from derivations.reference.values.export.routines import Routine
from numerics.errors import InputError
from numerics.evaluation import Evaluator
from numerics.functions.zeros import besseljzero

_DOUBLE_DIGITS = 17
_REAL_VALUED = (sp.re, sp.im, sp.Abs, sp.arg)
_REAL_ON_THE_AXIS = (sp.exp, sp.sin, sp.cos, sp.tan, sp.sinc, sp.sinh, sp.cosh, sp.tanh, sp.atan, sp.asinh)
_CUT_ON_THE_LEFT = (sp.log, sp.bessely, sp.besselk)
_WITH_A_CUT = (*_CUT_ON_THE_LEFT, sp.arg, sp.acos, sp.asin, sp.hankel1, sp.hankel2)
_OTHERS = (sp.conjugate, sp.besselj, sp.besseli, besseljzero)
_FACTS = ("real", "nonnegative", "positive", "integer")


def call(name: str, *arguments: sp.Expr) -> sp.Expr:
    """A call that SymPy prints as it stands."""
    return sp.Function(name)(*arguments)


def is_real(form: sp.Basic) -> bool:
    """Whether code for this has a real type, and needs no complex number on the way."""
    if form.is_Atom:
        return bool(form.is_real)
    if isinstance(form, _REAL_VALUED):
        return True
    if form.is_Piecewise:
        return all(is_real(piece.expr) for piece in form.args)
    if not all(map(is_real, form.args)):
        return False
    if form.is_Pow:
        return bool(form.exp.is_integer or form.base.is_nonnegative)
    if isinstance(form, _CUT_ON_THE_LEFT):
        return bool(form.args[-1].is_nonnegative)
    return isinstance(form, (sp.Add, sp.Mul, sp.conjugate, sp.besselj, sp.besseli, besseljzero, *_REAL_ON_THE_AXIS))


def decimals(number: sp.Expr) -> tuple[str, str]:
    """The two parts of a test's argument."""
    real, imaginary = (repr(float(part)) for part in number.as_real_imag())
    return real, imaginary


def with_exponent(decimal: str, letter: str = "e") -> str:
    """A literal that no language takes for a whole number."""
    if letter == "e" and "." in decimal:
        return decimal
    return f"{Decimal(decimal):e}".replace("e", letter).replace("+", "")


class Language:
    """Writes one routine. A subclass names the functions, and lays out the file."""

    reserved: ClassVar[Collection[str]] = ()
    #: The names of functions that are not called as in SymPy.
    renamed: ClassVar[Mapping[str, str]] = {}
    #: Definitions of the functions that the language lacks.
    helpers: ClassVar[Mapping[str, str]] = {}
    unit: ClassVar[sp.Expr] = sp.I
    printed: Callable[[sp.Expr], str]

    def __init__(self, routine: Routine) -> None:
        self.routine = routine
        self.called: set[str] = set()
        self._names: dict[sp.Symbol, str] = {}
        self.arguments = [self.name(symbol) for symbol in routine.arguments]
        steps, results = _with_shared_parts(routine.results)
        #: Name, code and whether it is real, for each part that occurs more than once.
        self.steps = [(self.name(symbol), self.code(part), is_real(part)) for symbol, part in steps]
        self.results = [self.code(result) for result in results]
        self.is_real = all(map(is_real, results))

    def source(self) -> str:
        """The whole file."""
        raise NotImplementedError

    def name(self, symbol: sp.Symbol) -> str:
        """An identifier that is no keyword and no other symbol's."""
        if symbol not in self._names:
            name = symbol.name
            while self.is_taken(name, [*self.reserved, *self._names.values()]):
                name += "_"
            self._names[symbol] = name
        return self._names[symbol]

    def is_taken(self, name: str, others: list[str]) -> bool:
        return name in others

    def code(self, form: sp.Expr) -> str:
        return self.printed(self._lowered(form))

    def used_helpers(self) -> list[str]:
        return [text for name, text in self.helpers.items() if name in self.called]

    def function(self, name: str, real: bool, *arguments: sp.Expr) -> sp.Expr:
        """The call of a function that has this name in SymPy, on real or on complex arguments."""
        self.called.add(name)
        return call(self.renamed.get(name, name), *arguments)

    def constant(self, number: sp.Expr) -> sp.Expr:
        """A real constant; whole numbers stay so as long as they cannot overflow."""
        if number.is_Integer and abs(number) < 1000:
            return number
        return sp.Float(Evaluator(number)(digits=_DOUBLE_DIGITS).re, _DOUBLE_DIGITS)

    def above_the_cut(self, argument: sp.Expr) -> sp.Expr:
        """Complex, and with +0 for an imaginary part of −0, which would choose the other side of a branch cut."""
        return self.function("upper", False, argument)

    def cases(self, pieces: list[tuple[sp.Expr, sp.Basic]]) -> sp.Expr:
        return sp.Piecewise(*pieces, evaluate=False)

    def power(self, base: sp.Expr, exponent: sp.Expr, real: bool) -> sp.Expr:
        return base**exponent

    def _lowered(self, form: sp.Basic) -> sp.Basic:
        if form.is_Symbol:
            return sp.Symbol(self.name(form))
        if form == sp.I:
            return self.unit
        if form.is_Atom or (isinstance(form, besseljzero) and not form.free_symbols):
            return self.constant(form) if isinstance(form, sp.Expr) else form
        if form.is_Piecewise:
            return self.cases([(self._lowered(piece.expr), self._lowered(piece.cond)) for piece in form.args])
        if form.is_Pow:
            return self._power(form)
        arguments = [self._lowered(argument) for argument in form.args]
        if form.is_Add or form.is_Mul or form.is_Relational:
            return form.func(*arguments)
        if not isinstance(form, (*_REAL_VALUED, *_REAL_ON_THE_AXIS, *_WITH_A_CUT, *_OTHERS)):
            raise InputError(f"{self.routine.entry.id} cannot be exported: there is no code for {form.func.__name__}")
        real = is_real(form) and is_real(form.args[-1]) and not isinstance(form, sp.arg)
        if not real and isinstance(form, _WITH_A_CUT):
            arguments[-1] = self.above_the_cut(arguments[-1])
        return self.function(form.func.__name__, real, *arguments)

    def _power(self, form: sp.Pow) -> sp.Expr:
        base, exponent, real = self._lowered(form.base), form.exp, is_real(form)
        if exponent.is_Integer:
            return self.power(base, exponent, real)
        base = base if real else self.above_the_cut(base)
        if exponent.is_Rational and exponent.q == 2:
            return self.power(self.function("sqrt", real, base), sp.Integer(exponent.p), real)
        return self.power(base, self._lowered(exponent), real)


def _with_shared_parts(results: list[sp.Expr]) -> tuple[list[tuple[sp.Symbol, sp.Expr]], list[sp.Expr]]:
    """Common subexpressions under names that know whether they are real."""
    steps, results = sp.cse(results, sp.numbered_symbols("u"))
    typed: dict[sp.Symbol, sp.Basic] = {}
    kept: list[tuple[sp.Symbol, sp.Expr]] = []
    for symbol, part in steps:
        part = part.xreplace(typed)
        if isinstance(part, sp.Expr) and part.free_symbols:
            facts = {fact: True for fact in _FACTS if is_real(part) and (fact == "real" or getattr(part, f"is_{fact}"))}
            kept.append((sp.Symbol(f"u{len(kept) + 1}", **facts), part))
            part = kept[-1][0]
        typed[symbol] = part
    return kept, [result.xreplace(typed) for result in results]
