"""The derivation of one entry, or of a chain of them, in the terminal."""

from collections.abc import Iterable, Iterator

from rich.text import Text

from derivations.audit.findings import Audit, Finding
from derivations.report.audit_terminal import fields, verdict_of
from derivations.report.console import console, styled
from derivations.report.thesis import wording
from derivations.report.thesis.passages import Passage, alone, in_a_chain
from derivations.thesis import catalogue, notation
from derivations.thesis.lemmas import Lemma
from derivations.thesis.lines import Line


def print_entry(finding: Finding, as_latex: bool) -> None:
    """What the entry starts from, its steps and its result; then the evidence and the links."""
    out, entry = console(), finding._entry
    _print_heading(finding)
    for source in entry.depends_on if finding.verdict != "premise" else ():
        _print_lines(f"From {source.id}: {source.title}", source.result, as_latex)
    _print_body(alone(finding), as_latex)
    if caveat := wording.model_fails(finding):
        out.print(caveat, end="\n\n")
    out.print(fields(row for row in (*wording.notes(finding), *_background(finding)) if row[1]))
    out.print()


def print_chain(audit: Audit) -> None:
    """Every entry of a chain in order, with the lemmas where they are first needed."""
    out = console()
    for passage in in_a_chain(audit):
        _print_heading(passage.finding)
        _print_body(passage, as_latex=False)
        if rows := [row for row in wording.notes(passage.finding) if row[1]]:
            out.print(fields(rows))
            out.print()


def _print_heading(finding: Finding) -> None:
    out, entry = console(), finding._entry
    out.print(Text.assemble((finding.id, "bold"), f"  {finding.title}  ", verdict_of(finding)))
    out.print(Text(f"§{finding.section} {entry.section.title}", "dim"))
    if opening := wording.opening(finding):
        out.print(opening)


def _print_body(passage: Passage, as_latex: bool) -> None:
    out = console()
    for lemma in passage.lemmas:
        _print_lemma(lemma, as_latex)
    if passage.abbreviations:
        _print_lines("With", passage.abbreviations, as_latex)
    for number, step in enumerate(passage.steps, 1):
        _print_lines(f"{number}. {wording.sentence(step.does)}", [step.line], as_latex)
    results = passage.results
    for name in dict.fromkeys(name for name, _ in results):
        _print_lines(wording.sentence(name), [line for own, line in results if own == name], as_latex)
    out.print(f"\n{passage.outcome}\n" if passage.outcome else "")


def _print_lemma(lemma: Lemma, as_latex: bool) -> None:
    _print_lines(wording.lemma_heading(lemma), [lemma.line], as_latex)
    console().print(Text.assemble("\n  ", styled(lemma.trial.verdict), f": {lemma.trial.evidence}"))


def _print_lines(caption: str, lines: Iterable[Line], as_latex: bool) -> None:
    out = console()
    out.print(Text(f"\n{caption}", "dim"))
    for line in lines:
        rows = notation.drawn(line, out.width - 4).splitlines()
        text = notation.as_latex(line) if as_latex else "\n".join(f"    {row}".rstrip() for row in ["", *rows])
        out.print(text, soft_wrap=True)


def _background(finding: Finding) -> Iterator[tuple[str, str]]:
    yield "domain", wording.domain(finding)
    yield "evidence", wording.evidence(finding)
    yield "correction", wording.correction_evidence(finding)
    yield "rests on", ", ".join(finding.depends_on)
    yield "lemmas", "\n".join(finding.lemmas)
    yield "premises", "\n".join(f"{id}  {catalogue.find(id).title}" for id in finding.premises)
    yield "used by", ", ".join(finding.used_by)
