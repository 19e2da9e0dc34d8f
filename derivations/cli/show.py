"""One entry with its derivation: what it starts from, the steps, the printed form, and the evidence.

An equation number that has several parts shows them all.

examples:
  rederive show I.42
  rederive show II.81 --chain
  rederive show II.25 --chain --latex > II.25.tex
"""

from argparse import ArgumentParser, Namespace

from derivations.cli.options import add_json
from derivations.cli.status import Status


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("id", metavar="ID", help="an id or an equation number, such as II.81")
    parser.add_argument("--chain", action="store_true", help="the whole derivation, from the premises on")
    parser.add_argument(
        "--latex", action="store_true", help="write the mathematics as LaTeX; with --chain, a document that compiles"
    )
    add_json(parser)


def run(arguments: Namespace) -> Status:
    from derivations.audit.premise_checks import premise_checks
    from derivations.audit.verifying import verify
    from derivations.report.audit_json import audit_json
    from derivations.report.audit_terminal import print_checks
    from derivations.report.console import print_json, progress_bar
    from derivations.report.entry_terminal import print_chain, print_entry
    from derivations.report.thesis.chain_latex import chain_document
    from derivations.thesis.catalogue import select

    with progress_bar("deriving") as progress:
        audit = verify(arguments.id, chain=arguments.chain, progress=progress)
    ids = {id for finding in audit for id in (finding.id, *finding.premises)}
    if arguments.json:
        print_json(audit_json(audit, premise_checks(ids)))
    elif arguments.chain and arguments.latex:
        print(chain_document(audit, [entry.id for entry in select([arguments.id])]), end="")
    else:
        if arguments.chain:
            print_chain(audit)
        for finding in () if arguments.chain else audit:
            print_entry(finding, as_latex=arguments.latex)
        checks = premise_checks(ids)
        print_checks(checks, brief=[check for check in checks if check not in audit.premise_checks])
    return Status.of(finding.verdict for finding in audit if not finding.is_settled)
