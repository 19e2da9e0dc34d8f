"""Arithmetic on Arb scalars and matrices alike. A scalar beside a matrix is a multiple of the identity."""

from collections.abc import Sequence
from functools import reduce
from typing import TypeAlias

import sympy as sp
from flint import acb, acb_mat, arb

from derivations.physics.nodes import OutOfReach
from numerics.program import compiled

Ball: TypeAlias = acb | acb_mat
_LARGEST_POWER = 64


def cells(value: Ball) -> list[acb]:
    """The scalars of a value, row by row."""
    return value.entries() if isinstance(value, acb_mat) else [value]


def plain(value: Ball) -> Ball:
    """The value, as a scalar if it has one cell."""
    return value[0, 0] if isinstance(value, acb_mat) and value.nrows() == value.ncols() == 1 else value


def as_matrix(value: Ball, size: int) -> acb_mat:
    """The value, with a scalar as a multiple of the identity of this size."""
    if isinstance(value, acb_mat):
        return value
    return acb_mat(size, size, [value * (row == column) for row in range(size) for column in range(size)])


def middle(value: Ball) -> Ball:
    """The value without its radius."""
    return value.mid()


def label(value: Ball) -> str:
    """Text that tells a value from any other."""
    numbers = [complex(cell.mid()) for cell in cells(value)]
    return " ".join(f"{number.real:.12g}" + f"{number.imag:+.12g}i" * bool(number.imag) for number in numbers)


def transposed(value: Ball) -> Ball:
    """Rows for columns."""
    return value.transpose() if isinstance(value, acb_mat) else value


def norm(value: Ball) -> acb:
    """The root of the sum of the squared moduli."""
    return acb(sum((abs(cell) ** 2 for cell in cells(value)), arb(0)).nonnegative_part().sqrt())


def alike(a: Ball, b: Ball) -> tuple[Ball, Ball]:
    """Two values in one shape."""
    if isinstance(a, acb) and isinstance(b, acb_mat):
        return alike(b, a)[::-1]
    if isinstance(a, acb_mat) and isinstance(b, acb):
        b = a * 0 if b.is_zero() else as_matrix(b, a.nrows())
    if isinstance(a, acb_mat) and (a.nrows(), a.ncols()) != (b.nrows(), b.ncols()):
        raise OutOfReach("two values of different shapes are added or equated")
    return a, b


def added(a: Ball, b: Ball) -> Ball:
    """The sum."""
    a, b = alike(a, b)
    return a + b


def product(factors: Sequence[Ball]) -> Ball:
    """The product, in which a row times a column is a scalar wherever it stands."""
    scalar = acb(1)
    open_: list[Ball] = []
    for value in factors:
        if isinstance(value, acb_mat) and open_ and open_[-1].ncols() > 1:
            value = plain(_times(open_.pop(), value))
        if isinstance(value, acb_mat):
            open_.append(value)
        else:
            scalar *= value
    return reduce(_times, open_) * scalar if open_ else scalar


def _times(a: acb_mat, b: acb_mat) -> acb_mat:
    if a.ncols() != b.nrows():
        raise OutOfReach("two matrices do not fit together")
    return a * b


def kronecker(a: acb_mat, b: acb_mat) -> acb_mat:
    """The tensor product."""
    return acb_mat([[x * y for x in upper for y in lower] for upper in a.tolist() for lower in b.tolist()])


def applied(expression: sp.Expr, values: list[Ball]) -> Ball:
    """The operation at the top of an expression, on these values of its arguments."""
    if expression.is_Add:
        return reduce(added, values)
    if expression.is_Mul:
        return product(values)
    if all(isinstance(value, acb) for value in values):
        slots = [part if part.is_Rational else sp.Symbol(f"slot{place}") for place, part in enumerate(expression.args)]
        return compiled(expression.func(*slots))(dict(zip(slots, values, strict=True)))[0]
    if expression.is_Pow and isinstance(values[1], acb):
        return _power(values[0], values[1].unique_fmpz() if values[1].is_exact() else None)
    matrix = values[-1]
    if matrix.nrows() == matrix.ncols() and isinstance(expression, (sp.exp, sp.cos, sp.sin, sp.cosh, sp.sinh)):
        unit = acb(0, 1) if isinstance(expression, (sp.cos, sp.sin)) else acb(1)
        up, down = (matrix * unit).exp(), (matrix * -unit).exp()
        forms = {sp.exp: up, sp.cos: (up + down) / 2, sp.cosh: (up + down) / 2}
        return forms.get(expression.func, (up - down) / (2 * unit))
    raise OutOfReach(f"no value is worked out for {expression}")


def _power(base: acb_mat, exponent: int | None) -> Ball:
    if exponent is not None and base.ncols() == 1 and exponent % 2 == 0:
        return plain(base.transpose() * base) ** (int(exponent) // 2)
    if exponent is None or abs(exponent) > _LARGEST_POWER or base.nrows() != base.ncols():
        raise OutOfReach("only whole powers of square matrices are worked out")
    if exponent < 0 and abs(base.det()) < 2.0**-100:
        raise ZeroDivisionError("the matrix is singular")
    return product([base if exponent > 0 else base.inv()] * abs(int(exponent)))
