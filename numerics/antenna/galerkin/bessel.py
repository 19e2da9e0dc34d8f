"""Modified Bessel functions over arrays, to the precision of their type. SciPy has none for long doubles."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

#: What has fallen by exp(−_NEPERS) is lost in a mantissa of 64 bits.
_NEPERS = 46
_EULER = np.longdouble("0.577215664901532860606512090082402431")
PI = np.longdouble("3.141592653589793238462643383279502884")
#: Beyond this Re z, Hankel's series gives I₀ and I₁ within so many terms.
_HANKEL_FROM, _HANKEL_TERMS = 30, 24
#: K's power series loses a factor exp(|z| + Re z), and its continued fraction needs 120/(|z| + Re z) steps.
_SERIES_UP_TO = 2.5


def scaled_i(orders: int, z: Array) -> Array:
    """exp(−z)·Iₘ(z), with a row for each z and a column for each m below `orders`.

    >>> scaled_i(2, np.array([1, 100], dtype=complex)).real.round(6)
    array([[0.46576 , 0.20791 ],
           [0.039944, 0.039744]])
    """
    table = np.empty((len(z), orders), dtype=z.dtype)
    left = z.real < 0
    right = np.where(left, -z, z)
    far = (right.real > _HANKEL_FROM) & (orders <= 2)
    for part, method in ((far, _hankel), (~far, _miller)):
        if part.any():
            table[part] = method(orders, right[part])
    if left.any():
        table[left] *= np.exp(-2 * z[left, None]) * (-1) ** np.arange(orders)
    return table


def k_ratio(z: Array) -> Array:
    """K₁(z)/K₀(z).

    >>> k_ratio(np.array([1, 10], dtype=complex)).real.round(6)
    array([1.429625, 1.048859])
    """
    ratio = np.empty_like(z)
    near = abs(z) + z.real < _SERIES_UP_TO
    for part, method in ((near, _k_series), (~near, _k_fraction)):
        if part.any():
            ratio[part] = method(z[part])
    return ratio


def _miller(orders: int, z: Array) -> Array:
    """The ratios Iₘ/Iₘ₋₁ downwards from an order that is negligible, scaled by I₀ + 2ΣIₘ = exp z. For Re z ≥ 0."""
    size, real = abs(z).astype(float), z.real.astype(float)
    gaussian = np.sqrt(orders**2 + 2 * _NEPERS * size**2 / (real + 1e-9))
    past_turning_point = np.maximum(orders, size) + 13 * np.cbrt(size)
    deepest_first, steps = _countdown(10 + np.minimum(gaussian, past_turning_point))
    ratios = np.ones((orders, len(z)), dtype=z.dtype)
    z, ratio, tail = z[deepest_first], np.zeros_like(z), np.zeros_like(z)
    for order, begun in steps:
        ratio[begun] = z[begun] / (z[begun] * ratio[begun] + 2 * order)
        tail[begun] = ratio[begun] * (tail[begun] + 1)
        if order < orders:
            ratios[order] = ratio
    ratios[0] = 1 / (1 + 2 * tail)
    return np.cumprod(ratios, axis=0).T[np.argsort(deepest_first)]


def _countdown(starts: Array) -> tuple[Array, list[tuple[int, slice]]]:
    """An order for recurrences that run down from these starts, and each step to 1 with those that have begun."""
    deepest_first = np.argsort(-starts)
    steps = np.arange(math.ceil(starts.max()), 0, -1)
    counts = np.searchsorted(-starts[deepest_first], 1 - steps)
    return deepest_first, list(zip(steps.tolist(), map(slice, counts.tolist()), strict=True))


def _hankel(orders: int, z: Array) -> Array:
    """The series in 1/z, DLMF 10.40.1."""
    step = np.arange(1, _HANKEL_TERMS, dtype=z.real.dtype)
    factors = np.cumprod(((2 * step - 1) ** 2 - 4 * np.arange(orders)[:, None] ** 2) / (8 * step), axis=1)
    return (1 + _powers(1 / z, len(step)) @ factors.T) / np.sqrt(2 * PI * z)[:, None]


def _k_series(z: Array) -> Array:
    """K₀ from its power series, DLMF 10.31.2, and K₁ as minus its derivative."""
    n = np.arange(1, 13 + math.ceil(2 * abs(z).max()), dtype=z.real.dtype)
    plain, harmonic = np.cumprod(1 / (n * n)), np.cumsum(1 / n)
    series = np.stack([plain, plain * harmonic, plain * n, plain * n * harmonic], axis=1)
    i_0, rest, i_slope, rest_slope = (_powers(z * z / 4, len(n)) @ series).T
    logarithm = np.log(z / 2) + _EULER
    return (1 + i_0 + 2 * (logarithm * i_slope - rest_slope)) / (z * (rest - logarithm * (1 + i_0)))


def _k_fraction(z: Array) -> Array:
    """Temme's continued fraction, from the recurrence of U(n + ½, 1, 2z)."""
    deepest_first, steps = _countdown(12 + _NEPERS**2 / 16 / (abs(z) + z.real).astype(float))
    twice, fraction = 2 * z[deepest_first], np.zeros_like(z)
    for n, begun in steps:
        fraction[begun] = (n - 0.5) ** 2 / (twice[begun] + 2 * n - fraction[begun])
    return 1 + (0.5 - fraction[np.argsort(deepest_first)]) / z


def _powers(x: Array, count: int) -> Array:
    """x, x², … in a row for each x."""
    return np.cumprod(np.broadcast_to(x[:, None], (len(x), count)), axis=1)
