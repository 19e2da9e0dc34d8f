"""One entry: printed, derived, the steps, the evidence, what it rests on and what rests on it.

An equation number that has several parts shows them all.
"""

from argparse import ArgumentParser, Namespace

from derivations.cli.options import add_json
from derivations.cli.status import Status


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("id", metavar="ID", help="an id or an equation number, such as II.81")
    parser.add_argument("--latex", action="store_true", help="write the mathematics as LaTeX, for pasting")
    add_json(parser)


def run(arguments: Namespace) -> Status:
    from derivations.audit.premise_checks import premise_checks
    from derivations.audit.verifying import verify
    from derivations.report.audit_json import audit_json
    from derivations.report.audit_terminal import print_checks
    from derivations.report.console import print_json
    from derivations.report.entry_terminal import print_entry

    audit = verify(arguments.id)
    checks = premise_checks({id for finding in audit for id in (finding.id, *finding.premises)})
    if arguments.json:
        print_json(audit_json(audit, checks))
    else:
        for finding in audit:
            print_entry(finding, as_latex=arguments.latex)
        print_checks(checks)
    return Status.of(finding.verdict for finding in audit if not finding.is_settled)
