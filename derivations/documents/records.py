"""What `check` gives back, and each record in words."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from derivations.claims.result import Counterexample, Result, Verdict

_EXCERPT = 100
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


@dataclass(frozen=True)
class ReadingError:
    """Why a line could not be read, and the column where the trouble starts."""

    reason: str
    column: int


@dataclass(frozen=True)
class LineReference:
    """Another line of the source, or an entry of the thesis, which has a label but no line."""

    file: str
    line: int
    label: str = ""
    #: The offsets of its statement in the text of the source, and its cell in a notebook.
    span: tuple[int, int] = (0, 0)
    cell: int | None = None

    def __str__(self) -> str:
        return self.label or f"line {self.line}"


@dataclass(frozen=True)
class CheckedClaim:
    """One claim, or one link of a chain. It has either a verdict or an error."""

    file: str
    line: int
    source: str
    read_as: str = ""
    #: The domain in words, and the definitions that went into the claim.
    domain: str = ""
    where: tuple[str, ...] = ()
    verdict: Verdict | None = None
    result: Result | None = field(default=None, repr=False)
    error: ReadingError | None = None
    labels: tuple[str, ...] = ()
    #: Which link of how many, in a chain such as a = b = c.
    link: tuple[int, int] | None = None
    #: When the notation is ambiguous and it matters: each reading with its own verdict.
    readings: tuple["CheckedClaim", ...] = ()
    notes: tuple[str, ...] = ()
    #: What the author left unsaid and the verdict needs, such as "m > 0".
    assumed: tuple[str, ...] = ()
    #: For a step that holds, the lines that it needs; for a refuted one, the lines that it was held against.
    follows_from: tuple[LineReference, ...] = ()
    held_against: tuple[LineReference, ...] = ()
    #: The refuted line whose slip this one merely carries on. Such a line is undecided.
    carries: LineReference | None = None
    #: The link as the author wrote it, on one line, and the offsets of its statement in the text of the source.
    written: str = ""
    span: tuple[int, int] = (0, 0)
    #: For a slip, the link in the author's LaTeX after the edit that ``result.repair`` names.
    repaired: str = ""
    #: In a notebook, the cell that the line is counted in.
    cell: int | None = None

    @property
    def counterexample(self) -> Counterexample | None:
        """For a refuted claim, a point where it fails."""
        return self.result.counterexample if self.result else None

    @property
    def is_well(self) -> bool:
        """Whether the claim holds, or is a premise."""
        return self.verdict is not None and (self.verdict.holds or self.verdict is Verdict.PREMISE)

    def __str__(self) -> str:
        return describe(self)


class Checks(tuple[CheckedClaim, ...]):
    """The claims in their order. It is true if all is well, so that ``assert check(...)`` means what it says."""

    @property
    def counts(self) -> dict[str, int]:
        """How many claims got each verdict, and how many were "unreadable"."""
        tally = Counter(str(claim.verdict or "unreadable") for claim in self)
        return {name: tally[name] for name in (*map(str, Verdict), "unreadable")}

    def __bool__(self) -> bool:
        return all(claim.is_well for claim in self)

    def __repr__(self) -> str:
        return "\n".join(map(str, self))


def printable(text: str) -> str:
    """A user's text without the characters that would steer a terminal."""
    return _CONTROL.sub("?", text)


def describe(claim: CheckedClaim, verbose: bool = False, with_excerpt: bool = True) -> str:
    """One line for a claim that is well; for any other, indented lines on why follow it."""
    if claim.error:
        head = f"{claim.file}:{claim.line}:{claim.error.column}: could not read it: {claim.error.reason}"
        more = list(_excerpt(claim.source, claim.error.column)) * with_excerpt
    else:
        link = " (link {} of {})".format(*claim.link) if claim.link else ""
        head = f"{claim.file}:{claim.line}: {claim.verdict}{link}: {_reading(claim)}"
        more = list(details(claim, verbose))
    return printable("\n    ".join([head, *more]))


def _reading(claim: CheckedClaim) -> str:
    return claim.read_as + (f"  [{claim.domain}]" if claim.domain else "")


def details(claim: CheckedClaim, verbose: bool) -> Iterator[str]:
    """Why the verdict is what it is, line by line."""
    if claim.where and claim.verdict is not Verdict.PREMISE and not claim.readings:
        yield f"where {'; '.join(claim.where)}"
    if result := claim.result:
        is_told = verbose or claim.verdict in (Verdict.UNDECIDED, Verdict.PREMISE)
        steps = [line for line in result.evidence if line.startswith(("follows", "does not follow", "provided"))]
        if evidence := result.evidence if is_told else steps:
            yield "; ".join(evidence)
        if result.counterexample:
            yield str(result.counterexample)
        if result.holds_if:
            yield f"it holds if {result.holds_if}"
        if result.repair:
            yield f"possible repair: {result.repair.change}, to give {result.repair.right}"
    for rival in claim.readings:
        where = f" where {'; '.join(rival.where)}" if rival.where else ""
        yield f"{rival.verdict} if read as {_reading(rival)}{where}"
    yield from claim.notes


def _excerpt(source: str, column: int) -> Iterator[str]:
    start = max(0, column - 1 - _EXCERPT // 2) if len(source) > _EXCERPT else 0
    yield source[start : start + _EXCERPT]
    yield " " * (column - 1 - start) + "^"
