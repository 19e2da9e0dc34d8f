"""Maxwell's equations, and their solution by Hertz potentials."""

from typing import NamedTuple

import sympy as sp
from sympy import Matrix

from derivations.thesis.entry import Section, entry, uses
from derivations.thesis.i_1_problem import time, time_factor
from derivations.thesis.statements import Line, Premise
from derivations.thesis.symbols import epsilon, mu
from derivations.thesis.vector_calculus import CYLINDRICAL, Coordinates

SECTION = Section("I.3", "Maxwell's equations")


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
    E, H = sp.symbols("E H")
    curl, div = sp.Function("curl"), sp.Function("div")
    curls = [Line(curl(E), "=", laws.faraday * H), Line(curl(H), "=", laws.ampere * E)]
    return Premise(lines=[*curls, Line(div(E), "=", sp.S.Zero), Line(div(H), "=", sp.S.Zero)], derived=laws)
