"""How the formulas of a document are read, given what the rest of their section shows."""

import pytest
import sympy as sp

from derivations.readers.files.sources import Source
from derivations.readers.formulas.assumptions import Assumptions
from derivations.readers.formulas.census import in_section
from derivations.readers.formulas.relations import links_of, readings_of
from derivations.readers.formulas.scope import Scope
from numerics.errors import InputError


def readings(*formulas, prose=""):
    """The plausible readings of the last link of the last formula."""
    statements = Source.of("a.tex", prose + "".join(f"\nThen \\[ {formula} \\]" for formula in formulas)).statements()
    last = statements[-1]
    if last.failure:
        raise last.failure
    found = readings_of(links_of(last)[-1], last, in_section(Scope(is_document=True), statements), Assumptions())
    return [reading for reading in found if not reading.is_unlikely]


def difference(*formulas, prose=""):
    left, right = readings(*formulas, prose=prose)[0].sides
    return sp.expand((left - right).doit())


@pytest.mark.parametrize(
    "formulas",
    [
        [r"\dot p = 5 \dot q"],
        [r"\frac{\partial y}{\partial t} = 7 \frac{\partial^2 y}{\partial x^2}"],
        [r"\frac{d}{dt}(xy) = 0"],
        [r"\frac{d^2 i}{dt^2} = 3 \frac{di}{dt}"],
        [r"\frac{\partial \dot V}{\partial V} = 0"],
        [r"\frac{dy}{dx} = 1", r"\frac{\partial x}{\partial y} = 0"],
        [r"\dot x = v", r"E = x^2", r"\frac{dE}{dt} = 0"],
        [r"\lim_{t \to \infty} v = v"],
        ["u_t = u_x", "u_{xx} = 0"],
        [r"P(A|B) = P(B|A)"],
        [r"P(A \cap B) = P(A) P(B)"],
        [r"\overline{x^2} = \bar{x}^2"],
        [r"\langle x y \rangle = \langle x \rangle \langle y \rangle"],
        [r"(f*g)(t) = (f*g) t"],
        [r"\mathcal{L}\{f g\} = \mathcal{L} f g"],
        [r"Var(a X) = a Var(X)"],
        [r"\operatorname{foo}(x + y) = \operatorname{foo}(x) + \operatorname{foo}(y)"],
        [r"a \bmod b = b \bmod a"],
        ["[u] = u"],
        [r"const = const"],
    ],
)
def test_what_is_no_identity_is_not_read_as_one(formulas):
    assert difference(*formulas) != 0


@pytest.mark.parametrize(
    "formulas",
    [
        [r"\frac{d}{dt}(x y) = \dot x y + x \dot y"],
        [r"(u v)' = u' v + u v'"],
        [r"\frac{\partial}{\partial \dot q}(m \dot q^2 \cos q) = 2 m \dot q \cos q"],
        [r"W = F x_2 - F x_1 = F(x_2 - x_1)"],
        ["u_t = u_{xx}", r"(u^2)_x = 2 u u_x"],
        [r"\dv{t}\qty(a t^3) = 3 a t^2"],
        [r"\eval{x^2}_0^3 = \abs{-9}"],
        [r"\frac{\cancel{m} v^2}{\cancel m} = \boxed{v^2}"],
        [r"x + \underbrace{a + b}_{\text{sum}} - a = \answer[given]{x + b}"],
        [r"6.02e23 \cdot 1e-23 = 6.02"],
        [r"2.5\,10^3 = 2500"],
        [r"ẋ = \dot{x}"],
        [r"\tg x = \tan x"],
        [r"\sum_{1 \le i \le 2, 1 \le j \le 3} i j = 18"],
    ],
)
def test_an_identity_is_read_as_one(formulas):
    assert difference(*formulas) == 0


@pytest.mark.parametrize(
    ("formulas", "text"),
    [
        ([r"F = \frac{e^2}{4 \pi \epsilon_0 r^2}"], "F = e^2/(4*pi*epsilon_0*r^2)"),
        ([r"i = C \frac{dv}{dt}", r"Z = R i + j \omega L"], "Z = R*i + I*omega*L"),
        (["U(s) = R I_1(s)"], "U(s) = R*I_1(s)"),
        (["y = u(t - T)"], "y = u(t - T)"),
        ([r"KE = \frac12 m v^2"], "KE = 1/2*m*v^2"),
        ([r"density = \frac{mass}{volume}"], "density = mass/volume"),
        (["W = mgh + nRT + abcd"], "W = m*g*h + n*R*T + a*b*c*d"),
        ([r"Re = \rho v D/\mu"], "Re = rho*v*D/mu"),
        ([r"\frac{d[A]}{dt} = -k[A][B]^2"], "diff([A], t) = -k*[A]*[B]^2"),
        (["y[n] = x[n]"], "y(n) = x(n)"),
        ([r"d = |\text{model} - \text{data}|"], "d = Abs(model - data)"),
        ([r"\frac{df}{dx} = \frac{f(x + h) - f(x)}{h}"], "diff(f, x) = (f(x + h) - f(x))/h"),
        ([r"\frac{du}{dc}(h(a)) = 1"], "u'(h(a)) = 1"),
        (["v_x = v_t + I_{xx}"], "v_x = v_t + I_xx"),
        ([r"Q = Q^* \sin t"], "Q = Q^{*}*sin(t)"),
        ([r"p = x_0 + x_1/R + \cdots + x_T/R^T"], "p = Sum(x_(m)/R^m, (m, 0, T))"),
        ([r"\nosuchmacro{u} = a = b"], "a = b"),
    ],
)
def test_names_are_read_as_the_section_means_them(formulas, text):
    assert [reading.text for reading in readings(*formulas)] == [text]


def test_a_sum_under_a_brace_may_or_may_not_be_in_brackets():
    texts = [reading.text for reading in readings(r"y = \underbrace{a + b}_{c} d")]
    assert texts == ["y = (a + b)*d", "y = a + b*d"]


def test_the_parts_of_a_lagrangian_depend_on_its_coordinates():
    lines = [
        r"T = m \dot x^2",
        "V = k x^2",
        r"\frac{\partial L}{\partial \dot x} = p",
        r"\frac{\partial L}{\partial x} = F",
    ]
    left, right = readings(*lines, "L = T - V")[0].sides
    assert sp.Function("x")(sp.Symbol("t")) in left.args
    assert all(set(term.args) <= set(left.args) for term in sp.Add.make_args(right.xreplace({-1: 1})))


def test_two_frames_do_not_depend_on_each_other_in_a_circle():
    there, back = r"\frac{\partial x'}{\partial x} = 1", r"\frac{\partial t}{\partial x'} = v"
    assert difference("x' = x - v t", "t' = t", there, back, r"\frac{\partial t'}{\partial t} = 0") != 0


@pytest.mark.parametrize(
    ("formula", "assumed"),
    [
        (r"\frac{d}{dt}(m v) = m \dot v", "m does not depend on t"),
        (r"\int_a^b p \, dV = p (b - a)", "p does not depend on V"),
    ],
)
def test_a_letter_that_is_taken_for_a_constant_is_named(formula, assumed):
    assert assumed in readings(formula)[0].assumed


def test_an_unknown_command_is_refused_with_advice():
    with pytest.raises(InputError, match=r"\\Teff is not known; .* --macros"):
        readings(r"\Teff = 2 T")
