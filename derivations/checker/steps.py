"""Whether a line follows from earlier equations: it must hold on every branch of their solutions."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.claims.domain import Domain, domain_of
from derivations.claims.kinds import Claim, Equality, cells
from derivations.claims.result import Result, Verdict, weakest
from derivations.proof.signs import Signs
from numerics.errors import InputError

# These take all values but a few, so an equation for one of them can be met by some value of its argument.
_ONTO = (sp.exp, sp.sin, sp.cos, sp.tan, sp.cot, sp.sinh, sp.cosh, sp.tanh, sp.coth)
_ATTEMPTS = 3


@dataclass(frozen=True)
class Fact:
    """An earlier line, as expressions that vanish and conditions that hold."""

    name: str
    zeros: tuple[sp.Expr, ...] = ()
    conditions: tuple[sp.Basic, ...] = ()
    #: Why no step can rest on it.
    obstacle: str = ""
    #: For a thesis entry, whose abbreviations may be tied to each other in ways that it does not state.
    is_partial: bool = False

    @property
    def symbols(self) -> set[sp.Symbol]:
        """The symbols that the fact ties together."""
        return set().union(*(zero.free_symbols for zero in self.zeros))


@dataclass(frozen=True)
class _Branch:
    """One family of solutions."""

    values: dict[sp.Expr, sp.Expr] = field(default_factory=dict)
    #: What was divided by on the way.
    divisors: tuple[sp.Expr, ...] = ()

    def with_value(self, unknown: sp.Expr, value: sp.Expr, divisor: sp.Expr) -> "_Branch":
        values = {known: old.subs(unknown, value) for known, old in self.values.items()} | {unknown: value}
        return _Branch(values, tuple(d.subs(unknown, value) for d in (*self.divisors, divisor)))


class _Unsolved(Exception):
    """An equation has no unknown in which it is linear or quadratic."""


def follow(goal: Claim, facts: Sequence[Fact], decide: Callable[[Claim], Result]) -> Result:
    """The verdict on a claim where the facts hold. A refutation is at a point where they all do."""
    names = ", ".join(fact.name for fact in facts)
    if obstacle := next((f"{fact.name} {fact.obstacle}" for fact in facts if fact.obstacle), ""):
        return Result(goal, Verdict.UNDECIDED, (obstacle,))
    functions = {sp.Symbol(call.name): call for side in (goal.left, goal.right) for call in side.atoms(AppliedUndef)}
    conditions = [*goal.domain.conditions, *(condition for fact in facts for condition in fact.conditions)]
    domain = domain_of(conditions, goal.symbols.union(*(fact.symbols for fact in facts)))
    zeros = [zero.xreplace(functions).subs(domain.pinned) for fact in facts for zero in fact.zeros]
    step = _Step(replace(goal, domain=domain), zeros, decide)
    step.may_refute &= all(fact.symbols == goal.symbols for fact in facts if fact.is_partial)
    result = Result(goal, Verdict.UNDECIDED, (f"{names} could not be solved in a way that settles this",))
    tried: list[list[_Branch]] = []
    for attempt in range(_ATTEMPTS):
        try:
            branches = list(step.branches(zeros, _Branch(), attempt))
        except _Unsolved:
            if multiple := step.as_multiple():
                return replace(multiple, claim=step.goal, evidence=(f"follows from {names}", *multiple.evidence))
            break
        if branches not in tried and (found := step.verdict(branches)):
            if found.verdict is not Verdict.UNDECIDED:
                how = "follows" if found.verdict.holds else "does not follow"
                return replace(found, claim=step.goal, evidence=(f"{how} from {names}", *found.evidence))
            result = replace(found, claim=step.goal)
        tried.append(branches)
    return result


class _Step:
    def __init__(self, goal: Claim, zeros: list[sp.Expr], decide: Callable[[Claim], Result]) -> None:
        self.goal, self.zeros, self.decide = goal, zeros, decide
        parts = sp.Tuple(*cells(goal.left), *cells(goal.right), *zeros)
        self.bound = {v for part in parts.atoms(sp.Derivative, sp.Integral, sp.Sum, sp.Product) for v in part.variables}
        self.bound |= {limit.args[1] for limit in parts.atoms(sp.Limit)}
        # Under a derivative or an integral, an equation may be meant for all values of the variable at once.
        names = {variable.name for variable in self.bound}
        self.may_refute = all(
            s.name not in names for zero in zeros for s in zero.free_symbols if not zero.has(AppliedUndef)
        )

    def branches(self, zeros: list[sp.Expr], branch: _Branch, attempt: int) -> Iterator[_Branch]:
        """The solutions of the equations, one factor and one root at a time."""
        if not zeros:
            yield branch
            return
        numerator = sp.together(zeros[0].subs(branch.values)).as_numer_denom()[0]
        if numerator.has(sp.nan, sp.zoo):
            return
        if sp.expand(numerator) == 0:
            yield from self.branches(zeros[1:], branch, attempt)
            return
        for factor in sp.Mul.make_args(sp.factor(numerator)):
            factor = factor.base if factor.is_Pow and factor.exp.is_positive else factor
            if not (isinstance(factor, sp.exp) or (factor.is_number and factor.is_zero is False)):
                for solution in self._solutions(factor, attempt):
                    yield from self.branches(zeros[1:], branch.with_value(*solution), attempt)

    def _solutions(self, factor: sp.Expr, attempt: int) -> list[tuple[sp.Expr, sp.Expr, sp.Expr]]:
        """Each root as its unknown, its value, and what it divides by."""
        slot, options = sp.Dummy(), []
        for unknown in (factor.free_symbols - self.bound) | factor.atoms(sp.Function, sp.Derivative):
            if unknown.is_number:
                continue
            inside = factor.xreplace({unknown: slot})
            polynomial = inside.as_poly(slot) if inside.is_polynomial(slot) and not inside.has(sp.Derivative) else None
            if polynomial is not None and polynomial.degree() in (1, 2):
                lead = polynomial.LC()
                rank = (polynomial.degree(), not self._is_free(unknown), not lead.is_number, not unknown.is_Symbol)
                options.append(((*rank, sp.default_sort_key(unknown)), unknown, polynomial.all_coeffs()))
        if not options:
            raise _Unsolved
        _, unknown, (a, b, *c) = sorted(options, key=lambda option: option[0])[min(attempt, len(options) - 1)]
        roots = [(-b + sign * sp.sqrt(b**2 - 4 * a * c[0])) / (2 * a) for sign in (1, -1)] if c else [-b / a]
        return [(unknown, root, a) for root in roots]

    def _is_free(self, unknown: sp.Expr) -> bool:
        """Whether an unknown can take any complex value."""
        if not unknown.is_Symbol:
            return isinstance(unknown, (AppliedUndef, *_ONTO))
        return not sp.Tuple(*self.goal.domain.conditions).has(unknown)

    def verdict(self, branches: list[_Branch]) -> Result | None:
        """What all branches say together; None if this way of solving settles nothing."""
        results = []
        for branch in branches:
            try:
                claim = self._on(branch)
                result = self.decide(claim)
            except InputError:  # The branch may lie outside the domain, as x = -2 does for x > 0.
                if not self._is_surely_outside(branch):
                    return None
                continue
            if result.verdict is Verdict.REFUTED:
                return _with_point(result, branch) if self._is_faithful(branch, claim) else None
            divisors = [str(d) for d in branch.divisors if not _is_never_zero(d, self.goal.domain)]
            proviso = (f"provided {', '.join(divisors)} != 0",) * bool(divisors)
            results.append(replace(result, evidence=(*proviso, *result.evidence)))
        return weakest(results) if results else None

    def as_multiple(self) -> Result | None:
        """The result that the claim's difference is a polynomial multiple of one of the equations, if it is."""
        if not isinstance(self.goal, Equality) or self.goal.left.is_Matrix:
            return None
        for zero in self.zeros:
            factor = sp.cancel((self.goal.left - self.goal.right) / zero)
            if factor.is_polynomial():
                result = self.decide(replace(self.goal, right=self.goal.right + factor * zero))
                if result.verdict.holds:
                    return result
        return None

    def _on(self, branch: _Branch) -> Claim:
        pins = {unknown: value for unknown, value in branch.values.items() if unknown.is_Symbol}
        others = {unknown: value for unknown, value in branch.values.items() if unknown not in pins}
        if any(value.has(sp.nan, sp.zoo, AppliedUndef) for value in pins.values()):
            others, pins = branch.values, {}
        domain = self.goal.domain.narrowed(*(sp.Eq(*pin, evaluate=False) for pin in pins.items()))
        return replace(self.goal, left=self.goal.left.subs(others), right=self.goal.right.subs(others), domain=domain)

    def _is_surely_outside(self, branch: _Branch) -> bool:
        domain = self.goal.domain
        return any(
            (value.is_number and not domain.admits({unknown: value})) or _is_never_zero(unknown - value, domain)
            for unknown, value in branch.values.items()
            if unknown.is_Symbol
        )

    def _is_faithful(self, branch: _Branch, claim: Claim) -> bool:
        """Whether every point of the claim is one where the earlier equations can hold."""
        left = sp.Tuple(*cells(claim.left), *cells(claim.right), *branch.values.values())
        kernels = [unknown for unknown in branch.values if not unknown.is_Symbol]
        if not self.may_refute or len(kernels) > 1:
            return False
        calls = set().union(*(zero.atoms(AppliedUndef) for zero in self.zeros))
        if calls:
            return calls == set(kernels) and not left.has(kernels[0].func) and kernels[0] not in left.free_symbols
        spare = [s for kernel in kernels for s in kernel.free_symbols - left.free_symbols if self._is_free(s)]
        return not kernels or (
            isinstance(kernels[0], _ONTO) and any(kernels[0].args[0].is_polynomial(s) for s in spare)
        )


def _with_point(result: Result, branch: _Branch) -> Result:
    """A refutation that also gives the values at which the earlier equations hold."""
    assert result.counterexample is not None
    point = result.counterexample.point
    solved = {
        unknown: sp.expand(value.xreplace(point)) for unknown, value in branch.values.items() if unknown.is_Symbol
    }
    return replace(result, counterexample=replace(result.counterexample, point=solved | point))


def _is_never_zero(value: sp.Expr, domain: Domain) -> bool:
    signs = Signs(domain, value.free_symbols)
    return signs.refine(value).is_zero is False
