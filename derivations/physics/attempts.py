"""One attempt at a goal from a set of lines: definitions are put in, and the method that fits is chosen."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.claims.domain import Domain
from derivations.claims.result import Result
from derivations.physics import nodes
from derivations.physics.algebra.sums import OPEN, with_new_index
from derivations.physics.algebra.system import ByWords
from derivations.physics.algebra.words import expression_of
from derivations.physics.elimination import Grounds
from derivations.physics.method import Method, Support, may_vanish
from derivations.physics.nodes import OutOfReach, Rank, rank
from derivations.physics.problem import POSITIONS, SPACE, Line, Problem, Setting, indices_in, matched, name_of, names_in
from derivations.physics.shapes import Shapes
from derivations.physics.space import operators
from derivations.physics.space.components import stem
from derivations.physics.space.frames import frames_of
from derivations.physics.space.system import ByComponents, is_in_space

_USUAL_ARGUMENTS = ("x", "y", "z", "t", "r", "theta", "phi", "rho")
_MOST_PARTS = 1500
# Among so many lines, some may be about different cases, and together make a term vanish.
_MANY_LINES = 4


class Attempt:
    """The methods by which a goal may follow from some lines, the newest first: one for each way to take it."""

    def __init__(self, goal: Line, lines: Sequence[Line], domain: Domain, setting: Setting) -> None:
        self.lines = lines
        self._arguments: dict[str, set[str]] = {}
        self._bare = {s.name for line in (goal, *lines) for s in _bare_symbols(sp.Tuple(line.left, line.right))}
        tidy = {line: sp.Tuple(self._tidy(line.left), self._tidy(line.right)) for line in (goal, *lines)}
        whole = sp.Tuple(*tidy.values())
        self._definitions: list[tuple[sp.Expr, sp.Expr, frozenset[Line]]] = []
        rest = [line for line in lines if not self._defines(line, tidy[line], whole)]
        self._origins: dict[Line, frozenset[Line]] = {}
        left, right, _ = self._defined(tidy[goal])
        relations = []
        for line in rest:
            with suppress(OutOfReach):
                relations.append((line, *self._defined(tidy[line])))
        both = sp.Tuple(left, right)
        has_acts = both.has(nodes.Acts) or any(sp.Tuple(a, b).has(nodes.Acts) for _, a, b, _ in relations)
        is_differential = (both.has(nodes.Partial) or has_acts) and not both.has(nodes.Operator, nodes.Vector)
        self._convert = (
            operators.on_functions if is_differential else operators.on_kets if both.has(nodes.Acts) else None
        )
        for line, a, b, used in relations:
            with suppress(OutOfReach):
                a, b = (
                    self._convert(a, b)
                    if self._convert and (is_differential or sp.Tuple(a, b).has(nodes.Acts))
                    else (a, b)
                )
                self._origins[replace(line, left=a, right=b)] = used | {line}
        arguments = {name: frozenset(variables) for name, variables in self._arguments.items()}
        self.problem = Problem(*self._prepared(goal.left, goal.right)[:2], (), domain, setting, arguments)
        self.problem = replace(self.problem, lines=self._fitting(list(self._origins)))
        #: Whether every line was taken in, so that an example meets them all.
        self.is_whole = len(self.problem.lines) == len(rest)
        self.methods = _methods(self.problem)

    def _fitting(self, lines: list[Line]) -> tuple[Line, ...]:
        """The lines whose shapes agree with the goal's and with one another's."""
        equations, kept = [self.problem.equations[0]], []
        Shapes(equations)
        for line in lines:
            if sp.Tuple(line.left, line.right).has(nodes.Partial, nodes.Acts) and not self._convert:
                continue
            with suppress(OutOfReach):
                Shapes([*equations, sides := sp.Tuple(line.left, line.right)])
                equations.append(sides)
                kept.append(line)
        return tuple(kept)

    def _tidy(self, expression: sp.Basic) -> sp.Basic:
        """With derivatives and matrices as nodes, and E(r, t) as E."""
        if expression.is_Matrix:
            return nodes.Grid(*expression.shape, *map(self._tidy, expression))
        if isinstance(expression, sp.Derivative) and all(n.is_Integer for _, n in expression.variable_count):
            body = self._tidy(expression.expr)
            for variable in expression.variables:
                body = nodes.Rate(body, self._tidy(variable))
            return body
        if isinstance(expression, (nodes.Value, AppliedUndef)) and not (name := name_of(expression)).endswith("_"):
            names = [name_of(part) for part in expression.args[isinstance(expression, nodes.Value) :]]
            is_placed = set(names) <= {*POSITIONS[:2], "t"} or set(names) - {"t"} == {"x", "y", "z"}
            if is_placed or (name in self._bare and set(names) <= {*_USUAL_ARGUMENTS, *POSITIONS}):
                self._arguments.setdefault(name, set()).update(SPACE if n in POSITIONS else n for n in names)
                return expression.args[0] if isinstance(expression, nodes.Value) else sp.Symbol(name)
        parts = [self._tidy(part) for part in expression.args]
        return (
            expression if all(a is b for a, b in zip(parts, expression.args, strict=True)) else expression.func(*parts)
        )

    def _defines(self, line: Line, sides: sp.Tuple, whole: sp.Tuple) -> bool:
        """Take a line as a definition, if it is one."""
        head = sides[0]
        name, names = name_of(head), names_in(whole)
        if not name or any(head == other for other, _, _ in self._definitions):
            return False
        _, value, used = self._defined(sp.Tuple(0, sides[1]))
        if name in names_in(value) or (rank(head) is not rank(value) and rank(head) is not Rank.MATRIX and value != 0):
            return False
        variables = _variables(whole)
        variables |= {*POSITIONS, *_USUAL_ARGUMENTS} - {"phi", "rho"} if whole.has(nodes.Del, nodes.Basis) else set()
        owners = {stem(vector.name) for vector in whole.atoms(nodes.Vector)}
        has_components = rank(head) is Rank.COLUMN and any(f"{stem(name)}_{axis}" in names for axis in "xyz123")
        if name in variables or has_components or (name.rpartition("_")[0] in owners and rank(head) is Rank.SCALAR):
            return False
        self._definitions.append((head, value, used | {line}))
        return True

    def _defined(self, sides: sp.Tuple) -> tuple[sp.Expr, sp.Expr, frozenset[Line]]:
        """Both sides with the definitions put in, and the lines that gave these."""
        used: frozenset[Line] = frozenset()
        for head, value, lines in self._definitions:
            if (new := _put_in(sides, head, value)) != sides:
                sides, used = new, used | lines
                if sum(1 for _ in sp.preorder_traversal(sides)) > _MOST_PARTS:
                    raise OutOfReach("with its definitions put in, the line is too long")
        if sides.has(sp.nan, sp.zoo):
            raise OutOfReach("with its definitions put in, the line divides by zero")
        return sides[0], sides[1], used

    def _prepared(self, left: sp.Expr, right: sp.Expr) -> tuple[sp.Expr, sp.Expr, frozenset[Line]]:
        left, right, used = self._defined(sp.Tuple(self._tidy(left), self._tidy(right)))
        return *(self._convert(left, right) if self._convert else (left, right)), used

    def residue(self, method: Method, left: sp.Expr, right: sp.Expr) -> list[sp.Expr]:
        """Scalars that are all zero if the equation holds."""
        return method.residue(*self._prepared(left, right)[:2])[0]

    def support(self, left: sp.Expr, right: sp.Expr, methods: Sequence[Method] = ()) -> Support | None:
        """Why the equation holds in one of the ways to take it."""
        left, right, used = self._prepared(left, right)
        for method in methods or self.methods:
            if (support := method.support(left, right)) and not self._is_empty(method, left, right, support, used):
                if method is not self.methods[0] and isinstance(method, ByComponents):
                    support = replace(support, frame=method.frame.name)
                lines = used.union(*(self._origins.get(line, {line}) for line in support.grounds.lines))
                return replace(support, grounds=Grounds(lines, support.grounds.divisors))
        return None

    def _is_empty(self, method: Method, left: sp.Expr, right: sp.Expr, support: Support, used: frozenset[Line]) -> bool:
        """Whether the goal holds only since a side, a factor or a term vanishes unasked."""
        lines = used.union(*(self._origins.get(line, {line}) for line in support.grounds.lines))
        if left == 0 or right == 0:
            return False
        heads = {line.left for line in lines}
        shared = set(sp.Mul.make_args(left)) & set(sp.Mul.make_args(right)) if support.grounds.lines else set()
        suspects = [left] if len(heads) < len(lines) else [s for s in shared - heads if name_of(s)]
        suspects += [left] * (left.has(nodes.Rate) and right.has(nodes.Rate) and isinstance(method, ByWords))
        if len(lines) >= _MANY_LINES and 0 not in {line.right for line in lines}:
            suspects += [term for side in (left, right) for term in sp.Add.make_args(side)]
        return any(may_vanish(method.residue(part, sp.S.Zero)[0], method.problem.domain) for part in suspects)

    def refutation(self) -> Result | None:
        """An example against the goal, if there is one for every way to take it."""
        problem, found = self.problem, []
        if not self.is_whole:
            return None
        if isinstance(self.methods[0], ByWords) and (pairs := operators.representation(problem)):
            return _by_differential_operators(problem, pairs)
        for method in self.methods[: 1 if isinstance(self.methods[0], ByWords) else None]:
            found.append(method.refutation(problem.left, problem.right))
        return found[0] if all(found) else None


def _methods(problem: Problem) -> list[Method]:
    whole = problem.whole
    goal = problem.equations[0]
    is_scalar = not whole.has(nodes.Vector, nodes.Operator, nodes.Total, nodes.Mean, nodes.Covariance, nodes.State)
    methods: list[Method] = []
    obstacle = None
    if (is_in_space(whole) or is_scalar or whole.has(nodes.Grid, nodes.State)) and not goal.has(nodes.Linear):
        for frame in frames_of(problem):
            try:
                methods.append(ByComponents(problem, frame))
            except OutOfReach as reason:
                obstacle = obstacle or reason
    if methods:
        return methods
    if obstacle and goal.has(nodes.Del, nodes.Basis) and not goal.has(nodes.Total, nodes.Mean, nodes.Over):
        raise obstacle
    has_basis = any(part.args[2:] == OPEN and part.has(nodes.Adjoint) for part in whole.atoms(nodes.Total))
    return [
        ByWords(problem, is_complete)
        for is_complete in (False, True)[: 1 + (has_basis and not problem.setting.is_strict)]
    ]


def _by_differential_operators(problem: Problem, pairs: dict[sp.Expr, sp.Expr]) -> Result | None:
    normal = ByWords(replace(problem, lines=())).normal

    def with_adjoints_inside(side: sp.Expr) -> sp.Expr:
        compound = (part for part in side.atoms(nodes.Adjoint) if not part.args[0].is_Atom)
        return side.xreplace({part: expression_of(normal(part)) for part in compound})

    def method_for(left: sp.Expr, right: sp.Expr) -> Method:
        concrete = operators.represented(problem, pairs, *map(with_adjoints_inside, (left, right)))
        return ByComponents(concrete, frames_of(concrete)[0])

    for line in problem.lines:
        method = method_for(line.left, line.right)
        if not method.support(method.problem.left, method.problem.right):
            return None
    method = method_for(problem.left, problem.right)
    result = method.refutation(method.problem.left, method.problem.right)
    spelled = ", ".join(f"{name} = {value}".replace("*I_", "") for name, value in pairs.items() if name.free_symbols)
    return result and replace(result, evidence=(f"with {spelled}, on a function {operators.TEST_FUNCTION}",))


def _variables(whole: sp.Basic) -> set[str]:
    """The names that something is differentiated by, or integrated or summed over."""
    found = [part.args[1] for part in whole.atoms(nodes.Rate, nodes.Slope, nodes.Total, sp.Limit)]
    found += [part.args[0] for part in whole.atoms(nodes.Partial)]
    found += [x for part in whole.atoms(sp.Integral, sp.Sum, sp.Product, sp.Subs) for x in part.variables]
    found += [x for part in whole.atoms(sp.Derivative) for x, _ in part.variable_count]
    return {*map(name_of, found), *(name for part in whole.atoms(nodes.Linear) for name in part.args[2].name.split())}


def _bare_symbols(expression: sp.Basic) -> set[sp.Symbol]:
    parts = expression.args[1:] if isinstance(expression, nodes.Value) else expression.args
    return {expression} if expression.is_Symbol else set().union(*map(_bare_symbols, parts))


def _put_in(expression: sp.Basic, head: sp.Expr, value: sp.Expr) -> sp.Basic:
    """A definition is for all values of its indices, and of its arguments if these are the usual variables."""
    if expression == head:
        return value
    if isinstance(expression, nodes.Total) and expression.args[1] in value.free_symbols - head.free_symbols:
        expression = nodes.Total(*with_new_index(expression))
    start = isinstance(expression, nodes.Value)
    parts = [*expression.args[:start], *(_put_in(part, head, value) for part in expression.args[start:])]
    if any(a is not b for a, b in zip(parts, expression.args, strict=True)):
        expression = expression.func(*parts)
    if head.args and expression.func == head.func:
        own = head.args[isinstance(head, nodes.Value) :]
        usual = {
            a
            for a in own
            if a.is_Symbol and a in value.free_symbols and (a.name in _USUAL_ARGUMENTS or not a.is_commutative)
        }
        found: dict[sp.Basic, sp.Basic] = {}
        if matched(head, expression, found, usual | indices_in(head)):
            if any(rate.args[1] in found and found[rate.args[1]] != rate.args[1] for rate in value.atoms(nodes.Rate)):
                return expression
            return _with_own_indices(value).xreplace(found)
    return expression


def _with_own_indices(expression: sp.Basic) -> sp.Basic:
    """The expression with indices for its sums that nothing put into it can capture."""
    return expression.replace(nodes.Total, lambda *parts: nodes.Total(*with_new_index(nodes.Total(*parts))))
