"""The elementary functions in terms of exp and log, with SymPy's branch cuts."""

from collections.abc import Callable

import sympy as sp
from sympy import I, cos, cosh, exp, log, pi, sin, sinh, sqrt

# Each holds on the whole plane, cuts included. Nothing is evaluated that SymPy would turn straight back.
DEFINITIONS: dict[type, Callable[..., sp.Expr]] = {
    sp.sin: lambda z: (exp(I * z) - exp(-I * z)) / (2 * I),
    sp.cos: lambda z: (exp(I * z) + exp(-I * z)) / 2,
    sp.sinh: lambda z: (exp(z) - exp(-z)) / 2,
    sp.cosh: lambda z: (exp(z) + exp(-z)) / 2,
    sp.tan: lambda z: sin(z) / cos(z),
    sp.cot: lambda z: cos(z) / sin(z),
    sp.sec: lambda z: 1 / cos(z),
    sp.csc: lambda z: 1 / sin(z),
    sp.tanh: lambda z: sinh(z) / cosh(z),
    sp.coth: lambda z: cosh(z) / sinh(z),
    sp.sech: lambda z: 1 / cosh(z),
    sp.csch: lambda z: 1 / sinh(z),
    sp.sinc: lambda z: sin(z) / z,
    sp.asin: lambda z: -I * log(I * z + sqrt(1 - z**2)),
    sp.acos: lambda z: pi / 2 - sp.asin(z),
    sp.atan: lambda z: I * (log(1 - I * z) - log(1 + I * z)) / 2,
    sp.asinh: lambda z: log(z + sqrt(z**2 + 1)),
    sp.acosh: lambda z: log(z + sqrt(z + 1) * sqrt(z - 1)),
    sp.atanh: lambda z: (log(1 + z) - log(1 - z)) / 2,
}
DEFINITIONS |= {
    reciprocal: lambda z, plain=plain: DEFINITIONS[plain](1 / z)
    for reciprocal, plain in {
        sp.acsc: sp.asin,
        sp.asec: sp.acos,
        sp.acot: sp.atan,
        sp.acsch: sp.asinh,
        sp.asech: sp.acosh,
        sp.acoth: sp.atanh,
    }.items()
}
