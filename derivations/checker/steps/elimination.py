"""Exact elimination: equations are solved one unknown at a time, and split into cases wherever they may."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace

import sympy as sp

from derivations.checker.steps.facts import Sides
from derivations.checker.steps.unknowns import is_unknown, replaced, unknowns_in

Rank = Callable[[sp.Expr], object]


@dataclass(frozen=True)
class Case:
    """One family of solutions, or more than that. Together the cases cover all solutions."""

    values: dict[sp.Expr, sp.Expr] = field(default_factory=dict)
    #: What the equations divide by, and what was divided by in solving them.
    poles: tuple[sp.Expr, ...] = ()
    divisors: tuple[sp.Expr, ...] = ()
    #: Equations that could not be solved: polynomials of a higher degree, each with its unknown.
    polynomials: tuple[tuple[sp.Expr, sp.Expr], ...] = ()
    #: Whether every point of it is a solution.
    is_tight: bool = True

    def with_value(self, unknown: sp.Expr, value: sp.Expr) -> "Case":
        """The case in which an unknown has this value too."""
        put = {unknown: value}
        return Case(
            {known: replaced(old, put) for known, old in self.values.items()} | put,
            tuple(replaced(pole, put) for pole in self.poles),
            tuple(replaced(divisor, put) for divisor in self.divisors),
            tuple((replaced(polynomial, put), variable) for polynomial, variable in self.polynomials),
            self.is_tight and is_unknown(unknown),
        )

    def reduced(self, difference: sp.Expr) -> sp.Expr:
        """A difference with the values put in, and less its multiples of the polynomials."""
        difference = replaced(difference, self.values)
        for polynomial, unknown in self.polynomials:
            slot = {unknown: sp.Dummy()}
            top = sp.together(difference).as_numer_denom()[0].xreplace(slot)
            if top.is_polynomial(slot[unknown]):
                difference = sp.rem(top, polynomial.xreplace(slot), slot[unknown]).xreplace({slot[unknown]: unknown})
        return difference


class Elimination:
    """Splits equations into cases. ``rank`` orders the unknowns to solve for, and ``may_vanish`` says which factors
    need a case of their own; of the others it is assumed that they do not. An unknown among ``real`` is not given a
    complex value if that can be helped, since no point of such a case would be found.
    """

    def __init__(self, rank: Rank, may_vanish: Callable[[sp.Expr], bool], real: Collection[sp.Expr] = ()) -> None:
        self.rank, self.may_vanish, self.real = rank, may_vanish, real
        #: The factors of whole equations that were met, and how many equations were solved by dividing.
        self.factors: set[sp.Expr] = set()
        self.divisions = 0

    def cases(self, equations: Sequence[Sides]) -> Iterator[Case]:
        """The cases of some equations."""
        poles = dict.fromkeys(pole for pair in equations for side in pair for pole in poles_of(side))
        return self._cases([left - right for left, right in equations], Case(poles=tuple(poles)))

    def _cases(self, zeros: list[sp.Expr], case: Case) -> Iterator[Case]:
        if any(_is_zero(part) or _has_no_value(part) for part in (*case.poles, *case.divisors)):
            return
        if not zeros:
            yield case
            return
        zero, rest = replaced(zeros[0], case.values), zeros[1:]
        if _has_no_value(zero):
            return
        if plain := self._plain_solution(zero):
            yield from self._cases(rest, case.with_value(*plain))
            return
        top = sp.together(zero).as_numer_denom()[0]
        if _is_zero(top):
            yield from self._cases(rest, case)
            return
        factors = factors_of(top)
        self.factors.update(factors)
        self.divisions += 1
        case = replace(case, divisors=(*case.divisors, *(f for f in factors if not self.may_vanish(f))))
        for factor in filter(self.may_vanish, factors):
            yield from self._factor_cases(factor, rest, case)

    def _plain_solution(self, zero: sp.Expr) -> tuple[sp.Expr, sp.Expr] | None:
        """An unknown that is a term of its own, and its value. Nothing need be divided by or factored."""
        terms = [term.as_coeff_Mul() for term in sp.Add.make_args(zero)]
        for number, unknown in sorted((t for t in terms if is_unknown(t[1])), key=lambda t: self._order(t[1])):
            if not (value := unknown - zero / number).has(unknown):
                return unknown, value
        return None

    def _order(self, unknown: sp.Expr) -> tuple[object, object]:
        return self.rank(unknown), sp.default_sort_key(unknown)

    def _factor_cases(self, factor: sp.Expr, rest: list[sp.Expr], case: Case) -> Iterator[Case]:
        options = []
        kernels = [part for part in factor.atoms(sp.Function, sp.Pow) if part.is_Function or not part.exp.is_Integer]
        for unknown in (*unknowns_in(factor), *(kernel for kernel in kernels if unknowns_in(kernel))):
            if coefficients := _coefficients(factor, unknown):
                degree = len(coefficients) - 1 + 2 * (unknown in self.real and factor.has(sp.I))
                rank = (min(degree + 1.5 * (not is_unknown(unknown)), 4), not coefficients[0].is_number)
                options.append(((*rank, *self._order(unknown)), unknown, coefficients))
        if not options:
            yield from self._cases(rest, replace(case, is_tight=False))
            return
        _, unknown, (a, *lower) = min(options, key=lambda option: option[0])
        leading = factors_of(a)
        solved = replace(case, divisors=(*case.divisors, *leading))
        if len(lower) > 2:
            yield from self._cases(
                rest, replace(solved, polynomials=(*case.polynomials, (factor, unknown)), is_tight=False)
            )
        elif len(lower) == 2:
            for sign in (1, -1):
                value = (-lower[0] + sign * sp.sqrt(sp.factor(lower[0] ** 2 - 4 * a * lower[1]))) / (2 * a)
                yield from self._solved(unknown, value, rest, solved)
        else:
            yield from self._solved(unknown, -lower[0] / a, rest, solved)
        remainder = sp.Add(*(coefficient * unknown**power for power, coefficient in enumerate(reversed(lower))))
        for vanishing in filter(self.may_vanish, leading):
            yield from self._cases([vanishing, remainder, *rest], case)

    def _solved(self, unknown: sp.Expr, value: sp.Expr, rest: list[sp.Expr], case: Case) -> Iterator[Case]:
        """A function with a known value gives an equation for its argument, if it has an inverse."""
        if isinstance(unknown, sp.log):
            inverted = unknown.args[0] - sp.exp(value)
        elif unknown.is_Pow and unknown.exp.is_Rational and abs(unknown.exp.p) == 1:
            inverted = unknown.base - value ** (1 / unknown.exp)
        else:
            return self._cases(rest, case.with_value(unknown, value))
        return self._cases([inverted, *rest], replace(case, is_tight=False))


def poles_of(side: sp.Expr) -> Iterator[sp.Expr]:
    """What must not be zero for a side to have a value."""
    free = set(unknowns_in(side))
    for part in sorted(side.atoms(sp.Pow, sp.log), key=sp.default_sort_key):
        if (
            (not part.is_Pow or part.exp.is_negative)
            and (inner := unknowns_in(part.args[0]))
            and free.issuperset(inner)
        ):
            yield part.args[0]


def factors_of(expression: sp.Expr) -> list[sp.Expr]:
    """The factors that can be zero, without their powers."""
    if expression.has(sp.Add):
        slots = {u: sp.Dummy() for u in unknowns_in(expression) if not u.is_Symbol}
        expression = sp.factor(expression.xreplace(slots)).xreplace({slot: u for u, slot in slots.items()})
    factors = sp.Mul.make_args(expression.as_numer_denom()[0])
    bases = (factor.base if factor.is_Pow and factor.exp.is_positive else factor for factor in factors)
    return [base for base in bases if not isinstance(base, sp.exp) and not (base.is_number and base.is_zero is False)]


def _coefficients(factor: sp.Expr, unknown: sp.Expr) -> list[sp.Expr] | None:
    slot = sp.Dummy()
    inside = replaced(factor, {unknown: slot})
    polynomial = inside.as_poly(slot) if inside.is_polynomial(slot) else None
    return polynomial.all_coeffs() if polynomial is not None and polynomial.degree() > 0 else None


def _is_zero(expression: sp.Expr) -> bool:
    return bool(expression == 0 or (expression.has(sp.Add) and sp.expand(expression.as_numer_denom()[0]) == 0))


def _has_no_value(expression: sp.Expr) -> bool:
    return bool(expression.has(sp.nan, sp.zoo))
