"""Re-derive and check the thesis, or some of its entries.

examples:
  rederive verify
  rederive verify --all
  rederive verify II.81 "II.7*" --section I.6
  rederive verify II.81 --claim "cosh(gamma*l) = cos(beta_1*l) - I*sin(beta_1*l)/(2*Y_s)"
"""

from argparse import ArgumentParser, Namespace

from derivations.cli.options import add_json
from derivations.cli.status import Status

_MANY = 10


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("ids", nargs="*", metavar="ID", help="an id, an equation number, a pattern, or a chapter")
    parser.add_argument("--section", action="append", default=[], help="a section, such as II.4; the same as §II.4")
    parser.add_argument("--claim", metavar="TEXT", help="try this reading of the one entry, instead of the printed one")
    parser.add_argument("--all", action="store_true", help="list every entry and every erratum, and not the summary")
    add_json(parser)


def run(arguments: Namespace) -> Status:
    from derivations.audit.verifying import verify
    from derivations.report.audit_json import audit_json
    from derivations.report.audit_terminal import print_audit, print_summary
    from derivations.report.console import print_json, progress_bar

    names = [*arguments.ids, *(f"§{section.removeprefix('§')}" for section in arguments.section)]
    with progress_bar("verifying") as progress:
        audit = verify(*names, claim=arguments.claim, progress=progress)
        # A few formulas are answered at once; `show` gives the full-wave checks that go with them.
        is_quick = len(audit) < _MANY and all(finding.verdict != "premise" for finding in audit)
        checks = [] if is_quick else audit.premise_checks
    if arguments.json:
        print_json(audit_json(audit, checks))
    elif names or arguments.all:
        print_audit(audit, checks)
    else:
        print_summary(audit, checks)
    return Status.of(finding.verdict for finding in audit if not finding.is_settled)
