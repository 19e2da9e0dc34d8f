"""What an entry of the catalogue can say. Each kind keeps the printed form apart from the derived one."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import sympy as sp

from derivations.claims import kinds
from derivations.claims.domain import Domain
from derivations.claims.kinds import Claim, Side
from derivations.thesis.errata import Erratum
from derivations.thesis.symbols import DESIGN_POINT


@dataclass(frozen=True)
class Line:
    """One line of mathematics, to be shown and not checked. Text on the right is digits as printed, by row if many.

    Without a relation, the line is its right side alone.
    """

    left: Side
    relation: str
    right: Side | str | Mapping[str, str]


@dataclass(frozen=True, kw_only=True)
class Statement:
    """The part that all kinds share."""

    #: Later entries get this and nothing else, so that no derivation can see a printed form.
    derived: Any
    #: How damaged glyphs were read.
    reading: str = ""
    #: Intermediate results worth showing, each under a few words.
    steps: Mapping[str, Side | sp.Basic] = field(default_factory=dict)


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

    def claim(self, form: Any) -> Claim:
        """The claim that this form (the printed one, a correction, another reading) is right."""
        raise NotImplementedError

    def line(self, form: Any) -> Line:
        """The form as it is shown."""
        raise NotImplementedError

    @property
    def derived_line(self) -> Line:
        """The derived form as it is shown."""
        return self.line(self.derived)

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

    @property
    def derived_line(self) -> Line:
        return Line(self.name, "=", self.derived)


@dataclass(frozen=True)
class Formula(Quantity):
    """name = printed, exactly: a scalar, a vector or a matrix."""

    def claim(self, form: Side) -> Claim:
        return kinds.Equality(self.spelled_out(self.derived), self.spelled_out(form), domain=self.domain)

    def line(self, form: Side) -> Line:
        return Line(self.name, "=", sp.sympify(form, strict=True))


@dataclass(frozen=True, kw_only=True)
class Equation(Checked):
    """printed = 0, up to a non-zero factor that is free of the unknowns.

    With ``under``, such as ``lambda term: Sum(term, (n, -oo, oo))``, the forms are the terms of a sum or an integral
    and are compared term by term; the unknowns must then include all that changes from term to term.
    """

    unknowns: Sequence[sp.Symbol]
    under: Any = sp.S

    def claim(self, form: sp.Expr) -> Claim:
        sides = self.spelled_out(self.derived), self.spelled_out(form)
        return kinds.Equivalence(*sides, tuple(self.unknowns), domain=self.domain)

    def line(self, form: sp.Expr) -> Line:
        return Line(self.under(form), "=", sp.S.Zero)


@dataclass(frozen=True)
class Series(Formula):
    """name = under(printed), a sum or an integral that is compared term by term."""

    _: KW_ONLY
    under: Any

    def line(self, form: Side) -> Line:
        return Line(self.name, "=", form.applyfunc(self.under) if isinstance(form, sp.MatrixBase) else self.under(form))

    @property
    def derived_line(self) -> Line:
        return self.line(self.derived)


@dataclass(frozen=True)
class Estimate(Quantity):
    """name ≈ printed over the whole domain, within a tolerance that is relative unless ``absolute``.

    Where the thesis gives no tolerance, the reading note says which we chose.
    """

    _: KW_ONLY
    tolerance: str
    absolute: bool = False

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

    @property
    def domain(self) -> Domain:
        return Domain(*self.where, *pinned({**DESIGN_POINT, **self.at}))

    def claim(self, form: str) -> Claim:
        return kinds.PrintedNumber.of(self.spelled_out(self.derived), form, self.domain)

    def line(self, form: str) -> Line:
        return Line(self.name, "≈", form)


@dataclass(frozen=True)
class Column(Quantity):
    """A column of a table: printed digits by row heading, where each row moves the design point in its own way.

    The cells are held to their printed digits, or to a relative tolerance if the thesis states one.
    """

    _: KW_ONLY
    rows: Mapping[str, Mapping[sp.Symbol, sp.Expr]]
    tolerance: str | None = None

    def claim(self, form: Mapping[str, str]) -> Claim:
        general = self.spelled_out(self.derived)
        values = sp.Matrix([general.xreplace({**DESIGN_POINT, **self.rows[row]}) for row in form])
        printed, places = map(sp.Matrix, zip(*map(kinds.read_digits, form.values()), strict=True))
        if self.tolerance is None:
            return kinds.PrintedNumber(values, printed, places)
        return kinds.Approximation(values, printed, sp.Rational(self.tolerance))

    def line(self, form: Mapping[str, str]) -> Line:
        return Line(self.name, "≈", form)


@dataclass(frozen=True)
class Bound(Quantity):
    """name < printed over the whole domain; or ≤, >, ≥."""

    relation: str

    def claim(self, form: sp.Expr) -> Claim:
        sides = self.spelled_out(self.derived), self.spelled_out(form)
        return kinds.Inequality(*sides, self.relation in "<>", self.relation in ">≥", domain=self.domain)

    def line(self, form: sp.Expr) -> Line:
        return Line(self.name, self.relation, sp.sympify(form, strict=True))


@dataclass(frozen=True)
class Growth(Quantity):
    """name is of the order of printed, and of no lower one, as the variable tends to the point."""

    _: KW_ONLY
    variable: sp.Symbol
    point: sp.Expr = sp.oo

    def claim(self, form: sp.Expr) -> Claim:
        sides = self.spelled_out(self.derived), self.spelled_out(form)
        return kinds.Order(*sides, self.variable, self.point, sharp=True, domain=self.domain)

    def line(self, form: sp.Expr) -> Line:
        return Line(self.name, "∼", sp.sympify(form, strict=True))


def pinned(values: Mapping[sp.Symbol, sp.Expr]) -> list[sp.Basic]:
    """Conditions that hold these symbols at these values."""
    return [sp.Eq(symbol, value, evaluate=False) for symbol, value in values.items()]
