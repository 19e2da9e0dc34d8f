"""The value of an entry, or a sweep of them, for the terminal, as CSV and as JSON."""

from typing import Any

from derivations.reference.cells import TO_KEEP, Cell, needed_digits
from derivations.reference.values.evaluating import Evaluation
from derivations.reference.values.settings import UNITS
from derivations.report.reference.values import print_csv, print_table, print_values, to_json
from numerics.value import Value


def evaluation_json(done: Evaluation) -> dict[str, Any]:
    """Under ``value`` the result, or for a sweep the list of results; ``points`` then has the swept values."""
    settings = [done.settings(point) for point in done.points]
    body = {
        "id": done.id,
        "name": done.subject.name,
        "remark": done.subject.remark or None,
        "digits": done.digits,
        "value": done.results if done.swept else done.results[0],
        **({"points": settings} if done.swept else {}),
        "used": {name: {"value": used.value, "source": used.source} for name, used in done.used.items()},
        "without_effect": done.idle,
    }
    digits = (needed_digits((each[name] for each in settings), max(done.digits, TO_KEEP)) for name in done.swept)
    return dict(to_json(body, max(digits, default=done.digits)))


def print_evaluation_csv(done: Evaluation) -> None:
    """The swept symbols and the value, one line for each point."""
    print_csv(_rows(done, "value"), done.digits)


def print_evaluation(done: Evaluation) -> None:
    """The result, what to know about it, and the values that were used."""
    name = done.subject.name
    print(f"{done.id}  {done.title}")
    if name != "term" and not isinstance(done.results[0], Value):
        print(f"value is {name}")
        name = "value"
    if done.swept:
        print_table(_rows(done, name), UNITS)
    else:
        print_values(_cells(name, done.results[0]), UNITS)
    for remark in _remarks(done):
        print(remark)
    if used := done.used:
        print("\nwith")
        values, sources = {n: each.value for n, each in used.items()}, {n: each.source for n, each in used.items()}
        print_values(values, UNITS, sources, done.digits)


def _remarks(done: Evaluation) -> list[str]:
    remarks = [done.subject.remark] if done.subject.remark else []
    if any(value.digits == 0 for result in done.results for value in _cells("", result).values()):
        remarks.append("A 0 here cannot be told from zero at any precision that was tried.")
    if done.idle:
        remarks.append(f"Without effect on this value: {', '.join(done.idle)}.")
    return remarks


def _rows(done: Evaluation, name: str) -> list[dict[str, Cell]]:
    name = "value" if name in done.swept else name
    pairs = zip(done.points, done.results, strict=True)
    return [{**done.settings(point), **_cells(name, result)} for point, result in pairs]


def _cells(name: str, result: Any) -> dict[str, Value]:
    """The scalars of a result, counted from 1: value_2 in a vector, value_2_1 in a matrix."""
    if isinstance(result, Value):
        return {name: result}
    return {key: v for place, part in enumerate(result, 1) for key, v in _cells(f"{name}_{place}", part).items()}
