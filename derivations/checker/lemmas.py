"""Standard results that we cite instead of deriving, and check numerically."""

from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from derivations.checker.decide import decide
from derivations.claims.kinds import Claim
from derivations.claims.result import Result


@dataclass(frozen=True, eq=False)
class Lemma:
    """A named result with its source, and the claim by which it is checked."""

    name: str
    citation: str
    claim: Claim
    parameters: tuple[sp.Symbol, ...] = ()

    def at(self, *values: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        """Both sides, for these values of the parameters."""
        chosen = dict(zip(self.parameters, values, strict=True))
        return self.claim.left.subs(chosen, simultaneous=True), self.claim.right.subs(chosen, simultaneous=True)

    def rewrite(self, expression: sp.Expr, *values: sp.Expr) -> sp.Expr:
        """The expression with the lemma's left side, which must occur in it, turned into the right side."""
        left, right = self.at(*values)
        rewritten = expression.subs(left, right)
        if rewritten == expression:
            raise ValueError(f"the lemma '{self.name}' does not apply: {left} is not in {expression}")
        return rewritten

    @cached_property
    def result(self) -> Result:
        """The checker's verdict on the lemma itself."""
        return decide(self.claim, advise=False)
