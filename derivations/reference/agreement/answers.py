"""What a user's function returns, read as named numbers."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from derivations.reference.models.listing import OF_THE_BEAM, POLAR, QUANTITIES
from numerics.errors import InputError

#: The residual belongs to our solver, and not to the problem.
_COMPARED = [name for name in (*QUANTITIES, "voltages", *POLAR, *OF_THE_BEAM) if name != "residual"]
_BY_SIZE = {2: ("S11", "S21"), 4: ("S11", "S12", "S21", "S22")}


def named_answers(answer: Any, expected: Any, returns: Sequence[str], usual: str) -> dict[str, Any]:
    """The parts of a solver's answer, by the reference's name for each. None is left out without being asked to."""
    if hasattr(answer, "s") and hasattr(answer, "nports"):  # A skrf.Network.
        answer = answer.s[0]
    if isinstance(answer, Mapping):
        named = {_spelled(str(key)): value for key, value in answer.items()}
    else:
        wanted = [*map(_spelled, returns)] or [name for name in _COMPARED if name not in (*POLAR, *OF_THE_BEAM)]
        named = {name: value for name in wanted if (value := _attribute(answer, name)) is not None}
        named = {name: value for name, value in named.items() if returns or getattr(expected, name, None) is not None}
    if not named:
        named = _unnamed(answer, returns, usual)
    named = {name: named.get(name) for name in map(_spelled, returns)} if returns else named
    for name in named:
        if name not in _COMPARED or getattr(expected, name, None) is None:
            known = [
                each for each in _COMPARED if each not in OF_THE_BEAM and getattr(expected, each, None) is not None
            ]
            raise InputError(
                f"the reference has no {name[:40]!r} to compare; it has {', '.join(known)}. "
                "With returns=[…], only those that you name are compared"
            )
    return named


def flat(result: Any) -> list[Any]:
    """The scalars of a number, a list, an array or a matrix, row by row."""
    result = result.tolist() if hasattr(result, "tolist") else result
    if isinstance(result, Iterable) and not isinstance(result, str):
        return [scalar for part in result for scalar in flat(part)]
    return [result]


def scalars(result: Any, context: Any) -> list[Any] | None:
    """The same as numbers of an mpmath context; None if one of them is no number."""
    try:
        return [context.convert(each) for each in flat(result)]
    except (TypeError, ValueError):
        return None


def _unnamed(answer: Any, returns: Sequence[str], usual: str) -> dict[str, Any]:
    if len(returns) == 1:
        return {_spelled(returns[0]): answer}
    parts = flat(answer)
    names = [*map(_spelled, returns)] or (_BY_SIZE.get(len(parts)) if usual == "S11" else None)
    return (
        dict(zip(names, parts, strict=True))
        if names and len(names) == len(parts)
        else {names[0] if names else usual: answer}
    )


def _attribute(answer: Any, name: str) -> Any:
    return getattr(answer, name, getattr(answer, name.lower(), None))


def _spelled(name: str) -> str:
    return next((known for known in _COMPARED if known.lower() == name.lower()), name)
