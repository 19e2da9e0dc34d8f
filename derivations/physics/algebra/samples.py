"""Concrete matrices, sequences and distributions for the names of a problem, and the value of a formula for them.

This works on the formula as written, and shares nothing with the normal form.
"""

import random
from collections.abc import Callable, Mapping
from functools import reduce
from itertools import product
from typing import Any, TypeAlias

import sympy as sp
from flint import acb, acb_mat
from sympy.core.function import AppliedUndef
from sympy.core.symbol import Str

from derivations.claims.abstract import Abstract
from derivations.physics import nodes
from derivations.physics.algebra import balls
from derivations.physics.algebra.balls import Ball
from derivations.physics.nodes import OutOfReach, Rank, rank
from derivations.physics.problem import Problem, name_of
from derivations.physics.shapes import Shapes
from numerics.program import compiled

#: The values of bound symbols, and under OUTCOME the number of the outcome of chance.
Place: TypeAlias = Mapping[Any, Any]
OUTCOME = "outcome"
_LONGEST_SUM = 40
_STEP = acb(2) ** -80


class Sample:
    """One choice of all values. Each is drawn when it is first asked for, and kept in ``leaves``."""

    def __init__(self, problem: Problem, shapes: Shapes, size: int, seed: int, fixed: Mapping[sp.Symbol, acb]) -> None:
        self.problem, self.shapes, self.size, self.seed, self.fixed = problem, shapes, size, seed, fixed
        self.leaves: dict[str, Ball] = {}
        self.real_leaves: set[str] = set()
        self.outcomes = 2 * size if problem.whole.has(nodes.Mean, nodes.Covariance) else 1
        self._dependence = problem.dependence()
        self._sizes: dict[Any, int] = {}
        self._is_uniform = problem.whole.has(nodes.Tensor, nodes.Entry, nodes.State)
        self._given = {part.args[-2] for part in problem.whole.atoms(nodes.Mean, nodes.Covariance)} - {sp.Tuple()}
        if len(self._given) > 1 or not all(map(name_of, next(iter(self._given), ()))):
            raise OutOfReach("no distribution is drawn for these conditions")

    def __call__(self, expression: sp.Basic, place: Place) -> Ball:
        if expression in place:
            return place[expression]
        if isinstance(expression, nodes.Node):
            method: Callable[..., Ball] | None = getattr(self, f"_{type(expression).__name__.lower()}", None)
            if method is None:
                raise OutOfReach(f"no value is drawn for {expression}")
            return balls.plain(method(place, *expression.args))
        if expression.is_Symbol:
            return self.fixed[expression] if expression in self.fixed else self._value(place, expression)
        if isinstance(expression, AppliedUndef):
            return self._value(place, sp.Symbol(expression.name), *expression.args)
        if isinstance(expression, sp.Sum):
            return self(
                reduce(lambda body, own: nodes.Total(body, *own), expression.limits, expression.function), place
            )
        if not expression.has(Abstract, AppliedUndef):
            program = compiled(expression)
            return program({symbol: self(symbol, place) for symbol in program.symbols})[0]
        if not (expression.is_Add or expression.is_Mul or expression.is_Pow or expression.is_Function):
            raise OutOfReach(f"no value is drawn for {expression}")
        return balls.applied(expression, [self(part, place) for part in expression.args])

    def _length(self, size: Any) -> int:
        if isinstance(size, tuple):
            return reduce(int.__mul__, map(self._length, size))
        if not isinstance(size, str):
            return int(size)
        if size not in self._sizes:  # Sizes that need not be equal are not. Rows are the more, as in a regression.
            count = len(self._sizes)
            self._sizes[size] = self.size + (0 if self._is_uniform else (count + self.seed + 1) % 2 + count // 2)
        return self._sizes[size]

    def leaf(self, key: str, shape: tuple[int, int] | None, is_real: bool, is_positive: bool = False) -> Ball:
        """The value of this name: small whole numbers in a matrix, and a short binary fraction for a scalar."""
        if key not in self.leaves:
            draw = random.Random(f"{key} {self.seed}")

            def cell() -> acb:
                real = draw.choice((1, 2, 3, 4) if is_positive else (-3, -2, -1, 1, 2, 3, 4))
                return acb(real, 0 if is_real else draw.randint(-2, 2))

            if shape:
                self.leaves[key] = acb_mat(*shape, [cell() for _ in range(shape[0] * shape[1])])
            else:
                self.leaves[key] = cell() / 2 + acb(draw.randint(1, 7)) / 16
            self.real_leaves |= {key} if is_real else set()
        return self.leaves[key]

    def _value(self, place: Place, head: sp.Symbol, *arguments: sp.Expr) -> Ball:
        name, problem = head.name, self.problem
        values = [self(argument, place) for argument in arguments]
        if any(argument.has(*place.get(nodes.Rate, ())) for argument in arguments):
            raise OutOfReach(f"no smooth function is drawn for {name}")
        key = name + (f"({', '.join(map(balls.label, values))})" if values else "")
        if self.outcomes > 1 and name in problem.random:
            is_given = any(name == name_of(part) for given in self._given for part in given)
            key += f" in outcome {place.get(OUTCOME, 0) // (2 if is_given else 1) + 1}"
        whole = nodes.Value(head, *arguments) if arguments else head
        key += "".join(
            f" at {point}" for sign, point in place.get(nodes.Linear, ()) if problem.varies_under(sign, whole)
        )
        shape = None if rank(head) is Rank.SCALAR else tuple(map(self._length, self.shapes.of(head)))
        is_real = problem.is_real(head)
        value = self.leaf(key, shape, is_real, is_positive=not shape and not problem.setting.is_strict)  # type: ignore[arg-type]
        variables = [self(sp.Symbol(variable), place) for variable in sorted(self._dependence.get(name, ()))]
        if any(isinstance(variable, acb_mat) for variable in variables):
            raise OutOfReach(f"{name} depends on a vector or a matrix")
        for number, variable in enumerate([*variables, sum(variables[1:], variables[0])] if variables else ()):
            value = value + self.leaf(f"{key} ~{number}", shape, is_real) * (variable / (number + 2)).exp()  # type: ignore[arg-type]
        return value

    def _identity(self, _: Place) -> Ball:
        return acb(1)

    def _state(self, place: Place, label: sp.Basic) -> Ball:
        if isinstance(label, Str):
            ket = self.leaf("state", (self.size, 1), False)
            return ket / balls.norm(ket)
        number = self._whole(label, place)
        if not 0 <= number < self.size:
            raise OutOfReach("the basis that is drawn is too small")
        return acb_mat(self.size, 1, [int(row == number) for row in range(self.size)])

    def _whole(self, expression: sp.Basic, place: Place) -> int:
        number = self(expression, place).unique_fmpz() if expression.is_finite is not False else None
        if number is None:
            raise OutOfReach(f"{expression} is no whole number")
        return int(number)

    def _grid(self, place: Place, height: sp.Integer, width: sp.Integer, *cells: sp.Expr) -> Ball:
        if any(rank(cell) is not Rank.SCALAR for cell in cells):
            raise OutOfReach("no value is drawn for a matrix of blocks")
        return acb_mat(int(height), int(width), [self(cell, place) for cell in cells])

    def _chain(self, place: Place, *factors: sp.Expr) -> Ball:
        return balls.product([self(factor, place) for factor in factors])

    def _tensor(self, place: Place, *factors: sp.Expr) -> Ball:
        sizes = [self.size if rank(factor) is Rank.MATRIX else 1 for factor in factors]
        return reduce(balls.kronecker, map(balls.as_matrix, (self(factor, place) for factor in factors), sizes))

    def _transpose(self, place: Place, operand: sp.Expr) -> Ball:
        return balls.transposed(self(operand, place))

    def _conjugate(self, place: Place, operand: sp.Expr) -> Ball:
        return self(operand, place).conjugate()

    def _adjoint(self, place: Place, operand: sp.Expr) -> Ball:
        return self._transpose(place, operand).conjugate()

    def _commutator(self, place: Place, a: sp.Expr, b: sp.Expr) -> Ball:
        return balls.added(self._chain(place, a, b), -self._chain(place, b, a))

    def _anticommutator(self, place: Place, a: sp.Expr, b: sp.Expr) -> Ball:
        return balls.added(self._chain(place, a, b), self._chain(place, b, a))

    def _dot(self, place: Place, a: sp.Expr, b: sp.Expr) -> Ball:
        return balls.product([self._transpose(place, a), self(b, place)])

    def _norm(self, place: Place, operand: sp.Expr) -> Ball:
        return balls.norm(self(operand, place))

    def _square(self, place: Place, operand: sp.Expr) -> acb_mat:
        value = self(operand, place)
        if isinstance(value, acb) and rank(operand) is Rank.MATRIX:
            sizes = {self._length(self.shapes.of(symbol)[0]) for symbol in self.problem.whole.atoms(nodes.Operator)}
            return balls.as_matrix(value, max(sizes, default=self.size))
        return balls.as_matrix(value, 1)

    def _trace(self, place: Place, operand: sp.Expr) -> Ball:
        return self._square(place, operand).trace()

    def _determinant(self, place: Place, operand: sp.Expr) -> Ball:
        return self._square(place, operand).det()

    def _entry(self, place: Place, operand: sp.Expr, *indices: sp.Basic) -> Ball:
        value = balls.as_matrix(self(operand, place), self.size)
        numbers = [self._whole(index, place) - 1 for index in indices if not isinstance(index, Str)]
        row, column = (
            numbers if len(numbers) == 2 else (*numbers, 0)[:2] if value.ncols() == 1 else (0, *numbers, -1)[:2]
        )
        if not numbers or not (0 <= row < value.nrows() and 0 <= column < value.ncols()):
            raise OutOfReach("there is no such cell")
        return value[row, column]

    def _total(self, place: Place, body: sp.Expr, index: sp.Symbol, start: sp.Basic, end: sp.Basic) -> Ball:
        first, last = (1, self.size) if isinstance(start, Str) else (self._whole(start, place), self._whole(end, place))
        if last - first > _LONGEST_SUM:
            raise OutOfReach("the sum is too long")
        return reduce(balls.added, (self(body, {**place, index: acb(n)}) for n in range(first, last + 1)), acb(0))

    def _linear(self, place: Place, body: sp.Expr, *rest: Any) -> Ball:
        """A weighted sum over two points, which is as linear as any integral."""
        sign, terms = nodes.Linear(body, *rest), []
        for point in (f"{rest[0]} 1", f"{rest[0]} 2"):
            own = {
                symbol: acb(int(point[-1])) for symbol in body.free_symbols - sign.free_symbols if symbol.is_commutative
            }
            inner = {**place, **own, nodes.Linear: (*place.get(nodes.Linear, ()), (sign, point))}
            weight = self.leaf(f"weight {point}{[balls.label(self(i, place)) for i in rest[2]]}", None, True, True)
            terms.append(self(body, inner) * weight)
        return reduce(balls.added, terms)

    def _mean(self, place: Place, body: sp.Expr, given: sp.Tuple, tag: Str) -> Ball:
        first = place.get(OUTCOME, 0) // 2 * 2
        outcomes = (first, first + 1) if given else range(self.outcomes)
        weights = [random.Random(f"{tag} {outcome}").randint(1, 5) if tag.name else 1 for outcome in outcomes]
        values = (self(body, {**place, OUTCOME: o}) * weight for o, weight in zip(outcomes, weights, strict=True))
        return reduce(balls.added, values) / sum(weights)

    def _covariance(self, place: Place, a: sp.Expr, b: sp.Expr, *how: Any) -> Ball:
        first, second = (part - nodes.Mean(part, *how) for part in (a, b))
        return self._mean(place, nodes.Chain(first, nodes.Transpose(second)), *how)

    def _shifted(self, place: Place, body: sp.Expr, variable: sp.Expr, step: Ball) -> Ball:
        """A central difference, whose error is far below the digits that are compared."""
        place = {**place, nodes.Rate: (*place.get(nodes.Rate, ()), variable)}
        here = self(variable, place)
        ahead, behind = (self(body, {**place, variable: here + step * sign}) for sign in (1, -1))
        return balls.middle((ahead - behind) / (2 * _STEP))

    def _rate(self, place: Place, body: sp.Expr, variable: sp.Expr) -> Ball:
        if not variable.is_Symbol:
            raise OutOfReach(f"no derivative by {variable} is drawn")
        return self._shifted(place, body, variable, _STEP)

    def _slope(self, place: Place, body: sp.Expr, variable: sp.Expr) -> Ball:
        if not variable.is_Symbol or not body.has(variable) or rank(body) is Rank.MATRIX:
            raise OutOfReach(f"it is not known how {body} depends on {variable}")
        height, width = (here := self(variable, place)).nrows(), here.ncols()
        steps = [
            acb_mat(height, width, [_STEP * (cell == other) for other in product(range(height), range(width))])
            for cell in product(range(height), range(width))
        ]
        slopes = [balls.cells(self._shifted(place, body, variable, step)) for step in steps]
        if rank(body) is Rank.SCALAR:
            return acb_mat(height, width, [cells[0] for cells in slopes])
        return acb_mat(slopes) if rank(body) is Rank.ROW else acb_mat(slopes).transpose()
