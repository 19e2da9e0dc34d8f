"""The conditions on the wall, and their Fourier series. The endings i and e mean inside and outside the tube."""

import sympy as sp
from sympy import I, Matrix, exp, pi

from derivations.thesis.chapter_1.harmonics import ALL_HARMONICS, SLOT, E_wall, E_z, in_gamma_n, joined, z_prime
from derivations.thesis.chapter_1.i_1_problem import ideal_wall, narrow_slot, slot_edges
from derivations.thesis.entry import NotChecked, Section, entry, in_words, shared, uses
from derivations.thesis.errata import Error, Inherited
from derivations.thesis.lines import Line
from derivations.thesis.ranges import Ranges, integrated, under
from derivations.thesis.statements import Formula, Growth, Premise, Series
from derivations.thesis.steps import solve, step
from derivations.thesis.symbols import CYLINDRICAL, a, d, gamma, gamma_n, k, l, m, n, r, rho, z

SECTION = Section(
    "I.2",
    "The boundary conditions",
    "The fields inside and outside must meet on the cylinder ρ = a. Since the tube is periodic, a wave on it is a sum "
    "of space harmonics: waves along z whose wavenumbers differ by 2π/l. Their amplitudes follow from the field in "
    "one slot.",
)
NOT_CHECKED = [NotChecked("Different media inside and outside bring no difficulty", "The thesis does not work it out.")]

H_phi_i, H_phi_e, H_z_i, H_z_e, J_phi, J_z = sp.symbols("H_phi_i H_phi_e H_z_i H_z_e J_phi J_z")
E_z_i, E_z_e, E_phi_i, E_phi_e, c_n, k_t = sp.symbols("E_z_i E_z_e E_phi_i E_phi_e c_n k_t")
#: The distance from the edge of a slot.
R = sp.Symbol("R", positive=True)
wave, E_periodic, G = sp.symbols("Phi E_z_prime G", cls=sp.Function)
#: The integral across one ring. For printed forms only.
RING = integrated(z_prime, d / 2, l - d / 2)


def across_wall(inside: Matrix, outside: Matrix) -> Matrix:
    """A field that jumps at ρ = a; what its derivatives hold of δ(ρ − a) lies on the wall."""
    return inside + (outside - inside) * sp.Heaviside(rho - a)


def on_wall(density: sp.Expr) -> sp.Expr:
    """The surface density in a volume density."""
    return density.coeff(sp.DiracDelta(rho - a))


@entry("I.2-radiation", "The radiation condition")
def radiation_condition() -> Premise:
    """Far from the tube a wave only travels outward."""
    fading = wave(r).diff(r) + I * k_t * wave(r)
    return Premise(lines=[Line(sp.Limit(sp.sqrt(r) * fading, r, sp.oo), "=", sp.S.Zero)], derived=fading)


@entry("I.2-transverse-wavenumber", "Transverse wavenumber in the radiation condition")
def transverse_wavenumber() -> Formula:
    """It is what the axial factor exp(−γz) leaves of ∇² + k²."""
    along = exp(-gamma * z)
    second = step("apply ∇² to the axial factor", CYLINDRICAL.laplacian(along), of=sp.Derivative(along, z, 2))
    return Formula(
        k_t**2,
        printed=k**2 + gamma**2,
        derived=step("divide by that factor and add k²", k**2 + second / along),
        reading="The last symbol is transcribed as ρ and read as γ.",
    )


@entry("I.3", "The tangential electric field is continuous")
def electric_continuity() -> Premise:
    """It holds on the whole cylinder ρ = a."""
    return Premise(
        lines=[Line(E_z_i, "=", E_z_e), Line(E_phi_i, "=", E_phi_e)],
        derived=sp.S.Zero,
        reading="The second component is transcribed with ρ and read with φ, as in (I.6).",
    )


@entry("I.4", "The tangential magnetic field is continuous in the slots")
def magnetic_continuity() -> Premise:
    """No current flows in a slot."""
    return Premise(lines=[Line(H_phi_i, "=", H_phi_e), Line(H_z_i, "=", H_z_e)], derived=sp.S.Zero)


@shared
def wall_current() -> Matrix:
    """Ampère's law for a sheet: the part of ∇×H that lies on the wall."""
    H = across_wall(Matrix([0, H_phi_i, H_z_i]), Matrix([0, H_phi_e, H_z_e]))
    sheet = CYLINDRICAL.curl(H).applyfunc(on_wall)
    step("keep the part of ∇×H that lies on the wall", sheet[1:, :], of=Matrix([J_phi, J_z]))
    return sheet


@entry("I.5a", "Jump of the azimuthal magnetic field at a ring")
def azimuthal_jump(current: Matrix = uses(wall_current)) -> Formula:
    """The curl of a magnetic field that jumps at the wall is a sheet of current; this is its axial part."""
    return Formula(H_phi_i, printed=H_phi_e - J_z, derived=solve(current[2] - J_z, H_phi_i))


@entry("I.5b", "Jump of the axial magnetic field at a ring")
def axial_jump(current: Matrix = uses(wall_current)) -> Formula:
    """The curl of a magnetic field that jumps at the wall is a sheet of current; this is its azimuthal part."""
    return Formula(
        H_z_i,
        printed=H_z_e - J_phi,
        derived=solve(current[1] - J_phi, H_z_i),
        erratum=Error(
            correct=H_z_e + J_phi,
            why="With right-handed axes a positive J_φ raises H_z inside, as in a coil. The sign returns in (I.11') "
            "and does no harm there, because the fields that the thesis goes on with have no J_φ.",
        ),
    )


@shared
def edge_wave(on_metal: sp.Expr = uses(ideal_wall)) -> sp.Expr:
    """The lowest power of R whose harmonic function R^ν sin νψ vanishes on both faces, ψ = 0 and 2π, of an edge."""
    nu = sp.Symbol("nu")
    powers = sp.solve(sp.sin(2 * pi * nu) - on_metal, nu, check=False, simplify=False)
    return R ** step("take the least positive ν with sin 2πν = 0", min(p for p in powers if p.is_positive), of=nu)


@entry("I.5-edge", "The field along an edge vanishes as a square root")
def field_along_edge(near_edge: sp.Expr = uses(edge_wave)) -> Growth:
    """Close to an edge E_φ is a harmonic function of the distance R and the angle, and zero on both faces."""
    return Growth(sp.Symbol("E_phi"), printed=sp.sqrt(R), derived=near_edge, variable=R, point=sp.S.Zero, relation="∝")


@entry("I.6", "No azimuthal electric field on the cylinder")
def azimuthal_field(value: sp.Expr = uses(narrow_slot)) -> Premise:
    """It is zero on the rings, and is taken to stay so across a narrow slot."""
    return Premise(lines=[Line(E_phi_i, "=", value), Line(E_phi_e, "=", value)], derived=value)


@entry("I.7", "Floquet's theorem")
def floquet_factor() -> Premise:
    """The field is a periodic function times an exponential."""
    factor = exp(-gamma * z)
    return Premise(lines=[Line(E_z(z), "=", E_periodic(z) * factor)], derived=factor)


@entry("I.7-period", "The period of the field")
def period(edges: Matrix = uses(slot_edges)) -> Premise:
    """The periodic part of the field repeats with the slots."""
    distance = edges[0].diff(m)
    return Premise(
        lines=[Line(E_periodic(z), "=", E_periodic(z - distance))], derived=distance, reading="1 is read as l."
    )


@entry("I.8", "The axial electric field on the cylinder")
def slot_field(on_metal: sp.Expr = uses(ideal_wall), edges: Matrix = uses(slot_edges)) -> Premise:
    """Within one period it is an unknown function in the slot at the origin, and zero on the ring."""
    start, end = edges.subs(m, 0)
    on_cylinder = sp.Piecewise((E_z(z), abs(z) <= end), (on_metal, True))
    return Premise(lines=[Line(E_wall, "=", on_cylinder)], derived=E_z(z), over=integrated(z_prime, start, end))


@entry("I.8-fourier-series", "Fourier series of the periodic part")
def fourier_wave(length: sp.Expr = uses(period)) -> Premise:
    """A periodic function is a sum of the waves that fit its period."""
    fitting = exp(-2 * I * pi * n * z / length)
    return Premise(
        lines=[Line(E_periodic(z), "=", under(ALL_HARMONICS, c_n * fitting))], derived=fitting, over=ALL_HARMONICS
    )


@entry("I.8-fourier-coefficient", "Fourier coefficient of the periodic part")
def fourier_coefficient(fitting: sp.Expr = uses(fourier_wave), length: sp.Expr = uses(period)) -> Series:
    """The waves are orthogonal over a period, so the coefficient is the projection on one of them over its norm."""
    one_period, wave = integrated(z_prime, -length / 2, length / 2), fitting.subs(z, z_prime)
    square = under(one_period, sp.Abs(wave, evaluate=False) ** 2)
    norm = step("find the norm of one wave", under(one_period, wave * wave.conjugate()).doit(), of=square)
    return Series(
        c_n,
        printed=E_periodic(z_prime) * exp(2 * I * n * pi * z_prime / l) / l,
        printed_over=integrated(z_prime, -l / 2, l / 2),
        derived=step("project on that wave", E_periodic(z_prime) * wave.conjugate() / norm),
        over=one_period,
    )


@entry("I.9", "Axial wavenumber of a space harmonic")
def axial_wavenumber(factor: sp.Expr = uses(floquet_factor), fitting: sp.Expr = uses(fourier_wave)) -> Formula:
    """It is the rate at which the phase of a Fourier wave times Floquet's factor falls along z."""
    product = step("write the product as one wave", factor * fitting, of=exp(-I * gamma_n * z))
    rate = step("compare the exponents", sp.expand(I * product.diff(z) / product))
    return Formula(gamma_n, printed=2 * n * pi / l - I * gamma, derived=rate)


@shared
def harmonic(
    factor: sp.Expr = uses(floquet_factor),
    fitting: sp.Expr = uses(fourier_wave),
    axial: sp.Expr = uses(axial_wavenumber),
) -> sp.Expr:
    """How space harmonic n depends on z, in terms of γₙ."""
    return in_gamma_n(factor * fitting, axial)


@entry("I.9-series", "The field on the cylinder as a sum of space harmonics")
def harmonic_series(along: sp.Expr = uses(harmonic), over: Ranges = uses(fourier_wave.ranges)) -> Series:
    """Floquet's factor is taken into the Fourier series."""
    term = step("multiply each wave by exp(−γz)", c_n * along)
    return Series(E_wall, printed=c_n * exp(-I * gamma_n * z), printed_over=ALL_HARMONICS, derived=term, over=over)


@entry("I.9-coefficient", "Amplitude of a space harmonic")
def harmonic_amplitude(
    coefficient: sp.Expr = uses(fourier_coefficient),
    factor: sp.Expr = uses(floquet_factor),
    field: sp.Expr = uses(slot_field),
    axial: sp.Expr = uses(axial_wavenumber),
    slot: Ranges = uses(slot_field.ranges),
) -> Series:
    """The periodic part is the slot's field over Floquet's factor, and the ring adds nothing to the integral."""
    integrand = coefficient.subs(E_periodic(z_prime), (field / factor).subs(z, z_prime))
    step("put in (I.7), and leave out the ring, where the field is zero", integrand)
    return Series(
        c_n,
        printed=E_z(z_prime) * exp(I * gamma_n * z_prime) / l,
        derived=step("join the exponentials by (I.9)", in_gamma_n(integrand, axial)),
        printed_over=SLOT,
        over=slot,
    )


@entry("I.10", "The field on the cylinder in terms of that in one slot")
def wall_field(
    term: sp.Expr = uses(harmonic_series),
    amplitude: sp.Expr = uses(harmonic_amplitude),
    harmonics: Ranges = uses(harmonic_series.ranges),
    slot: Ranges = uses(harmonic_amplitude.ranges),
) -> Series:
    return Series(
        E_wall,
        printed=E_z(z_prime) * exp(I * gamma_n * (z_prime - z)) / l,
        derived=step("put in the amplitudes", joined(term.subs(c_n, amplitude))),
        printed_over=ALL_HARMONICS + SLOT,
        over=harmonics + slot,
    )


@entry("I.10-axial-current", "Axial current on a ring")
def axial_current(inside: sp.Expr = uses(azimuthal_jump)) -> Formula:
    return Formula(J_z, printed=H_phi_e - H_phi_i, derived=solve(inside - H_phi_i, J_z))


@entry("I.10-azimuthal-current", "Azimuthal current on a ring", inherits="I.5b")
def azimuthal_current(inside: sp.Expr = uses(axial_jump)) -> Formula:
    return Formula(
        J_phi,
        printed=H_z_e - H_z_i,
        derived=solve(inside - H_z_i, J_phi),
        erratum=Inherited(correct=H_z_i - H_z_e, why="It has the sign of (I.5)."),
    )


@shared
def ring_expansion(
    coefficient: sp.Expr = uses(fourier_coefficient),
    factor: sp.Expr = uses(floquet_factor),
    along: sp.Expr = uses(harmonic),
    axial: sp.Expr = uses(axial_wavenumber),
    edges: Matrix = uses(slot_edges),
    harmonics: Ranges = uses(fourier_wave.ranges),
) -> tuple[sp.Expr, Ranges]:
    """The term and the ranges of the series of a jump G that obeys Floquet's theorem and is zero in the slots."""
    ring = integrated(z_prime, edges[1].subs(m, 0), edges[0].subs(m, 1))
    amplitude = in_gamma_n(coefficient.subs(E_periodic(z_prime), G(z_prime) / factor.subs(z, z_prime)), axial)
    step(
        "take the Fourier coefficient of a jump G over a period that holds one ring", amplitude, sp.Symbol("G_n"), ring
    )
    return step("sum its harmonics", joined(amplitude * along), G(z), harmonics + ring), harmonics + ring


def expanded_jump(jump: sp.Expr, current: sp.Symbol, term: sp.Expr) -> sp.Expr:
    """That term for a jump of the magnetic field, written in the ring's current."""
    return step("put in the jump (I.5)", term.subs(G(z_prime), jump.subs(current, sp.Function(current.name)(z_prime))))


@entry("I.11", "The jump of H_φ as a sum of space harmonics")
def azimuthal_jump_series(inside: sp.Expr = uses(azimuthal_jump), expansion: tuple = uses(ring_expansion)) -> Series:
    """The jump obeys Floquet's theorem as the electric field does, but lives on the ring."""
    return Series(
        H_phi_e - H_phi_i,
        printed=sp.Function("J_z")(z_prime) * exp(I * gamma_n * (z_prime - z)) / l,
        derived=expanded_jump(H_phi_e - inside, J_z, expansion[0]),
        printed_over=ALL_HARMONICS + RING,
        over=expansion[1],
        reading="Of γₙ in the exponent the transcription keeps only the n; (I.22) has it whole.",
    )


@in_words("I.11'", "The jump of H_z obeys (I.11) with J_φ for J_z", inherits="I.5b")
def axial_jump_series(inside: sp.Expr = uses(axial_jump), expansion: tuple = uses(ring_expansion)) -> Series:
    """The jump obeys Floquet's theorem as the electric field does, but lives on the ring."""
    printed = sp.Function("J_phi")(z_prime) * exp(I * gamma_n * (z_prime - z)) / l
    return Series(
        H_z_e - H_z_i,
        printed=printed,
        derived=expanded_jump(H_z_e - inside, J_phi, expansion[0]),
        printed_over=ALL_HARMONICS + RING,
        over=expansion[1],
        erratum=Inherited(correct=-printed, why="It has the sign of (I.5). The thesis does not use it."),
    )
