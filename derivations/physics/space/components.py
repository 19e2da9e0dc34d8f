"""Vectors and matrices written out in components, in one frame."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import reduce
from typing import Any, TypeAlias

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.core.symbol import Str

from derivations.claims.abstract import Abstract
from derivations.physics import nodes
from derivations.physics.nodes import OutOfReach, Rank, rank
from derivations.physics.problem import SPACE, Problem, name_of
from derivations.physics.shapes import Shapes
from derivations.physics.space import regions
from derivations.physics.space.frames import Frame
from derivations.physics.space.jets import Jets

Cells: TypeAlias = sp.Expr | sp.Matrix
_LARGEST = 16
_BINDING = (sp.Integral, sp.Sum, sp.Product, sp.Limit, sp.Subs)
_STEM = re.compile(r"(bold|vec)(?![a-z])")


def stem(name: str) -> str:
    """A vector's name without its font: E for a bold E."""
    return _STEM.sub("", name)


class Components:
    """Turns an abstract expression into a scalar or a matrix of scalars."""

    def __init__(self, problem: Problem, frame: Frame, shapes: Shapes, default_size: int | None) -> None:
        self.problem, self.frame, self.shapes, self.default_size = problem, frame, shapes, default_size
        self.jets = Jets()
        self.coordinates = replace(frame.coordinates, derivative=self.jets.derivative)
        self.regions = regions.Regions(problem, frame, self.jets)
        self.dependence = problem.dependence(frame.spatial)
        self._vectors = {stem(vector.name): vector for vector in problem.whole.atoms(nodes.Vector)}
        for symbol in problem.whole.free_symbols:  # If E_x varies, so does E.
            if (owner := self._owner(symbol.name)) and symbol.name in self.dependence:
                self.dependence.setdefault(owner[0].name, set()).update(self.dependence[symbol.name])
        self._owners: dict[str, sp.Symbol] = {}
        self._done: dict[sp.Basic, Cells] = {}

    def __call__(self, expression: sp.Basic) -> Cells:
        if expression not in self._done:
            self._done[expression] = self._written_out(expression)
        return self._done[expression]

    def _written_out(self, expression: sp.Basic) -> Cells:
        if isinstance(expression, nodes.Node):
            method: Callable[..., Cells] | None = getattr(self, f"_{type(expression).__name__.lower()}", None)
            if isinstance(expression, (nodes.Unit, nodes.Rounded, nodes.Either)):
                return expression
            if method is None:
                raise OutOfReach(f"{expression} has no components")
            value = method(*expression.args)
            return value[0] if value.is_Matrix and value.shape == (1, 1) else value
        if expression.is_Symbol:
            return self._symbol(expression)
        is_cell = isinstance(expression, AppliedUndef) and expression.args in ((1,), (2,), (3,))
        if is_cell and expression.name.endswith("_") and (vector := self._vectors.get(expression.name[:-1])):
            return self(vector)[expression.args[0] - 1]
        if expression.is_Add:
            return reduce(added, map(self, expression.args))
        if expression.is_Mul:
            return self._chain(*expression.args)
        return self._function(expression) if expression.args else expression

    def _function(self, expression: sp.Basic) -> Cells:
        first, *others = map(self, expression.args)
        if isinstance(expression, _BINDING):
            bound = expression.args[0].free_symbols - expression.free_symbols | set(
                getattr(expression, "variables", ())
            )
            names = {symbol.name for symbol in expression.args[0].free_symbols if isinstance(symbol, Abstract)}
            if names or self.jets.variables_of(first) & bound or any(v.name in self.frame.places for v in bound):
                raise OutOfReach("it is not known how the quantities under this sign depend on its variable")
            return each(first, lambda cell: expression.func(cell, *others))
        if isinstance(expression, (sp.conjugate, sp.re, sp.im, sp.Abs)) and self.problem.is_complex:
            bar = each(first, self.conjugated)
            if isinstance(expression, sp.Abs):
                return sp.sqrt(first * bar)
            return {sp.conjugate: bar, sp.re: (first + bar) / 2, sp.im: (first - bar) / (2 * sp.I)}[expression.func]
        if any(other.is_Matrix for other in others):
            raise OutOfReach(f"{expression} has no components")
        if not first.is_Matrix:
            return expression.func(first, *others)
        if expression.is_Pow and first.cols == 1 and others[0].is_even:
            return first.dot(first) ** (others[0] / 2)
        if not first.is_square or (expression.is_Pow and not others[0].is_Integer):
            raise OutOfReach("only whole powers of square matrices are worked out")
        if expression.is_Pow and abs(others[0]) <= _LARGEST and first.rows <= 4:
            return first ** others[0] if others[0] > 0 else (first.adjugate() / first.det()) ** -others[0]
        if isinstance(expression, sp.exp) and first.rows == 2:
            return _exponential(first)
        raise OutOfReach(f"{expression} is not worked out")

    def conjugated(self, cell: sp.Expr) -> sp.Expr:
        """The conjugate of a scalar."""
        if cell.is_Symbol:
            return cell if self.is_real(cell) else self.jets.conjugate(cell)
        if cell.is_number:
            return sp.conjugate(cell)
        is_root = cell.is_Pow and not cell.exp.is_Integer and sp.expand(self.conjugated(cell.base) - cell.base) != 0
        is_plain = cell.is_Add or cell.is_Mul or cell.is_Pow or isinstance(cell, (sp.exp, sp.sin, sp.cos))
        if cell.is_Pow and not cell.exp.is_Integer and not is_root and not self._is_nonnegative(cell.base):
            is_plain = False
        return cell.func(*map(self.conjugated, cell.args)) if is_plain and not is_root else sp.conjugate(cell)

    def _is_nonnegative(self, value: sp.Expr) -> bool:
        terms = [term.as_coeff_Mul() for term in sp.Add.make_args(value)]
        return not self.problem.setting.is_strict or all(n > 0 and (rest == 1 or rest.is_Pow) for n, rest in terms)

    def is_real(self, symbol: sp.Symbol) -> bool:
        """Whether a symbol is taken to be real."""
        jet = self.jets.known.get(symbol)
        owner = self._owners.get(jet.name, sp.Symbol(jet.name)) if jet else symbol
        return symbol.name in self.frame.axes or self.problem.is_real(owner)

    def _variables(self, name: str) -> list[sp.Symbol]:
        variables = self.dependence.get(name, set())
        spatial = self.frame.coordinates.variables if SPACE in variables else ()
        return [*spatial, *(sp.Symbol(variable) for variable in variables - {SPACE})]

    def _owner(self, name: str) -> tuple[sp.Symbol, int] | None:
        """The vector and the axis, if this is the name of a component such as E_x or v_1."""
        head, _, axis = name.rpartition("_")
        for axes in (self.frame.axes, ["x", "y", "z"][: 3 * (self.frame.name == "Cartesian")], ["1", "2", "3"]):
            if axis in axes and head in self._vectors and name not in self._vectors:
                return self._vectors[head], axes.index(axis)
        return None

    def _symbol(self, symbol: sp.Symbol) -> Cells:
        name = symbol.name
        if name in self.frame.places and (rank(symbol) is Rank.COLUMN) == self.frame.places[name].is_Matrix:
            return self.frame.places[name]
        if rank(symbol) is not Rank.SCALAR:
            return self._array(symbol, lambda cell: self._component(cell, symbol))
        if (owner := self._owner(name)) and owner[1] < len(self(owner[0])):
            return self(owner[0])[owner[1]]
        return self.jets.field(name, variables) if (variables := self._variables(name)) else symbol

    def _component(self, name: str, owner: sp.Symbol) -> sp.Symbol:
        self._owners[name] = owner
        return self.jets.field(name, self._variables(owner.name))

    def _array(self, symbol: sp.Symbol, cell: Callable[[str], sp.Expr]) -> sp.Matrix:
        height, width = map(self._size, self.shapes.of(symbol))
        name = stem(symbol.name) + ("," if "_" in symbol.name else "_")
        if width > 1 or height != 3:
            return sp.Matrix(
                height, width, lambda row, column: cell(f"{name}{row + 1}{column + 1 if width > 1 else ''}")
            )
        if self.frame.name == "Cartesian" or SPACE in self.dependence.get(symbol.name, ()) or not self._has_del:
            return sp.Matrix([cell(name + axis.rstrip("′")) for axis in self.frame.axes])
        # The components of a constant vector along curved axes are not constant.
        return reduce(added, (cell(name + axis) * self.frame.directions[axis] for axis in "xyz"))

    @property
    def _has_del(self) -> bool:
        return bool(self.problem.whole.has(nodes.Del, nodes.Rate, nodes.Over))

    def _size(self, size: Any) -> int:
        if isinstance(size, tuple):
            size = reduce(int.__mul__, map(self._size, size))
        size = self.default_size if isinstance(size, str) else size
        if size is None or size > _LARGEST:
            raise OutOfReach("the size of a matrix is not known, or is too large to write out")
        return int(size)

    def _value(self, head: sp.Symbol, *arguments: sp.Expr) -> Cells:
        values: list[sp.Expr] = []
        for argument in arguments:
            if name_of(argument) in self.frame.places and rank(argument) is Rank.COLUMN:
                values += self.frame.coordinates.variables
            elif rank(argument) is not Rank.SCALAR and self.frame.name != "Cartesian":
                raise OutOfReach("a function of a vector is written out in Cartesian coordinates only")
            else:
                values += cells(self(argument))
        if rank(head) is Rank.SCALAR:
            return sp.Function(head.name)(*values)
        return self._array(head, lambda cell: sp.Function(cell)(*values))

    def _identity(self) -> Cells:
        return sp.S.One

    def _basis(self, axis: Str) -> Cells:
        if axis.name not in self.frame.directions:
            raise OutOfReach(f"{axis} is no coordinate of the {self.frame.name} system")
        return self.frame.directions[axis.name]

    def _state(self, number: sp.Basic) -> Cells:
        if number not in (0, 1):
            raise OutOfReach("only |0⟩ and |1⟩ are written out")
        return sp.eye(2)[:, int(number)]

    def _grid(self, height: sp.Integer, width: sp.Integer, *parts: sp.Expr) -> Cells:
        if any(rank(part) is not Rank.SCALAR for part in parts):
            raise OutOfReach("a matrix of blocks is not written out")
        if self.frame.name != "Cartesian" and 3 in (height, width):
            raise OutOfReach("it is not clear along which axes these components are")
        return sp.Matrix(height, width, list(map(self, parts)))

    def _chain(self, *factors: sp.Expr) -> Cells:
        scalar = sp.S.One
        open_: list[sp.Matrix] = []
        for value in map(self, factors):
            if value.is_Matrix and open_ and open_[-1].cols > 1:
                value = multiplied(open_.pop(), value)
            if value.is_Matrix and value.shape != (1, 1):
                open_.append(value)
            else:
                scalar *= value[0] if value.is_Matrix else value
        return reduce(multiplied, open_) * scalar if open_ else scalar

    def _tensor(self, *factors: sp.Expr) -> Cells:
        values = [(self(factor), rank(factor) is Rank.MATRIX) for factor in factors]
        blocks = [v if v.is_Matrix else v * sp.eye(2 if is_matrix else 1) for v, is_matrix in values]
        self._size(tuple(max(block.shape) for block in blocks))
        return sp.Matrix(sp.kronecker_product(*blocks))

    def _transpose(self, operand: sp.Expr) -> Cells:
        return value.T if (value := self(operand)).is_Matrix else value

    def _conjugate(self, operand: sp.Expr) -> Cells:
        return each(self(operand), self.conjugated)

    def _adjoint(self, operand: sp.Expr) -> Cells:
        return each(self._transpose(operand), self.conjugated)

    def _commutator(self, a: sp.Expr, b: sp.Expr) -> Cells:
        return added(self._chain(a, b), -self._chain(b, a))

    def _anticommutator(self, a: sp.Expr, b: sp.Expr) -> Cells:
        return added(self._chain(a, b), self._chain(b, a))

    def _column(self, operand: sp.Expr, size: int | None = None) -> sp.Matrix:
        value = self(operand)
        if value == 0 and size:
            return sp.zeros(size, 1)
        if not value.is_Matrix or value.cols != 1 or value.rows != (size or value.rows):
            raise OutOfReach(f"{operand} is not a vector of the size that its place asks for")
        return value

    def _dot(self, a: sp.Expr, b: sp.Expr) -> Cells:
        first = self._column(a)
        return sp.Add(*(x * y for x, y in zip(first, self._column(b, first.rows), strict=True)))

    def _cross(self, a: sp.Expr, b: sp.Expr) -> Cells:
        return self._column(a, 3).cross(self._column(b, 3))

    def _norm(self, operand: sp.Expr) -> Cells:
        return sp.sqrt(sp.Add(*(cell * self.conjugated(cell) for cell in cells(self(operand)))))

    def _square(self, operand: sp.Expr) -> sp.Matrix:
        if not (value := self(operand)).is_Matrix or not value.is_square:
            raise OutOfReach(f"{operand} is not a square matrix of a known size")
        return value

    def _trace(self, operand: sp.Expr) -> Cells:
        return self._square(operand).trace()

    def _determinant(self, operand: sp.Expr) -> Cells:
        return self._square(operand).det(method="berkowitz")

    def _entry(self, operand: sp.Expr, *indices: sp.Basic) -> Cells:
        value = self(operand)
        if len(indices) == 1 and isinstance(indices[0], Str):
            return self._column(operand, 3).dot(self._basis(indices[0]))
        shape = (value.shape if len(indices) == 2 else (len(value),)) if value.is_Matrix else (0,) * len(indices)
        if len(shape) != len(indices) or not all(
            i.is_Integer and 1 <= i <= n for i, n in zip(indices, shape, strict=True)
        ):
            raise OutOfReach("the index of a cell is not known")
        return value[indices[0] - 1, indices[1] - 1] if len(indices) == 2 else value[indices[0] - 1]

    def _epsilon(self, *indices: sp.Expr) -> Cells:
        if not all(index in (1, 2, 3) for index in indices):
            raise OutOfReach("the indices of ε run from 1 to 3")
        return sp.LeviCivita(*indices)

    def _total(self, body: sp.Expr, index: sp.Symbol, start: sp.Basic, end: sp.Basic) -> Cells:
        if isinstance(start, Str) and self.default_size == 3 and self.problem.whole.has(nodes.Epsilon, nodes.Cross):
            start, end = sp.S.One, sp.Integer(3)
        if not (start.is_Integer and end.is_Integer and 0 <= end - start < _LARGEST):
            raise OutOfReach("a sum of unknown length is not written out")
        return reduce(added, (self(body.xreplace({index: sp.Integer(n)})) for n in range(start, end + 1)))

    def _gradient(self, operand: sp.Expr) -> Cells:
        if (value := self(operand)).is_Matrix:
            raise OutOfReach("the gradient of a vector is not written out")
        return self.coordinates.gradient(value)

    def _divergence(self, operand: sp.Expr) -> Cells:
        return self.coordinates.divergence(self._column(operand, 3))

    def _curl(self, operand: sp.Expr) -> Cells:
        return self.coordinates.curl(self._column(operand, 3))

    def _laplacian(self, operand: sp.Expr) -> Cells:
        return self.coordinates.laplacian(self._column(operand, 3) if self(operand).is_Matrix else self(operand))

    def _along(self, direction: sp.Expr, operand: sp.Expr) -> Cells:
        along = self._column(direction, 3)
        return self._straight(self(operand), lambda cell: along.dot(self.coordinates.gradient(cell)))

    def _rate(self, operand: sp.Expr, variable: sp.Expr) -> Cells:
        if not variable.is_Symbol or (variable.name in self.frame.places and variable.name not in "xyz"):
            raise OutOfReach(f"the derivative by {variable} is not written out in {self.frame.name} coordinates")
        if variable.name in self.frame.places:
            return self._along(nodes.Basis(variable.name), operand)
        if variable.name in self.frame.axes:
            return self._straight(self(operand), lambda cell: self.jets.derivative(cell, variable))
        is_turning = any(basis.args[0].name not in "xyz" for basis in operand.atoms(nodes.Basis))
        if self.frame.name != "Cartesian" and is_turning and not self.problem.whole.has(nodes.Del):
            raise OutOfReach("unit vectors that turn along a path are not written out")
        return each(self(operand), lambda cell: self.jets.derivative(cell, variable))

    def _straight(self, value: Cells, derivative: Callable[[sp.Expr], sp.Expr]) -> Cells:
        """A derivative of a vector, taken along fixed axes since curved ones turn."""
        if self.frame.name == "Cartesian" or not value.is_Matrix:
            return each(value, derivative)
        if value.shape != (3, 1):
            raise OutOfReach("matrices are written out in Cartesian coordinates only")
        turn = sp.Matrix.hstack(*(self.frame.directions[axis] for axis in "xyz"))
        return turn * (turn.T * value).applyfunc(derivative)

    def _element(self) -> Cells:
        return sp.Matrix(regions.DIRECTION)

    def _over(self, body: sp.Expr, element: Str, region: sp.Basic, is_closed: sp.Integer) -> Cells:
        if body.has(nodes.Over):
            raise OutOfReach("an integral over a region stands inside another")
        return self.regions.integral(self(body), element.name, region, bool(is_closed))


def each(value: Cells, function: Callable[[sp.Expr], sp.Expr]) -> Cells:
    """The function of a scalar, or of each cell."""
    return value.applyfunc(function) if value.is_Matrix else function(value)


def cells(value: Cells) -> list[sp.Expr]:
    """The scalars of a value, row by row."""
    return list(value) if value.is_Matrix else [value]


def alike(a: Cells, b: Cells) -> tuple[Cells, Cells]:
    """Two values in one shape; a scalar beside a matrix is a multiple of the identity."""
    if b.is_Matrix and not a.is_Matrix:
        return alike(b, a)[::-1]
    if a.is_Matrix and not b.is_Matrix and (b == 0 or a.is_square):
        b = sp.zeros(*a.shape) if b == 0 else b * sp.eye(a.rows)
    if getattr(a, "shape", None) != getattr(b, "shape", None):
        raise OutOfReach("two values of different shapes are added or equated")
    return a, b


def added(a: Cells, b: Cells) -> Cells:
    """The sum of two values."""
    a, b = alike(a, b)
    return a + b


def multiplied(a: sp.Matrix, b: sp.Matrix) -> sp.Matrix:
    """The product of two matrices."""
    if a.cols != b.rows:
        raise OutOfReach("two matrices do not fit together")
    return a * b


def _exponential(matrix: sp.Matrix) -> sp.Matrix:
    """For two rows, by Cayley and Hamilton."""
    mean = matrix.trace() / 2
    rest = matrix - mean * sp.eye(2)
    root = sp.sqrt(sp.factor(-rest.det()))
    return sp.exp(mean) * (sp.cosh(root) * sp.eye(2) + (1 if root == 0 else sp.sinh(root) / root) * rest)
