"""What the audit found: one entry with its verdict, and a list of them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from derivations.audit.premise_checks import PremiseCheck, premise_checks
from derivations.claims.result import Counterexample, Verdict
from derivations.thesis import catalogue
from derivations.thesis.entry import Entry
from derivations.thesis.errata import Erratum
from derivations.thesis.judging import Judgement
from derivations.thesis.lemmas import Lemma
from derivations.thesis.lines import Line
from derivations.thesis.notation import as_latex, looks_alike
from derivations.thesis.statements import Checked, Premise
from derivations.thesis.steps import Step


class Finding:
    """One entry of the thesis with its verdict. In a notebook it shows as mathematics."""

    def __init__(self, entry: Entry, judgement: Judgement, reading: Line | None = None) -> None:
        self._entry = entry
        self._judgement = judgement
        self._reading = reading
        self.id: str = entry.id
        #: The thesis's equation number or table name; the parts of one equation share it.
        self.label: str | None = entry.label
        self.section: str = entry.section.number
        self.title: str = entry.title
        self.verdict: Verdict = judgement.verdict
        #: What the verdict neglects or starts from, in words; mostly empty.
        self.proviso: str = judgement.proviso
        #: "printed" for a formula or number of the thesis, "words" for a claim in words, "ours" for our own remark.
        self.origin: str = entry.origin

    def __repr__(self) -> str:
        return f"<{self.id} {self.verdict}{f' ({self.erratum})' if self.erratum else ''}: {self.title}>"

    @property
    def printed(self) -> Any:
        """The printed form as transcribed: a SymPy expression, digits, or digits by row; None for a premise.

        Of a sum or an integral it is the term. Where the thesis prints no formula, it is the claim in words.
        """
        statement = self._entry.statement
        if not isinstance(statement, Checked):
            return None
        return statement.printed if self.origin == "printed" else self.title

    @property
    def derived(self) -> Any:
        """The derived form, in SymPy; None for a premise."""
        statement = self._entry.statement
        return statement.derived if isinstance(statement, Checked) else None

    @property
    def steps(self) -> list[Step]:
        """The steps from the entries that it uses to the derived form, with what each does and gives."""
        return self._entry.steps

    @property
    def lemmas(self) -> list[str]:
        """The names and sources of all standard results that the derivation rests on."""
        return [f"{lemma.name} ({lemma.citation})" for lemma in self._lemmas]

    @property
    def evidence(self) -> tuple[str, ...]:
        """Why the verdict is what it is."""
        return self._judgement.printed.evidence if self._judgement.printed else ()

    @property
    def counterexample(self) -> Counterexample | None:
        """Where a refuted form fails."""
        return self._judgement.printed.counterexample if self._judgement.printed else None

    @property
    def erratum(self) -> str | None:
        """The class of a recorded erratum: "error", "inherited" or "slip"."""
        return self._erratum.kind if self._erratum else None

    @property
    def correction(self) -> Any:
        """What should have been printed, in the shape of ``printed``; for a claim in words, what holds instead."""
        return self._erratum.correct if self._erratum else None

    @property
    def is_settled(self) -> bool:
        """Whether the entry holds, is a premise, or is a recorded erratum whose correction holds."""
        return self._judgement.is_settled

    @property
    def depends_on(self) -> list[str]:
        """The ids of the entries that the derivation uses directly."""
        return [entry.id for entry in self._entry.depends_on]

    @property
    def used_by(self) -> list[str]:
        """The ids of the entries that use this one directly."""
        return [entry.id for entry in catalogue.dependants(self._entry)]

    @property
    def premises(self) -> list[str]:
        """The ids of all premises that the derivation rests on."""
        return [e.id for e in catalogue.in_order(self._entry.ancestors) if isinstance(e.statement, Premise)]

    @property
    def touches(self) -> list[str]:
        """The ids of the entries whose printed form inherits this one's error."""
        return [entry.id for entry in catalogue.heirs(self._entry)] if self.erratum else []

    @property
    def inherited_from(self) -> str | None:
        """The id of the earlier error behind an inherited one."""
        return self._entry.inherits if self.erratum else None

    @property
    def premise_checks(self) -> list[PremiseCheck]:
        """What this entry assumes, held against the full-wave solution; computed when first asked for."""
        return premise_checks([self.id])

    @property
    def _erratum(self) -> Erratum | None:
        return getattr(self._entry.statement, "erratum", None) if self._judgement.correction else None

    @property
    def _printed_lines(self) -> Sequence[Line]:
        statement = self._entry.statement
        if isinstance(statement, Checked):
            return [self._reading or statement.line(statement.printed)]
        return statement.lines if isinstance(statement, Premise) else ()

    @property
    def _derived_line(self) -> Line | None:
        statement = self._entry.statement
        return statement.derived_line if isinstance(statement, Checked) else None

    @property
    def _correct_line(self) -> Line | None:
        statement = self._entry.statement
        return statement.line(self.correction) if self._erratum and isinstance(statement, Checked) else None

    @property
    def _lemmas(self) -> list[Lemma]:
        return list(dict.fromkeys(lemma for entry in catalogue.chain([self._entry]) for lemma in entry.lemmas))

    @property
    def _claim_name(self) -> str:
        """What the formula that was checked is called."""
        if self._reading:
            return "claimed"
        if self.verdict is Verdict.PREMISE:
            return "our premise" if self.origin == "ours" else "premise"
        return {"printed": "printed", "words": "our reading", "ours": "our remark"}[self.origin]

    def _results(self, shown: Sequence[Line] = ()) -> Iterator[tuple[str, Line]]:
        """The derived, the printed and the corrected form by name, each only if it looks unlike those before it."""
        derived, correct = self._derived_line, self._correct_line
        seen = [row for line in shown for row in line.rows()]

        def is_new(line: Line) -> bool:
            return not all(any(looks_alike(row, other) for other in seen) for row in line.rows())

        if derived and not (self._entry.is_abridged or derived.says_nothing) and is_new(derived):
            is_same = looks_alike(derived, self._printed_lines[0])
            yield (
                f"derived, and {self._claim_name} alike" if is_same and self.origin == "printed" else "derived",
                derived,
            )
            seen += derived.rows()
        yield from ((self._claim_name, line) for line in self._printed_lines if not derived or is_new(line))
        if correct and is_new(correct):
            yield "correct", correct

    def _repr_markdown_(self) -> str:
        heading = f"**{self.id}** {self.title}: **{self.verdict}**" + (f" ({self.erratum})" if self.erratum else "")
        heading += f", {self.proviso}" if self.proviso else ""
        return "\n\n".join([heading, *(f"{name}: $${as_latex(line)}$$" for name, line in self._results())])


class Audit(tuple[Finding, ...]):
    """Findings in the thesis's order."""

    def __new__(cls, findings: Iterable[Finding]) -> "Audit":
        return super().__new__(cls, findings)

    @property
    def counts(self) -> dict[Verdict, int]:
        """How many entries have each verdict."""
        counted = Counter(finding.verdict for finding in self)
        return {verdict: counted[verdict] for verdict in Verdict}

    @property
    def errata(self) -> list[Finding]:
        """The refuted entries."""
        return [finding for finding in self if finding.verdict is Verdict.REFUTED]

    @property
    def premise_checks(self) -> list[PremiseCheck]:
        """The checks of these entries against the full-wave solution; computed when first asked for."""
        return premise_checks([finding.id for finding in self])

    def _repr_markdown_(self) -> str:
        return "\n\n".join(finding._repr_markdown_() for finding in self)
