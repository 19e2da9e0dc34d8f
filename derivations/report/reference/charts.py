"""The picture of `slot`, `array` or `dispersion`: which charts it holds, and where they stand."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from derivations.reference.models.listing import describe
from derivations.reference.models.sweeps import Sweep
from derivations.report.plots import blank, frame
from numerics.errors import InputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_WIDE, _SQUARE, _ROW, _TITLE = 7, 5.2, 2.7, 1.4


@dataclass(frozen=True)
class Chart:
    """Draws a result or a sweep on some axes."""

    draw: Callable[["Axes", Any], None]
    #: "wide" ones are stacked on the left, and "square" and "polar" ones on the right.
    shape: str = "wide"
    #: The axes that may be logarithmic.
    scales: str = ""


def chosen(charts: Mapping[str, Chart], names: str | None, usual: Sequence[str], log: str) -> list[Chart]:
    """The charts that --chart names, or else the usual ones; checked against --log."""
    wanted = usual if names is None else list(dict.fromkeys(name.strip().lower() for name in names.split(",")))
    for name in wanted:
        if name not in charts:
            raise InputError(f"chart: {name[:40]!r} cannot be drawn of this result; choose from {', '.join(charts)}")
    for axis in log:
        if not any(axis in charts[name].scales for name in wanted):
            raise InputError(f"log: none of these charts has a logarithmic {axis} axis: {', '.join(wanted)}")
    return [charts[name] for name in wanted]


def picture(charts: Sequence[Chart], drawn: Any, log: str = "") -> "Figure":
    """The charts of one result, or of a list of them."""
    columns = [[chart for chart in charts if (chart.shape == "wide") == is_wide] for is_wide in (True, False)]
    widths = [width for width, column in zip((_WIDE, _SQUARE), columns, strict=True) if column]
    height = max(_TITLE + _ROW * len(columns[0]), (_SQUARE + 0.6) * len(columns[1]))
    title = describe(drawn[0], drawn.over) if isinstance(drawn, Sweep) else describe(drawn)
    figure = blank(title, max(sum(widths), _WIDE), height)
    grid = figure.add_gridspec(1, len(widths), width_ratios=widths)
    for side, column in enumerate(filter(None, columns)):
        places = grid[side].subgridspec(len(column), 1)
        for row, chart in enumerate(column):
            axes = figure.add_subplot(places[row], polar=chart.shape == "polar")
            if chart.shape != "polar":
                frame(axes)
            axes.set(**{f"{axis}scale": "log" for axis in log if axis in chart.scales})
            chart.draw(axes, drawn)
    return figure


def swept_axis(axes: "Axes", sweep: Any) -> Any:
    """Label the horizontal axis with the swept quantity, and give its values in that unit."""
    values, label = swept_values(sweep)
    axes.set_xlabel(label)
    if axes.get_xscale() == "log":
        if min(values) <= 0:
            raise InputError(f"log: a logarithmic axis cannot show the {label} {min(values):g}")
        axes.xaxis.set_major_formatter("{x:g}")
        if max(values) < 10 * min(values):
            axes.xaxis.set_minor_formatter("{x:g}")
    return values


def swept_values(sweep: Any) -> tuple[Any, str]:
    """The swept quantity in GHz or mm, and its label."""
    if sweep.over == "frequency":
        return sweep.frequency / 1e9, "frequency (GHz)"
    metres = sweep.widths[:, 0] if sweep.over == "width" and hasattr(sweep, "widths") else getattr(sweep, sweep.over)
    return metres * 1000, f"{'position of the load' if sweep.over == 'load_at' else sweep.over} (mm)"


def from_zero(axes: "Axes") -> None:
    """Start a linear vertical axis at 0."""
    if axes.get_yscale() == "linear":
        axes.set_ylim(0, 1.08 * axes.get_ylim()[1])
