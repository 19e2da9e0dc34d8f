"""What the audit found: one entry with its verdict, and a list of them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from derivations.audit.premise_checks import PremiseCheck, premise_checks
from derivations.claims.result import Counterexample, Verdict
from derivations.thesis import catalogue
from derivations.thesis.entry import Entry
from derivations.thesis.errata import Erratum
from derivations.thesis.judging import Judgement
from derivations.thesis.notation import as_latex
from derivations.thesis.statements import Checked, Column, Line, Premise
from derivations.thesis.symbols import DESIGN_POINT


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

    def __repr__(self) -> str:
        return f"<{self.id} {self.verdict}{f' ({self.erratum})' if self.erratum else ''}: {self.title}>"

    @property
    def printed(self) -> Any:
        """The printed form as transcribed: a SymPy expression, digits, or digits by row; None for a premise."""
        statement = self._entry.statement
        return statement.printed if isinstance(statement, Checked) else None

    @property
    def derived(self) -> Any:
        """The derived form, in SymPy; None for a premise."""
        statement = self._entry.statement
        return statement.derived if isinstance(statement, Checked) else None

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
        """What should have been printed, in the shape of ``printed``."""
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
    def _domain(self) -> str:
        result = self._judgement.printed
        if result is None:
            return ""
        domain, symbols = result.claim.domain, result.claim.symbols
        designed = {s for s in symbols if s in domain.pinned and domain.pinned[s] == DESIGN_POINT.get(s)}
        return ", ".join(filter(None, ["the design point" if designed else "", domain.describe(symbols - designed)]))

    @property
    def _how_far_off(self) -> str:
        """The counterexample in the thesis's terms: by table row, and without the values of the design point."""
        found, statement = self.counterexample, self._entry.statement
        assert found is not None
        moved = {s: v for s, v in found.point.items() if s.is_Symbol and DESIGN_POINT.get(s) != v}
        place = [replace(found, point=moved).place]
        if isinstance(statement, Column) and found.cell:
            place = [list(statement.printed)[found.cell[0] - 1]]
        elif any(symbol in DESIGN_POINT for symbol in found.point.keys() - moved.keys()):
            place.insert(0, "the design point")
        return found.describe("derived", "claimed" if self._reading else "printed", ", ".join(filter(None, place)))

    def _named_lines(self) -> Iterator[tuple[str, Line]]:
        """All the mathematics of the entry, in reading order."""
        statement = self._entry.statement
        yield from (("printed", line) for line in self._printed_lines)
        if self._correct_line:
            yield "correct", self._correct_line
        if self._derived_line:
            yield "derived", self._derived_line
        if isinstance(statement, Checked):
            yield from (("with", Line(short, "=", long)) for short, long in statement.given.items())
        yield from ((f"step: {name}", Line(None, "", step)) for name, step in statement.steps.items())

    def _repr_markdown_(self) -> str:
        heading = f"**{self.id}** {self.title}: **{self.verdict}**" + (f" ({self.erratum})" if self.erratum else "")
        return "\n\n".join([heading, *(f"{name}: $${as_latex(line)}$$" for name, line in self._named_lines())])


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
