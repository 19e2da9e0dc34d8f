"""The checker's entrance for a claim with abstract parts that stands alone."""

from collections.abc import Callable

from derivations.claims.kinds import Claim
from derivations.claims.result import Result
from derivations.physics.lines import rule
from derivations.physics.problem import Setting


def decide_abstract(claim: Claim, decide: Callable[[Claim], Result]) -> Result:
    """The verdict on the claim, with nothing assumed. ``decide`` is the checker for plain numbers."""
    return rule(claim, (), Setting(decide)).result
