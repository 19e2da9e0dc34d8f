"""All that is at hand when a link is ruled on, and a ruling that a worker may still be busy with."""

import re
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp

from derivations.checker.time_limits import OutOfTime
from derivations.checker.worker import Job, Worker
from derivations.documents.history import History
from derivations.documents.judge import Judge, Ruling, undecided
from derivations.documents.memory import Memory
from derivations.documents.sources import Sources
from derivations.readers.formulas.scope import Scope
from derivations.readers.formulas.statements import SO, Cue, Hint, Statement
from numerics.errors import InputError, Stopped

#: As in the axiom "there is some e such that a e = e a = a", all of whose links are conditions.
_POSITS = re.compile(r"\bthere (?:is|are|exists?) (?:some|an element)\b[^.]*\bsuch that\b[^.]*$", re.IGNORECASE)


@dataclass(frozen=True)
class Pending:
    """A ruling as far as it is known. The job, if there is one, has the last word on its result."""

    ruling: Ruling
    job: Job[Any] | None = None
    #: Called with the job's answer, so that it can be kept for the next check.
    keep: Callable[[Any], object] | None = None

    def is_ready(self) -> bool:
        """Whether the ruling can be had without waiting."""
        return self.job is None or self.job.done()

    def settled(self) -> Ruling:
        """The ruling, once the job is done."""
        if self.job is None:
            return self.ruling
        try:
            answer = self.job.result()
        except (OutOfTime, Stopped, InputError) as obstacle:
            return replace(self.ruling, result=undecided(self.ruling.result.claim, str(obstacle)))
        if self.keep is not None:
            self.keep(answer)
        return with_answer(self.ruling, answer)


def with_answer(ruling: Ruling, answer: Any) -> Ruling:
    """The ruling with a job's result and assumptions; as it is, if the job has found nothing."""
    if answer is None:
        return ruling
    result, assumed, *lines = answer
    if lines:
        return replace(ruling, result=result, is_step=True, rests_on=lines[0], assumed=assumed)
    if ruling.rests_on and (result.verdict.holds or result.counterexample) and ruling.result.evidence:
        result = replace(result, evidence=(ruling.result.evidence[0], *result.evidence))
    return replace(ruling, result=result, assumed=(*ruling.assumed, *assumed))


@dataclass(frozen=True)
class Context:
    """A link's statement and its place in it, what went before, and the means to decide."""

    statement: Statement
    place: int
    scope: Scope
    #: The conditions that were stated for this statement alone.
    conditions: tuple[sp.Basic, ...]
    history: History
    sources: Sources
    worker: Worker
    memory: Memory
    seconds: float
    is_strict: bool
    #: Whether the link is taken as plain algebra although it sums over repeated indices.
    hides_sums: bool = False

    @property
    def is_announced(self) -> bool:
        """Whether the author presents the link as a step: by the words before it, an arrow, or as a later link."""
        return self.place > 1 or self.statement.cue is Cue.CONSEQUENCE or SO in self.statement.sources

    @property
    def may_refute(self) -> bool:
        """Whether the author asserts a line, and all that was said of it was understood."""
        statement = self.statement
        is_asserted = Hint.DENIES not in statement.hints and not _POSITS.search(statement.prose)
        return is_asserted and not (statement.is_inline or statement.remark or self.hides_sums)

    def judge(self) -> Judge:
        """A judge with a link's whole time."""
        return Judge(self.worker, self.seconds, self.memory)

    def later(self, ruling: Ruling, question: Hashable, function: Callable[..., Any], *arguments: Any) -> Pending:
        """The ruling that a worker will finish with a call, unless the same question has been answered before."""
        key = (function, question, self.seconds, self.is_strict)
        if key in self.memory:
            return Pending(with_answer(ruling, self.memory.recall(key, lambda: None)))
        job = self.worker.submit(function, *arguments, seconds=2 * self.seconds)
        return Pending(ruling, job, lambda answer: self.memory.recall(key, lambda: answer))
