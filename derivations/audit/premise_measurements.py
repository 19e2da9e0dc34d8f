"""The computation behind each premise check. `premise_checks.CHECKS` lists them."""

import math
from collections.abc import Mapping
from fractions import Fraction
from itertools import groupby, product
from statistics import median

from derivations.audit.premise_result import Ids, PremiseCheck
from derivations.reference.models.comparisons import (
    GUIDE,
    PERIOD,
    PERIODS,
    WIDTH,
    WIDTHS,
    beside,
    gamma,
    in_mm,
    one_slot,
    slow_waves,
)
from derivations.reference.models.formulas import printed
from derivations.reference.models.periodic import RELATIONS
from derivations.thesis.chapter_2 import ii_4b_numbers
from numerics.antenna.geometry import length_text

#: A premise serves where its error is at most this. The thesis states no tolerance, so this one is ours.
TOLERANCE = 0.1

_WIDTHS_IN_A_PERIOD = in_mm("0.1 1 2 4 6 8")
#: In Hz, and closer together beside the TM01 cut-off.
_FREQUENCIES = tuple(Fraction(mhz * 10**6) for mhz in (8197, 8200, 8250, 8500, *range(9250, 18750, 1000), 18750))


def singular_field(ids: Ids) -> PremiseCheck:
    """(I.34) over the width."""
    return _over_width(ids, "The slot field is that of two sharp edges, as in (I.34)", "I.34")


def uniform_field(ids: Ids) -> PremiseCheck:
    """(I.34) with the uniform field, over the width."""
    remark = f"With the singular field (I.26) in its place, the error is {_per_cent(_gamma_error('I.34'))}."
    return _over_width(ids, "The slot field is uniform, as in (I.34) with sines", "I.34-uniform", remark)


def centre_matching(ids: Ids) -> PremiseCheck:
    """(I.31) over the width."""
    remark = f"With the uniform field, in (I.32), the error is {_per_cent(_gamma_error('I.32'))}."
    return _over_width(ids, "It is enough to match H_φ at the centre, as in (I.31)", "I.31", remark)


def ranking(ids: Ids) -> PremiseCheck:
    """The four scalar relations by their error."""

    def order(width: Fraction) -> list[str]:
        return sorted(RELATIONS, key=lambda relation: _gamma_error(relation, width=width))

    best = {width: order(width)[0] for width in _WIDTHS_IN_A_PERIOD}
    others = "".join(f" At {length_text(d)} the best is {name}." for d, name in best.items() if name != "I.34")
    return PremiseCheck(
        ids,
        "The variational relation (I.34) is the best of the approximations",
        best[WIDTH] == "I.34",
        f"γ in 1/m at a period of {length_text(PERIOD)}",
        ", ".join(f"{_short(gamma(relation))} by {relation}" for relation in order(WIDTH)),
        _short(gamma("full-wave")),
        ", ".join(f"{_per_cent(_gamma_error(relation))} by {relation}" for relation in order(WIDTH)),
        "no other relation comes nearer to the full-wave γ; the errors are shares of the shift γ − jβ₁",
        _where("width", {width: name == "I.34" for width, name in best.items()}),
        f"The thesis leaves the ranking to measurement.{others}",
    )


def short_period(ids: Ids) -> PremiseCheck:
    """(I.34) over the period."""
    return _over_period(ids, "(I.34), derived for a short period, serves at a finite one", "I.34")


def surface_waves(ids: Ids) -> PremiseCheck:
    """A surface wave would make the Galerkin matrix singular, which it is not while its eigenvalues are positive."""
    periods, fills = in_mm("1 4 7 10 13 16"), (Fraction(1, 100), Fraction(1, 10), Fraction(1, 2), Fraction(7, 8))
    shares = (0.001, 0.01, 0.1, 0.25, 0.5, 0.75, 1)
    waves = {(l, l * fill): slow_waves(l, l * fill, shares) for l, fill in product(periods, fills)}
    least = {tube: min(wave.eigenvalue for wave in along) for tube, along in waves.items()}
    found = [f"period {length_text(l)} with width {length_text(d)}" for (l, d), value in least.items() if value <= 0]
    assumed, exact, _ = map(min, zip(*waves[PERIOD, WIDTH], strict=True))
    return PremiseCheck(
        ids,
        "The slotted tube carries surface waves",
        least[PERIOD, WIDTH] <= 0,
        f"the sum of (I.42) over a² at a period of {length_text(PERIOD)}, at its least over the allowed β",
        f"0 is expected, but the field (I.26) gives {assumed:.4g}",
        f"{exact:.4g}, for the slot field that makes it least",
        f"there is no root, as the sum stays {exact:.3g} above zero",
        "the Galerkin matrix of (I.24), which is Hermitian for slow waves, has an eigenvalue that reaches zero",
        f"{', '.join(found) or 'nowhere'}, among {len(waves)} tubes with periods from {length_text(periods[0])} to "
        f"{length_text(periods[-1])} and slots of {float(fills[0]):.0%} to {float(fills[-1]):.0%} of the period, "
        f"at {len(shares)} values of β each",
        f"With its diagonal scaled to 1, the least eigenvalue in all of them is {min(least.values()):.2g}.",
    )


def uniform_radiation(ids: Ids) -> PremiseCheck:
    """Y over the width."""

    def exact(width: Fraction) -> float:
        slot = one_slot("full-wave", width)
        return float(slot.radiated) / abs(complex(slot.voltage)) ** 2

    def assumed(width: Fraction) -> float:
        return float(one_slot("thesis", width).Y or math.nan)

    errors = {width: abs(assumed(width) / exact(width) - 1) for width in WIDTHS}
    return PremiseCheck(
        ids,
        "A uniform slot field radiates as the true one does",
        errors[WIDTH] <= TOLERANCE,
        "Y, the radiated power per volt squared, in A/V",
        f"{assumed(WIDTH):.4g}",
        f"{exact(WIDTH):.4g}",
        _per_cent(errors[WIDTH]),
        f"Y is within {TOLERANCE:.0%}",
        _where("width", _within(errors)),
    )


def zero_phase(ids: Ids) -> PremiseCheck:
    """ζ over the width and over the band."""
    by_width = {width: abs(float(one_slot("full-wave", width).zeta)) for width in WIDTHS}
    by_frequency = {f: abs(float(one_slot("full-wave", WIDTH, f).zeta)) for f in _FREQUENCIES}
    assumed, exact = (math.degrees(float(one_slot(model).zeta)) for model in ("thesis", "full-wave"))
    return PremiseCheck(
        ids,
        "The slot field is in phase with the magnetic field: ζ = 0",
        by_width[WIDTH] <= TOLERANCE,
        "the phase ζ",
        f"{assumed:.3g}°",
        f"{exact:.3g}°",
        f"{abs(assumed - exact):.3g}°",
        f"|ζ| is at most {TOLERANCE} rad, which puts the slot voltage within about {TOLERANCE:.0%}",
        f"{_where('width', _within(by_width))}; {_where('frequency', _within(by_frequency))}",
    )


def half_the_power(ids: Ids) -> PremiseCheck:
    """The radiated share over the width."""
    half = float(printed(ii_4b_numbers.radiated_share))
    shares = {width: float(one_slot("full-wave", width).radiated) for width in WIDTHS}
    errors = {width: abs(half / share - 1) for width, share in shares.items()}
    narrow, wide = in_mm("0.1 4")
    return PremiseCheck(
        ids,
        "A slot radiates half the power, whatever its width",
        errors[WIDTH] <= TOLERANCE,
        "the radiated share",
        f"{half} ({float(one_slot('thesis').radiated):.3g} with the errata corrected)",
        f"{shares[WIDTH]:.3g}",
        _per_cent(errors[WIDTH]),
        f"a half is within {TOLERANCE:.0%} of the share",
        _where("width", _within(errors)),
        f"Over the widths of Table I, the share goes from {shares[narrow]:.3g} to {shares[wide]:.3g}.",
    )


def no_coupling(ids: Ids) -> PremiseCheck:
    """A chain of true single slots over the period, which leaves coupling as the only error."""
    remark = "The thesis's chain is given the full-wave two-port of one slot here, so that ζ = 0 plays no part."
    return _over_period(ids, "Slots do not disturb one another", "uncoupled", remark)


def bloch_relation(ids: Ids) -> PremiseCheck:
    """(II.81) over the period, with both of its premises."""
    remark = (
        f"With the full-wave two-port of one slot in place of ζ = 0, coupling alone leaves "
        f"{_per_cent(_gamma_error('uncoupled'))}. Over the periods tried, the median error falls from "
        f"{_per_cent(_median_error('thesis'))} to {_per_cent(_median_error('uncoupled'))} that way."
    )
    return _over_period(ids, "The line model, with ζ = 0 and no coupling, gives the γ of (I.24)", "thesis", remark)


def _over_width(ids: Ids, assumption: str, model: str, remark: str = "") -> PremiseCheck:
    errors = {width: _gamma_error(model, width=width) for width in _WIDTHS_IN_A_PERIOD}
    return _of_gamma(ids, assumption, model, _where("width", _within(errors)), remark)


def _over_period(ids: Ids, assumption: str, model: str, remark: str = "") -> PremiseCheck:
    errors = {period: _gamma_error(model, period) for period in PERIODS}
    return _of_gamma(ids, assumption, model, _where("period", _within(errors)), remark)


def _of_gamma(ids: Ids, assumption: str, model: str, serves: str, remark: str) -> PremiseCheck:
    error = _gamma_error(model)
    return PremiseCheck(
        ids,
        assumption,
        error <= TOLERANCE,
        f"γ in 1/m at a period of {length_text(PERIOD)}",
        _short(gamma(model)),
        _short(gamma("full-wave")),
        _per_cent(error),
        f"the error in γ is at most {TOLERANCE:.0%} of the shift γ − jβ₁ that the slots cause",
        serves,
        remark,
    )


def _gamma_error(model: str, period: Fraction = PERIOD, width: Fraction = WIDTH) -> float:
    """As a share of what the slots do to γ; as a share of γ itself, any model would pass for slots far apart."""
    exact = gamma("full-wave", period, width)
    return abs(beside(exact, gamma(model, period, width), period) - exact) / abs(exact - 1j * GUIDE.beta_1)


def _median_error(model: str) -> float:
    return median(_gamma_error(model, period) for period in PERIODS)


def _within(errors: Mapping[Fraction, float]) -> dict[Fraction, bool]:
    return {value: error <= TOLERANCE for value, error in errors.items()}


def _where(name: str, serves: Mapping[Fraction, bool]) -> str:
    """The runs of values that serve and that fail. An edge lies somewhere in the gap between two runs.

    >>> _where("width", dict(zip(in_mm("1 2 4"), [True, True, False])))
    'width: yes at 1 to 2 mm but no at 4 mm (3 values tried)'
    """
    scale, unit = (1e-9, "GHz") if name == "frequency" else (1e3, "mm")
    runs: dict[bool, list[str]] = {True: [], False: []}
    for verdict, group in groupby(serves, key=serves.__getitem__):
        values = [f"{value * scale:g}" for value in group]
        runs[verdict].append(" to ".join(dict.fromkeys((values[0], values[-1]))))
    said = [f"{'yes' if verdict else 'no'} at {', '.join(texts)} {unit}" for verdict, texts in runs.items() if texts]
    return f"{name}: {' but '.join(said)} ({len(serves)} values tried)"


def _short(number: complex) -> str:
    return f"{number.real:.2f} {'-' if number.imag < 0 else '+'} {abs(number.imag):.2f}j"


def _per_cent(share: float) -> str:
    percent = 100 * share
    return f"{percent:.0f}%" if percent >= 9.95 else f"{percent:.2g}%"
