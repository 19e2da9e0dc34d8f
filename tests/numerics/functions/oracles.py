"""Every function of the table by another route: mpmath's own where it has one, else the function's definition."""

from mpmath import mp

pi, j, half = mp.pi, mp.j, mp.mpf(0.5)

#: mpmath has these under the same name, with the same arguments.
_SAME = """exp log10 sqrt cbrt sin cos tan cot sec csc sinh cosh tanh coth sech csch asin acos atan acot asec acsc
asinh acosh atanh acoth asech acsch sinc re im arg sign floor gamma rgamma loggamma digamma factorial binomial rf ff
beta barnesg zeta polylog lerchphi expint li erf erfc erfi erfinv fresnels fresnelc airyai airybi scorergi scorerhi
besselj bessely hankel1 hankel2 besseli besselk struveh struvel angerj webere legendre hermite gegenbauer jacobi
hyp0f1 hyp1f1 hyp2f1 hyperu whitm whitw pcfu pcfv pcfw pcfd elliprf elliprd elliprg elliprj elliprc agm jtheta
besseljzero besselyzero airyaizero airybizero fibonacci harmonic qgamma atan2 log stieltjes"""
_RENAMED = """LambertW=lambertw Abs=fabs conjugate=conj ceiling=ceil factorial2=fac2 polygamma=psi E1=e1 Ei=ei Si=si
Ci=ci Shi=shi Chi=chi uppergamma=gammainc kelvin_ber=ber kelvin_bei=bei kelvin_ker=ker kelvin_kei=kei
chebyshevt=chebyt chebyshevu=chebyu assoc_laguerre=laguerre bernoulli=bernpoly euler=eulerpoly
spherical_harmonic=spherharm elliptic_k=ellipk elliptic_e=ellipe elliptic_f=ellipf elliptic_pi=ellippi qpochhammer=qp
frac=frac"""


def _spherical(function):
    return lambda n, z: mp.sqrt(pi / 2) / mp.sqrt(z) * function(n + half, z)


def _integral(integrand):
    return lambda z: mp.quad(integrand, [0, z])


def _lower(a, z):
    return z**a / a * mp.hyp1f1(a, a + 1, -z)


def _lower_trigonometric(sign, a, z):
    return mp.nsum(lambda k: (-1) ** k * z ** (a + 2 * k + sign) / (a + 2 * k + sign) / mp.fac(2 * k + sign), [0, 60])


def _jacobian(pair):
    return lambda z, m: mp.ellipfun(pair, z, m)


def _amplitude(z, m):
    return mp.findroot(lambda phi: mp.ellipf(phi, m) - z, z * pi / 2 / mp.ellipk(m))


def _voigt(weight):
    def integral(x, t):
        return mp.quad(lambda y: weight(y) * mp.exp(-((x - y) ** 2) / (4 * t)) / (y * y + 1), [-20, -2, 0, 2, 20])

    return lambda x, t: integral(x, t) / mp.sqrt(4 * pi * t)


def _bulirsch(x, kc, p, a, b):
    def integrand(theta):
        c, s = mp.cos(theta) ** 2, mp.sin(theta) ** 2
        return (a * c + b * s) / (c + p * s) / mp.sqrt(c + kc**2 * s)

    return mp.quad(integrand, [0, mp.atan(x)])


def _terminating(n, upper, lower, z=1):
    def term(k):
        return mp.fprod(mp.rf(a, k) for a in (-n, *upper)) / mp.fprod(mp.rf(b, k) for b in (1, *lower)) * z**k

    return mp.fsum(map(term, range(int(n) + 1)))


def _from_generating(function):
    return lambda n, *rest: mp.taylor(lambda t: function(t, *rest), 0, int(n))[-1]


def _wilson(n, x, a, *others):
    last, root = [n + a + sum(others) - 1] * (len(others) == 3), j * mp.sqrt(x)
    lower = [a + b for b in others]
    return mp.fprod(mp.rf(b, n) for b in lower) * _terminating(n, [*last, a + root, a - root], lower)


def _lattice(x, c, d):
    return [-y for y in mp.polyroots([1, c + d + 1, -x])]


ORACLES = {
    **{name: getattr(mp, name) for name in _SAME.split()},
    **{ours: getattr(mp, theirs) for ours, theirs in (pair.split("=") for pair in _RENAMED.split())},
    **{f"jacobi_{p}{q}": _jacobian(p + q) for p in "scdn" for q in "scdn" if p != q},
    "log2": lambda z: mp.log(z, 2),
    "root": lambda z, n: mp.power(z, 1 / n),
    "gudermannian": _integral(mp.sech),
    "inverse_gudermannian": _integral(mp.sec),
    "trigamma": lambda z: mp.psi(1, z),
    "lowergamma": _lower,
    "gamma_star": lambda a, z: _lower(a, z) / z**a / mp.gamma(a),
    "gamma_p": lambda a, z: _lower(a, z) / mp.gamma(a),
    "gamma_q": lambda a, z: mp.gammainc(a, z, regularized=True),
    "incomplete_beta": lambda x, a, b: mp.betainc(a, b, 0, x),
    "beta_ratio": lambda x, a, b: mp.betainc(a, b, 0, x, regularized=True),
    "zeta_derivative": lambda n, s, a: mp.zeta(s, a, int(n)),
    "riemann_xi": lambda s: s * (s - 1) / 2 * mp.gamma(s / 2) * pi ** (-s / 2) * mp.zeta(s),
    "dirichlet_eta": mp.altzeta,
    "Ein": _integral(lambda t: -mp.expm1(-t) / t),
    "Li": lambda z: mp.li(z, offset=True),
    "shifted_si": lambda z: mp.si(z) - pi / 2,
    "entire_ci": _integral(lambda t: 2 * mp.sin(t / 2) ** 2 / t),
    "lower_si": lambda a, z: _lower_trigonometric(1, a, z),
    "lower_ci": lambda a, z: _lower_trigonometric(0, a, z),
    "upper_si": lambda a, z: mp.gamma(a) * mp.sinpi(a / 2) - _lower_trigonometric(1, a, z),
    "upper_ci": lambda a, z: mp.gamma(a) * mp.cospi(a / 2) - _lower_trigonometric(0, a, z),
    "erfcinv": lambda x: mp.erfinv(1 - x),
    "repeated_erfc": lambda n, z: mp.exp(-z * z / 2) / mp.sqrt(2 ** (n - 1) * pi) * mp.pcfu(n + half, z * mp.sqrt(2)),
    "faddeeva": lambda z: mp.exp(-z * z) * (1 + 2 * j / mp.sqrt(pi) * mp.quad(lambda t: mp.exp(t * t), [0, z])),
    "dawson": lambda z: mp.exp(-z * z) * mp.quad(lambda t: mp.exp(t * t), [0, z]),
    "voigt_u": _voigt(lambda y: 1),
    "voigt_v": _voigt(lambda y: y),
    "airyaiprime": lambda z: mp.airyai(z, 1),
    "airybiprime": lambda z: mp.airybi(z, 1),
    "cylinder_function": lambda a, b, nu, z: a * mp.besselj(nu, z) + b * mp.bessely(nu, z),
    "modified_cylinder": lambda a, b, nu, z: a * mp.besseli(nu, z) + b * mp.expjpi(nu) * mp.besselk(nu, z),
    "besselj_tilde": lambda nu, x: mp.sech(pi * nu / 2) * mp.besselj(j * nu, x).real,
    "bessely_tilde": lambda nu, x: mp.sech(pi * nu / 2) * mp.bessely(j * nu, x).real,
    "besseli_tilde": lambda nu, x: mp.besseli(j * nu, x).real,
    "besselk_tilde": lambda nu, x: mp.besselk(j * nu, x),
    "besseljprimezero": lambda nu, m: mp.besseljzero(nu, m, 1),
    "besselyprimezero": lambda nu, m: mp.besselyzero(nu, m, 1),
    "jn": _spherical(mp.besselj),
    "yn": _spherical(mp.bessely),
    "hn1": _spherical(mp.hankel1),
    "hn2": _spherical(mp.hankel2),
    "spherical_i1": _spherical(mp.besseli),
    "spherical_i2": _spherical(lambda nu, z: mp.besseli(-nu, z)),
    "spherical_k": _spherical(mp.besselk),
    "struvek": lambda nu, z: mp.struveh(nu, z) - mp.bessely(nu, z),
    "struvem": lambda nu, z: mp.struvel(nu, z) - mp.besseli(nu, z),
    "sine_ratio": lambda k, nu: mp.sinpi(k * nu) / mp.sinpi(nu),
    "shifted_chebyshevt": lambda n, x: mp.chebyt(n, 2 * x - 1),
    "shifted_chebyshevu": lambda n, x: mp.chebyu(n, 2 * x - 1),
    "shifted_legendre": lambda n, x: mp.legendre(n, 2 * x - 1),
    "chebyshevv": lambda n, x: mp.cos((n + half) * mp.acos(x)) / mp.cos(mp.acos(x) / 2),
    "chebyshevw": lambda n, x: mp.sin((n + half) * mp.acos(x)) / mp.sin(mp.acos(x) / 2),
    "hermite_prob": lambda n, x: mp.exp(x * x / 4) * mp.pcfd(n, x),
    "laguerre": lambda n, x: mp.laguerre(n, 0, x),
    "hahn": lambda n, x, a, b, size: _terminating(n, [n + a + b + 1, -x], [a + 1, -size]),
    "krawtchouk": lambda n, x, p, size: (
        _from_generating(lambda t: (1 - (1 - p) / p * t) ** x * (1 + t) ** (size - x))(n) / mp.binomial(size, n)
    ),
    "meixner": lambda n, x, b, c: (
        _from_generating(lambda t: (1 - t / c) ** x * (1 - t) ** (-x - b))(n) * mp.fac(n) / mp.rf(b, n)
    ),
    "charlier": lambda n, x, a: _from_generating(lambda t: mp.exp(t) * (1 - t / a) ** x)(n) * mp.fac(n),
    "continuous_hahn": lambda n, x, a, b, c, d: (
        (j**n * mp.rf(a + c, n) * mp.rf(a + d, n) / mp.fac(n))
        * _terminating(n, [n + a + b + c + d - 1, a + j * x], [a + c, a + d])
    ),
    "meixner_pollaczek": _from_generating(
        lambda t, x, a, phi: (1 - mp.expj(phi) * t) ** (-a + j * x) * (1 - mp.expj(-phi) * t) ** (-a - j * x)
    ),
    "wilson": _wilson,
    "continuous_dual_hahn": _wilson,
    "racah": lambda n, x, a, b, c, d: _terminating(n, [n + a + b + 1, *_lattice(x, c, d)], [a + 1, b + d + 1, c + 1]),
    "dual_hahn": lambda n, x, c, d, size: _terminating(n, _lattice(x, c, d), [c + 1, -size]),
    "bessel_polynomial": lambda n, x, a: mp.fac(n) * (-x / 2) ** n * mp.laguerre(n, 1 - a - 2 * n, 2 / x),
    "catalan": lambda n: mp.binomial(2 * n, n) / (n + 1),
    "lucas": lambda n: mp.fib(n - 1) + mp.fib(n + 1),
    "olver_m": lambda a, b, z: mp.hyp1f1(a, b, z) / mp.gamma(b),
    "olver_f": lambda a, b, c, z: mp.hyp2f1(a, b, c, z) / mp.gamma(c),
    "ferrers_p": mp.legenp,
    "ferrers_q": mp.legenq,
    "legendre_p": lambda nu, mu, z: mp.legenp(nu, mu, z, type=3),
    "legendre_q": lambda nu, mu, z: mp.legenq(nu, mu, z, type=3),
    "olver_q": lambda nu, mu, z: mp.legenq(nu, mu, z, type=3) * mp.expjpi(-mu) / mp.gamma(nu + mu + 1),
    "elliptic_d": lambda phi, m: (mp.ellipf(phi, m) - mp.ellipe(phi, m)) / m,
    "complete_elliptic_d": lambda m: (mp.ellipk(m) - mp.ellipe(m)) / m,
    "complementary_k": lambda m: mp.ellipk(1 - m),
    "complementary_e": lambda m: mp.ellipe(1 - m),
    "bulirsch_cel": lambda kc, p, a, b: _bulirsch(mp.inf, kc, p, a, b),
    "bulirsch_el1": lambda x, kc: _bulirsch(x, kc, 1, 1, 1),
    "bulirsch_el2": lambda x, kc, a, b: _bulirsch(x, kc, 1, a, b),
    "bulirsch_el3": lambda x, kc, p: _bulirsch(x, kc, p, 1, 1),
    "theta_derivative": lambda r, kind, z, tau: mp.jtheta(kind, z, mp.expjpi(tau), int(r)),
    "jacobi_am": _amplitude,
    "jacobi_epsilon": lambda z, m: mp.ellipe(_amplitude(z, m), m),
    "jacobi_zeta": lambda z, m: mp.ellipe(_amplitude(z, m), m) - z * mp.ellipe(m) / mp.ellipk(m),
}
