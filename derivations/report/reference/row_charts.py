"""The charts of one slot or a row of slots, alone and along a sweep."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from derivations.reference.models.results import Array, sampled_gain
from derivations.reference.models.sweeps import Sweep
from derivations.report.plots import SHADE, curve
from derivations.report.reference.charts import Chart, from_zero, swept_axis, swept_values

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ANGLE, _GAIN = "angle θ from +z (degrees)", "realized gain (dBi)"
#: The gain is infinite on the axis, so the angles within this many degrees of it do not set the scale.
_BESIDE_THE_AXIS = 10
_DECIBELS_SHOWN = 45
_SMITH_LINES = (0.2, 0.5, 1, 2, 5)


def _gain(axes: "Axes", row: Array) -> None:
    degrees, decibels = _in_decibels(row)
    curve(axes, degrees, decibels)
    if (angle := row.beam_angle_deg) is not None and (peak := row.beam_gain_dbi) is not None:
        words = [f"beam of {peak:.1f} dBi at {angle:.1f}°"]
        words += [] if row.beam_width_deg is None else [f"{row.beam_width_deg:.3g}° wide"]
        words += [] if row.side_lobe_level_db is None else [f"side lobes {row.side_lobe_level_db:.1f} dB"]
        curve(axes, [float(angle)], [float(peak)], ", ".join(words), marker="o", linestyle="none")
    axes.set_xlabel(f"{_ANGLE}; the gain is infinite at 0 and 180")
    axes.set(ylabel=_GAIN, xlim=(0, 180), xticks=range(0, 181, 30), ylim=_limits([(degrees, decibels)]))


def _polar(axes: Any, drawn: Array | Sweep[Array]) -> None:
    """A cut through the axis, with the tube lying along it and +z to the right."""
    rows, labels = _some(drawn) if isinstance(drawn, Sweep) else ([drawn], [""])
    patterns = [*map(_in_decibels, rows)]
    low, high = _limits(patterns)
    for (degrees, decibels), label in zip(patterns, labels, strict=True):
        theta, radius = np.radians(degrees), np.maximum(decibels, low)
        curve(axes, [*theta, math.nan, *-theta], [*radius, math.nan, *radius], label, linewidth=1.1)
    axes.set_thetagrids(range(0, 360, 30), [f"{min(angle, 360 - angle)}°" for angle in range(0, 360, 30)])
    axes.set(
        ylim=(low, high),
        yticks=range(high, low, -5 if high - low < 30 else -10),
        rlabel_position=105,
        xlabel=f"{_GAIN} against θ; the tube lies along 0°",
    )
    axes.tick_params(labelsize=9)
    axes.grid(color=SHADE, linewidth=0.8)


def _pattern(axes: "Axes", row: Array) -> None:
    degrees, gains = sampled_gain(row)
    powers = gains * np.sin(np.radians(degrees)) / 2
    curve(axes, degrees, powers)
    axes.set(xlabel=_ANGLE, ylabel="share of the power (1/rad)", xlim=(0, 180), xticks=range(0, 181, 30))
    if axes.get_yscale() == "linear":
        axes.set_ylim(0, 1.2 * powers[_off_axis(degrees)].max() or 1)


def _voltages(axes: "Axes", row: Array) -> None:
    sizes = [abs(complex(voltage)) for voltage in row.voltages]
    curve(axes, [float(1000 * z) for z in row.positions], sizes, marker="o", linestyle="none")
    axes.set(xlabel="position (mm)", ylabel="slot voltage for 1 W (V)")
    from_zero(axes)


def _shares(axes: "Axes", rows: Sweep[Array]) -> None:
    x, reflected = swept_axis(axes, rows), abs(rows.S11) ** 2
    curve(axes, x, rows.radiated, "radiated")
    curve(axes, x, reflected, "reflected")
    curve(axes, x, abs(rows.S21) ** 2 if rows.transmitted is None else rows.transmitted, "transmitted")
    axes.set_ylabel("share of the incident power")
    if axes.get_yscale() == "linear":
        axes.set_ylim(-0.02, 1.02)


def _decibels(axes: "Axes", rows: Sweep[Array]) -> None:
    x = swept_axis(axes, rows)
    for port in _distinct_ports(rows):
        curve(axes, x, getattr(rows, f"{port}_db"), port)
    axes.set_ylabel("magnitude (dB)")


def _smith(axes: "Axes", rows: Sweep[Array]) -> None:
    from matplotlib.patches import Circle

    rim = axes.add_patch(Circle((0, 0), 1, fill=False, linewidth=0.8))
    grid: dict[str, Any] = {"fill": False, "color": "#C8C8C8", "linewidth": 0.6, "zorder": 0}
    words: dict[str, Any] = {"fontsize": 8, "color": "#555555", "ha": "center", "va": "center"}
    axes.hlines(0, -1, 1, color=grid["color"], linewidth=0.6, zorder=0)
    for size in _SMITH_LINES:
        axes.add_patch(Circle((size / (1 + size), 0), 1 / (1 + size), **grid))
        axes.text((size - 1) / (size + 1), -0.04, f"{size:g}", **words)
        for reactance in (size, -size):
            axes.add_patch(Circle((1, 1 / reactance), 1 / size, **grid)).set_clip_path(rim)
            place = 1.08 * (1j * reactance - 1) / (1j * reactance + 1)
            axes.text(place.real, place.imag, f"{reactance:g}j", **words)
    for port in (port for port in _distinct_ports(rows) if port != "S21"):
        curve(axes, getattr(rows, port).real, getattr(rows, port).imag, f"{port}, with impedances over Z₁")
    for end, label, marker in zip((rows[0], rows[-1]), _labels(rows[:: max(len(rows) - 1, 1)]), "o>", strict=False):
        wave = complex(end.S11)
        axes.plot(wave.real, wave.imag, marker, color="black", markersize=5, label=label)
    axes.set(xlim=(-1.15, 1.15), ylim=(-1.15, 1.15), aspect="equal")
    axes.set_axis_off()


def _gain_map(axes: "Axes", rows: Sweep[Array]) -> None:
    patterns = [*map(_in_decibels, rows)]
    degrees, (low, high) = max((degrees for degrees, _ in patterns), key=len), _limits(patterns)
    x = swept_axis(axes, rows)
    order = np.argsort(x)
    table = np.array([np.interp(degrees, *pattern) for pattern in patterns])[order].T
    mesh = axes.pcolormesh(x[order], degrees, table, vmin=low, vmax=high, cmap="viridis", rasterized=True)
    axes.figure.colorbar(mesh, ax=axes, label=_GAIN)
    axes.set(ylabel="θ from +z (degrees)", ylim=(0, 180), yticks=range(0, 181, 30), xlim=(x.min(), x.max()))


OF_A_ROW = {
    "gain": Chart(_gain),
    "polar": Chart(_polar, "polar"),
    "pattern": Chart(_pattern, scales="y"),
    "voltages": Chart(_voltages, scales="y"),
}
OF_A_SWEEP = {
    "shares": Chart(_shares, scales="xy"),
    "db": Chart(_decibels, scales="x"),
    "smith": Chart(_smith, "square"),
    "gain": Chart(_gain_map, scales="x"),
    "polar": Chart(_polar, "polar"),
}


def _in_decibels(row: Array) -> tuple[Any, Any]:
    degrees, gains = sampled_gain(row)
    return degrees, 10 * np.log10(np.maximum(gains, 1e-300))


def _off_axis(degrees: Any) -> Any:
    return abs(degrees - 90) <= 90 - _BESIDE_THE_AXIS


def _is_top(decibels: Any) -> Any:
    return np.pad((decibels[1:-1] > decibels[:-2]) & (decibels[1:-1] > decibels[2:]), 1)


def _limits(patterns: list[tuple[Any, Any]]) -> tuple[int, int]:
    """Round decibels that hold every lobe worth seeing."""
    shown = np.concatenate([decibels[_off_axis(degrees) | _is_top(decibels)] for degrees, decibels in patterns])
    high = 5 * math.ceil((shown.max() + 1) / 5)
    return max(high - _DECIBELS_SHOWN, min(high - 20, 5 * math.floor(shown.min() / 5 - 0.5))), high


def _some(rows: Sweep[Array]) -> tuple[Sweep[Array], list[str]]:
    """The two ends of a sweep and its middle, with their labels."""
    few = Sweep((rows[place] for place in sorted({0, len(rows) // 2, len(rows) - 1})), rows.over)
    return few, _labels(few)


def _labels(rows: Sweep[Array]) -> list[str]:
    values, label = swept_values(rows)
    return [f"{value:.4g} {label.rpartition('(')[2][:-1]}" for value in values]


def _distinct_ports(rows: Sweep[Array]) -> list[str]:
    """S12 is always S21, and S22 is S11 in a symmetric row."""
    return ["S11", "S21", *([] if rows.S22 is None or np.allclose(rows.S11, rows.S22) else ["S22"])]
