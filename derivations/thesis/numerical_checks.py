"""Checks in double precision of what has no closed form: integrals at growing distance, and roots of long sums."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from typing import Any

import sympy as sp

from derivations.claims.result import Verdict
from derivations.thesis.lemmas import Lemma, Trial
from derivations.thesis.ranges import taken_apart
from derivations.thesis.symbols import DESIGN_POINT, V_0, beta_n, gamma, gamma_n, k, l, n, r, rho, theta, z, zeta

#: Values of kr, or of any large parameter. An error of the order of 1/r falls by 4 from each to the next.
DISTANCES = (100, 400, 1600)
_LEAST_FALL, _LARGEST_LAST_ERROR = 3, 0.01
_DEGREES = (40, 70, 125)
_NODES = 12
_CUT_OFF, _PLACES = 80, (-1.8, -0.3, 0.0, 0.4, 1.0)
#: At a jump, a cut-off leaves an error of the order of its inverse.
_LARGEST_INVERSION_ERROR = 1 / _CUT_OFF
_HARMONICS = 4000
_PERIOD = sp.Rational(1, 100)
#: Near the root of every relation at that period, in 1/m.
_START = 50 + 35j


def numeric(expression: sp.Expr, *variables: sp.Symbol) -> Callable[..., Any]:
    """The expression as a function of arrays. SciPy evaluates it, and shares nothing with the checker."""
    return sp.lambdify(variables, expression.replace(sp.sinc, lambda x: sp.sin(x) / x), "scipy")


def _rule(start: float, end: float, panels: int) -> tuple[Any, Any]:
    """The nodes and weights of Gauss's rule on equal panels."""
    import numpy as np  # Slow to import, and most entries do without it.

    nodes, weights = np.polynomial.legendre.leggauss(_NODES)
    half = (end - start) / (2 * panels)
    centres = start + half * (2 * np.arange(panels) + 1)
    return (centres[:, None] + half * nodes).ravel(), np.tile(half * weights, panels)


def quadrature(integrand: Callable[[Any], Any], start: float, end: float, panels: int) -> complex:
    """The integral by that rule."""
    nodes, weights = _rule(start, end, panels)
    return complex(integrand(nodes) @ weights)


def falling(errors: Sequence[Sequence[float]], what: str) -> Trial:
    """The verdict on relative errors, a row for each case and a column for each distance, that must fall as 1/r."""
    is_falling = all(near > _LEAST_FALL * far for row in errors for near, far in pairwise(row))
    worst = [max(column) for column in zip(*errors, strict=True)]
    figures = ", ".join(f"{100 * error:.2g}% at {size}" for error, size in zip(worst, DISTANCES, strict=True))
    holds = is_falling and worst[-1] < _LARGEST_LAST_ERROR
    return Trial(Verdict.CONFIRMED if holds else Verdict.REFUTED, f"{what}, the largest error is {figures}")


def far_form_trial(lemma: Lemma) -> Trial:
    """The leading term of a function against the function itself, at a growing argument."""
    (size,) = lemma.parameters
    errors = [abs(complex((lemma.right / lemma.left).evalf(subs={size: value})) - 1) for value in DISTANCES]
    return falling([errors], "against the function itself, at growing s")


def far_field_trial(term: sp.Expr, far: sp.Expr) -> Trial:
    """A far field against the integral of its term over γₙ, on the path of II.15-path, at growing kr."""
    import numpy as np

    point = {**DESIGN_POINT, V_0: sp.S.One, zeta: sp.S.Zero}
    of_wave, of_place = numeric(term.xreplace(point), gamma_n, beta_n, rho, z), numeric(far.xreplace(point), r, theta)
    wavenumber = float(DESIGN_POINT[k])

    def error(distance: float, angle: float) -> float:
        height, place = 3 / distance, (distance * np.sin(angle), distance * np.cos(angle))

        def integrand(t: Any) -> Any:
            lift = np.tanh(t / height)
            axial = t + 1j * height * lift
            return of_wave(axial, np.sqrt(wavenumber**2 - axial**2), *place) * (1 + 1j * (1 - lift**2))

        end = float(np.hypot(wavenumber, 30 / place[0]))  # The slow waves have decayed to exp(−30) there.
        whole = quadrature(integrand, -end, end, int(end * distance) + 1)
        return float(abs(of_place(distance, angle) / whole - 1))

    errors = [[error(size / wavenumber, np.radians(degrees)) for size in DISTANCES] for degrees in _DEGREES]
    return falling(errors, f"against the integral itself, in {len(_DEGREES)} directions and at growing kr")


def stationary_phase_trial(lemma: Lemma) -> Trial:
    """The lemma's leading term against its own integral, for some phases and amplitudes, at growing s."""
    (size, peak, curvature), (w, *_) = lemma.parameters, lemma.left.limits[0]
    bump = (1 - w**2) ** 3
    cases = [(sp.cos(w - sp.S.Half / 2), bump * sp.exp(w)), (w / 3 - sp.cosh(w), bump / (2 + sp.I * w))]
    errors = []
    for phase, amplitude in cases:
        term, leading = (
            side.replace(sp.Function("p"), sp.Lambda(w, phase)).replace(sp.Function("g"), sp.Lambda(w, amplitude))
            for side in (lemma.left.function, lemma.right)
        )
        top = sp.nsolve(phase.diff(w), 0)
        leading = numeric(leading.subs({peak: top, curvature: -phase.diff(w, 2).subs(w, top)}), size)
        integrand = numeric(term, size, w)
        errors.append([abs(leading(s) / quadrature(partial(integrand, s), -1, 1, s) - 1) for s in DISTANCES])
    return falling(errors, f"against the integral itself, for {len(cases)} phases and at growing s")


def inversion_trial(lemma: Lemma) -> Trial:
    """Fourier's double integral, as the lemma states it, for pulses that vanish outside −1 < z < 1."""
    import numpy as np

    (outer, inner), term = taken_apart(lemma.right)
    kernel = numeric(term / lemma.left.subs(z, inner.variable), outer.variable, inner.variable, z)
    (waves, per_wave), (points, per_point) = _rule(-_CUT_OFF * 1.6, _CUT_OFF * 1.6, 60), _rule(-1, 1, 24)
    per_wave = per_wave * np.exp(-((waves / _CUT_OFF) ** 8))  # A soft cut-off spares the ringing of a sharp one.
    pulses = [lambda x: x**0, lambda x: 1 + x / 2, lambda x: (1 - x**2) ** 4 * np.exp(3j * x)]
    worst = 0.0
    for place in _PLACES:
        summed = per_wave @ kernel(waves[:, None], points, place) * per_point
        share = np.heaviside(1 - abs(place), 0.5)
        worst = max(worst, *(abs(summed @ pulse(points) - share * pulse(place)) for pulse in pulses))
    how = (
        f"{len(pulses)} pulses, the slot's among them, come back to {worst:.1g} at {len(_PLACES)} places, one at a jump"
    )
    return Trial(Verdict.CONFIRMED if worst < _LARGEST_INVERSION_ERROR else Verdict.REFUTED, how)


def effect_of_dropping(exact: sp.Expr, simplified: sp.Expr) -> str:
    """How far the root γ of a sum over the harmonics moves when γd is dropped from its terms, in words."""
    right, moved = _root(exact), _root(simplified)
    return (
        f"only after γd is dropped, which moves the root γ by {100 * abs(moved / right - 1):.2g}% "
        f"at the design point with l = {1000 * _PERIOD} mm"
    )


def _root(term: sp.Expr) -> complex:
    import numpy as np
    from scipy import optimize, special

    # Scaled, since the functions themselves overflow for high harmonics. The scales cancel in their quotients.
    scaled = {sp.besselj: sp.Function("jve"), sp.hankel2: sp.Function("hankel2e")}
    term = term.xreplace({**DESIGN_POINT, l: _PERIOD}).replace(sp.sinc, lambda x: sp.Function("sinc_pi")(x / sp.pi))
    term = term.replace(
        lambda call: call.func in scaled and call.has(beta_n), lambda call: scaled[call.func](*call.args)
    )
    names = {"jve": special.jve, "hankel2e": special.hankel2e, "sinc_pi": np.sinc}
    terms, harmonics = sp.lambdify((n, gamma, beta_n), term, [names, "scipy"]), np.arange(-_HARMONICS, _HARMONICS + 1)

    def total(value: complex) -> complex:
        square = float(DESIGN_POINT[k]) ** 2 - (2 * np.pi * harmonics / float(_PERIOD) - 1j * value) ** 2
        radial = np.where(square.real > 0, np.sqrt(square), -1j * np.sqrt(-square))  # Outgoing, or decaying.
        return complex(terms(harmonics, value, radial).sum())

    return complex(optimize.newton(total, _START, x1=_START * 1.01, tol=1e-7))
