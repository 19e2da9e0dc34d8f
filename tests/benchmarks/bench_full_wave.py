"""The full-wave solvers against their targets, and one Floquet sum against mpmath.nsum. Takes about a minute."""

import math
import random
import resource
import subprocess
import sys
from fractions import Fraction
from functools import partial
from itertools import accumulate

import mpmath
import numpy as np
from timing import timed

from numerics.antenna.geometry import Guide
from numerics.antenna.periodic.floquet import harmonic_sum
from numerics.antenna.periodic.modes import dispersion
from numerics.antenna.rows.scattering import array, slot

GUIDE = Guide()
GAMMA = 50 + 35j
COLD = (
    "from numerics.antenna.periodic import modes; from numerics.antenna.rows import scattering; "
    "scattering.slot(digits=6); modes.dispersion(None, 0.02, digits=6)"
)


def row(count, jog=0):
    return [Fraction(n, 50) + Fraction(jog * (n * n % 7), 2000) for n in range(count)]


def random_geometries(count=200):
    """A guide anywhere in its band, a width of 0.1 to 4 mm, and 2 to 6 centres with walls of 0.2 to 45 mm."""
    draw = random.Random(0)
    for _ in range(count):
        guide = Guide(frequency=draw.randint(8_250, 18_750) * 10**6)
        width = Fraction(round(100 * 40 ** draw.random()), 10**6)
        steps = [width + Fraction(draw.randint(20, 4500), 10**5) for _ in range(draw.randint(1, 5))]
        yield guide, width, [0, *accumulate(steps)]


def percentiles():
    """Whether a 95th percentile misses 50 ms."""
    missed, geometries = False, list(random_geometries())
    print(f"{'200 geometries, 12 digits (ms)':32}   median      90%      95%      99%     most")
    for name, solve in [
        ("one slot", lambda guide, width, _: slot(guide, width)),
        ("a root", lambda guide, width, centres: dispersion(guide, centres[1], width)),
        ("2 to 6 slots", lambda guide, width, centres: array(guide, centres, width)),
    ]:
        times = [1000 * timed(partial(solve, *geometry))[0] for geometry in geometries]
        figures = np.percentile(times, [50, 90, 95, 99, 100])
        missed |= figures[2] > 50
        print(f"{name:32}{''.join(f'{figure:9.1f}' for figure in figures)}   target 50 at 95%")
    return missed


def nsum_of_i34():
    """(I.34) at a period of 10 mm, summed as one would first try."""
    with mpmath.workdps(30):
        a, l, d = mpmath.mpf("0.014"), mpmath.mpf("0.01"), mpmath.mpf("0.001")
        k = 2 * mpmath.pi * 9250000000 / 299792458

        def term(n):
            squared = k**2 - (2 * mpmath.pi * n / l - 1j * GAMMA) ** 2
            sigma = 1j * mpmath.sqrt(squared) if squared.real > 0 else mpmath.sqrt(-squared)
            kernel = -1 / (a * sigma**2 * mpmath.besseli(0, sigma * a) * mpmath.besselk(0, sigma * a))
            return kernel * mpmath.besselj(0, n * mpmath.pi * d / l) ** 2

        return complex(mpmath.nsum(term, [-mpmath.inf, mpmath.inf]))


def main():
    cases = [
        ("one slot, 12 digits", lambda: slot(), 10, 0.015),
        ("full-wave root, 12 digits", lambda: dispersion(GUIDE, "10mm"), 10, 0.05),
        ("a root, wall 1% of the width", lambda: dispersion(GUIDE, "1.01mm"), 1, 2),
        ("a root, wall 0.1% of the width", lambda: dispersion(GUIDE, "1.001mm"), 1, 2),
        ("two slots, wall 0.1%", lambda: array(GUIDE, "0, 1.001mm"), 1, 2),
        ("one slot, 30 digits", lambda: slot(digits=30), 2, 2),
        ("full-wave root, 30 digits", lambda: dispersion(GUIDE, "10mm", digits=30), 2, 10),
        ("100 even slots, 10 digits", lambda: array(GUIDE, row(100), digits=10), 1, 5),
        ("1,000 even slots, 10 digits", lambda: array(GUIDE, row(1000), digits=10), 1, 120),
        ("1,000 uneven slots, 10 digits", lambda: array(GUIDE, row(1000, jog=1), digits=10), 1, 120),
    ]
    missed = False
    for name, call, repeats, target in cases:
        seconds, _ = timed(call, repeats)
        missed |= seconds > target
        print(f"{name:32}{seconds:9.4f} s   target {target:g} s")
    missed |= percentiles()
    gigabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6)
    print(f"{'peak memory':32}{gigabytes:9.2f} GB  target 2 GB")

    subprocess.run([sys.executable, "-c", COLD], check=True)
    child = resource.getrusage(resource.RUSAGE_CHILDREN)
    print(f"{'cold start, a slot and a root':32}{child.ru_utime + child.ru_stime:9.4f} s")

    seconds, total = timed(lambda: harmonic_sum(GUIDE, "10mm", model="I.34", gamma=GAMMA, digits=30))
    baseline, rough = timed(nsum_of_i34)
    right = -math.log10(abs(rough / complex(total) - 1))
    print(f"{'one sum of (I.34), 30 digits':32}{seconds:9.4f} s   mpmath.nsum {baseline:.1f} s for {right:.1f} digits")
    return int(missed or gigabytes > 2)


if __name__ == "__main__":
    sys.exit(main())
