"""Identities in the notation of handbooks. «a¬b» is right with a, and wrong with b."""

import re

import pytest

from derivations import check

PAIRS = [
    r"\arctan z = \pm\frac{\pi}{2} «-¬+» \frac{1}{z} + \frac{1}{3z^3} - \frac{1}{5z^5} + \cdots for \Re z \gtrless 0",
    r"\ln z = (z-1) «-¬+» \tfrac{1}{2}(z-1)^2 + \tfrac{1}{3}(z-1)^3 - \cdots for |z-1| < 1",
    r"|x| = \begin{cases} x, & x > 0, \\[1.5pt] «-¬»x, & x \le 0 \end{cases}",
    r"Y_{l,-m}(\theta,\phi) = «(-1)^m¬» \overline{Y_{l,m}(\theta,\phi)}",
    r"\lim_{\alpha\to\infty} \frac{L^{(\alpha)}_{n}(\alpha x)}{L^{(\alpha)}_{n}(0)} = (1 «-¬+» x)^n",
    r"\frac{d^2}{dz^2} \operatorname{ns}(z,k) = «2¬3»{\operatorname{ns}}^{3}(z,k) - (1+k^2)\operatorname{ns}(z,k)",
    r"\operatorname{dn}^2(x,k) = {k'}^2 «+¬-» k^2 \operatorname{cn}^2(x,k) for 0 < k < 1, k' \leq x \leq 1",
    r"\cos(n\pi/2) = «0¬1» for n = 1, 3, 5, \dots",
    r"T^{*}_{n}(x) = T_{n}(2x «-¬+» 1)",
    r"J_\nu(z e^{m\pi i}) = e^{«¬-»m\nu\pi i} J_\nu(z)",
    r"\mathscr{W}\{\cos z, \sin z, e^z\} = «2¬3» e^z",
    r"z U(a,z) - U(a-1,z) + (a «+¬-» \tfrac12) U(a+1,z) = 0",
    r"W(0,2\sqrt{x}) «+¬-» W(0,-2\sqrt{x}) = 2^{1/4} \sqrt{\pi} x^{1/4} J_{-1/4}(x) for x > 0",
    r"\mathcal{L}\{t^2\} = \frac{«2¬1»}{s^3} for s > 0",
    r"\mathbf{E}_0(z) = «-¬»\mathbf{H}_0(z)",
    r"E_n(1-x) = (-1)^{n«¬+1»} E_n(x) for n = 1, 2, \dots",
    r"\zeta'(s) = «-¬»\sum_{n=2}^\infty (\ln n) n^{-s} for \Re s > 1",
    r"\int_0^\infty \cos(\pi t/2) K_0(t) \, dt = \frac{\pi}{\sqrt{«4¬2» + \pi^2}}",
    r"\frac{1}{1-z} \exp\left(\frac{«¬-»xz}{z-1}\right) = \sum_{n=0}^\infty L_n(x) z^n for |z| < 1, x real",
]


def verdicts(claim):
    return {record.verdict for record in check(claim)}


@pytest.mark.parametrize("pair", PAIRS)
def test_the_right_form_holds_and_the_wrong_one_is_refuted(pair):
    right, wrong = (re.sub("«(.*?)¬(.*?)»", group, pair) for group in (r"\1", r"\2"))
    assert verdicts(right) <= {"proved", "confirmed"}
    assert "refuted" in verdicts(wrong)


def test_what_holds_only_on_another_sheet_is_not_refuted_for_a_complex_letter():
    claim = r"\Gamma(\tfrac12, z^2) = \sqrt{\pi} \operatorname{erfc}(z)"
    assert verdicts(claim) == {"undecided"}
    assert verdicts(claim.replace("z", "x") + " for x real") == {"refuted"}


def test_a_letter_is_a_known_function_where_the_claim_gives_its_value():
    assert verdicts(r"w(z) = e^{-z^2} \operatorname{erfc}(-iz)") <= {"proved", "confirmed"}
    assert verdicts(r"w(z) = e^{-z^2} \operatorname{erfc}(iz) + \pi") <= {"undecided", "refuted"}
    assert verdicts(r"F(-z) = -F(z)") == {"undecided"}
