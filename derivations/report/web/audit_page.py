"""The whole audit as one page."""

from decimal import Decimal

from derivations.audit.findings import Audit, Finding
from derivations.reference.values.tables import Table
from derivations.report.audit_terminal import erratum_fields
from derivations.report.tables import percent
from derivations.report.web.cards import Card, Display
from derivations.report.web.figures import Picture
from derivations.report.web.graph import lay_out
from derivations.report.web.page import render
from derivations.thesis import catalogue
from derivations.thesis.errata import CLASSES
from derivations.thesis.notation import as_latex
from derivations.thesis.statements import Equation, Formula
from numerics.value import Value

_HEADLINES = 6


def audit_page(audit: Audit, tables: list[Table], pictures: list[Picture]) -> str:
    """The page's HTML."""
    errors = sorted((finding for finding in audit.errata if finding.erratum == "error"), key=_weight, reverse=True)
    return render(
        "audit.html",
        audit=audit,
        cards=list(map(_card, audit)),
        sections={f.section: f"§{f.section} {f._entry.section.title}" for f in audit},
        sections_are="sections",
        classes=CLASSES,
        errors=errors,
        well_founded=_sound_results(audit),
        checks=audit.premise_checks,
        graph=lay_out(audit),
        pictures=pictures,
        tables=tables,
        percent=percent,
        size=_size,
        beside=_beside,
        not_checked=catalogue.not_checked(),
    )


def _weight(finding: Finding) -> int:
    """A result matters if much leads up to it and much follows from it."""
    return len(finding._entry.ancestors) * (1 + len(finding.touches if finding.erratum else finding.used_by))


def _sound_results(audit: Audit) -> list[Finding]:
    """The weightiest proved equations, at most one a section, in the thesis's order."""
    proved = [finding for finding in audit if finding.verdict == "proved" and finding.id == finding.label]
    best = sorted({finding.section: finding for finding in sorted(proved, key=_weight)}.values(), key=_weight)
    return [finding for finding in proved if finding in best[-_HEADLINES:]]


def _size(finding: Finding) -> str:
    """How wrong an erratum is. At an arbitrary point of a formula, only a change of sign means anything."""
    assert finding.counterexample is not None
    if not isinstance(finding._entry.statement, (Formula, Equation)):
        return finding.counterexample.gap
    return "the sign is wrong" if finding.printed == -finding.correction else "it does not hold"


def _beside(printed: str, value: Value) -> str:
    """The value with the same power of ten as the printed cell."""
    _, mark, exponent = printed.partition("e")
    return f"{Decimal(value.re).scaleb(-int(exponent or 0)):f}{mark}{exponent}"


def _card(finding: Finding) -> Card:
    entry, correction = finding._entry, finding._judgement.correction
    lines = [(name, as_latex(line)) for name, line in finding._named_lines()]
    main = [(name, latex) for name, latex in lines if name in ("printed", "correct", "derived")]
    formulas = [Display.of(*line) for line in main]
    if finding.erratum:
        formulas[:2] = Display.pair(("printed", "correct"), main[0][1], main[1][1])
    notes = [("method" if finding.evidence else "meaning", entry.explanation), ("reading", entry.statement.reading)]
    if finding.counterexample:
        notes += [row for row in erratum_fields(finding, with_forms=False) if row[0] not in ("from", "touches")]
    return Card(
        anchor=finding.id,
        heading=finding.id,
        title=finding.title,
        section=finding.section,
        verdict=finding.verdict,
        badge=finding.erratum or "",
        formulas=formulas,
        notes=[*notes, *(("full-wave", check.summary) for check in finding.premise_checks)],
        steps=[Display.of(*line) for line in lines if line not in main],
        details=[
            ("domain", finding._domain),
            ("evidence", "; ".join(finding.evidence)),
            ("correction", f"{correction.verdict}: {'; '.join(correction.evidence)}" if correction else ""),
        ],
        links=[
            ("inherited from", [finding.inherited_from] if finding.inherited_from else []),
            ("touches", finding.touches),
            ("rests on", finding.depends_on),
            ("premises", finding.premises),
            ("used by", finding.used_by),
        ],
    )
