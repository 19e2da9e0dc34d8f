"""The far field of one slot with a uniform field, and the power that it carries."""

from functools import partial

import sympy as sp
from sympy import I, Integral, Matrix, besselj, bessely, conjugate, cos, diff, exp, hankel2, pi, sin, sqrt

from derivations.thesis.chapter_1.harmonics import joined
from derivations.thesis.chapter_1.i_1_problem import wavenumber
from derivations.thesis.chapter_1.i_4a_separation import SECOND_KIND_FAR
from derivations.thesis.chapter_2 import ii_1a_fields
from derivations.thesis.chapter_2.ii_1a_fields import A_z, H_phi, spherical_electric, spherical_magnetic, x
from derivations.thesis.chapter_2.ii_1a_potentials import (
    SPECTRUM,
    WAVE,
    E_a,
    outer_potential,
    path,
    radial_wavenumber,
    slot_field,
    z_prime,
)
from derivations.thesis.entry import entry, in_words, uses
from derivations.thesis.errata import Slip
from derivations.thesis.lemmas import Lemma
from derivations.thesis.lines import Line
from derivations.thesis.numerical_checks import far_field_trial, stationary_phase_trial
from derivations.thesis.ranges import Ranges, integrated, under
from derivations.thesis.statements import Formula, Growth, Premise, Series
from derivations.thesis.steps import abridged, root, step
from derivations.thesis.symbols import (
    SPHERICAL,
    V_0,
    a,
    beta_n,
    d,
    epsilon,
    gamma_n,
    k,
    mu,
    omega,
    phi,
    r,
    rho,
    theta,
    z,
    zeta,
)

SECTION = ii_1a_fields.SECTION

F = sp.Function("F")
E_theta, H_far = sp.symbols("E_theta H_phi")
S, P_str = sp.symbols("S P_str", positive=True)

OFF_AXIS = (theta > 0, theta < pi)
OUTGOING = exp(-I * k * r) / r


g, p = sp.symbols("g p", cls=sp.Function)
w, w_0, w_1, w_2 = sp.symbols("w w_0 w_1 w_2", real=True)
s, q = sp.symbols("s q", positive=True)
STATIONARY_PHASE = Lemma(
    "the method of stationary phase",
    "DLMF 2.3.23, on both sides of the maximum",
    Integral(g(w) * exp(-I * s * p(w)), (w, w_1, w_2)),
    g(w_0) * sqrt(2 * pi / (s * q)) * exp(I * pi / 4 - I * s * p(w_0)),
    holds="as s → ∞, if the only stationary point of p is a maximum at w_0, with the second derivative −q, and the "
    "ends add nothing",
    parameters=(s, w_0, q),
    relation="∼",
    check=stationary_phase_trial,
)
#: The integral over all directions. For printed forms and premises only.
SPHERE = integrated(phi, 0, 2 * pi) + integrated(theta, 0, pi)


def at_angle(radial: sp.Expr, angle: sp.Expr) -> sp.Expr:
    """βₙ of the wave that leaves the tube at this angle to the axis, between 0 and π."""
    in_sine = radial.subs(gamma_n, k * cos(angle)).subs(cos(angle) ** 2, 1 - sin(angle) ** 2).expand()
    return in_sine.subs(abs(sin(angle)), sin(angle))


def far_zone(field: sp.Expr) -> sp.Expr:
    """The part of an outgoing field that falls off as 1/r.

    >>> far_zone(diff(OUTGOING, r))
    -I*k*exp(-I*k*r)/r
    """
    return sp.expand_mul(field / OUTGOING).xreplace({1 / r: 0}) * OUTGOING


def with_field(law: sp.Expr, function: sp.FunctionClass, field: sp.Expr) -> sp.Expr:
    """One of the laws (II.6), applied to this field."""
    return law.xreplace({function(r, theta): field}).doit()


def _slot_pattern() -> sp.Expr:
    """How (II.22) and (II.23) depend on the direction, as printed."""
    return sin(d * k / 2 * cos(theta)) / (sin(theta) * cos(theta) * hankel2(0, a * k * sin(theta)))


@entry("II.20", "Outer potential of a uniform slot field")
def uniform_potential(
    term: sp.Expr = uses(outer_potential),
    field: sp.Expr = uses(slot_field),
    over: Ranges = uses(outer_potential.ranges),
) -> Series:
    uniform = step("put in the uniform field (II.19)", term.subs(E_a(z_prime), field), sp.Symbol("A_z_ext"), over)
    rest, kernel = uniform.replace(exp, lambda power: sp.expand(exp(power))).as_independent(z_prime)
    primitive = kernel**2 / diff(kernel, z_prime)  # An exponential is its own primitive, over its rate.
    across = sp.expand((primitive.subs(z_prime, over[1].high) - primitive.subs(z_prime, over[1].low)).rewrite(cos))
    step("integrate across the slot", across, of=under(over[1:], kernel))
    half = gamma_n * d / 2
    front = I * omega * epsilon / (pi * d) * V_0 * exp(I * zeta)
    waves = hankel2(0, beta_n * rho) / hankel2(0, beta_n * a) * exp(-I * gamma_n * z) * sin(half)
    return Series(
        sp.Symbol("A_z_ext"),
        printed=front * waves / (beta_n * gamma_n),
        derived=step("put in that value", rest * across.subs(sin(half), half * sp.sinc(half))),
        printed_over=SPECTRUM,
        over=over[:1],
        reading="The prime on γₙ is stray.",
        erratum=Slip(
            correct=front * waves / (beta_n**2 * gamma_n),
            why="βₙ has lost the square that it has in (II.18); the k³ sin²θ cos θ of (II.21) has it again.",
        ),
    )


@entry("II.20-far-zone", "A spectrum of outgoing waves, seen from far away")
def far_limit(
    radial: sp.Expr = uses(radial_wavenumber),
    over: Ranges = uses(path.ranges),
    hankel: Lemma = uses(SECOND_KIND_FAR),
    method: Lemma = uses(STATIONARY_PHASE),
) -> Formula:
    """Far away the waves cancel one another, but for those that leave the tube in the direction of the observer."""
    term, sine = F(gamma_n) * hankel2(0, beta_n * rho) * WAVE, sp.Dummy(positive=True)
    far = hankel.rewrite(term, beta_n * rho)
    on_cone = {gamma_n: k * cos(w), beta_n: at_angle(radial, w), rho: r * sin(theta), z: r * cos(theta)}
    amplitude, wave = joined(far.subs(on_cone) * -on_cone[gamma_n].diff(w)).as_independent(exp)
    steady, phase = sp.expand(I * wave.exp).as_independent(r)
    amplitude, phase = amplitude * exp(-I * steady), sp.trigsimp(phase / (k * r))
    fast = Integral(amplitude * exp(-I * k * r * phase), (w, 0, pi))
    step("keep the fast waves, at the angle w to the axis, and write ρ and z in r and θ", fast)
    stationary = step("find the angle at which the phase is stationary", root(phase.args[0], w), of=w_0)
    leading = method.at(k * r, stationary, -phase.diff(w, 2).subs(w, stationary))[1]
    leading = leading.replace(g, sp.Lambda(w, amplitude)).replace(p, sp.Lambda(w, phase))
    leading = sp.expand(leading.subs(sin(theta), sine)).subs(sine, sin(theta))
    step(f"apply {method.name}", leading)
    spectrum = sp.Lambda(x, exp(I * x * a))  # It is not even, so it tells the sign of the argument of F.
    return Formula(
        under(over, term),
        printed=2 * exp(-I * k * r) / r * I * F(-k * cos(theta)),
        derived=leading,
        relation="≈",
        witness=partial(far_field_trial, term.replace(F, spectrum), leading.replace(F, spectrum)),
        reading="It is the leading term as r → ∞. The thesis's function I is written F, to keep it apart from j.",
        erratum=Slip(
            correct=2 * exp(-I * k * r) / r * I * F(k * cos(theta)),
            why="The argument −k cos θ belongs to waves exp(+jγₙ z). The slot's spectrum is even, so nothing changes.",
        ),
    )


@entry("II.21", "Potential far from the slot")
def far_potential(
    term: sp.Expr = uses(uniform_potential), rule: sp.Expr = uses(far_limit), radial: sp.Expr = uses(radial_wavenumber)
) -> Formula:
    spectrum = step("read the spectrum off (II.20)", term / (hankel2(0, beta_n * rho) * WAVE), of=F(gamma_n))
    (wanted,) = rule.atoms(F)
    stationary = spectrum.subs({gamma_n: wanted.args[0], beta_n: at_angle(radial, theta)})
    far = rule.subs(wanted, step("take it at the stationary point, where βₙ = k sin θ", stationary, of=wanted))
    printed = 2 * omega * epsilon * V_0 * exp(I * zeta) / d * OUTGOING * _slot_pattern() / (k**3 * sin(theta))
    return Formula(
        sp.Symbol("A_z"),
        printed=printed,
        derived=step("put this into the far form", far),
        relation="≈",
        where=OFF_AXIS,
        witness=partial(far_field_trial, term, far),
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
        derived=step("multiply out", sp.expand(H)),
    )


@entry("II.22", "Magnetic field far from the slot")
def far_magnetic(curl: sp.Expr = uses(expanded_curl), A: sp.Expr = uses(far_potential)) -> Formula:
    """The curl of (II.21), without the terms in 1/r²."""
    leading = step("drop the terms with a further 1/r", curl.xreplace({1 / r: 0}))
    return Formula(
        H_far,
        printed=-2 * I * omega * epsilon * V_0 * exp(I * zeta) / (pi * k**2 * d) * OUTGOING * _slot_pattern(),
        derived=step("put in (II.21), and keep what falls off as 1/r", far_zone(with_field(leading, A_z, A))),
        relation="≈",
        where=OFF_AXIS,
        reading="The z in the phase factor is read as ζ.",
    )


@in_words("II.22-neglected", "(II.22) leaves out only terms in 1/r²")
def neglected_magnetic(
    curl: sp.Expr = uses(expanded_curl), A: sp.Expr = uses(far_potential), H: sp.Expr = uses(far_magnetic)
) -> Growth:
    rest = abridged("subtract (II.22) from the whole curl", curl - H_far, known={H_far: H, A_z(r, theta): A})
    return Growth(
        sp.Symbol("Delta_H_phi"),
        printed=1 / r**2,
        derived=sp.expand_mul(rest.doit()),
        variable=r,
        where=OFF_AXIS,
    )


@in_words("II.22-radial", "The radial electric field falls off as 1/r²")
def radial_electric(ampere: Matrix = uses(spherical_electric), H: sp.Expr = uses(far_magnetic)) -> Growth:
    """(II.22) is put into E_r of (II.6)."""
    return Growth(
        sp.Symbol("E_r"),
        printed=1 / r**2,
        derived=abridged("take E_r of (II.6)", ampere[0], known={H_phi(r, theta): H}).doit(),
        variable=r,
        where=OFF_AXIS,
    )


@entry("II.22-transverse", "Ampère's law far from the slot")
def far_ampere(ampere: Matrix = uses(spherical_electric)) -> Formula:
    """E_θ of (II.6), without the term that carries a further 1/r."""
    return Formula(
        E_theta,
        printed=-diff(H_phi(r, theta), r) / (I * omega * epsilon),
        relation="≈",
        derived=step("drop the term with a further 1/r", ampere[1].xreplace({1 / r: 0})),
    )


@entry("II.23", "Electric field far from the slot")
def far_electric(ampere: sp.Expr = uses(far_ampere), H: sp.Expr = uses(far_magnetic)) -> Formula:
    """Ampère's law is applied to (II.22), and the terms in 1/r² are dropped."""
    return Formula(
        E_theta,
        printed=-2 * I * V_0 * exp(I * zeta) / (pi * k * d) * OUTGOING * _slot_pattern(),
        derived=step("put in (II.22), and keep what falls off as 1/r", far_zone(with_field(ampere, H_phi, H))),
        relation="≈",
        where=OFF_AXIS,
        reading="The z in the phase factor is read as ζ.",
    )


@entry("II.24", "Wave impedance of the far field")
def wave_impedance(
    E: sp.Expr = uses(far_electric), H: sp.Expr = uses(far_magnetic), k_medium: sp.Expr = uses(wavenumber)
) -> Formula:
    ratio = step("divide (II.23) by (II.22)", E / H)
    return Formula(E_theta / H_far, printed=sqrt(mu / epsilon), derived=step("put in (I.1)", ratio.subs(k, k_medium)))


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
        derived=step(
            "remove H_φ by (II.24)", density.replace(sp.re, lambda product: product.subs(H_far, E_theta / impedance))
        ),
    )


@entry("II.24-density", "Power density far from the slot")
def power_density(density: sp.Expr = uses(plane_wave_density), E: sp.Expr = uses(far_electric)) -> Formula:
    """(II.23) is put in; for a real argument, H₀⁽²⁾ times its conjugate is J₀² + Y₀²."""
    (hankel,) = E.atoms(hankel2)
    rest = E * hankel  # Free of H₀⁽²⁾, and all its symbols are real.
    modulus = besselj(*hankel.args) ** 2 + bessely(*hankel.args) ** 2
    step(
        "square the modulus of the Hankel function, whose argument is real",
        modulus,
        of=sp.Abs(hankel, evaluate=False) ** 2,
    )
    square = step(
        "multiply (II.23) by its conjugate", rest * rest.subs(I, -I) / modulus, of=E_theta * conjugate(E_theta)
    )
    argument = a * k * sin(theta)
    return Formula(
        S,
        printed=2
        * sqrt(epsilon / mu)
        * (V_0 / (pi * k * d)) ** 2
        / r**2
        * (sin(d * k / 2 * cos(theta)) / (sin(theta) * cos(theta))) ** 2
        / (besselj(0, argument) ** 2 + bessely(0, argument) ** 2),
        derived=step("put this into the power density", density.subs(E_theta * conjugate(E_theta), square)),
        where=OFF_AXIS,
        reading="ε₀ and μ₀ are the ε and μ of the medium. The thesis writes N₀ for Y₀.",
    )


@entry("II.24-flux", "Radiated power as the flux through a large sphere")
def flux() -> Premise:
    """It is the power density times the element of area, integrated over all directions."""
    _, along_theta, along_phi = SPHERICAL.scales
    term = S * along_theta * along_phi
    return Premise(lines=[Line(P_str, "=", under(SPHERE, term))], derived=term, over=SPHERE)
