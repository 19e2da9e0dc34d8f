"""What depends on what, from the derivatives, calls and definitions of a section.

In a document a derivative is never meant to vanish because its operand is a plain letter. So whatever is differentiated
depends on the variable, in that formula and in those near it, and so does whatever is defined through it.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from derivations.readers.formulas.census.sightings import LOOKS_CONSTANT, Operand, Sightings
from derivations.readers.formulas.patterns.differentials import RATE
from derivations.readers.formulas.quantities import HIDDEN_PARAMETER

Dependence = dict[str, tuple[str, ...]]

#: Letters that are independent of each other under a ∂, and the variables that a prime may be by.
_COORDINATES = ("x", "t", "z", "y", "r", "theta", "phi", "varphi")
_PRIME_VARIABLES = ("x", "t", "z", "r", "s", "xi", "eta", "tau", "theta", "k", "u")
_LOOKS_DEPENDENT = re.compile(r"(?:[yuvwfTE]|[Pp]si|[Pp]hi|chi|rho)(?:bold|vec|hat|tilde)*(?:_[^0o].*)?")
_NEVER = ("pi", "e", "i", "j", "hbar")
_NEARBY = 8


@dataclass
class _Stretch:
    """Neighbouring formulas that agree on what a name depends on."""

    first: int
    last: int
    ordinary: dict[str, None] = field(default_factory=dict)
    partial: dict[str, None] = field(default_factory=dict)

    @property
    def variables(self) -> list[str]:
        return list(self.partial | self.ordinary)

    def distance(self, place: int) -> float:
        # A line between two stretches sooner ends the first than opens the second.
        return max(1.5 * (self.first - place), place - self.last, 0)


class Dependences:
    """The dependences of a section, as seen from each of its formulas."""

    def __init__(
        self,
        formulas: Sequence[Sightings],
        primed: set[str],
        constants: set[str],
        declared: Mapping[str, tuple[str, ...]],
    ) -> None:
        self.formulas, self.primed, self.constants, self.declared = formulas, primed, constants, declared
        operands = [operand for formula in formulas for operand in formula.operands]
        self.variables = {variable for operand in operands for variable in operand.variables}
        self.partial_variables = {
            variable for operand in operands if operand.is_partial for variable in operand.variables
        }
        self.integration_variables = {name for formula in formulas for name in formula.integration_variables}
        self.values = {name for formula in formulas for name in formula.values}
        #: Names that are taken to vary although no formula differentiates them on their own.
        self.inferred: set[str] = set()
        self.stretches: dict[str, list[_Stretch]] = {}
        self._views: dict[tuple[int, ...], Dependence] = {}
        #: While a view is made: the terms, such as T and V, of quantities that have partial derivatives.
        self._parts: set[str] = set()
        self._links = {
            (name, x) for operand in operands if operand.is_lone for name in operand.names for x in operand.variables
        }
        self._gather(sorted(self._shown(), key=lambda sighting: sighting[0]))
        self._gather(list(self._by_primes()))
        self._gather(list(self._by_calls()))
        self._gather(list(self._by_integrals()))
        self._gather(guessed := list(self._guessed()))
        self.inferred |= {name for _, name, _, _ in guessed}

    def _gather(self, sightings: Iterable[tuple[int, str, tuple[str, ...], bool]]) -> None:
        for place, name, variables, is_partial in sightings:
            variables = tuple(variable for variable in variables if variable != name)
            if not variables:
                continue
            stretches = self.stretches.setdefault(name, [])
            near = min(stretches, key=lambda stretch: stretch.distance(place), default=None)
            if near is None or not self._agrees(near, place, variables, is_partial):
                stretches.append(near := _Stretch(place, place))
            near.first, near.last = min(near.first, place), max(near.last, place)
            (near.partial if is_partial else near.ordinary).update(dict.fromkeys(variables))

    def _agrees(self, stretch: _Stretch, place: int, variables: tuple[str, ...], is_partial: bool) -> bool:
        pairs = [(self._stem(old), self._stem(new)) for old in stretch.variables for new in variables]
        is_linked = any(old == new or (old, new) in self._links or (new, old) in self._links for old, new in pairs)
        return is_linked or stretch.distance(place) == 0 or (is_partial and bool(stretch.partial))

    def _operands(self) -> Iterator[tuple[int, Operand]]:
        return ((place, operand) for place, formula in enumerate(self.formulas) for operand in formula.operands)

    def _shown(self) -> Iterator[tuple[int, str, tuple[str, ...], bool]]:
        """What derivatives of lone names show."""
        for place, operand in self._operands():
            if operand.is_lone and operand.names:
                name = operand.names[0]
                yield (
                    place,
                    self._stem(name),
                    operand.variables + operand.held,
                    operand.is_partial,
                )
            for variable in operand.variables:
                if variable.endswith("˙"):
                    yield place, self._stem(variable), ("t",), False
        for name, variables in self.declared.items():
            yield 0, name, variables, len(variables) > 1

    def _by_primes(self) -> Iterator[tuple[int, str, tuple[str, ...], bool]]:
        for name in sorted(self.primed):
            places = [place for place, formula in enumerate(self.formulas) if name in formula.primes]
            told = [(place, variable) for place in places if (variable := self._prime_variable(name, place))]
            default = "t" if "x" in self.primed or ("t" in self.values and "x" not in self.values) else "x"
            for place, variable in told or [(place, default) for place in places[:1] if name not in self.stretches]:
                self.variables.add(variable)
                yield place, name, (variable,), False

    def _prime_variable(self, name: str, place: int) -> str:
        """The variable that a formula, or else one near it, shows a prime to be by."""
        near = sorted(
            range(max(place - _NEARBY, 0), min(place + _NEARBY + 1, len(self.formulas))), key=lambda at: abs(at - place)
        )
        known = next((s for s in self.stretches.get(name, []) if s.distance(place) <= _NEARBY), None)
        possible = [x for x in _PRIME_VARIABLES if x != name and x not in self.primed]
        if known and known.variables[0] in self.formulas[place].values:
            return known.variables[0]
        for formula in (self.formulas[at] for at in near):
            call = next((names for called, names in formula.calls if called == name and len(names) == 1), ())
            is_about = formula is self.formulas[place] or name in formula.values or name in formula.primes
            if found := [x for x in (*call, *possible[:2]) if x in possible and (x in call or x in formula.values)] * (
                is_about or bool(call)
            ):
                return found[0]
        return "" if known else next((x for x in possible if x in self.formulas[place].values and x not in "ku"), "")

    def _by_calls(self) -> Iterator[tuple[int, str, tuple[str, ...], bool]]:
        """x(t) in one formula and a bare x in another are one quantity."""
        known, variables = set(self.stretches), self.variables | self.integration_variables | {"t", "x"}
        for place, formula in enumerate(self.formulas):
            for name, names in formula.calls:
                is_new = name in self.values and name not in known and name not in self.constants
                if is_new and variables.intersection(names) and name not in _NEVER[:2]:
                    yield place, name, names, len(names) > 1

    def _by_integrals(self) -> Iterator[tuple[int, str, tuple[str, ...], bool]]:
        """The p of ∫p dV varies with V, if an equation such as pV = nRT nearby ties the two."""
        for place, formula in enumerate(self.formulas):
            laws = [f for f in self.formulas[max(place - _NEARBY, 0) : place] if not f.integration_variables]
            for name, variable in formula.integrands:
                is_new = name not in (*self.stretches, *self.constants, *_NEVER) and variable not in self.stretches
                if is_new and any({name, variable} <= law.values and not law.subject for law in laws):
                    yield place, name, (variable,), False

    def _guessed(self) -> Iterator[tuple[int, str, tuple[str, ...], bool]]:
        """Which letters vary in an operand such as m r² ω."""
        for place, operand in self._operands():
            if operand.is_lone:
                continue
            variables = operand.variables or self._variable_under_prime(place, operand)
            names = [
                name for name in operand.names if name == self._stem(name) and name not in (*self.constants, *_NEVER)
            ]
            fixed = [n for n in names if operand.is_partial and (n in _COORDINATES or n in self.partial_variables)]
            free = [name for name in names if name not in (*variables, *fixed) and not self._varies(name, variables)]
            is_explicit = any(variable in operand.names for variable in variables)
            unseen = [name for name in free if name not in self.formulas[place].outside]
            chosen = [
                n for n in unseen if (_LOOKS_DEPENDENT.fullmatch(n) if is_explicit else not LOOKS_CONSTANT.fullmatch(n))
            ]
            if not (
                chosen or is_explicit or fixed or any(self._varies(self._stem(n), variables) for n in operand.names)
            ):
                chosen = [name for name in free if not LOOKS_CONSTANT.fullmatch(name)] or free
            for name in chosen:
                if not any(self._varies(variable, (name,)) for variable in variables):
                    yield place, name, variables, operand.is_partial

    def _variable_under_prime(self, place: int, operand: Operand) -> tuple[str, ...]:
        known = [s.variables[0] for name in operand.names for s in self.stretches.get(self._stem(name), [])]
        return (next(iter([*known, *(x for x in _PRIME_VARIABLES if x in operand.names), "x"])),)

    def _varies(self, name: str, variables: tuple[str, ...], depth: int = 4) -> bool:
        own = [variable for stretch in self.stretches.get(name, []) for variable in stretch.variables]
        return any(x in variables or (depth and self._varies(self._stem(x), variables, depth - 1)) for x in own)

    def seen_from(self, place: int) -> Dependence:
        """What each name depends on, as one formula means it."""
        chosen = {
            name: min(range(len(stretches)), key=lambda count: stretches[count].distance(place))
            for name, stretches in self.stretches.items()
        }
        key = tuple(chosen.values())
        if key not in self._views:
            self._views[key] = self._view({name: self.stretches[name][count] for name, count in chosen.items()})
        return self._views[key]

    def _view(self, stretches: Mapping[str, _Stretch]) -> Dependence:
        view: Dependence = {}
        self._parts = set()
        for name, stretch in sorted(stretches.items(), key=lambda item: (item[0] in self.inferred, item[1].first)):
            self._depend(view, name, self._in_order(name, stretch))
        for name, stretch in stretches.items():  # With dv/dt, dv/dx and dx/dt, v is a function of t alone.
            others = set(view.get(name, ()))
            view[name] = tuple(
                x
                for x in view.get(name, ())
                if x not in stretch.ordinary or x in stretch.partial or others.isdisjoint(self._ancestors(view, x))
            )
        self._share_partials(view, stretches)
        self._follow_definitions(view, stretches)
        self._follow_differentials(view)
        self._follow_definitions(view, stretches)
        return {name: variables for name, variables in view.items() if variables}

    def _in_order(self, name: str, stretch: _Stretch) -> list[str]:
        """The variables of a stretch, in the order and number in which a formula lists them as arguments."""
        calls = [
            (stretch.distance(place), names)
            for place, formula in enumerate(self.formulas)
            for called, names in formula.calls
            if called == name and set(stretch.partial or stretch.ordinary) <= set(names)
        ]
        if not calls or not (stretch.partial or min(calls)[0] <= _NEARBY):
            return sorted(stretch.variables, key=lambda x: (x == "t", x))
        listed = min(calls)[1]
        return [
            *listed,
            *(x for x in stretch.variables if x not in listed and not any(self._varies(y, (x,)) for y in listed)),
        ]

    def _share_partials(self, view: Dependence, stretches: Mapping[str, _Stretch]) -> None:
        """In L = T − V, the parts T and V are functions of the variables of L, and no further variables of it."""
        subjects = {formula.subject: formula for formula in self.formulas if formula.subject}
        for name in [name for name in subjects if name in stretches and stretches[name].partial]:
            sources = {x for formula in self.formulas if formula.subject == name for x in formula.sources}
            for part in sorted((sources & subjects.keys()) - self.variables - self.constants):
                is_own = part in stretches and (stretches[part].ordinary or not stretches[part].partial)
                if not is_own and not subjects[part].sources.isdisjoint(view[name]):
                    self._parts.add(part)
                    self._depend(view, part, [x for x in view[name] if x in subjects[part].sources])
                    self.inferred |= {part} - stretches.keys()

    def _follow_definitions(self, view: Dependence, stretches: Mapping[str, _Stretch]) -> None:
        roots = self.variables | self.integration_variables
        definitions = [f for f in self.formulas if f.subject and f.subject not in (*self.constants, *_NEVER)]
        for _ in range(3):
            for formula in definitions:
                name = formula.subject
                has_partials = name in self._parts or (name in stretches and bool(stretches[name].partial))
                if name != self._stem(name) or (
                    name not in stretches
                    and (name in self.variables or (LOOKS_CONSTANT.fullmatch(name) and name != "a"))
                ):
                    continue
                varying = sorted(
                    x for x in formula.sources if view.get(self._stem(x)) or x in roots or x == HIDDEN_PARAMETER
                )
                if name in stretches and not has_partials:
                    continue
                if has_partials:
                    varying = [x for source in varying for x in (view[source] if source in self._parts else [source])]
                else:
                    varying = sorted({root for x in varying for root in self._roots_of(view, self._stem(x))})
                known = {*view.get(name, ()), *([] if has_partials else self._ancestors(view, name))}
                if new := [x for x in varying if x not in known]:
                    self.inferred |= {name} - stretches.keys()
                    self._depend(view, name, new)

    def _follow_differentials(self, view: Dependence) -> None:
        for formula in self.formulas:
            names = [
                name
                for name in formula.differentials
                if name == self._stem(name) and name not in (*self.constants, *_NEVER)
            ]
            taken = {root for variables in view.values() for root in variables} | self.variables | {"t"}
            roots = sorted(
                {root for name in names if view.get(name) or name in taken for root in self._roots_of(view, name)}
            )
            for name in names:
                if not view.get(name) and name not in taken:
                    self._depend(view, name, roots or [HIDDEN_PARAMETER])

    def _stem(self, name: str) -> str:
        """A name without the dots and primes that make it a derivative. The x′ of another frame keeps its prime."""
        name = name.rstrip(RATE)
        return name.rstrip("'") if name.rstrip("'") in self.primed else name

    def _ancestors(self, view: Dependence, name: str) -> set[str]:
        """All that a name depends on, directly or not."""
        found: set[str] = set()
        waiting = [self._stem(name)]
        while waiting:
            new = {x for variable in view.get(waiting.pop(), ()) for x in (variable, self._stem(variable))} - found
            found |= new
            waiting += new
        return found

    def _roots_of(self, view: Dependence, name: str) -> set[str]:
        """The independent variables behind a name; itself, if it depends on nothing."""
        return {x for x in self._ancestors(view, name) if not view.get(self._stem(x))} or {name}

    def _depend(self, view: Dependence, name: str, variables: Iterable[str]) -> None:
        """Add variables to those of a name, except where that would close a circle."""
        new = [x for x in variables if name not in (x, self._stem(x), *self._ancestors(view, x))]
        view[name] = tuple(dict.fromkeys([*view.get(name, ()), *new]))
