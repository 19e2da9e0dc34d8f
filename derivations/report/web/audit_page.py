"""The whole audit as one page."""

from collections.abc import Iterator
from decimal import Decimal

from derivations.audit.findings import Audit, Finding
from derivations.reference.values.tables import Table, percent
from derivations.report.thesis import wording
from derivations.report.thesis.passages import alone
from derivations.report.web.cards import Card, Display
from derivations.report.web.figures import Picture
from derivations.report.web.graph import lay_out
from derivations.report.web.mathml import lettered, mathml
from derivations.report.web.page import render
from derivations.thesis import catalogue
from derivations.thesis.errata import CLASSES
from derivations.thesis.glossary import listed
from derivations.thesis.typeset.letters import letter
from numerics.parallel import each
from numerics.value import Value

#: The results that readers come for.
_BEST_KNOWN = ("I.24", "I.42", "II.25", "II.67", "II.72", "II.81")


def audit_page(audit: Audit, tables: list[Table], pictures: list[Picture]) -> str:
    """The page's HTML."""
    checks = audit.premise_checks
    errors = sorted((finding for finding in audit.errata if finding.erratum == "error"), key=_weight, reverse=True)
    cards = {card.anchor: card for card in each(_card, audit)}
    return render(
        "audit.html",
        audit=audit,
        cards=list(cards.values()),
        card_by_id=cards,
        accounts={finding.section: lettered(finding._entry.section.account) for finding in audit},
        symbols=[(mathml(letter(name).latex()), meaning) for name, meaning in listed()],
        lettered=lettered,
        model_fails=wording.model_fails,
        sections={f.section: f"§{f.section} {f._entry.section.title}" for f in audit},
        sections_are="sections",
        classes=CLASSES,
        errors=errors,
        well_founded=[finding for finding in audit if finding.id in _BEST_KNOWN and finding.verdict.holds],
        checks=checks,
        graph=lay_out(audit),
        pictures=pictures,
        tables=tables,
        percent=percent,
        size=wording.size,
        beside=_beside,
        not_checked=catalogue.not_checked(),
    )


def _weight(finding: Finding) -> int:
    """An error matters if much leads up to it and much follows from it."""
    return len(finding._entry.ancestors) * (1 + len(finding.touches))


def _beside(printed: str, value: Value) -> str:
    """The value with the same power of ten as the printed cell."""
    _, mark, exponent = printed.partition("e")
    return f"{Decimal(value.re).scaleb(-int(exponent or 0)):f}{mark}{exponent}"


def _formulas(finding: Finding) -> list[Display]:
    if finding._correct_line:
        return Display.pair((finding._claim_name, "correct"), finding._printed_lines[0], finding._correct_line)
    return [Display.of(name, line) for name, line in finding._results()]


def _steps(finding: Finding) -> Iterator[Display]:
    passage = alone(finding)
    for source in finding._entry.depends_on if passage.steps else ():
        yield from (Display.of(lettered(f"From {source.id}: {source.title}"), line) for line in source.result)
    for lemma in passage.lemmas:
        yield Display.of(lettered(wording.lemma_heading(lemma)), lemma.line)
    yield from (Display.of("With", line) for line in passage.abbreviations)
    for number, step in enumerate(passage.steps, 1):
        yield Display.of(lettered(f"{number}. {wording.sentence(step.does)}"), step.line)


def _card(finding: Finding) -> Card:
    notes = [("method" if finding.evidence else "meaning", finding._entry.explanation), *wording.notes(finding)]
    notes += [("full-wave", check.summary) for check in finding.premise_checks]
    details = [
        ("domain", wording.domain(finding)),
        ("evidence", wording.evidence(finding)),
        ("correction", wording.correction_evidence(finding)),
        ("lemmas", "\n".join(finding.lemmas)),
    ]
    proviso = finding.proviso and f"{finding.verdict.capitalize()} {finding.proviso}."
    return Card(
        anchor=finding.id,
        heading=finding.id,
        title=lettered(finding.title),
        section=finding.section,
        verdict=finding.verdict,
        badge=finding.erratum or "",
        caveat=lettered(" ".join(filter(None, [wording.origin(finding), proviso, wording.model_fails(finding)]))),
        formulas=_formulas(finding),
        notes=[(name, lettered(text)) for name, text in notes if name not in ("from", "touches")],
        steps=list(_steps(finding)),
        details=[(name, lettered(text)) for name, text in details],
        links=[
            ("inherited from", [finding.inherited_from] if finding.inherited_from else []),
            ("touches", finding.touches),
            ("rests on", finding.depends_on),
            ("premises", finding.premises),
            ("used by", finding.used_by),
        ],
    )
