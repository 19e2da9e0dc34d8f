"""The look of every figure. Matplotlib is imported late, and neither pyplot nor its global settings are touched."""

import io
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from numpy.typing import NDArray

    Numbers = Sequence[float] | NDArray[Any]

SUFFIXES = (".png", ".svg", ".pdf")
#: From Okabe and Ito's palette. Each colour has its own dashes and marker too, for print and for every eye.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
SHADE = "#E4E4E4"
_DASHES = ("solid", (0, (5, 2)), (0, (5, 1.5, 1, 1.5)), (0, (1, 1.5)), (0, (9, 2)), (0, (3, 1.5, 1, 1.5, 1, 1.5)))
_MARKERS = "os^Dv*"
_FEW_POINTS = 30


def figure(title: str, *labels: tuple[str, str]) -> tuple["Figure", list["Axes"]]:
    """A figure with a panel for each pair of axis labels, one above the other.

    >>> picture, (axes,) = figure("A line", ("x (m)", "y (m)"))
    >>> curve(axes, [0, 1], [0, 1], "y = x")
    >>> rendered(picture, ".png")[1:4]
    b'PNG'
    """
    picture = blank(title, 7, 1.4 + 2.7 * len(labels))
    panels = list(picture.subplots(len(labels), squeeze=False)[:, 0])
    for axes, (across, up) in zip(panels, labels, strict=True):
        frame(axes)
        axes.set(xlabel=across, ylabel=up)
    picture.align_ylabels()
    return picture, panels


def blank(title: str, width: float, height: float) -> "Figure":
    """A figure of this size in inches, without panels."""
    from matplotlib.figure import Figure

    picture = Figure(figsize=(width, height), layout="constrained")
    if title:
        picture.suptitle(title, fontsize=11)
    return picture


def frame(axes: "Axes") -> None:
    """A light grid, and no box."""
    axes.set_axisbelow(True)
    axes.grid(color=SHADE, linewidth=0.6)
    axes.spines[["top", "right"]].set_visible(False)


def curve(axes: "Axes", x: "Numbers", y: "Numbers", label: str = "", style: int | None = None, **more: Any) -> None:
    """Draw in the panel's next style, or in a given one. Few points are marked, and a nan breaks the line."""
    index = (len(axes.lines) if style is None else style) % len(COLOURS)
    marker = _MARKERS[index] if len(x) <= _FEW_POINTS else None
    look: dict[str, Any] = {"color": COLOURS[index], "linestyle": _DASHES[index], "marker": marker, "markersize": 4}
    axes.plot(x, y, label=label, **look | more)


def rendered(picture: "Figure", suffix: str) -> bytes:
    """The figure in the format of a suffix, with a legend above each panel that has labels."""
    for axes in picture.axes:
        if labels := axes.get_legend_handles_labels()[1]:
            above = 1.06 if axes.name == "polar" else 1  # Clear of the angles.
            axes.legend(
                loc="lower left", bbox_to_anchor=(0, above), ncols=min(len(labels), 3), frameon=False, fontsize=9
            )
    content = io.BytesIO()
    picture.savefig(content, format=suffix.lower().lstrip("."), dpi=150)
    return content.getvalue()
