"""Damping, phase and characteristic impedance of the periodic line, and the remarks on them."""

import sympy as sp
from sympy import I, Matrix, cos, cosh, exp, pi, sin, sinh, sqrt, tan

from derivations.thesis.chapter_2 import ii_6_1_periodic_line
from derivations.thesis.chapter_2.ii_4a_line_model import I_1, I_2
from derivations.thesis.chapter_2.ii_6_0_several_slots import slot
from derivations.thesis.chapter_2.ii_6_1_periodic_line import (
    ABBREVIATION,
    Z_0,
    M,
    cell,
    characteristic_impedance,
    half_line,
    t,
)
from derivations.thesis.chapter_2.ii_6_1a_floquet import bloch_relation, next_port, two_waves
from derivations.thesis.chapter_2.networks import roots
from derivations.thesis.entry import NotChecked, entry, in_words, shared, uses
from derivations.thesis.errata import Error, Inherited, Slip
from derivations.thesis.statements import Bound, Formula, Premise, Sign
from derivations.thesis.steps import abridged, step, vanishes
from derivations.thesis.symbols import Y_s, alpha, beta, beta_1, gamma, l, n

SECTION = ii_6_1_periodic_line.SECTION

NOT_CHECKED = [
    NotChecked(
        "Graph III",
        "It is not transcribed. Its curves follow from (II.84) with the Y_s of (II.68), which is too large.",
    )
]

T = sp.Symbol("T", real=True)
lambda_g, V_slot = sp.symbols("lambda_g V_slot", positive=True)
I_slot, quarter_wave_damping = sp.symbols("I_slot alpha_l_quarter")

SQUARE = "Z₀′ is read as Z₀², as in (II.75)."
LOST_SQUARE = "The last term of the denominator is t², or −T², as in (II.75). The limits that follow need the square."


@entry("II.82", "Damping and phase constant")
def damping_and_phase() -> Premise:
    """They are the real and the imaginary part of γ."""
    return Premise.defining(gamma, alpha + I * beta, reading="a is read as α, here and below.")


@shared
def parts(relation: sp.Expr = uses(bloch_relation), split: sp.Expr = uses(damping_and_phase)) -> list[tuple]:
    """The two sides of the real part of (II.81), and those of its imaginary part."""
    real, imaginary = cosh(split * l).as_real_imag()
    step("put (II.82) into the left side of (II.81)", real + I * imaginary, of=cosh(gamma * l))
    return list(zip((real, imaginary), relation.as_real_imag(), strict=True))


@entry("II.83a", "Real part of the Bloch relation")
def real_part(sides: list[tuple] = uses(parts)) -> Formula:
    name, (left, right) = cosh(alpha * l) * cos(beta * l), sides[0]
    return Formula(name, printed=cos(beta_1 * l), derived=step("equate the real parts", name / left * right))


@entry("II.83b", "Imaginary part of the Bloch relation")
def imaginary_part(sides: list[tuple] = uses(parts)) -> Formula:
    name, (left, right) = sinh(alpha * l) * sin(beta * l), sides[1]
    return Formula(
        name,
        printed=-1 / (2 * Y_s) * sin(beta_1 * l),
        derived=step("equate the imaginary parts", name / left * right),
        erratum=Error(
            correct=1 / (2 * Y_s) * sin(beta_1 * l),
            why="The imaginary part of cosh γl is +sinh αl sin βl. With the minus, a forward wave would grow.",
        ),
    )


@entry("II.84", "Phase per period")
def phase(real: sp.Expr = uses(real_part), imaginary: sp.Expr = uses(imaginary_part)) -> Formula:
    """cosh² αl − sinh² αl = 1 removes the damping from (II.83) and leaves a quadratic in sin² βl."""
    unknown, square = sp.Dummy(), sin(beta_1 * l) ** 2
    identity = real**2 * unknown - imaginary**2 * (1 - unknown) - unknown * (1 - unknown)
    A, B, C = (
        sp.cancel(4 * Y_s**2 * each).collect(square)
        for each in sp.Poly(identity.subs(cos(beta_1 * l) ** 2, 1 - square), unknown).all_coeffs()
    )
    vanishes("put (II.83) into cosh² αl − sinh² αl = 1", A * sin(beta * l) ** 4 + B * sin(beta * l) ** 2 + C)
    root = sqrt((4 * Y_s**2 - 1) ** 2 * square**2 + 16 * Y_s**2 * square)
    return Formula(
        Matrix([sin(beta * l) ** 2] * 2),
        printed=Matrix([((4 * Y_s**2 - 1) * square + way * root) / (8 * Y_s**2) for way in (1, -1)]),
        derived=step("solve the quadratic", Matrix([(-B + way * sqrt(B**2 - 4 * A * C)) / (2 * A) for way in (1, -1)])),
        reading="The rows are the upper and the lower sign of ±. The lower one is negative, so it gives no real β.",
    )


@entry("II.84-damping", "Damping per period", inherits="II.83b")
def damping(imaginary: sp.Expr = uses(imaginary_part)) -> Formula:
    """The imaginary part of the Bloch relation is divided by sin βl."""
    printed = -sin(beta_1 * l) / (2 * Y_s * sin(beta * l))
    return Formula(
        sinh(alpha * l),
        printed=printed,
        derived=step("divide by sin βl", imaginary / sin(beta * l)),
        erratum=Inherited(correct=-printed, why="It has the minus sign of (II.83)."),
    )


@in_words("II.84-period", "Damping and phase repeat with the guide wavelength")
def guide_wavelength(relation: sp.Expr = uses(bloch_relation)) -> Formula:
    """The Bloch relation holds l only in the sine and cosine of one angle."""
    (angle,) = {function.args[0] for function in relation.atoms(sin, cos)}
    return Formula(
        lambda_g,
        printed=2 * pi / beta_1,
        derived=step("find the length over which that angle grows by 2π", 2 * pi / angle.diff(l)),
    )


@in_words("II.84-half-waves", "At whole half wavelengths the slots neither damp nor delay")
def half_waves(relation: sp.Expr = uses(bloch_relation), period: sp.Expr = uses(guide_wavelength)) -> Formula:
    """The period l = nλ_g/2 is put into (II.81)."""
    return Formula(
        cosh(gamma * l),
        printed=cosh(I * beta_1 * l, evaluate=False),
        derived=step("put that period into (II.81)", relation.subs(l, n * period / 2)),
        given={l: n * period / 2},
        where=[n >= 1],
        reading="Remarks 2 and 5 say that there βl is β₁l and α is zero, which is γ = jβ₁.",
    )


@entry("II.84-amplitudes", "Ratio of the amplitudes in neighbouring slots")
def amplitude_ratio(
    first: Matrix = uses(two_waves), second: Matrix = uses(next_port), split: sp.Expr = uses(damping_and_phase)
) -> Formula:
    """A slot's field goes with the current, which one period multiplies as in (II.77)."""
    ratio = (second[1] / first[1]).subs(gamma, split)
    return Formula(
        sp.Abs(I_2 / I_1, evaluate=False),
        printed=exp(-alpha * l),
        derived=step("divide the currents (II.77), and take the modulus", abs(ratio)),
    )


@in_words("II.84-most-damping", "The damping per period is largest at odd quarter wavelengths")
def most_damping(
    sinh_of_damping: sp.Expr = uses(damping), squares: Matrix = uses(phase), period: sp.Expr = uses(guide_wavelength)
) -> Bound:
    """The phase (II.84) is put into the damping, and the result is compared with its value at l = λ_g/4."""
    upper, lower = squares
    square = (sinh_of_damping**2).subs(sin(beta * l) ** 2, sp.factor(sp.expand(upper * lower))) * lower
    step("put in the upper root of (II.84), and multiply above and below by the lower", square, of=sinh(alpha * l) ** 2)
    per_period = step("solve for the damping", sp.asinh(sqrt(square)))
    return Bound(
        alpha * l,
        "≤",
        printed=quarter_wave_damping,
        derived=per_period,
        given={quarter_wave_damping: sp.asinh(sqrt(sp.factor(square.xreplace({l: period / 4}), deep=True)))},
        through=sinh,
        reading="The damping is read as αl, which Graph III plots. It repeats with λ_g/2, so one n is enough.",
    )


@in_words("II.84-finite-row", "A row that ends in Z₀ behaves as the endless one")
def finite_row(chain: Matrix = uses(cell), square: sp.Expr = uses(characteristic_impedance)) -> Formula:
    """Each cell then ends in Z₀, and the ratio of its two currents is the exp(γl) of the endless line."""
    ratio, currents = sp.expand((chain * Matrix([Z_0, 1]))[1]), sp.Symbol("F")
    step("end one period in Z₀, and divide the current that enters by that which leaves", ratio, of=currents)
    return Formula(
        cosh(gamma * l),
        printed=cos(beta_1 * l) + I / (2 * Y_s) * sin(beta_1 * l),
        derived=abridged("take the mean of it and its inverse", (currents + 1 / currents) / 2, known={currents: ratio}),
        given={Z_0: sqrt(square), **ABBREVIATION},
        reading="The remark is read as: (II.81) holds for such a row.",
    )


@entry("II.85a", "Characteristic impedance, again")
def impedance_in_t(square: sp.Expr = uses(characteristic_impedance)) -> Formula:
    """This repeats (II.75)."""
    return Formula(
        Z_0**2,
        printed=(2 * Y_s * t + 1) / (2 * Y_s * t - t),
        derived=square,
        given=ABBREVIATION,
        reading=SQUARE,
        erratum=Slip(correct=(2 * Y_s * t + 1) / (2 * Y_s * t + t**2), why=LOST_SQUARE),
    )


@entry("II.85b", "Characteristic impedance in terms of T")
def impedance_in_T(square: sp.Expr = uses(characteristic_impedance)) -> Formula:
    return Formula(
        Z_0**2,
        printed=(2 * I * Y_s * T + 1) / (2 * I * Y_s * T - T),
        derived=step("put t = jT into (II.75)", square.subs(t, I * T)),
        reading=SQUARE,
        erratum=Slip(correct=(2 * I * Y_s * T + 1) / (2 * I * Y_s * T - T**2), why=LOST_SQUARE),
    )


@entry("II.85-tangent", "The abbreviation T")
def tangent(period: sp.Expr = uses(guide_wavelength)) -> Formula:
    (phase_constant,) = roots(period - lambda_g, beta_1)
    return Formula(
        T,
        printed=tan(pi * l / lambda_g),
        derived=step(
            "divide t by j, and put in the guide wavelength", (ABBREVIATION[t] / I).subs(beta_1, phase_constant)
        ),
    )


@in_words("II.85-never-real", "The characteristic impedance is never real")
def never_real(square: sp.Expr = uses(impedance_in_T)) -> Bound:
    """The imaginary part of its square has no zero, so no source can be matched to it and to its conjugate at once."""
    top, bottom = sp.fraction(square)
    imaginary = sp.factor(sp.im(sp.expand(top * bottom.conjugate())) / sp.expand(bottom * bottom.conjugate()))
    step("multiply above and below by the conjugate of the denominator", imaginary, of=sp.im(Z_0**2, evaluate=False))
    return Bound(sp.im(Z_0**2, evaluate=False) ** 2, ">", printed=sp.S.Zero, derived=imaginary**2, where=[sp.Ne(T, 0)])


def in_the_limit(square: sp.Expr, power: int) -> tuple[sp.Expr, sp.Expr]:
    """The modulus and the phase of Z₀ as T to this power tends to zero from above."""
    small = sp.Dummy(positive=True)
    coefficient, order = sp.cancel(square.subs(T, small**power)).leadterm(small)
    return abs(sqrt(coefficient * small**order)).subs(small, 0), sp.arg(coefficient) / 2


@entry("II.85-whole-waves", "Characteristic impedance at whole wavelengths")
def at_whole_waves(square: sp.Expr = uses(impedance_in_T)) -> Formula:
    modulus, angle = in_the_limit(square, 1)
    return Formula(
        Matrix([1 / abs(Z_0), sp.arg(Z_0)]),
        printed=Matrix([0, -pi / 4]),
        derived=step("take the leading term as T tends to zero", Matrix([1 / modulus, angle])),
        reading="The limit is taken through positive T. From the other side the phase is +π/4.",
    )


def standing_wave(chain: Matrix, half: Matrix, period: sp.Expr) -> sp.Expr:
    """The current at a slot, for the only Floquet wave that a period of whole half wavelengths has."""
    chain, half = (matrix.subs(l, period).expand() for matrix in (chain, half))
    step("put that period into the chain matrix of the cell", chain, of=M)
    (wave,) = (chain - chain.trace() / 2 * sp.eye(2)).nullspace()
    at_slot = half * wave
    return step("carry its only eigenvector to the slot", at_slot[1] * V_slot / at_slot[0])


@in_words("II.85-current-nodes", "At whole wavelengths the current has a node at each slot")
def current_nodes(
    chain: Matrix = uses(cell), half: Matrix = uses(half_line), period: sp.Expr = uses(guide_wavelength)
) -> Formula:
    """The eigenvector of the cell is carried to the slot. Without a current there, the slot does not radiate."""
    return Formula(I_slot, printed=sp.S.Zero, derived=standing_wave(chain, half, n * period))


@entry("II.85-odd-half-waves", "Characteristic impedance at odd half wavelengths")
def at_odd_half_waves(square: sp.Expr = uses(impedance_in_T)) -> Formula:
    """It follows from the leading term as T grows without bound."""
    return Formula(
        Matrix([abs(Z_0), sp.arg(Z_0)]),
        printed=Matrix([0, -pi / 4]),
        derived=step("take the leading term as T grows", Matrix(in_the_limit(square, -1))),
        reading="c is read as 0. The limit is taken through positive T; from the other side the phase is +π/4.",
    )


@in_words("II.85-voltage-antinodes", "At odd half wavelengths the voltage has an antinode at each slot")
def voltage_antinodes(
    chain: Matrix = uses(cell), half: Matrix = uses(half_line), period: sp.Expr = uses(guide_wavelength)
) -> Formula:
    return Formula(
        I_slot,
        printed=sp.S.Zero,
        derived=standing_wave(chain, half, n * period + period / 2),
        reading="In a standing wave, an antinode of the voltage is a node of the current.",
    )


@in_words("II.85-dissipation", "At odd half wavelengths the slots can take power")
def dissipation(current: sp.Expr = uses(voltage_antinodes), series: Matrix = uses(slot)) -> Sign:
    """It is the power that enters the slot's two-port, less the power that leaves it."""
    leaving = Matrix([V_slot, current])
    power_in, power_out = (sp.re(state[0] * state[1].conjugate()) / 2 for state in (series * leaving, leaving))
    return Sign(
        sp.Symbol("P_slot"),
        printed=">",
        derived=step("subtract the power that leaves the slot from that which enters", power_in - power_out),
        reading="The thesis concludes this from the antinode of the voltage.",
        erratum=Error(
            correct="=",
            why="Y_s is in series, and at a voltage antinode no current flows. The same remark finds no damping there.",
        ),
    )
