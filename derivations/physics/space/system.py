"""Equations decided component by component, where earlier lines and their derivatives hold."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import product

import sympy as sp

from derivations.claims.domain import Domain
from derivations.claims.kinds import Claim, Equality
from derivations.claims.result import Result, Verdict
from derivations.physics import nodes
from derivations.physics.elimination import Elimination, Grounds
from derivations.physics.method import Method, Support
from derivations.physics.nodes import OutOfReach
from derivations.physics.problem import Line, Problem, indices_in, names_in
from derivations.physics.shapes import Shapes
from derivations.physics.space.components import Cells, Components, alike, cells, each, stem
from derivations.physics.space.frames import Frame
from numerics.errors import InputError

IN_SPACE = (nodes.Cross, nodes.Del, nodes.Basis, nodes.Epsilon, nodes.Over)
_MOST_EQUATIONS = 260
_MOST_FREE_INDICES = 4


def is_in_space(whole: sp.Basic) -> bool:
    """Whether the vectors here have three components, as ∇, × or a component such as E_x shows."""
    names = names_in(whole)
    heads = {stem(vector.name) for vector in whole.atoms(nodes.Vector)}
    return whole.has(*IN_SPACE) or any(f"{head}_{axis}" in names for head in heads for axis in "xyz")


class ByComponents(Method):
    """The lines are differentiated as often as the goal needs, and solved for one derivative after another."""

    def __init__(self, problem: Problem, frame: Frame) -> None:
        super().__init__(problem)
        self.frame = frame
        in_space = is_in_space(problem.whole)
        self.written_out = Components(problem, frame, Shapes(problem.equations), 3 if in_space else None)
        self.jets = self.written_out.jets
        self.system = Elimination(self._weight)
        goal = self._differences(problem.left, problem.right)
        zeros = [(zero, line) for line in problem.lines for zero in self._zeros(line)]
        order = max(map(self.jets.order, goal))
        self._waiting = self._taken(zeros)
        # ∇·E = 0 needs the derivatives of a curl, and the wave equation those of ∇·E = 0.
        own = max((self.jets.order(zero) for zero, _ in zeros), default=0)
        is_linear = order > 0 and not problem.equations[0].has(nodes.Dot, nodes.Cross, nodes.Total)
        spare = min(own + 1, 2) if is_linear or problem.setting.is_asserted else 0
        self._highest = max(order, own, spare) + (problem.setting.is_asserted and own > 0)
        self._seen: set[sp.Expr] = set()

    def _weight(self, unknown: sp.Expr) -> int | None:
        if unknown in self.written_out.regions.measures or unknown in self._variables:
            return None
        if unknown in self.jets.known:
            return 2 + len(self.jets.known[unknown].taken) - (not self.jets.known[unknown].variables)
        return 0 if unknown.is_Symbol else 1 + getattr(unknown, "derivative_count", 0)

    @cached_property
    def _variables(self) -> set[sp.Symbol]:
        rates = {rate.args[1] for rate in self.problem.whole.atoms(nodes.Rate)}
        return rates | set(self.frame.coordinates.variables if self.problem.whole.has(nodes.Del) else ())

    def sides(self, left: sp.Expr, right: sp.Expr) -> tuple[Cells, Cells]:
        """Both sides written out. With free indices, there is a row for each of their values."""
        both = sp.Tuple(left, right)
        free = {index for part in both.atoms(nodes.Epsilon, nodes.Entry) for index in part.args[-3:]} | indices_in(both)
        free |= {index for part in both.atoms(sp.KroneckerDelta) for index in part.args}
        free = {index for index in free & both.free_symbols if nodes.rank(index) is nodes.Rank.SCALAR}
        if not free or not self.problem.whole.has(nodes.Epsilon, nodes.Entry):
            return alike(self.written_out(left), self.written_out(right))
        if len(free) > _MOST_FREE_INDICES or not is_in_space(self.problem.whole):
            raise OutOfReach("the range of the free indices is not known, or they are too many")
        indices, rows = sorted(free, key=str), []
        for values in product(map(sp.Integer, (1, 2, 3)), repeat=len(free)):
            rows.append(alike(*map(self.written_out, both.xreplace(dict(zip(indices, values, strict=True))))))
        return sp.Matrix([cells(row[0]) for row in rows]), sp.Matrix([cells(row[1]) for row in rows])

    def _differences(self, left: sp.Expr, right: sp.Expr) -> list[sp.Expr]:
        self._refuse_varying_factors(sp.Tuple(left, right))
        a, b = self.sides(left, right)
        return cells(a - b)

    def _refuse_varying_factors(self, sides: sp.Tuple) -> None:
        """A measure is a constant factor only in sums of integrals times constants."""
        varying = {name for name, on in self.written_out.dependence.items() if "space" in on} | self.frame.spatial
        for part in sp.preorder_traversal(sides) if sides.has(nodes.Over) else ():
            inside = [argument for argument in part.args if argument.has(nodes.Over)]
            if not any(integral.args[2].is_Atom for argument in inside for integral in argument.atoms(nodes.Over)):
                continue
            is_linear = isinstance(part, (sp.Tuple, sp.Add)) or (part.is_Mul and len(inside) == 1)
            is_linear |= isinstance(part, nodes.Rate) and str(part.args[1]) not in self.frame.spatial
            if not is_linear or (part.is_Mul and varying & names_in(*set(part.args) - set(inside))):
                raise OutOfReach("an integral over a region is multiplied by a field, or by another integral")

    def _zeros(self, line: Line) -> list[sp.Expr]:
        try:
            zeros = [zero for zero in self._differences(line.left, line.right) if zero != 0]
        except OutOfReach:
            self.system.is_complete = False
            return []
        return zeros + [self.written_out.conjugated(zero) for zero in zeros if self.problem.is_complex]

    def _taken(self, zeros: list[tuple[sp.Expr, Line]]) -> list[tuple[sp.Expr, Grounds]]:
        """Solve the lines as they stand; return those that hold at every point, to be differentiated."""
        measures = self.written_out.regions.measures
        local: list[tuple[sp.Expr, Grounds]] = []
        for zero, line in sorted(zeros, key=lambda pair: not pair[0].has(*measures)):
            zero, grounds = self.system.reduced(zero) if measures else (zero, Grounds())
            grounds |= Grounds(frozenset([line]))
            if not (met := sorted(zero.free_symbols & measures, key=str)):
                local.append((zero, grounds))
            elif sp.expand(zero.xreplace(dict.fromkeys(met, sp.S.Zero))) == 0:
                everywhere = Line("it holds for every region", sp.S.Zero, sp.S.Zero, is_assumed=True)
                local += [(zero.diff(measure), grounds | Grounds(frozenset([everywhere]))) for measure in met]
            else:
                lone = zero.xreplace(dict.fromkeys(met, sp.S.Zero)).free_symbols
                self.system.add_for(zero, {s for s in lone if not self.jets.variables_of(s) & self._axes}, grounds)
        return [new for zero, grounds in local if (new := self.system.add(zero, grounds))]

    @property
    def _axes(self) -> set[sp.Symbol]:
        return set(self.frame.coordinates.variables)

    def _differentiate(self) -> bool:
        """Add the next derivatives of the lines; False if there are none."""
        further = []
        for zero, grounds in self._waiting:
            for variable in (
                sorted(self.jets.variables_of(zero), key=str) if self.jets.order(zero) < self._highest else ()
            ):
                if (slope := self.jets.derivative(zero, variable)) not in self._seen:
                    self._seen.add(slope)
                    further.append((slope, grounds))
        if len(self._seen) > _MOST_EQUATIONS:
            self.system.is_complete, further = False, []
        self._waiting = [new for slope, grounds in further if (new := self.system.add(slope, grounds))]
        return bool(further)

    def residue(self, left: sp.Expr, right: sp.Expr) -> tuple[list[sp.Expr], Grounds]:
        values, grounds = [], Grounds()
        for difference in self._differences(left, right):
            value, more = self.system.reduced(sp.expand_mul(difference) if self.system.solved else difference)
            values.append(self.jets.with_conjugates(value))
            grounds |= more
        return values, grounds

    def support(self, left: sp.Expr, right: sp.Expr) -> Support | None:
        while True:
            values, grounds = self.residue(left, right)
            for domain, assumed in self._domains(sp.Tuple(*values)):
                if result := self.vanishing(values, domain):
                    return self._checked(left, right, result, grounds, assumed)
            if not self._differentiate():
                return None

    def _checked(self, left: sp.Expr, right: sp.Expr, result: Result, grounds: Grounds, assumed: tuple) -> Support:
        where = f" in {self.frame.name} coordinates" * is_in_space(sp.Tuple(left, right))
        theorems = [f"by {theorem}" for theorem in sorted(self.written_out.regions.theorems)]
        operands = [part.args[-1] for part in self.problem.whole.atoms(nodes.Del)]
        operands += [part.args[0] for part in self.problem.whole.atoms(nodes.Rate)]
        if self._seen:
            operands += [side for line in grounds.lines for side in (line.left, line.right)]
        held = names_in(*operands) - self.written_out.dependence.keys() - self.frame.spatial
        held -= {variable.name for variable in self._variables}
        held = {name for name in held if not self.problem.setting.says(name, "constant") and "|" not in name}
        held = {
            name
            for name in held
            if not re.search("_[xyz]$|^hbar$|^(mu|(var)?epsilon)_0$", name) and sp.Symbol(name) not in self.jets.known
        }
        constant = (f"{', '.join(sorted(held))} constant",) * bool(held)
        evidence = (f"component by component{where}", *theorems, *result.evidence)
        return Support(
            result.verdict, evidence, grounds, (*constant, *assumed, *sorted(self.written_out.regions.assumed))
        )

    def _domains(self, whole: sp.Basic) -> Iterator[tuple[Domain, tuple[str, ...]]]:
        """Where to claim it: with real quantities, and in a document also with positive parameters under roots."""
        symbols = sorted(whole.free_symbols, key=str)
        real = [sp.Q.real(symbol) for symbol in symbols if self.written_out.is_real(symbol)]
        own = [condition for condition in self.frame.conditions if condition.free_symbols & set(symbols)]
        domain = self.problem.domain.narrowed(*real, *own)
        yield domain, ()
        has_root = whole.has(sp.Abs) or any(not power.exp.is_Integer for power in whole.atoms(sp.Pow))
        loose = [s for s in symbols if s not in self.jets.known and s not in self._axes and not domain.bounds(s)]
        if has_root and loose and not self.problem.setting.is_strict:
            yield domain.narrowed(*(s > 0 for s in loose)), (f"{', '.join(map(str, loose))} > 0",)

    def decided(self, claim: Claim) -> Result:
        """The checker's verdict on a claim of any kind, with the solutions of the lines put in."""
        roots = {unknown: sp.sqrt(square) for unknown, square in self.system.squares.items()}
        left, right = (
            each(side, lambda cell: self.jets.with_conjugates(self.system.reduced(cell)[0].xreplace(roots)))
            for side in self.sides(claim.left, claim.right)
        )
        left, right = (side.as_immutable() if side.is_Matrix else side for side in (left, right))
        domain = list(self._domains(sp.Tuple(left, right, *roots.values())))[-1][0]
        domain = domain.narrowed(*(root**2 > 0 for root in roots.values() if not root.is_number))
        return self.problem.setting.decide(replace(claim, left=left, right=right, domain=domain))

    def refutation(self, left: sp.Expr, right: sp.Expr) -> Result | None:
        while self._differentiate():
            pass
        squares = self.system.squares
        is_nested = any(square.has(*squares) or (square.is_number and not square > 0) for square in squares.values())
        if not self.system.is_complete or is_nested or (squares and self.problem.is_complex):
            return None
        try:
            result = self.decided(Equality(left, right))
        except (InputError, TypeError):
            return None
        if result.verdict is not Verdict.REFUTED:
            return None
        solved = ("the other quantities are solved from the earlier lines",) * bool(self.system.solved or squares)
        return replace(result, evidence=(*result.evidence, *solved))
