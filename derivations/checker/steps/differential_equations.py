"""A solution is checked the other way round: the differential equation must follow from it."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import sympy as sp

from derivations.checker.steps.equations import Equation, System, equations_of
from derivations.checker.steps.facts import Fact
from derivations.checker.steps.findings import Change, Edit, Finding, Outcome
from derivations.checker.steps.search import Question, search
from derivations.checker.steps.unknowns import Call, calls_in, name_of, replaced, restored
from derivations.evidence.edits import edits

_MOST_EQUATIONS = 3
_MOST_FACTS = 8
_MOST_EDITS = 48
#: The subscripts of a quantity at the start and at the end of a process.
_STATES = (("1", "2"), ("i", "f"), ("a", "b"), ("A", "B"), ("0", "f"), ("0", "1"))


def as_solution(question: Question) -> Finding | None:
    """The finding that a line solves a differential equation among the facts, or would after one edit."""
    goal, facts = question.goal, question.facts
    if len(goal.pairs) != 1 or goal.other_sign:
        return None
    goal, start = _between_states(goal, facts)
    targets = list(islice(_targets(goal, facts), _MOST_EQUATIONS))
    for place, function in targets:
        found = _converse(goal, facts, place, function)
        if found.outcome is Outcome.FOLLOWS and _has_its_own_values(goal, function) and _starts_at(goal, start):
            return None if _misses_a_value(goal, facts, function) else replace(found, outcome=Outcome.SOLVES)
    for place, function in targets[:1] if question.seeks_slip else ():
        failure = _converse(goal, facts, place, function)
        # An edit is tried against the facts that the line itself is held against, which is much quicker.
        facts = tuple(fact if other in failure.used else Fact() for other, fact in enumerate(facts))
        if failure.outcome is Outcome.FAILS and _is_meant_for(goal, facts[place], function):
            for edit in islice(_edits(*goal.pairs[0], function), _MOST_EDITS):
                mended = replace(goal, pairs=((edit.left, edit.right),))
                if _converse(mended, facts, place, function).outcome is Outcome.FOLLOWS and _starts_at(mended, start):
                    return replace(failure, outcome=Outcome.SLIP, edit=edit)
    return None


def _between_states(goal: Fact, facts: tuple[Fact, ...]) -> tuple[Fact, dict[sp.Expr, sp.Expr]]:
    """s₂ − s₁ = c ln(T₂/T₁) says how s varies with T. The line in s and T, and their values at the start."""
    equations = (equation for fact in facts[:_MOST_FACTS] for equation in equations_of(fact))
    rates = [call for equation in equations for call in equation.calls if any(call.orders)]
    varying = sorted({name for call in rates for name in (call.name, *map(name_of, call.arguments))})
    for first, last in _STATES:
        if names := [name for name in varying if {f"{name}_{first}", f"{name}_{last}"} <= goal.names - {name}]:
            ends = {sp.Symbol(f"{name}_{last}"): sp.Symbol(name) for name in names}
            pairs = tuple((replaced(left, ends), replaced(right, ends)) for left, right in goal.pairs)
            return replace(goal, pairs=pairs), {sp.Symbol(name): sp.Symbol(f"{name}_{first}") for name in names}
    return goal, {}


def _starts_at(solution: Fact, start: dict[sp.Expr, sp.Expr]) -> bool:
    if not start:
        return True
    left, right = (_without_empty_integrals(replaced(side, start)) for side in solution.pairs[0])
    return left == right or search(Question(replace(solution, pairs=((left, right),)))).holds


def _targets(goal: Fact, facts: tuple[Fact, ...]) -> Iterator[tuple[int, Call]]:
    """The facts that have a higher derivative of some function than the goal has, each with that function."""
    [line] = equations_of(goal)
    for place, fact in enumerate(facts):
        for call in (call for equation in equations_of(fact) for call in equation.calls if any(call.orders)):
            own = [other for other in line.calls if other.name == call.name]
            is_there = bool(own) or sp.Symbol(call.name) in line.unknowns
            is_lower = all(sum(other.orders) < sum(call.orders) for other in own)
            if call.is_general and is_there and is_lower and not line.gives_a_value:
                yield place, Call.of(call.name, *call.arguments)
                break


def _converse(solution: Fact, facts: tuple[Fact, ...], target: int, function: Call) -> Finding:
    places = [place for place, fact in enumerate(facts) if fact.pairs and function.name not in fact.names][:_MOST_FACTS]
    equation = replace(
        facts[target], conditions=tuple(dict.fromkeys((*facts[target].conditions, *solution.conditions)))
    )
    found = search(Question(equation, (solution, *(facts[place] for place in places))))
    if 0 not in found.used:
        return Finding(Outcome.OPEN)
    return replace(found, used=(target, *(places[place - 1] for place in found.used[1:])), is_converse=True)


def _has_its_own_values(solution: Fact, function: Call) -> bool:
    """A solution that is written with x(t₀) must have that value at t₀."""
    [line] = System(equations_of(solution), (), meanings={sp.Symbol(function.name): function}).goals
    for call in line.calls:
        is_same = call.name == function.name and len(call.arguments) == len(function.arguments) == 1
        if is_same and function in line.calls and not call.has(*function.arguments):
            there = line.with_values({function.arguments[0]: call.arguments[0]})
            pair = (_without_empty_integrals(there.left), _without_empty_integrals(there.right))
            if not search(Question(replace(solution, pairs=(pair,)))).holds:
                return False
    return True


def _misses_a_value(solution: Fact, facts: tuple[Fact, ...], function: Call) -> bool:
    """Whether a solution with no constant left in it goes against an initial or a boundary value."""
    if solution.names - {function.name, *map(name_of, function.arguments)}:
        return False
    called = {sp.Symbol(function.name): restored(function)}
    stated = Fact(tuple((replaced(left, called), replaced(right, called)) for left, right in solution.pairs))
    values = (
        fact
        for fact in facts
        if fact.names == {function.name} and all(e.gives_a_value and e.calls for e in equations_of(fact))
    )
    findings = (search(Question(value, (stated,))) for value in values)
    return any(found.outcome is Outcome.FAILS and found.used for found in findings)


def _without_empty_integrals(side: sp.Expr) -> sp.Expr:
    return side.xreplace({part: 0 for part in side.atoms(sp.Integral) if len({*part.limits[-1][1:]}) == 1})


def _is_meant_for(solution: Fact, equation: Fact, function: Call) -> bool:
    """Whether a line gives the function in its variables and in all that the equation has, as a solution must."""
    [line] = equations_of(solution)
    has_variables = any(
        side.xreplace(dict.fromkeys(calls_in(side), sp.Dummy())).has(*function.arguments)
        for side in (line.left, line.right)
    )
    differentials = {name for name in equation.names if name[0] == "d" and name[1:] in equation.names} | {"τ"}
    return (has_variables or len(differentials) > 1) and equation.names - differentials <= solution.names


def _edits(left: sp.Expr, right: sp.Expr, function: Call) -> Iterator[Edit]:
    [line] = equations_of(Fact(((left, right),)))
    variables = function.free_symbols
    for part in sorted(line.right.atoms(sp.Mul), key=sp.default_sort_key):
        rate, rest = part.as_independent(*variables, as_Add=False)
        for power in (sp.S.Half, 2, -1) if rest in variables and not rate.is_number else ():
            sign, size = rate.as_independent(*rate.free_symbols, as_Add=False)
            new = line.right.xreplace({part: sign * size**power * rest})
            yield _edit(Change.POWER, f"write {size**power} for {size}", line, new)
    slots = {call: sp.Symbol(str(call)) for call in calls_in(line.right)}
    for words, new in edits(line.right.xreplace(slots)):
        yield _edit(Change.FACTOR, words, line, new.xreplace({slot: call for call, slot in slots.items()}))


def _edit(change: Change, words: str, line: Equation, right: sp.Expr) -> Edit:
    return Edit(change, words, restored(line.left), restored(right))
