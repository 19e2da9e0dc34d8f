"""The normalised modes as waves both ways, and which of them propagate."""

import sympy as sp
from sympy import I, Matrix, besselj, exp, pi, sqrt

from derivations.thesis.chapter_2 import ii_2a_modes
from derivations.thesis.chapter_2.ii_2a_modes import (
    J_1,
    ZEROS,
    B,
    Z_n,
    constant,
    d_n,
    e_n,
    e_n_prime,
    h_n,
    h_n_prime,
    magnetic,
    mode_impedance,
    mode_shape,
    propagation,
    radial,
)
from derivations.thesis.chapter_2.networks import roots
from derivations.thesis.entry import entry, in_words, shared, uses
from derivations.thesis.errata import Slip
from derivations.thesis.statements import Bound, Column, Formula, pinned
from derivations.thesis.steps import step
from derivations.thesis.symbols import DESIGN_POINT, a, epsilon, gamma_n, k, n, omega, z

SECTION = ii_2a_modes.SECTION

A_n, B_n = sp.symbols("A_n B_n")
a_cutoff = sp.Symbol("a_cutoff")

SHAPE = 1 / (a * sqrt(pi)) * J_1 / besselj(1, d_n)  # As printed.
GLYPHS = "κ is read as π, and the index φ of E as ρ."
ONLY_TM0N = "Only TM0n modes are meant. TE11 also propagates, but a ring slot does not excite it."


@shared
def unit_mode(H: sp.Expr = uses(magnetic), E: sp.Expr = uses(radial), value: sp.Expr = uses(constant)) -> Matrix:
    """H_φ and E_ρ of the normalised mode."""
    return Matrix([H, E]).xreplace({B: value})


def with_impedance(fields: Matrix, impedance: sp.Expr) -> Matrix:
    """H_φ and E_ρ, the latter in terms of Zₙ."""
    return sp.diag(1, Z_n / impedance) * fields


def on_mode_line(way: str, fields: Matrix, shape: sp.Expr, impedance: sp.Expr, printed: list[sp.Expr]) -> Formula:
    """The statement of a wave's current and voltage, and that the voltage is −(∂I/∂z)/jωε."""
    current, voltage = sp.Function(f"I_n_{way}")(z), sp.Function(f"V_n_{way}")(z)
    derived = step("divide the fields by the mode vector", fields / shape, of=Matrix([current, voltage]))
    return Formula(
        Matrix([current, voltage, voltage]),
        printed=Matrix([*printed, -1 / (I * omega * epsilon) * sp.Derivative(printed[0], z)]),
        derived=Matrix([*derived, derived[1]]),
        given={Z_n: impedance},
    )


@entry("II.40", "A mode towards +z")
def forward_mode(fields: Matrix = uses(unit_mode), impedance: sp.Expr = uses(mode_impedance)) -> Formula:
    """The normalised fields of (II.32) get an amplitude."""
    return Formula(
        Matrix(sp.symbols("H_n_plus E_n_plus")),
        printed=Matrix([A_n, A_n * Z_n]) * SHAPE * exp(-gamma_n * z),
        derived=step("put B into (II.32), and give it an amplitude", A_n * with_impedance(fields, impedance)),
        given={Z_n: impedance},
        reading=GLYPHS,
    )


@entry("II.40-line", "Its current and voltage")
def forward_line(
    fields: Matrix = uses(forward_mode), shape: sp.Expr = uses(mode_shape), impedance: sp.Expr = uses(mode_impedance)
) -> Formula:
    return on_mode_line("plus", fields, shape, impedance, [A_n * exp(-gamma_n * z), A_n * exp(-gamma_n * z) * Z_n])


def other_members(way: int, fields: Matrix, at_origin: Matrix, shape: sp.Expr, erratum: Slip | None = None) -> Formula:
    """The statement of the last two members of each line of (II.40), or with way = −1 of (II.41)."""
    name, amplitude = ("plus", A_n) if way == 1 else ("minus", B_n)
    H, E = sp.symbols(f"H_n_{name} E_n_{name}")
    wave, (H_0, E_0) = exp(-way * gamma_n * z), at_origin.subs({z: 0, A_n: amplitude})
    return Formula(
        Matrix([H, H, E, E]),
        printed=Matrix([h_n, h_n_prime * amplitude, e_n, e_n_prime * way * amplitude * Z_n]) * wave,
        derived=step("repeat each field for its two members", fields.extract([0, 0, 1, 1], [0])),
        given={h_n: H_0, e_n: E_0, h_n_prime: shape, e_n_prime: shape},
        reading="The prime in the third member is read as stray: hₙ and eₙ are the fields at z = 0 of the forward "
        "mode of that amplitude, as in section II.3. The current and the voltage are those printed below.",
        erratum=erratum,
    )


@entry("II.40-members", "The same in terms of the mode vectors", label="II.40")
def forward_members(fields: Matrix = uses(forward_mode), shape: sp.Expr = uses(mode_shape)) -> Formula:
    """The other members of the two printed lines are held against the fields."""
    return other_members(1, fields, fields, shape)


@entry("II.41", "A mode towards −z")
def backward_mode(fields: Matrix = uses(unit_mode), impedance: sp.Expr = uses(mode_impedance)) -> Formula:
    """Only γₙ² is fixed by the wave equation, so its sign is reversed in the fields."""
    return Formula(
        Matrix(sp.symbols("H_n_minus E_n_minus")),
        printed=Matrix([B_n, -B_n * Z_n]) * SHAPE * exp(gamma_n * z),
        derived=step(
            "reverse the sign of γₙ, and give it an amplitude",
            B_n * with_impedance(fields.xreplace({gamma_n: -gamma_n}), impedance),
        ),
        given={Z_n: impedance},
        reading=GLYPHS,
    )


@entry("II.41-line", "Its current and voltage")
def backward_line(
    fields: Matrix = uses(backward_mode), shape: sp.Expr = uses(mode_shape), impedance: sp.Expr = uses(mode_impedance)
) -> Formula:
    return on_mode_line("minus", fields, shape, impedance, [B_n * exp(gamma_n * z), -B_n * Z_n * exp(gamma_n * z)])


@entry("II.41-members", "The same in terms of the mode vectors", label="II.41")
def backward_members(
    fields: Matrix = uses(backward_mode), forward: Matrix = uses(forward_mode), shape: sp.Expr = uses(mode_shape)
) -> Formula:
    """The other members of the two printed lines are held against the fields."""
    erratum = Slip(
        correct=Matrix([h_n, h_n_prime * B_n, -e_n, -e_n_prime * B_n * Z_n]) * exp(gamma_n * z),
        why="The third member of the electric field has a plus for the minus of the others. Section II.3 has −eₙ.",
    )
    return other_members(-1, fields, forward, shape, erratum)


@entry("II.41-phase-constant", "Phase constant of a mode", label="II.31")
def phase_constant(gamma_of_mode: sp.Expr = uses(propagation)) -> Formula:
    """The wavenumber (II.31) is put into kₙ² = k² + γₙ²."""
    return Formula(
        -I * gamma_n,
        printed=sqrt(k**2 - (d_n / a) ** 2),
        derived=step("divide by j", -I * gamma_of_mode),
        where=[k > d_n / a],
        reading="The number II.31 stands here again, as a reference. The prime on γₙ is stray.",
    )


@entry("II.41-cut-off", "The radius above which a mode propagates")
def cut_off(phase: sp.Expr = uses(phase_constant)) -> Formula:
    """There its phase constant passes through zero."""
    (radius,) = [root for root in roots(phase**2, a) if root.is_positive]
    return Formula(
        a_cutoff,
        printed=d_n / k,
        derived=step("solve for the radius at which it is zero", radius),
        given=ZEROS,
        where=[n >= 1],
    )


@entry("II.42", "The range of ak in which only TM01 propagates")
def single_mode_range(radius: sp.Expr = uses(cut_off)) -> Column:
    """Its ends are the cut-offs of the first two modes."""
    return Column(
        a_cutoff * k,
        printed={"lower end": "2.405", "upper end": "5.520"},
        derived=radius * k,
        rows={"lower end": {n: sp.Integer(1)}, "upper end": {n: sp.Integer(2)}},
        given=ZEROS,
        reading=ONLY_TM0N,
    )


def against_design(radius: sp.Expr, index: int, relation: str) -> Bound:
    """The statement that a mode's cut-off radius is below, or above, the radius of the design."""
    return Bound(
        a_cutoff,
        relation,
        printed=a,
        derived=step(f"take the cut-off of mode {index}", radius.subs(ZEROS).subs(n, index)),
        where=pinned(DESIGN_POINT),
        reading=f"The frequency is 9250 MHz, and a is 14 mm. {ONLY_TM0N}",
    )


@in_words("II.42-first-mode", "TM01 propagates in the tube of the design")
def first_mode_propagates(radius: sp.Expr = uses(cut_off)) -> Bound:
    """Its cut-off radius is compared with the tube's."""
    return against_design(radius, 1, "<")


@in_words("II.42-second-mode", "TM02 does not propagate in the tube of the design")
def second_mode_decays(radius: sp.Expr = uses(cut_off)) -> Bound:
    """Its cut-off radius is compared with the tube's."""
    return against_design(radius, 2, ">")
