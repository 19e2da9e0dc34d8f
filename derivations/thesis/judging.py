"""Putting entries through the checker."""

from dataclasses import dataclass, replace

import sympy as sp

from derivations.checker.decide import decide
from derivations.claims.kinds import Claim, Equality
from derivations.claims.result import Counterexample, Result, Shown, Verdict
from derivations.thesis.entry import Entry
from derivations.thesis.notation import inline
from derivations.thesis.physical_points import at_physical_point
from derivations.thesis.ranges import Range, Ranges
from derivations.thesis.statements import Checked, Number
from derivations.thesis.symbols import DESIGN_POINT
from numerics.evaluation import evaluator

_EXACT_DIGITS = 6


@dataclass(frozen=True)
class Judgement:
    """The checker's results on an entry's printed form and on its correction; a premise has neither."""

    printed: Result | None = None
    correction: Result | None = None
    #: What must be said in one breath with the verdict.
    proviso: str = ""

    @property
    def verdict(self) -> Verdict:
        """The verdict on the printed form."""
        return Verdict.PREMISE if self.printed is None else self.printed.verdict

    @property
    def is_settled(self) -> bool:
        """Whether the entry holds, or is a recorded erratum whose correction does."""
        if self.verdict is Verdict.REFUTED:
            return self.correction is not None and self.correction.verdict.holds
        return self.verdict is not Verdict.UNDECIDED


def judge(entry: Entry) -> Judgement:
    """Derive the entry and check what is printed; if that is refuted, also check the recorded correction."""
    statement = entry.statement
    if not isinstance(statement, Checked):
        return Judgement()
    claim, ranges = statement.claim(statement.printed), statement.printed_over
    printed = None
    if statement.erratum and (narrowed := at_physical_point(claim, entry.section.number)):
        printed = replace(judge_claim(entry, narrowed, ranges, advise=False), claim=claim)
    if printed is None or printed.verdict is not Verdict.REFUTED:
        printed = judge_claim(entry, claim, ranges, advise=statement.erratum is None)
    if printed.verdict is Verdict.REFUTED and statement.erratum is not None:
        return Judgement(printed, judge_claim(entry, statement.claim(statement.erratum.correct), ranges, advise=False))
    return Judgement(printed, proviso=proviso(statement) if printed.verdict.holds else "")


def proviso(statement: Checked) -> str:
    """What a verdict on this statement neglects, or starts from."""
    if isinstance(statement, Number) and statement.rounded:
        exact = evaluator(statement.spelled_out(statement.derived).xreplace({**DESIGN_POINT, **statement.at}))
        inputs = " and ".join(statement.rounded.values())
        return f"from the thesis's rounded {inputs}; the exact value is {exact(digits=_EXACT_DIGITS).re}"
    return statement.proviso() if statement.proviso else ""


def judge_claim(entry: Entry, claim: Claim, ranges: Ranges, advise: bool) -> Result:
    """Check a claim on the entry's derived term under these ranges. It is only as good as the lemmas that it uses."""
    statement = entry.statement
    assert isinstance(statement, Checked)
    if (fault := compare_ranges(claim, statement.over, ranges)) is not None:
        return fault
    for lemma in entry.lemmas:
        if not lemma.trial.verdict.holds:
            return Result(claim, Verdict.UNDECIDED, (f"{lemma.name} is {lemma.trial.verdict}: {lemma.trial.evidence}",))
    more = [f"the derived limits are the same: {', '.join(map(_spelled, ranges))}"] if ranges else []
    more += [f"uses {lemma.name} ({lemma.citation}), itself {lemma.trial.verdict}" for lemma in entry.lemmas]
    if trial := statement.second_route:
        more.append(f"the derived form is {trial.verdict} {trial.evidence}")
        if not trial.verdict.holds:
            return Result(claim, Verdict.UNDECIDED, (more[-1],))
    result = decide(claim, advise=advise)
    return replace(result, evidence=(*result.evidence, *more))


def compare_ranges(claim: Claim, derived: Ranges, claimed: Ranges) -> Result | None:
    """The verdict on the claim if its sums and integrals are not the derived ones."""
    own = {(each.operator, each.variable): each for each in derived}
    if sorted(map(str, own)) != sorted(str((each.operator, each.variable)) for each in claimed):
        left, right = (Shown(", ".join(map(_spelled, over)) or "no sum or integral") for over in (derived, claimed))
        return _refuted(claim, Counterexample({}, left, right, gap="other sums or integrals"))
    for each in claimed:
        twin = own[each.operator, each.variable]
        for what, right, stated in zip(("lower limit", "upper limit", "element"), twin[2:], each[2:], strict=True):
            if right == stated:
                continue
            is_finite = not any(end.is_infinite for end in (right, stated))
            result = decide(Equality(right, stated, domain=claim.domain), advise=False) if is_finite else None
            if result is None or result.verdict is Verdict.REFUTED:
                gap = f"the {what} of {inline(each.variable)}"
                return _refuted(claim, Counterexample({}, Shown(inline(right)), Shown(inline(stated)), gap))
            if not result.verdict.holds:
                return replace(result, claim=claim)
    return None


def _refuted(claim: Claim, counterexample: Counterexample) -> Result:
    return Result(claim, Verdict.REFUTED, ("the limits differ from the derived ones",), counterexample)


def _spelled(each: Range) -> str:
    return f"{inline(each.variable)} from {inline(sp.S(each.low))} to {inline(sp.S(each.high))}"
