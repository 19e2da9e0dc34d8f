"""The far field of one slot with a uniform field, and the power that it carries."""

import sympy as sp
from sympy import I, Integral, Matrix, Rational, besselj, bessely, conjugate, cos, diff, exp, hankel2, pi, sin, sqrt

from derivations.checker.lemmas import Lemma
from derivations.claims.domain import Domain
from derivations.claims.kinds import Approximation
from derivations.thesis.chapter_1.i_1_problem import wavenumber
from derivations.thesis.chapter_2 import ii_1a_fields
from derivations.thesis.chapter_2.ii_1a_fields import A_z, H_phi, spherical_electric, spherical_magnetic, x
from derivations.thesis.chapter_2.ii_1a_potentials import (
    WAVE,
    E_a,
    outer_potential,
    over_spectrum,
    radial_wavenumber,
    slot_field,
    z_prime,
)
from derivations.thesis.entry import entry, uses
from derivations.thesis.errata import Slip
from derivations.thesis.statements import Formula, Growth, Line, Premise, Series, pinned
from derivations.thesis.symbols import V_0, a, beta_n, d, epsilon, gamma_n, k, mu, omega, phi, r, rho, theta, z, zeta
from derivations.thesis.vector_calculus import SPHERICAL

SECTION = ii_1a_fields.SECTION

F = sp.Function("F")
E_theta, H_far = sp.symbols("E_theta H_phi")
S, P_str = sp.symbols("S P_str", positive=True)

OFF_AXIS = (theta > 0, theta < pi)
OUTGOING = exp(-I * k * r) / r


def _axial_waves() -> sp.Expr:
    """∫ H₀⁽²⁾(β_n ρ) exp(−jγ_n z) dγ_n, folded onto γ_n = k cos x for the fast waves and k cosh x for the slow."""
    fast = hankel2(0, k * rho * sin(x)) * cos(k * z * cos(x)) * k * sin(x)
    slow = hankel2(0, -I * k * rho * sp.sinh(x)) * cos(k * z * sp.cosh(x)) * k * sp.sinh(x)
    whole = 2 * Integral(fast, (x, 0, pi / 2)) + 2 * Integral(slow, (x, 0, Rational(7, 2)))  # The rest is below 1e-13.
    return whole.xreplace({rho: r * sin(theta), z: r * cos(theta)})


def _at_one_point(left: sp.Expr, right: sp.Expr, distance: sp.Expr) -> Approximation:
    point = {k: Rational(3, 2), z_prime: Rational(2, 7), theta: Rational(6, 5), r: distance}
    return Approximation(left, right, Rational(1, 10**10), domain=Domain(*pinned(point)))


POINT_SOURCE = Lemma(
    "Sommerfeld identity",
    "Chew, Waves and Fields in Inhomogeneous Media, §2.2",
    _at_one_point(_axial_waves(), 2 * I * OUTGOING, distance=Rational(7, 5)),
)

# The spectrum exp(jγ_n z′) is the point source moved to z′, so its integral is known exactly.
_MOVED = OUTGOING.subs(r, sqrt(r**2 - 2 * r * z_prime * cos(theta) + z_prime**2))
STATIONARY_PHASE = Lemma(
    "stationary phase",
    "DLMF §2.3(iv)",
    _at_one_point(_MOVED / OUTGOING, exp(I * k * z_prime * cos(theta)), distance=sp.Integer(10**12)),
)


def far_zone(field: sp.Expr) -> sp.Expr:
    """The part of an outgoing field that falls off as 1/r.

    >>> far_zone(diff(OUTGOING, r))
    -I*k*exp(-I*k*r)/r
    """
    return sp.expand_mul(field / OUTGOING).xreplace({1 / r: 0}) * OUTGOING


def with_field(law: sp.Expr, function: sp.FunctionClass, field: sp.Expr) -> sp.Expr:
    """One of the laws (II.6), applied to this field."""
    return law.xreplace({function(r, theta): field}).doit()


def over_sphere(term: sp.Expr) -> sp.Expr:
    """The integral over all directions."""
    return Integral(term, (theta, 0, pi), (phi, 0, 2 * pi))


def _slot_pattern() -> sp.Expr:
    """How (II.22) and (II.23) depend on the direction, as printed."""
    return sin(d * k / 2 * cos(theta)) / (sin(theta) * cos(theta) * hankel2(0, a * k * sin(theta)))


@entry("II.20", "Outer potential of a uniform slot field")
def uniform_potential(term: sp.Expr = uses(outer_potential), field: sp.Expr = uses(slot_field)) -> Series:
    """The uniform field goes into (II.18), which is then integrated across the slot."""
    rest, kernel = term.subs(E_a(z_prime), field).as_independent(z_prime)
    primitive = kernel**2 / diff(kernel, z_prime)  # An exponential is its own primitive, over its rate.
    across = sp.expand((primitive.subs(z_prime, d / 2) - primitive.subs(z_prime, -d / 2)).rewrite(cos))
    half = gamma_n * d / 2
    front = I * omega * epsilon / (pi * d) * V_0 * exp(I * zeta)
    waves = hankel2(0, beta_n * rho) / hankel2(0, beta_n * a) * exp(-I * gamma_n * z) * sin(half)
    return Series(
        sp.Symbol("A_z_ext"),
        printed=front * waves / (beta_n * gamma_n),
        derived=rest * across.subs(sin(half), half * sp.sinc(half)),
        under=over_spectrum,
        reading="The prime on γ_n is stray.",
        erratum=Slip(
            correct=front * waves / (beta_n**2 * gamma_n),
            why="β_n has lost the square that it has in (II.18); the k³ sin²θ cos θ of (II.21) has it again.",
        ),
    )


@entry("II.20-far-zone", "A spectrum of outgoing waves, seen from far away")
def far_limit(source: Lemma = uses(POINT_SOURCE), phase: Lemma = uses(STATIONARY_PHASE)) -> Formula:
    """A flat spectrum is a point source. Moving the source shows which γ_n alone counts in the direction θ."""
    stationary = diff(phase.claim.right, z_prime) / (I * phase.claim.right)
    return Formula(
        over_spectrum(F(gamma_n) * hankel2(0, beta_n * rho) * WAVE),
        printed=2 * exp(-I * k * r) / r * I * F(-k * cos(theta)),
        derived=source.claim.right * F(stationary),
        reading="It is the leading term as r → ∞. The thesis's function I is written F, to keep it apart from j.",
        erratum=Slip(
            correct=2 * exp(-I * k * r) / r * I * F(k * cos(theta)),
            why="The argument −k cos θ belongs to waves exp(+jγ_n z). The slot's spectrum is even, so nothing changes.",
        ),
    )


@entry("II.21", "Potential far from the slot")
def far_potential(
    term: sp.Expr = uses(uniform_potential), rule: sp.Expr = uses(far_limit), root: sp.Expr = uses(radial_wavenumber)
) -> Formula:
    """The spectrum of (II.20) is taken at its stationary point, where β_n = k sin θ."""
    spectrum = term / (hankel2(0, beta_n * rho) * WAVE)

    def spectrum_at(axial: sp.Expr) -> sp.Expr:
        radial = root.subs(gamma_n, axial).subs(cos(theta) ** 2, 1 - sin(theta) ** 2).expand()
        return spectrum.subs({gamma_n: axial, beta_n: radial.subs(abs(sin(theta)), sin(theta))})

    printed = 2 * omega * epsilon * V_0 * exp(I * zeta) / d * OUTGOING * _slot_pattern() / (k**3 * sin(theta))
    return Formula(
        sp.Symbol("A_z"),
        printed=printed,
        derived=rule.replace(F, spectrum_at),
        where=OFF_AXIS,
        erratum=Slip(
            correct=-printed / pi,
            why="The 1/π of (II.20) and the sign from j·j are missing; (II.22) has both.",
        ),
    )


@entry("II.21-curl", "The curl of (II.6), multiplied out")
def expanded_curl(H: sp.Expr = uses(spherical_magnetic)) -> Formula:
    """Only the slope along r carries no factor 1/r."""
    A = A_z(r, theta)
    return Formula(
        H_far,
        printed=-sp.Derivative(A * cos(theta), theta) / r - A * sin(theta) / r - sin(theta) * diff(A, r),
        derived=sp.expand(H),
    )


@entry("II.22", "Magnetic field far from the slot")
def far_magnetic(curl: sp.Expr = uses(expanded_curl), A: sp.Expr = uses(far_potential)) -> Formula:
    """The curl of (II.21), without the terms in 1/r²."""
    return Formula(
        H_far,
        printed=-2 * I * omega * epsilon * V_0 * exp(I * zeta) / (pi * k**2 * d) * OUTGOING * _slot_pattern(),
        derived=far_zone(with_field(curl.xreplace({1 / r: 0}), A_z, A)),
        where=OFF_AXIS,
        reading="The z in the phase factor is read as ζ.",
    )


@entry("II.22-neglected", "What the far magnetic field leaves out")
def neglected_magnetic(
    curl: sp.Expr = uses(expanded_curl), A: sp.Expr = uses(far_potential), H: sp.Expr = uses(far_magnetic)
) -> Growth:
    """The whole curl of (II.21), less (II.22)."""
    return Growth(
        sp.Symbol("Delta_H_phi"), printed=1 / r**2, derived=with_field(curl, A_z, A) - H, variable=r, where=OFF_AXIS
    )


@entry("II.22-radial", "The radial electric field dies out")
def radial_electric(ampere: Matrix = uses(spherical_electric), H: sp.Expr = uses(far_magnetic)) -> Growth:
    """(II.22) is put into E_r of (II.6)."""
    return Growth(
        sp.Symbol("E_r"), printed=1 / r**2, derived=with_field(ampere[0], H_phi, H), variable=r, where=OFF_AXIS
    )


@entry("II.22-transverse", "Ampère's law far from the slot")
def far_ampere(ampere: Matrix = uses(spherical_electric)) -> Formula:
    """E_θ of (II.6), without the term that carries a further 1/r."""
    return Formula(
        E_theta,
        printed=-diff(H_phi(r, theta), r) / (I * omega * epsilon),
        derived=ampere[1].xreplace({1 / r: 0}),
    )


@entry("II.23", "Electric field far from the slot")
def far_electric(ampere: sp.Expr = uses(far_ampere), H: sp.Expr = uses(far_magnetic)) -> Formula:
    """Ampère's law is applied to (II.22), and the terms in 1/r² are dropped."""
    return Formula(
        E_theta,
        printed=-2 * I * V_0 * exp(I * zeta) / (pi * k * d) * OUTGOING * _slot_pattern(),
        derived=far_zone(with_field(ampere, H_phi, H)),
        where=OFF_AXIS,
        reading="The z in the phase factor is read as ζ.",
    )


@entry("II.24", "Wave impedance of the far field")
def wave_impedance(
    E: sp.Expr = uses(far_electric), H: sp.Expr = uses(far_magnetic), k_medium: sp.Expr = uses(wavenumber)
) -> Formula:
    """(II.23) is divided by (II.22)."""
    return Formula(E_theta / H_far, printed=sqrt(mu / epsilon), derived=(E / H).subs(k, k_medium))


@entry("II.24-poynting", "The mean Poynting vector")
def poynting() -> Premise:
    """In the far field it is radial, and only E_θ and H_φ make it."""
    return Premise.defining(S, sp.re(E_theta * conjugate(H_far), evaluate=False) / 2)


@entry("II.24-plane-wave", "Power density of a plane wave")
def plane_wave_density(density: sp.Expr = uses(poynting), impedance: sp.Expr = uses(wave_impedance)) -> Formula:
    """(II.24) removes H_φ from the Poynting vector, which leaves a real product."""
    return Formula(
        S,
        printed=sp.re(sqrt(epsilon / mu) * E_theta * conjugate(E_theta), evaluate=False) / 2,
        derived=density.replace(sp.re, lambda product: product.subs(H_far, E_theta / impedance)),
    )


@entry("II.24-density", "Power density far from the slot")
def power_density(density: sp.Expr = uses(plane_wave_density), E: sp.Expr = uses(far_electric)) -> Formula:
    """(II.23) is put in; for a real argument, H₀⁽²⁾ times its conjugate is J₀² + N₀²."""
    (hankel,) = E.atoms(hankel2)
    rest = E * hankel  # Free of H₀⁽²⁾, and all its symbols are real.
    square = rest * rest.subs(I, -I) / (besselj(*hankel.args) ** 2 + bessely(*hankel.args) ** 2)
    argument = a * k * sin(theta)
    return Formula(
        S,
        printed=2
        * sqrt(epsilon / mu)
        * (V_0 / (pi * k * d)) ** 2
        / r**2
        * (sin(d * k / 2 * cos(theta)) / (sin(theta) * cos(theta))) ** 2
        / (besselj(0, argument) ** 2 + bessely(0, argument) ** 2),
        derived=density.subs(E_theta * conjugate(E_theta), square),
        where=OFF_AXIS,
        reading="ε₀ and μ₀ are the ε and μ of the medium. N₀ is the Bessel function Y₀.",
    )


@entry("II.24-flux", "Radiated power as the flux through a large sphere")
def flux() -> Premise:
    """Later entries get the power per unit of θ and φ: the density times the sphere's surface element."""
    _, along_theta, along_phi = SPHERICAL.scales
    term = S * along_theta * along_phi
    return Premise(lines=[Line(P_str, "=", over_sphere(term))], derived=term)
