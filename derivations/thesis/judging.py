"""Putting entries through the checker."""

from dataclasses import dataclass, replace

from derivations.checker.decide import decide
from derivations.claims.kinds import Claim
from derivations.claims.result import Result, Verdict
from derivations.thesis.entry import Entry
from derivations.thesis.statements import Checked


@dataclass(frozen=True)
class Judgement:
    """The checker's results on an entry's printed form and on its correction; a premise has neither."""

    printed: Result | None = None
    correction: Result | None = None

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
    printed = judge_claim(entry, statement.claim(statement.printed), advise=statement.erratum is None)
    if printed.verdict is Verdict.REFUTED and statement.erratum is not None:
        return Judgement(printed, judge_claim(entry, statement.claim(statement.erratum.correct), advise=False))
    return Judgement(printed)


def judge_claim(entry: Entry, claim: Claim, advise: bool) -> Result:
    """Check a claim on the entry's derived result, which is only as good as the lemmas it uses."""
    for lemma in entry.lemmas:
        if not lemma.result.verdict.holds:
            return Result(claim, Verdict.UNDECIDED, (f"the lemma '{lemma.name}' is {lemma.result.verdict}",))
    result = decide(claim, advise=advise)
    cited = [
        f"uses the lemma '{lemma.name}' ({lemma.citation}), itself {lemma.result.verdict}" for lemma in entry.lemmas
    ]
    return replace(result, evidence=(*result.evidence, *cited))
