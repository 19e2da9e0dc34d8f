"""The whole audit, single entries, and our prover beside SymPy's simplify. Run it as a script, on Linux."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import sympy as sp
from sympy.core.cache import clear_cache

from derivations.checker.time_limits import attempt
from derivations.claims.kinds import cells
from derivations.proof.prover import prove_zero
from derivations.thesis import catalogue
from derivations.thesis.statements import Formula

SIMPLIFY_SECONDS = 20


def proportional_memory(pid):
    """MB in the process and its workers, with shared pages counted once."""
    try:
        own = next(line for line in Path(f"/proc/{pid}/smaps_rollup").read_text().splitlines() if line[:4] == "Pss:")
        workers = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except (OSError, StopIteration):
        return 0
    return int(own.split()[1]) / 1024 + sum(map(proportional_memory, workers))


def cold(*words):
    start, peak = time.perf_counter(), 0
    with subprocess.Popen([sys.executable, "-m", "derivations", *words], stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            peak = max(peak, proportional_memory(process.pid))
            time.sleep(0.05)
    assert process.returncode == 0
    return time.perf_counter() - start, peak


def race():
    statements = [entry.statement for entry in catalogue.entries() if isinstance(entry.statement, Formula)]
    claims = [s.claim(s.erratum.correct if s.erratum else s.printed) for s in statements]
    differences = [[a - b for a, b in zip(cells(c.left), cells(c.right), strict=True)] for c in claims]
    provers = {
        "rederive": lambda claim, gaps: prove_zero(gaps, claim.domain),
        "simplify": lambda claim, gaps: attempt(SIMPLIFY_SECONDS, lambda: all(sp.simplify(gap) == 0 for gap in gaps)),
    }
    for name, prove in provers.items():
        clear_cache()
        start = time.perf_counter()
        proved = sum(map(bool, map(prove, claims, differences)))
        print(f"{name}: proves {proved} of {len(claims)} identities in {time.perf_counter() - start:.2f} s")
    print("target: more proved, in a fifth of the time or less")


if __name__ == "__main__":
    print("verify: {:.1f} s, {:.0f} MB (target 20 s, 500 MB)".format(*cold("verify")))
    with tempfile.TemporaryDirectory() as directory:
        print(f"report: {cold('report', directory)[0]:.1f} s (target 90 s)")
    ids = [entry.id for entry in catalogue.entries()]
    chosen = ids if "--every-entry" in sys.argv else [*ids[::25], "II.81", "II.27", "II.68a", "table-I-total"]
    times = sorted((cold("verify", id)[0], id) for id in chosen)
    print(f"one of {len(times)} entries: median {times[len(times) // 2][0]:.2f} s (target 2 s)")
    print(f"{sum(seconds > 2 for seconds, _ in times)} take longer")
    print("the slowest:", ", ".join(f"{id} {seconds:.2f} s" for seconds, id in times[-15:]))
    race()
