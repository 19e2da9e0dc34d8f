"""The report's figures, all computed for the thesis's tube."""

import re
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np
import sympy as sp
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from derivations.reference.models import comparisons
from derivations.reference.models.comparisons import GUIDE
from derivations.reference.models.periodic import dispersion
from derivations.reference.values.evaluating import EntryEvaluator, entry_evaluator
from derivations.report.plots import COLOURS, SHADE, curve, figure, rendered
from derivations.thesis import catalogue
from derivations.thesis.statements import Column
from derivations.thesis.symbols import theta

_DEGREES = np.linspace(0.5, 179.5, 360)
_ANGLE = "θ from the axis (degrees)"


class Picture(NamedTuple):
    """A figure as SVG that takes its ink from the page."""

    anchor: str
    caption: str
    svg: Markup


def one_slot() -> Figure:
    """Graph I, recomputed: the pattern of one slot, with the cells of Table II as marks."""
    picture, (axes,) = figure("", (_ANGLE, "S r² sin θ / V₀² (mA/V)"))
    for style, width in enumerate(("0.1mm", "4mm")):
        _pattern(axes, f"table-II-{width}", 1000, f"d = {width.replace('mm', ' mm')}", style)
    axes.set_ylim(bottom=0)
    return picture


def two_slots() -> Figure:
    """Graph II, recomputed: two slots in antiphase. The printed cells, as marks, lie low because Y is too large."""
    picture, (axes,) = figure("", (_ANGLE, "S r² sin θ (mW)"))
    for style, (name, spacing) in enumerate({"half": "λ/2", "three-quarters": "3λ/4", "whole": "λ"}.items()):
        _pattern(axes, f"table-two-slots-{name}", 1, f"l = {spacing}", style)
    axes.set_ylim(bottom=0)
    return picture


def line_model() -> Figure:
    """Graph III, recomputed: damping and phase per period by (II.81), with the corrected Y_s and the printed one."""
    picture, (damping, phase) = figure("", ("period l (mm)", "αl (Np)"), ("period l (mm)", "βl (rad)"))
    lengths = [GUIDE.guide_wavelength * step / 128 for step in range(2, 141)]
    for style, (label, as_printed) in enumerate({"corrected": False, "as printed": True}.items()):
        modes = dispersion(model="thesis", as_printed=as_printed, sweep=("period", lengths), digits=5)
        periods = np.array([float(mode.period) for mode in modes])
        per_period = np.array([complex(mode.gamma) for mode in modes]) * periods
        curve(damping, 1000 * periods, per_period.real, label, style)
        curve(phase, 1000 * periods, per_period.imag, label, style)
    damping.set_ylim(bottom=0)
    curve(phase, 1000 * periods, GUIDE.beta_1 * periods, "β₁l of the closed tube", 3)
    return picture


def forbidden_zones() -> Figure:
    """The zones of (I.45), in which harmonic n is faster than light. Surface waves have only the blank triangles."""
    picture, (axes,) = figure("", ("βl/2π (cycles per period)", "kl/2π (wavelengths per period)"))
    heights, ends = np.linspace(1e-6, 0.75, 2), entry_evaluator("I.45")
    for n in range(-2, 3):
        low, high = np.array([_edges(ends, n, height) for height in heights]).T
        axes.fill_betweenx(heights, low, high, facecolor=COLOURS[0], alpha=0.25, edgecolor=COLOURS[0])
        if abs(n) < 2:
            axes.text((low[0] + high[0]) / 2, 0.3, f"n = {n}".replace("-", "−"), ha="center")
    axes.set(xlim=(-1.5, 1.5), ylim=(0, 0.75))
    return picture


def radiated_share() -> Figure:
    """The share of the incident power that one slot radiates, by the corrected thesis and by the full-wave model."""
    picture, (axes,) = figure("", ("slot width d (mm)", "radiated share (%)"))
    for model, shares in comparisons.radiated_over_width().items():
        curve(axes, [1000 * float(width) for width in shares], [100 * share for share in shares.values()], model)
    axes.set(xscale="log", ylim=(0, 55))
    return picture


def propagation() -> Figure:
    """γ of the periodic tube with 1 mm slots: (II.81) corrected, true slots without coupling, and full-wave."""
    picture, (damping, phase) = figure("", ("period l (mm)", "α (Np/m)"), ("period l (mm)", "β (rad/m)"))
    periods = [Fraction(half_mm, 2000) for half_mm in range(6, 120)]
    for style, (model, gammas) in enumerate(comparisons.gamma_over_period(periods).items()):
        lengths, values = [1000 * float(period) for period in gammas], np.array(list(gammas.values()))
        look = {"linestyle": "none", "marker": "o", "markersize": 2.5} if model == "full-wave" else {}
        style = {"thesis": 0, "full-wave": 1}.get(model, style + 1)
        curve(damping, lengths, values.real, model, style, **look)
        curve(phase, lengths, values.imag, model, style, **look)
    return picture


FIGURES: tuple[Callable[[], Figure], ...] = (
    one_slot,
    two_slots,
    forbidden_zones,
    radiated_share,
    line_model,
    propagation,
)


def draw(make: Callable[[], Figure]) -> Picture:
    """One of the figures; its docstring is its caption."""
    anchor = f"figure-{make.__name__.replace('_', '-')}"
    picture = make()
    picture.set_size_inches(picture.get_size_inches() * 0.8)
    svg = rendered(picture, ".svg").decode()
    svg = re.sub(r"<metadata>.*?</metadata>|<style.*?</style>", "", svg[svg.index("<svg") :], flags=re.S)
    svg = re.sub(r'(\bid="|href="#|url\(#)', rf"\1{anchor}-", svg)  # Ids must not clash between figures.
    for fixed, inherited in (("#000000", "currentColor"), ("#ffffff", "none"), (SHADE.lower(), "var(--rule)")):
        svg = svg.replace(fixed, inherited)
    return Picture(anchor, make.__doc__ or "", Markup(svg.replace("<svg", '<svg role="img" fill="currentColor"', 1)))


def _pattern(axes: Axes, id: str, scale: int, label: str, style: int) -> None:
    column = catalogue.find(id).statement
    assert isinstance(column, Column)
    fixed = {symbol.name: float(value) for symbol, value in next(iter(column.rows.values())).items()}
    curve(
        axes, _DEGREES, scale * entry_evaluator(id).sweep(**fixed | {"theta": np.radians(_DEGREES)}).real, label, style
    )
    angles = [float(column.rows[row][theta] * 180 / sp.pi) for row in column.printed]
    curve(axes, angles, [scale * float(cell) for cell in column.printed.values()], "", style, linestyle="none")
    axes.set(xlim=(0, 180), xticks=range(0, 181, 30))


def _edges(ends: EntryEvaluator, n: int, height: float) -> list[float]:
    """With a period of 2π, a wavenumber is also a number of cycles per period."""
    return [float(end) for end in ends(n=n, l=2 * sp.pi, k=height)]
