"""Numerical evidence on an equality, gathered point by point."""

from collections import Counter
from collections.abc import Iterable

import sympy as sp

from derivations.claims.domain import Domain, Point
from derivations.claims.kinds import Claim, cells
from derivations.claims.result import Counterexample
from derivations.evidence.comparison import Comparison, Depth, Outcome, Sides
from derivations.evidence.decimals import describe_gap, show_pair
from derivations.evidence.sample_functions import with_sample_functions
from derivations.evidence.sampling import Sampler


class Survey:
    """A claim's sides, compiled cell by cell, with a sampler for its domain and a tally of what the points said."""

    def __init__(self, claim: Claim) -> None:
        self.claim = claim
        left, right = cells(claim.left), cells(claim.right)
        written = [cell for side in claim.as_written for cell in cells(side)]
        count = len(left)
        filled, self._samples = with_sample_functions(
            [_differentiated(side, claim.domain) for side in (*left, *right, *written)]
        )
        #: The left cells and then the right ones: as SymPy holds them, and as they were written.
        self.expressions, self.written = filled[: 2 * count], filled[2 * count :]
        self.cells = [
            Sides(self.expressions[i], self.expressions[i + count], (self.written[i], self.written[i + count]))
            for i in range(count)
        ]
        self.rigorous = all(sides.rigorous for sides in self.cells)
        self.sampler = Sampler(claim.domain, claim.symbols.union(*(w.free_symbols for w in written)), [*left, *right])
        self.tally: Counter[Outcome] = Counter()
        self.digits: list[int] = []
        self.reasons: list[str] = []
        self.unconverged: list[Point] = []

    def refute(self, points: Iterable[Point], depth: Depth) -> Counterexample | None:
        """The first of these points at which the sides differ."""
        for point in points:
            comparisons = []
            for index, sides in enumerate(self.cells):
                comparison = sides.compare(point, depth)
                if comparison.outcome is Outcome.DIFFER:
                    return self.counterexample(point, index, comparison)
                comparisons.append(comparison)
            weakest = max(comparisons, key=lambda comparison: comparison.outcome.value)
            self.tally[weakest.outcome] += 1
            self.unconverged += [point] * (weakest.outcome is Outcome.NOT_CONVERGED)
            if weakest.outcome is Outcome.AGREE and depth is not Depth.AWKWARD:
                self.digits.append(min(comparison.digits for comparison in comparisons))
            elif weakest.reason:
                self.reasons.append(weakest.reason)
        return None

    def glance(self, points: Iterable[Point]) -> Counterexample | None:
        """The same at one modest precision. Such points can refute, but do not count as evidence."""
        for point in points:
            for index, sides in enumerate(self.cells):
                if sides.differ_at_a_glance(point) and (found := sides.compare(point)).outcome is Outcome.DIFFER:
                    return self.counterexample(point, index, found)
        return None

    def counterexample(self, point: Point, index: int, comparison: Comparison, gap: str = "") -> Counterexample:
        """What went wrong in this cell at this point."""
        left, right = comparison.left, comparison.right
        cell = None
        if isinstance(self.claim.left, sp.MatrixBase):
            row, column = divmod(index, self.claim.left.cols)
            cell = (row + 1, column + 1)
        gap = gap or comparison.reason or describe_gap(left, right)
        return Counterexample({**point, **self._samples}, *show_pair(left, right), gap, cell)

    def summary(self) -> str:
        """The agreement found so far, in words."""
        where = f" at {len(self.digits)} seeded points" if self.sampler.free else ""
        how = "Arb enclosures" if self.rigorous else "checked error estimates"
        samples = ", with test functions for the arbitrary ones" if self._samples else ""
        return f"the sides agree to {min(self.digits)} digits{where} ({how}{samples})"


def _differentiated(expression: sp.Expr, domain: Domain) -> sp.Expr:
    """Derivatives by a symbol that only the domain calls real, taken along the real axis, where |x| has one."""
    if not (expression.has(sp.Derivative) and expression.has(sp.Abs, sp.re, sp.im, sp.conjugate, sp.Max, sp.Min)):
        return expression
    real = {s: sp.Dummy(real=True) for s in expression.free_symbols if domain.kind(s) != "complex" and not s.is_real}
    taken = expression.subs(real).replace(sp.Derivative, lambda body, *by: sp.diff(body, *by))
    return taken.subs({dummy: symbol for symbol, dummy in real.items()})
