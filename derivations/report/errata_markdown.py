"""The manual's page of errata: ``python -m derivations.report.errata_markdown > docs/errata.md``."""

from collections.abc import Iterator, Mapping

from derivations.audit.findings import Audit, Finding
from derivations.audit.verifying import verify
from derivations.thesis.errata import CLASSES
from derivations.thesis.notation import as_latex

_OPENING = """\
# Errata

What `rederive verify` refutes in the thesis, as transcribed. We have not seen the paper original, so a slip may belong
to the scan. Each correction has been through the same check as the printed form; `rederive show ID` gives the
derivation. This page is generated, by `python -m derivations.report.errata_markdown > docs/errata.md`."""


def errata_markdown(audit: Audit) -> str:
    """The errata by class, in the thesis's order."""
    blocks = [_OPENING]
    for kind, meaning in CLASSES.items():
        blocks += [f"## {kind.capitalize()}", f"{meaning}."]
        blocks += [block for finding in audit.errata if finding.erratum == kind for block in _blocks(finding)]
    return "\n\n".join(blocks) + "\n"


def _blocks(finding: Finding) -> Iterator[str]:
    wrong, right, erratum = finding._printed_lines[0], finding._correct_line, finding._erratum
    assert right is not None and erratum is not None
    yield f"### {finding.id}: {finding.title}"
    if isinstance(wrong.right, Mapping) and isinstance(right.right, Mapping):
        columns = {"Printed": wrong.right, "Correct": right.right}
        rows = [["", *right.right], ["---"] * (len(right.right) + 1)]
        rows += [[name, *(cells.get(row, "") for row in right.right)] for name, cells in columns.items()]
        yield "\n".join(f"| {' | '.join(row)} |" for row in rows)
    else:
        yield f"- Printed: $`{as_latex(wrong)}`$\n- Correct: $`{as_latex(right)}`$"
    source = f" From {finding.inherited_from}." if finding.inherited_from else ""
    yield erratum.why + source + (f" It touches {', '.join(finding.touches)}." if finding.touches else "")


if __name__ == "__main__":
    print(errata_markdown(verify()), end="")
