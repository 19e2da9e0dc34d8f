"""Write the whole audit as a web page, DIR/index.html, which opens from disk with no network."""

from argparse import ArgumentParser, Namespace

from derivations.cli.options import add_json
from derivations.cli.status import Status


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("directory", metavar="DIR", help="made if it is not there; other files in it are left alone")
    add_json(parser)


def run(arguments: Namespace) -> Status:
    from derivations.audit.verifying import verify
    from derivations.report.console import print_json, progress_bar
    from derivations.report.web.site import write_report

    with progress_bar("writing the report") as progress:
        page = write_report(arguments.directory, progress)
    if arguments.json:
        print_json({"page": str(page)})
    else:
        print(f"wrote {page}")
    return Status.of(finding.verdict for finding in verify() if not finding.is_settled)
