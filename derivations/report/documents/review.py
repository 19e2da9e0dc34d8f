"""What there is to tell about one checked source, whether in the terminal or on a page."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from derivations.claims.result import Verdict
from derivations.documents.records import CheckedClaim, Checks, LineReference
from derivations.readers.files.displays.excerpts import on_one_line
from derivations.readers.files.sources import Source
from derivations.readers.formulas.statements import Role


@dataclass(frozen=True)
class Skipped:
    """A formula that is left out, and is no fault of the document."""

    place: LineReference
    written: str
    reason: str


Located = CheckedClaim | LineReference


@dataclass(frozen=True)
class Review:
    """A source with its records."""

    source: Source
    checks: Checks

    def of(self, verdict: Verdict | None) -> list[CheckedClaim]:
        """The records with a verdict; for None, those that could not be read."""
        return [claim for claim in self.checks if claim.verdict is verdict]

    @cached_property
    def skipped(self) -> list[Skipped]:
        """The formulas that have no record."""
        found = []
        for statement in self.source.statements():
            if statement.role is Role.SKIP and not statement.is_inline:
                place, span = self.source.place(statement.start), (statement.start, statement.end)
                reference = LineReference(place.file, place.line, "", span, place.cell)
                written = on_one_line(self.source.text[slice(*span)])
                found.append(Skipped(reference, written, statement.remark or "it is marked to be skipped"))
        return found

    def grouped(self, keys: Callable[[CheckedClaim], Iterable[str]]) -> dict[str, list[CheckedClaim]]:
        """The records under each of their keys, the keys in the order in which they first occur."""
        groups = defaultdict(list)
        for claim in self.checks:
            for key in keys(claim):
                groups[key].append(claim)
        return groups

    def assumptions(self) -> dict[str, str]:
        """What the author left unsaid, after the lines that need it."""
        by_lines = defaultdict(list)
        for text, claims in self.grouped(lambda claim: claim.assumed).items():
            by_lines[self.lines(claims)].append(text)
        return {lines: "; ".join(texts) for lines, texts in by_lines.items()}

    def carriers(self, slip: CheckedClaim) -> list[CheckedClaim]:
        """The later lines that are wrong only because this one is."""
        return [c for c in self.checks if c.carries and (c.carries.span, c.carries.line) == (slip.span, slip.line)]

    def written(self, reference: LineReference) -> str:
        """A line that another rests on; in a chain, its first side and the side on that line."""
        links = [claim for claim in self.checks if claim.span == reference.span]
        own = [claim for claim in links if claim.line == reference.line]
        if len(links) > 2 and len(own) == 1 and own[0] is not links[0]:
            return f"{links[0].written.partition('=')[0].strip()} = … = {own[0].written.partition('=')[2].strip()}"
        return on_one_line(self.source.text[slice(*reference.span)])

    def lines(self, places: Iterable[Located], seen_from: Located | None = None) -> str:
        """Such as "lines 3, 8; intro.tex lines 2, 5". The file is named if it is not the one that is looked at."""
        here = (seen_from.file, seen_from.cell) if seen_from else (self.source.name, None)
        stretches = []
        for (file, cell), group in groupby(places, lambda place: (place.file, place.cell)):
            numbers = list(dict.fromkeys(str(place.line) for place in group))
            names = [file] * (file != here[0]) + [f"cell {cell}"] * (cell is not None and (file, cell) != here)
            stretches.append(" ".join([*names, "lines" if numbers[1:] else "line", ", ".join(numbers)]))
        return "; ".join(stretches)

    def reasons(self, claim: CheckedClaim) -> Iterator[str]:
        """Why a record has its verdict, less the repair and the counterexample."""
        if claim.error:
            yield claim.error.reason
        if claim.result:
            yield from claim.result.evidence
            if claim.result.holds_if:
                yield f"it holds if {claim.result.holds_if}"
        if claim.assumed:
            yield f"assumed: {'; '.join(claim.assumed)}"
        yield from (f"{rival.verdict} if read as {rival.read_as}" for rival in claim.readings)
        yield from claim.notes

    def headline(self, slip: CheckedClaim) -> str:
        """What is wrong with a refuted line."""
        if slip.held_against:
            return f"it does not follow from {self.lines(in_order(slip.held_against), slip)}"
        return "it fails as it stands"


def in_order(references: Iterable[LineReference]) -> list[LineReference]:
    """Lines in the order of the document."""
    return sorted(references, key=lambda reference: (reference.span, reference.line))


def where(place: Located) -> str:
    """``file:line``, and in a notebook ``file:cell 3:line``."""
    return f"{place.file}:{'' if place.cell is None else f'cell {place.cell}:'}{place.line}"


def counts_in_words(checks: Checks, noun: str, skipped: int = 0) -> str:
    """The counts in a line."""
    counts = ", ".join(f"{count} {name}" for name, count in checks.counts.items() if count)
    return f"{len(checks)} {noun}{'s' * (len(checks) != 1)}: {counts}" + f"; {skipped} skipped" * bool(skipped)
