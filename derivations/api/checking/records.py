"""What `check` gives back."""

from collections import Counter
from dataclasses import dataclass, field

from derivations.api.checking.wording import describe
from derivations.checker.result import Counterexample, Result, Verdict


@dataclass(frozen=True)
class ReadingError:
    """Why a line could not be read, and the column where the trouble starts."""

    reason: str
    column: int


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
