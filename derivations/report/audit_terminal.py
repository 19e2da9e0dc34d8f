"""The audit in the terminal: a summary of the whole, or each entry with the errata in full."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from itertools import groupby

from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from derivations.audit.findings import Audit, Finding
from derivations.audit.premise_checks import PremiseCheck
from derivations.claims.result import Verdict
from derivations.report.console import console, styled
from derivations.report.thesis import wording
from derivations.thesis import catalogue
from derivations.thesis.errata import CLASSES
from derivations.thesis.notation import as_text, inline

_HEADINGS = {kind: f"{kind.capitalize()}. {meaning}" for kind, meaning in CLASSES.items()} | {None: "Refuted"}
_MOST_UNSETTLED = 8
_NEXT = (
    ("rederive show ID", "one entry with its derivation; --chain starts from the premises"),
    ("rederive verify --all", "every entry, every erratum in full, and what cannot be checked"),
    ("rederive report DIR", "all of it as a web page"),
)


def print_summary(audit: Audit, checks: list[PremiseCheck]) -> None:
    """The counts by section, the errors and the premises that fail in a line each, and where to go next."""
    out = console()
    out.print(_counts(audit), end="\n\n")
    out.print(_by_section(audit))
    unsettled = [finding for finding in audit if not finding.is_settled]
    rows = [(finding.id, f"{finding.verdict}: {wording.evidence(finding)}") for finding in unsettled]
    more = [("…", f"and {len(rows) - _MOST_UNSETTLED} more")] if len(rows) > _MOST_UNSETTLED else []
    _print_list("Not settled", rows[:_MOST_UNSETTLED] + more)
    errors = [finding for finding in audit.errata if finding.erratum == "error"]
    _print_list("Errors, as transcribed", [(finding.id, _in_a_line(finding)) for finding in errors])
    failing = [(check.ids[0], f"{check.assumption}: {check.outcome}") for check in checks if not check.holds]
    _print_list("Premises that fail against the full-wave solution, where the algebra holds", failing)
    _print_list("Next", _NEXT)


def _print_list(heading: str, rows: Iterable[tuple[str, str]]) -> None:
    if rows := list(rows):
        console().print(Text(f"\n{heading}", "bold underline"))
        console().print(fields(rows))


def _in_a_line(finding: Finding) -> str:
    touches = f"; touches {len(finding.touches)} more" if finding.touches else ""
    return f"{finding.title}: {wording.size(finding)}{touches}"


def print_audit(audit: Audit, checks: list[PremiseCheck]) -> None:
    """A row for each entry, then the errata and the checks of the premises in full."""
    out = console()
    out.print(_by_entry(audit))
    for kind, heading in _HEADINGS.items():
        errata = [finding for finding in audit.errata if finding.erratum == kind]
        if errata:
            out.print(Text(f"\n{heading}", "bold underline"))
        for finding in errata:
            out.print(Text.assemble("\n", (finding.id, "bold"), "  ", finding.title))
            out.print(fields([*_forms(finding), *wording.erratum_notes(finding)], indent=2))
    for finding in audit:
        if finding.verdict == "undecided":
            out.print(Text.assemble("\n", (finding.id, "bold"), " is undecided: ", wording.evidence(finding)))
    print_checks(checks)
    if len(audit) == len(catalogue.entries()):
        unchecked = catalogue.not_checked()
        _print_list(
            "Not checked", ((f"§{section.number}", f"{row.subject}: {row.reason}") for section, row in unchecked)
        )
    out.print()
    out.print(_counts(audit))


def print_checks(checks: list[PremiseCheck], brief: Collection[PremiseCheck] = ()) -> None:
    """Each modelling premise with its error at the design point and the range where it serves; some in one line."""
    out = console()
    if checks:
        out.print(
            Text("\nPremises against the full-wave solution. The algebra keeps its own verdict", "bold underline")
        )
    for check in checks:
        outcome = Text("serves", "green") if check.holds else Text("fails", "bold red")
        heading = Text.assemble("\n", (", ".join(check.ids), "bold"), "  ", outcome, "  ", check.assumption)
        if check in brief:
            out.print(heading + f": {check.outcome}")
        else:
            out.print(heading)
            out.print(fields([*check.details[:3], ("error", check.error), *check.details[3:]], indent=2))


def fields(rows: Iterable[tuple[str, RenderableType]], indent: int = 0) -> Table:
    """Named values, with the names in a column of their own."""
    table = Table.grid(padding=(0, 2))
    table.add_column(style="dim", no_wrap=True)
    table.add_column(overflow="fold")
    for name, value in rows:
        table.add_row(" " * indent + name, value)
    return table


def verdict_of(finding: Finding) -> Text:
    """The verdict with the class of its erratum, or with its proviso."""
    kind = f" ({finding.erratum})" if finding.erratum else ""
    return Text.assemble(styled(finding.verdict), kind, f", {finding.proviso}" if finding.proviso else "")


def _forms(finding: Finding) -> Iterator[tuple[str, str]]:
    """What is claimed and what is right. A user's reading is shown back in the notation in which it was typed."""
    wrong, right, correction = finding._printed_lines[0], finding._correct_line, finding._judgement.correction
    if finding._reading:
        yield "claimed", as_text(wrong)
    elif finding.origin == "printed":
        yield "printed", inline(wrong)
    else:
        yield "in words", f"we read it as {inline(wrong)}"
    if right and correction:
        yield "correct", f"{inline(right)}  ({correction.verdict})"


def _by_entry(audit: Audit) -> Table:
    table = Table(box=None, header_style="dim", pad_edge=False)
    for heading in ("section", "entry", "verdict", ""):
        table.add_column(heading, no_wrap=bool(heading))
    for finding in audit:
        origin = {"words": " (said in words)", "ours": " (our remark)"}.get(finding.origin, "")
        table.add_row(f"§{finding.section}", finding.id, styled(finding.verdict), finding.title + origin)
        if finding.proviso:
            table.add_row("", "", "", f"{finding.verdict} {finding.proviso}")
        if finding._reading and finding.verdict != "refuted":
            table.add_row("", "", "", f"read as {as_text(finding._reading)}")
    return table


def _by_section(audit: Audit) -> Table:
    verdicts = [verdict for verdict, count in audit.counts.items() if count or verdict is not Verdict.UNDECIDED]
    table = Table(box=None, header_style="dim", pad_edge=False, padding=(0, 1, 0, 0))
    table.add_column("section", no_wrap=True)
    for verdict in verdicts:
        table.add_column(verdict, justify="right", no_wrap=True)
    table.add_column("")
    for section, group in groupby(audit, key=lambda finding: finding._entry.section):
        counts = Audit(group).counts
        table.add_row(f"§{section.number}", *(str(counts[verdict] or "·") for verdict in verdicts), f" {section.title}")
    return table


def _counts(audit: Audit) -> Text:
    text = Text(f"{len(audit)} {'entry' if len(audit) == 1 else 'entries'}: ")
    text += Text(", ").join(Text.assemble(f"{count} ", styled(verdict)) for verdict, count in audit.counts.items())
    classes = Counter(finding.erratum for finding in audit.errata if finding.erratum)
    if classes:
        text += "\nErrata, as transcribed: " + ", ".join(f"{classes[kind]} {kind}" for kind in CLASSES if classes[kind])
    return text
