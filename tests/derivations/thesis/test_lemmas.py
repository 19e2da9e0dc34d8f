"""The lemmas hold, and their numerical checks can fail."""

from dataclasses import replace

import pytest
import sympy as sp

from derivations.thesis import catalogue
from derivations.thesis.chapter_1.i_4a_separation import SECOND_KIND_FAR
from derivations.thesis.chapter_2.ii_1a_potentials import FOURIER_INVERSION
from derivations.thesis.chapter_2.ii_1b_far_field import STATIONARY_PHASE, far_limit, far_potential, uniform_potential
from derivations.thesis.judging import judge
from derivations.thesis.numerical_checks import far_field_trial
from derivations.thesis.symbols import z

LEMMAS = list(dict.fromkeys(lemma for entry in catalogue.entries() for lemma in entry.lemmas))


def test_all_lemmas_hold_and_only_four_rest_on_numbers():
    verdicts = [lemma.trial.verdict for lemma in LEMMAS]
    assert all(verdict.holds for verdict in verdicts) and verdicts.count("confirmed") == 4


@pytest.mark.parametrize(
    ("lemma", "wrong"),
    [
        (SECOND_KIND_FAR, SECOND_KIND_FAR.right.subs(sp.I, -sp.I)),
        (STATIONARY_PHASE, STATIONARY_PHASE.right * sp.I),
        (STATIONARY_PHASE, STATIONARY_PHASE.right * sp.Rational(101, 100)),
        (FOURIER_INVERSION, FOURIER_INVERSION.right * sp.Rational(11, 10)),
        (FOURIER_INVERSION, FOURIER_INVERSION.right.subs(z, -z)),
    ],
)
def test_a_wrong_lemma_is_refuted(lemma, wrong):
    assert replace(lemma, right=wrong).trial.verdict == "refuted"


def test_an_entry_is_undecided_if_its_lemma_fails(monkeypatch):
    monkeypatch.setitem(
        vars(STATIONARY_PHASE), "trial", replace(STATIONARY_PHASE, right=2 * STATIONARY_PHASE.right).trial
    )
    assert judge(far_limit).verdict == "undecided"


def test_the_integral_itself_refutes_the_printed_far_potential():
    assert far_potential.statement.second_route.verdict == "confirmed"
    assert far_field_trial(uniform_potential.derived, far_potential.statement.printed).verdict == "refuted"
