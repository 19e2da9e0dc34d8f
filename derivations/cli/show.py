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
    from derivations.auditing import verify
    from derivations.report.audit_json import audit_json
    from derivations.report.console import print_json
    from derivations.report.entry_terminal import print_entry

    audit = verify(arguments.id)
    if arguments.json:
        print_json(audit_json(audit))
    else:
        for finding in audit:
            print_entry(finding, as_latex=arguments.latex)
    return Status.UNDECIDED if any(finding.verdict == "undecided" for finding in audit) else Status.WELL
