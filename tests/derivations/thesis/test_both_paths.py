"""The catalogue's derived formulas against the independent path, over geometries that reach the edges."""

from fractions import Fraction

import pytest
from flint import acb, acb_mat, arb
from hypothesis import example, given, settings

from derivations.reference.values.evaluating import evaluate
from derivations.testing import Geometry, angles, geometries
from derivations.thesis import catalogue
from derivations.thesis.statements import Column, Number
from numerics.antenna import line_networks as networks
from numerics.antenna.geometry import Guide
from numerics.antenna.line_slot import Mode, Slot, ball
from numerics.precision import working_precision

MM = Fraction(1, 1000)
DESIGN = Geometry(Guide(), MM, 20 * MM)
DIGITS, BITS = 12, 150
LOAD = "0.5+2j"
few = settings(max_examples=max(settings().max_examples // 7, 1))


def radiation(geometry, degrees):
    guide, theta = geometry.guide, arb.pi() * ball(degrees / 180)
    slot, narrowest, middle, widest = (Slot(guide, width) for width in (geometry.width, MM / 10, 2 * MM, 4 * MM))
    near, X, angle = slot.within(arb.pi() / 180), slot.pattern(theta), {"theta": f"{degrees}deg"}
    free_impedance = slot.mode.k / slot.mode.omega_epsilon
    return [
        *[(id, {}, slot.Y) for id in ("II.25", "II.29", "table-I-total", "II.27-typical")],
        ("table-I-near-axis", {}, near),
        ("table-I-off-axis", {}, slot.Y / 2 - near),
        ("table-I-spread", {}, 100 * (slot.Y / middle.Y - 1) if geometry.width != 2 * MM else arb(0)),
        ("II.27-end-fire", {}, 2 * near / slot.Y),
        ("II.27-any-width", {}, slot.Y / narrowest.Y),
        *[(id, angle, X) for id in ("II.29-pattern", *(f"table-II-{mm}mm" for mm in (0.1, 1, 2, 4)))],
        ("II.24-density", {**angle, "r": 2}, X / (4 * theta.sin())),
        ("II.29-pattern-flat", angle, X / slot.pattern(arb.pi() / 2)),
        ("II.29-intensity", {}, 2 * slot.pattern(arb.pi() / 6) / slot.pattern(arb.pi() / 2)),
        ("II.29-pattern-width", angle, widest.pattern(theta) / narrowest.pattern(theta)),
        ("II.24", {}, free_impedance),
        ("II.26-constant", {}, 4 / (arb.pi() * slot.mode.k**2 * free_impedance)),
        ("II.26-euler", {}, -arb(1).digamma()),
    ]


def modes(geometry, degrees):
    cases = []
    for n in (1, 2, 3):
        mode, at = Mode(geometry.guide, n), {"n": n, "rho": geometry.guide.radius / 3, "z": geometry.width}
        shape, decay = mode.shape(mode.radius / 3), (-mode.gamma * ball(geometry.width)).exp()
        cases += [
            ("II.42", {"n": n}, mode.zero),
            ("II.31", {"n": n}, mode.zero / mode.radius),
            ("II.34", {"n": n}, mode.impedance),
            ("II.38", {"n": n}, mode.norm / (2 * arb.pi())),  # The integrals of J₀² and of J₁² are equal.
            ("II.39", {"n": n, "rho": at["rho"]}, shape),
            ("II.40", at, [shape * decay, mode.impedance * shape * decay]),
            ("II.41", at, [shape / decay, -mode.impedance * shape / decay]),
        ]
    return cases


def one_slot(geometry, degrees):
    slot = Slot(geometry.guide, geometry.width)
    S, S_of_1mm = (networks.scattering(networks.series(each.Y_s)) for each in (slot, Slot(geometry.guide, MM)))
    a_1, reflected, passed = -S[0, 0], abs(S[0, 0]) ** 2, abs(S[1, 0]) ** 2
    radiated, incident = 1 - reflected - passed, slot.Z_1 / 2
    admittances = (acb_mat([[1, 0], [0, 1]]) - S) * (acb_mat([[1, 0], [0, 1]]) + S).inv()
    return [
        ("II.68c", {}, slot.beta_1),
        *[(id, {}, slot.Z_1) for id in ("II.55", "II.68b", "II.34-propagating")],
        ("II.46", {}, slot.turns / (2 * slot.Z_1)),
        ("II.52", {}, 2 * slot.Z_1 * a_1 / slot.turns),
        *[(id, {}, a_1) for id in ("II.52-amplitude", "II.52-reflection", "II.52-other-side", "II.68d")],
        *[(id, {}, radiated * incident) for id in ("II.53", "II.68f")],
        ("II.62-scattering", {}, S.entries()),
        ("II.64", {}, admittances.entries()),
        ("II.65", {}, [admittances[0, 0], admittances[1, 1]]),
        ("II.66", {}, [admittances[0, 1], admittances[1, 0]]),
        *[(id, {}, slot.Y_s) for id in ("II.67", "II.68a")],
        ("II.68e", {}, incident),
        ("II.68g", {}, passed),
        ("II.68h", {}, reflected),
        ("II.68i", {}, radiated),
        ("II.68-quarters", {}, [reflected, passed]),
        ("II.68-width", {}, passed / abs(S_of_1mm[1, 0]) ** 2),
        ("II.68-series-slot", {}, networks.series(slot.Y_s).entries()),
    ]


def two_slots(geometry, degrees):
    slot, theta = Slot(geometry.guide, geometry.width), arb.pi() * ball(degrees / 180)
    S = networks.scattering(networks.series(slot.Y_s))
    volts_squared = (1 - abs(S[0, 0]) ** 2 - abs(S[1, 0]) ** 2) / slot.Y  # For 1 W.
    cases = []
    for name, wavelengths in {"half": arb(0.5), "three-quarters": arb(0.75), "whole": arb(1)}.items():
        fields = 1 - acb(2 * wavelengths * ball(degrees / 180).cos_pi()).exp_pi_i()
        milliwatts = 1000 * volts_squared * slot.pattern(theta) * (fields * fields.conjugate()).real
        cases.append((f"table-two-slots-{name}", {"theta": f"{degrees}deg"}, milliwatts))
        if name != "half":
            cases.append((f"II.68-pair-lobe-{name}", {}, (1 / (2 * wavelengths)).acos() * 180 / arb.pi()))
    return cases


def several_slots(geometry, degrees):
    slot, period, load = Slot(geometry.guide, geometry.width), ball(geometry.period), acb(0.5, 2)
    phase, loaded = slot.beta_1 * period, {"Z_l": LOAD}
    cell, half = networks.cell(slot.Y_s, phase), networks.line(phase / 2)
    (per_period, Z_0), Z = networks.bloch_wave(cell, phase), networks.impedances(cell)
    damping, delay = per_period.real, per_period.imag
    chains = [networks.cascade([slot.Y_s] * count, [phase] * (count - 1)) for count in (1, 2, 3)]
    currents = [networks.fed(chain, acb(1))[1] for chain in chains]
    return [
        ("II.70-line", loaded, networks.input_impedance(networks.line(phase), load)),
        ("II.71", loaded, networks.input_impedance(half, load)),
        ("II.71-slot", loaded, networks.input_impedance(networks.series(slot.Y_s) * half, load)),
        *[(id, loaded, networks.input_impedance(cell, load)) for id in ("II.71-cell", "II.71-t-section")],
        ("II.72", {}, Z[0, 0]),
        ("II.73", {}, Z.det()),
        ("II.74", {}, Z[0, 1]),
        *[(id, {}, Z_0**2) for id in ("II.75", "II.85a", "II.85b")],
        *[(id, {}, per_period.cosh()) for id in ("II.80", "II.81", "II.84-finite-row")],
        ("II.82", {}, per_period / period),
        ("II.83a", {}, damping.cosh() * delay.cos()),
        ("II.83b", {}, damping.sinh() * delay.sin()),
        ("II.84", {}, [delay.sin() ** 2, -(damping.sinh() ** 2)]),
        ("II.84-damping", {}, damping.sinh()),
        ("II.84-most-damping", {}, damping),
        ("II.84-amplitudes", {}, (-damping).exp()),
        ("II.84-period", {}, 2 * arb.pi() / slot.beta_1),
        ("II.85-line", {"V_u": LOAD, "I_u": 1}, list(networks.fed(networks.line(phase), load))),
        ("II.86a", {"V_1": 1}, currents[1] / currents[0]),
        ("II.86b", {"V_1": 1}, currents[2] / currents[0]),
        ("II.87", {}, networks.input_impedance(chains[2], acb(1))),
    ]


def harmonics(geometry, degrees):
    """The terms of the dispersion relations, with the Wronskian in place of the two quotients of cylinder functions."""
    a, k = ball(geometry.guide.radius), Mode(geometry.guide).k
    beta, n = Fraction(round(geometry.guide.k * 3)) / 2, 1
    sigma = ((ball(beta) + 2 * arb.pi() * n / ball(geometry.period)) ** 2 - k**2).sqrt()
    with working_precision(3 * BITS):
        kernel = 1 / (sigma**2 * (a * sigma).mid().bessel_i(0) * (a * sigma).mid().bessel_k(0))
    x, at = arb.pi() * n * ball(geometry.width / geometry.period), {"beta": beta, "n": n}
    weights = {"I.31": x.bessel_j(0), "I.32": x.sinc(), "I.34": x.bessel_j(0) ** 2, "I.34-uniform": x.sinc() ** 2}
    return [
        *[(id, at, -kernel / a * weight) for id, weight in weights.items()],
        ("I.41", at, kernel / a * weights["I.34"]),
        ("I.42", at, kernel * weights["I.34"]),
        ("I.43", at, [sigma, (sigma**2 + k**2).sqrt()]),
        ("I.9", at, (sigma**2 + k**2).sqrt()),
    ]


GROUPS = [radiation, modes, one_slot, two_slots, several_slots, harmonics]


def flat(result):
    return [scalar for part in result for scalar in flat(part)] if isinstance(result, list) else [result]


def rounds_to(text, part, size):
    """Whether the text is the ball rounded to its digits; a 0 stands for what is negligible beside the size."""
    if text == "0":
        return not abs(part) > size * arb(10) ** -(2 * DIGITS)
    last_place = arb(10) ** ((abs(arb(text)).log() / arb.const_log10() + 1e-20).floor() + 1 - DIGITS)
    return abs(arb(text) - part) < last_place * 0.501


@pytest.mark.parametrize("group", GROUPS)
@few
@example(geometry=DESIGN, degrees=Fraction(30))
@given(geometry=geometries(), degrees=angles())
def test_the_two_paths_agree_to_the_digits_asked(group, geometry, degrees):
    guide = geometry.guide
    at = {"a": guide.radius, "f": guide.frequency, "d": geometry.width, "l": geometry.period}
    with working_precision(BITS + 100 * (group is several_slots)):
        for id, more, expected in group(geometry, degrees):
            for value, true in zip(flat(evaluate(id, DIGITS, **at, **more)), map(acb, flat(expected)), strict=True):
                parts = [(value.re, true.real), (value.im, true.imag)]
                assert true.is_finite() and all(rounds_to(*part, abs(true)) for part in parts), (id, str(value), true)


def test_every_printed_number_and_table_is_among_them():
    with working_precision(40):
        covered = {id for group in GROUPS for id, _, _ in group(DESIGN, Fraction(30))}
    assert {e.id for e in catalogue.entries() if isinstance(e.statement, Number | Column)} - covered == set()
