"""The outcome of holding one premise against the full-wave solution."""

from dataclasses import dataclass

Ids = tuple[str, ...]


@dataclass(frozen=True)
class PremiseCheck:
    """One assumption against the full-wave answer. Its texts are ready to show, with only digits that hold."""

    #: The entries that state the assumption.
    ids: Ids
    assumption: str
    #: Whether it meets the criterion at the design point.
    holds: bool
    #: What is compared at the design point, its two values, and how far apart they are.
    quantity: str
    thesis: str
    full_wave: str
    error: str
    criterion: str
    #: Where the criterion is met and where it is not, among the geometries that were computed.
    serves: str
    remark: str = ""

    @property
    def outcome(self) -> str:
        """The error, as the end of a sentence."""
        return f"off by {self.error}" if self.error[0].isdigit() else self.error

    @property
    def summary(self) -> str:
        """The outcome in a sentence."""
        return f"{'Serves' if self.holds else 'Fails'}: {self.assumption}. Error: {self.error}."

    @property
    def details(self) -> list[tuple[str, str]]:
        """The rest, each under a name."""
        rows = [("compared", self.quantity), ("thesis", self.thesis), ("full-wave", self.full_wave)]
        rows += [("criterion", self.criterion), ("serves", self.serves), ("remark", self.remark)]
        return [row for row in rows if row[1]]
