"""`check` beside SymPy's Expr.equals on the corpus; a cold start; and how the time grows. Run it as a script."""

import subprocess
import sys
import time
import warnings
from collections import Counter
from pathlib import Path

import sympy as sp
from sympy.core.cache import clear_cache

from derivations import check
from derivations.checker.decide import DEFAULT_SECONDS
from derivations.checker.time_limits import attempt
from derivations.proof.signs import Signs

sys.path.insert(0, str(Path(__file__).parents[1] / "corpus"))
from corpus import cases


def tallied(name, answers, seconds):
    tally = Counter("undecided" if said is None else "right" if said == true else "wrong" for said, true in answers)
    print(f"{name}: {tally['right']} right, {tally['wrong']} wrong, {tally['undecided']} undecided, {seconds:.1f} s")


def ours(notation):
    clear_cache()
    start = time.perf_counter()
    records = [(check(getattr(case, notation), assume=case.assumptions)[0], case) for case in cases()]
    seconds = time.perf_counter() - start
    said = {"proved": True, "confirmed": True, "refuted": False}
    tallied(f"check, {notation}", [(said.get(record.verdict), case.is_true) for record, case in records], seconds)
    print(f"  proved: {sum(r.verdict == 'proved' for r, _ in records)} of {sum(c.is_true for _, c in records)}")
    return records, seconds


def equals(claim):
    """With as much of the domain as SymPy's symbols can carry, and the same time limit."""
    signs = Signs(claim.domain, claim.symbols)
    try:
        answer = sp.S(signs.refine(claim.left)).equals(signs.refine(claim.right))
    except Exception:
        return None
    return None if answer is None else bool(answer)


def baseline(records):
    clear_cache()
    start = time.perf_counter()
    with warnings.catch_warnings(action="ignore"):
        answers = [(attempt(DEFAULT_SECONDS, lambda r=r: equals(r.result.claim)), c.is_true) for r, c in records]
    seconds = time.perf_counter() - start
    tallied("Expr.equals", answers, seconds)
    return seconds


def cold(claims):
    text = "".join(f"sin(x + {n})^2 + cos(x + {n})^2 = 1\n" for n in range(claims))
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "derivations", "check"], input=text.encode(), capture_output=True, check=True)
    return time.perf_counter() - start


if __name__ == "__main__":
    print(f"one claim from a cold start: {min(cold(1) for _ in range(3)):.2f} s (target 1.5 s)")
    few, many = cold(100), cold(1000)
    print(f"100 claims {few:.1f} s, 1,000 claims {many:.1f} s: {many / few:.1f} times (target at most 10)")
    records, seconds = ours("text")
    ours("latex")
    print(f"check is {baseline(records) / seconds:.1f} times faster (target 5)")
