"""Standard results that we cite instead of deriving. Each has a statement, and a check that can fail."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import sympy as sp

from derivations.checker.decide import decide
from derivations.claims.domain import Domain
from derivations.claims.kinds import Claim, Equality
from derivations.claims.result import Verdict, weakest
from derivations.thesis.lines import Line
from derivations.thesis.steps import step


class Trial(NamedTuple):
    """The outcome of a check, and how it was made."""

    verdict: Verdict
    evidence: str

    @classmethod
    def of(cls, *claims: Claim) -> "Trial":
        """The checker's verdict on claims that must all hold."""
        result = weakest([decide(claim, advise=False) for claim in claims])
        return cls(result.verdict, result.evidence[-1])


@dataclass(frozen=True, eq=False)
class Lemma:
    """left = right, or left ∼ right, with its source and the conditions under which it holds."""

    name: str
    citation: str
    left: sp.Expr
    right: sp.Expr
    holds: str
    parameters: tuple[sp.Symbol, ...] = ()
    relation: str = "="
    where: Sequence[sp.Basic] = ()
    #: For a lemma that is more than an equality which the checker can decide.
    check: Callable[["Lemma"], Trial] | None = None

    @property
    def line(self) -> Line:
        """The statement."""
        return Line(self.left, self.relation, self.right)

    def at(self, *values: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        """Both sides, for these values of the parameters."""
        chosen = dict(zip(self.parameters, values, strict=True))
        return self.left.subs(chosen, simultaneous=True), self.right.subs(chosen, simultaneous=True)

    def rewrite(self, expression: sp.Expr, *values: sp.Expr) -> sp.Expr:
        """The expression with the lemma's left side, which must occur in it, turned into the right side. A step."""
        left, right = self.at(*values)
        rewritten = expression.subs(left, step(f"apply {self.name}", right, of=left, relation=self.relation))
        if rewritten == expression:
            raise ValueError(f"the lemma '{self.name}' does not apply: {left} is not in {expression}")
        return rewritten

    @cached_property
    def trial(self) -> Trial:
        """The verdict on the lemma itself."""
        return self.check(self) if self.check else Trial.of(Equality(self.left, self.right, domain=Domain(*self.where)))
