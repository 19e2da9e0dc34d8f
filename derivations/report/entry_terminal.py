"""One entry in the terminal."""

from collections.abc import Iterator

from rich.text import Text

from derivations.audit.findings import Finding
from derivations.report.audit_terminal import erratum_fields, fields
from derivations.report.console import console, styled
from derivations.thesis import catalogue, notation


def print_entry(finding: Finding, as_latex: bool) -> None:
    """The mathematics first, each line under its name; then the words."""
    out = console()
    erratum = f" ({finding.erratum})" if finding.erratum else ""
    out.print(Text.assemble((finding.id, "bold"), f"  {finding.title}  ", styled(finding.verdict), erratum))
    out.print(Text(f"§{finding.section} {finding._entry.section.title}", "dim"))
    for name, line in finding._named_lines():
        out.print(Text(f"\n{name}", "dim"))
        if as_latex:
            out.print(notation.as_latex(line), soft_wrap=True)
        else:
            rows = notation.drawn(line, out.width - 2).splitlines()
            out.print("\n".join(f"  {row}".rstrip() for row in rows), soft_wrap=True)
    out.print()
    out.print(fields(row for row in _words(finding) if row[1]))
    out.print()


def _words(finding: Finding) -> Iterator[tuple[str, str]]:
    entry, judgement = finding._entry, finding._judgement
    yield "method" if judgement.printed else "meaning", entry.explanation
    yield "reading", entry.statement.reading
    yield "numbered", entry.misprint and f"({entry.misprint}) in the thesis"
    yield "domain", finding._domain
    yield "evidence", "; ".join(finding.evidence)
    if finding.counterexample:
        yield from erratum_fields(finding, with_forms=False)
    if judgement.correction:
        yield "correction", f"{judgement.correction.verdict}: {'; '.join(judgement.correction.evidence)}"
    yield "rests on", ", ".join(finding.depends_on)
    yield "premises", "\n".join(f"{id}  {catalogue.find(id).title}" for id in finding.premises)
    yield "used by", ", ".join(finding.used_by)
