"""What many evaluators share: limits on their parameters, and values that are exactly real or exactly zero."""

from collections.abc import Callable

from flint import acb, arb

from numerics.errors import Unsupported
from numerics.functions.elementary import NO_VALUE, is_real

Evaluator = Callable[..., acb]

# One call into Arb cannot be interrupted, so what could keep it busy for many seconds is refused.
MAX_ORDER = 100_000
MAX_PARAMETER = 10_000
MAX_POLYLOG_ORDER = 1000
_SHORT_DEGREE = 100


def limited(function: Evaluator, orders: int = 1, most: int = MAX_ORDER) -> Evaluator:
    """The function, refusing huge values of its first few arguments."""

    def within_limits(*arguments: acb) -> acb:
        for order in arguments[:orders]:
            if not order.is_finite():
                return NO_VALUE
            if order.abs_upper() > most:
                raise Unsupported(f"orders and parameters of special functions are limited to {most} in size")
        return function(*arguments)

    return within_limits


def real_where(function: Evaluator, condition: Callable[..., bool] = lambda *_: True) -> Evaluator:
    """The function, without the rounding noise in its imaginary part where real arguments meet the condition."""

    def without_noise(*arguments: acb) -> acb:
        value = function(*arguments)
        real = is_real(*arguments) and value.is_finite() and condition(*(argument.real for argument in arguments))
        return acb(value.real) if real else value

    return without_noise


def on_the_real_axis(function: Callable[[arb], arb], name: str) -> Evaluator:
    """A function that Arb has for real arguments only. To give no value elsewhere would hide a counterexample."""

    def evaluate(x: acb) -> acb:
        if x.is_finite() and not x.imag.contains(0):
            raise Unsupported(f"{name} is computed only for real arguments")
        return acb(function(x.real)) if is_real(x) else NO_VALUE

    return evaluate


def is_short_degree(n: acb) -> bool:
    """Whether a polynomial of this degree is quick, however large its parameters."""
    return is_pole(-n) and n.real <= _SHORT_DEGREE


def is_pole(z: acb) -> bool:
    """Whether this is exactly one of 0, −1, −2, …"""
    return is_real(z) and z.real.is_integer() and z.real <= 0
