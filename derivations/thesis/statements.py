"""What an entry of the catalogue can say. Each kind keeps the printed form apart from the derived one."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any

import sympy as sp

from derivations.claims import kinds
from derivations.claims.domain import Domain
from derivations.claims.kinds import Claim, Side
from derivations.thesis.errata import Erratum
from derivations.thesis.lemmas import Trial
from derivations.thesis.lines import Line
from derivations.thesis.ranges import Ranges, under, written
from derivations.thesis.symbols import DESIGN_POINT


@dataclass(frozen=True, kw_only=True)
class Statement:
    """The part that all kinds share."""

    #: Later entries get this and nothing else, so that no derivation can see a printed form.
    derived: Any
    #: How damaged glyphs were read.
    reading: str = ""
    #: The sums and integrals that the derived term stands under.
    over: Ranges = ()

    def under(self, term: Side) -> Side:
        """The whole sum or integral of a term, with the derived limits."""
        return under(self.over, term)


@dataclass(frozen=True, kw_only=True)
class Premise(Statement):
    """A definition, a law or a modelling assumption that the thesis takes as given."""

    lines: Sequence[Line] = ()
    derived: Any = None

    @classmethod
    def defining(cls, left: Side, right: Side, reading: str = "") -> "Premise":
        """The premise left = right; later entries get the right side."""
        return cls(lines=[Line(left, "=", right)], derived=right, reading=reading)


@dataclass(frozen=True, kw_only=True)
class Checked(Statement):
    """A printed form that is held against the derived one."""

    printed: Any
    #: Conditions of the domain, beside the symbols' own assumptions.
    where: Sequence[sp.Basic] = ()
    #: Abbreviations, spelled out in both forms before the check, in this order.
    given: Mapping[sp.Expr, sp.Expr] = field(default_factory=dict)
    erratum: Erratum | None = None
    #: The sums and integrals that the printed term stands under.
    printed_over: Ranges = ()
    #: What had to be neglected, with the size of that error, in words that follow the verdict.
    proviso: Callable[[], str] | None = None
    #: A check of the derived form by another route.
    witness: Callable[[], Trial] | None = None

    def claim(self, form: Any) -> Claim:
        """The claim that this form (the printed one, a correction, another reading) is right."""
        raise NotImplementedError

    def line(self, form: Any) -> Line:
        """The form as it is shown."""
        raise NotImplementedError

    @property
    def derived_line(self) -> Line:
        """The derived form as it is shown."""
        return self.stage(self.derived)

    def stage(self, value: Side) -> Line:
        """The line that says what the subject has become, in a step or at the end."""
        raise NotImplementedError

    @cached_property
    def second_route(self) -> Trial | None:
        """What the witness says."""
        return self.witness() if self.witness else None

    @property
    def domain(self) -> Domain:
        """Where the statement is made."""
        return Domain(*self.where)

    def spelled_out(self, form: Any) -> Side:
        """The form without its abbreviations."""
        form = sp.sympify(form, strict=True)
        for short, long in self.given.items():
            form = form.subs(short, long)
        return form


@dataclass(frozen=True)
class Quantity(Checked):
    """A statement about one named quantity."""

    name: Side

    def stage(self, value: Side) -> Line:
        return Line(self.name, "=", value)


@dataclass(frozen=True)
class Formula(Quantity):
    """name = printed, exactly: a scalar, a vector or a matrix."""

    _: KW_ONLY
    #: "≈" where both forms are the same leading term of the quantity.
    relation: str = "="

    def stage(self, value: Side) -> Line:
        return Line(self.name, self.relation, written(self.over, value))

    def claim(self, form: Side) -> Claim:
        return kinds.Equality(self.spelled_out(self.derived), self.spelled_out(form), domain=self.domain)

    def line(self, form: Side) -> Line:
        return Line(self.name, self.relation, written(self.printed_over, sp.sympify(form, strict=True)))


@dataclass(frozen=True, kw_only=True)
class Equation(Checked):
    """printed = 0, up to a non-zero factor that is free of the unknowns.

    With ``over`` and ``printed_over``, the forms are the terms of a sum or an integral. The limits are compared, and
    then the terms; the unknowns must include all that changes from term to term.
    """

    unknowns: Sequence[sp.Symbol]

    def claim(self, form: sp.Expr) -> Claim:
        sides = self.spelled_out(self.derived), self.spelled_out(form)
        return kinds.Equivalence(*sides, tuple(self.unknowns), domain=self.domain)

    def line(self, form: sp.Expr) -> Line:
        return Line(written(self.printed_over, form), "=", sp.S.Zero)

    def stage(self, value: Side) -> Line:
        return Line(written(self.over, value), "=", sp.S.Zero)


@dataclass(frozen=True)
class Series(Formula):
    """name = a sum or an integral, whose limits are compared, and then its terms."""

    _: KW_ONLY
    over: Ranges = field()
    printed_over: Ranges = field()


@dataclass(frozen=True)
class Estimate(Quantity):
    """name ≈ printed over the whole domain, within a tolerance that is relative unless ``absolute``."""

    _: KW_ONLY
    tolerance: str
    absolute: bool = False
    #: Whether the thesis states the tolerance; if not, it is shown as our choice.
    is_stated: bool = False

    def claim(self, form: Side | str) -> Claim:
        sides = self.spelled_out(self.derived), self.spelled_out(sp.Rational(form) if isinstance(form, str) else form)
        return kinds.Approximation(*sides, sp.Rational(self.tolerance), self.absolute, domain=self.domain)

    def line(self, form: Side | str) -> Line:
        return Line(self.name, "≈", form if isinstance(form, str) else sp.sympify(form, strict=True))


@dataclass(frozen=True)
class Number(Quantity):
    """name ≈ printed digits, at the design point unless ``at`` says otherwise. The derived form stays general."""

    _: KW_ONLY
    at: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    #: The inputs that the thesis rounded before it computed, with its digits. The number is judged from these.
    rounded: Mapping[sp.Expr, str] = field(default_factory=dict)

    @property
    def domain(self) -> Domain:
        return Domain(*self.where, *pinned({**DESIGN_POINT, **self.at}))

    def claim(self, form: str) -> Claim:
        inputs = {exact: sp.Rational(digits) for exact, digits in self.rounded.items()}
        return kinds.PrintedNumber.of(self.spelled_out(self.derived).xreplace(inputs), form, self.domain)

    def line(self, form: str) -> Line:
        return Line(self.name, "≈", form)


@dataclass(frozen=True)
class Column(Quantity):
    """A column of a table: printed digits by row heading, where each row moves the design point in its own way.

    The cells are held to their printed digits, or to a relative tolerance.
    """

    _: KW_ONLY
    rows: Mapping[str, Mapping[sp.Symbol, sp.Expr]]
    tolerance: str | None = None
    #: Whether the thesis states the tolerance; if not, it is shown as our choice.
    is_stated: bool = False

    def claim(self, form: Mapping[str, str]) -> Claim:
        general = self.spelled_out(self.derived)
        values = sp.Matrix([general.xreplace({**DESIGN_POINT, **self.rows[row]}) for row in form])
        printed, places = map(sp.Matrix, zip(*map(kinds.read_digits, form.values()), strict=True))
        if self.tolerance is None:
            return kinds.PrintedNumber(values, printed, places)
        return kinds.Approximation(values, printed, sp.Rational(self.tolerance))

    def line(self, form: Mapping[str, str]) -> Line:
        first, *others = dict.fromkeys(form.values())
        return Line(self.name, "≈", form if others else first)


@dataclass(frozen=True)
class Bound(Quantity):
    """name < printed over the whole domain; or ≤, >, ≥."""

    relation: str
    _: KW_ONLY
    #: An increasing function that is applied to both sides, where that leaves an algebraic inequality.
    through: Callable[[Side], Side] = field(default=lambda side: side)

    def claim(self, form: sp.Expr) -> Claim:
        sides = self.through(self.spelled_out(self.derived)), self.through(self.spelled_out(form))
        return kinds.Inequality(*sides, self.relation in "<>", self.relation in ">≥", domain=self.domain)

    def line(self, form: sp.Expr) -> Line:
        return Line(self.name, self.relation, sp.sympify(form, strict=True))


@dataclass(frozen=True)
class Sign(Quantity):
    """name = 0 or name > 0, where the form is that relation: "=" or ">"."""

    def claim(self, form: str) -> Claim:
        sides = self.spelled_out(self.derived), sp.S.Zero
        if form == "=":
            return kinds.Equality(*sides, domain=self.domain)
        return kinds.Inequality(*sides, greater=True, domain=self.domain)

    def line(self, form: str) -> Line:
        return Line(self.name, form, sp.S.Zero)


@dataclass(frozen=True)
class Growth(Quantity):
    """name is of the order of printed, and of no lower one, as the variable tends to the point."""

    _: KW_ONLY
    variable: sp.Symbol
    point: sp.Expr = sp.oo
    #: "∝" where the derived form leaves out a constant factor.
    relation: str = "="

    def stage(self, value: Side) -> Line:
        return Line(self.name, self.relation, value)

    def claim(self, form: sp.Expr) -> Claim:
        sides = self.spelled_out(self.derived), self.spelled_out(form)
        return kinds.Order(*sides, self.variable, self.point, sharp=True, domain=self.domain)

    def line(self, form: sp.Expr) -> Line:
        return Line(self.name, "∼", sp.sympify(form, strict=True))


def pinned(values: Mapping[sp.Symbol, sp.Expr]) -> list[sp.Basic]:
    """Conditions that hold these symbols at these values."""
    return [sp.Eq(symbol, value, evaluate=False) for symbol, value in values.items()]
