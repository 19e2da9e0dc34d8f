"""The sizes of vectors and matrices, as far as the way in which they are combined fixes them."""

from collections.abc import Hashable, Iterable
from typing import TypeAlias

import sympy as sp

from derivations.physics import nodes
from derivations.physics.nodes import OutOfReach, Rank, rank

#: A number; a text that stands for an unknown number; or the sizes of the factors of a tensor product.
Size: TypeAlias = Hashable
Shape: TypeAlias = tuple[Size, Size]
_IN_SPACE = (nodes.Cross, nodes.Del, nodes.Basis, nodes.Element)


class Shapes:
    """The shapes in some equations. X in X(XᵀX)⁻¹Xᵀ need not be square, but A in A⁻¹ must be.

    >>> X = nodes.Operator("X")
    >>> Shapes([sp.Tuple(nodes.Chain(nodes.Transpose(X), X) ** -1, 1)]).is_square(X)
    False
    """

    def __init__(self, equations: Iterable[sp.Tuple], square: Iterable[sp.Symbol] = ()) -> None:
        self._same_as: dict[Size, Size] = {}
        self._fresh = 0
        for symbol in square:
            self._squared(self._shape(symbol))
        for equation in equations:
            self._common(equation.args)

    def of(self, expression: sp.Expr) -> Shape:
        """The height and the width of what is not a scalar."""
        height, width = self._shape(expression) or (1, 1)
        return self._root(height), self._root(width)

    def is_square(self, expression: sp.Expr) -> bool:
        """Whether a matrix must be square."""
        height, width = self.of(expression)
        return height == width

    def _root(self, size: Size) -> Size:
        while size in self._same_as:
            size = self._same_as[size]
        return tuple(map(self._root, size)) if isinstance(size, tuple) else size

    def _unite(self, first: Size, second: Size) -> None:
        first, second = sorted((self._root(first), self._root(second)), key=lambda size: not isinstance(size, str))
        if first == second:
            return
        if isinstance(first, str):
            if repr(first) in repr(second):
                raise OutOfReach("a space is a factor of itself")
            self._same_as[first] = second
        elif isinstance(first, tuple) and isinstance(second, tuple):
            for pair in zip(first, second, strict=False) if len(first) == len(second) else ():
                self._unite(*pair)
        elif isinstance(first, int) and isinstance(second, int):
            raise OutOfReach(f"the sizes {first} and {second} do not fit together")

    def _unknown(self) -> Size:
        self._fresh += 1
        return f"size {self._fresh}"

    def _squared(self, shape: Shape | None) -> Shape | None:
        if shape:
            self._unite(*shape)
        return shape

    def _common(self, terms: Iterable[sp.Expr]) -> Shape | None:
        terms = [term for term in terms if term != 0]
        shapes = [shape for shape in map(self._shape, terms) if shape]
        ranks = set(map(rank, terms))
        if len(ranks) > 1 and ranks != {Rank.SCALAR, Rank.MATRIX}:
            raise OutOfReach(" and ".join(sorted(f"a {kind.value}" for kind in ranks)) + " are added or equated")
        for shape in shapes[1:]:
            self._unite(shapes[0][0], shape[0])
            self._unite(shapes[0][1], shape[1])
        if not shapes:
            return None
        return self._squared(shapes[0]) if Rank.SCALAR in ranks else shapes[0]

    def _shape(self, expression: sp.Basic) -> Shape | None:
        kind = rank(expression)
        if isinstance(expression, (nodes.Vector, nodes.Operator)):
            name = "ket" if nodes.is_ket(expression) and expression.name[1:2].isdigit() else expression.name
            return f"rows of {name}", 1 if kind is Rank.COLUMN else f"columns of {name}"
        if expression.is_Add or isinstance(expression, (nodes.Commutator, nodes.Anticommutator)):
            shape = self._common(expression.args)
            return shape if expression.is_Add else self._squared(shape)
        if expression.is_Mul or isinstance(expression, nodes.Chain):
            return self._product(expression.args)
        if isinstance(expression, nodes.Dot):
            self._common(expression.args)
            return None
        shapes = [self._shape(part) for part in expression.args]
        if isinstance(expression, nodes.Node):
            return self._of_node(expression, shapes)
        shape = next(filter(None, shapes), None)
        is_linear = isinstance(expression, (sp.Integral, sp.Sum, sp.Limit, sp.Tuple, sp.Piecewise))
        return None if kind is Rank.SCALAR else shape if is_linear or kind is not Rank.MATRIX else self._squared(shape)

    def _of_node(self, node: nodes.Node, shapes: list[Shape | None]) -> Shape | None:
        first = shapes[0] if shapes else None
        if isinstance(node, (nodes.Trace, nodes.Determinant)):
            self._squared(first)
        if isinstance(node, _IN_SPACE):
            for shape in filter(None, shapes):
                self._unite(shape[0], 3)
            return None if node.rank is Rank.SCALAR else (3, 1 if node.rank is Rank.COLUMN else 3)
        if node.rank is Rank.SCALAR:
            return None
        if isinstance(node, nodes.Grid) and not any(shapes):
            return int(node.args[0]), int(node.args[1])
        if isinstance(node, nodes.Tensor):
            heights, widths = zip(*filter(None, shapes), strict=True)
            return 1 if node.rank is Rank.ROW else heights, 1 if node.rank is Rank.COLUMN else widths
        if isinstance(node, (nodes.Slope, nodes.Covariance)):
            other = shapes[1]
            return (first[0], other[0]) if first and other else first or other
        if first and not isinstance(node, nodes.Grid):
            return (first[1], first[0]) if isinstance(node, nodes.Transpose) else first
        size = self._unknown()
        return size, 1 if node.rank is Rank.COLUMN else size

    def _product(self, factors: Iterable[sp.Expr]) -> Shape | None:
        open_: list[Shape] = []
        for shape in filter(None, map(self._shape, factors)):
            if open_ and open_[-1][1] != 1:
                if shape[0] == 1:
                    raise OutOfReach("a row vector stands to the right of a matrix")
                self._unite(open_[-1][1], shape[0])
                shape = (open_.pop()[0], shape[1])
            if shape != (1, 1):
                open_.append(shape)
        if len(open_) > 2 or (len(open_) == 2 and open_[1][0] != 1):
            raise OutOfReach("vectors stand side by side with no product between them")
        return (open_[0][0], open_[-1][1]) if open_ else None
