"""One slot with a uniform field in phase with the current, as the thesis models it, on Arb balls.

Everything here is computed at the working precision. A radius includes the estimated error of a quadrature.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property, lru_cache

from flint import acb, arb, ctx, fmpq

from numerics.antenna.geometry import EPSILON_0, C, Guide
from numerics.errors import NotConverged
from numerics.precision import working_precision

J = acb(0, 1)


def ball(number: Fraction) -> arb:
    """An exact number at the working precision."""
    return arb(fmpq(number.numerator, number.denominator))


class Mode:
    """A TM0n mode of the closed tube, scaled so that the square of its H_φ has integral one.

    >>> with working_precision(64):
    ...     round(float(Mode(Guide()).impedance.real), 3)
    174.654
    """

    def __init__(self, guide: Guide, n: int = 1) -> None:
        self.radius = ball(guide.radius)
        self.k = 2 * arb.pi() * ball(guide.frequency / C)
        self.omega_epsilon = 2 * arb.pi() * ball(guide.frequency * EPSILON_0)
        self.zero = _zero_of_j0(n)
        #: The mode goes as exp(−γz): γ is jβ above the cut-off, and positive below it.
        self.gamma = acb((self.zero / self.radius) ** 2 - self.k**2).sqrt()
        self.impedance = self.gamma / (J * self.omega_epsilon)

    @cached_property
    def norm(self) -> arb:
        """The integral of J₁²(d_n ρ/a) over the cross-section."""
        over_unit_disc = _integral(lambda u: acb((self.zero * u).bessel_j(1) ** 2 * u)).real
        return 2 * arb.pi() * self.radius**2 * over_unit_disc

    def shape(self, rho: arb) -> arb:
        """H_φ per ampere of line current, positive at the wall."""
        bessel = (self.zero * rho / self.radius).bessel_j(1)
        return (bessel if self.zero.bessel_j(1) > 0 else -bessel) / self.norm.sqrt()


class Slot:
    """A slot in the TM01 line. Powers are per volt squared across the slot."""

    def __init__(self, guide: Guide, width: Fraction) -> None:
        self.mode, self.width = Mode(guide), ball(width)
        self.beta_1, self.Z_1 = self.mode.gamma.imag, self.mode.impedance.real

    def spectrum(self, xi: acb) -> acb:
        """The complex power that leaves the tube, per unit of the axial wavenumber ξ; its real part radiates.

        It is the Poynting flux through the wall, by Parseval's theorem. ξ lies in the first quadrant.
        """
        a, sigma = self.mode.radius, J * (self.mode.k**2 - xi**2).sqrt()
        with working_precision(ctx.prec + 32):  # Arb's K loses a few bits.
            admittance = J * self.mode.omega_epsilon * (sigma * a).bessel_k(1) / (sigma * (sigma * a).bessel_k(0))
        return a / 2 * admittance * (xi * self.width / 2).sinc() ** 2

    def pattern(self, theta: arb) -> arb:
        """X, the power per radian of θ and of φ: the direction θ is fed by ξ = k cos θ alone."""
        k = self.mode.k
        return self.spectrum(acb(k * theta.cos())).real * k * theta.sin() / (2 * arb.pi())

    def within(self, theta: arb) -> arb:
        """The power within an angle θ ≤ π/2 of the axis.

        Beyond ξ = k the spectrum is reactive, so the path may end there, and go round the branch point on an arc.
        """
        k = self.mode.k
        reach = 2 * k * (theta / 2).sin() ** 2

        def on_arc(u: arb) -> acb:
            arm = reach * acb(1 - u).exp_pi_i()
            return self.spectrum(k + arm) * -J * arb.pi() * arm

        return _integral(on_arc).real

    @cached_property
    def Y(self) -> arb:
        """All the radiated power."""
        return 2 * self.within(arb.pi() / 2)

    @cached_property
    def turns(self) -> arb:
        """The jump in the line voltage per volt across the slot: the reaction of the slot's field on the mode."""
        mean_phase = _integral(lambda u: (J * self.beta_1 * self.width * (u - 0.5)).exp()).real
        return 2 * arb.pi() * self.mode.radius * self.mode.shape(self.mode.radius) * mean_phase

    @cached_property
    def Y_s(self) -> arb:
        """The reduced series admittance that takes the radiated power at that jump."""
        return 2 * self.Y * self.Z_1 / self.turns**2


def _zero_of_j0(n: int) -> arb:
    """Newton's method from McMahon's estimate, with a last step on a ball that must map into itself."""
    zero = ((n - arb(0.25)) * arb.pi()).mid()
    for _ in range(ctx.prec.bit_length() + 2):
        zero = (zero + zero.bessel_j(0) / zero.bessel_j(1)).mid()
    around = zero + arb(0, arb(2) ** -(ctx.prec // 2))
    enclosure = zero + zero.bessel_j(0) / around.bessel_j(1)
    return enclosure if around.contains(enclosure) else arb("nan")


def _integral(f: Callable[[arb], acb]) -> acb:
    """The integral from 0 to 1 of an analytic function, by Gauss rules of rising degree until two agree."""
    degree, before = ctx.prec // 4 + 4, None
    for _ in range(8):
        total = sum((weight * f(node) for node, weight in _gauss_rule(degree, ctx.prec)), acb(0))
        if before is not None:
            gap = abs(total.mid() - before.mid())
            if not gap > 4 * total.rad() + abs(total) * arb(2) ** -(ctx.prec * 3 // 4):
                error = arb(0, gap.upper())
                return total + acb(error, error)
        degree, before = degree * 3 // 2, total
    raise NotConverged("the Gauss rules of the line model do not agree")


@lru_cache(maxsize=64)
def _gauss_rule(degree: int, bits: int) -> list[tuple[arb, arb]]:
    with working_precision(bits):
        roots = [arb.legendre_p_root(degree, index, weight=True) for index in range(degree)]
        return [((1 + node) / 2, weight / 2) for node, weight in roots]
