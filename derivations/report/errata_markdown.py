"""The manual's page of errata: ``python -m derivations.report.errata_markdown > docs/errata.md``."""

from collections.abc import Iterator, Mapping

from derivations.audit.findings import Audit, Finding
from derivations.audit.verifying import verify
from derivations.report.thesis.wording import tolerance
from derivations.thesis.errata import CLASSES
from derivations.thesis.notation import as_latex

_OPENING = """\
# Errata

What `rederive verify` refutes in the thesis, as transcribed. We have not seen the paper original, so a slip may belong
to the scan. The author computed in 1967, and a printed number is judged from the thesis's own rounded inputs. Each
correction has been through the same check as the printed form; `rederive show ID` gives the derivation. The *design
point* is the thesis's tube: a radius of 14 mm and a slot of 1 mm, at 9250 MHz.

This page is generated, by `python -m derivations.report.errata_markdown > docs/errata.md`."""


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
        claimed = "Printed" if finding.origin == "printed" else "Said in words. We read it as"
        yield f"- {claimed}: $`{as_latex(wrong)}`$\n- Correct: $`{as_latex(right)}`$"
    allowed = f" The tolerance is {tolerance(finding)}." if tolerance(finding) else ""
    source = f" From {finding.inherited_from}." if finding.inherited_from else ""
    yield erratum.why + allowed + source + (f" It touches {', '.join(finding.touches)}." if finding.touches else "")


if __name__ == "__main__":
    print(errata_markdown(verify()), end="")
