"""No wrong verdict on the corpus. CI takes each case in one notation; CORPUS=both takes all."""

import os

import pytest
from corpus import cases

from derivations import check

CASES = list(cases())
BOTH = os.environ.get("CORPUS") == "both"


@pytest.mark.parametrize("family", dict.fromkeys(case.family for case in CASES))
def test_every_claim_of_a_family_gets_the_right_verdict(family):
    wrong, proved, true = [], 0, 0
    for place, case in enumerate(CASES):
        # An identity and its near-miss come in different notations, which take turns.
        notations = [case.text, case.latex] if BOTH else [case.latex if place % 4 in (1, 2) else case.text]
        for claim in notations * (case.family == family):
            (record,) = check(claim, assume=case.assumptions)
            if record.verdict not in (("proved", "confirmed") if case.is_true else ("refuted",)):
                wrong.append(str(record))
            proved, true = proved + (record.verdict == "proved"), true + case.is_true
    assert not wrong, "\n".join(wrong)
    assert proved >= true / 2


def test_the_corpus_is_as_large_as_the_manual_says():
    assert sum(case.is_true for case in CASES) == len(CASES) / 2 >= 200
