"""The results of `slot`, `array` and `dispersion` as text, CSV and JSON."""

import math
import sys
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from derivations.reference.models.results import Array, Mode, Slot
from derivations.report.console import print_json
from derivations.report.values import Cell, Row, print_csv, print_table, print_values, to_json
from numerics.antenna.geometry import frequency_text, length_text

Result = Array | Mode
#: Further tables about one result, by their JSON key.
Tables = Mapping[str, Sequence[Row]]

#: Every computed quantity in the order shown, with its unit and its meaning.
_QUANTITIES = {
    "gamma": ("1/m", "α + jβ"),
    "beta_1": ("1/m", "phase constant of the closed tube"),
    "Z_1": ("Ω", "wave impedance of the closed tube"),
    "Y": ("A/V", "radiated power per volt squared"),
    "a_1": ("", "amplitude of the launched waves"),
    "Y_s": ("", "series admittance of a slot, times Z_1"),
    "S11": ("", "reflection of the transverse electric field"),
    "S21": ("", "transmission, from the first centre to the last"),
    "S12": ("", ""),
    "S22": ("", ""),
    "radiated": ("", "share of the incident power"),
    "reflected": ("", ""),
    "transmitted": ("", ""),
    "Z_i": ("", "input impedance over Z_1"),
    "voltage": ("V", "across the slot, peak, for 1 W"),
    "zeta": ("rad", "phase of −voltage"),
    "Z_11": ("", "T-section of one period, over Z_1"),
    "Z_12": ("", ""),
    "Z_0": ("", "its characteristic impedance"),
    "residual": ("", "of the equations at the root"),
}
_UNITS = {name: unit for name, (unit, _) in _QUANTITIES.items()} | {
    **dict.fromkeys(("radius", "width", "period", "position", "z"), "m"),
    **{"frequency": "Hz", "angle": "rad", "power": "1/rad", "E_z": "V/m"},
}
#: A sweep's table has to fit a terminal. Its CSV and JSON hold everything.
_IN_A_TABLE = ("gamma", "Z_0", "residual", "S11", "S21", "radiated")


def print_result(result: Result, form: str, asked: Tables) -> None:
    """One result with the tables that were asked for. CSV holds such a table if there is one, and else the values."""
    if form == "json":
        print_json(to_json({"model": result.model, **_record(result), **asked}))
    elif form == "csv":
        print_csv(next(iter(asked.values()), [_values(result, form)]))
    else:
        print(f"{describe(result)}\n")
        print_values(_values(result, form), _UNITS, {name: meaning for name, (_, meaning) in _QUANTITIES.items()})
        for rows in filter(None, {**_tables(result), **asked}.values()):
            print()
            print_table(rows, _UNITS)
    _print_notes([result], None, form)


def print_sweep(results: Sequence[Result], over: str, form: str) -> None:
    """A line, or a JSON record, for each point."""
    if form == "json":
        print_json(to_json({"model": results[0].model, "over": over, **_records(results, "points")}))
    else:
        _print_lines(results, over, form, describe(results[0], over))


def print_roots(model: str, modes: Sequence[Mode], region: Mapping[str, tuple[float, float]], form: str) -> None:
    """All the roots in a region, which may be none."""
    if form == "json":
        ends = {name: [*map(repr, pair)] for name, pair in region.items()}
        print_json(to_json({"model": model, "region": ends, "count": len(modes), **_records(modes, "roots")}))
        return
    where = " and ".join(f"{name} from {low:.6g} to {high:.6g} /m" for name, (low, high) in region.items())
    count = f"{len(modes)} root{'s' * (len(modes) != 1)} with {where}, as the argument principle counts them"
    if modes:
        _print_lines(modes, None, form, f"{describe(modes[0])}\n{count}")
    else:
        print("gamma_re,gamma_im" if form == "csv" else count)


def pattern_table(row: Array, degrees: Sequence[Fraction]) -> list[Row]:
    """The pattern at these angles."""
    powers = row.pattern(degrees)
    return [{"degrees": angle, "power": power or "inf"} for angle, power in zip(degrees, powers, strict=True)]


def field_table(mode: Mode) -> list[Row]:
    """The slot field in steps of a tenth of the width."""
    places = [mode.width * step / 10 for step in range(-4, 5)]
    return [{"z": z, "E_z": field} for z, field in zip(places, mode.slot_field(places), strict=True)]


def swept(result: Result, over: str) -> Fraction:
    """The value of the swept quantity. In a sweep of the width, all slots are alike."""
    return result.widths[0] if over == "width" and isinstance(result, Array) else getattr(result, over)


def describe(result: Result, over: str | None = None) -> str:
    """The model and the geometry in one line, without the quantity that is swept."""
    parts = {"radius": f"radius {length_text(result.radius)}", "frequency": frequency_text(result.frequency)}
    widths = [result.width] if isinstance(result, Mode) else result.widths
    if len(widths) > 1:
        parts["slots"] = f"{len(widths)} slots"
    if len(set(widths)) == 1:
        parts["width"] = f"width {length_text(widths[0])}"
    if isinstance(result, Mode):
        parts["period"] = f"period {length_text(result.period)}"
    return f"{result.model}: {', '.join(text for name, text in parts.items() if name != over)}"


def _values(result: Result, form: str) -> dict[str, Cell]:
    values = {name: value for name in _QUANTITIES if (value := getattr(result, name, None)) is not None}
    if isinstance(result, Mode) and result.residual is not None:
        # A small one is rounding noise, which a reader needs only a bound for.
        is_small = form == "table" and result.residual < 10.0**-result.gamma.digits
        values["residual"] = f"< 1e-{result.gamma.digits}" if is_small else f"{result.residual:.1e}"
    return values


def _tables(result: Result) -> dict[str, list[Row]]:
    if isinstance(result, Mode):
        beams = result.beams.items()
        return {"beams": [{"harmonic": n, "angle": angle, "degrees": _in_degrees(float(angle))} for n, angle in beams]}
    slots = zip(result.positions, result.widths, result.voltages, strict=True)
    rows: list[Row] = [{"position": z, "width": d, "voltage": voltage} for z, d, voltage in slots]
    return {} if isinstance(result, Slot) else {"slots": rows}


def _in_degrees(radians: float) -> str:
    return f"{math.degrees(radians):.2f}"


def _record(result: Result) -> dict[str, Any]:
    names = ("radius", "frequency", "width", "period", "positions")
    geometry = {name: getattr(result, name) for name in names if hasattr(result, name)}
    return {"inputs": geometry, "values": _values(result, "json"), **_tables(result), "notes": result.notes}


def _records(results: Sequence[Result], key: str) -> dict[str, Any]:
    """As `eval` has it: a list under "values", and all else about each result in a second list."""
    records = [*map(_record, results)]
    return {"values": [record.pop("values") for record in records], key: records}


def _print_lines(results: Sequence[Result], over: str | None, form: str, heading: str) -> None:
    rows = []
    for result in results:
        row: dict[str, Cell] = {over: swept(result, over)} if over else {}
        row |= {name: value for name, value in _values(result, form).items() if form == "csv" or name in _IN_A_TABLE}
        if isinstance(result, Mode):
            row["beams"] = " ".join(f"{n}:{_in_degrees(float(angle))}" for n, angle in result.beams.items())
        rows.append(row)
    if form == "csv":
        print_csv(rows)
    else:
        print(f"{heading}\n")
        print_table(rows, _UNITS | {"beams": "harmonic:degrees"})
    _print_notes(results, over, form)


def _print_notes(results: Sequence[Result], over: str | None, form: str) -> None:
    """Each note once, with the points that it is about. Beside CSV, they go to standard error."""
    notes = dict.fromkeys(note for result in results for note in result.notes) if form != "json" else {}
    for note in notes:
        about, place = [result for result in results if note in result.notes], ""
        if over and len(about) < len(results):
            as_text = frequency_text if over == "frequency" else length_text
            place = f" at {', '.join(as_text(swept(result, over)) for result in about)}"
        print(f"\nNote{place}: {note}.", file=sys.stderr if form == "csv" else sys.stdout)
