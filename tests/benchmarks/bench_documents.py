"""How much of real documents is read and verified, how long it takes, and how many planted slips are caught.

    python tests/benchmarks/bench_documents.py FOLDER [--sample 5] [--slips 4] [--causes] [--refutations]

Under FOLDER, a directory with a file MAIN is one document, and MAIN names its main file. Without any MAIN, each file is
a document. A formula is one link of a displayed chain, read or not.

A formula is judged to be a step from the text alone, never from its verdict: it is a later link of a chain, or an arrow
or the prose ("hence", "this gives") calls it a consequence. Steps that the author does not announce are left out.

A slip is planted in the right side of a verified equality, one at a time, and the document is checked again. Now and
then such an edit leaves the line true, as 2C for an arbitrary constant C does; --missed lists the lines to read.
"""

import gc
import random
import re
import time
from argparse import ArgumentParser, Namespace
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from derivations.checker.worker import Worker
from derivations.documents.memory import Memory
from derivations.documents.records import CheckedClaim
from derivations.documents.session import Session
from derivations.readers.files.sources import Source
from derivations.readers.formulas.scope import Scope
from derivations.readers.formulas.statements import SO, Cue, Statement
from derivations.readers.formulas.syntax import Node, Row, rows_within, spelled

SUFFIXES = (".tex", ".md", ".qmd", ".rmd", ".ipynb")
OUTCOMES = ("verified", "premise", "refuted", "undecided", "unreadable")
SLIPS = ("sign", "factor", "power", "lost term", "swapped symbol")


@dataclass
class Tally:
    """The counts of one document, or of all."""

    formulas: Counter[str] = field(default_factory=Counter)
    steps: Counter[str] = field(default_factory=Counter)
    slips: defaultdict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    causes: defaultdict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    seconds: float = 0.0

    def row(self, name: str) -> str:
        """A line of the table."""
        count, steps = self.formulas.total(), self.steps.total()
        counts = (count - self.formulas["unreadable"], *(self.formulas[outcome] for outcome in OUTCOMES[:4]))
        shares = "".join(f"{share(part, count):>10}" for part in counts)
        return f"{name[:32]:32}{count:9}{shares}{steps:7}{share(self.steps['verified'], steps):>10}{self.seconds:9.1f}"


class Edited:
    """A source with other statements in place of its own."""

    def __init__(self, source: Source, statements: list[Statement]) -> None:
        self._source, self._statements = source, statements

    def statements(self) -> list[Statement]:
        return self._statements

    def __getattr__(self, name: str) -> object:
        return getattr(object.__getattribute__(self, "_source"), name)


def share(part: int, whole: int) -> str:
    return f"{100 * part / whole:.1f}%" if whole else "-"


def documents(folder: Path) -> list[tuple[str, Path]]:
    if folder.is_file():
        return [(folder.name, folder)]
    named = [(main.parent.name, main.parent / main.read_text().strip()) for main in sorted(folder.rglob("MAIN"))]
    return named or [(path.name, path) for path in sorted(folder.rglob("*")) if path.suffix.lower() in SUFFIXES]


def outcome(record: CheckedClaim) -> str:
    return "verified" if record.verdict and record.verdict.holds else str(record.verdict or "unreadable")


def is_step(record: CheckedClaim, statement: Statement) -> bool:
    return (record.link or (1,))[0] > 1 or statement.cue is Cue.CONSEQUENCE or SO in statement.sources


def edits(row: Row, kind: str, letters: list[Node], is_top: bool = True) -> Iterator[Row]:
    """Every way to plant a slip of this kind in a row."""
    signs = [place for place, node in enumerate(row) if node.kind == "sign" and node.text in "+-"]
    at = row[0].at if row else 0
    if kind == "factor" and is_top:
        for place in sorted({0, *(place + 1 for place in signs)} - set(signs)):
            yield (*row[:place], Node("number", "2", at), Node("times", "*", at), *row[place:])
    if kind == "sign" and is_top and 0 not in signs:
        yield (Node("sign", "-", at), *row)
    for place in signs:
        if kind == "sign":
            yield (*row[:place], replace(row[place], text="+-"[row[place].text == "+"]), *row[place + 1 :])
        elif kind == "lost term" and place:
            yield (*row[:place], *row[next((later for later in signs if later > place), len(row)) :])
    for place, node in enumerate(row):
        for new in edited_nodes(node, kind, letters):
            yield (*row[:place], new, *row[place + 1 :])


def edited_nodes(node: Node, kind: str, letters: list[Node]) -> Iterator[Node]:
    power = node.script("sup")
    if kind == "power" and spelled(power).isdigit():
        higher = (Node("number", str(int(spelled(power)) + 1), node.at),)
        yield node.without("sup").marked(Node("sup", "", node.at, (higher,)))
    if kind == "swapped symbol" and is_quantity(node):
        powers = tuple(mark for mark in node.marks if mark.kind == "sup")
        yield from (other.without("sup").marked(*powers) for other in letters if other.name != node.name)
    if node.kind in ("group", "frac", "call"):
        for place, inner in enumerate(node.rows):
            for new in edits(inner, kind, letters, is_top=False):
                yield replace(node, rows=(*node.rows[:place], new, *node.rows[place + 1 :]))


def is_quantity(node: Node) -> bool:
    return node.kind == "letter" and node.text not in ("d", "partial", "e", "Delta", "O")


def planted(statement: Statement, link: int, kind: str, chance: random.Random) -> Statement | None:
    """The statement with a slip in the right side of this link, if one of this kind fits there."""
    row = statement.formula.row
    signs = [place for place, node in enumerate(row) if node.kind == "relation"] + [len(row)]
    if link >= len(signs) or row[signs[link - 1]].text != "=":
        return None
    start, end = signs[link - 1] + 1, signs[link]
    letters = list({node.name: node for inner in rows_within(row) for node in inner if is_quantity(node)}.values())
    options = [] if spelled(row[start:end]) == "0" else list(edits(row[start:end], kind, letters))
    if not options:
        return None
    return replace(
        statement, formula=replace(statement.formula, row=(*row[:start], *chance.choice(options), *row[end:]))
    )


def plant(source: Source, verified: list[CheckedClaim], run: "Run", memory: Memory) -> None:
    statements, chance = source.statements(), random.Random(f"{run.options.seed} {len(source.text)}")
    places = {(statement.start, statement.end): place for place, statement in enumerate(statements)}
    spans = Counter((statement.start, statement.end) for statement in statements)
    trials = [(record, kind) for record in verified if spans[record.span] == 1 for kind in SLIPS]
    chance.shuffle(trials)
    left = run.options.slips
    for record, kind in trials:
        place = places[record.span]
        if not left or not (slip := planted(statements[place], (record.link or (1,))[0], kind, chance)):
            continue
        left -= 1
        rest = [later for later in statements[place + 1 :] if later.section == slip.section]
        records = run.checked(Edited(source, [*statements[:place], slip, *rest]), memory)
        own = [new for new in records if new.span == record.span and new.link == record.link]
        outcomes = list(map(outcome, own))
        found = "refuted" if "refuted" in outcomes else outcomes[0] if outcomes else "premise"
        run.total.slips[kind][found] += 1
        if run.options.missed and found != "refuted":
            print(f"    {record.file}:{record.line}: {kind}, {found}: {spelled(slip.formula.row)}")
            print(*(f"        {new.read_as}: {new.result.evidence[0]}" for new in own if new.verdict), sep="\n")


class Run:
    """One run of the benchmark."""

    def __init__(self, options: Namespace, worker: Worker) -> None:
        self.options, self.worker, self.total = options, worker, Tally()

    def checked(self, source: Source | Edited, memory: Memory) -> list[CheckedClaim]:
        return list(Session(source, Scope(), self.worker, self.options.timeout, memory=memory).run())

    def document(self, name: str, path: Path) -> None:
        start, memory = time.perf_counter(), Memory()
        source = Source.read(path)
        records = self.checked(source, memory)
        own = Tally(seconds=time.perf_counter() - start)
        self.total.seconds += own.seconds
        displayed = {(s.start, s.end): s for s in source.statements() if not s.is_inline}
        inline = {(s.start, s.end) for s in source.statements()} - set(displayed)
        records = [record for record in records if record.span not in inline]
        steps = [r for r in records if r.span in displayed and is_step(r, displayed[r.span])]
        for tally in (own, self.total):
            tally.formulas.update(map(outcome, records))
            tally.steps.update(map(outcome, steps))
        if not self.options.totals:
            print(own.row(name), flush=True)
            self.list_records(records, steps)
        if self.options.slips:
            plant(source, [r for r in records if outcome(r) == "verified" and r.span in displayed], self, memory)

    def list_records(self, records: list[CheckedClaim], steps: list[CheckedClaim]) -> None:
        for record in records:
            if record.error:
                cause = re.sub(r"\d+", "N", record.error.reason)
                self.total.causes[cause].append(f"{record.file}:{record.line}: {record.source.strip()[:110]}")
            if self.options.refutations and outcome(record) == "refuted":
                print(f"{record}\n    written: {' '.join(record.written.split())}")
        for record in steps * self.options.steps:
            if outcome(record) in ("premise", "undecided"):
                print(record)

    def report(self) -> None:
        total = self.total
        print(total.row("all"))
        print(", ".join(f"{total.formulas[outcome]} {outcome}" for outcome in OUTCOMES), end="; ")
        print(f"{250 * total.seconds / max(total.formulas.total(), 1):.1f} s for 250 formulas")
        if total.slips:
            print(f"\n{'planted slip':16}{'count':>7}" + "".join(f"{outcome:>12}" for outcome in OUTCOMES))
            for kind, found in (*sorted(total.slips.items()), ("all", sum(total.slips.values(), Counter()))):
                print(
                    f"{kind:16}{found.total():7}" + "".join(f"{share(found[o], found.total()):>12}" for o in OUTCOMES)
                )
        for cause, places in sorted(total.causes.items(), key=lambda item: -len(item[1]))[: self.options.causes]:
            print(f"{len(places):5} {cause}\n        {places[len(places) // 2]}")


def main() -> None:
    parser = ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--only", default="", metavar="PATTERN", help="the documents whose name matches")
    parser.add_argument("--sample", type=int, metavar="N", help="N documents, drawn with the seed")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument(
        "--slips", type=int, default=5, metavar="N", help="slips to plant in each document (default: 5)"
    )
    parser.add_argument("--timeout", type=float, default=20, metavar="SECONDS", help="for each claim (default: 20)")
    parser.add_argument("--totals", action="store_true", help="show nothing of any single document")
    parser.add_argument(
        "--causes", type=int, nargs="?", const=40, default=0, metavar="N", help="of unreadable formulas"
    )
    parser.add_argument("--refutations", action="store_true", help="list each")
    parser.add_argument("--steps", action="store_true", help="list each step that is a premise or undecided")
    parser.add_argument("--missed", action="store_true", help="list each planted slip that is not refuted")
    options = parser.parse_args()
    gc.set_threshold(200_000)  # As the command does.
    options.missed &= not options.totals
    found = [(name, path) for name, path in documents(options.folder) if re.search(options.only, name)]
    if options.sample:
        found = sorted(random.Random(options.seed).sample(found, min(options.sample, len(found))))
    heads = "".join(f"{head:>10}" for head in ("read", *OUTCOMES[:4]))
    print(f"{'document':32}{'formulas':>9}{heads}{'steps':>7}{'verified':>10}{'seconds':>9}")
    with Worker(True) as worker:
        run = Run(options, worker)
        for name, path in found:
            run.document(name, path)
    run.report()


if __name__ == "__main__":
    main()
