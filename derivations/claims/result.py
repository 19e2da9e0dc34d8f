"""What the checker says of a claim."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum

import sympy as sp

from derivations.claims.kinds import Claim, Side


class Verdict(StrEnum):
    """How a claim came out; docs/verdicts.md says what each one guarantees."""

    PROVED = "proved"
    CONFIRMED = "confirmed"
    REFUTED = "refuted"
    UNDECIDED = "undecided"
    PREMISE = "premise"

    @property
    def holds(self) -> bool:
        """Whether the claim was checked and found true."""
        return self in (Verdict.PROVED, Verdict.CONFIRMED)


_WEAKEST_LAST = (Verdict.PROVED, Verdict.CONFIRMED, Verdict.PREMISE, Verdict.UNDECIDED, Verdict.REFUTED)


@dataclass(frozen=True)
class Shown:
    """A number as decimal text in which every digit is right."""

    real: str
    imag: str | None = None

    def __str__(self) -> str:
        if self.imag is None:
            return self.real
        if self.real == "0":
            return f"{self.imag}j"
        return f"{self.real} {'-' if self.imag.startswith('-') else '+'} {self.imag.lstrip('-')}j"


@dataclass(frozen=True)
class Counterexample:
    """A point of the domain where the claim fails, with the values of both sides there."""

    point: dict[sp.Expr, sp.Expr]
    left: Shown
    right: Shown
    #: How far the right side is from the left one, in words.
    gap: str = ""
    #: Row and column, counted from 1, when the sides are matrices.
    cell: tuple[int, int] | None = None

    @property
    def place(self) -> str:
        """The point in words; empty for a claim without symbols."""
        values = [f"{symbol} = {spell_number(value)}" for symbol, value in self.point.items()]
        return ", ".join(values + (["row {}, column {}".format(*self.cell)] if self.cell else []))

    def describe(self, left: str = "left", right: str = "right", place: str | None = None) -> str:
        """The point and both values in words, with these names for the sides."""
        place = self.place if place is None else place
        values = f"{left} {self.left}, {right} {self.right}" + (f" ({self.gap})" if self.gap else "")
        return f"at {place}: {values}" if place else values

    def __str__(self) -> str:
        return self.describe()


@dataclass(frozen=True)
class Repair:
    """A simple change to the right side after which the sampled values agree."""

    change: str
    right: Side


@dataclass(frozen=True)
class Result:
    """A verdict on a claim, with its evidence. For ``undecided`` the evidence is the reason."""

    claim: Claim = field(repr=False)
    verdict: Verdict
    evidence: tuple[str, ...]
    counterexample: Counterexample | None = None
    repair: Repair | None = None
    #: For a refuted claim, assumptions under which it holds after all.
    holds_if: str | None = None

    def _repr_latex_(self) -> str:
        left, right = sp.latex(self.claim.left), sp.latex(self.claim.right)
        return rf"${left} \;\text{{{self.claim.relation}}}\; {right} \qquad \textbf{{{self.verdict}}}$"


def weakest(results: Sequence[Result]) -> Result:
    """The result that speaks for several claims that must all hold."""
    return max(results, key=lambda result: _WEAKEST_LAST.index(result.verdict))


def spell_number(value: sp.Expr) -> str:
    """An exact number as a short decimal where it is one."""
    if not value.is_number:
        return str(value)
    real, imag = map(_spell_real, value.as_real_imag())
    if imag == "0":
        return real
    return str(Shown(real, imag)).removesuffix("j") + "*I"


def _spell_real(part: sp.Expr) -> str:
    if part.is_Rational and (tens := sp.multiplicity(10, part or 1)) and abs(tens) > 12:
        digits = part / sp.Integer(10) ** tens
        if digits.is_Integer:
            return f"{digits}e{tens}"
    return str(part) if part.is_Integer or not (part * 10**12).is_Integer or abs(part) > 1000 else f"{float(part):.15g}"
