r"""Check your own derivation: claim files, LaTeX or Markdown documents, or claims given here.

examples:
  rederive check -e "sqrt(x^2) = x" -a "x > 0"
  rederive check -e '\int_0^\infty e^{-x^2} dx = \frac{\sqrt\pi}{2}'
  rederive check paper.tex steps.claims

Exit status: 2 if anything could not be read, else 1 if a claim is refuted, else 3 if one is undecided, else 0.
"""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from derivations.cli.options import add_json
from derivations.cli.status import Status
from numerics.errors import InputError

if TYPE_CHECKING:
    from derivations.documents.records import Checks
    from derivations.readers.files.sources import Source


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="*", metavar="FILE", help="a claim file or a document; - is standard input")
    parser.add_argument("-e", "--claim", action="append", default=[], help="a claim; several make the lines of a file")
    parser.add_argument("-a", "--assume", action="append", default=[], metavar="ASSUMPTION", help="such as 'x > 0'")
    parser.add_argument("--timeout", type=float, default=20, metavar="SECONDS", help="for each claim (default: 20)")
    parser.add_argument("-v", "--verbose", action="store_true", help="give all evidence, and every unreadable line")
    parser.add_argument("-q", "--quiet", action="store_true", help="list only what is not well")
    parser.add_argument("--html", metavar="OUT", help="also write the result as a web page: a file, or a directory")
    add_json(parser)


def run(arguments: Namespace) -> Status:
    from derivations.documents.inputs import checked_claims
    from derivations.documents.records import Checks
    from derivations.report.claims import Listing, claims_json, summary

    if arguments.html is not None:
        from derivations.report.web.page import place_for_page

        page = place_for_page(arguments.html, may_be_file=True)
    records, listing = [], Listing(arguments.verbose)
    for _, record in checked_claims(_sources(arguments), arguments.assume, arguments.timeout, hard_stop=True):
        records.append(record)
        if not arguments.json and not (arguments.quiet and record.is_well):
            listing.add(record)
    listing.close()
    checks = Checks(records)
    if arguments.html is not None:
        from derivations.report.web.claims_page import claims_page
        from derivations.report.web.page import write_page

        write_page(page, claims_page(checks))
    if arguments.json:
        from derivations.report.console import print_json

        print_json(claims_json(checks))
    elif len(checks) > 1:
        print(summary(checks))
    return _status(checks)


def _sources(arguments: Namespace) -> list["Source"]:
    from derivations.readers.files.decoding import LARGEST_FILE
    from derivations.readers.files.sources import Source

    names = arguments.files or ["-"] * (not arguments.claim)
    if not arguments.files and names and (sys.stdin is None or sys.stdin.isatty()):
        raise InputError("nothing to check: name a file, or give a claim with -e (see rederive check --help)")
    sources = [
        Source.of("<stdin>", sys.stdin.buffer.read(LARGEST_FILE + 1)) if name == "-" else Source.read(Path(name))
        for name in names
    ]
    return sources + [Source.of("<claim>", "\n".join(arguments.claim), is_claims=True)] * bool(arguments.claim)


def _status(checks: "Checks") -> Status:
    ranked = {"unreadable": Status.BAD_INPUT, "refuted": Status.REFUTED, "undecided": Status.UNDECIDED}
    return next((status for name, status in ranked.items() if checks.counts[name]), Status.WELL)
