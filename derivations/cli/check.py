r"""Check your own derivation: LaTeX or Markdown documents, notebooks, claim files, or claims given here.

examples:
  rederive check paper.tex --html paper.html
  rederive check notes/*.md --macros macros.tex --fail-on refuted
  rederive check -e "sqrt(x^2) = x" -a "x > 0"
  rederive check -e '\int_0^\infty e^{-x^2} dx = \frac{\sqrt\pi}{2}'

Exit status: 2 if anything could not be read, else 1 if a claim is refuted, else 3 if one is undecided, else 0.
"""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING

from derivations.cli.options import add_json
from derivations.cli.parser import nearest
from derivations.cli.status import Status
from numerics.errors import InputError

if TYPE_CHECKING:
    from derivations.readers.files.sources import Source
    from derivations.report.documents.review import Review

#: What may make the command fail, the gravest first.
_FAILURES = {
    "unreadable": Status.BAD_INPUT,
    "refuted": Status.REFUTED,
    "undecided": Status.UNDECIDED,
    "premise": Status.UNDECIDED,
    "confirmed": Status.UNDECIDED,
}


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="*", metavar="FILE", help="a document or a claim file; - is standard input")
    add("-e", "--claim", action="append", default=[], help="a claim; several make the lines of a file")
    add("-a", "--assume", action="append", default=[], metavar="ASSUMPTION", help="such as 'x > 0'")
    add("--macros", action="append", default=[], metavar="FILE", help="LaTeX definitions, or a site's table of macros")
    add("--strict", action="store_true", help="assume nothing that a document does not say")
    add("--fail-on", metavar="VERDICT,…", help="what sets the exit status (default: unreadable,refuted,undecided)")
    add("--watch", action="store_true", help="check again whenever a file is saved, until Ctrl-C")
    add("--timeout", type=float, default=20, metavar="SECONDS", help="for each claim (default: 20)")
    add("-v", "--verbose", action="store_true", help="list every line with all its evidence")
    add("-q", "--quiet", action="store_true", help="list only refuted, undecided and unreadable lines")
    add("--html", metavar="OUT", help="also write the result as a web page: a file, or a directory")
    add_json(parser)


def run(arguments: Namespace) -> Status:
    command = _Command(arguments)
    if not arguments.watch:
        return command.check()
    if not arguments.files or "-" in arguments.files:
        raise InputError("--watch needs files to watch, and cannot read standard input")
    from derivations.cli.watching import watch

    watch(command.check, lambda: command.files)


class _Command:
    """The checks of one command line; under --watch there are many, which share their answers."""

    def __init__(self, arguments: Namespace) -> None:
        self.arguments, self.failures = arguments, _failures(arguments.fail_on)
        #: All that a check has read or looked for.
        self.files = {Path(name) for name in (*arguments.files, *arguments.macros)}
        from derivations.documents.memory import Memory

        self.memory, self.page = Memory(), None
        if arguments.html is not None:
            from derivations.report.web.page import place_for_page

            self.page = place_for_page(arguments.html, may_be_file=True)

    def check(self) -> Status:
        from derivations.documents.records import Checks
        from derivations.report.documents.review import counts_in_words

        reviews = self._reviews(self._sources())
        checks = Checks(claim for review in reviews for claim in review.checks)
        skipped = [one for review in reviews for one in review.skipped]
        has_document = any(review.source.is_document for review in reviews)
        if self.page:
            from derivations.report.documents.page import document_page
            from derivations.report.web.claims_page import claims_page
            from derivations.report.web.page import write_page

            write_page(self.page, document_page(reviews) if has_document else claims_page(checks))
        if self.arguments.json:
            from derivations.report.claims import claims_json
            from derivations.report.console import print_json

            print_json(claims_json(checks, skipped))
        elif has_document or len(checks) > 1:
            print(counts_in_words(checks, "formula" if has_document else "claim", len(skipped)))
        return next((_FAILURES[name] for name in self.failures if checks.counts[name]), Status.WELL)

    def _sources(self) -> list["Source"]:
        from derivations.readers.files.decoding import LARGEST_FILE
        from derivations.readers.files.sources import Source

        arguments, macros = self.arguments, [Path(name) for name in self.arguments.macros]
        names = arguments.files or ["-"] * (not arguments.claim)
        if not arguments.files and names and (sys.stdin is None or sys.stdin.isatty()):
            raise InputError("nothing to check: name a file, or give a claim with -e (see rederive check --help)")
        sources = [
            Source.of("<stdin>", sys.stdin.buffer.read(LARGEST_FILE + 1), macros=macros)
            if name == "-"
            else Source.read(Path(name), macros)
            for name in names
        ]
        if arguments.claim:
            sources.append(Source.of("<claim>", "\n".join(arguments.claim), is_claims=True, macros=macros))
        self.files.update(path for source in sources for path in source.files)
        return sources

    def _reviews(self, sources: list["Source"]) -> list["Review"]:
        """Check and print. Claims alone are printed as they come; with a document, a bar shows the progress."""
        from derivations.documents.inputs import checked_claims
        from derivations.documents.records import CheckedClaim, Checks
        from derivations.report.claims import Listing
        from derivations.report.documents.review import Review

        arguments = self.arguments
        listing = Listing(arguments.verbose, arguments.quiet)
        has_document = any(source.is_document for source in sources)
        records: list[list[CheckedClaim]] = [[] for _ in sources]
        with _progress_bar() if has_document else nullcontext() as progress:
            for place, record in checked_claims(
                sources, arguments.assume, arguments.timeout, True, arguments.strict, self.memory, progress
            ):
                records[place].append(record)
                if not (has_document or arguments.json):
                    listing.add(record)
        reviews = [Review(source, Checks(own)) for source, own in zip(sources, records, strict=True)]
        if has_document and not arguments.json:
            for review in reviews:
                listing.add_review(review)
        listing.close()
        return reviews


def _progress_bar() -> AbstractContextManager[Callable[[int, int], None]]:
    from derivations.report.console import progress_bar  # Rich is slow to load, and claims do without it.

    return progress_bar("checking")


def _failures(listed: str | None) -> list[str]:
    names = ["unreadable", "refuted", "undecided"] if listed is None else [n.strip() for n in listed.lower().split(",")]
    for name in names:
        if name not in _FAILURES:
            raise InputError(f"--fail-on: {name!r} is no verdict to fail on: {nearest(name, _FAILURES)}")
    return [name for name in _FAILURES if name in names]
