"""Slips that the worked-out line hides: in a term that cancels or merges, or within an integral, a sum or a limit."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.checker.steps.doubles.newton import Point, Row
from derivations.checker.steps.doubles.quadrature import is_quick
from derivations.checker.steps.doubles.tape import SUM, UNKNOWN, NoValue, Operation, tape_of
from derivations.checker.steps.equations import Equation
from derivations.checker.steps.facts import Sides
from derivations.checker.steps.findings import Change, Edit
from derivations.checker.steps.integrals import by_linearity
from derivations.checker.steps.solutions import Solutions
from derivations.checker.steps.unknowns import (
    BINDING,
    Call,
    flattened,
    is_unknown,
    outermost,
    replaced,
    symbols_in,
    unknowns_in,
)
from derivations.claims.written import unworked

_MOST_EDITS = 60


def as_written(sides: Sides, row: Row, solutions: Solutions, point: Point) -> Row | None:
    """The row of a goal with its terms as the author wrote them; None if that is the same, or cannot be had."""
    calls = [unknown for unknown in row.tape.unknowns if isinstance(unknown, Call) and not any(unknown.orders)]
    meanings = {sp.Symbol(call.name): call for call in calls if sp.Symbol(call.name) not in row.tape.unknowns}
    meanings |= solutions.ranges.meanings

    def kept(part: sp.Expr) -> sp.Expr:
        if part.is_Add or part.is_Mul or part.is_Pow or (part.is_Function and not isinstance(part, AppliedUndef)):
            return unworked(part.func, *map(kept, part.args))
        return by_linearity(replaced(flattened(part), meanings))

    line = Equation(*map(kept, sides))
    if not set(line.unknowns) <= set(solutions.unknowns) or _outline(line.tape.operations) == _outline(
        row.tape.operations
    ):
        return None
    written = solutions.row(line)
    gap, other = row.values(point)[-1], written.values(point)[-1]
    return written if abs(gap - other) <= 1e-9 * abs(gap) else None


def _outline(operations: list[Operation]) -> tuple[int, int]:
    """How many terms and how many unknowns are written."""
    return sum(len(op.operands) for op in operations if op.kind == SUM), sum(op.kind == UNKNOWN for op in operations)


def edits_within(goal: Equation, solutions: Solutions, points: list[Point]) -> Iterator[Edit]:
    """The edits of an integrand, a summand, a limit of integration or an argument after which a goal holds."""
    known, symbols = set(solutions.unknowns), symbols_in(goal.left) | symbols_in(goal.right)
    wholes = (w for side in (goal.right, goal.left) for w in outermost(side, (*BINDING, Call)))
    lone = [w for w in dict.fromkeys(wholes) if is_quick(w) or (is_unknown(w) and _is_lone(w, solutions))]
    trials = ((whole, *edit) for whole in lone for edit in _small_edits(whole, symbols | whole.atoms(sp.Symbol)))
    for whole, change, old, new, edited in islice(trials, _MOST_EDITS):
        if not symbols_in(edited) <= symbols:  # A variable of integration has got out of its integral.
            continue
        if is_unknown(whole) and not known.issuperset(unknowns_in(edited := by_linearity(edited))):
            continue
        is_left = not goal.right.has(whole)
        left, right = goal.left, goal.right
        left, right = (left.xreplace({whole: edited}), right) if is_left else (left, right.xreplace({whole: edited}))
        if left != right and known.issuperset(tape_of(left, right).unknowns):
            with suppress(NoValue):
                if all(map(solutions.row(Equation(left, right)).holds, points[:3])):
                    yield Edit(change, f"write {new} for {old} in {whole}", left, right, None, old, new, is_left)


def _is_lone(whole: sp.Expr, solutions: Solutions) -> bool:
    """Whether an unknown has parts that could be wrong, and no other line has it."""
    is_simple = isinstance(whole, Call) and all(a.is_Atom or isinstance(a, Call) for a in whole.arguments)
    return not is_simple and not any(whole in equation.unknowns for equation in solutions.equations)


def _small_edits(node: sp.Basic, symbols: frozenset[sp.Symbol]) -> Iterator[tuple[Change, sp.Expr, sp.Expr, sp.Expr]]:
    """Each change, the part before and after it, and the whole after it. Other symbols are tried last."""
    for others in ((), sorted(symbols, key=str)):
        for part, put in _parts(node):
            for change, new in _changes(part, others):
                if not (edited := put(new)).has(sp.nan, sp.zoo):
                    yield change, part, new, edited


def _changes(part: sp.Expr, others: Sequence[sp.Symbol]) -> Iterator[tuple[Change, sp.Expr]]:
    if others:
        yield from ((Change.SWAP, other) for other in others if part.is_Symbol and other != part)
    elif part.is_Add:
        for term in part.args:
            yield from ((Change.SIGN, part - 2 * term), (Change.FACTOR, part - term / 2), (Change.FACTOR, part + term))
    elif part.is_Pow and part.exp.is_Integer:
        yield from ((Change.POWER, part.base ** (part.exp + step)) for step in (-1, 1) if part.exp + step)
    elif part.is_Function and len(part.args) == 1:
        for change, factor in ((Change.SIGN, -1), (Change.FACTOR, sp.S.Half), (Change.FACTOR, 2)):
            yield change, part.func(factor * part.args[0])


def _parts(node: sp.Basic) -> Iterator[tuple[sp.Expr, Callable[[sp.Expr], sp.Expr]]]:
    """The inner formulas, each with the function that gives the node with another in its place."""
    fixed = {Call: 2, sp.Tuple: 1}.get(type(node), 0)  # A name and its orders; the variable of an integral.
    for place, part in list(enumerate(node.args))[fixed : 1 if isinstance(node, sp.Limit) else None]:

        def put(new: sp.Expr, place: int = place) -> sp.Expr:
            return node.func(*node.args[:place], new, *node.args[place + 1 :])

        if isinstance(part, sp.Expr):
            yield part, put
        for inner, put_inner in _parts(part):
            yield inner, partial(_composed, put, put_inner)


def _composed(outer: Callable[[sp.Expr], sp.Expr], inner: Callable[[sp.Expr], sp.Expr], part: sp.Expr) -> sp.Expr:
    return outer(inner(part))
