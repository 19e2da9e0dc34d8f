"""The waves that the field in one slot launches in the guide, by Lorentz's reciprocity theorem."""

from typing import NamedTuple

import sympy as sp
from sympy import I, Integral, Matrix, besselj, exp, pi, sin, sqrt

from derivations.physics.vector_calculus import axial
from derivations.thesis.chapter_1.i_3_maxwell import Maxwell, maxwell
from derivations.thesis.chapter_2.ii_1a_potentials import field_on_wall, slot_field, z_prime
from derivations.thesis.chapter_2.ii_2a_modes import Z_n, cross_section, d_n, e_n, h_n, over_disc
from derivations.thesis.chapter_2.ii_2b_waves import A_n, B_n, backward_mode, forward_mode
from derivations.thesis.entry import Section, entry, shared, uses
from derivations.thesis.errata import Slip
from derivations.thesis.lines import Line
from derivations.thesis.notation import inline
from derivations.thesis.ranges import Ranges, integrated, renamed, under
from derivations.thesis.statements import Formula, Premise, Series
from derivations.thesis.steps import step
from derivations.thesis.symbols import (
    CYLINDRICAL,
    V_0,
    Z_1,
    Vector,
    a,
    a_1,
    beta_1,
    cross,
    d,
    div,
    dot,
    gamma_n,
    k,
    n,
    phi,
    rho,
    z,
    zeta,
)

SECTION = Section(
    "II.3",
    "One slot in the guide",
    "Lorentz's reciprocity theorem gives the waves that a voltage across the slot launches in the tube. The balance "
    "of power then ties that voltage to the incident wave, but leaves its phase ζ open. The thesis chooses ζ = 0, and "
    "says that this is arbitrary.",
)

a_n, b_n, S_n, E_1, H_plus, H_minus = sp.symbols("a_n b_n S_n E_1 H_n_plus H_n_minus")
a_1_prime = sp.Symbol("a_1_prime")
# The thesis takes the incident amplitudes real. V_0 is positive, so they carry the sign of V_0/A_1.
A_1, A_1_prime = sp.symbols("A_1 A_1_prime", real=True)
V_0_prime = sp.Symbol("V_0_prime", positive=True)

PHASE_GLYPH = "The phase factor, transcribed as exp(jωt) or exp(jβz), is read as exp(jζ)."
IN_COMPONENTS = "The vector product is written out: with E₁ along z, H along φ and n along ρ, E₁×H·n is −E₁H."


class Wave(NamedTuple):
    """An electric and a magnetic field, in cylindrical components."""

    E: Matrix
    H: Matrix

    @classmethod
    def transverse(cls, H_phi: sp.Expr, E_rho: sp.Expr) -> "Wave":
        """The part of a TM mode that carries anything through a cross-section or the wall."""
        return cls(Matrix([E_rho, 0, 0]), Matrix([0, H_phi, 0]))

    def reaction(self, other: "Wave") -> Matrix:
        """E₁×H₂ − E₂×H₁."""
        return self.E.cross(other.H) - other.E.cross(self.H)


#: The area of the slot. For printed forms only.
SLOT_AREA = integrated(z, -d / 2, d / 2) + integrated(phi, 0, 2 * pi, element=a)
E_first, H_first, E_second, H_second = sp.symbols("E_1 H_1 E_2 H_2", cls=Vector)
REACTION = cross(E_first, H_second) - cross(E_second, H_first)


@entry("II.43", "The slot's field is a sum of modes that leave it")
def expansion() -> Premise:
    """Modes are orthogonal, so each is treated alone."""
    lines = [
        Line(sp.Symbol(f"{field}_{way}"), "=", sp.Sum(amplitude * sp.Symbol(f"{field}_n_{way}"), (n, 1, sp.oo)))
        for way, amplitude in (("plus", a_n), ("minus", b_n))
        for field in "EH"
    ]
    return Premise(lines=lines, derived=(a_n, b_n))


@entry("II.43-lorentz", "Lorentz's theorem")
def lorentz(laws: Maxwell = uses(maxwell)) -> Formula:
    """For two arbitrary fields, the divergence is taken and multiples of Maxwell's curl equations are subtracted."""

    def arbitrary(name: str) -> Matrix:
        return Matrix([sp.Function(f"{name}_{axis}")(rho, phi, z) for axis in CYLINDRICAL.variables])

    def vanishing(one: Wave, other: Wave) -> sp.Expr:
        faraday = CYLINDRICAL.curl(one.E) - laws.faraday * one.H
        ampere = CYLINDRICAL.curl(other.H) - laws.ampere * other.E
        return other.H.dot(faraday) - one.E.dot(ampere)

    first, second = (Wave(arbitrary(f"E_{i}"), arbitrary(f"H_{i}")) for i in (1, 2))
    divergence = CYLINDRICAL.divergence(first.reaction(second))
    return Formula(
        div(REACTION),
        printed=sp.S.Zero,
        derived=step(
            "write it in components, and take off Maxwell's curl equations",
            sp.expand_mul(divergence - vanishing(first, second) + vanishing(second, first)),
        ),
    )


@entry("II.44", "Lorentz's theorem for a closed surface")
def closed_surface(divergence: sp.Expr = uses(lorentz)) -> Premise:
    """Gauss's theorem (DLMF 1.6.58) is taken as given: without divergence, no flux leaves a closed surface."""
    return Premise.defining(Integral(dot(REACTION, Vector("n")), sp.Symbol("S")), divergence)


@entry("II.44-modes", "The normal modes that leave the slot")
def normal_modes(forward: Matrix = uses(forward_mode), backward: Matrix = uses(backward_mode)) -> Formula:
    """Both get the same amplitude, and hₙ and eₙ are the fields of the forward one at z = 0."""
    in_units = sp.diag(h_n / forward[0], e_n / forward[1]).subs(z, 0)
    return Formula(
        Matrix([[H_plus, H_minus], sp.symbols("E_n_plus E_n_minus")]),
        printed=Matrix(
            [[h_n * exp(-gamma_n * z), h_n * exp(gamma_n * z)], [e_n * exp(-gamma_n * z), -e_n * exp(gamma_n * z)]]
        ),
        derived=step("write (II.40) and (II.41) in hₙ and eₙ", in_units * forward.row_join(backward.subs(B_n, A_n))),
    )


@shared
def slot_area(across: Ranges = uses(field_on_wall.ranges)) -> Ranges:
    """The slot as a surface: its width, and a whole turn on the wall."""
    return renamed(across, z_prime, z) + integrated(phi, 0, 2 * pi, element=CYLINDRICAL.scales[1].subs(rho, a))


@shared
def balances(
    flux: sp.Expr = uses(closed_surface),
    modes: Matrix = uses(normal_modes),
    amplitudes: tuple[sp.Symbol, sp.Symbol] = uses(expansion),
) -> list[tuple[sp.Expr, sp.Expr]]:
    """With the forward and then the backward mode as second field: minus the flux at the ends, and that at the slot."""
    beyond, before = (Wave.transverse(*amplitude * modes[:, way]) for way, amplitude in enumerate(amplitudes))
    in_slot = Wave(axial(E_1), sp.zeros(3, 1))  # Its H meets only the mode's E_z, which is zero on the wall.

    def balance(second: Wave) -> tuple[sp.Expr, sp.Expr]:
        ends = sp.expand(beyond.reaction(second)[2] - before.reaction(second)[2])
        return flux - ends.subs(e_n * h_n, S_n), in_slot.reaction(second)[0]

    return [balance(Wave.transverse(*modes[:, way])) for way in (0, 1)]


def solved(amplitude: sp.Symbol, balance: tuple[sp.Expr, sp.Expr], area: Ranges) -> sp.Expr:
    """The term under the slot integral that gives this amplitude; the balance is linear in it."""
    ends, slot = balance
    step("set what enters through the two cross-sections equal to what leaves through the slot", slot, ends, area)
    return step(f"solve for {inline(amplitude)}", slot * amplitude / ends, amplitude, area)


def abbreviating(modes: Matrix) -> dict[sp.Expr, sp.Expr]:
    """The magnetic fields of both normal modes."""
    return {H_plus: modes[0, 0], H_minus: modes[0, 1]}


@entry("II.44-balance", "The theorem for the slot's field and a forward mode")
def forward_balance(
    sides: list = uses(balances), modes: Matrix = uses(normal_modes), area: Ranges = uses(slot_area)
) -> Series:
    """Only the cross-section before the slot and the slot itself contribute; Sₙ is ∬ eₙ×hₙ·a_z da."""
    return Series(
        2 * b_n * S_n,
        printed=-E_1 * H_plus,
        derived=2 * S_n * solved(b_n, sides[0], area),
        printed_over=SLOT_AREA,
        over=area,
        given=abbreviating(modes),
        reading=IN_COMPONENTS,
        erratum=Slip(correct=E_1 * H_plus, why="The minus sign before the integral is missing; the next line has it."),
    )


@entry("II.44-backward", "Amplitude of a mode that leaves towards −z")
def backward_amplitude(
    sides: list = uses(balances), modes: Matrix = uses(normal_modes), area: Ranges = uses(slot_area)
) -> Series:
    """The balance with the forward mode as second field is solved for bₙ."""
    return Series(
        b_n,
        printed=-1 / (2 * S_n) * (-E_1 * H_plus),
        derived=solved(b_n, sides[0], area),
        printed_over=SLOT_AREA,
        over=area,
        given=abbreviating(modes),
        reading=IN_COMPONENTS,
    )


@entry("II.44-forward", "Amplitude of a mode that leaves towards +z")
def forward_amplitude(
    sides: list = uses(balances), modes: Matrix = uses(normal_modes), area: Ranges = uses(slot_area)
) -> Series:
    """The balance with the backward mode as second field is solved for aₙ."""
    return Series(
        a_n,
        printed=-1 / (2 * S_n) * (-E_1 * H_minus),
        derived=solved(a_n, sides[1], area),
        printed_over=SLOT_AREA,
        over=area,
        given=abbreviating(modes),
        reading=IN_COMPONENTS,
    )


@entry("II.44-slot-field", "The uniform slot field, again", label="II.19")
def uniform_field(field: sp.Expr = uses(slot_field)) -> Premise:
    """The thesis repeats its assumption (II.19) under the same number."""
    return Premise.defining(E_1, field, reading=PHASE_GLYPH)


@entry("II.45", "Amplitudes of the modes for a uniform slot field")
def amplitudes(
    forward: sp.Expr = uses(forward_amplitude),
    backward: sp.Expr = uses(backward_amplitude),
    field: sp.Expr = uses(uniform_field),
    area: Ranges = uses(forward_amplitude.ranges),
) -> Series:
    return Series(
        Matrix([a_n, b_n]),
        printed=V_0 * exp(I * zeta) / (2 * S_n * d) * Matrix([h_n * exp(gamma_n * z), h_n * exp(-gamma_n * z)]),
        derived=step("put in the uniform field", Matrix([forward, backward]).subs(E_1, field)),
        printed_over=SLOT_AREA,
        over=area,
        reading=PHASE_GLYPH,
    )


@shared
def worked_out(terms: Matrix = uses(amplitudes), area: Ranges = uses(amplitudes.ranges)) -> Matrix:
    """The amplitudes aₙ and bₙ, with the integrals of (II.45) worked out."""
    across, turn = area

    def integral(term: sp.Expr) -> sp.Expr:
        primitive = term / (term.diff(z) / term)  # The term is an exponential in z.
        return under((turn,), sp.S.One).doit() * (primitive.subs(z, across.high) - primitive.subs(z, across.low))

    return step(
        "integrate (II.45) over the slot", terms.applyfunc(integral).applyfunc(sp.factor_terms), Matrix([a_n, b_n])
    )


@entry("II.45-symmetry", "The slot launches equal waves both ways")
def symmetry(both: Matrix = uses(worked_out)) -> Formula:
    """Both integrals are worked out and divided."""
    return Formula(b_n / a_n, printed=sp.S.One, derived=step("divide the two", sp.cancel(both[1] / both[0])))


@entry("II.45-common", "The common amplitude as an integral over φ and z")
def common_amplitude(terms: Matrix = uses(amplitudes), area: Ranges = uses(amplitudes.ranges)) -> Series:
    """The element of area on the wall is a dφ dz."""
    term = V_0 * exp(I * zeta) / (2 * S_n * d) * h_n * exp(gamma_n * z)
    return Series(
        a_n,
        printed=term,
        derived=step("write out the element of area", terms[0] * area[1].element),
        printed_over=integrated(z, -d / 2, d / 2) + integrated(phi, 0, 2 * pi),
        over=(area[0], area[1]._replace(element=sp.S.One)),
        reading=f"The exponent jβₙ z is read as γₙ z. {PHASE_GLYPH}",
        erratum=Slip(correct=a * term, why="The radius in the element of area is missing; (II.46) includes it."),
    )


@entry("II.45-first-mode", "The TM01 mode propagates")
def first_mode() -> Premise:
    """Its propagation constant is imaginary. From here on n is 1."""
    return Premise(
        lines=[Line(sp.Symbol("gamma_1"), "=", I * beta_1)],
        derived={gamma_n: I * beta_1, Z_n: Z_1, A_n: A_1},
        reading="γ₁ is transcribed as β₁, here and in (II.68).",
    )


@entry("II.45-single-mode", "Only the TM01 mode propagates")
def single_mode() -> Premise:
    """The tube is below the cut-off of TM02, so no other mode carries power away from a slot."""
    return Premise(lines=[Line(k * a, "<", sp.Symbol("d_2"))])


@entry("II.45-mode-vector", "Magnetic field of the incident mode")
def incident_shape(mode: Matrix = uses(forward_mode), first: dict = uses(first_mode)) -> Formula:
    return Formula(
        sp.Symbol("h_1"),
        printed=A_1 / (a * sqrt(pi)) * besselj(1, d_n * rho / a) / besselj(1, d_n),
        derived=step("take (II.40) at z = 0", mode[0].subs(z, 0).xreplace(first)),
        reading="I₁ is read as J₁, β as ρ, and a stray = is dropped.",
    )


@entry("II.45-norm", "The integral S₁ of the incident mode")
def incident_norm(
    mode: Matrix = uses(forward_mode), first: dict = uses(first_mode), integral: dict = uses(cross_section)
) -> Formula:
    wave = Wave.transverse(*mode.subs(z, 0).xreplace(first))
    whole = step("integrate the product of its fields over the cross-section", over_disc(wave.E.cross(wave.H)[2]))
    return Formula(
        sp.Symbol("S_1"),
        printed=A_1**2 * Z_1,
        derived=step("put in the value of the integral", whole.xreplace(integral)),
    )


def in_sine(amplitude: sp.Expr) -> sp.Expr:
    """An amplitude with the waves from the two edges of the slot joined by Euler's formula."""
    half = beta_1 * d / 2
    euler = {exp(way * I * half): sp.cos(half) + way * I * sin(half) for way in (1, -1)}
    return step("join the exponentials into a sine", sp.expand_mul(amplitude.xreplace(euler)))


@entry("II.46", "Amplitude of the TM01 waves that the slot launches")
def launched(
    both: Matrix = uses(worked_out),
    first: dict = uses(first_mode),
    shape: sp.Expr = uses(incident_shape),
    norm: sp.Expr = uses(incident_norm),
) -> Formula:
    amplitude = both[0].xreplace({**first, h_n: shape.subs(rho, a), S_n: norm})
    step("put in γ₁, S₁ and the field h₁ at the wall", amplitude)
    return Formula(
        a_1,
        printed=2 * sqrt(pi) * V_0 * exp(I * zeta) / A_1 * sin(beta_1 * d / 2) / (Z_1 * beta_1 * d),
        derived=in_sine(amplitude),
        reading=f"The left side is transcribed as aₙ = bₙ. {PHASE_GLYPH}",
    )


@entry("II.47", "The same for a mode that comes from the other side")
def launched_back(
    both: Matrix = uses(worked_out),
    mode: Matrix = uses(backward_mode),
    first: dict = uses(first_mode),
    integral: dict = uses(cross_section),
) -> Formula:
    """The incident mode is now (II.41), and the wave that goes on with it is the one that leaves towards −z."""
    wave = Wave.transverse(*mode.subs(z, 0).xreplace({**first, B_n: A_1_prime}))
    at_wall = step("take the field of that mode at the wall", wave.H[1].subs(rho, a), of=sp.Symbol("h_1_back"))
    norm = -over_disc(wave.E.cross(wave.H)[2]).xreplace(integral)
    step("integrate the product of its fields, towards −z", norm, of=sp.Symbol("S_1_back"))
    amplitude = both[1].xreplace({**first, V_0: V_0_prime, h_n: at_wall, S_n: norm})
    return Formula(
        a_1_prime,
        printed=2 * sqrt(pi) * V_0_prime * exp(I * zeta) / A_1_prime * sin(beta_1 * d / 2) / (Z_1 * beta_1 * d),
        derived=in_sine(step("put both into bₙ, with the slot voltage of this case", amplitude)),
        reading=f"The left side is transcribed as A₁′. {PHASE_GLYPH}",
    )
