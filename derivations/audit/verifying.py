"""The audit of the thesis, from Python."""

import operator
from collections.abc import Callable
from functools import partial
from typing import Any

from derivations.audit.findings import Audit, Finding
from derivations.audit.premise_checks import COMPUTED, checks_on, premise_check
from derivations.thesis import catalogue
from derivations.thesis.entry import Entry
from derivations.thesis.judging import Judgement, judge
from numerics.errors import InputError
from numerics.parallel import each

_WORTH_FORKING = 30
_JUDGED: dict[Entry, Judgement] = {}


def verify(
    *ids: str, claim: str | None = None, chain: bool = False, progress: Callable[[int, int], None] | None = None
) -> Audit:
    """Re-derive and check the whole thesis, or the entries with these ids, numbers, patterns or sections.

    ``claim`` is another reading of one entry, as plain text, to be checked instead of the printed one.
    With ``chain``, all that these entries rest on is checked too, from the premises on.
    ``progress`` is called with the number of entries done and their total.

    >>> verify("II.72", "II.73")
    (<II.72 proved: Self-impedance of the T-section>, <II.73 proved: Determinant of the T-section>)
    """
    if claim is not None:
        return Audit([_try_reading(ids, claim)])
    entries = catalogue.chain(catalogue.select(ids)) if chain else catalogue.select(ids)
    # Reading a statement derives it: once, here, and not again in each worker.
    new = [entry for entry in entries if entry.statement and entry not in _JUDGED]
    jobs: list[Callable[[], Any]] = [partial(judge, entry) for entry in new]
    is_many = len(new) >= _WORTH_FORKING
    if with_checks := is_many and not chain:
        # The checks share their solutions, so one worker does them all while the others start on the entries.
        jobs.insert(0, lambda: {name: premise_check(name) for name in checks_on([entry.id for entry in new])})
    answers = each(operator.call, jobs, progress, parallel=is_many)
    COMPUTED.update(answers.pop(0) if with_checks else {})
    _JUDGED.update(zip(new, answers, strict=True))
    return Audit(Finding(entry, _JUDGED[entry]) for entry in entries)


def show(id: str) -> Finding:
    """One entry with its verdict.

    >>> print(show("II.81").printed)
    cos(beta_1*l) + I*sin(beta_1*l)/(2*Y_s)
    """
    entry = catalogue.find(id)
    return Finding(entry, judge(entry))


def _try_reading(ids: tuple[str, ...], text: str) -> Finding:
    from derivations.audit.other_readings import judge_reading

    if len(ids) != 1:
        raise InputError(f"a claim is another reading of one entry, but {len(ids)} were named")
    entry = catalogue.find(ids[0])
    reading, result = judge_reading(entry, text)
    return Finding(entry, Judgement(result), reading)
