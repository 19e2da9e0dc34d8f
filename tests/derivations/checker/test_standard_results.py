import threading

import pytest
import sympy as sp

from derivations.checker.budget import OutOfTime, within
from derivations.checker.claims import Equality
from derivations.checker.comparison import Depth, Outcome
from derivations.checker.domain import Domain
from derivations.checker.prover import prove_zero
from derivations.checker.standard_results import standard_results
from derivations.checker.survey import Survey

x, s = sp.symbols("x s")


@pytest.mark.parametrize("result", standard_results(), ids=lambda result: str(result.operator))
def test_each_standard_result_holds_numerically(result):
    survey = Survey(Equality(result.operator, result.value, domain=Domain(*result.conditions)))
    assert survey.refute(survey.sampler.ordinary(3), Depth.BESIDE_A_PROOF) is None
    assert survey.tally[Outcome.AGREE]


def test_a_standard_result_applies_only_under_its_conditions():
    difference = sp.Integral(x ** (s - 1) * sp.exp(-x), (x, 0, sp.oo)) - sp.gamma(s)
    assert "Euler's integral" in prove_zero([difference], Domain(s > 0))[1]
    assert prove_zero([difference], Domain(s > -1)) is None


def test_budgets_nest_and_work_in_any_thread():
    def endless():
        while True:
            pass

    def nested():
        with pytest.raises(OutOfTime) as stopped:
            within(0.05, lambda: within(30, endless))
        reasons.append(str(stopped.value))

    reasons = []
    thread = threading.Thread(target=nested)
    thread.start()
    thread.join()
    assert reasons == ["out of time after 0.05 s"]
