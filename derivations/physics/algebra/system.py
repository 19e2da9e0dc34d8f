"""Equations decided by the normal form, with earlier lines as rules, and held against concrete matrices."""

from contextlib import suppress
from itertools import islice

import sympy as sp

from derivations.claims.abstract import Abstract
from derivations.claims.domain import Domain
from derivations.claims.kinds import Equality
from derivations.claims.result import Result, Verdict
from derivations.physics import nodes
from derivations.physics.algebra.models import Trial, trials
from derivations.physics.algebra.normal_form import NormalForm, is_square_norm
from derivations.physics.algebra.words import Polynomial, Rule, expression_of, overlaps, product_of, summed, word_order
from derivations.physics.elimination import Elimination, Grounds
from derivations.physics.method import Method, Support, may_vanish
from derivations.physics.nodes import OutOfReach, Rank, rank
from derivations.physics.problem import Problem, indices_in
from derivations.physics.shapes import Shapes

_MOST_RULES = 30
_ROUNDS = 2
# Samples with these are of one size or one kind only, so that agreement in them shows little.
_SPECIAL = (nodes.Linear, nodes.Tensor, nodes.State, nodes.Entry, sp.KroneckerDelta)


class ByWords(Method):
    """A line about matrices rewrites its largest word. A line about scalars is solved for one of them."""

    def __init__(self, problem: Problem, is_basis_complete: bool = False) -> None:
        super().__init__(problem)
        square = [s for s in problem.whole.atoms(nodes.Operator) if problem.is_square(s.name)]
        self.shapes = Shapes(problem.equations, square)
        self.normal = NormalForm(problem, self.shapes, is_basis_complete)
        self._atoms: dict[sp.Symbol, sp.Expr] = {}
        self.system = Elimination(lambda unknown: 2 if unknown in self._atoms else 0 if unknown.is_Symbol else 1)
        self._scalars: list[tuple[sp.Expr, Grounds]] = []
        self.normal(problem.left - problem.right)
        for line in problem.lines:
            with suppress(OutOfReach):
                self._take_both(line.left - line.right, Grounds(frozenset([line])))
        for inverse in list(self.normal.inverses):
            for pair in ((inverse, inverse.base), (inverse.base, inverse)):
                self._take(nodes.Chain(*pair) - 1, Grounds())
        waiting, self._scalars = self._scalars, []
        for zero, grounds in waiting:  # Once E[X_i] is known, Var(X_i) = σ² is a rule for E[X_i²].
            if indices_in(zero) and self.normal.rules:
                with suppress(OutOfReach):
                    self._take(zero, grounds)
            else:
                self._scalars.append((zero, grounds))
        with suppress(OutOfReach):
            self._complete()
        for zero, grounds in self._scalars:
            with suppress(OutOfReach):
                self.normal.restart()
                self.system.add(self._plain(self.normal.tidy(zero)), grounds | self.normal.grounds)

    def _take_both(self, zero: sp.Expr, grounds: Grounds) -> None:
        is_scalar = rank(zero) is Rank.SCALAR
        self._take(zero, grounds)
        if self.problem.is_complex:
            self._take(nodes.Adjoint(zero), grounds)
        if not is_scalar and (not self.problem.is_complex or self.problem.whole.has(nodes.Conjugate)):
            self._take(nodes.Transpose(zero), grounds)

    def _take(self, zero: sp.Expr, grounds: Grounds) -> None:
        self.normal.restart()
        polynomial = {w: c for w, c in self.normal(zero).items() if not self._is_zero(c)}
        is_derived = bool(self.normal.grounds.lines) or len(grounds.lines) > 1
        grounds |= self.normal.grounds
        if not polynomial or len(self.normal.rules) >= _MOST_RULES:
            return
        word = max(polynomial, key=word_order)
        if len(polynomial) == 1 and (not word or polynomial[word].is_Add):
            is_divided = bool(word) and not nodes.is_ket(word[0])  # In (a − b)|v⟩ = 0 the ket is not zero.
            self._take_scalar(polynomial[word], grounds | Grounds(divisors=frozenset([product_of(word)] * is_divided)))
        elif len(polynomial) > 1 or len(word) > 1 or not is_derived:
            self._add_rule(word, polynomial, grounds)

    def _is_zero(self, scalar: sp.Expr) -> bool:
        return scalar.is_Add and may_vanish([self._plain(scalar)], Domain()) and sp.cancel(self._plain(scalar)) == 0

    def _add_rule(self, word: tuple[sp.Expr, ...], polynomial: Polynomial, grounds: Grounds) -> None:
        lead = polynomial[word]
        value = -expression_of(summed((other, factor / lead) for other, factor in polynomial.items() if other != word))
        indices = indices_in(*word) if indices_in(value) <= indices_in(*word) else set()
        divisors = Grounds(divisors=frozenset([] if lead.is_number else [lead]))
        self.normal.rules.append(Rule(word, value, frozenset(indices), grounds | divisors))

    def _take_scalar(self, zero: sp.Expr, grounds: Grounds) -> None:
        """A line for all values of an index, such as ⟨v_i|v_j⟩ = δ_ij, must also rewrite under sums."""
        terms = [term.as_independent(Abstract, as_Add=False) for term in sp.Add.make_args(zero) if term.has(Abstract)]
        if len(terms) == 1 and isinstance(atom := terms[0][1], nodes.Node) and indices_in(atom):
            self._add_rule((atom,), {(atom,): terms[0][0], (): zero - terms[0][0] * atom}, grounds)
        else:
            self._scalars.append((zero, grounds))

    def _complete(self) -> None:
        """A few rounds of Knuth and Bendix: where two rules overlap, both ways of rewriting must agree."""
        rules, done = self.normal.rules, 0
        for _ in range(_ROUNDS):
            known, new = list(rules), rules[done:]
            done = len(rules)
            pairs = [(a, b) for a in known for b in known if a in new or b in new]
            for first, second in pairs:
                for zero in overlaps(first, second) if len(first.word) + len(second.word) <= 9 else ():
                    self._take(zero, first.grounds | second.grounds)

    def _plain(self, scalar: sp.Expr) -> sp.Expr:
        """A scalar in normal form with a symbol for each abstract part."""
        if isinstance(scalar, Abstract):
            self._atoms[symbol := sp.Symbol(f"⟨{scalar}⟩" if not scalar.is_Symbol else scalar.name)] = scalar
            return symbol
        return scalar.func(*map(self._plain, scalar.args)) if scalar.has(Abstract) else scalar

    def residue(self, left: sp.Expr, right: sp.Expr) -> tuple[list[sp.Expr], Grounds]:
        self.normal.restart()
        values, grounds = [], Grounds()
        for factor in self.normal(left - right).values():
            value, more = self.system.reduced(self._plain(factor))
            values.append(value)
            grounds |= more
        return values, grounds | self.normal.grounds

    def _domain(self, values: list[sp.Expr]) -> Domain:
        problem, symbols = self.problem, sorted(sp.Tuple(*values).free_symbols, key=str)
        atoms = self._atoms
        positive = [s > 0 for s in symbols if s in atoms and is_square_norm(atoms[s], problem.is_complex)]
        return problem.domain.narrowed(*positive, *(sp.Q.real(s) for s in symbols if problem.is_real(s)))

    def support(self, left: sp.Expr, right: sp.Expr) -> Support | None:
        values, grounds = self.residue(left, right)
        proof = self.vanishing(values, self._domain(values))
        assumed = ("the basis is complete",) * self.normal.is_basis_complete
        assumed += tuple(f"{base} > 0" for base in self.normal.under_roots)
        if proof and (self.problem.lines or assumed):
            return Support(proof.verdict, ("both sides have one normal form",), grounds, assumed)
        if not proof and not self._may_confirm():
            return None
        found = self._trials(left, right, (2, 3) if proof else (2, 3, 5))
        if failure := next((trial.counterexample for trial in found if trial.counterexample), None):
            if proof:
                raise OutOfReach(f"a fault in rederive, please report it: a proof was found, yet it fails {failure}")
            return None
        agreement = (f"the sides agree to 30 digits in {len(found)} concrete cases",) * bool(found)
        if proof:
            return Support(proof.verdict, ("both sides have one normal form", *agreement))
        if len({trial.size for trial in found}) < 3:
            return None
        return Support(
            Verdict.CONFIRMED, ("no exact proof was found", *agreement), Grounds(frozenset(self.problem.lines))
        )

    def _trials(self, left: sp.Expr, right: sp.Expr, sizes: tuple[int, ...]) -> list[Trial]:
        found: list[Trial] = []
        with suppress(OutOfReach):
            for trial in trials(self.problem, self.shapes, left, right, sizes):
                found.append(trial)
                if trial.counterexample:
                    break
        return found

    def _may_confirm(self) -> bool:
        """Whether agreement in samples says much: it does not for polynomials, which the normal form settles."""
        whole = self.problem.whole
        means = whole.atoms(nodes.Mean, nodes.Covariance)
        if whole.has(*_SPECIAL) or any(part.args[-2] or part.args[-1].name for part in means):
            return False
        is_curved = any(
            rank(part.args[0]) is not Rank.SCALAR and not (part.is_Pow and part.exp.is_Integer and part.exp > 0)
            for part in whole.atoms(sp.Pow, sp.Function, nodes.Determinant)
            if part.args
        )
        is_open = is_curved or bool(means) or whole.has(nodes.Total, nodes.Norm, nodes.Slope, sp.Sum)
        return is_open and all(line.is_assumed for line in self.problem.lines) and not self.normal.is_basis_complete

    def refutation(self, left: sp.Expr, right: sp.Expr) -> Result | None:
        sizes = (2,) if self.problem.whole.has(nodes.Tensor) else (2, 3)
        for trial in islice(trials(self.problem, self.shapes, left, right, sizes), 4):
            if trial.counterexample:
                how = "values that meet the earlier lines to 45 digits" if self.problem.lines else "concrete values"
                return Result(
                    Equality(left, right), Verdict.REFUTED, (f"the sides differ for {how}",), trial.counterexample
                )
        return None
