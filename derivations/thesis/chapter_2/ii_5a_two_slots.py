"""Two slots, fed from between them, that radiate in antiphase."""

from collections.abc import Callable

import sympy as sp
from sympy import I, Matrix, Rational, cos, exp, log, pi

from derivations.thesis.chapter_1.harmonics import joined
from derivations.thesis.chapter_1.i_1_problem import free_wavelength
from derivations.thesis.chapter_2.ii_1a_fields import A_z, cylindrical_fields
from derivations.thesis.chapter_2.ii_1b_far_field import F, far_limit
from derivations.thesis.chapter_2.ii_1c_power import DEGREE
from derivations.thesis.chapter_2.ii_1d_table import cells
from derivations.thesis.chapter_2.ii_1e_pattern import ANGLES, X, pattern
from derivations.thesis.chapter_2.ii_3a_lorentz import A_1
from derivations.thesis.chapter_2.ii_3b_power_balance import incident_power, slot_voltage
from derivations.thesis.chapter_2.ii_4b_numbers import P_inp, of_guide, of_slot
from derivations.thesis.entry import NotChecked, Section, entry, in_words, shared, uses
from derivations.thesis.errata import Inherited, Slip
from derivations.thesis.lines import Line
from derivations.thesis.statements import Column, Formula, Number, Premise
from derivations.thesis.steps import abridged, step
from derivations.thesis.symbols import V_0, a, beta_1, k, l, rho, theta, wavelength, z
from numerics.functions.zeros import besseljzero

SECTION = Section(
    "II.5",
    "Two slots in antiphase",
    "Two slots are fed from between them, so that they radiate in antiphase. Their pattern is tabulated for three "
    "spacings, and their total power is estimated in closed form.",
)

NOT_CHECKED = [
    NotChecked("The sketch of the two slots and the wave front", "The transcription has no figures."),
    NotChecked("Graph II, the patterns of two slots", "It is not transcribed; it plots the two-slots table."),
]

E_1, s, lambda_g = sp.symbols("E_1 s lambda_g", positive=True)
E_2, V_1, V_2 = sp.symbols("E_2 V_1 V_2")
u = sp.Symbol("u", real=True)

SPACINGS = (Rational(1, 2), Rational(3, 4), sp.S.One)  # In wavelengths.


def gain(ratio: sp.Expr) -> sp.Expr:
    """|1 + ratio|², by which a second field changes the power density; all symbols are real.

    >>> gain(exp(I * z))
    2*cos(z) + 2
    """
    return sp.expand(sp.expand((1 + ratio) * (1 + ratio.subs(I, -I))).rewrite(cos))


@entry("II.68-pair-feed", "The pair of slots is fed from its middle")
def feed() -> Premise:
    """Equal TM01 waves leave z = 0, and none comes back."""
    waves = Matrix([exp(-I * beta_1 * z), exp(I * beta_1 * z)])
    return Premise(
        lines=[Line(Matrix(sp.symbols("V_plus V_minus")), "=", waves)],
        derived=waves,
        reading="In phase is read as equal mode voltages. With equal mode currents the slots would be in phase too.",
    )


@shared
def voltage_ratio(voltages: Matrix = uses(feed), fields: Matrix = uses(cylindrical_fields)) -> sp.Expr:
    """The voltage of a slot at l/2 over that of one at −l/2 − s; each follows the H_φ that arrives, as in (II.52)."""

    def arriving(voltage: sp.Expr, place: sp.Expr) -> sp.Expr:
        H, E, _ = fields.xreplace({A_z(rho, z): sp.Function("g")(rho) * voltage}).doit()
        return (voltage * H / E).subs(z, place)

    ratio = sp.powsimp(arriving(voltages[0], l / 2) / arriving(voltages[1], -l / 2 - s), combine="exp").expand()
    return step("divide the magnetic fields that reach the slots, one of them moved out by s", ratio, of=V_2 / V_1)


@in_words("II.68-pair-antiphase", "The two slots are in antiphase")
def antiphase(ratio: sp.Expr = uses(voltage_ratio)) -> Formula:
    """Waves of equal voltage that run in opposite directions carry opposite currents."""
    return Formula(V_2 / V_1, printed=sp.S.NegativeOne, derived=step("leave both slots in place", ratio.subs(s, 0)))


@entry("II.68-pair-phase", "Phase difference of the two far fields")
def field_ratio(voltages: sp.Expr = uses(antiphase), far: sp.Expr = uses(far_limit)) -> Formula:
    """Moving a slot to z multiplies its spectrum by exp(jγₙ z), which the far zone samples at one γₙ."""
    ahead, behind = (far.replace(F, lambda axial, at=at: exp(I * axial * at)) for at in (l / 2, -l / 2))
    return Formula(
        E_2 / E_1,
        printed=exp(I * (k * l * cos(theta) + pi)),
        derived=step("multiply by the phase that each place gives", joined(voltages * ahead / behind)),
    )


@in_words("II.68-pair-broadside", "The fields cancel in the plane between the slots")
def broadside_null(ratio: sp.Expr = uses(field_ratio)) -> Formula:
    return Formula(E_2 / E_1, printed=sp.S.NegativeOne, derived=step("take θ = 90°", ratio.subs(theta, pi / 2)))


@entry("II.68-pair-shift", "The shift of one slot that puts the two in phase")
def in_phase_shift(
    ratio: sp.Expr = uses(voltage_ratio), free: sp.Expr = uses(free_wavelength), guide: dict = uses(of_guide)
) -> Formula:
    """The ratio of the slot voltages is an exponential in the shift, and is solved for the value 1."""
    rate = ratio.diff(s) / ratio
    return Formula(
        s,
        printed=wavelength / 2,
        derived=step("solve for the shift that makes this 1", log(1 / ratio.subs(s, 0)) / rate),
        given={wavelength: free, lambda_g: 2 * pi / beta_1, beta_1: guide[beta_1]},
        where=[a * k > besseljzero(0, 1)],
        erratum=Slip(
            correct=lambda_g / 2,
            why="The added path lies in the guide: 35.0 mm at the design point, not 16.2 mm. Section II.6.2 has λ_g.",
        ),
    )


@shared
def pair_pattern(
    of_one: sp.Expr = uses(pattern),
    ratio: sp.Expr = uses(field_ratio),
    voltage: sp.Expr = uses(slot_voltage),
    incident: sp.Expr = uses(incident_power),
    slot: dict = uses(of_slot),
    free: sp.Expr = uses(free_wavelength),
) -> Callable[[sp.Expr], sp.Expr]:
    """X in mW for a spacing in wavelengths, when each wave brings 1 W."""
    single, per_watt = sp.Symbol("X_single"), (voltage * A_1) ** 2 / incident
    step("square the slot voltage (II.52), per incident watt", per_watt, of=V_0**2 / P_inp)
    step("take the pattern of one slot with that voltage", of_one, of=single)
    # The rows set θ, so the integral Y needs another variable.
    known = {single: of_one / V_0**2 * per_watt.subs(list(slot.items())).xreplace({theta: u})}
    of_pair = 1000 * single * gain(ratio)
    return lambda spacing: abridged(
        "multiply by |1 + E₂/E₁|², in mW", of_pair.xreplace({l: spacing * free}), known=known
    )


def _pair_column(derived: sp.Expr, printed: str, correct: str, strays: str) -> Column:
    return Column(
        X,
        printed=cells(ANGLES, printed),
        derived=derived,
        rows=ANGLES,
        reading="The slots are taken to be 1 mm wide, as in (II.68). The row for 0°, where X is a limit, is left out.",
        erratum=Inherited(
            correct=cells(ANGLES, correct),
            why="The cells are about 30% too small: the printed Y gives V₀² = 25.9 V² for 1 W, the true one 36.6 V². "
            f"With 25.9 V² and the thesis's constant they follow to 5%, but for {strays}.",
        ),
    )


@entry("table-two-slots-half", "Pattern of two slots λ/2 apart, in mW", label="two-slots", inherits="II.27")
def half_wave_column(of_pair: Callable = uses(pair_pattern)) -> Column:
    printed = "146 89.5 70.5 62.5 57 51 43.5 29 16 - 0"
    correct = "223 118 99.9 89.8 83.9 75.3 61.5 42.8 22.4 6.19 0"
    return _pair_column(of_pair(SPACINGS[0]), printed, correct, "1° (146 for 156) and 5° (89.5 for 82.7)")


@entry("table-two-slots-three-quarters", "Pattern of two slots 3λ/4 apart, in mW", label="two-slots", inherits="II.27")
def three_quarter_column(of_pair: Callable = uses(pair_pattern)) -> Column:
    printed = "77 41 37.5 40.5 48.5 57 62 57 31 - 0"
    correct = "111 60.0 53.6 58.0 69.7 81.8 85.6 73.0 44.4 13.5 0"
    return _pair_column(of_pair(SPACINGS[1]), printed, correct, "60° (57 for 51.2)")


@entry("table-two-slots-whole", "Pattern of two slots λ apart, in mW", label="two-slots", inherits="II.27")
def whole_wave_column(of_pair: Callable = uses(pair_pattern)) -> Column:
    printed = "- - 0.1 3.3 9.8 26.9 49 60.2 46.7 16 0"
    correct = "0.0000510 0.0169 0.228 3.21 14.6 38.9 69.7 85.5 66.0 23.0 0"
    return _pair_column(of_pair(SPACINGS[2]), printed, correct, "10° (0.16 cut off to 0.1) and 20° (3.3 for 2.25)")


@shared
def in_wavelengths(ratio: sp.Expr = uses(field_ratio), free: sp.Expr = uses(free_wavelength)) -> dict:
    """E₂/E₁ for each spacing of the table."""
    return {spacing: ratio.subs(l, spacing * free) for spacing in SPACINGS}


@in_words("II.68-pair-axis", "Along the axis the fields add for l = λ/2 and cancel for l = λ")
def along_axis(ratios: dict = uses(in_wavelengths)) -> Formula:
    """E₂/E₁ is taken for these two spacings (rows), at θ = 0° and 180° (columns)."""
    derived = Matrix([[ratios[spacing].subs(theta, end) for end in (0, pi)] for spacing in SPACINGS[::2]])
    return Formula(
        E_2 / E_1, printed=Matrix([[1, 1], [-1, -1]]), derived=step("take both spacings at both ends", derived)
    )


def _lobe(ratio: sp.Expr, printed: str, reading: str = "") -> Number:
    """The direction nearest to 90° in which the ratio, an exponential in cos θ, is 1."""
    rate = (ratio.diff(theta) / ratio) / cos(theta).diff(theta)
    direction = sp.acos(log(ratio.subs(theta, pi / 2)) / rate)
    return Number(sp.Symbol("theta_degrees"), printed=printed, derived=direction / DEGREE, reading=reading)


@entry("II.68-pair-lobe-whole", "Direction of the lobe for l = λ")
def whole_wave_lobe(ratios: dict = uses(in_wavelengths)) -> Number:
    """The phase difference is solved for the direction in which the two fields are in phase."""
    return _lobe(ratios[SPACINGS[2]], "60")


@entry("II.68-pair-lobe-three-quarters", "Direction of the lobe for l = 3λ/4")
def three_quarter_lobe(ratios: dict = uses(in_wavelengths)) -> Number:
    """The phase difference is solved for the direction in which the two fields are in phase."""
    return _lobe(
        ratios[SPACINGS[1]], "48", "The main direction is read as that of the lobe; on the axis X is infinite."
    )
