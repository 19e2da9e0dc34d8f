"""The numeric side of rederive: evaluators whose digits can be trusted. What ``__all__`` lists is public."""

from typing import TYPE_CHECKING

from numerics.lazy import lazy_names

if TYPE_CHECKING:
    from numerics.errors import InputError, NotConverged, Undefined
    from numerics.evaluation import Evaluator, evaluator
    from numerics.functions.zeros import besseljzero
    from numerics.value import Value

__all__ = ["Evaluator", "InputError", "NotConverged", "Undefined", "Value", "besseljzero", "evaluator"]

__getattr__ = lazy_names(
    __name__,
    {
        "numerics.errors": ["InputError", "NotConverged", "Undefined"],
        "numerics.evaluation": ["Evaluator", "evaluator"],
        "numerics.value": ["Value"],
        "numerics.functions.zeros": ["besseljzero"],
    },
)


def __dir__() -> list[str]:
    return __all__
