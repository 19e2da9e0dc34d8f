"""The guide as a transmission line, and the slot as a two-port in it."""

from collections.abc import Callable

import sympy as sp
from sympy import I, Matrix, exp, eye

from derivations.thesis.chapter_2.ii_2a_modes import mode_impedance, mode_shape
from derivations.thesis.chapter_2.ii_2b_waves import B_n, backward_mode, forward_mode
from derivations.thesis.chapter_2.ii_3a_lorentz import A_1, A_1_prime, a_1_prime, first_mode, single_mode, symmetry
from derivations.thesis.chapter_2.ii_3b_power_balance import scattered, scattered_back
from derivations.thesis.chapter_2.networks import roots
from derivations.thesis.entry import Section, entry, in_words, shared, uses
from derivations.thesis.errata import Slip
from derivations.thesis.lines import Line
from derivations.thesis.statements import Formula, Premise
from derivations.thesis.steps import equate, solve, step
from derivations.thesis.symbols import Z_1, Y_s, a_1, beta_1, epsilon, omega, z

SECTION = Section(
    "II.4",
    "The transmission-line model",
    "The TM01 mode is treated as a transmission line, and the slot as a two-port in it. Its T-network turns out to "
    "have no leg, so the slot is one admittance Y_s in series. By the figures (II.68), a slot radiates about half the "
    "incident power.",
)

R_1, e_1, h_1 = sp.symbols("R_1 e_1_prime h_1_prime")
V_1, V_2, I_1, I_2, Y_1, Y_2, Y_3 = sp.symbols("V_1 V_2 I_1 I_2 Y_1 Y_2 Y_3")

FIELDS, LINE = Matrix(sp.symbols("E_t H_t")), Matrix(sp.symbols("V_z I_z"))
ADMITTANCES = Matrix(2, 2, sp.symbols("Y_11 Y_12 Y_21 Y_22"))
ONWARD, BACK = exp(-I * beta_1 * z), exp(I * beta_1 * z)
S = Matrix([[-a_1, 1 + a_1_prime], [1 + a_1, -a_1_prime]])  # As printed.


def on_both_sides(quantities: Matrix, mark: str = "") -> Matrix:
    """Names for these quantities before the slot and beyond it."""
    letters = [str(name).removesuffix("_z") for name in quantities]
    return Matrix([[sp.Symbol(f"{name}_{side}{mark}") for side in ("before", "beyond")] for name in letters])


def transverse(mode: Matrix, shape: sp.Expr) -> Matrix:
    """E_t and H_t of a mode, with the mode vectors in place of their common shape."""
    return Matrix([mode[1] * e_1, mode[0] * h_1]) / shape


def on_line(fields: Matrix) -> Matrix:
    """The voltage and the current, which multiply the mode vectors."""
    return sp.diag(1 / e_1, 1 / h_1) * fields


@entry("II.54", "The TM01 mode towards +z")
def onward_wave(
    mode: Matrix = uses(forward_mode), shape: sp.Expr = uses(mode_shape), first: dict = uses(first_mode)
) -> Formula:
    return Formula(
        Matrix(sp.symbols("E_t_plus H_t_plus")),
        printed=Matrix([Z_1 * e_1 * ONWARD, h_1 * ONWARD]),
        derived=step(
            "take (II.40) for n = 1, with the amplitude 1", transverse(mode, shape).xreplace(first).subs(A_1, 1)
        ),
    )


@entry("II.55", "Impedance of the TM01 mode")
def line_impedance(impedance: sp.Expr = uses(mode_impedance), first: dict = uses(first_mode)) -> Formula:
    return Formula(
        Z_1, printed=beta_1 / (omega * epsilon), derived=step("put γ₁ = jβ₁ into (II.34)", impedance.xreplace(first))
    )


@entry("II.55-reflected", "The TM01 mode towards −z")
def reflected_wave(
    mode: Matrix = uses(backward_mode), shape: sp.Expr = uses(mode_shape), first: dict = uses(first_mode)
) -> Formula:
    return Formula(
        Matrix(sp.symbols("E_t_minus H_t_minus")),
        printed=Matrix([-R_1 * Z_1 * e_1 * BACK, R_1 * h_1 * BACK]),
        derived=step(
            "take (II.41) for n = 1, with the amplitude R₁", transverse(mode, shape).xreplace({**first, B_n: R_1})
        ),
    )


@entry("II.56", "The total transverse field")
def total_field(onward: Matrix = uses(onward_wave), reflected: Matrix = uses(reflected_wave)) -> Formula:
    return Formula(
        FIELDS,
        printed=Matrix([Z_1 * e_1 * (ONWARD - R_1 * BACK), h_1 * (ONWARD + R_1 * BACK)]),
        derived=step("add the two waves", onward + reflected),
    )


@entry("II.57", "Voltage and current of the line")
def line_waves(fields: Matrix = uses(total_field)) -> Formula:
    """They are what multiplies the mode vectors in the total field."""
    return Formula(
        LINE,
        printed=Matrix([Z_1 * (ONWARD - R_1 * BACK), ONWARD + R_1 * BACK]),
        derived=step("divide by the mode vectors", on_line(fields).applyfunc(sp.expand_mul)),
    )


@shared
def unit_waves(waves: Matrix = uses(line_waves)) -> Matrix:
    """Voltage and current of a wave of unit amplitude: towards +z in the first column, towards −z in the second."""
    return waves.subs(R_1, 0).row_join(waves.diff(R_1))


@shared
def fed_onward(
    waves: Matrix = uses(unit_waves), ratio: sp.Expr = uses(symmetry), _: None = uses(single_mode)
) -> Matrix:
    """Voltage and current before and beyond a slot at z = 0: the incident wave, and what the slot launches."""
    return A_1 * waves * Matrix([[1, 1 + a_1], [ratio * a_1, 0]])


@entry("II.58a", "Electric field on both sides of the slot")
def electric_field(line: Matrix = uses(fed_onward)) -> Formula:
    return Formula(
        on_both_sides(FIELDS[:1, :]),
        printed=A_1 * e_1 * Z_1 * Matrix([[ONWARD - a_1 * BACK, (1 + a_1) * ONWARD]]),
        derived=step("add the launched waves to the incident one", e_1 * line[0, :]),
    )


@entry("II.58b", "Magnetic field on both sides of the slot")
def magnetic_field(line: Matrix = uses(fed_onward)) -> Formula:
    return Formula(
        on_both_sides(FIELDS[1:, :]),
        printed=A_1 * h_1 * Matrix([[ONWARD + a_1 * ONWARD, (1 + a_1) * ONWARD]]),
        derived=step("add the launched waves to the incident one", h_1 * line[1, :]),
        erratum=Slip(
            correct=A_1 * h_1 * Matrix([[ONWARD + a_1 * BACK, (1 + a_1) * ONWARD]]),
            why="The reflected wave runs towards −z, so its exponent is +jβ₁z, as it is in (II.59).",
        ),
    )


@entry("II.59", "Voltage and current on both sides of the slot")
def fed_from_before(electric: Matrix = uses(electric_field), magnetic: Matrix = uses(magnetic_field)) -> Formula:
    """They are what multiplies the mode vectors in (II.58)."""
    voltages = [Z_1 * (ONWARD - a_1 * BACK), Z_1 * (1 + a_1) * ONWARD]
    currents = [ONWARD + a_1 * BACK, (1 + a_1) * ONWARD]
    return Formula(
        on_both_sides(LINE),
        printed=A_1 * Matrix([voltages, currents]),
        derived=step("divide by the mode vectors", on_line(electric.col_join(magnetic))),
    )


@entry("II.60", "The same for a mode that comes from the other side")
def fed_from_beyond(
    waves: Matrix = uses(unit_waves), ratio: sp.Expr = uses(symmetry), _: None = uses(single_mode)
) -> Formula:
    """The waves that the slot launches are added to the incident one, which now runs towards −z."""
    voltages = [-Z_1 * (1 + a_1_prime) * BACK, -Z_1 * (BACK - a_1_prime * ONWARD)]
    currents = [(1 + a_1_prime) * BACK, BACK + a_1_prime * ONWARD]
    return Formula(
        on_both_sides(LINE, "_prime"),
        printed=A_1_prime * Matrix([voltages, currents]),
        derived=step(
            "add the launched waves to the incident one",
            A_1_prime * waves * Matrix([[0, a_1_prime / ratio], [1 + a_1_prime, 1]]),
        ),
    )


@entry("II.61", "Voltages and currents at the ports of the slot")
def ports(one_way: Matrix = uses(fed_from_before), other_way: Matrix = uses(fed_from_beyond)) -> Formula:
    voltage_before, voltage_beyond, current_before, current_beyond = (one_way + other_way).subs(z, 0)
    printed = [
        Z_1 * A_1 * (1 - a_1) - Z_1 * A_1_prime * (1 + a_1_prime),
        Z_1 * A_1 * (1 + a_1) - Z_1 * A_1_prime * (1 - a_1_prime),
        A_1 * (1 + a_1) + A_1_prime * (1 + a_1_prime),
        -A_1 * (1 + a_1) - A_1_prime * (1 + a_1_prime),
    ]
    return Formula(
        Matrix([V_1, V_2, I_1, I_2]),
        printed=Matrix(printed),
        derived=step(
            "add both feeds at z = 0, with both currents flowing in",
            Matrix([voltage_before, voltage_beyond, current_before, -current_beyond]),
        ),
    )


@entry("II.62", "The same with the scattering matrix")
def ports_by_matrix(values: Matrix = uses(ports)) -> Formula:
    """The matrix products are held against (II.61)."""
    incident = Matrix([A_1, -A_1_prime])
    return Formula(
        Matrix([V_1, V_2, I_1, I_2]),
        printed=Matrix([(eye(2) + S) * incident * Z_1, (eye(2) - S) * incident]),
        derived=values,
        reading="U and S are transcribed one above the other, and are read as U + S and U − S, as in (II.64).",
    )


@entry("II.62-scattering", "Scattering matrix of the slot")
def scattering_matrix(values: Matrix = uses(ports)) -> Formula:
    """It turns the voltage waves that enter the ports, (V + Z₁I)/2, into those that leave, (V − Z₁I)/2."""
    per_feed = values.jacobian([A_1, A_1_prime])
    entering, leaving = ((per_feed[:2, :] + way * Z_1 * per_feed[2:, :]).expand() / 2 for way in (1, -1))
    step("take the waves that enter, a column for each feed", entering, of=sp.Symbol("W_in"))
    step("take those that leave", leaving, of=sp.Symbol("W_out"))
    return Formula(
        sp.Symbol("S"),
        printed=S,
        derived=step("multiply the second by the inverse of the first", (leaving * entering.inv()).expand()),
    )


@entry("II.63", "Admittance matrix of a two-port")
def admittance_definition() -> Premise:
    """Its elements are reduced to Z₁."""
    return Premise(
        lines=[Line(Matrix([I_1, I_2]), "=", ADMITTANCES * Matrix([V_1, V_2]) / Z_1)],
        derived=lambda voltages, currents: (Z_1 * currents * voltages.adjugate() / voltages.det()).applyfunc(sp.factor),
    )


@entry("II.64", "Admittance matrix of the slot")
def admittance_matrix(values: Matrix = uses(ports), admittances: Callable = uses(admittance_definition)) -> Formula:
    """The two incident amplitudes are eliminated from the voltages and currents of the ports."""
    per_feed = values.jacobian([A_1, A_1_prime])
    return Formula(
        ADMITTANCES,
        printed=((eye(2) - S) * (eye(2) + S).adjugate() / (eye(2) + S).det()).applyfunc(sp.factor),
        derived=step("eliminate A₁ and A₁′ from (II.61)", admittances(per_feed[:2, :], per_feed[2:, :])),
        reading="The thesis prints the product (U − S)(U + S)⁻¹, which is multiplied out here.",
    )


@in_words("II.64-symmetry", "The slot scatters alike from both sides")
def both_sides_alike(onward: sp.Expr = uses(scattered), back: sp.Expr = uses(scattered_back)) -> Formula:
    return Formula(
        a_1_prime,
        printed=a_1,
        derived=step("divide the two solutions of the balance", a_1 * sp.cancel(back / onward)),
        reading="The thesis says this after (II.66), and cites (II.4) and (II.33); it follows from (II.46) to (II.52).",
    )


@shared
def admittances(matrix: Matrix = uses(admittance_matrix), from_beyond: sp.Expr = uses(both_sides_alike)) -> Matrix:
    """The reduced admittance matrix of the slot, in terms of a_1."""
    return step("put a₁′ = a₁ into (II.64)", matrix.subs(a_1_prime, from_beyond), of=ADMITTANCES)


@entry("II.65", "Self-admittances of the slot")
def self_admittances(matrix: Matrix = uses(admittances)) -> Formula:
    return Formula(
        Matrix(sp.symbols("Y_11 Y_22")),
        printed=Matrix([(2 + 2 * a_1) / (-4 * a_1), (1 + a_1) / (-2 * a_1)]),
        derived=step("take the diagonal", Matrix([matrix[0, 0], matrix[1, 1]])),
        reading="a is read as a₁.",
    )


@entry("II.66", "Transfer admittances of the slot")
def transfer_admittances(matrix: Matrix = uses(admittances)) -> Formula:
    return Formula(
        Matrix(sp.symbols("Y_12 Y_21")),
        printed=Matrix([(2 + 2 * a_1) / (4 * a_1), (1 + a_1) / (2 * a_1)]),
        derived=step("take the other two elements", Matrix([matrix[0, 1], matrix[1, 0]])),
        reading="a is read as a₁.",
    )


@entry("II.66-t-network", "Currents into a T-network")
def t_network() -> Formula:
    """The arms are Y₁ and Y₂ and the leg is Y₃. Currents are reduced to Z₁, as the admittances are."""
    node = sp.Symbol("V_node")
    currents = step("apply Ohm's law to the two arms", Matrix([Y_1 * (V_1 - node), Y_2 * (V_2 - node)]))
    voltage = solve(equate("let both currents flow on through the leg", Y_3 * node, sum(currents)), node)
    printed = [Y_1 * (Y_2 + Y_3) * V_1 - Y_1 * Y_2 * V_2, -Y_1 * Y_2 * V_1 + Y_2 * (Y_1 + Y_3) * V_2]
    return Formula(
        Matrix([I_1, I_2]),
        printed=Matrix(printed) / (Y_1 + Y_2 + Y_3),
        derived=step("put this into the currents", currents.subs(node, voltage).applyfunc(sp.factor)),
    )


@entry("II.66-elements", "The T-network of the slot")
def t_elements(
    currents: Matrix = uses(t_network),
    own: Matrix = uses(self_admittances),
    transfer: Matrix = uses(transfer_admittances),
) -> Formula:
    """The slot is symmetric, so the arms are equal. The network must draw the slot's current however it is driven."""
    Y_11, Y_12 = ADMITTANCES[0, :]

    def driven(does: str, way: int) -> sp.Expr:
        of_network = sp.factor(currents[0].subs({Y_2: Y_1, V_1: 1, V_2: way}))
        return equate(does, of_network, Y_11 + way * Y_12).subs({Y_11: own[0], Y_12: transfer[0]})

    odd = driven("drive the ports with opposite voltages, so that the leg carries no current", -1)
    (arm,) = roots(odd, Y_1)
    step("put in (II.65) and (II.66)", Matrix([arm, arm]), of=Matrix([Y_1, Y_2]))
    (leg,) = roots(driven("drive the ports with equal voltages", 1).subs(Y_1, arm), Y_3)
    step("use that (II.65) and (II.66) cancel on the right", leg, of=Y_3)
    return Formula(
        Matrix([Y_1, Y_2, Y_3]),
        printed=Matrix([(a_1 + 1) / -a_1, (a_1 + 1) / -a_1, 0]),
        derived=Matrix([arm, arm, leg]),
    )


@entry("II.67", "The slot is a series admittance")
def series_admittance(elements: Matrix = uses(t_elements)) -> Formula:
    """The leg has no admittance, so the two arms are in series."""
    in_series = step("add the impedances of the arms", 1 / (1 / Y_1 + 1 / Y_2))
    derived = step("put in their values", sp.factor(in_series.subs({Y_1: elements[0], Y_2: elements[1]})))
    return Formula(Y_s, printed=(a_1 + 1) / (-2 * a_1), derived=derived)
