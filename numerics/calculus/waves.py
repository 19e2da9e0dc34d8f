"""The far tail of an expression as a sum of waves, amplitude · exp(phase), whose amplitudes do not oscillate."""

import itertools
from collections.abc import Callable
from functools import reduce

import sympy as sp
from flint import acb, arb

from numerics.calculus.curve import Curve
from numerics.calculus.environment import Environment
from numerics.calculus.landmarks import OSCILLATING
from numerics.errors import NotConverged
from numerics.functions.bessel import ScaledBesselK
from numerics.functions.heads import hyperu

#: Amplitudes by phase.
Waves = dict[sp.Expr, sp.Expr]

_MAX_WAVES = 64
_FAR_BITS = 256
# The weights of H⁽¹⁾ and H⁽²⁾ in each cylinder function.
_HANKEL_WEIGHTS = {
    sp.besselj: (sp.S.Half, sp.S.Half),
    sp.bessely: (-sp.I / 2, sp.I / 2),
    sp.hankel1: (1, 0),
    sp.hankel2: (0, 1),
}


def far_value(expression: sp.Expr, x: sp.Symbol, point: Environment, bits: int = _FAR_BITS) -> acb:
    """The value at x = 2^bits, to a few digits."""
    return Curve([expression], x, point).accurate(acb(arb(2) ** bits), 64, 8 * bits + 256)


def turns(phase: sp.Expr, x: sp.Symbol, point: Environment) -> bool:
    """Whether the imaginary part of the phase grows like a power of x."""
    far = far_value(phase, x, point)
    return far.is_finite() and far.imag.abs_lower() > 2**24


def waves(expression: sp.Expr, x: sp.Symbol, point: Environment) -> Waves:
    """Split the expression, for large x. What oscillates in any other way stays inside an amplitude."""
    if not expression.has(x):
        return {sp.S.Zero: expression}
    if expression.is_Add or expression.is_Mul:
        return reduce(_add if expression.is_Add else _multiply, (waves(part, x, point) for part in expression.args))
    if expression.is_Pow and expression.exp.is_Integer:
        base = waves(expression.base, x, point)
        if len(base) == 1:
            return {phase * expression.exp: amplitude**expression.exp for phase, amplitude in base.items()}
        if 0 < expression.exp <= _MAX_WAVES:
            return reduce(_multiply, [base] * int(expression.exp))
    return _of_function(expression, x, point) or {sp.S.Zero: expression}


def _of_function(call: sp.Expr, x: sp.Symbol, point: Environment) -> Waves | None:
    base, exponent = call.as_base_exp()
    if not base.has(x):
        phase = sp.expand_mul(exponent * sp.log(base))
        return {phase: sp.S.One} if turns(phase, x, point) else None
    if call.func not in (*_REWRITES, *_HANKEL_WEIGHTS, sp.sin, sp.cos) or any(a.has(x) for a in call.args[:-1]):
        return None
    z = call.args[-1]
    if isinstance(call, sp.airyai | sp.airybi) and not far_value(z, x, point).real < -(2**24):
        return None
    if isinstance(call, sp.Si | sp.Ci) and not far_value(z, x, point).real > 2**24:
        return None
    if not turns(sp.I * z, x, point):
        return None
    if call.func in _REWRITES:
        return waves(_REWRITES[call.func](*call.args), x, point)
    phase = sp.expand_mul(sp.I * z)
    if isinstance(call, sp.sin | sp.cos):
        weight = sp.S.Half if isinstance(call, sp.cos) else -sp.I / 2
        return {phase: weight, -phase: weight.conjugate()}
    return _of_cylinder_function(call, phase, x, point)


def _of_cylinder_function(call: sp.Expr, phase: sp.Expr, x: sp.Symbol, point: Environment) -> Waves | None:
    """Through the Hankel functions, and those through K (DLMF 10.27.8)."""
    order, z = call.args
    far = far_value(z, x, point)
    reflection = 1
    if far.real < 0:
        if not isinstance(call, sp.besselj):
            return None
        reflection, z, phase = z**order / (-z) ** order, -z, -phase
    return {
        sign * phase: reflection * weight * _hankel_amplitude(order, z, sign * sp.I)
        for sign, weight in zip((1, -1), _HANKEL_WEIGHTS[call.func], strict=True)
        if weight != 0
    }


def _hankel_amplitude(order: sp.Expr, z: sp.Expr, unit: sp.Expr) -> sp.Expr:
    return 2 / (sp.pi * unit) * sp.exp(-unit * sp.pi * order / 2) * ScaledBesselK(order, -unit * z)


def _airy(z: sp.Expr, sign: int) -> sp.Expr:
    """√(−z) (J₋₁/₃ ± J₁/₃)(⅔ (−z)^(3/2)) (DLMF 9.6.6, 9.6.8)."""
    third, argument = sp.Rational(1, 3), 2 * (-z) ** sp.Rational(3, 2) / 3
    return sp.sqrt(-z) * (sp.besselj(-third, argument) + sign * sp.besselj(third, argument))


def _wave_integral(z: sp.Expr) -> sp.Expr:
    """E₁(z), with its exponential apart (DLMF 6.11.2)."""
    return sp.exp(-z) * hyperu(1, 1, z)


_REWRITES: dict[type, Callable[..., sp.Expr]] = {
    sp.sinc: lambda z: sp.sin(z) / z,
    sp.jn: lambda n, z: sp.sqrt(sp.pi / 2) / sp.sqrt(z) * sp.besselj(n + sp.S.Half, z),
    sp.yn: lambda n, z: sp.sqrt(sp.pi / 2) / sp.sqrt(z) * sp.bessely(n + sp.S.Half, z),
    sp.Si: lambda z: sp.pi / 2 + (_wave_integral(sp.I * z) - _wave_integral(-sp.I * z)) / (2 * sp.I),
    sp.Ci: lambda z: -(_wave_integral(sp.I * z) + _wave_integral(-sp.I * z)) / 2,
    sp.airyai: lambda z: _airy(z, 1) / 3,
    sp.airybi: lambda z: _airy(z, -1) / sp.sqrt(3),
}


def _add(first: Waves, second: Waves) -> Waves:
    total = {phase: first.get(phase, 0) + second.get(phase, 0) for phase in first | second}
    if len(total) > _MAX_WAVES:
        raise NotConverged(f"a tail holds more than {_MAX_WAVES} frequencies")
    return total


def _multiply(first: Waves, second: Waves) -> Waves:
    return reduce(_add, ({p + q: a * b} for (p, a), (q, b) in itertools.product(first.items(), second.items())))


def oscillates(amplitude: sp.Expr, x: sp.Symbol, point: Environment) -> bool:
    """Whether something inside an amplitude goes on oscillating."""
    for call in amplitude.atoms(*OSCILLATING, sp.exp, sp.Pow):
        if call.is_Pow or isinstance(call, sp.exp):
            base, exponent = call.as_base_exp()
            phase = exponent * sp.log(base) if exponent.has(x) else sp.S.Zero
        else:
            phase = sp.I * call.args[0 if isinstance(call, sp.Mod) else -1]
        if phase.has(x) and (not phase.free_symbols <= amplitude.free_symbols or turns(phase, x, point)):
            return True
    return False


def dies_out(size: sp.Expr, x: sp.Symbol, point: Environment) -> bool | None:
    """Whether an expression tends to 0, judged at x = 2³², 2²⁵⁶ and 2²⁰⁴⁸; None if that does not tell."""
    near, far, farthest = (abs(far_value(size, x, point, bits)) for bits in (32, 256, 2048))
    if farthest.contains(0) and farthest.is_finite() and farthest < arb(2) ** -2048:
        return True
    if 4 * farthest < far and 4 * far < near:
        return True
    return False if farthest > far * (1 - 2.0**-40) else None
