"""The equations that some facts give for a goal: their own, their derivatives, and their values at other arguments."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import islice

import sympy as sp

from derivations.checker.steps.doubles.tape import Tape, tape_of
from derivations.checker.steps.facts import Fact, Sides
from derivations.checker.steps.integrals import by_linearity
from derivations.checker.steps.unknowns import (
    BINDING,
    RANGED,
    Call,
    bound_in,
    calls_in,
    derivative,
    flattened,
    is_unknown,
    name_of,
    outermost,
    replaced,
    symbols_in,
    unknowns_in,
)

_ROUNDS = 3
_MOST_EQUATIONS = 90
_MOST_DERIVATIVES, _MOST_INSTANCES = 20, 12
_LARGEST = 250
# Beyond so many facts, only one that gives a function outright is differentiated.
_NEAREST = 5
_USUAL_VARIABLES = frozenset("xyztsnkr") | {"omega", "theta", "tau"}
#: What is said of the mean of one quantity does not hold for another.
_MOMENTS = ("Ebb", "Var", "Cov", "var", "cov")
_MEMBER = re.compile(r"(.+_)(\d+|[ijklmnt])")


@dataclass(frozen=True)
class Equation:
    """Two equal expressions in unknowns, and the places of the facts that they come from."""

    left: sp.Expr
    right: sp.Expr
    sources: frozenset[int] = frozenset()
    #: The variables by which a fact was differentiated to give it.
    by: tuple[sp.Expr, ...] = ()
    #: What was held constant in doing so.
    constants: frozenset[sp.Symbol] = frozenset()
    #: Whether it is a fact taken at other arguments than its own.
    is_instance: bool = False
    #: The sides that it is a derivative of.
    origin: Sides | None = None

    @property
    def tape(self) -> Tape:
        """Its gap in doubles."""
        return tape_of(self.left, self.right)

    @cached_property
    def unknowns(self) -> tuple[sp.Expr, ...]:
        """What it ties together."""
        return tuple(dict.fromkeys((*unknowns_in(self.left), *unknowns_in(self.right))))

    @cached_property
    def calls(self) -> tuple[Call, ...]:
        """Its values of unknown functions, inner ones too."""
        return tuple(dict.fromkeys((*calls_in(self.left), *calls_in(self.right))))

    @cached_property
    def head(self) -> sp.Expr | None:
        """The unknown that stands alone on one side, and not on the other."""
        for side, other in ((self.left, self.right), (self.right, self.left)):
            if is_unknown(side) and side not in unknowns_in(other):
                return side
        return None

    @property
    def body(self) -> sp.Expr:
        """What the head equals."""
        return self.right if self.head == self.left else self.left

    @property
    def gives_a_value(self) -> bool:
        """Whether it reads x = 3 or the like."""
        return self.head is not None and len(self.unknowns) == 1

    def with_values(self, values: dict[sp.Basic, sp.Basic]) -> "Equation":
        """The equation with some parts replaced."""
        if not values:
            return self
        left, right = _replaced_sides(self.left, self.right, frozenset(values.items()))
        return replace(self, left=left, right=right)


@lru_cache(maxsize=8192)
def _replaced_sides(left: sp.Expr, right: sp.Expr, values: frozenset[tuple[sp.Basic, sp.Basic]]) -> Sides:
    return replaced(left, dict(values)), replaced(right, dict(values))


def equations_of(fact: Fact, place: int | None = None) -> list[Equation]:
    """A fact's own equations. For x = ±y that is a product, one factor of which is zero."""
    sources = frozenset(() if place is None else (place,))
    return [Equation(left, right, sources) for left, right in _flat_pairs(fact.pairs, fact.other_sign)]


@lru_cache(maxsize=4096)
def _flat_pairs(pairs: tuple[Sides, ...], other_sign: tuple[Sides, ...]) -> list[Sides]:
    if other_sign:
        both = zip(pairs, other_sign, strict=True)
        pairs = tuple((sp.Mul(a - b, c - d), sp.S.Zero) if a - b != c - d else (a, b) for (a, b), (c, d) in both)
    return [(flattened(left), flattened(right)) for left, right in pairs]


class System:
    """Goals and facts in the same unknowns, with all that the facts give for these goals.

    With ``generalizes``, an equation in f(x) holds for all x, and so says what f(0) is.
    """

    def __init__(
        self,
        goals: Sequence[Equation],
        facts: Sequence[Fact],
        generalizes: bool = True,
        meanings: dict[sp.Symbol, Call] | None = None,
    ) -> None:
        stated = [equation for place, fact in enumerate(facts) for equation in equations_of(fact, place)]
        #: For a bare name that is elsewhere a function, the value that it stands for.
        self.meanings = _meanings([*goals, *stated]) if meanings is None else meanings
        self.goals = [self._in_one_form(goal) for goal in goals]
        self._stated = [equation.with_values(self._meanings_in(equation)) for equation in stated]
        found = {(e.left, e.right): e for e in reversed([self._in_one_form(e) for e in stated])}
        raw_goals = [goal.with_values(self._meanings_in(goal)) for goal in goals]
        present = [*raw_goals, *self._stated]
        self._done: set[object] = set()
        self._taken: set[tuple[Equation, Call]] = set()
        for _ in range(_ROUNDS if any(equation.calls for equation in present) else 0):
            more = [*self._derivatives(present), *islice(self._instances(present), _MOST_INSTANCES * generalizes)]
            more += self._written_out(present)
            count = len(found)
            for equation in more:
                linear = _linear(equation)
                if len(found) < _MOST_EQUATIONS and found.setdefault((linear.left, linear.right), linear) is linear:
                    present.append(equation)
            if len(found) == count:
                break
        equations = [equation for equation in reversed(found.values()) if equation.left != equation.right]
        self.equations = sorted(equations, key=lambda e: (max(e.sources), e.is_instance, len(e.by)))

    def _meanings_in(self, equation: Equation) -> dict[sp.Basic, sp.Basic]:
        if not self.meanings:
            return {}
        symbols = symbols_in(equation.left) | symbols_in(equation.right)
        return {symbol: self.meanings[symbol] for symbol in symbols if symbol in self.meanings}

    def _in_one_form(self, equation: Equation) -> Equation:
        return _linear(equation.with_values(self._meanings_in(equation)))

    def _derivatives(self, present: list[Equation]) -> Iterator[Equation]:
        """Each equation is differentiated as far as it takes to reach a derivative that some line has."""
        wanted: dict[tuple[str, tuple[sp.Expr, ...]], dict[Call, None]] = {}
        asking = (e for e in present if not e.by or e.head is not None)
        for call in (call for equation in asking for call in equation.calls if any(call.orders)):
            wanted.setdefault((call.name, call.arguments), {})[call] = None
        for equation in (equation for equation in present if equation.sources and not equation.is_instance):
            if len(self._done) >= _MOST_DERIVATIVES or _size(equation.left) + _size(equation.right) > _LARGEST:
                continue
            ways: dict[tuple[sp.Expr, ...], None] = {}
            is_near = max(equation.sources) < _NEAREST
            for call in (call for call in equation.calls if call.is_general and (is_near or call == equation.head)):
                for higher in wanted.get((call.name, call.arguments), ()):
                    counts = [high - low for high, low in zip(higher.orders, call.orders, strict=True)]
                    if min(counts) >= 0 and 0 < sum(counts) <= 4 - len(equation.by) and higher not in equation.calls:
                        arguments = (a for a, count in zip(call.arguments, counts, strict=True) for _ in range(count))
                        ways[tuple(_variable(equation, call, argument) for argument in arguments)] = None
            for way in (way for way in ways if _holds_along(equation, way)):
                key = (
                    equation.origin or (equation.left, equation.right),
                    equation.sources,
                    frozenset(Counter((*equation.by, *way)).items()),
                )
                if key not in self._done and len(self._done) < _MOST_DERIVATIVES:
                    self._done.add(key)
                    yield differentiated(equation, way)

    def _instances(self, present: list[Equation]) -> Iterator[Equation]:
        """Each equation in f(x) is taken at the other arguments that f has somewhere."""
        taken: dict[str, dict[Call, None]] = {}
        for equation in present:
            for call in (call for call in equation.unknowns if isinstance(call, Call)):
                taken.setdefault(call.name, {})[call] = None
        for equation in self._stated:
            for general in _general_calls(equation):
                for call in taken.get(general.name, ()):
                    is_other = call.arguments != general.arguments and call not in equation.calls
                    if (
                        is_other
                        and (equation, call) not in self._taken
                        and (instance := _instance(equation, general, call))
                    ):
                        self._taken.add((equation, call))
                        yield instance

    def _written_out(self, present: list[Equation]) -> Iterator[Equation]:
        """Each integral or sum of unknown functions equals itself with their definitions put in."""
        definitions: dict[str, Equation] = {}
        for equation in map(_solved, reversed(self._stated)):
            is_general = isinstance(head := equation.head, Call) and head in _general_calls(equation)
            if is_general and all(call.name != name_of(head) for call in calls_in(equation.body)):
                definitions[name_of(head)] = equation
        wholes = (w for e in present for side in (e.left, e.right) for w in outermost(side, BINDING) if is_unknown(w))
        for whole in dict.fromkeys(wholes) if definitions else ():
            values, sources = {}, set[int]()
            for call in calls_in(whole.args[0]):
                if call.name in definitions and call.has(*bound_in(whole)):
                    definition = definitions[call.name]
                    if instance := _instance(definition, definition.head, call):
                        values[call] = instance.right if definition.head == definition.left else instance.left
                        sources |= definition.sources
            if values:
                for earlier in (e for e in present if e.is_instance and e.right.has(whole)):
                    sources |= earlier.sources
                yield Equation(whole, replaced(whole, values), frozenset(sources), is_instance=True)


def differentiated(equation: Equation, variables: Iterable[sp.Expr]) -> Equation:
    """Both sides differentiated by each variable in turn. In a tuple, it comes with the calls that are held fixed."""
    for variable in variables:
        variable, *held = variable if isinstance(variable, sp.Tuple) else (variable,)
        slots = {call: sp.Dummy() for call in held}
        back = {slot: call for call, slot in slots.items()}
        constants = {u for u in equation.unknowns if u.is_Symbol and u != variable}
        sides = (derivative(replaced(side, slots), variable) for side in (equation.left, equation.right))
        left, right = (replaced(side, back) for side in sides)
        by, origin = (*equation.by, variable), equation.origin or (equation.left, equation.right)
        equation = Equation(left, right, equation.sources, by, equation.constants | constants, origin=origin)
    return equation


def needed(equations: Sequence[Equation], goals: Sequence[Equation]) -> list[Equation]:
    """The equations less those that cannot matter: far from the goals, or met by an unknown that no other one has."""
    kept = list(equations)
    zeros = {equation.head for equation in equations if equation.gives_a_value and equation.body == 0}
    wanted = {unknown for goal in goals for unknown in goal.unknowns}
    while True:
        counts = Counter(unknown for equation in kept for unknown in equation.unknowns)
        lone = {unknown for unknown, count in counts.items() if count == 1} - wanted
        rest = [e for e in kept if not any(u in lone and _can_meet(u, e, zeros) for u in e.unknowns)]
        if len(rest) == len(kept):
            break
        kept = rest
    while more := {u for e in kept if not wanted.isdisjoint(e.unknowns) for u in e.unknowns} - wanted:
        wanted |= more
    return [equation for equation in kept if not wanted.isdisjoint(equation.unknowns)]


def _can_meet(unknown: sp.Expr, equation: Equation, zeros: set[sp.Expr]) -> bool:
    """Whether some value of an unknown meets an equation, whatever the others are. Not if it is multiplied by 0."""
    if unknown == equation.head or may_cancel(equation, unknown):
        return unknown == equation.head
    terms = (unknowns_in(term) for side in (equation.left, equation.right) for term in sp.Add.make_args(side))
    return not zeros or any(unknown in term and zeros.isdisjoint(term) for term in terms)


def bearing(goal: Fact, facts: Sequence[Fact], spared: int) -> tuple[Fact, ...]:
    """The facts, with an empty one for each that a name of its own makes useless. The first few are spared."""
    kept = dict(enumerate(facts))
    while True:
        counts = Counter(name for fact in (goal, *kept.values()) for name in fact.names)
        idle = [p for p, fact in kept.items() if p >= spared and any(counts[name] == 1 for name in _absorbing(fact))]
        if not idle:
            return tuple(kept.get(place, Fact()) for place in range(len(facts)))
        for place in idle:
            del kept[place]


@lru_cache(maxsize=4096)
def _absorbing(fact: Fact) -> frozenset[str]:
    """The names that can be chosen so as to meet a fact, whatever the others are."""
    if len(equations := equations_of(fact)) != 1:
        return frozenset()
    [equation] = equations
    arguments = {symbol for call in equation.calls for symbol in symbols_in(call)}
    return frozenset(name_of(u) for u in equation.unknowns if u not in arguments and not may_cancel(equation, u)) - {""}


def may_cancel(equation: Equation, unknown: sp.Expr) -> bool:
    """Whether an unknown is in every term or in several, as m is in mv²/2 = mgh."""
    terms = [term for side in (equation.left, equation.right) for term in sp.Add.make_args(side) if term != 0]
    count = sum(unknown in unknowns_in(term) for term in terms)
    return count == len(terms) or count > 1


@lru_cache(maxsize=1 << 15)
def _size(expression: sp.Basic) -> int:
    return 1 if isinstance(expression, Call) else 1 + sum(map(_size, expression.args))


def _linear(equation: Equation) -> Equation:
    left, right = by_linearity(equation.left), by_linearity(equation.right)
    return equation if (left, right) == (equation.left, equation.right) else replace(equation, left=left, right=right)


@lru_cache(maxsize=16384)
def _variables(expression: sp.Expr) -> frozenset[sp.Symbol]:
    """The symbols that something is differentiated by, or that an integral or a sum runs over."""
    found = {v for part in expression.atoms(*BINDING) for v in bound_in(part)}
    found |= {s for call in calls_in(expression) if any(call.orders) and call.is_general for s in call.free_symbols}
    return frozenset(found)


def _meanings(equations: list[Equation]) -> dict[sp.Symbol, Call]:
    """x stands for x(t) if some line has that, and so does E once E = mx² makes it vary with t."""
    calls = [call for equation in equations for call in equation.calls]
    variables = frozenset().union(*(_variables(side) for e in equations for side in (e.left, e.right)))
    if not calls and not variables:
        return {}
    symbols = frozenset().union(*(symbols_in(side) for e in equations for side in (e.left, e.right)))
    meanings: dict[sp.Symbol, Call] = {}
    arguments = {symbol for call in calls if any(call.orders) for symbol in call.arguments if symbol.is_Symbol}
    for call in sorted((call for call in calls if call.is_general), key=lambda call: not any(call.orders)):
        if (symbol := sp.Symbol(call.name)) in symbols and not call.has(symbol):
            meanings.setdefault(symbol, Call.of(call.name, *call.arguments))
    sequences = {call.name for call in calls if call.name.endswith("_") and len(call.arguments) == 1}
    for symbol in symbols if sequences else ():
        if (match := _MEMBER.fullmatch(symbol.name)) and match[1] in sequences:
            meanings[symbol] = Call.of(match[1], sp.Integer(match[2]) if match[2].isdigit() else sp.Symbol(match[2]))
    by_name = {variable.name: sp.Symbol(variable.name) for variable in variables}
    called = {call.name for call in calls}
    for equation in reversed(equations):
        head = equation.head
        if equation.sources and head is not None and head.is_Symbol and head not in meanings and head not in arguments:
            inside = {s for u in symbols_in(equation.body) for s in symbols_in(meanings.get(u, u))}
            varying = sorted({by_name[s.name] for s in inside if s.name in by_name} - {head}, key=str)
            if not varying and head.name in called:  # x = A cos ωt, and then x(0)
                varying = [symbol for symbol in map(sp.Symbol, "txzs") if symbol in inside][:1]
            if varying:
                meanings[head] = Call.of(head.name, *varying)
    return meanings


def _variable(equation: Equation, call: Call, argument: sp.Expr) -> sp.Expr:
    """What to differentiate by for the slope of V(x(t)): by x, unless other things in the equation vary with t too."""
    if argument.is_Symbol and (held := [a for a in call.arguments if a != argument and argument in symbols_in(a)]):
        return sp.Tuple(argument, *held)
    if argument.is_Symbol or len(call.arguments) != 1 or len(symbols_in(argument)) != 1:
        return argument
    [base] = symbols_in(argument)
    others = [u for u in equation.unknowns if u.has(base) and not u.has(argument) and u not in call.arguments]
    return base if others else argument


def _holds_along(equation: Equation, way: tuple[sp.Expr, ...]) -> bool:
    """Whether an equation may be differentiated so. By x(t) with all else held, V = x² may, but not mẍ = −V′(x)."""
    if all(variable.is_Symbol for variable in way):  # For L(q, q̇, t), the derivatives by each argument say it all.
        return not any(sum(isinstance(a, Call) for a in call.arguments) > 1 for call in equation.calls)
    moving = [v for variable in way if not variable.is_Symbol for v in calls_in(variable)]
    takers = [call for call in equation.calls if any(v in call.arguments for v in moving)]
    arguments = {argument for call in takers for argument in call.arguments}
    return all(u in takers or u in arguments or not isinstance(u, Call) for u in equation.unknowns)


def _solved(equation: Equation) -> Equation:
    """p(V) V = c as p(V) = c/V, if the equation has just that one value of a function."""
    if equation.head is not None or len(equation.calls) != 1 or not equation.calls[0].is_general:
        return equation
    [call] = equation.calls
    for side, other in ((equation.left, equation.right), (equation.right, equation.left)):
        factor, rest = side.as_independent(call, as_Add=False)
        if rest == call and not other.has(call) and other != 0:
            return replace(equation, left=call, right=other / factor)
    return equation


def _general_calls(equation: Equation) -> Iterator[Call]:
    """The calls whose arguments may be anything. P(a) = 1 is about one a, while P(a) = a² is about all."""
    for call in equation.unknowns:
        if isinstance(call, Call) and call.is_general:
            is_definition = call == equation.head and all(map(equation.body.has, call.arguments))
            is_definition &= call.name not in _MOMENTS
            is_usual = all(name_of(argument) in _USUAL_VARIABLES for argument in call.arguments)
            if is_definition or (is_usual and not equation.gives_a_value):
                yield call


@lru_cache(maxsize=4096)
def _instance(equation: Equation, general: Call, call: Call) -> Equation | None:
    if len(call.arguments) != len(general.arguments):
        return None
    counts = [high - low for high, low in zip(call.orders, general.orders, strict=True)]
    if min(counts) < 0:
        return None
    equation = differentiated(
        equation, (v for v, count in zip(general.arguments, counts, strict=True) for _ in range(count))
    )
    if equation.left.has(sp.Derivative) or equation.right.has(sp.Derivative):  # One of an unknown order.
        return None
    values = {old: new for old, new in zip(general.arguments, call.arguments, strict=True) if old != new}
    bound = {v for side in (equation.left, equation.right) for part in side.atoms(*RANGED) for v in bound_in(part)}
    is_open = any(
        len(limit) == 1
        for side in (equation.left, equation.right)
        for part in side.atoms(sp.Integral)
        for limit in part.limits
    )
    if (is_open and values) or any(new.has(*bound - {old}) for old, new in values.items()):  # It would be captured.
        return None
    instance = replace(equation.with_values(values), is_instance=True)
    return None if sp.Tuple(instance.left, instance.right).has(sp.nan, sp.zoo) else instance
