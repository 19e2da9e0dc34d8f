"""What a worker does for a line of a document, once doubles have said which way it goes."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import wraps
from importlib import import_module
from typing import Concatenate, ParamSpec

import sympy as sp

from derivations.checker.steps import certificates
from derivations.checker.steps.certificates import Certificate, in_words
from derivations.checker.steps.facts import Fact
from derivations.checker.steps.findings import Finding, Outcome, Witness
from derivations.checker.steps.ranges import Assumed, Ranges, can_hold
from derivations.checker.steps.search import MOST_UNPROVED_FACTS
from derivations.checker.steps.unknowns import BINDING
from derivations.checker.time_limits import OutOfTime, within
from derivations.checker.worker import Worker, fault_in_words
from derivations.claims.domain import Domain
from derivations.claims.result import Repair, Result, Verdict
from derivations.documents.judge import Judge, undecided
from derivations.documents.records import LineReference
from derivations.readers.formulas.relations import Reading
from numerics.errors import InputError, NotConverged

#: A result, what it assumes, and perhaps the lines that the job has found it to need; None if nothing was found.
Answer = tuple[Result, tuple[str, ...]] | tuple[Result, tuple[str, ...], tuple[LineReference, ...]] | None
P = ParamSpec("P")
_IDENTITY_SECONDS, _BRIEF_SECONDS = 2.0, 0.5


def _job(work: Callable[Concatenate[Reading, float, P], Answer]) -> Callable[Concatenate[Reading, float, P], Answer]:
    @wraps(work)
    def guarded(reading: Reading, seconds: float, /, *arguments: P.args, **named: P.kwargs) -> Answer:
        try:
            return within(2 * seconds, lambda: work(reading, seconds, *arguments, **named))
        except (OutOfTime, NotConverged, InputError) as obstacle:
            reason = str(obstacle)
        except Exception as fault:  # One line that trips SymPy must not cost the rest of the file.
            reason = fault_in_words(fault)
        return undecided(reading.claims[0], reason), ()

    return guarded


@_job
def confirm(reading: Reading, seconds: float, finding: Finding, facts: Sequence[Fact], is_strict: bool) -> Answer:
    """The verdict on a line that holds in doubles."""
    witness = finding.witness
    assert witness is not None
    unknowns = [unknown for goal in witness.goals for unknown in goal.unknowns]
    is_identity = not finding.used and all(unknown.is_Symbol for unknown in unknowns) and not reading.is_remark
    answer = _identity(reading, seconds, witness) if is_identity else None
    result, assumed = answer[:2] if answer else _answer(reading, certificates.confirm(witness, seconds))
    if result.verdict is Verdict.CONFIRMED and len(finding.used) > MOST_UNPROVED_FACTS:
        return undecided(result.claim, "it seems to follow, but only from so many lines that they may clash"), ()
    is_sure = result.verdict is Verdict.PROVED or is_identity
    if not is_strict or (is_sure and all(words.endswith(" constant") for words in assumed)):
        return result, assumed
    judge = _judge(seconds)
    if finding.outcome is Outcome.SOLVES:
        return undecided(result.claim, f"it solves the equation if {'; '.join(assumed)}") if assumed else result, ()
    strict = judge.step(reading, facts, witness.conditions, generalizes=True) if facts else judge.identity(reading)
    evidence = tuple(line for line in strict.evidence if not line.startswith(("follows", "does not follow")))
    holds_if = strict.holds_if or (None if strict.verdict.holds else "; ".join(assumed) or None)
    return replace(strict, evidence=evidence, holds_if=holds_if), ()


def _identity(reading: Reading, seconds: float, witness: Witness) -> Answer:
    """The checker looks in many more places than doubles did, and may call for more to be assumed."""
    ranges, judge = Ranges(witness.conditions, {}), _judge(min(seconds, _IDENTITY_SECONDS))
    symbols = frozenset(unknown for goal in witness.goals for unknown in goal.unknowns)
    positive = replace(witness.assumed, is_real=True, positive=frozenset(s for s in symbols if ranges.of(s)[2] > 0))
    has_calculus = any(side.has(*BINDING) for side in reading.sides)
    least = (
        Assumed(whole=witness.assumed.whole)
        if has_calculus and not any(s.has(sp.oo) for s in reading.sides)
        else witness.assumed
    )
    for assumed in dict.fromkeys((least, positive)):
        result = judge.identity(_assuming(reading, assumed), advise=not symbols)
        if result.verdict.holds:
            return result, tuple(
                words for words in in_words(replace(witness, assumed=assumed), []) if "converge" not in words
            )
        if result.verdict is not Verdict.REFUTED:
            break
    found = result.counterexample
    if found is None or "divergent" in (found.left.real, found.right.real):
        return None if has_calculus or found else (result, ())
    deltas = sp.Tuple(*reading.sides).atoms(sp.KroneckerDelta)
    if not symbols or any(delta.xreplace(found.point) == 1 for delta in deltas):  # There lies half of what δ claims.
        return result, ()
    return undecided(result.claim, f"it holds at most points, but fails {found}"), ()


def _assuming(reading: Reading, assumed: Assumed) -> Reading:
    symbols = sorted(reading.claims[0].symbols | reading.symbols, key=str)
    conditions = [symbol > 0 for symbol in symbols if symbol in assumed.positive]
    conditions += [sp.Q.real(symbol) for symbol in symbols if assumed.is_real and symbol not in assumed.positive]
    conditions += [sp.Q.integer(symbol) for symbol in symbols if symbol in assumed.whole]
    domain = reading.domain.narrowed(*conditions, *(margin > 0 for margin in assumed.margins))
    return replace(reading, claims=tuple(replace(claim, domain=domain) for claim in reading.claims))


@_job
def refute(reading: Reading, seconds: float, finding: Finding, repair: Repair | None) -> Answer:
    """The verdict on a line that fails in doubles."""
    assert finding.witness is not None
    result, _ = _answer(reading, certificates.refute(finding.witness))
    return replace(result, repair=repair if result.verdict is Verdict.REFUTED else None), ()


@_job
def measure(reading: Reading, seconds: float, finding: Finding, how: str) -> Answer:
    """The verdict on a line that nearly holds in doubles."""
    assert finding.witness is not None
    return _answer(reading, certificates.measure(finding.witness, how))


@_job
def try_identity(reading: Reading, seconds: float, may_assume: bool, may_refute: bool) -> Answer:
    """The verdict on a line of which doubles could say nothing, if it holds by itself or is plainly meant to."""
    judge = _judge(min(seconds, _IDENTITY_SECONDS if may_refute else _BRIEF_SECONDS))
    ranges = Ranges(reading.domain.conditions, {})
    free = frozenset(
        s for s in reading.claims[0].symbols if ranges.of(s)[1] < 0 < ranges.of(s)[2] and s not in reading.domain.pinned
    )
    try:
        result = judge.identity(reading, advise=may_refute and not free)
        if result.verdict is Verdict.REFUTED and may_assume and free:
            result = judge.identity(_assuming(reading, Assumed(positive=free)), advise=may_refute)
            if result.verdict.holds:
                return result, (f"{', '.join(sorted(map(str, free)))} > 0",)
    except InputError:
        return None
    found = result.counterexample
    is_refuted = may_refute and found and not (free and "divergent" in (found.left.real, found.right.real))
    return (result, ()) if result.verdict.holds or is_refuted else None


@_job
def try_bounds(
    reading: Reading,
    seconds: float,
    bounds: Sequence[sp.Basic],
    lines: tuple[LineReference, ...],
    may_be_identity: bool,
    is_strict: bool,
) -> Answer:
    """The verdict on an inequality, if it holds by itself or wherever some earlier ones do."""
    if may_be_identity and (alone := try_identity(reading, seconds, False, False)):
        return alone
    symbols = sorted(sp.Tuple(*bounds).free_symbols, key=str)
    real = [s for s in symbols if reading.domain.kind(s) == "complex" and not is_strict]
    conditions = [*reading.domain.conditions, *map(sp.Q.real, real), *bounds]
    if can_hold(conditions, set(symbols)):
        import_module("derivations.proof.real_arithmetic")  # To load z3 must not use up the time for the proof.
        with suppress(InputError):
            claims = tuple(replace(claim, domain=Domain(*conditions)) for claim in reading.claims)
            result = _judge(min(seconds, _IDENTITY_SECONDS)).identity(replace(reading, claims=claims), advise=False)
            if result.verdict is Verdict.PROVED:
                evidence = (f"follows from {', '.join(map(str, lines))}", *result.evidence)
                assumed = (f"{', '.join(map(str, real))} real",) * bool(real)
                return replace(result, claim=reading.claims[0], evidence=evidence), assumed, lines
    return try_identity(reading, seconds, True, False) if may_be_identity and not is_strict else None


def _judge(seconds: float) -> Judge:
    return Judge(Worker(hard_stop=False), seconds)


def _answer(reading: Reading, certificate: Certificate) -> tuple[Result, tuple[str, ...]]:
    result = Result(reading.claims[0], certificate.verdict, certificate.evidence, certificate.counterexample)
    return result, certificate.assumed
