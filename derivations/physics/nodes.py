"""Vectors, operators, means and units as SymPy nodes that never rewrite themselves, so that they stay as written."""

import re
from enum import Enum
from functools import lru_cache
from typing import Any, ClassVar

import sympy as sp
from sympy.core.symbol import Str
from sympy.printing.precedence import PRECEDENCE, precedence

from derivations.claims.abstract import Abstract


class OutOfReach(Exception):
    """A method cannot handle this, for the reason given. It says nothing of whether a claim holds."""


class Rank(Enum):
    """What sort of value an expression has. A scalar beside a matrix is a multiple of the identity."""

    SCALAR = "scalar"
    COLUMN = "vector"
    ROW = "row vector"
    MATRIX = "matrix"

    @property
    def transposed(self) -> "Rank":
        """The rank of the transpose."""
        return {Rank.COLUMN: Rank.ROW, Rank.ROW: Rank.COLUMN}.get(self, self)


class _Named(sp.Symbol, Abstract):
    def __new__(cls, name: str, **_: bool) -> Any:
        return super().__new__(cls, name, commutative=False)

    def _latex(self, printer: Any) -> str:
        name = self.name.replace("˯", "_").strip("⟦⟧").rstrip("_,")
        if match := re.fullmatch(r"\|(.*?)[_,]*>.*", name):
            return rf"\left|{printer.doprint(sp.Symbol(match[1]))}\right\rangle"
        return str(printer.doprint(sp.Symbol(name)))


class Vector(_Named):
    """An arbitrary column. If its name starts with a bar, it is a ket."""


class Operator(_Named):
    """An arbitrary matrix or linear operator."""


class Node(Abstract):
    """An operation on its arguments. A plain string among them is a tag."""

    #: How it is printed. The arguments come in brackets where they need them, unless the form has its own.
    form: ClassVar[str] = ""
    #: The same in LaTeX, with #1, #2 for the arguments, and !1 for one that never needs brackets.
    typeset: ClassVar[str] = ""

    def __new__(cls, *arguments: Any) -> Any:
        return sp.Expr.__new__(cls, *(Str(a) if isinstance(a, str) else sp.sympify(a, strict=True) for a in arguments))

    @property
    def rank(self) -> Rank:
        """What sort of value it has."""
        return Rank.SCALAR

    @property
    def is_number(self) -> bool:
        """Never, or SymPy would try to evaluate it."""
        return False

    def _eval_is_commutative(self) -> bool:
        return self.rank is Rank.SCALAR

    def _sympystr(self, printer: Any) -> str:
        level = 0 if self.form.endswith((")", "]", "|")) else PRECEDENCE["Mul"]
        return self.form.format(*(printer.parenthesize(argument, level) for argument in self.args))

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        def part(slot: re.Match[str]) -> str:
            argument = self.args[int(slot[2]) - 1]
            text = printer.doprint(sp.Symbol(argument.name) if isinstance(argument, Str) else argument)
            is_loose = slot[1] == "#" and precedence(argument) <= PRECEDENCE["Mul"] - isinstance(self, Chain)
            return rf"\left({text}\right)" if is_loose else str(text)

        text = re.sub(r"([#!])(\d+)", part, self._typeset())
        return rf"\left({text}\right)^{{{exp}}}" if exp else text

    def _typeset(self) -> str:
        return self.typeset

    def _slots(self, start: int, between: str, mark: str = "!", end: int | None = None) -> str:
        return between.join(f"{mark}{place + 1}" for place in range(len(self.args))[start:end])


class _Like(Node):
    """It has the rank of its first argument."""

    @property
    def rank(self) -> Rank:
        return rank(self.args[0])


class _Column(Node):
    rank = Rank.COLUMN


class Identity(Node):
    """The identity, of whatever size its place asks for."""

    form, rank = "I_", Rank.MATRIX
    typeset = r"\mathbb{1}"


class Basis(_Column):
    """The unit vector of a coordinate."""

    form = "{}hat"
    typeset = r"\hat{!1}"


class State(_Column):
    """The ket of this number in an orthonormal basis; with an empty tag, the normalised state meant in ⟨A⟩."""

    form = "|{}>"
    typeset = r"\left|!1\right\rangle"


class Value(_Like):
    """A name with indices or arguments: A_i, |v_i⟩, V(r)."""

    def _sympystr(self, printer: Any) -> str:
        return f"{self.args[0]}({', '.join(map(printer.doprint, self.args[1:]))})"

    def _typeset(self) -> str:
        return rf"!1\left({self._slots(1, ', ')}\right)"


class Grid(Node):
    """A matrix written out: its height, its width, and its cells row by row."""

    @property
    def rank(self) -> Rank:
        height, width = self.args[:2]
        if any(rank(cell) is not Rank.SCALAR for cell in self.args[2:]):
            return Rank.MATRIX
        return Rank.COLUMN if width == 1 else Rank.ROW if height == 1 else Rank.MATRIX

    def _sympystr(self, printer: Any) -> str:
        width, cells = int(self.args[1]), [printer.doprint(cell) for cell in self.args[2:]]
        return "[" + ", ".join(f"[{', '.join(cells[at : at + width])}]" for at in range(0, len(cells), width)) + "]"

    def _typeset(self) -> str:
        width = int(self.args[1])
        rows = r" \\ ".join(self._slots(at, " & ", end=at + width) for at in range(2, len(self.args), width))
        return rf"\begin{{pmatrix}} {rows} \end{{pmatrix}}"


class Chain(Node):
    """A product in the order written. Even its scalars keep their places, since d/dx does not commute with x."""

    precedence = PRECEDENCE["Mul"]

    @property
    def rank(self) -> Rank:
        left: list[Rank] = []
        for kind in map(rank, self.args):
            if kind is Rank.COLUMN and Rank.ROW in left:
                del left[len(left) - 1 - left[::-1].index(Rank.ROW) :]
            elif kind is not Rank.SCALAR:
                left.append(kind)
        if not left:
            return Rank.SCALAR
        if Rank.COLUMN not in left:
            return Rank.ROW if Rank.ROW in left else Rank.MATRIX
        return Rank.MATRIX if Rank.ROW in left else Rank.COLUMN

    def _sympystr(self, printer: Any) -> str:
        return "*".join(printer.parenthesize(factor, PRECEDENCE["Mul"], strict=True) for factor in self.args)

    def _typeset(self) -> str:
        return self._slots(0, " ", "#")


class Tensor(Node):
    """The Kronecker product."""

    precedence = PRECEDENCE["Mul"]

    @property
    def rank(self) -> Rank:
        ranks = set(map(rank, self.args)) - {Rank.SCALAR}
        return ranks.pop() if len(ranks) == 1 else Rank.MATRIX

    def _sympystr(self, printer: Any) -> str:
        return " ⊗ ".join(printer.parenthesize(factor, PRECEDENCE["Mul"]) for factor in self.args)

    def _typeset(self) -> str:
        return self._slots(0, r" \otimes ", "#")


class Transpose(Node):
    """Rows for columns."""

    form = "{}^T"
    typeset = r"{#1}^{\top}"

    @property
    def rank(self) -> Rank:
        return rank(self.args[0]).transposed


class Adjoint(Transpose):
    """The conjugate transpose. That of a ket is its bra."""

    form = "{}^†"
    typeset = r"{#1}^{\dagger}"


class Conjugate(_Like):
    """The complex conjugate of each cell."""

    form = "{}^*"
    typeset = r"{#1}^{*}"


class Commutator(Node):
    """AB − BA."""

    form, rank = "[{}, {}]", Rank.MATRIX
    typeset = r"\left[!1, !2\right]"


class Anticommutator(Node):
    """AB + BA."""

    form, rank = "anticommutator({}, {})", Rank.MATRIX
    typeset = r"\left\{!1, !2\right\}"


class Dot(Node):
    """The product of two vectors, cell by cell and summed, with no conjugate."""

    form, precedence = "{}·{}", PRECEDENCE["Mul"]
    typeset = r"#1 \cdot #2"


class Cross(_Column):
    """The vector product in three dimensions."""

    form, precedence = "{}×{}", PRECEDENCE["Mul"]
    typeset = r"#1 \times #2"


class Norm(Node):
    """The root of the sum of the squared moduli of the cells."""

    form = "||{}||"
    typeset = r"\left\|!1\right\|"


class Trace(Node):
    """The sum of the diagonal."""

    form = "tr({})"
    typeset = r"\operatorname{tr} #1"


class Determinant(Node):
    """The determinant."""

    form = "det({})"
    typeset = r"\det #1"


class Entry(Node):
    """One cell of a vector or matrix. Indices count from 1; a tag names an axis."""

    def _sympystr(self, printer: Any) -> str:
        return f"({printer.doprint(self.args[0])})_({', '.join(map(str, self.args[1:]))})"

    def _typeset(self) -> str:
        return f"{{#1}}_{{{self._slots(1, ' ')}}}"


class Epsilon(Node):
    """The Levi-Civita symbol in three dimensions."""

    form = "epsilon_({}, {}, {})"
    typeset = r"\epsilon_{!1 !2 !3}"


class Del(Node):
    """A derivative in space. Its operand is its last argument."""


class Gradient(Del):
    """∇f."""

    form = "grad({})"
    typeset = r"\nabla #1"

    @property
    def rank(self) -> Rank:
        return Rank.COLUMN if rank(self.args[0]) is Rank.SCALAR else Rank.MATRIX


class Divergence(Del):
    """∇·A."""

    form = "div({})"
    typeset = r"\nabla \cdot #1"


class Curl(Del):
    """∇×A."""

    form, rank = "curl({})", Rank.COLUMN
    typeset = r"\nabla \times #1"


class Laplacian(Del, _Like):
    """∇² of a scalar or a vector."""

    form = "laplacian({})"
    typeset = r"\nabla^2 #1"


class Along(Del):
    """(a·∇)f."""

    form = "(({})·∇)({})"
    typeset = r"\left(#1 \cdot \nabla\right) #2"

    @property
    def rank(self) -> Rank:
        return rank(self.args[1])


class Rate(_Like):
    """The derivative by a scalar. What depends on that scalar is settled when the line is checked."""

    form = "diff({}, {})"
    typeset = r"\frac{\partial}{\partial !2} #1"


class Slope(Node):
    """The derivative by a vector or matrix: a gradient of that shape, or for a vector's derivative the Jacobian."""

    form = "gradient({}, {})"
    typeset = r"\nabla_{!2} #1"

    @property
    def rank(self) -> Rank:
        return rank(self.args[1]) if rank(self.args[0]) is Rank.SCALAR else Rank.MATRIX


class Partial(Node):
    """d/dx as an operator; with the tag "laplacian", ∇²."""

    form, rank = "(d/d{})", Rank.MATRIX
    typeset = r"\frac{d}{d !1}"


class Acts(Node):
    """An operator applied to a function."""

    form = "({})({})"
    typeset = r"#1 #2"


class Total(_Like):
    """A sum over an index from a start to an end. If the range is not given, both are the tag "?"."""

    @property
    def free_symbols(self) -> set[sp.Basic]:
        body, index, start, end = self.args
        return (body.free_symbols - {index}) | start.free_symbols | end.free_symbols

    def _sympystr(self, printer: Any) -> str:
        body, index, start, end = map(printer.doprint, self.args)
        return f"Sum({body}, {index if end == '?' else f'({index}, {start}, {end})'})"

    def _typeset(self) -> str:
        return r"\sum_{!2} #1" if isinstance(self.args[3], Str) else r"\sum_{!2 = !3}^{!4} #1"


class Mean(_Like):
    """An expectation: of what, the tuple of what is given, and a tag for the distribution."""

    def _sympystr(self, printer: Any) -> str:
        return f"E{_average(self, printer, 1)}"

    def _typeset(self) -> str:
        return r"\mathbb{E}\left[!1" + r" \mid !2" * bool(self.args[1]) + r"\right]"


class Covariance(Node):
    """The covariance of two values, with the further arguments of a mean."""

    @property
    def rank(self) -> Rank:
        first, second = map(rank, self.args[:2])
        return first if second is Rank.SCALAR else Rank.ROW if first is Rank.SCALAR else Rank.MATRIX

    def _sympystr(self, printer: Any) -> str:
        return (
            f"Var{_average(self, printer, 1)}" if self.args[0] == self.args[1] else f"Cov{_average(self, printer, 2)}"
        )

    def _typeset(self) -> str:
        name = r"{Var}\left[!1" if self.args[0] == self.args[1] else r"{Cov}\left[!1, !2"
        return r"\operatorname" + name + r" \mid !3" * bool(self.args[2]) + r"\right]"


def _average(node: Node, printer: Any, count: int) -> str:
    given, tag = node.args[-2:]
    condition = f" | {', '.join(map(str, given))}" * bool(given)
    return f"_{tag}" * bool(tag.name) + f"[{', '.join(map(printer.doprint, node.args[:count]))}{condition}]"


class Over(_Like):
    """An integral over a region: the integrand, its element, the region, and 1 if that is closed.

    The region is a name, or a tuple of a shape and its size. The element is "line", "surface" or "volume".
    The integrand holds its direction as a factor ``Element``.
    """

    def _sympystr(self, printer: Any) -> str:
        body, element, region, is_closed = self.args
        where = f", {region}" * bool(str(region))
        return f"{'closed_' * bool(is_closed)}{element}_integral({printer.doprint(body)}{where})"

    def _typeset(self) -> str:
        element = {"line": "l", "surface": "S", "volume": "V"}[self.args[1].name]
        return (r"\oint" if self.args[3] else r"\int") + rf"_{{!3}} #1 \, d{element}"


class Linear(_Like):
    """A sum or an integral of which only the linearity is used.

    After its body come its sign and range as a tag, the names of its variables as another, and a tuple of the indices
    that its range depends on.
    """

    form = "{1}({0})"

    @property
    def free_symbols(self) -> set[sp.Basic]:
        bound = self.args[2].name.split()
        return {symbol for symbol in self.args[0].free_symbols if symbol.name not in bound} | set(self.args[3])

    def _typeset(self) -> str:
        return r"\sum #1" if self.args[1].name.startswith("sum") else r"\int #1"


class Element(_Column):
    """The unit tangent of a line, or the unit normal of a surface, under an integral."""

    form = "direction"
    typeset = r"\hat{n}"


class Unit(Node):
    """A unit: its text, its size in SI, and the exponents of its dimension."""

    form = "{}"

    def _typeset(self) -> str:
        return (
            r"\mathrm{" + re.sub(r"\^(\S+)", r"^{\1}", self.args[0].name).replace("%", r"\%").replace(" ", r"\,") + "}"
        )


class Rounded(Node):
    """A printed number: its value, one unit of its last place, its text, and 1 if a unit follows it."""

    form = "{2}"

    def _typeset(self) -> str:
        return str(self.args[2].name)


class Either(Node):
    """A value that convention leaves open, as for decibels. The same alternative is taken throughout a line."""

    form = "{}"
    typeset = r"!1"


@lru_cache(maxsize=4096)
def rank(expression: sp.Basic) -> Rank:
    """What sort of value an expression has.

    >>> A, v = Operator("A"), Vector("v")
    >>> rank(Chain(A, v)).value, rank(Chain(Transpose(v), A, v)).value, rank(A + 1).value
    ('vector', 'scalar', 'matrix')
    """
    if isinstance(expression, Node):
        return expression.rank
    if isinstance(expression, _Named):
        return Rank.COLUMN if isinstance(expression, Vector) else Rank.MATRIX
    if expression.is_Mul:
        return Chain(*expression.args).rank
    ranks = [kind for kind in map(rank, expression.args) if kind is not Rank.SCALAR]
    if expression.is_Pow and ranks == [Rank.COLUMN] and expression.exp.is_even:  # v² is v·v.
        return Rank.SCALAR
    return ranks[0] if ranks else Rank.SCALAR


def chain(*factors: sp.Expr) -> sp.Expr:
    """The product in this order; SymPy's own where the order cannot matter."""
    flat = [part for factor in factors for part in (factor.args if isinstance(factor, Chain) else (factor,))]
    kinds = [kind for kind in map(rank, flat) if kind is not Rank.SCALAR]
    return sp.Mul(*flat) if len(flat) == 1 or kinds in ([], [Rank.COLUMN], [Rank.ROW]) else Chain(*flat)


def is_ket(expression: sp.Basic) -> bool:
    """Whether this is a ket, and so complex."""
    head = expression.args[0] if isinstance(expression, Value) else expression
    return isinstance(head, State) or (isinstance(head, Vector) and head.name.startswith("|"))
