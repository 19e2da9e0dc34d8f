import pytest
import sympy as sp
from mpmath import mp

from derivations.claims.written import called
from numerics.functions.table import ROWS
from numerics.precision import working_precision
from numerics.program import Program

from .oracles import ORACLES

I, third, hair = sp.I, sp.Rational(1, 3), sp.Rational(1, 10**12)
OFF_THE_CUTS = [third + I, -7 * third - I / 2, -third + 2 * I]
ON_THE_AXES = [sign * value for sign in (1, -1) for value in (third, 7 * third, I / 3, 7 * I / 3)]
BESIDE_THE_CUTS = [value + side * I * hair for value in (-7 * third, -third, 7 * third) for side in (1, -1)]
EVERYWHERE = OFF_THE_CUTS + ON_THE_AXES + BESIDE_THE_CUTS

#: Where the variable is not free to go everywhere, or the oracle does not follow it.
PLACES = {
    **dict.fromkeys(("atan2", "erfinv", "erfcinv", "voigt_u", "voigt_v", "stieltjes"), (third, 2 * third)),
    **dict.fromkeys((f"bessel{letter}_tilde" for letter in "jyik"), (third, 7 * third)),
    **dict.fromkeys((f"bulirsch_{word}" for word in ("el1", "el2", "el3")), (third, 7 * third)),
    **dict.fromkeys(("gudermannian", "inverse_gudermannian"), (third, -third + I)),
    **dict.fromkeys(("jacobi_am", "jacobi_epsilon", "jacobi_zeta"), (-7 * third, 20 * third, 3 + I / 3)),
    **dict.fromkeys((f"bessel{kind}zero" for kind in ("j", "y", "jprime", "yprime")), (1, 4)),
    **dict.fromkeys(("airyaizero", "airybizero"), (0, 1)),
    **dict.fromkeys(("factorial2", "qpochhammer"), (0, 5, 6)),
    "theta_derivative": (third, 2 - I),
    "lerchphi": (third, -7 * third, -third + I),
    "elliprj": (third, 7 * third, third + I),
    "elliptic_pi": (2 * third, -7 * third),
    "agm": (third, third + I),
}
WHOLE = {"n": 3, "k": 2, "m": 2, "l": 3, "j": 2, "r": 1, "N": 7}
OTHERS = {"q": third, "tau": I + third / 2}
GENERIC = [sp.Rational(p, 13) for p in (17, 5, 9, 29, 3, 11)]
#: Tested by other means below, or with the reader.
WITHOUT_ORACLE = {
    "Rational",
    "many_valued",
    "any_log",
    "Min",
    "Max",
    "Mod",
    "Heaviside",
    "KroneckerDelta",
    "sheet_index",
}
WITHOUT_ORACLE |= {"hyper", "hyper_regularized", "flat_hyper_regularized", "meijerg", "appellf1"}
SHORT = {"harmonic": 1, "fibonacci": 1, "dirichlet_eta": 1}
NOT_ANALYTIC = {"Abs", "re", "im", "arg", "conjugate", "sign", "floor", "ceiling", "frac", "factorial2", "qpochhammer"}

z = sp.Symbol("z")
WITH_ORACLE = [row for row in ROWS if row.name in ORACLES]


def arguments(row):
    is_elliptic = row.dlmf[:2] in ("19", "22")
    given = {**OTHERS, **WHOLE, **({"m": sp.Rational(3, 7), "n": third} if is_elliptic else {})}
    names = row.parameters[: SHORT.get(row.name)]
    values = [sp.S(given.get(name, generic)) for name, generic in zip(names, GENERIC, strict=False)]
    values[row.variable] = z
    return values


def value(expression, place):
    with working_precision(200):
        return complex(Program([expression])({z: sp.S(place)})[0])


def oracle(row, place):
    def exact(number):
        return int(number) if number.is_Integer else number._to_mpmath(mp.prec)

    return ORACLES[row.name](*(exact(a.subs(z, place)) for a in arguments(row)))


def test_every_row_has_an_oracle():
    others = {row.name for row in ROWS if "arc" not in row.name.lower()} - set(ORACLES)
    assert others == WITHOUT_ORACLE


@pytest.mark.parametrize("row", WITH_ORACLE, ids=lambda row: row.name)
def test_values_agree_with_mpmath_on_and_beside_the_cuts(row):
    call = called(row.function, *arguments(row))
    for place in PLACES.get(row.name, EVERYWHERE):
        assert value(call, place) == pytest.approx(complex(oracle(row, place)), rel=1e-10), place


@pytest.mark.parametrize(
    "row", [row for row in WITH_ORACLE if row.name not in NOT_ANALYTIC and "zero" not in row.name], ids=lambda r: r.name
)
def test_derivatives_are_the_slopes_of_the_values(row):
    call, step = called(row.function, *arguments(row)), sp.Rational(1, 10**20)
    quotient = (call.xreplace({z: z + step}) - call.xreplace({z: z - step})) / (2 * step)
    for place in PLACES.get(row.name, OFF_THE_CUTS + BESIDE_THE_CUTS[:2] + ON_THE_AXES[:2] + ON_THE_AXES[4:6]):
        assert value(sp.Derivative(call, z), place) == pytest.approx(value(quotient, place), rel=1e-10), place


@pytest.mark.parametrize("row", [row for row in ROWS if row.continued], ids=lambda row: row.name)
def test_each_sheet_goes_on_where_the_one_before_ends(row):
    for turns in (-2, -1, 0, 1):
        below, above = (called(row.continued, sp.S(m), *arguments(row)) for m in (turns + 1, turns))
        assert value(below, -2 - I * hair) == pytest.approx(value(above, -2 + I * hair), rel=1e-9)
    principal = called(row.continued, sp.S.Zero, *arguments(row))
    assert value(principal, 1 + I) == pytest.approx(value(called(row.function, *arguments(row)), 1 + I))


@pytest.mark.parametrize("row", [row for row in ROWS if row.name.startswith("jacobi_arc")], ids=lambda row: row.name)
def test_inverse_jacobian_functions_undo_their_functions(row):
    place = mp.ellipfun(row.name[-2:], 0.75, 0.25)
    assert value(row.function(z, sp.Rational(1, 4)), sp.Rational(float(place.real))) == pytest.approx(0.75)
