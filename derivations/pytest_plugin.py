"""Collects claim files as tests, one test a claim, so that a paper's formulas sit in its repository's tests.

It collects nothing unless it is asked to: by the ``rederive_files`` option, or by a ``.claims`` file that is named on
the command line.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from derivations.documents.records import CheckedClaim


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addini("rederive_files", "patterns of the claim files and documents to check, such as *.claims", type="args")
    parser.addini("rederive_timeout", "seconds for each claim", default="20")
    parser.addoption("--rederive", action="store_true", help="check every .claims file, and every document named")


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> "ClaimFile | None":
    is_asked, is_named = parent.config.getoption("rederive"), parent.session.isinitpath(file_path)
    is_wanted = any(file_path.match(pattern) for pattern in parent.config.getini("rederive_files"))
    is_wanted |= file_path.suffix == ".claims" and (is_asked or is_named)
    is_wanted |= file_path.suffix in (".tex", ".md") and is_asked and is_named
    return ClaimFile.from_parent(parent, path=file_path) if is_wanted else None


class ClaimFile(pytest.File):
    """A claim file or a document. Its lines build on each other, so all are checked when the first test runs."""

    _records: "list[CheckedClaim] | None" = None

    def collect(self) -> Iterator["ClaimItem"]:
        from derivations.readers.files.sources import Source
        from derivations.readers.formulas.statements import Role
        from numerics.errors import InputError

        try:
            self.source = Source.read(self.path)
        except InputError as error:
            raise self.CollectError(str(error)) from None
        statements = self.source.statements()
        silent = (Role.ASSUME, Role.LET, Role.FORGET, Role.GIVEN, Role.SKIP)
        lines = sorted({self.source.place(s.start)[0] for s in statements if s.role not in silent})
        # An assumption or a definition that cannot be used fails the claim after it, or failing that the last one.
        ends = {self.source.place(s.start)[0]: self.source.place(s.end)[0] for s in statements}
        start = 1
        for line in lines or [1]:
            end = ends[line] if lines and line != lines[-1] else len(self.source.text) + 1
            yield ClaimItem.from_parent(self, name=f"line-{line}", line=line, lines=range(start, end + 1))
            start = end + 1

    def records(self) -> "list[CheckedClaim]":
        """All records of the file."""
        from derivations.documents.inputs import check

        if self._records is None:
            self._records = list(
                check(self.source, timeout=float(self.config.getini("rederive_timeout")), hard_stop=True)
            )
        return self._records


class ClaimItem(pytest.Item):
    """One line. It passes if it is proved, confirmed or a premise; undecided is no pass."""

    def __init__(self, *, line: int, lines: range, **settings: Any) -> None:
        super().__init__(**settings)
        self.line, self.lines = line, lines

    def runtest(self) -> None:
        from numerics.errors import InputError

        assert isinstance(self.parent, ClaimFile)
        try:
            faults = [
                str(record) for record in self.parent.records() if record.line in self.lines and not record.is_well
            ]
        except InputError as error:
            faults = [str(error)]
        if faults:
            pytest.fail("\n".join(faults), pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, self.line - 1, f"{self.path.name}:{self.line}"
