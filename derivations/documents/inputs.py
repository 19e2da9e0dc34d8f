"""`check`: text, files or SymPy relations in, one record a claim out."""

import math
import os
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

import sympy as sp

from derivations.checker.decide import DEFAULT_SECONDS
from derivations.checker.worker import Worker
from derivations.claims import kinds
from derivations.claims.domain import compared_symbols, domain_of
from derivations.documents.judge import Judge
from derivations.documents.memory import Memory
from derivations.documents.records import CheckedClaim, Checks
from derivations.documents.session import Session
from derivations.readers.files.claim_files import LineReader
from derivations.readers.files.sources import Source
from derivations.readers.formulas.assumptions import read_assumptions
from derivations.readers.formulas.relations import Reading
from derivations.readers.formulas.scope import Scope
from numerics.errors import InputError

Input: TypeAlias = str | os.PathLike[str] | Source | sp.Basic | sp.MatrixBase | int
Assumption: TypeAlias = str | sp.Basic


def check(
    *inputs: Input,
    assume: Assumption | Iterable[Assumption] = (),
    timeout: float = DEFAULT_SECONDS,
    hard_stop: bool = False,
    strict: bool = False,
) -> Checks:
    """Check claims given as text, as files, as SymPy relations, or as the two sides of one equality.

    ``timeout`` is the time for each claim in seconds. With ``hard_stop`` the checker runs in a process for each core,
    so that the limit holds even inside compiled code. With ``strict``, nothing is assumed that a document does not say.

    >>> check("sqrt(x^2) = x", assume="x > 0")[0].verdict
    <Verdict.PROVED: 'proved'>
    >>> x = sp.Symbol("x")
    >>> bool(check(sp.cos(2 * x), 1 - sp.sin(x) ** 2))
    False
    """
    return Checks(record for _, record in checked_claims(inputs, assume, timeout, hard_stop, strict))


def checked_claims(
    inputs: Iterable[Input],
    assume: Assumption | Iterable[Assumption],
    timeout: float,
    hard_stop: bool,
    strict: bool = False,
    memory: Memory | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> Iterator[tuple[int, CheckedClaim]]:
    """Each record after the index of its input. All files are opened before the first claim is checked.

    ``memory`` keeps answers for the next check. ``progress`` is told how many statements of how many are done.
    """
    if not (isinstance(timeout, (int, float)) and 0 < timeout < math.inf):
        raise InputError(f"timeout is {timeout!r}, but must be a positive number of seconds")
    items = [_opened(item) for item in _paired(list(inputs))]
    scope = _scope([assume] if isinstance(assume, (str, sp.Basic, bool)) else list(assume), items)
    sizes = [len(item.statements()) if isinstance(item, Source) else 1 for item in items]
    count, total, tell = 0, sum(sizes), progress or (lambda done, total: None)
    with Worker(hard_stop) as worker:
        for place, item in enumerate(items):
            before = sum(sizes[:place])
            tell(before, total)
            if isinstance(item, Source):
                session = Session(item, scope, worker, timeout, strict, memory)
                for record in session.run():
                    count += 1
                    tell(before + session.done, total)
                    yield place, record
            else:
                count += 1
                yield place, _relation(item, place + 1, scope, Judge(worker, timeout))
    tell(total, total)
    if not count:
        names = ", ".join(item.name for item in items) or "the input"
        raise InputError(f"there is no claim in {names}; in a document only displayed equations are read")


def _paired(inputs: list[Input]) -> list[Input]:
    """Two bare expressions are the sides of an equality."""
    if len(inputs) == 2 and all(isinstance(side, (sp.Expr, sp.MatrixBase, int, float)) for side in inputs):
        return [sp.Eq(*(sp.sympify(side, strict=True) for side in inputs), evaluate=False)]
    return inputs


def _opened(item: Input) -> Source | sp.Rel:
    if isinstance(item, (Source, sp.Rel)):
        return item
    if isinstance(item, os.PathLike) or (isinstance(item, str) and re.fullmatch(r"[^=<>≈≤≥≠\n]+\.[A-Za-z]+", item)):
        return Source.read(Path(item))
    if isinstance(item, str):
        return Source.of("<text>", item)
    if isinstance(item, (bool, sp.logic.boolalg.BooleanAtom)):
        raise InputError(f"the claim is {item} before it is checked; pass its two sides, as in check(left, right)")
    raise InputError(f"{str(item)[:80]} is no claim; pass text, a path, a SymPy relation, or two sides")


def _scope(assumptions: list[Assumption], items: list[Source | sp.Rel]) -> Scope:
    """The scope that every input starts with. A name in a text stands for the caller's symbol of that name."""
    given = [part for part in (*items, *assumptions) if isinstance(part, sp.Basic)]
    scope = Scope(names={symbol.name: symbol for part in given for symbol in part.free_symbols})
    for assumption in assumptions:
        if not isinstance(assumption, (str, sp.Basic, bool)):
            raise InputError(f"the assumption {assumption!r} is neither text nor a SymPy condition")
        if not isinstance(assumption, str):
            scope.conditions.append(sp.sympify(assumption, strict=True))
            continue
        try:
            formula = LineReader().condition(re.sub(r"^\s*assume\s", "       ", assumption), 0)
            scope = read_assumptions((formula,), scope).added_to(scope)
        except InputError as error:
            column = f" at column {error.at + 1}" if getattr(error, "at", None) is not None else ""  # type: ignore[attr-defined]
            raise InputError(f"could not use the assumption {assumption[:200]!r}{column}: {error}") from None
    return scope


def _relation(relation: sp.Rel, place: int, scope: Scope, judge: Judge) -> CheckedClaim:
    left, right = relation.lhs, relation.rhs
    sign, domain = relation.rel_op.replace("==", "="), domain_of(scope.conditions, relation.free_symbols)
    claim: kinds.Claim = kinds.Equality(left, right)
    if sign == "!=":
        claim = kinds.Distinction(left, right)
    elif sign != "=":
        claim = kinds.Inequality(left, right, strict="=" not in sign, greater=">" in sign)
        domain = domain.narrowed(*map(sp.Q.real, compared_symbols(relation) & relation.free_symbols))
    text = f"{left} {sign} {right}"
    result = judge.identity(Reading(text, sign, (replace(claim, domain=domain),), (left, right)))
    return CheckedClaim("<sympy>", place, text, text, domain.describe(claim.symbols), (), result.verdict, result)
