"""Maxwell's equations, and their solution by Hertz potentials."""

from typing import NamedTuple

import sympy as sp
from sympy import I, Matrix

from derivations.physics.vector_calculus import Coordinates, axial
from derivations.thesis.chapter_1.i_1_problem import in_k, time, time_factor, wavenumber
from derivations.thesis.entry import NotChecked, Section, entry, in_words, shared, uses
from derivations.thesis.errata import Error, Inherited
from derivations.thesis.lines import Line
from derivations.thesis.statements import Formula, Growth, Premise
from derivations.thesis.steps import root, step, vanishes
from derivations.thesis.symbols import (
    CYLINDRICAL,
    Vector,
    beta_n,
    curl,
    div,
    epsilon,
    gamma_n,
    k,
    laplacian,
    mu,
    omega,
    rho,
    z,
)

SECTION = Section(
    "I.3",
    "Maxwell's equations",
    "Maxwell's equations are solved by two Hertz potentials along the axis, an electric and a magnetic one. Each "
    "obeys the scalar wave equation, and all fields are derivatives of them.",
)
NOT_CHECKED = [NotChecked("The TE and TM modes form a complete set", "It is a general theorem, quoted without proof.")]

# The electric and the magnetic Hertz vector.
Pi, Pi_star = sp.symbols("Pi Pi_star", cls=Vector)
# The components of the electric Hertz vector, and the axial one of the magnetic.
pi_rho, pi_phi, pi_z, pi_z_star = sp.symbols("pi_rho pi_phi pi_z pi_z_star", cls=sp.Function)


class Maxwell(NamedTuple):
    """The equations without sources: ∇×E = faraday · H and ∇×H = ampere · E."""

    faraday: sp.Expr
    ampere: sp.Expr

    def electric(self, H: Matrix, system: Coordinates = CYLINDRICAL) -> Matrix:
        """The electric field that goes with a magnetic one."""
        return system.curl(H) / self.ampere

    def magnetic(self, E: Matrix, system: Coordinates = CYLINDRICAL) -> Matrix:
        """The magnetic field that goes with an electric one."""
        return system.curl(E) / self.faraday

    def residuals(self, E: Matrix, H: Matrix, system: Coordinates = CYLINDRICAL) -> Matrix:
        """What is left of the two curl and the two divergence equations: eight zeros for a true field."""
        curls = system.curl(E) - self.faraday * H, system.curl(H) - self.ampere * E
        return Matrix([*curls, system.divergence(E), system.divergence(H)])


@entry("I.12", "Maxwell's equations without sources")
def maxwell(oscillation: sp.Expr = uses(time_factor)) -> Premise:
    """The laws of Faraday and Ampère, in which the time factor turns ∂/∂t into jω."""
    rate = oscillation.diff(time) / oscillation
    laws = Maxwell(faraday=-mu * rate, ampere=epsilon * rate)
    E, H = sp.symbols("E H", cls=Vector)
    curls = [Line(curl(E), "=", laws.faraday * H), Line(curl(H), "=", laws.ampere * E)]
    return Premise(lines=[*curls, Line(div(E), "=", sp.S.Zero), Line(div(H), "=", sp.S.Zero)], derived=laws)


def curl_of(vector: sp.Expr) -> sp.Expr:
    """The curl of a combination of the Hertz vectors and their curls, with the constants taken out."""
    terms = (term.as_independent(Pi, Pi_star, as_Add=False) for term in sp.Add.make_args(vector))
    return sp.Add(*(constant * curl(part) for constant, part in terms))


def in_components(field: sp.Expr, electric: Matrix, magnetic: Matrix) -> Matrix:
    """A field of (I.13) in cylindrical components, for these two Hertz vectors."""
    total = sp.zeros(3, 1)
    for name, vector in ((Pi, electric), (Pi_star, magnetic)):
        once = CYLINDRICAL.curl(vector)
        total += field.coeff(curl(name)) * once + field.coeff(curl(curl(name))) * CYLINDRICAL.curl(once)
    return total


@entry("I.13", "The fields of two Hertz vectors")
def hertz_fields(laws: Maxwell = uses(maxwell)) -> Formula:
    """A field without divergence is a curl: H of the electric vector, E of the magnetic. The laws give the others."""
    H, E = laws.ampere * curl(Pi), laws.faraday * curl(Pi_star)
    step(
        "write the two fields without divergence as curls", Matrix([H, E]), Matrix(sp.symbols("H_el E_mag", cls=Vector))
    )
    return Formula(
        Matrix(sp.symbols("E H", cls=Vector)),
        printed=Matrix(
            [curl(curl(Pi)) - I * omega * mu * curl(Pi_star), I * omega * epsilon * curl(Pi) + curl(curl(Pi_star))]
        ),
        derived=step(
            "add to each the field that the other one has by (I.12)",
            Matrix([E + curl_of(H) / laws.ampere, H + curl_of(E) / laws.faraday]),
        ),
    )


@entry("I.13-wave-equation", "The Hertz vectors obey the wave equation")
def vector_wave_equation(
    fields: Matrix = uses(hertz_fields), laws: Maxwell = uses(maxwell), k_of_medium: sp.Expr = uses(wavenumber)
) -> Formula:
    """What the fields leave of the curl laws is a curl, since ∇×∇×∇× = −∇×∇²; what that acts on is set to zero."""
    E, H = fields
    solved = []
    for vector, rest in ((Pi, curl_of(E) - laws.faraday * H), (Pi_star, curl_of(H) - laws.ampere * E)):
        vanishes("put the fields into a curl law", sp.expand(rest))
        under_curl = sp.expand(rest).xreplace({curl(curl(curl(vector))): -laplacian(vector), curl(vector): vector})
        solved.append(in_k(root(under_curl, laplacian(vector)), k_of_medium))
    vectors = Matrix([Pi, Pi_star])
    return Formula(
        vectors.applyfunc(laplacian),
        printed=-(k**2) * vectors,
        derived=step("set what stands under the outer curl to zero, and use (I.1)", Matrix(solved)),
    )


@shared
def eigenvalue(laplacians: Matrix = uses(vector_wave_equation)) -> sp.Expr:
    """The factor by which ∇² multiplies a Hertz vector."""
    return laplacians[0] / Pi


def printed_wave_operator(scalar: sp.Expr) -> sp.Expr:
    """The middle of (I.14). For printed forms only."""
    return scalar.diff(rho, 2) + scalar.diff(rho) / rho + scalar.diff(z, 2) + k**2 * scalar


@in_words("I.13-components", "Each component of a Hertz vector obeys the scalar wave equation")
def component_equations(factor: sp.Expr = uses(eigenvalue)) -> Formula:
    """The vector Laplacian ∇∇· − ∇×∇× is worked out for a Hertz vector that does not depend on φ."""
    vector = Matrix([pi_rho(rho, z), pi_phi(rho, z), pi_z(rho, z)])
    printed = vector.applyfunc(printed_wave_operator)
    return Formula(
        Matrix(sp.symbols("W_rho W_phi W_z")),
        printed=printed,
        derived=step(
            "write W = ∇²Π + k²Π in cylindrical components", sp.expand(CYLINDRICAL.laplacian(vector) - factor * vector)
        ),
        reading="W is ∇²Π + k²Π, which must vanish. The thesis goes on to take its cylindrical components.",
        erratum=Error(
            correct=printed - Matrix([vector[0], vector[1], 0]) / rho**2,
            why="That holds for Cartesian components, and so for the axial one, which is all that the results need. "
            "The radial and azimuthal unit vectors turn with φ, which adds a term.",
        ),
    )


@entry("I.14", "The scalar wave equation with circular symmetry")
def scalar_wave_equation(components: Matrix = uses(component_equations)) -> Formula:
    """It is the axial component of the vector equation, and is zero for a true potential."""
    potential = pi_z(rho, z)
    return Formula(
        laplacian(potential) + k**2 * potential,
        printed=printed_wave_operator(potential),
        derived=step("take the axial component", components[2]),
    )


@in_words("I.14-on-axis", "J₀(βₙρ)/ρ has no bound on the axis")
def quotient_on_axis() -> Growth:
    """J₀ is 1 on the axis."""
    quotient = sp.besselj(0, beta_n * rho) / rho
    return Growth(quotient, printed=1 / rho, derived=quotient, variable=rho, point=sp.S.Zero)


def radial_vector_field(order: sp.Expr, fields: Matrix) -> sp.Expr:
    """E_z of a radial electric Hertz vector that goes as the Bessel function of this order."""
    vector = Matrix([sp.besselj(order, beta_n * rho) * sp.exp(-I * gamma_n * z), 0, 0])
    return in_components(fields[0], vector, sp.zeros(3, 1))[2]


@in_words("I.14-radial-vector", "A radial Hertz vector gives an infinite field on the axis", inherits="I.13-components")
def radial_vector(components: Matrix = uses(component_equations), fields: Matrix = uses(hertz_fields)) -> Growth:
    """The term in 1/ρ² of the radial component's equation fixes the order of its Bessel function; (I.13) gives E_z."""
    order = sp.sqrt(-components[0].coeff(rho, -2) / pi_rho(rho, z))
    step("read off the order of the Bessel function", order, of=sp.Symbol("nu"))
    return Growth(
        sp.Symbol("E_z"),
        printed=1 / rho,
        derived=step("put that vector into (I.13)", radial_vector_field(order, fields)),
        variable=rho,
        point=sp.S.Zero,
        reading="Of the terms that are said to be infinite, this is the first, (1/ρ) ∂π_ρ/∂z, which is part of E_z.",
        erratum=Inherited(
            correct=sp.S.One,
            why="A radial component goes as J₁ and not as J₀, so its field is finite. Axial vectors do suffice.",
        ),
    )


@entry("I.15", "The fields of two axial Hertz vectors")
def field_components(fields: Matrix = uses(hertz_fields), wave: sp.Expr = uses(scalar_wave_equation)) -> Formula:
    """The curls are worked out, and the wave equation removes the radial derivatives from the axial components."""
    electric, magnetic = pi_z(rho, z), pi_z_star(rho, z)
    names = Matrix(3, 2, sp.symbols("E_rho H_rho E_phi H_phi E_z H_z"))
    E, H = (in_components(field, axial(electric), axial(magnetic)) for field in fields)
    step("work out the axial components of the curls", Matrix([E[2], H[2]]), of=names[2, :].T)
    E, H = E + axial(wave), H + axial(wave.replace(pi_z, pi_z_star))
    return Formula(
        names,
        printed=Matrix(
            [
                [electric.diff(z, rho), magnetic.diff(z, rho)],
                [I * omega * mu * magnetic.diff(rho), -I * omega * epsilon * electric.diff(rho)],
                [electric.diff(z, 2) + k**2 * electric, magnetic.diff(z, 2) + k**2 * magnetic],
            ]
        ),
        derived=step("add (I.14), which is zero, to these two", sp.expand(Matrix.hstack(E, H))),
        reading="The two mixed derivatives are transcribed with ∂ above the line, which is read as ∂².",
    )
