"""A point at which all symbols fit one real tube, so that a counterexample is physically possible."""

from dataclasses import replace
from functools import cache

import sympy as sp
from sympy import I, Rational, pi, sqrt

from derivations.claims.kinds import Claim, Equality, Equivalence, Inequality, Order
from derivations.thesis.chapter_1.harmonics import sigma_n
from derivations.thesis.statements import pinned
from derivations.thesis.symbols import DESIGN_POINT, n
from numerics.functions.zeros import besseljzero

_MM = Rational(1, 1000)

#: What is chosen beside the design point. All else follows from these.
CHOSEN = {
    "l": 10 * _MM,
    "n": sp.S.One,
    "rho": 7 * _MM,
    "z": _MM / 5,
    "z_prime": 2 * _MM / 5,
    "r": sp.S.One,
    "theta": pi / 3,
    "theta_1": pi / 180,
    "zeta": sp.S.Zero,
    "Y_s": Rational(37, 100),
    **dict.fromkeys(("V_0", "A", "A_1", "A_n", "B_n", "V_1", "V_slot", "E_1"), sp.S.One),
}


@cache
def physical_point(section: str) -> dict[str, sp.Expr]:
    """The value of each symbol in this section, by name."""
    point = {symbol.name: value for symbol, value in DESIGN_POINT.items()} | CHOSEN
    k, a, l, Y_s = (point[name] for name in ("k", "a", "l", "Y_s"))
    if section.startswith("I."):
        beta = sp.Integer(250)  # Outside the forbidden regions, so that every harmonic is slow.
        sigma_0, sigma_n = (sqrt((beta + 2 * pi * i / l) ** 2 - k**2) for i in (0, 1))
        harmonic = {"gamma_n": beta + 2 * pi / l, "sigma_0": sigma_0, "sigma_n": sigma_n, "beta_n": -I * sigma_n}
        return point | harmonic | {"beta": beta, "gamma": I * beta}
    if section == "II.1":
        return point | {"rho": 20 * _MM, "gamma_n": k / 2, "beta_n": sqrt(3) * k / 2}
    beta_1 = _decimal(sqrt(k**2 - (besseljzero(0, 1) / a) ** 2))
    Z_1, tangent = _decimal(beta_1 / (point["omega"] * point["epsilon"])), _decimal(sp.tan(beta_1 * l / 2))
    mode = {"d_n": besseljzero(0, 1), "gamma_n": I * beta_1, "beta_1": beta_1, "Z_n": Z_1, "Z_1": Z_1}
    line = {"a_1": -1 / (1 + 2 * Y_s), "Z_s": 1 / Y_s, "T": tangent, "t": I * tangent}
    at_wall, t = 1 / (a * sqrt(pi)), line["t"]
    fields = {"B": _decimal(1 / (sqrt(pi) * mode["d_n"] * sp.besselj(1, mode["d_n"]))), "S_n": Z_1}
    fields |= dict.fromkeys(("h_n", "h_1_prime"), at_wall)
    own, transfer = (top / (2 * Y_s * t + t**2) for top in (Y_s + t + Y_s * t**2, Y_s * (1 - t**2)))
    alpha, beta = (_decimal(part / l) for part in sp.acosh(sp.N(own / transfer, 20)).as_real_imag())
    period = {"Z_11": sp.expand(own), "Z_12": sp.expand(transfer), "beta": beta}
    return point | mode | line | fields | period | ({"gamma": alpha + I * beta} if section.startswith("II.6") else {})


def _decimal(value: sp.Expr) -> sp.Rational:
    """To 12 digits, so that its sign is beyond doubt and the point can be typed in."""
    return Rational(str(sp.N(value, 12)))


def at_physical_point(claim: Claim, section: str) -> Claim | None:
    """The claim at that point alone, but for the symbols that must vary; None if it is about one point already."""
    if not isinstance(claim, (Equality, Equivalence, Inequality, Order)) or claim.domain.pinned:
        return None
    varying = {*getattr(claim, "unknowns", ()), getattr(claim, "variable", None)}
    point = physical_point(section)
    symbols = claim.domain.linked(claim.symbols)
    values = {symbol: point[symbol.name] for symbol in symbols if symbol.name in point and symbol not in varying}
    if {n, sigma_n} <= varying:  # Each harmonic keeps its own decay rate.
        values[sigma_n] = sqrt((point["beta"] + 2 * pi * n / point["l"]) ** 2 - point["k"] ** 2)
    return replace(claim, domain=claim.domain.narrowed(*pinned(values))) if values else None
