"""The pictures of `slot`, `array` and `dispersion`."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from derivations.reference.models.results import Array, Mode
from derivations.report.antenna_values import describe, swept
from derivations.report.plots import SHADE, curve, figure
from numerics.antenna.geometry import Guide
from numerics.value import Value

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ALPHA, _BETA = "attenuation α (1/m)", "phase constant β (1/m)"
_MOST_ANGLES = 4000


def pattern_figure(row: Array) -> "Figure":
    """The pattern, and for several slots their voltages too."""
    labels = [
        ("angle θ from +z (degrees)", "share of the power (1/rad)"),
        ("position (mm)", "slot voltage for 1 W (V)"),
    ]
    picture, (above, *below) = figure(describe(row), *labels[: len(row.positions)])
    wavelengths = float(row.positions[-1] - row.positions[0]) / Guide(row.radius, row.frequency).wavelength
    steps = min(180 + 30 * math.ceil(wavelengths), _MOST_ANGLES)
    degrees = [Fraction(180 * step, steps) for step in range(1, steps)]
    powers = [float(power or 0) for power in row.pattern(degrees)]
    curve(above, [*map(float, degrees)], powers)
    # The pattern is infinite on the axis, so the last two degrees do not set the scale.
    top = 1.2 * max(power for angle, power in zip(degrees, powers, strict=True) if 2 <= angle <= 178)
    above.set(xlim=(0, 180), ylim=(0, top or 1), xticks=range(0, 181, 30))
    for axes in below:
        curve(axes, [_in_mm(z) for z in row.positions], [*map(_size, row.voltages)], marker="o", linestyle="none")
        axes.set_ylim(0, 1.08 * axes.get_ylim()[1])
    return picture


def shares_figure(rows: Sequence[Array], over: str) -> "Figure":
    """Where the power goes, along a sweep."""
    label, x = _swept(rows, over)
    picture, (axes,) = figure(describe(rows[0], over), (label, "share of the incident power"))
    radiated, reflected = [float(row.radiated) for row in rows], [_size(row.S11) ** 2 for row in rows]
    curve(axes, x, radiated, "radiated")
    curve(axes, x, reflected, "reflected")
    curve(axes, x, [1 - out - back for out, back in zip(radiated, reflected, strict=True)], "transmitted")
    axes.set_ylim(-0.02, 1.02)
    return picture


def gamma_figure(modes: Sequence[Mode], over: str) -> "Figure":
    """α and β along a sweep. The lines break where the sweep takes up a different mode."""
    label, x = _swept(modes, over)
    picture, (above, below) = figure(describe(modes[0], over), (label, _ALPHA), (label, _BETA))
    broken: list[tuple[float, complex]] = []
    for place, mode in zip(x, modes, strict=True):
        if any("different mode" in note for note in mode.notes):
            broken.append((math.nan, complex(math.nan, math.nan)))
        broken.append((place, complex(mode.gamma)))
    places, gammas = zip(*broken, strict=True)
    curve(above, places, [gamma.real for gamma in gammas])
    curve(below, places, [gamma.imag for gamma in gammas], "slotted tube")
    zones = round((gammas[0].imag - float(modes[0].beta_1)) * modes[0].period / math.tau)
    closed = [float(mode.beta_1) + zones * math.tau / mode.period for mode in modes]
    curve(
        below,
        x,
        closed,
        f"closed tube, β₁ + 2πn/l, n = {zones}" if zones else "closed tube, β₁",
        marker=None,
    )
    above.set_ylim(bottom=0)
    return picture


def roots_figure(modes: Sequence[Mode]) -> "Figure":
    """Roots in the plane of γ, and the slot field of the first if its model has one."""
    first = modes[0]
    labels = [(_BETA, _ALPHA), ("distance from the slot's centre (mm)", "slot field $|E_z|$ for 1 V (V/m)")]
    picture, (plane, *below) = figure(describe(first), *labels[: 1 if first.model == "thesis" else 2])
    k, gammas = Guide(first.radius, first.frequency).k, [complex(mode.gamma) for mode in modes]
    dots: dict[str, Any] = {"linestyle": "none", "markersize": 7, "clip_on": False}
    curve(plane, [gamma.imag for gamma in gammas], [gamma.real for gamma in gammas], "slotted tube", marker="o", **dots)
    curve(plane, [float(first.beta_1)], [0], "closed tube", **dots)
    plane.axvspan(-k, k, color=SHADE, alpha=0.6, zorder=0, label="faster than light")
    plane.set_ylim(0, 1.08 * plane.get_ylim()[1])
    for axes in below:
        z = [first.width * step / 200 for step in range(-98, 99)]
        curve(axes, [*map(_in_mm, z)], [*map(_size, first.slot_field(z))], f"γ = {gammas[0]:.4g} /m")
        axes.set_ylim(0, 1.08 * axes.get_ylim()[1])
    return picture


def _size(value: Value) -> float:
    return abs(complex(value))


def _in_mm(length: Fraction) -> float:
    return float(length * 1000)


def _swept(results: Sequence[Array | Mode], over: str) -> tuple[str, list[float]]:
    if over == "frequency":
        return "frequency (GHz)", [float(result.frequency / 10**9) for result in results]
    return f"{over} (mm)", [_in_mm(swept(result, over)) for result in results]
