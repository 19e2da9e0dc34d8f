"""The audit in the terminal: verdicts by section, the errata, and the counts."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby

from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from derivations.audit.findings import Audit, Finding
from derivations.audit.premise_checks import PremiseCheck
from derivations.report.console import console, styled
from derivations.thesis import catalogue
from derivations.thesis.errata import CLASSES
from derivations.thesis.notation import as_text

_HEADINGS = {kind: f"{kind.capitalize()}. {meaning}" for kind, meaning in CLASSES.items()} | {None: "Refuted"}
_FEW = 25
_LONGEST_FORM = 180


def print_audit(audit: Audit, checks: list[PremiseCheck]) -> None:
    """A row for each entry when there are few, and for each section when there are many."""
    out = console()
    out.print(_by_entry(audit) if len(audit) <= _FEW else _by_section(audit))
    for kind, heading in _HEADINGS.items():
        errata = [finding for finding in audit.errata if finding.erratum == kind]
        if errata:
            out.print(Text(f"\n{heading}", "bold underline"))
        for finding in errata:
            out.print(Text.assemble("\n", (finding.id, "bold"), "  ", finding.title))
            out.print(fields(erratum_fields(finding), indent=2))
    for finding in audit:
        if finding.verdict == "undecided":
            out.print(Text.assemble("\n", (finding.id, "bold"), " is undecided: ", "; ".join(finding.evidence)))
    print_checks(checks)
    if len(audit) == len(catalogue.entries()):
        out.print(Text("\nNot checked", "bold underline"))
        out.print(fields((f"§{s.number}", f"{row.subject}: {row.reason}") for s, row in catalogue.not_checked()))
    out.print(_counts(audit))


def print_checks(checks: list[PremiseCheck]) -> None:
    """Each modelling premise with its error at the design point and the range where it serves."""
    out = console()
    if checks:
        out.print(
            Text("\nPremises against the full-wave solution. The algebra keeps its own verdict", "bold underline")
        )
    for check in checks:
        outcome = Text("serves", "green") if check.holds else Text("fails", "bold red")
        out.print(Text.assemble("\n", (", ".join(check.ids), "bold"), "  ", outcome, "  ", check.assumption))
        out.print(fields([*check.details[:3], ("error", check.error), *check.details[3:]], indent=2))


def fields(rows: Iterable[tuple[str, RenderableType]], indent: int = 0) -> Table:
    """Named values, with the names in a column of their own."""
    table = Table.grid(padding=(0, 2))
    table.add_column(style="dim", no_wrap=True)
    table.add_column(overflow="fold")
    for name, value in rows:
        table.add_row(" " * indent + name, value)
    return table


def erratum_fields(finding: Finding, with_forms: bool = True) -> Iterator[tuple[str, str]]:
    """What is printed, what is right, how far off, why, and what else it touches."""
    printed, correction, erratum = finding._judgement.printed, finding._judgement.correction, finding._erratum
    assert printed is not None
    if with_forms:
        wrong, right = finding._printed_lines[0], finding._correct_line
        wrong_text, right_text = _abridged(as_text(wrong), as_text(right)) if right else (as_text(wrong), "")
        yield "claimed" if finding._reading else "printed", wrong_text
        if correction:
            yield "correct", f"{right_text}  ({correction.verdict})"
    yield "off", finding._how_far_off
    if printed.repair:
        yield "repair", f"{printed.repair.change}: {printed.repair.right}"
    if erratum:
        yield "why", erratum.why
    if finding.inherited_from:
        yield "from", finding.inherited_from
    if touches := finding.touches:
        yield "touches", ", ".join(touches)


def _abridged(wrong: str, right: str) -> tuple[str, str]:
    """Two long forms, cut down to the stretch where they first differ; ``show`` has them whole."""
    if max(len(wrong), len(right)) <= _LONGEST_FORM:
        return wrong, right
    alike = next((place for place, (a, b) in enumerate(zip(wrong, right, strict=False)) if a != b), 0)
    start = max(0, wrong.rfind(" ", 0, max(0, alike - 30)))
    first, second = (
        ("…" if start else "") + text[start : start + _LONGEST_FORM] + ("…" if text[start + _LONGEST_FORM :] else "")
        for text in (wrong, right)
    )
    return first, second


def _by_entry(audit: Audit) -> Table:
    table = Table(box=None, header_style="dim", pad_edge=False)
    for heading in ("section", "entry", "verdict", ""):
        table.add_column(heading, no_wrap=bool(heading))
    for finding in audit:
        table.add_row(f"§{finding.section}", finding.id, styled(finding.verdict), finding.title)
        if finding._reading and finding.verdict != "refuted":
            table.add_row("", "", "", f"read as {as_text(finding._reading)}")
    return table


def _by_section(audit: Audit) -> Table:
    table = Table.grid(padding=(0, 2))
    table.add_column(no_wrap=True)
    table.add_column(overflow="fold")
    for section, group in groupby(audit, key=lambda finding: finding._entry.section):
        findings = Audit(group)
        table.add_row(Text(f"§{section.number}", "bold"), Text(section.title, "bold"))
        for verdict, count in findings.counts.items():
            if count:
                ids = "  ".join(finding.id for finding in findings if finding.verdict is verdict)
                table.add_row(Text.assemble(f"{count:4} ", styled(verdict)), ids)
    return table


def _counts(audit: Audit) -> Text:
    text = Text(f"\n{len(audit)} {'entry' if len(audit) == 1 else 'entries'}: ")
    text += Text(", ").join(Text.assemble(f"{count} ", styled(verdict)) for verdict, count in audit.counts.items())
    classes = Counter(finding.erratum for finding in audit.errata if finding.erratum)
    if classes:
        text += "\nErrata, as transcribed: " + ", ".join(f"{classes[kind]} {kind}" for kind in CLASSES if classes[kind])
    return text
