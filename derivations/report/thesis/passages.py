"""A derivation in reading order: what each entry starts from, its steps, and its result."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from derivations.audit.findings import Audit, Finding
from derivations.thesis.entry import Derivation, Entry
from derivations.thesis.lemmas import Lemma
from derivations.thesis.lines import Line
from derivations.thesis.statements import Checked
from derivations.thesis.steps import Step


@dataclass(frozen=True)
class Passage:
    """One entry, with those of its lemmas, abbreviations and steps that the reader has not met yet."""

    finding: Finding
    lemmas: Sequence[Lemma]
    abbreviations: Sequence[Line]
    steps: Sequence[Step]

    @property
    def results(self) -> list[tuple[str, Line]]:
        """The forms that the steps have not shown, by name."""
        return list(self.finding._results([step.line for step in self.steps]))

    @property
    def outcome(self) -> str:
        """A sentence for a printed or corrected form that is not shown again; else nothing."""
        finding, names = self.finding, [name for name, _ in self.results]
        if finding.erratum and "correct" not in names:
            return "The derived form is the correction."
        if finding.origin == "printed" and finding.verdict.holds and not any("printed" in name for name in names):
            return "This is the printed form."
        if finding.origin == "words" and finding.verdict.holds and "our reading" not in names:
            return "This is what the thesis says, as we read it."
        return ""


def alone(finding: Finding) -> Passage:
    """The whole of one entry."""
    entry = finding._entry
    recalled = [str(line) for source in entry.depends_on for line in source.result]
    short = [line for line in abbreviations(entry) if str(line) not in recalled]
    return Passage(finding, entry.lemmas, short, finding.steps)


def in_a_chain(audit: Audit) -> Iterator[Passage]:
    """The entries in order. A lemma, an abbreviation or a shared step stands where it is first needed."""
    met: set[Derivation | Lemma | str] = set()
    for finding in audit:
        entry = finding._entry
        lemmas = [lemma for lemma in entry.lemmas if lemma not in met]
        helpers = [helper for helper in dict.fromkeys(entry.helpers()) if helper not in met]
        steps = [step for each in (*helpers, entry) for step in each.own_steps]
        short = [line for line in abbreviations(entry) if str(line) not in met]
        met.update(lemmas, helpers, (str(row) for line in (*short, *entry.result) for row in line.rows()))
        yield Passage(finding, lemmas, short, steps)


def abbreviations(entry: Entry) -> list[Line]:
    """The letters that an entry uses for short, with what they stand for, unless one of its steps says so."""
    given = entry.statement.given if isinstance(entry.statement, Checked) else {}
    said = [str(step.line) for step in entry.steps]
    return [line for short, long in given.items() if str(line := Line(short, "=", long)) not in said]
