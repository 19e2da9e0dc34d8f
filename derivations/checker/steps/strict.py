"""A step with nothing assumed: it must hold at every solution of its facts, where quantities vanish too."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import islice

import sympy as sp

from derivations.checker.steps.certificates import refute
from derivations.checker.steps.elimination import Case, Elimination
from derivations.checker.steps.equations import Equation, System
from derivations.checker.steps.facts import Fact
from derivations.checker.steps.findings import Witness
from derivations.checker.steps.ranges import Assumed, Ranges
from derivations.checker.steps.solutions import Solutions
from derivations.checker.steps.unknowns import Call, calls_in, flattened, replaced, stand_ins, unknowns_in
from derivations.claims.domain import domain_of
from derivations.claims.kinds import Claim, Equality, Side, cells
from derivations.claims.result import Result, Verdict, weakest
from derivations.proof.signs import Signs
from numerics.errors import InputError

_MOST_CASES = 64


def follow(
    goal: Claim,
    facts: Sequence[Fact],
    conditions: Sequence[sp.Basic],
    decide: Callable[[Claim], Result],
    generalizes: bool = False,
) -> Result:
    """The verdict on a claim where the facts and the conditions hold. A refutation is at a point where they all do."""
    names = ", ".join(fact.name for fact in facts)
    if obstacle := next((f"{fact.name} {fact.obstacle}" for fact in facts if fact.obstacle), ""):
        return Result(goal, Verdict.UNDECIDED, (obstacle,))
    conditions = [*goal.domain.conditions, *conditions, *(condition for fact in facts for condition in fact.conditions)]
    goal = replace(goal, domain=domain_of(conditions, goal.symbols.union(*(fact.symbols for fact in facts))))
    step = _Step(goal, facts, decide, generalizes)
    found = step.by_elimination()
    if found.verdict is Verdict.UNDECIDED and step.may_refute and isinstance(goal, Equality):
        found = step.by_numbers() or found
    if found.verdict is Verdict.UNDECIDED:
        return replace(found, claim=goal, evidence=tuple(line.replace("\0", names) for line in found.evidence))
    how = "follows" if found.verdict.holds else "does not follow"
    return replace(found, claim=goal, evidence=(f"{how} from {names}", *found.evidence))


class _Step:
    def __init__(
        self, goal: Claim, facts: Sequence[Fact], decide: Callable[[Claim], Result], generalizes: bool
    ) -> None:
        self.goal, self.decide, self.domain = goal, decide, goal.domain
        pairs = zip(cells(goal.left), cells(goal.right), strict=True)
        self.system = System([Equation(flattened(a), flattened(b)) for a, b in pairs], facts, generalizes)
        self.equations = [equation.with_values(self.domain.pinned) for equation in self.system.equations]
        everything = [*self.system.goals, *self.equations]
        self.unknowns = dict.fromkeys(unknown for equation in everything for unknown in equation.unknowns)
        self.is_plain = not any(equation.calls for equation in everything) and not any(
            side.has(sp.Derivative) for side in (goal.left, goal.right)
        )
        places = {(call.name, call.arguments) for equation in everything for call in equation.calls}
        #: Whether the unknowns are free of each other, as f(x) and f(2) or an integral of f need not be.
        self.may_refute = (
            len(places) == len(dict(places))
            and all(unknown.is_Symbol or isinstance(unknown, Call) for unknown in self.unknowns)
            and all(fact.symbols == goal.symbols for fact in facts if fact.is_partial)
        )

    def _rank(self, unknown: sp.Expr) -> object:
        is_argument = any(call.has(unknown) for other in self.unknowns for call in calls_in(other) if call != unknown)
        return is_argument, sp.Tuple(*self.domain.conditions).has(unknown)

    def by_elimination(self) -> Result:
        """What the cases say together. In a reason, a null character stands for the names of the facts."""
        pairs = sorted(((e.left, e.right) for e in self.equations), key=lambda pair: sp.count_ops(pair[0] - pair[1]))
        real = {u for u in self.unknowns if u.is_Symbol and self.domain.kind(u) != "complex"}
        cases = list(islice(Elimination(self._rank, self._may_vanish, real).cases(pairs), _MOST_CASES + 1))
        unsettled = self._undecided("\0 could not be solved in a way that settles this")
        results, points = [unsettled] * (len(cases) > _MOST_CASES), []
        for case in (case for case in cases if not self._is_surely_outside(case)):
            try:
                result = self._on(case)
            except InputError:  # No point of it was found in the domain.
                result = unsettled
            if result is not None and result.verdict is Verdict.REFUTED:
                if case.is_tight and self.may_refute:
                    return _with_point(result, case)
                result = unsettled
            results += [result] if result is not None else []
            points += [case] if result is not None else []
        if not results:
            return self._undecided("no point was found at which \0 can hold and this has a value")
        result = weakest(results)
        return self._doubt(points) or result if result.verdict.holds else result

    def _doubt(self, cases: list[Case]) -> Result | None:
        """Why a proof says nothing: the facts may have no solution, or only one at which the goal reads 0 = 0."""
        both = {u for goal in self.system.goals for u in unknowns_in(goal.left) if goal.right.has(u)}
        stated = {equation.head for equation in self.equations if equation.gives_a_value}
        for unknown in sorted(both - stated, key=str):
            if all(case.values.get(unknown) == 0 for case in cases):
                return self._undecided(f"\0 can hold only if {unknown} = 0, and then this says nothing")
        if not any(case.is_tight for case in cases) and not any(self._solutions().points(1, Assumed(), tries=24)):
            return self._undecided("no point was found at which \0 can hold")
        return None

    def _may_vanish(self, factor: sp.Expr) -> bool:
        factor = replaced(factor, stand_ins(unknowns_in(factor)))
        return Signs(self.domain, factor.free_symbols).refine(factor).is_zero is not False

    def _on(self, case: Case) -> Result | None:
        """The verdict in one case; None if the claim has no value there."""
        sides = [self._side(side, case) for side in (self.goal.left, self.goal.right)]
        if any(replaced(cell, case.values).has(sp.nan, sp.zoo) for side in sides for cell in cells(side)):
            return None
        if case.polynomials and isinstance(self.goal, Equality):
            differences = sp.ImmutableMatrix([case.reduced(goal.left - goal.right) for goal in self.system.goals])
            sides = [differences[0], sp.S.Zero] if len(differences) == 1 else [differences, 0 * differences]
        pins = [sp.Eq(*pin, evaluate=False) for pin in case.values.items() if pin[0].is_Symbol]
        nonzero = [sp.Ne(part, 0, evaluate=False) for part in (*case.poles, *case.divisors) if not part.is_number]
        parts = [cell for side in sides for cell in cells(side)] + [side for c in (*pins, *nonzero) for side in c.args]
        symbols = stand_ins(unknown for part in parts for unknown in unknowns_in(part))
        left, right = (side.xreplace(symbols) if symbols else side for side in sides)
        conditions = [c.func(*(side.xreplace(symbols) for side in c.args), evaluate=False) for c in (*pins, *nonzero)]
        return self.decide(replace(self.goal, left=left, right=right, domain=self.domain.narrowed(*conditions)))

    def _side(self, side: Side, case: Case) -> Side:
        """Symbols stay, and are pinned in the domain, so that the checker sees the side as it was written."""
        if isinstance(side, sp.MatrixBase):
            return side.applyfunc(lambda cell: self._side(cell, case))
        if self.is_plain and all(unknown.is_Symbol for unknown in case.values):
            return side
        [flat] = System([Equation(flattened(side), sp.S.Zero)], (), meanings=self.system.meanings).goals
        return replaced(flat.left, case.values)

    def _is_surely_outside(self, case: Case) -> bool:
        values = {u: value for u, value in case.values.items() if u.is_Symbol}
        numbers = {symbol: value for symbol, value in values.items() if value.is_number}
        return not self.domain.admits(numbers) or not all(self._may_vanish(u - value) for u, value in values.items())

    def _solutions(self) -> Solutions:
        pins = [Equation(symbol, value) for symbol, value in self.domain.pinned.items()]
        ranges = Ranges(self.domain.conditions, self.system.meanings)
        solutions = Solutions(self.system.goals, [*pins, *self.equations], ranges, checks_all=True)
        for equation in (*pins, *self.equations):
            solutions.add(equation)
        return solutions

    def by_numbers(self) -> Result | None:
        """A refutation at a point that Newton's method finds, for equations that cannot be solved exactly."""
        solutions = self._solutions()
        points = solutions.points(24, Assumed(), explores=True)
        if failing := list(islice((point for point in points if not solutions.holds(point)), 3)):
            found = refute(Witness.of(solutions, failing))
            if found.verdict is Verdict.REFUTED:
                return Result(self.goal, found.verdict, found.evidence, found.counterexample)
        return None

    def _undecided(self, reason: str) -> Result:
        return Result(self.goal, Verdict.UNDECIDED, (reason,))


def _with_point(result: Result, case: Case) -> Result:
    """A refutation that also gives the values at which the facts hold."""
    assert result.counterexample is not None
    point = result.counterexample.point
    symbols = stand_ins(u for part in (*case.values, *case.values.values()) for u in unknowns_in(part))
    solved = {u.xreplace(symbols): sp.expand(v.xreplace(symbols).xreplace(point)) for u, v in case.values.items()}
    return replace(result, counterexample=replace(result.counterexample, point=solved | point))
