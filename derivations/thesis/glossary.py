"""What the letters of the thesis mean, and their units. A letter can mean different things in different places."""

from collections.abc import Collection
from fnmatch import fnmatchcase
from typing import NamedTuple

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.claims.kinds import Side
from derivations.thesis.entry import Entry


class Meaning(NamedTuple):
    """One meaning of some letters. The first of them is listed for the reader, if there are words for it."""

    #: Names of symbols and functions, with * for any ending.
    names: str
    unit: str
    words: str = ""
    #: Ids and §sections, with * for any ending; nothing for everywhere else.
    place: str = ""


_UNIT_MODES = "II.29-mode II.29-wall II.31 II.32* II.33* II.34* II.35 II.36 II.54 II.55-reflected II.56 II.57"

#: A meaning with a place goes before those without. Among these, the first that fits counts.
MEANINGS = [
    Meaning("a", "m", "radius of the tube"),
    Meaning("d", "m", "width of a slot"),
    Meaning("l", "m", "period: the distance between the centres of neighbouring slots"),
    Meaning("rho", "m", "distance from the axis"),
    Meaning("phi", "rad", "angle round the axis"),
    Meaning("z", "m", "distance along the axis"),
    Meaning("z_prime", "m", "place in the slot at the origin"),
    Meaning("r", "m", "distance from the slot"),
    Meaning("theta theta_* w_0", "rad", "angle from the axis"),
    Meaning("f", "Hz", "frequency", "II.25-design"),
    Meaning("omega", "1/s", "angular frequency"),
    Meaning("epsilon", "F/m", "permittivity"),
    Meaning("mu", "H/m", "permeability"),
    Meaning("k", "1/m", "wavenumber of the medium"),
    Meaning("lambda", "m", "wavelength in the medium"),
    Meaning("gamma", "1/m", "propagation constant of the slotted tube"),
    Meaning("alpha", "1/m", "damping constant, the real part of γ"),
    Meaning("beta", "1/m", "phase constant, the imaginary part of γ"),
    Meaning("n", "1", "number of a space harmonic or of a mode"),
    Meaning("gamma_n", "1/m", "axial wavenumber of a harmonic or a wave, up to section II.1", "§I.* §II.1"),
    Meaning("gamma_n", "1/m", "propagation constant of a mode, from section II.2 on"),
    Meaning("beta_n", "1/m", "radial wavenumber of a harmonic or a wave"),
    Meaning("sigma_n", "1/m", "rate at which a slow harmonic decays outward"),
    Meaning("E_z", "V/m", "electric field, here its axial component; int and ext mark the inside and the outside"),
    Meaning("H_phi", "A/m", "magnetic field, here its component round the axis"),
    Meaning("J_z J_phi J G G_n", "A/m", "current on the wall, here its axial component"),
    Meaning(
        "pi_z_star pi_z_star_* Pi_star B_n_*", "A·m", "magnetic Hertz potential, which the thesis marks with a star"
    ),
    Meaning("pi_z_n", "1"),
    Meaning("pi_z pi_* Pi A_n_*", "V·m", "electric Hertz potential, for which the thesis writes π"),
    Meaning("K K_*", "m", "kernel of the integral equation, as a function of z and z′"),
    Meaning("A_z A_z_* A_x A_y", "A", "axial component of the magnetic vector potential"),
    Meaning("E_a", "V/m", "axial field in the slot"),
    Meaning("V_0", "V", "voltage across the slot"),
    Meaning("zeta", "rad", "phase of that voltage"),
    Meaning("S", "W/m²", "power density far from the slot"),
    Meaning("P_str", "W", "radiated power"),
    Meaning("X", "W", "pattern: the power per radian of θ and of φ"),
    Meaning("Y", "A/V", "radiated power per volt squared"),
    Meaning("gamma_E", "1", "exponential of Euler's constant, 1.781…, for which the thesis writes γ"),
    Meaning("C_0", "1", "Euler's constant, 0.5772…"),
    Meaning("d_n d_m d_2", "1", "zero number n of J₀, also written j₀,ₙ"),
    Meaning("k_n", "1/m", "transverse wavenumber of a mode"),
    Meaning(
        "h_n_prime h_1_prime e_n_prime e_1_prime", "1/m", "magnetic mode vector, normalised over the cross-section"
    ),
    Meaning("Z_n", "Ω", "impedance of a mode"),
    Meaning("beta_1", "1/m", "phase constant of the TM01 mode"),
    Meaning("lambda_g", "m", "its wavelength in the tube"),
    Meaning("Z_1", "Ω", "its impedance"),
    Meaning("A_1 A_1_prime A_n B_n", "A", "amplitude of the incident mode"),
    Meaning(
        "a_1 a_1_prime a_n b_*", "1", "amplitude of the waves that the slot launches, over that of the incident one"
    ),
    Meaning("x x_1mm", "m/Ω", "coupling of the slot to the mode, from section II.3 on", "§II.3 §II.4 §II.5"),
    Meaning("Y_s", "1", "series admittance of a slot, times Z₁"),
    Meaning("t", "1", "j tan(β₁l/2)", "§II.6*"),
    Meaning("Z_11", "1", "self-impedance of the T-section that stands for one period, over Z₁"),
    Meaning("Z_12", "1", "its transfer impedance, over Z₁"),
    Meaning("Z_0", "1", "characteristic impedance of the slotted line, over Z₁", "§II.6*"),
    Meaning("M", "1", "chain matrix of one period, with voltages over Z₁"),
    # Letters that serve for a line or two.
    Meaning("J", "A/m²", place="I.25-conservation"),  # It is stated under the integral over z′.
    Meaning("q", "C/m²/m", place="I.25-conservation"),
    Meaning("V_plus V_minus", "1", place="II.68-pair-feed"),
    Meaning("a z", "1", place="I.30 I.38-hankel I.38-bessel I.39 II.68-pair-bessel"),
    Meaning("A f", "V·m", place="I.14-inner-solution I.16*"),
    Meaning("A", "V", place="I.26"),
    Meaning("A", "V/m", place="I.27"),
    Meaning("A", "A", place="II.1-potential"),
    Meaning("A_n", "V·m", place="I.18"),
    Meaning("A_z I_n I_z", "1", place=_UNIT_MODES),
    Meaning("H_* h_n", "1/m", place=_UNIT_MODES),
    Meaning("E_* e_n", "Ω/m", place=_UNIT_MODES),
    Meaning("V_n V_z", "Ω", place=_UNIT_MODES),
    Meaning("E", "V", place="§II.1"),
    Meaning("F", "A·m", place="§II.1"),
    Meaning("x y", "m", place="II.2 II.4 II.5"),
    Meaning("y", "A/V", place="II.27* II.68*"),
    Meaning("p q", "1/m", place="II.15-branch"),
    Meaning("q", "C/m²", place="§I.4"),
    Meaning("w s R", "m", place="I.0* I.5-edge I.25-edge §II.5"),
    Meaning("t", "s", place="I.2 II.1"),
    Meaning("gamma", "rad", place="II.68-pair-integral"),
    Meaning("S", "m²", place="II.44"),
    Meaning("S", "1", place="II.62*"),
    Meaning("W_*", "Ω", place="II.62*"),
    Meaning("I_1 I_2", "V", place="II.66-t-network"),
    Meaning("V_* k_1 l_1", "A", place="§II.6*"),
    Meaning("P_slot", "A²"),
    Meaning("Y_0_1 Y_1_90 Y_*mm Y_closed Y_method Y_narrowest Y_total Y_trapezoid", "A/V"),
    Meaning("C", "m²/Ω"),
    Meaning("c c_ext", "A·m"),
    Meaning("T_0 T_n", "m²"),
    Meaning("R_radial", "Ω"),
    Meaning("v_n", "m/s"),
    Meaning("alpha_l_quarter", "1"),
    Meaning("E E_* e_n c_n W_rho W_phi W_z", "V/m"),
    Meaning("H H_* h_n h_1* Delta_H_phi", "A/m"),
    Meaning("V V_*", "V"),
    Meaning("I_*", "A"),
    Meaning("P P_* S_* X_* U p_*", "W"),
    Meaning("a_cutoff d_* l_max z_*", "m"),
    Meaning("beta_* gamma_1 sigma_0 k_*", "1/m"),
    Meaning("B Delta_Y F F_n M_* N Phi R R_* T W W_0 Y_* Z_* f m nu p s u u_1 w x", "1"),
]


def meaning_of(name: str, entry: Entry) -> Meaning:
    """The meaning of a symbol or a function in an entry; a name that the thesis does not use has no unit."""
    here = (entry.id, f"§{entry.section.number}")
    fitting = [meaning for meaning in MEANINGS if _fits(name, meaning.names)]
    placed = (meaning for meaning in fitting if any(_fits(own, meaning.place) for own in here))
    return next(placed, None) or next((meaning for meaning in fitting if not meaning.place), Meaning(name, ""))


def listed(met: Collection[tuple[str, Meaning]] | None = None) -> list[tuple[str, Meaning]]:
    """The letters that are worth listing, with their meanings: all, or those that were met."""
    rows = ((meaning.names.split()[0], meaning) for meaning in MEANINGS if meaning.words)
    return [row for row in rows if met is None or row in met]


def names_in(form: Side) -> set[str]:
    """The names of the symbols and of the unknown functions."""
    sides = {limit.args[3] for limit in form.atoms(sp.Limit)}  # SymPy keeps the side of a limit as a symbol.
    return {part.name for part in form.atoms(sp.Symbol, AppliedUndef) - sides}


def _fits(name: str, patterns: str) -> bool:
    return any(fnmatchcase(name, pattern) for pattern in patterns.split())
