"""The charts of the periodic tube: its roots, and one mode along a sweep."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from derivations.reference.models.results import Mode
from derivations.reference.models.sweeps import Sweep
from derivations.report.plots import SHADE, curve
from derivations.report.reference.charts import Chart, from_zero, swept_axis
from numerics.antenna.geometry import C

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ALPHA, _BETA = "attenuation α (1/m)", "phase constant β (1/m)"
_FAST: dict[str, Any] = {"color": SHADE, "alpha": 0.6, "zorder": 0, "linewidth": 0, "label": "faster than light"}


def _roots(axes: "Axes", modes: Sweep[Mode]) -> None:
    k = _wavenumbers(modes)[0]
    dots: dict[str, Any] = {"linestyle": "none", "markersize": 7, "clip_on": False}
    curve(axes, modes.gamma.imag, modes.gamma.real, "slotted tube", marker="o", **dots)
    curve(axes, modes.beta_1[:1], [0], "closed tube", **dots)
    axes.axvspan(-k, k, **_FAST)
    axes.set(xlabel=_BETA, ylabel=_ALPHA)
    from_zero(axes)


def _field(axes: "Axes", modes: Sweep[Mode]) -> None:
    mode = modes[0]
    z = [mode.width * step / 200 for step in range(-98, 99)]
    sizes = [abs(complex(field)) for field in mode.slot_field(z)]
    curve(axes, [float(1000 * place) for place in z], sizes, f"γ = {mode.gamma:.4g} /m")
    axes.set(xlabel="distance from the slot's centre (mm)", ylabel="slot field $|E_z|$ for 1 V (V/m)")
    from_zero(axes)


def _alpha(axes: "Axes", modes: Sweep[Mode]) -> None:
    curve(axes, _broken(modes, swept_axis(axes, modes)), _broken(modes, modes.gamma.real))
    axes.set_ylabel(_ALPHA)
    from_zero(axes)


def _beta(axes: "Axes", modes: Sweep[Mode]) -> None:
    x = swept_axis(axes, modes)
    curve(axes, _broken(modes, x), _broken(modes, modes.gamma.imag), "slotted tube")
    zones = round((modes.gamma[0].imag - modes.beta_1[0]) * modes.period[0] / math.tau)
    label = f"closed tube, β₁ + 2πn/l, n = {zones}" if zones else "closed tube, β₁"
    curve(axes, x, modes.beta_1 + zones * math.tau / modes.period, label, marker=None)
    axes.set_ylabel(_BETA)


def _brillouin(axes: "Axes", modes: Sweep[Mode]) -> None:
    """kl against βl, with every harmonic of the mode. Those between the light lines radiate."""
    scale = modes.period / math.pi
    k, beta, closed = _wavenumbers(modes) * scale, modes.gamma.imag * scale, modes.beta_1 * scale
    edge = max(1, math.ceil(k.max()))
    for style, (phases, label) in enumerate([(beta, "slotted tube"), (closed, "closed tube")]):
        harmonics = range(math.floor((-edge - phases.max()) / 2), math.ceil((edge - phases.min()) / 2) + 1)
        lines = [(_broken(modes, phases + 2 * n), _broken(modes, k)) for n in harmonics]
        x, y = (np.concatenate([[*line, math.nan] for line in each]) for each in zip(*lines, strict=True))
        curve(axes, x, y, label, style, marker="o" if len(modes) < 10 and not style else None)
    low, high = max(0, k.min() - 0.05 * np.ptp(k)), k.max() + 0.05 * np.ptp(k) + 1e-9
    axes.fill_betweenx([low, high], [-low, -high], [low, high], **_FAST)
    axes.set(xlabel="(β + 2πn/l)·l/π", ylabel="kl/π", xlim=(-edge, edge), ylim=(low, high))


CHARTS = {
    "roots": Chart(_roots),
    "field": Chart(_field, scales="y"),
    "alpha": Chart(_alpha, scales="xy"),
    "beta": Chart(_beta, scales="x"),
    "brillouin": Chart(_brillouin, "square"),
}


def _wavenumbers(modes: Sweep[Mode]) -> Any:
    return math.tau * modes.frequency / float(C)


def _broken(modes: Sweep[Mode], values: Any) -> Any:
    """With a gap wherever the sweep takes up a different mode."""
    changes = [place for place, mode in enumerate(modes) if any("different mode" in note for note in mode.notes)]
    return np.insert(values, changes, math.nan)
