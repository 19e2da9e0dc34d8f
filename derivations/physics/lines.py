"""The verdict on a line about vectors, operators, sums or means: an identity, a step, a slip or a premise."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain

import sympy as sp

from derivations.claims.abstract import is_abstract
from derivations.claims.kinds import Claim, Distinction, Equality
from derivations.claims.result import Repair, Result, Verdict
from derivations.physics import customs, nodes
from derivations.physics.attempts import Attempt
from derivations.physics.findings import Finding, premise, undecided
from derivations.physics.measures import worked_numbers
from derivations.physics.measures.values import SURE_CONSTANTS
from derivations.physics.method import Support
from derivations.physics.nodes import OutOfReach, Rank, rank
from derivations.physics.problem import POSITIONS, Line, Problem, Setting, indices_in, matched, name_of, names_in
from derivations.physics.repairs import Mended, repairs
from derivations.physics.space.components import stem
from derivations.physics.space.system import ByComponents
from numerics.errors import InputError

_NEAREST, _MOST_LINES = 2, 10
_PLACES = (*POSITIONS, "x", "y", "z", "r", "rho", "theta")
_MEASURED = (nodes.Unit, nodes.Rounded, nodes.Either)
_SELDOM_IN_LAWS = (nodes.Mean, nodes.Covariance, nodes.Total, nodes.Value, nodes.Tensor, nodes.Over, nodes.Linear)
# Laws such as (AB)ᵀ = BᵀAᵀ say how these act on a sum or a product.
_OPERATIONS = (
    nodes.Trace,
    nodes.Determinant,
    nodes.Transpose,
    nodes.Del,
    nodes.Cross,
    nodes.Commutator,
    sp.Pow,
    sp.exp,
)


def rule(claim: Claim, lines: Sequence[Line], setting: Setting, is_rounded: bool = False) -> Finding:
    """The verdict on a claim after these lines, the oldest first. ``is_rounded`` tells that it was written with ≈."""
    newest_first = list(reversed(lines))
    if sp.Tuple(claim.left, claim.right).has(*_MEASURED):
        return worked_numbers.rule(claim, newest_first, setting, is_rounded)
    usable = [line for line in newest_first if not sp.Tuple(line.left, line.right).has(*_MEASURED)]
    ruling = _Ruling(claim, usable, setting)
    if not isinstance(claim, Equality):
        return ruling.comparison()
    return _if_all_vary(ruling, ruling.holding()) or (
        ruling.unsettled() if is_rounded or not setting.seeks_slip else ruling.failing()
    )


def _if_all_vary(ruling: "_Ruling", finding: Finding | None) -> Finding | None:
    """Where nothing may be assumed, a name under a derivative is constant only beside the variable, as in ∇(k·r)."""
    setting, goal = ruling.setting, sp.Tuple(ruling.goal.left, ruling.goal.right)
    if finding is None or not setting.is_strict:
        return finding
    held = {name for words in finding.assumed if words.endswith(" constant") for name in words[:-9].split(", ")}
    doubtful: set[str] = set()
    for derivative in goal.atoms(nodes.Del, nodes.Rate):
        is_del = isinstance(derivative, nodes.Del)
        operand = derivative.args[-1 if is_del else 0]
        is_explicit = operand.has(nodes.Basis) or not names_in(operand).isdisjoint(
            _PLACES if is_del else names_in(derivative.args[1])
        )
        doubtful |= {
            s.name for s in operand.free_symbols if not is_explicit or (s.name[0].isupper() and not s.is_commutative)
        }
    if not (doubtful := sorted(doubtful & held)):  # type: ignore[assignment]
        return finding
    kinds = {**setting.kinds, **{name: f"{setting.kinds.get(name, '')} field" for name in doubtful}}
    varying = _Ruling(ruling.claim, ruling.related, replace(setting, kinds=kinds)).holding()
    return varying or undecided(ruling.claim, f"it holds if you assume {', '.join(doubtful)} constant")


class _Ruling:
    def __init__(self, claim: Claim, lines: list[Line], setting: Setting) -> None:
        self.claim, self.setting = claim, setting
        self.goal = Line("", claim.left, claim.right)
        self.related = lines if setting.is_asserted and len(lines) <= _MOST_LINES else _related(self.goal, lines)
        self.attempts: list[Attempt] = []
        self.obstacle = ""
        self.is_last_whole = False

    def _sets(self) -> Iterator[list[Line]]:
        yield []
        for lines in ([], self.related[:_NEAREST], self.related) if self._may_follow() else ([],):
            whole = sp.Tuple(*(side for line in (self.goal, *lines) for side in (line.left, line.right)))
            yield [*lines, *customs.declared(whole, self.setting), *customs.customary(whole, self.setting)]

    def _may_follow(self) -> bool:
        """False for a line that names something new, which earlier ones cannot bear out."""
        known = set().union(*(stems(line.names) for line in self.related), stems(names_in(self.goal.right)))
        return not (name := name_of(self.goal.left)) or stems({name}) <= known

    def _attempts(self) -> Iterator[Attempt]:
        tried: list[list[Line]] = []
        for lines in self._sets():
            if lines not in tried:
                tried.append(lines)
                self.is_last_whole = False
                try:
                    self.attempts.append(Attempt(self.goal, lines, self.claim.domain, self.setting))
                except OutOfReach as reason:
                    self.obstacle = self.obstacle or str(reason)
                    continue
                self.is_last_whole = True
                yield self.attempts[-1]

    def holding(self) -> Finding | None:
        """The finding that the goal holds, from as few lines as will do."""
        for attempt in self._attempts():
            try:
                support = attempt.support(self.goal.left, self.goal.right)
            except OutOfReach as reason:
                self.obstacle = str(reason)
                continue
            if support:
                return self._supported(support, attempt.problem)
        if bodies := _integrands(self.goal.left, self.goal.right):
            inner = _Ruling(replace(self.claim, left=bodies[0], right=bodies[1]), self.related, self.setting).holding()
            if inner and inner.result.verdict.holds:
                return replace(inner, result=replace(inner.result, claim=self.claim))
        return None

    def _supported(self, support: Support, problem: Problem) -> Finding:
        used = support.grounds.lines
        names = self._names(support)
        supposed = sorted({line.name for line in used if line.is_assumed and not self._is_said(line)})
        if supposed and not names and not self.setting.is_asserted and self._restates(used):
            return premise(self.claim, f"it says that {supposed[0]}")
        if support.frame and self.setting.is_strict:
            return undecided(self.claim, f"it holds if you assume {support.frame.lower()} coordinates")
        divisors = sorted(str(divisor) for divisor in support.grounds.divisors if not self._is_never_zero(divisor))
        if divisors and self.setting.is_strict:
            return undecided(self.claim, f"it follows if you assume {', '.join(divisors)} != 0")
        kinds = {"!= 0": divisors, "not random": problem.taken_as_fixed}
        kinds |= {"constant under the integral": problem.taken_out} if problem.whole.has(nodes.Linear) else {}
        proviso = tuple(f"{', '.join(sorted(names))} {words}" for words, names in kinds.items() if names)
        proviso += (f"{support.frame} coordinates",) * bool(support.frame)
        evidence = [f"follows from {', '.join(names)}"] * bool(names) + [f"provided {text}" for text in proviso]
        result = Result(self.claim, support.verdict, (*evidence, *support.evidence))
        return Finding(result, names, (*supposed, *support.assumed, *proviso))

    def _restates(self, customs_: Iterable[Line]) -> bool:
        """Whether the goal is no more than one of these, as ⟨ψ|ψ⟩ = 1 is."""
        left = self.goal.left
        if isinstance(left, (nodes.Norm, nodes.Dot)) or (
            left.is_Pow and isinstance(left.base, (nodes.Norm, nodes.Dot))
        ):
            return len(left.free_symbols) == 1 and self.goal.right.is_Atom
        return any(matched(line.left, left, {}, indices_in(line.left)) for line in customs_)

    def _is_never_zero(self, divisor: sp.Expr) -> bool:
        """Whether a divisor is a constant of nature, one that the goal divides by too, or not zero by assumption."""
        below = {p.base for p in sp.Tuple(self.goal.left, self.goal.right).atoms(sp.Pow) if p.exp.is_negative}
        if str(divisor) in SURE_CONSTANTS or divisor in below or -divisor in below:
            return True
        domain = self.claim.domain
        is_restricted = not is_abstract(divisor) and divisor.free_symbols <= sp.Tuple(*domain.conditions).free_symbols
        return is_restricted and self.setting.decide(Distinction(divisor, sp.S.Zero, domain=domain)).verdict.holds

    def _is_said(self, line: Line) -> bool:
        return self.setting.is_strict and line in customs.declared(sp.Tuple(line.left, line.right), self.setting)

    def _names(self, support: Support) -> tuple[str, ...]:
        return tuple(dict.fromkeys(line.name for line in reversed(self.related) if line in support.grounds.lines))

    def failing(self) -> Finding:
        """The finding on a goal that was not shown to hold."""
        setting = self.setting
        mended, attempt = self._mended()
        if mended or setting.is_asserted or self._looks_like_identity():
            # An example must meet all the lines that bear on the goal, except that a slip is held against its own.
            candidates = self.attempts[-1:] * self.is_last_whole
            candidates += [attempt] if attempt and not setting.is_asserted else []
            if mended and attempt and not setting.is_asserted:
                with suppress(OutOfReach):
                    own = [line for line in attempt.lines if line in mended.support.grounds.lines]
                    candidates = [Attempt(self.goal, own, self.claim.domain, setting), *candidates]
            for candidate in dict.fromkeys(candidates):
                try:
                    if result := candidate.refutation():
                        return self._refuted(result, mended)
                except OutOfReach as reason:
                    self.obstacle = self.obstacle or str(reason)
        if mended:
            return undecided(self.claim, f"it holds if you {mended.change}, but no example against it was found")
        return self.unsettled()

    def unsettled(self) -> Finding:
        """A premise where the text allows one; else no verdict."""
        if self.obstacle.startswith("a fault"):
            return undecided(self.claim, self.obstacle)
        if not self.setting.is_asserted and not self.setting.is_consequence:
            name = name_of(self.goal.left)
            is_new = name and name not in names_in(self.goal.right)
            return premise(self.claim, f"defines {name}" if is_new else "it does not follow from the lines before it")
        names = ", ".join(dict.fromkeys(line.name for line in reversed(self.related)))
        found = f"it was not found to follow from {names}" if names else "neither a proof nor a refutation was found"
        return undecided(self.claim, self.obstacle or found)

    def _refuted(self, result: Result, mended: Mended | None) -> Finding:
        names = (
            self._names(mended.support) if mended else tuple(dict.fromkeys(line.name for line in self.related[::-1]))
        )
        evidence = [f"does not follow from {', '.join(names)}"] * bool(names)
        repair = None
        if mended:
            right = mended.right + sp.Add(self.goal.left, *(-term for term in sp.Add.make_args(mended.left)))
            repair = Repair(mended.change, right)
        result = Result(self.claim, Verdict.REFUTED, (*evidence, *result.evidence), result.counterexample, repair)
        return Finding(result, names, repaired=(mended.left, mended.right) if mended else None)

    def _mended(self) -> tuple[Mended | None, Attempt | None]:
        setting, goal = self.setting, self.goal
        if not self._may_follow():
            return None, None
        for attempt in chain(self.attempts, self._without_guesses()):
            for mended in repairs(attempt, goal.left, goal.right, is_bold=setting.is_asserted):
                if setting.is_asserted or not self._is_idle(mended):
                    return mended, attempt
        return None, None

    def _without_guesses(self) -> Iterator[Attempt]:
        """A custom rewrites words even where it is not needed, and no slip may rest on one."""
        for attempt in self.attempts[1:]:
            sure = [line for line in attempt.lines if not line.is_guess]
            if sure and len(sure) < len(attempt.lines):
                with suppress(OutOfReach):
                    yield Attempt(self.goal, sure, self.claim.domain, self.setting)

    def _is_idle(self, mended: Mended) -> bool:
        """Whether the mended line only repeats itself or an earlier one: the author meant another case, then."""
        difference = sp.expand_mul(mended.left - mended.right)
        earlier = (sp.expand_mul(line.left - line.right) for line in self.related)
        lines = mended.support.grounds.lines
        # A new letter that the edit would do away with is sooner defined by the line.
        if self.goal.names - names_in(mended.left, mended.right) - set().union(*(line.names for line in self.related)):
            return True
        if mended.left != self.goal.left and any({line.left, line.right} == {0, self.goal.left} for line in lines):
            return True  # After 0 = a, the link a = b says that b is 0, and leaves a alone.
        repeats = difference == 0 or any(difference in (old, -old) for old in earlier)
        return (repeats and not self.setting.is_consequence) or any(line.is_guess for line in lines)

    def _looks_like_identity(self) -> bool:
        """Whether the goal can only be meant for all values: it is worked out, or a law with no condition in sight."""
        left, right = self.goal.left, self.goal.right
        names, both = self.goal.names, sp.Tuple(left, right)
        if name_of(left) or not left.args or isinstance(left, (nodes.State, nodes.Basis)):
            return False
        method = self.attempts[0].methods[0] if self.attempts and not self.attempts[0].lines else None
        if isinstance(method, ByComponents) and not method.jets.known and not both.atoms(sp.core.function.AppliedUndef):
            free = names - method.frame.spatial
            is_worked = left.has(nodes.Del, nodes.Over) and right != 0 and free <= names_in(left) & names_in(right)
            if not names or is_worked:
                return True
        if names_in(left) != names_in(right) or any(names & line.names for line in self.related):
            return False
        if both.has(*_SELDOM_IN_LAWS) or name_of(right):
            return False
        if any(nodes.is_ket(symbol) for symbol in both.free_symbols) or len(self.attempts) > 1:
            return False
        operands = [part.args[0] for part in both.atoms(*_OPERATIONS)] + [c.args[1] for c in both.atoms(nodes.Cross)]
        return any(len({s for s in part.free_symbols if rank(s) is not Rank.SCALAR}) > 1 for part in operands)

    def comparison(self) -> Finding:
        """Inequalities and the like are decided where they can be written out in components."""
        for attempt in self._attempts():
            method, problem = attempt.methods[0], attempt.problem
            if isinstance(method, ByComponents) and rank(problem.left) is rank(problem.right) is Rank.SCALAR:
                with suppress(OutOfReach, InputError):
                    result = method.decided(replace(self.claim, left=problem.left, right=problem.right))
                    is_final = (
                        not self.related and not attempt.lines and (self.setting.is_asserted or not self.goal.names)
                    )
                    if result.verdict.holds or (result.verdict is Verdict.REFUTED and is_final):
                        names = tuple(dict.fromkeys(line.name for line in attempt.lines[::-1] if not line.is_assumed))
                        return Finding(replace(result, claim=self.claim), names)
            if not self.setting.is_asserted:
                break
        self.obstacle = self.obstacle or "only equations are decided for vectors and operators of any size"
        return self.unsettled()


def _integrands(left: sp.Expr, right: sp.Expr) -> tuple[sp.Expr, sp.Expr] | None:
    """The bodies, if the sides are one integral but for these."""
    signs = [side.atoms(nodes.Linear, nodes.Over) for side in (left, right)]
    if [len(own) for own in signs] != [1, 1]:
        return None
    [a], [b] = signs
    is_alike = a.args[1:] == b.args[1:] and left.xreplace({a: b}) == right
    return (a.args[0], b.args[0]) if is_alike and not sp.Tuple(a, b).has(nodes.Element) else None


def stems(names: set[str]) -> set[str]:
    """E, E in bold and E_x belong together, and so do x and x_i."""
    return {
        stem(name).replace("hat", "").removesuffix("_").removesuffix("_x").removesuffix("_y").removesuffix("_z")
        for name in names
    }


def _related(goal: Line, lines: list[Line]) -> list[Line]:
    """The lines that share a name with the goal, then those that share one with these; each kind newest first."""
    common = {"t", "x", "y", "z", "i", "j", "hbar"}

    def subjects(line: Line) -> tuple[set[str], set[str]]:
        """All its names that matter, and among them those of its vectors and matrices."""
        arrays = stems({s.name for s in sp.Tuple(line.left, line.right).free_symbols if not s.is_commutative})
        return stems(line.names - common) | arrays, arrays

    names, own = subjects(goal)[0], list(map(subjects, lines))
    found: dict[int, Line] = {}
    for _ in range(3):
        for place, line in enumerate(lines):
            is_definition = bool(name_of(line.left)) and stems({name_of(line.left)}) <= names
            is_near = any(len(part & names) * 2 >= len(part) > 0 for part in own[place])
            if len(found) < _MOST_LINES and (is_definition or is_near):
                found[place] = line
        names = names.union(*(own[place][0] for place in found))
    return [found[place] for place in sorted(found)]
