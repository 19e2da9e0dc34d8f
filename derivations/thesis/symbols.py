"""The symbols that several sections share, spelled as in the thesis, and its design point."""

import sympy as sp

from derivations.physics.vector_calculus import Coordinates


class Vector(sp.Symbol):
    """A letter that stands for a vector, and is set in bold."""


#: The operators of vector calculus, free of any coordinates.
curl, div, laplacian, cross, dot = sp.symbols("curl div laplacian cross dot", cls=sp.Function)

rho, r = sp.symbols("rho r", positive=True)
phi, z, theta = sp.symbols("phi z theta", real=True)
CYLINDRICAL, SPHERICAL = Coordinates.cylindrical(rho, phi, z), Coordinates.spherical(r, theta, phi)
n, m = sp.symbols("n m", integer=True)

# The medium, and the frequency in its three guises.
epsilon, mu, omega, f, k = sp.symbols("epsilon mu omega f k", positive=True)
wavelength = sp.Symbol("lambda", positive=True)

# Radius, slot width and period.
a, d, l = sp.symbols("a d l", positive=True)

# The propagation constant of the slotted tube, and the axial and radial wavenumbers of one of its harmonics.
gamma, gamma_n, beta_n = sp.symbols("gamma gamma_n beta_n")
alpha, beta = sp.symbols("alpha beta", real=True)

# One slot: its voltage and phase, and the power that it radiates per volt squared.
V_0, Y = sp.symbols("V_0 Y", positive=True)
zeta = sp.Symbol("zeta", real=True)

# The TM01 line: phase constant and impedance, and the slot's scattered amplitude and reduced series admittance.
beta_1, Z_1, Y_s = sp.symbols("beta_1 Z_1 Y_s", positive=True)
a_1 = sp.Symbol("a_1")

SPEED_OF_LIGHT = sp.Integer(299_792_458)
MU_0 = sp.Rational("1.25663706127e-6")  # CODATA 2022


def vacuum(frequency: sp.Expr) -> dict[sp.Symbol, sp.Expr]:
    """The medium's symbols at this frequency."""
    return {
        f: frequency,
        omega: 2 * sp.pi * frequency,
        k: 2 * sp.pi * frequency / SPEED_OF_LIGHT,
        wavelength: SPEED_OF_LIGHT / frequency,
        mu: MU_0,
        epsilon: 1 / (MU_0 * SPEED_OF_LIGHT**2),
    }


DESIGN_POINT = {a: sp.Rational(14, 1000), d: sp.Rational(1, 1000), **vacuum(sp.Integer(9250 * 10**6))}
