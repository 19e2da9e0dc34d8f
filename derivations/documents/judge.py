"""From the readings of one link to its verdict."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, fields, replace

import sympy as sp

from derivations.checker.steps.facts import Fact
from derivations.checker.time_limits import Budget, attempt
from derivations.checker.worker import Worker
from derivations.claims.domain import Domain
from derivations.claims.kinds import Claim, Equality, Inequality
from derivations.claims.result import Counterexample, Result, Shown, Verdict, weakest
from derivations.documents.memory import Memory
from derivations.documents.records import LineReference
from derivations.readers.formulas.guards import INFINITIES
from derivations.readers.formulas.relations import Reading


@dataclass(frozen=True)
class Ruling:
    """A result, with the reading that it is about."""

    reading: Reading
    result: Result
    #: Whether it holds only because earlier lines do.
    is_step: bool = False
    #: Every reading's own ruling, when they disagree.
    rivals: tuple["Ruling", ...] = ()
    assumed: tuple[str, ...] = ()
    #: The lines that it follows from, or that it was held against.
    rests_on: tuple[LineReference, ...] = ()
    #: The refuted line whose slip it carries on.
    carries: LineReference | None = None
    #: The sides after the repair.
    repaired: tuple[sp.Expr, sp.Expr] | None = None


class Judge:
    """Decides whatever one link needs, within that link's time."""

    def __init__(self, worker: Worker, seconds: float, memory: Memory | None = None) -> None:
        self._worker, self._seconds, self._memory = worker, seconds, memory or Memory()
        self._budget = Budget(seconds)

    def decide(self, claim: Claim, advise: bool = False) -> Result:
        """The checker's result, in the time that is left."""
        question = (key_of(claim), advise, self._seconds)
        left = self._budget.left
        result = None if left <= 0 else self._memory.recall(question, lambda: self._worker.decide(claim, left, advise))
        return self._out_of_time(claim) if result is None or result.evidence[0].startswith("out of time") else result

    def identity(self, reading: Reading, advise: bool = True) -> Result:
        """The verdict on a reading as it stands."""
        if reading.claims[0].right in INFINITIES and reading.relation == "=":
            return self._infinite(reading.claims[0])
        result = weakest([self.decide(claim, advise and not reading.obstacle) for claim in reading.claims])
        if reading.obstacle and not result.verdict.holds:
            return undecided(result.claim, reading.obstacle)
        return self._with_values(reading, result)

    def step(
        self, reading: Reading, facts: Sequence[Fact], conditions: Sequence[sp.Basic], generalizes: bool
    ) -> Result:
        """The verdict on a reading where some earlier lines hold."""
        from derivations.checker.steps.strict import follow

        def decide(claim: Claim) -> Result:
            return self._with_values(reading, self.decide(claim))

        def work() -> Result:
            return weakest([follow(claim, facts, conditions, decide, generalizes) for claim in reading.claims])

        result = attempt(max(self._budget.left, 0.01), work) or self._out_of_time(reading.claims[0])
        if reading.obstacle and not result.verdict.holds:
            return undecided(result.claim, reading.obstacle)
        return result

    def _infinite(self, claim: Claim) -> Result:
        """A sum or an integral is ∞ if it diverges and its terms are never negative."""
        side, zero = claim.left, sp.S.Zero
        probe = self.decide(replace(claim, right=zero))
        found = probe.counterexample or Counterexample({}, Shown("0"), Shown("0"))
        if probe.verdict is Verdict.UNDECIDED:
            return replace(probe, claim=claim)
        if found.left.real != "divergent":
            found = replace(found, right=Shown(str(claim.right)), gap="")
            return Result(claim, Verdict.REFUTED, ("the value is finite",), found)
        if isinstance(side, (sp.Sum, sp.Integral)) and len(side.limits) == 1 and not claim.symbols:
            variable, start, end = side.limits[0]
            inside = sp.Interval(start, end, *[isinstance(side, sp.Integral)] * 2)
            signed = Inequality(zero, side.function * sp.sign(claim.right), strict=False)
            if (
                start < end
                and self.decide(replace(signed, domain=Domain(inside.as_relational(variable)))).verdict.holds
            ):
                return Result(claim, Verdict.CONFIRMED, (found.gap, "its terms keep their sign"))
        return undecided(claim, f"it diverges, but it could not be shown to tend to {claim.right}")

    def _with_values(self, reading: Reading, result: Result) -> Result:
        """A claim holds only if the parts that SymPy cancelled have a value somewhere."""
        for part in reading.lost if result.verdict.holds else ():
            is_plain = part.is_Pow and part.base.is_Symbol and part.base not in result.claim.domain.pinned
            if not is_plain and not self.decide(Equality(part, part, domain=result.claim.domain)).verdict.holds:
                return undecided(result.claim, f"{part} cancels, but no value was found for it")
        return result

    def _out_of_time(self, claim: Claim) -> Result:
        return undecided(claim, f"out of time after {self._seconds:g} s")


def key_of(claim: Claim) -> Hashable:
    """All that the verdict on a claim depends on."""
    values = (getattr(claim, field.name) for field in fields(claim) if field.name != "domain")
    return (
        type(claim),
        claim.domain.conditions,
        *(v.as_immutable() if isinstance(v, sp.MatrixBase) else v for v in values),
    )


def undecided(claim: Claim, reason: str) -> Result:
    """No verdict on a claim, for this reason."""
    return Result(claim, Verdict.UNDECIDED, (reason,))


def premise(claim: Claim, reason: str) -> Result:
    """A claim that is taken as given, for this reason."""
    return Result(claim, Verdict.PREMISE, (reason,))
