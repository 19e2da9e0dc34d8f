"""The evaluators beside bare mpmath and hand-written NumPy. Run: python tests/benchmarks/bench_evaluators.py"""

import mpmath
import numpy as np
import sympy as sp
from timing import timed

from numerics.evaluation import evaluator


def report(name, figures, met):
    print(f"{name}\n    {figures}: {'met' if met else 'MISSED'}")
    return met


def term_of_the_floquet_sum():
    n, d, l, sigma, a = symbols = sp.symbols("n d l sigma a", positive=True)
    term = sp.besselj(0, n * sp.pi * d / l) ** 2 / (sigma**2 * sp.besselk(0, sigma * a) * sp.besseli(0, sigma * a))
    points = [("3", "0.001", "0.01", f"{x / 0.014:.6f}", "0.014") for x in np.linspace(0.1, 30, 60)]
    ours, bare = evaluator(term, symbols), sp.lambdify(symbols, term, "mpmath")
    with mpmath.workdps(50):
        baseline, expected = timed(lambda: [bare(*map(mpmath.mpf, point)) for point in points], 3)
        taken, values = timed(lambda: [ours(*point, digits=50) for point in points], 3)
        assert all(abs(value.number / other - 1) < 1e-45 for value, other in zip(values, expected, strict=True))
    each = 1000 / len(points)
    figures = (
        f"{taken * each:.3f} ms, lambdify {baseline * each:.2f} ms, {baseline / taken:.1f} times faster (target 10)"
    )
    return report("A term of (I.42) at 50 digits, σa from 0.1 to 30", figures, baseline >= 10 * taken)


def radiation_integral():
    theta, ka, kd = sp.symbols("theta ka kd", positive=True)
    modulus = sp.besselj(0, ka * sp.sin(theta)) ** 2 + sp.bessely(0, ka * sp.sin(theta)) ** 2
    integrand = sp.sin(kd * sp.cos(theta) / 2) ** 2 / (sp.sin(theta) * sp.cos(theta) ** 2 * modulus)
    k = 2 * sp.pi * 9_250_000_000 / 299_792_458
    point = {ka: k * 14 / 1000, kd: k / 1000}
    integral = sp.Integral(integrand, (theta, 0, sp.pi))
    taken, value = timed(lambda: evaluator(integral, [ka, kd])(*point.values(), digits=50))
    fewer, _ = timed(lambda: evaluator(integral, [ka, kd])(*point.values(), digits=20))
    with mpmath.workdps(50):
        bare = sp.lambdify(theta, integrand.subs(point), "mpmath")
        baseline, plain = timed(lambda: mpmath.quad(bare, [0, mpmath.pi / 2]) * 2)
        error = float(abs(plain / value.number - 1))
    figures = (
        f"{taken:.3f} s ({fewer:.3f} s at 20 digits), mpmath.quad {baseline:.2f} s and {error:.1%} off (target 0.5 s)"
    )
    return report("The integral of (II.25) at 50 digits, first call", figures, taken <= 0.5)


def bloch_relation():
    beta_1, l, Y_s = symbols = sp.symbols("beta_1 l Y_s", positive=True)
    ours = evaluator(sp.cos(beta_1 * l) + sp.I * sp.sin(beta_1 * l) / (2 * Y_s), symbols)
    periods = np.linspace(0.002, 0.1, 1_000_000)

    def by_hand():
        phase = 89.88 * periods
        return np.cos(phase) + 1j / (2 * 0.3713) * np.sin(phase)

    baseline, expected = timed(by_hand, 5)
    taken, values = timed(lambda: ours.sweep(89.88, periods, 0.3713), 5)
    assert np.allclose(values, expected, rtol=1e-12)
    figures = f"{taken * 1000:.0f} ms, by hand {baseline * 1000:.0f} ms, ratio {taken / baseline:.2f} (target 2)"
    return report("A million points of (II.81)", figures, taken <= 2 * baseline)


if __name__ == "__main__":
    raise SystemExit(not all([term_of_the_floquet_sum(), radiation_integral(), bloch_relation()]))
