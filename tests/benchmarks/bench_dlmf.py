"""How many of the DLMF's identities are verified as printed: bench_dlmf.py FOLDER, with pages such as 5.5.html.

With --slips each verified identity is checked again after one small change, and with --errata the old and the new forms
of those that the DLMF has corrected. The pages are not part of this project.
"""

import argparse
import json
import random
import re
import statistics
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from dlmf_pages import Equation, equations
from dlmf_selection import CHAPTERS, claim, reason_to_leave_out

from derivations import check

WORST_FIRST = ("refuted", "crashed", "unreadable", "undecided", "premise", "confirmed", "proved")
VERIFIED = ("confirmed", "proved")

#: From the DLMF's list of errata: a piece of today's form, what stood there before, and conditions from the prose.
ERRATA = {
    "4.21.1": (r"=\pm\sqrt{2}\cos", r"=\sqrt{2}\cos", ""),
    "9.6.26": (r"\tfrac{7}{3};2\zeta", r"\tfrac{7}{3};\zeta", r"z > 0, \zeta = \frac{2}{3} z^{3/2}"),
    "10.32.13": (r"<\frac{1}{2}\pi", r"<\pi", ""),
    "13.16.4": (r"\tfrac{1}{2}<0", r"\tfrac{1}{2}>0", "z > 0"),
    "14.5.14": (r"=\left(\frac{\pi}", r"=-\left(\frac{\pi}", ""),
    "14.19.2": (r"1-2\mu;1-e^{-2\xi}", r"1-2\mu;e^{-2\xi}", r"\xi > 0"),
    "22.6.7": (r"{\operatorname{cn}}^{2}", r"{\operatorname{dn}}^{2}", ""),
    "22.14.16": (r"\tfrac{\pi}{4}", r"\tfrac{1}{4}", ""),
    "22.14.17": (r"\tfrac{\pi}{4}", r"\tfrac{1}{4}", ""),
    "22.16.14": (r"^{\operatorname{sn}\left(x,k\right)}", "^{x}", "0 < x < 1"),
    "25.11.6": (r"\left(x\right)-B_{2}}", r"\left(x\right)}", ""),
}


def outcome(line: str, seconds: float) -> dict:
    """The worst verdict on the links of a claim, why, and the processor time for each link."""
    start = time.process_time()
    try:
        records = check(line, timeout=seconds)
        worst = min(records, key=lambda record: WORST_FIRST.index(str(record.verdict or "unreadable")))
        why = worst.error.reason if worst.error else str(worst.counterexample or worst.result.evidence[0])
        verdict, read_as, links = str(worst.verdict or "unreadable"), worst.read_as, len(records)
    except Exception as failure:  # A crash is a result too.
        verdict, why, read_as, links = "crashed", repr(failure), "", 1
    spent = (time.process_time() - start) / links
    return {"line": line, "verdict": verdict, "why": why, "read_as": read_as, "seconds": round(spent, 3)}


def with_slip(line: str, seed: str) -> str | None:
    """The claim with one sign turned or one digit raised, to the right of its first equals sign."""
    formula, _, conditions = line.partition(" for ")
    start = re.search(r"=(?![^{}]*\}[_^])", formula)
    fixed = [m.span() for m in re.finditer(r"\{0\.0pt\}|\{\}_\{\d\}\S*?_\{\d\}|\d\.[\d\\;, ]+|\^\{\([12]\)\}", formula)]
    spots = [m for m in re.finditer(r"[+-]|[1-8]", formula) if start and m.start() > start.start()]
    spots = [m for m in spots if not any(a <= m.start() < b for a, b in fixed)]
    if not spots:
        return None
    spot = random.Random(seed).choice(spots)
    new = {"+": "-", "-": "+"}.get(spot[0]) or str(int(spot[0]) + 1)
    return formula[: spot.start()] + new + formula[spot.end() :] + (f" for {conditions}" if conditions else "")


def errata(found: list[Equation]) -> Iterator[tuple[str, str]]:
    """Each corrected formula as it is and as it was."""
    for equation in found:
        if equation.number in ERRATA:
            new, old, conditions = ERRATA[equation.number]
            line = claim(equation)
            line += (", " if " for " in line else " for ") + conditions if conditions else ""
            assert new in line, (equation.number, line)
            yield f"{equation.number} new", line
            yield f"{equation.number} old", line.replace(new, old, 1)


def summary(results: dict[str, dict]) -> Iterator[str]:
    """A line for each chapter, and one for all."""
    for chapter in (*CHAPTERS, "all"):
        own = [result for number, result in results.items() if chapter in ("all", number.split(".")[0])]
        if own:
            counts = Counter(result["verdict"] for result in own)
            share = sum(counts[verdict] for verdict in VERIFIED) / len(own)
            median = statistics.median(result["seconds"] for result in own)
            listed = ", ".join(f"{counts[verdict]} {verdict}" for verdict in reversed(WORST_FIRST) if counts[verdict])
            yield f"{chapter:>3}: {share:4.0%} of {len(own):4} verified, median {median:.2f} s ({listed})"


def main() -> None:
    """Check what the options ask for, keeping the results between runs if a file is given."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", default="", help="a pattern for the equation numbers, such as '10\\.'")
    parser.add_argument("--sample", type=float, default=1.0, help="the share of the equations to take, seeded")
    parser.add_argument("--timeout", type=float, default=5.0)
    parser.add_argument("--keep", type=Path, help="a JSON file of results; what it holds is not checked again")
    parser.add_argument("--again", default="", help="the verdicts in that file to check again, with commas between")
    parser.add_argument("--slips", action="store_true")
    parser.add_argument("--errata", action="store_true")
    options = parser.parse_args()
    pages = [page for chapter in CHAPTERS for page in sorted(options.folder.glob(f"{chapter}.*.html"))]
    found = [equation for page in pages for equation in equations(page) if re.match(options.only, equation.number)]
    if not found:
        parser.error(f"{options.folder} holds no pages such as 5.5.html with these equations")
    if options.errata:
        for name, line in errata(found):
            print(name, outcome(line, options.timeout)["verdict"])
        return
    reasons = {equation.number: reason_to_leave_out(equation) for equation in found}
    for reason, count in Counter(reasons.values()).most_common():
        print(f"{count:5} {'left out: ' + reason if reason else 'taken'}")
    taken = [e for e in found if not reasons[e.number] and random.Random(e.number).random() < options.sample]
    kept = json.loads(options.keep.read_text()) if options.keep and options.keep.exists() else {}

    def result(key: str, line: str) -> dict:
        if kept.get(key, {}).get("line") != line or kept[key]["verdict"] in options.again.split(","):
            kept[key] = outcome(line, options.timeout)
            if options.keep:
                options.keep.write_text(json.dumps(kept))
        return kept[key]

    results = {equation.number: result(equation.number, claim(equation)) for equation in taken}
    print(*summary(results), sep="\n")
    if options.slips:
        lines = {n: with_slip(r["line"], n) for n, r in results.items() if r["verdict"] in VERIFIED}
        slipped = {n: result(f"{n} slip", line) for n, line in lines.items() if line}
        print("After a slip:", list(summary(slipped))[-1])
        print(*(f"{n}: {r['line']}" for n, r in slipped.items() if r["verdict"] in VERIFIED), sep="\n")


if __name__ == "__main__":
    main()
