"""The results of `slot`, `array` and `dispersion` as text, CSV and JSON."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from derivations.reference.cells import TO_KEEP, Row, needed_digits
from derivations.reference.models import listing
from derivations.reference.models.listing import MEANINGS, OF_THE_BEAM, QUANTITIES, UNITS
from derivations.reference.models.results import Array, Mode, gain_of
from derivations.reference.models.sweeps import Sweep
from derivations.report.console import print_json
from derivations.report.reference.values import print_csv, print_table, print_values, to_json
from numerics.errors import NotConverged

Result = Array | Mode

_MATCH = ("return_loss_db", "vswr")
_NO_BEAM = "the gain has no lobe, so there is no beam: it only rises towards the axis, where it is infinite"


@dataclass(frozen=True)
class Asked:
    """What an option adds to a result: a table under its JSON key, more values, and what to know about them."""

    key: str
    rows: Sequence[Row]
    values: Row = field(default_factory=dict)
    notes: tuple[str, ...] = ()


def pattern_of(row: Array, degrees: Sequence[Fraction]) -> Asked:
    """The pattern and the gain at these angles, and the figures of the beam."""
    rows: list[Row] = []
    for angle, power in zip(degrees, row.pattern(degrees), strict=True):
        gain = "inf" if power is None else gain_of(power, angle)
        rows.append(
            {"degrees": angle, "power": "inf" if power is None else power, "gain_dbi": "-inf" if gain is None else gain}
        )
    try:
        beam = listing.values(row, [*OF_THE_BEAM])
    except NotConverged as reason:
        return Asked("pattern", rows, notes=(f"the beam is left out: {reason}",))
    return Asked("pattern", rows, beam, () if beam else (_NO_BEAM,))


def field_of(mode: Mode) -> Asked:
    """The slot field in steps of a tenth of the width."""
    places = [mode.width * step / 10 for step in range(-4, 5)]
    return Asked("field", [{"z": z, "E_z": value} for z, value in zip(places, mode.slot_field(places), strict=True)])


def print_result(result: Result, form: str, digits: int, asked: Asked | None = None) -> None:
    """One result. CSV holds the table that was asked for if there is one, and else the values."""
    if form == "json":
        print_json(to_json({"model": result.model, **_record(result, asked)}, digits))
        return
    if form == "csv":
        print_csv(asked.rows if asked else [listing.values(result)], digits)
    else:
        print(f"{listing.describe(result)}\n")
        print_values(
            listing.readable_values(result, [name for name in QUANTITIES if name not in _MATCH]), UNITS, MEANINGS
        )
        if polar := listing.polar_table(result):
            print()
            print_table(polar)
            print()
            print_values(listing.values(result, _MATCH), notes=MEANINGS)
        _print_tables(*listing.tables(result).values(), asked.rows if asked else [])
        if asked and asked.values:
            print()
            print_values(asked.values, notes=MEANINGS)
    _print_notes([result], None, [asked] if asked else [], form)


def print_sweep(results: Sweep[Any], form: str, digits: int, asked: Sequence[Asked] = ()) -> None:
    """A line, or a JSON record, for each point. What is asked comes for each point too."""
    over = str(results.over)
    places = [listing.swept(result, over) for result in results]
    if form == "json":
        body = {"model": results[0].model, "over": over, **_records(results, "points", asked)}
        print_json(to_json(body, needed_digits(places, max(digits, TO_KEEP))))
        return
    pairs = list(zip(places, asked, strict=False))
    long_table = [{over: place, **row} for place, each in pairs for row in each.rows]
    if form == "csv":
        print_csv(long_table or listing.sweep_table(results, over, in_full=True), digits)
    else:
        print(listing.describe(results[0], over))
        beams = [{over: place, **each.values} for place, each in pairs if each.values]
        _print_tables(listing.sweep_table(results, over), long_table, beams)
    _print_notes(results, over, asked, form)


def print_roots(
    model: str, modes: Sequence[Mode], region: Mapping[str, tuple[float, float]], form: str, digits: int
) -> None:
    """All the roots in a region, which may be none."""
    if form == "json":
        ends = {name: [*map(repr, pair)] for name, pair in region.items()}
        print_json(to_json({"model": model, "region": ends, "count": len(modes), **_records(modes, "roots")}, digits))
        return
    where = " and ".join(f"{name} from {low:.6g} to {high:.6g} /m" for name, (low, high) in region.items())
    count = f"{len(modes)} root{'s' * (len(modes) != 1)} with {where}, as the argument principle counts them"
    if not modes:
        print("gamma_re,gamma_im" if form == "csv" else count)
    elif form == "csv":
        print_csv(listing.sweep_table(modes, None, in_full=True), digits)
    else:
        print(f"{listing.describe(modes[0])}\n{count}")
        _print_tables(listing.sweep_table(modes, None))
    _print_notes(modes, None, [], form)


def _record(result: Result, asked: Asked | None) -> dict[str, Any]:
    names = ["radius", "frequency", "width", "period", "positions"]
    names += ["load", "load_at"] if isinstance(result, Array) and result.load_at is not None else []
    asked = asked or Asked("", [])
    return {
        "inputs": {name: getattr(result, name) for name in names if hasattr(result, name)},
        "values": {**listing.values(result), **asked.values},
        **listing.tables(result),
        "notes": result.notes + asked.notes,
        **({asked.key: asked.rows} if asked.key else {}),
    }


def _records(results: Sequence[Result], key: str, asked: Sequence[Asked] = ()) -> dict[str, Any]:
    """As `eval` has it: a list under "values", and all else about each result in a second list."""
    records = [_record(result, asked[place] if asked else None) for place, result in enumerate(results)]
    return {"values": [record.pop("values") for record in records], key: records}


def _print_tables(*tables: Sequence[Row]) -> None:
    for rows in filter(None, tables):
        print()
        print_table(rows, UNITS)


def _print_notes(results: Sequence[Result], over: str | None, asked: Sequence[Asked], form: str) -> None:
    """Beside CSV, they go to standard error."""
    notes = [result.notes + (asked[place].notes if asked else ()) for place, result in enumerate(results)]
    for sentence in listing.sentences(results, over, notes):
        print(f"\n{sentence}", file=sys.stderr if form == "csv" else sys.stdout)
