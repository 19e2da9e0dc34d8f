"""The audit as JSON."""

from dataclasses import asdict
from typing import Any

from derivations.audit.findings import Audit, Finding
from derivations.audit.premise_checks import PremiseCheck
from derivations.report.counterexamples import counterexample_json
from derivations.report.thesis.wording import tolerance
from derivations.thesis import catalogue
from derivations.thesis.notation import as_latex, as_text


def audit_json(audit: Audit, checks: list[PremiseCheck]) -> dict[str, Any]:
    """The entries, their counts, the checks of their premises, and what cannot be checked in their sections."""
    sections = {finding.section for finding in audit}
    return {
        "entries": [_entry_json(finding) for finding in audit],
        "counts": audit.counts,
        "premise_checks": list(map(asdict, checks)),
        "not_checked": [
            {"section": section.number, "subject": row.subject, "reason": row.reason}
            for section, row in catalogue.not_checked()
            if section.number in sections
        ],
    }


def _entry_json(finding: Finding) -> dict[str, Any]:
    derived, correct, judgement = finding._derived_line, finding._correct_line, finding._judgement
    formula = "; ".join(map(as_text, finding._printed_lines))
    is_printed = finding.origin == "printed" or finding._reading is not None
    body: dict[str, Any] = {
        "id": finding.id,
        "label": finding.label,
        "section": finding.section,
        "title": finding.title,
        "verdict": finding.verdict,
        "proviso": finding.proviso or None,
        "origin": finding.origin,
        "printed": (is_printed and formula) or finding.title,
        "printed_latex": (is_printed and r", \quad ".join(map(as_latex, finding._printed_lines))) or None,
        "read_as": None if is_printed else formula,
        "derived": derived and as_text(derived),
        "steps": [{"does": s.does, "gives": s.gives, "gives_latex": s.gives_latex} for s in finding.steps],
        "tolerance": tolerance(finding) or None,
        "reading": finding._entry.statement.reading or None,
        "evidence": finding.evidence,
        "depends_on": finding.depends_on,
        "used_by": finding.used_by,
        "premises": finding.premises,
        "lemmas": finding.lemmas,
    }
    if finding.counterexample is not None:
        repair = judgement.printed and judgement.printed.repair
        body |= {
            "erratum": finding.erratum,
            "counterexample": counterexample_json(finding.counterexample),
            "correction": correct and as_text(correct),
            "correction_verdict": judgement.correction and judgement.correction.verdict,
            "why": finding._erratum and finding._erratum.why,
            "inherited_from": finding.inherited_from,
            "touches": finding.touches,
            "repair": repair and repair.change,
        }
    return body
