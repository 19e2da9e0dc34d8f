"""Three arithmetics behind one interface, so that each formula of the solver is written once.

All keep their numbers in NumPy arrays, whose operators, `exp`, `log` and `sqrt` also work on Arb's numbers.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
from flint import acb, acb_mat, arb, ctx, fmpq
from numpy.typing import NDArray
from scipy import special

from numerics.antenna.galerkin import bessel
from numerics.errors import NotConverged
from numerics.precision import working_precision

#: A complex double, a complex long double or an acb, and an array of them.
Number = Any
Array = NDArray[Any]

#: SciPy's Bessel functions give up near 10⁹; from here on, the start of their asymptotic series is exact in doubles.
_FAR = 1e8
#: From this many entries on, a table of Iₘ is quicker by recurrence than from SciPy.
_LARGE_TABLE = 1500


@dataclass(frozen=True)
class _Floats:
    """What NumPy does alike for doubles and long doubles."""

    #: Stretches every input by this share, so that a comparison of two runs also feels the rounding of the inputs.
    jitter: float = 0.0

    def scaled_sinhc(self, z: Array) -> Array:
        """exp(−z)·sinh(z)/z."""
        return np.divide(-np.expm1(-2 * z), 2 * z, out=np.ones_like(z), where=z != 0)

    def midpoint(self, numbers: Number) -> Number:
        return numbers

    def asin(self, z: Array) -> Array:
        return np.arcsin(z)

    def expm1(self, z: Array) -> Array:
        return np.expm1(z)

    def operator(self, matrix: Array) -> Callable[[Array], Array]:
        """Multiplication by this matrix from the left."""
        return matrix.__matmul__


class Doubles(_Floats):
    """Double precision through NumPy and SciPy."""

    epsilon = 2.0**-52
    pi = np.pi

    def number(self, exact: Fraction | arb | acb | complex) -> Number:
        return complex(exact) * (1 + self.jitter)

    def array(self, numbers: Iterable[Number] | Array) -> Array:
        return np.array(numbers, dtype=complex)

    def scaled_i(self, orders: int, z: Array) -> Array:
        """exp(−z)·Iₘ(z), with a row for each z and a column for each m below `orders`."""
        if orders > 2 and orders * len(z) > _LARGE_TABLE:
            return bessel.scaled_i(orders, z)
        m, z = np.arange(orders), z[:, None]
        table = special.ive(m, z) * np.exp(np.abs(z.real) - z)
        if (far := z[:, 0].real > _FAR).any():
            table[far] = np.exp((0.25 - m * m) / (2 * z[far] - 1)) / np.sqrt(2 * np.pi * z[far])
        return table

    def i_ratio(self, z: Array) -> Array:
        """I₁(z)/I₀(z)."""
        return np.divide(special.ive(1, z), special.ive(0, z), out=1 - 0.5 / z, where=z.real < _FAR)

    def k_ratio(self, z: Array) -> Array:
        """K₁(z)/K₀(z)."""
        return np.divide(special.kve(1, z), special.kve(0, z), out=1 + 0.5 / z, where=abs(z) < _FAR)


class LongDoubles(_Floats):
    """The 64-bit mantissas of x86 processors: three digits more than doubles, in a tenth of Arb's time."""

    epsilon = 2.0**-63
    pi = bessel.PI
    #: Elsewhere, NumPy's long double is a plain double, or is emulated and slow.
    is_available = np.finfo(np.longdouble).nmant == 63

    def number(self, exact: Fraction | arb | acb | complex) -> Number:
        if isinstance(exact, Fraction):
            head: complex = float(exact)
            top, bottom = head.real.as_integer_ratio()
            tail: complex = (exact.numerator * bottom - top * exact.denominator) / (exact.denominator * bottom)
        else:
            head = complex(exact)
            tail = complex(exact - head)
        return (np.clongdouble(head) + tail) * (np.longdouble(1) + self.jitter)

    def array(self, numbers: Iterable[Number] | Array) -> Array:
        return np.array(numbers, dtype=np.clongdouble)

    def scaled_i(self, orders: int, z: Array) -> Array:
        """exp(−z)·Iₘ(z), with a row for each z and a column for each m below `orders`."""
        return bessel.scaled_i(orders, z)

    def i_ratio(self, z: Array) -> Array:
        """I₁(z)/I₀(z)."""
        table = bessel.scaled_i(2, z)
        return table[:, 1] / table[:, 0]

    def k_ratio(self, z: Array) -> Array:
        """K₁(z)/K₀(z)."""
        return bessel.k_ratio(z)


@dataclass(frozen=True)
class Balls:
    """Arb at the working precision. Only the midpoints count: errors are estimated by comparing two runs."""

    def number(self, exact: Fraction | arb | acb | complex) -> Number:
        return (acb(fmpq(exact.numerator, exact.denominator)) if isinstance(exact, Fraction) else +acb(exact)).mid()

    def array(self, numbers: Iterable[Number] | Array) -> Array:
        return _each(acb, np.array(numbers, dtype=object))

    @property
    def pi(self) -> Number:
        return acb.pi()

    def scaled_i(self, orders: int, z: Array) -> Array:
        """exp(−z)·Iₘ(z), with a row for each z and a column for each m below `orders`."""
        columns = [_tight(partial(_scaled_i, order), z) for order in (orders, orders - 1)]
        step = _each(acb.mid, 2 / z)
        for order in range(orders - 1, 0, -1):  # Downwards, the recurrence is stable.
            columns.append(_each(acb.mid, columns[-2] + order * step * columns[-1]))
        return np.stack(columns[:0:-1], axis=1)

    def scaled_sinhc(self, z: Array) -> Array:
        """exp(−z)·sinh(z)/z."""
        return _each(lambda x: (1j * x.mid()).sinc() * (-x.mid()).exp(), z)

    def i_ratio(self, z: Array) -> Array:
        """I₁(z)/I₀(z)."""
        return _tight(lambda x: _scaled_i(1, x) / _scaled_i(0, x), z)

    def k_ratio(self, z: Array) -> Array:
        """K₁(z)/K₀(z)."""
        return _tight(lambda x: x.bessel_k(1, scaled=True) / x.bessel_k(0, scaled=True), z)

    def midpoint(self, numbers: Number) -> Number:
        return _each(acb.mid, numbers)

    def asin(self, z: Array) -> Array:
        return _each(lambda x: x.mid().asin(), z)

    def expm1(self, z: Array) -> Array:
        return _each(acb.expm1, z)

    def operator(self, matrix: Array) -> Callable[[Array], Array]:
        """Multiplication by this matrix from the left."""
        left = _to_arb(matrix)
        return lambda right: np.array((left * _to_arb(right)).mid().entries()).reshape(len(matrix), right.shape[1])


Arithmetic = Doubles | LongDoubles | Balls


def as_ball(number: Number) -> acb:
    """A number of any arithmetic, with all its bits if the working precision holds them."""
    if isinstance(number, np.clongdouble):
        head = complex(number)
        return acb(head) + acb(complex(number - head))
    return acb(number)


def rounded(numbers: Array) -> Array:
    """The nearest complex doubles."""
    return np.asarray(numbers, dtype=complex)


def _each(function: Callable[[acb], acb], numbers: Array) -> Array:
    return np.frompyfunc(function, 1, 1)(numbers)


def _to_arb(matrix: Array) -> acb_mat:
    return acb_mat(*matrix.shape, matrix.ravel().tolist()).mid()


def _scaled_i(order: int, z: acb) -> acb:
    return z.bessel_i(order, scaled=True)


def _tight(function: Callable[[acb], acb], numbers: Array) -> Array:
    """A special function to the working precision, which Arb misses where its series cancel."""
    bits = ctx.prec

    def value(z: acb) -> acb:
        # Until |z| is large enough for Arb to take the asymptotic series, K loses up to 3 bits for each unit of it.
        size = abs(complex(z))
        extra = 16 + (int(3 * size) if size < 0.7 * (bits + 16) else 0)
        for doubling in range(8):
            with working_precision(bits + (extra << doubling)):
                ball = function(z.mid())
            if ball.is_finite() and ball.rel_accuracy_bits() >= bits:
                return (+ball).mid()
        raise NotConverged("a Bessel function is needed at one of its singular points")

    return _each(value, numbers)
