"""Making sure of what doubles have found: a proof by elimination, agreement to many digits, or a counterexample."""

from collections.abc import Iterable
from dataclasses import dataclass

import sympy as sp
from flint import acb

from derivations.checker.steps.doubles.tape import NoValue, tape_of
from derivations.checker.steps.elimination import Case, Elimination, factors_of, poles_of
from derivations.checker.steps.findings import Witness
from derivations.checker.steps.polishing import DIGITS, Comparison, Polisher
from derivations.checker.steps.ranges import Ranges
from derivations.checker.steps.unknowns import BINDING, name_of, replaced, stand_ins, unknowns_in
from derivations.checker.time_limits import attempt
from derivations.claims.domain import Domain, domain_of
from derivations.claims.result import Counterexample, Verdict
from derivations.evidence.decimals import describe_gap, percent, relative_gap, show, show_pair
from derivations.proof.prover import prove_zero
from derivations.proof.signs import Signs
from numerics.errors import InputError, NotConverged

_PROOF_SECONDS = 0.4
_BESIDE_A_PROOF, _WITHOUT_A_PROOF = 3, 6
_MOST_CASES = 16


@dataclass(frozen=True)
class Certificate:
    """A verdict on the goals of a witness, with its evidence and what it takes for granted."""

    verdict: Verdict
    evidence: tuple[str, ...]
    assumed: tuple[str, ...] = ()
    counterexample: Counterexample | None = None


def confirm(witness: Witness, seconds: float) -> Certificate:
    """That the goals hold where the equations do. Proof and numbers must agree, and the numbers alone may serve."""
    polisher = Polisher(witness)
    divisors = attempt(min(seconds / 2, _PROOF_SECONDS), lambda: _Proof(polisher).divisors())
    is_slow = any(equation.tape.has_calculus for equation in (*witness.goals, *witness.equations))
    points = witness.points[: _WITHOUT_A_PROOF if divisors is None and not is_slow else _BESIDE_A_PROOF]
    try:
        comparisons = [comparison for point in points for comparison in polisher.compare(point)]
    except (NotConverged, NoValue) as obstacle:
        return Certificate(Verdict.UNDECIDED, (f"it seems to hold, but {obstacle}",))
    if not all(comparison.agrees for comparison in comparisons):
        return Certificate(Verdict.UNDECIDED, (f"the sides are close, but do not agree to {DIGITS} digits",))
    agreement = f"the sides agree to {DIGITS} digits at {len(points)} points"
    if divisors is None:
        if case := _unmet_case(witness):
            return Certificate(Verdict.UNDECIDED, (f"it seems to hold, but was not tried on both sides of {case}",))
        cancelled = attempt(_PROOF_SECONDS, lambda: _Proof(polisher).cancelled()) or []
        return Certificate(Verdict.CONFIRMED, ("no exact proof was found", agreement), in_words(witness, cancelled))
    return Certificate(
        Verdict.PROVED, ("the difference reduces to zero by elimination", agreement), in_words(witness, divisors)
    )


def _unmet_case(witness: Witness) -> str:
    """A condition between the cases of a formula that all points meet, or none, though the text allows either."""
    ranges = Ranges(witness.conditions, witness.meanings)
    sides = sp.Tuple(*(side for e in (*witness.goals, *witness.equations) for side in (e.left, e.right)))
    cases = {case for part in sides.atoms(sp.Piecewise) for case in part.atoms(sp.Lt, sp.Le, sp.Gt, sp.Ge)}
    cases |= {sp.Eq(*delta.args, evaluate=False) for delta in sides.atoms(sp.KroneckerDelta)}
    stated = sp.Tuple(*(c for c in witness.conditions if c.is_Relational)).free_symbols
    for case in sorted(cases, key=str):
        unknowns = {u for side in case.args for u in unknowns_in(side)}
        is_free = unknowns <= witness.points[0].keys() and unknowns.isdisjoint(stated | witness.assumed.positive)
        if is_free and len({ranges.meets(case, point) for point in witness.points}) == 1:
            return str(case)
    return ""


def refute(witness: Witness) -> Certificate:
    """A point where the equations hold and a goal does not."""
    polisher = Polisher(witness)
    for point in witness.points:
        try:
            found = next((c for c in polisher.compare(point, encloses=True) if c.differs), None)
        except (NotConverged, NoValue):
            continue
        if found is not None:
            how = "two disjoint Arb enclosures" if found.is_enclosed else "a gap far above the error of the point"
            return Certificate(Verdict.REFUTED, (how,), in_words(witness, []), _counterexample(polisher, found))
    return Certificate(Verdict.UNDECIDED, ("it seems to fail, but no counterexample could be certified",))


def measure(witness: Witness, how: str) -> Certificate:
    """The error of an approximation or a rounded number at the first point, which doubles have found small enough."""
    try:
        comparisons = Polisher(witness).compare(witness.points[0])
    except (NotConverged, NoValue) as obstacle:
        return Certificate(Verdict.UNDECIDED, (f"it seems to hold, but {obstacle}",))
    error = max(relative_gap(comparison.left, comparison.right) for comparison in comparisons)
    return Certificate(Verdict.CONFIRMED, (f"it is off by {percent(error)} {how}",), in_words(witness, []))


def _counterexample(polisher: Polisher, found: Comparison) -> Counterexample:
    equations = (*polisher.witness.goals, *polisher.witness.equations)
    symbols = dict.fromkeys(polisher.symbols[unknown] for equation in equations for unknown in equation.unknowns)
    point = {symbol: _printable(found.values[symbol]) for symbol in sorted(symbols, key=str)}
    return Counterexample(point, *show_pair(found.left, found.right), describe_gap(found.left, found.right))


def _printable(value: sp.Expr | acb) -> sp.Expr:
    """A value that an equation has fixed is given to 12 digits."""
    if not isinstance(value, acb):
        return value
    parts = (show(value).real, show(value).imag or "0")
    real, imaginary = (
        sp.Rational(p) if len(p) < 10 and "e" not in p else sp.Float(p.removeprefix("about "), 12) for p in parts
    )
    return real + sp.I * imaginary


def in_words(witness: Witness, nonzero: Iterable[sp.Expr]) -> tuple[str, ...]:
    """What a witness takes for granted beyond the conditions of the text."""
    assumed, ranges = witness.assumed, Ranges(witness.conditions, witness.meanings)
    equations = (*witness.goals, *witness.equations)
    present = {unknown for equation in equations for unknown in equation.unknowns}
    positive = {unknown for unknown in assumed.positive & present if ranges.of(unknown)[1] < 0}
    real = {u for u in present - assumed.positive - assumed.whole if assumed.is_real and ranges.of(u)[0] == "complex"}
    constant = {symbol for equation in equations for symbol in equation.constants} & present
    variables = {symbol for equation in equations for variable in equation.by for symbol in variable.free_symbols}
    groups = {"> 0": positive, "real": real, "integer": assumed.whole, "constant": constant - variables}
    words = [f"{', '.join(sorted(map(str, group)))} {what}" for what, group in groups.items() if group]
    words += map(_as_a_bound, assumed.margins)
    words += [
        f"{part} != 0"
        for part in dict.fromkeys(nonzero)
        if part not in assumed.positive and (not name_of(part) or ranges.of(part)[1] < 0)
    ]
    if any(
        side.has(sp.oo, -sp.oo) and side.has(*BINDING) for e in equations for side in (e.left, e.right) if e.unknowns
    ):
        words.append("its sums and integrals converge")
    return tuple(part.replace("(τ)", "") for part in words)


def _as_a_bound(margin: sp.Expr) -> str:
    number, rest = margin.as_independent(*margin.free_symbols, as_Add=True)
    return f"{-rest} < {number}" if rest.could_extract_minus_sign() else f"{rest} > {-number}"


class _Proof:
    """Elimination along the branches on which the witness has its points."""

    def __init__(self, polisher: Polisher) -> None:
        self.witness, self.pivots = polisher.witness, polisher.pivots

    def _vanishes(self, factor: sp.Expr) -> bool:
        tape = tape_of(factor, sp.S.Zero)
        try:
            return any(tape.agrees(tape.values([p[u] for u in tape.unknowns])) for p in self.witness.points)
        except (NoValue, KeyError):
            return True

    def _rank(self, unknown: sp.Expr) -> object:
        return unknown not in self.pivots, unknown in self.witness.assumed.positive

    def cancelled(self) -> list[sp.Expr]:
        """The factors of the equations that are not zero at the points."""
        tops = (sp.together(e.left - e.right).as_numer_denom()[0] for e in self.witness.equations if e.head is None)
        return [factor for top in tops for factor in factors_of(top) if not self._vanishes(factor)]

    def divisors(self) -> list[sp.Expr] | None:
        """What the proof takes to be non-zero, if there is a proof."""
        witness, divisors, count = self.witness, dict[sp.Expr, None](), 0
        equations = [(e.left, e.right) for e in reversed(witness.equations)]
        sides = [side for e in (*witness.goals, *witness.equations) for side in (e.left, e.right)]
        poles = {factor for side in sides for pole in poles_of(side) for factor in sp.Mul.make_args(pole)}

        def may_vanish(factor: sp.Expr) -> bool:
            vanishes = self._vanishes(factor)
            if not vanishes and factor not in poles and -factor not in poles:
                divisors[factor] = None
            return vanishes

        elimination = Elimination(self._rank, may_vanish)
        for case in elimination.cases(equations):
            if (count := count + 1) > _MOST_CASES:
                return None
            if not self._proves(case):
                return None
        # What holds on nearly all of one irreducible surface holds on all of it, whatever was divided by on the way.
        is_dense = elimination.divisions == 1 and not any(e.tape.has_branches for e in witness.goals)
        return [d for d in divisors if d in elimination.factors or not is_dense] if count else None

    def _proves(self, case: Case) -> bool:
        differences = [case.reduced(goal.left - goal.right) for goal in self.witness.goals]
        if all(difference == 0 for difference in differences):
            return True
        if any(difference.has(sp.nan, sp.zoo) for difference in differences):
            return False
        assumed = self.witness.assumed
        unknowns = dict.fromkeys(u for part in (*differences, *case.values.values()) for u in unknowns_in(part))
        symbols = stand_ins(unknowns)
        differences = [replaced(difference, symbols) for difference in differences]
        conditions = [sp.Q.integer(u) for u in assumed.whole if u in unknowns]
        conditions += [symbols.get(u, u) > 0 for u in unknowns if u in assumed.positive]
        conditions += [
            sp.Q.real(symbols.get(u, u))
            for u in unknowns
            if assumed.is_real and u not in self.pivots and u in self.witness.points[0]
        ]
        conditions += [
            c for c in self.witness.conditions if not isinstance(c, sp.Eq) and c.free_symbols <= unknowns.keys()
        ]
        try:
            domain = domain_of(conditions, set().union(*(part.free_symbols for part in differences)))
            return prove_zero(differences, domain) is not None or self._is_excluded(case, Domain(*conditions), symbols)
        except InputError:
            return False

    def _is_excluded(self, case: Case, domain: Domain, symbols: dict[sp.Expr, sp.Symbol]) -> bool:
        """Whether a case makes a positive quantity negative, as the other root of a square does."""
        values = (replaced(value, symbols) for u, value in case.values.items() if u in self.witness.assumed.positive)
        return any(Signs(domain, value.free_symbols).refine(value).is_nonpositive for value in values)
