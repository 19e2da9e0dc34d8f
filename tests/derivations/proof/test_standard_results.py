import threading

import pytest
import sympy as sp

from derivations.checker.time_limits import OutOfTime, within
from derivations.claims.domain import Domain
from derivations.claims.kinds import Equality
from derivations.evidence.comparison import Depth, Outcome
from derivations.evidence.survey import Survey
from derivations.proof.prover import prove_zero
from derivations.proof.standard_results import standard_results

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
