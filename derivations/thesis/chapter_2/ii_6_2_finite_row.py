"""Three slots in a guide that ends in its own impedance. The slots are counted from the load."""

from collections.abc import Callable

import sympy as sp
from sympy import I, Matrix, cosh, sinh

from derivations.thesis.chapter_2.ii_4a_line_model import V_1, V_2
from derivations.thesis.chapter_2.ii_6_0_several_slots import line, no_coupling, slot
from derivations.thesis.chapter_2.ii_6_1_periodic_line import Z_i
from derivations.thesis.chapter_2.ii_6_1b_damping import guide_wavelength
from derivations.thesis.chapter_2.networks import input_impedance, mismatch, roots
from derivations.thesis.entry import NotChecked, Section, entry, in_words, shared, uses
from derivations.thesis.errata import Slip
from derivations.thesis.lines import Line
from derivations.thesis.statements import Bound, Formula, Premise
from derivations.thesis.steps import step
from derivations.thesis.symbols import Y_s, beta_1, l, m, wavelength

SECTION = Section(
    "II.6.2",
    "A finite row of slots",
    "Three slots end in a matched load. The thesis finds their voltages and the input impedance, and concludes that "
    "resonant spacings match badly and that the amplitudes cannot be chosen freely.",
)

NOT_CHECKED = [
    NotChecked(
        "No chosen illumination can be realised, as phase and amplitude of a slot field are tied",
        "It names no illumination. The limit on the amplitudes that it gives as a reason is II.87-falling.",
    )
]

V_3, V_u, I_u = sp.symbols("V_3 V_u I_u")
Z_s = sp.Symbol("Z_s", positive=True)
N = sp.Symbol("N", integer=True, positive=True)
reflected = sp.Function("R")

#: As the thesis writes j sin β₁l and cos β₁l. For printed forms only.
SINH, COSH = sinh(I * beta_1 * l, evaluate=False), cosh(I * beta_1 * l, evaluate=False)
FROM_THE_LOAD = (
    "The figure is not transcribed. The formulas show that V₁ is the voltage over the slot next to the load."
)


@entry("II.85-matched", "The row ends in the impedance of the closed guide")
def matched_load() -> Premise:
    """Beyond the slots the guide is endless or ends without reflection. Z_s is 1/Y_s."""
    return Premise(lines=[Line(sp.Symbol("Z_l"), "=", sp.S.One), Line(Z_s, "=", 1 / Y_s)], derived=sp.S.One)


@entry("II.85-line", "Voltage and current at the input of a piece of line")
def line_equations(chain: Matrix = uses(line)) -> Formula:
    return Formula(
        Matrix(sp.symbols("V_i I_i")),
        printed=Matrix([V_u * COSH + I_u * SINH, V_u * SINH + I_u * COSH]),
        derived=step("apply that matrix to the output", chain * Matrix([V_u, I_u])),
    )


@shared
def rows(
    guide: Matrix = uses(line), series: Matrix = uses(slot), cascade: Callable = uses(no_coupling)
) -> list[Matrix]:
    """The chain matrices of one, two and three slots, from just before the first to just beyond the last."""
    gap = series.subs(Y_s, 1 / Z_s)
    return [cascade(*[gap, guide] * more, gap).expand() for more in range(3)]


@shared
def slot_voltages(chains: list[Matrix] = uses(rows), load: sp.Expr = uses(matched_load)) -> list[sp.Expr]:
    """The voltages over the slots, which are alike, so that these go as the currents through them."""
    currents = [(chain * Matrix([load, 1]))[1] for chain in chains]
    return [V_1 * current / currents[0] for current in currents]


@entry("II.86a", "Voltage over the second slot")
def second_voltage(voltages: list[sp.Expr] = uses(slot_voltages)) -> Formula:
    return Formula(
        V_2,
        printed=V_1 * ((Z_s + 1) * SINH + COSH),
        derived=step("carry the load back through one slot and one line", voltages[1]),
        reading=FROM_THE_LOAD,
    )


@entry("II.86b", "Voltage over the third slot")
def third_voltage(voltages: list[sp.Expr] = uses(slot_voltages)) -> Formula:
    return Formula(
        V_3,
        printed=V_1 * ((3 * Z_s + 2) * SINH * COSH + (Z_s**2 + Z_s + 1) * SINH + COSH),
        derived=step("carry the load back through two slots and two lines", voltages[2]),
        reading=FROM_THE_LOAD,
        erratum=Slip(
            correct=V_1 * ((3 * Z_s + 2) * SINH * COSH + (Z_s**2 + Z_s + 1) * SINH**2 + COSH**2),
            why="The last sinh and cosh are squared, as they are in the denominator of (II.87).",
        ),
    )


@entry("II.87", "Input impedance of three slots")
def row_impedance(chains: list[Matrix] = uses(rows), load: sp.Expr = uses(matched_load)) -> Formula:
    def with_last_factor(factor: sp.Expr) -> sp.Expr:
        voltage = (3 * Z_s + 1) * COSH**2 + (4 * Z_s**2 + 3 * Z_s + 2) * SINH * COSH + factor * SINH**2
        return voltage / (COSH**2 + (3 * Z_s + 2) * SINH * COSH + (Z_s**2 + Z_s + 1) * SINH**2)

    return Formula(
        Z_i,
        printed=with_last_factor(Z_s**2 + Z_s + 2 * Z_s + 1),
        derived=step("carry the load back through the whole row", input_impedance(chains[2], load)),
        erratum=Slip(
            correct=with_last_factor(Z_s**3 + Z_s**2 + 2 * Z_s + 1),
            why="The factor of sinh² starts with Z_s³ + Z_s². It is transcribed with Z_s + 2Z_s uncollected, which "
            "points to lost exponents, and no later result is touched.",
        ),
    )


@entry("II.87-whole-waves", "At whole wavelengths the slots are in phase")
def in_step(
    second: sp.Expr = uses(second_voltage),
    third: sp.Expr = uses(third_voltage),
    period: sp.Expr = uses(guide_wavelength),
) -> Formula:
    """The spacing l = mλ_g is put into (II.86)."""
    return Formula(
        Matrix([V_2, V_3]),
        printed=Matrix([V_1, V_1]),
        derived=step("put that spacing into (II.86)", Matrix([second, third]).subs(l, m * period)),
    )


@entry("II.87-odd-half-waves", "At odd half wavelengths they alternate")
def alternating(
    second: sp.Expr = uses(second_voltage),
    third: sp.Expr = uses(third_voltage),
    period: sp.Expr = uses(guide_wavelength),
) -> Formula:
    """The spacing l = (2m + 1)λ_g/2 is put into (II.86)."""
    derived = Matrix([second, third]).subs(l, m * period + period / 2).expand()
    return Formula(
        Matrix([V_2, V_3]), printed=Matrix([-V_1, V_1]), derived=step("put that spacing into (II.86)", derived)
    )


@entry("II.87-resonant", "Input impedance in both cases")
def resonant_impedance(impedance: sp.Expr = uses(row_impedance), period: sp.Expr = uses(guide_wavelength)) -> Formula:
    """The spacing l = mλ_g/2 is put into (II.87)."""
    return Formula(
        Z_i,
        printed=3 * Z_s + 1,
        derived=step("put that spacing into (II.87)", sp.expand(impedance.subs(l, m * period / 2))),
    )


@shared
def resonant_period(chains: list[Matrix] = uses(rows), period: sp.Expr = uses(guide_wavelength)) -> Matrix:
    """The chain matrix that each further slot adds, half a guide wavelength on."""
    return (chains[1] * chains[0].inv()).subs(l, period / 2)


@in_words("II.87-more-slots", "More slots make the match worse")
def more_slots(chain: Matrix = uses(resonant_period), load: sp.Expr = uses(matched_load)) -> Bound:
    """Each slot adds the same resistance; R(N) is the share of the power that N slots reflect."""
    added = sp.cancel(input_impedance(chain, Z_i) - Z_i)
    step("find the resistance that each slot adds", added, of=sp.Symbol("Z_added"))
    gain = mismatch(load + (N + 1) * added) - mismatch(load + N * added)
    return Bound(
        reflected(N + 1) - reflected(N),
        ">",
        printed=sp.S.Zero,
        derived=step("subtract the reflected shares", sp.factor(gain)),
        reading="The spacing is a whole number of half guide wavelengths, as in the remark.",
    )


@in_words("II.87-antiphase", "With λ_g = 2λ, two slots a wavelength apart are in antiphase")
def antiphase(second: sp.Expr = uses(second_voltage), period: sp.Expr = uses(guide_wavelength)) -> Formula:
    """That guide wavelength and the spacing l = λ are put into (II.86)."""
    (phase_constant,) = roots(period - 2 * wavelength, beta_1)
    return Formula(
        V_2,
        printed=-V_1,
        derived=step("put both into (II.86)", second.subs({beta_1: phase_constant, l: wavelength})),
        reading="The patterns of Graph II need equal slot voltages in antiphase. Of its spacings, l = λ has them.",
    )


@in_words("II.87-short-circuit", "A short circuit as load improves the match")
def short_circuit(
    chains: list[Matrix] = uses(rows), load: sp.Expr = uses(matched_load), period: sp.Expr = uses(guide_wavelength)
) -> Bound:
    """The shares of the power that the row reflects are compared for the two loads."""
    shorted, matched = (mismatch(input_impedance(chains[2].subs(l, period / 2), end)) for end in (sp.S.Zero, load))
    return Bound(
        sp.Symbol("R_shorted") - sp.Symbol("R_matched"),
        "<",
        printed=sp.S.Zero,
        derived=step("subtract the reflected shares", sp.factor(shorted - matched)),
        where=[Z_s > 1],
        reading="The spacing is that of the first remark. Z_s is above 1 with the printed Y_s and with the right one.",
    )


@in_words("II.87-falling", "The slot fields never grow away from the source")
def falling(second: sp.Expr = uses(second_voltage), third: sp.Expr = uses(third_voltage)) -> Bound:
    """The squared moduli of the voltages (II.86) are subtracted, in units of |V₁|²."""
    first, second, third = (sp.expand(V * V.conjugate()).subs(V_1, 1) for V in (V_1, second, third))
    gains = Matrix([second - first, third - second]).subs(sp.cos(beta_1 * l) ** 2, 1 - sp.sin(beta_1 * l) ** 2).expand()
    return Bound(
        Matrix([abs(V_2) ** 2 - abs(V_1) ** 2, abs(V_3) ** 2 - abs(V_2) ** 2]) / abs(V_1) ** 2,
        "≥",
        printed=sp.zeros(2, 1),
        derived=step("subtract the squared moduli of (II.86)", gains.applyfunc(sp.factor)),
        reading="It is checked for the three slots of this section, at every spacing.",
    )
