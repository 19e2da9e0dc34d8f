"""A counterexample as JSON."""

from typing import Any

from derivations.claims.result import Counterexample, Shown


def counterexample_json(counterexample: Counterexample) -> dict[str, Any]:
    """The point, exactly, and both values."""
    return {
        "point": {str(symbol): str(value) for symbol, value in counterexample.point.items()},
        "left": _number(counterexample.left),
        "right": _number(counterexample.right),
        "gap": counterexample.gap,
        **({"cell": list(counterexample.cell)} if counterexample.cell else {}),
    }


def _number(shown: Shown) -> str | dict[str, str]:
    return shown.real if shown.imag is None else {"re": shown.real, "im": shown.imag}
