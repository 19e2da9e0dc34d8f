"""The whole audit as one page."""

from decimal import Decimal

from derivations.audit.findings import Audit, Finding
from derivations.reference.values.tables import Table, percent
from derivations.report.thesis import wording
from derivations.report.thesis.passages import abbreviations
from derivations.report.web.cards import Card, Display
from derivations.report.web.figures import Picture
from derivations.report.web.graph import lay_out
from derivations.report.web.page import render
from derivations.thesis import catalogue
from derivations.thesis.errata import CLASSES
from derivations.thesis.notation import as_latex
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
        size=wording.size,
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


def _beside(printed: str, value: Value) -> str:
    """The value with the same power of ten as the printed cell."""
    _, mark, exponent = printed.partition("e")
    return f"{Decimal(value.re).scaleb(-int(exponent or 0)):f}{mark}{exponent}"


def _formulas(finding: Finding) -> list[Display]:
    if finding._correct_line:
        return Display.pair(
            (finding._claim_name, "correct"), as_latex(finding._printed_lines[0]), as_latex(finding._correct_line)
        )
    return [Display.of(name, as_latex(line)) for name, line in finding._results()]


def _card(finding: Finding) -> Card:
    entry = finding._entry
    notes = [("method" if finding.evidence else "meaning", entry.explanation), *wording.notes(finding)]
    steps = [Display.of("with", as_latex(line)) for line in abbreviations(entry)]
    steps += [
        Display.of(f"{i}. {wording.sentence(step.does)}", step.gives_latex) for i, step in enumerate(finding.steps, 1)
    ]
    return Card(
        anchor=finding.id,
        heading=finding.id,
        title=finding.title,
        section=finding.section,
        verdict=finding.verdict,
        badge=finding.erratum or "",
        formulas=_formulas(finding),
        notes=[*notes, *(("full-wave", check.summary) for check in finding.premise_checks)],
        steps=steps,
        details=[
            ("domain", wording.domain(finding)),
            ("evidence", wording.evidence(finding)),
            ("correction", wording.correction_evidence(finding)),
        ],
        links=[
            ("inherited from", [finding.inherited_from] if finding.inherited_from else []),
            ("touches", finding.touches),
            ("rests on", finding.depends_on),
            ("premises", finding.premises),
            ("used by", finding.used_by),
        ],
    )
