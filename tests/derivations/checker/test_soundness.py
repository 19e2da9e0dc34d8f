"""Verdicts on random claims, held against mpmath. CLAIMS=5000 makes the run long; FIRST=n sets the first seed."""

import os
import random
from collections import Counter
from fractions import Fraction

import pytest
import random_claims as oracle

from derivations import check

_BATCH = 20
_FIRST, _COUNT = int(os.environ.get("FIRST", 0)), int(os.environ.get("CLAIMS", 80))


def judged(seed):
    """The verdict on the claim of this seed, and what mpmath holds against it."""
    seeded = random.Random(seed)
    left, relation, right, domains = oracle.claim(seeded)
    conditions = ", ".join(form.format(name) for name, form in domains.items() if form)
    text = f"{oracle.text(left)} {relation} {oracle.text(right)}" + (f"  for {conditions}" if conditions else "")
    [record] = check(text, timeout=3)
    if record.verdict in ("proved", "confirmed"):
        places = {name: [z for z in oracle.PLACES if oracle.DOMAINS[form](z)] for name, form in domains.items()}
        for _ in range(25 if domains else 1):
            point = {name: seeded.choice(values) for name, values in places.items()}
            if oracle.truth(left, relation, right, point) is False:
                return record.verdict, f"{text} is {record.verdict}, but fails at {point}"
    if record.verdict == "refuted":
        parts = {str(name): value.as_real_imag() for name, value in record.counterexample.point.items()}
        if parts.keys() == domains.keys() and all(part.is_Rational for pair in parts.values() for part in pair):
            point = {name: tuple(Fraction(part.p, part.q) for part in pair) for name, pair in parts.items()}
            is_inside = all(oracle.DOMAINS[form](point[name]) for name, form in domains.items())
            shown = zip((left, right), (record.counterexample.left, record.counterexample.right), strict=True)
            if not is_inside or not all(oracle.may_be(side, point, value) for side, value in shown):
                return record.verdict, f"{text} is refuted, but not {record.counterexample}"
    return record.verdict, None


@pytest.mark.parametrize("first", range(_FIRST, _FIRST + _COUNT, _BATCH))
def test_no_verdict_contradicts_mpmath(first):
    verdicts, objections = zip(*map(judged, range(first, first + _BATCH)), strict=True)
    assert [objection for objection in objections if objection] == []
    counts = Counter(verdicts)
    assert counts["proved"] + counts["confirmed"] + counts["refuted"] >= _BATCH / 2


def test_the_oracle_can_object():
    square_root = ("sqrt", ("^", "x", "2"))
    assert oracle.truth(square_root, "=", "x", {"x": (Fraction(-2), Fraction(0))}) is False
    assert oracle.truth(square_root, "=", "x", {"x": (Fraction(2), Fraction(0))}) is True
