"""Which quantities of a result are listed, with their units and meanings; for the terminal, files and notebooks."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from derivations.reference.cells import Cell, Row
from derivations.reference.notebook import html_notes, html_table
from numerics.antenna.geometry import frequency_text, length_text

#: A `Slot`, an `Array` or a `Mode`. They show themselves through this module, so it cannot import them.
Result: TypeAlias = Any

PORTS = ("S11", "S21", "S12", "S22")
#: Every computed quantity in the order shown, with its unit (unless the name ends in it) and its meaning.
QUANTITIES = {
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
    "return_loss_db": ("", ""),
    "vswr": ("", "voltage standing wave ratio"),
}
#: These cost a search of the pattern, so they are listed only with it.
OF_THE_BEAM = {
    "beam_angle_deg": ("", "from +z, at the highest lobe of the gain"),
    "beam_width_deg": ("", "between the half-power points"),
    "beam_gain_dbi": ("", "over the incident power"),
    "side_lobe_level_db": ("", "the next highest lobe, against the beam"),
}
POLAR = tuple(f"{port}_{form}" for port in PORTS for form in ("db", "deg"))
MEANINGS = {name: meaning for name, (_, meaning) in (QUANTITIES | OF_THE_BEAM).items()}
UNITS = {name: unit for name, (unit, _) in QUANTITIES.items()} | {
    **dict.fromkeys(("radius", "width", "period", "position", "load_at", "z"), "m"),
    **{"frequency": "Hz", "angle": "rad", "power": "1/rad", "E_z": "V/m", "beams": "harmonic:degrees"},
}
#: A sweep's table has to fit a screen, so it has only these in full, and these to two decimals.
_IN_FULL, _ROUNDED = ("gamma", "Z_0", "residual", "S11", "S21", "radiated"), ("S11_db", "S21_db", "vswr")
_MOST_PLACES_IN_A_NOTE = 4


def values(result: Result, names: Sequence[str] = (*QUANTITIES, *POLAR)) -> dict[str, Cell]:
    """Those of the named quantities that the result has."""
    found = {name: value for name in names if (value := getattr(result, name, None)) is not None}
    return found | ({"residual": f"{result.residual:.1e}"} if "residual" in found else {})


def readable_values(result: Result, names: Sequence[str] = (*QUANTITIES,)) -> dict[str, Cell]:
    """The same, with a bound in place of a residual that is only rounding noise."""
    found = values(result, names)
    is_noise = "residual" in found and result.residual < 10.0**-result.gamma.digits
    return found | ({"residual": f"< 1e-{result.gamma.digits}"} if is_noise else {})


def tables(result: Result) -> dict[str, list[Row]]:
    """The beams of a mode or the slots of a row, by their JSON key."""
    if _is_mode(result):
        degrees = result.beams_deg
        return {"beams": [{"harmonic": n, "angle": x, "degrees": f"{degrees[n]:.2f}"} for n, x in result.beams.items()]}
    slots = zip(result.positions, result.widths, result.voltages, strict=True)
    rows: list[Row] = [{"position": z, "width": d, "voltage": voltage} for z, d, voltage in slots]
    return {} if hasattr(result, "voltage") else {"slots": rows}


def polar_table(result: Result) -> list[Row]:
    """The S-parameters in decibels and degrees; nothing for a mode."""
    ports = [port for port in PORTS if getattr(result, port, None) is not None]
    return [
        {"": port, "dB": getattr(result, f"{port}_db"), "degrees": getattr(result, f"{port}_deg")} for port in ports
    ]


def sweep_table(results: Sequence[Result], over: str | None, in_full: bool = False) -> list[Row]:
    """A row for each result: all its values, or those that fit a screen."""
    rows: list[Row] = []
    for result in results:
        row: dict[str, Cell] = {over: swept(result, over)} if over else {}
        if in_full:
            row |= values(result)
        else:
            row |= readable_values(result, _IN_FULL)
            row |= {name: f"{value:.2f}" for name, value in values(result, _ROUNDED).items()}
        if _is_mode(result):
            row["beams"] = " ".join(f"{n}:{angle:.2f}" for n, angle in result.beams_deg.items())
        rows.append(row)
    return rows


def swept(result: Result, over: str) -> Any:
    """The value of the swept quantity. In a sweep of the width, all slots are alike."""
    if over == "load":
        return str(result.load)
    return result.widths[0] if over == "width" and not _is_mode(result) else getattr(result, over)


def describe(result: Result, over: str | None = None) -> str:
    """The model and the geometry in one line, without the quantity that is swept."""
    parts = {"radius": f"radius {length_text(result.radius)}", "frequency": frequency_text(result.frequency)}
    widths = [result.width] if _is_mode(result) else result.widths
    if len(widths) > 1:
        parts["slots"] = f"{len(widths)} slots"
    if len(set(widths)) == 1:
        parts["width"] = f"width {length_text(widths[0])}"
    if _is_mode(result):
        parts["period"] = f"period {length_text(result.period)}"
    elif result.load_at is not None:
        parts["load"] = f"load {result.load}" + ("" if over == "load_at" else f" at {length_text(result.load_at)}")
    return f"{result.model}: {', '.join(text for name, text in parts.items() if name != over)}"


def sentences(results: Sequence[Result], over: str | None, notes: Sequence[Sequence[str]] = ()) -> list[str]:
    """Each note of these results once, with the points that it is about. Other notes may be given for each."""
    about: dict[str, list[Result]] = {}
    for result, own in zip(results, notes or [result.notes for result in results], strict=True):
        for note in own:
            about.setdefault(note, []).append(result)
    return [
        f"Note{f' at {_places(some, over)}' if over and len(some) < len(results) else ''}: {note}."
        for note, some in about.items()
    ]


def result_html(result: Result) -> str:
    """The values with their units and meanings, and then the slots or beams."""
    named = readable_values(result)
    rows = [
        {"": name, "value": value, "unit": UNITS.get(name), "meaning": MEANINGS[name]} for name, value in named.items()
    ]
    more = (html_table(table, UNITS) for table in (polar_table(result), *tables(result).values()) if table)
    return html_table(rows, {}, describe(result)) + "".join(more) + html_notes(sentences([result], None))


def sweep_html(results: Sequence[Result], over: str | None) -> str:
    """A row for each result."""
    if not results:
        return html_notes(["There is no root in this region."])
    return html_table(sweep_table(results, over), UNITS, describe(results[0], over)) + html_notes(
        sentences(results, over)
    )


def _places(results: Sequence[Result], over: str) -> str:
    places = [swept(result, over) for result in results]
    as_text = frequency_text if over == "frequency" else length_text
    texts = [as_text(place) if isinstance(place, Fraction) else place for place in places]
    return (
        ", ".join(texts)
        if len(texts) <= _MOST_PLACES_IN_A_NOTE
        else f"{len(texts)} points from {texts[0]} to {texts[-1]}"
    )


def _is_mode(result: Result) -> bool:
    return hasattr(result, "gamma")
