"""The checker's entrance for a claim with abstract parts that stands alone."""

from collections.abc import Callable

from derivations.claims.kinds import Claim
from derivations.claims.result import Result
from derivations.physics.findings import undecided
from derivations.physics.lines import rule
from derivations.physics.nodes import OutOfReach
from derivations.physics.problem import Setting


def decide_abstract(claim: Claim, decide: Callable[[Claim], Result]) -> Result:
    """The verdict on the claim, with nothing assumed. ``decide`` is the checker for plain numbers."""
    try:
        return rule(claim, (), Setting(decide)).result
    except OutOfReach as reason:
        return undecided(claim, str(reason)).result
