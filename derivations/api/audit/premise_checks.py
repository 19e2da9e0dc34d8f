"""The thesis's modelling premises, held against the full-wave solution. Nothing is stored: each check is computed."""

from collections.abc import Collection
from dataclasses import dataclass

Ids = tuple[str, ...]

#: Each check, by the name of its function in `premise_jobs`, with the entries that it is attached to.
CHECKS: dict[str, Ids] = {
    "singular_field": ("I.26",),
    "uniform_field": ("I.27",),
    "centre_matching": ("I.28-centre",),
    "ranking": ("I.31", "I.32", "I.33", "I.34", "I.34-uniform"),
    "short_period": ("I.33-short-period",),
    "surface_waves": ("I.36-surface-wave", "I.42", "I.42-roots"),
    "uniform_radiation": ("II.19",),
    "zero_phase": ("II.51",),
    "half_the_power": ("II.68i", "II.68-width"),
    "no_coupling": ("II.68-no-coupling",),
    "bloch_relation": ("II.81",),
}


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
    def summary(self) -> str:
        """The outcome in a sentence."""
        return f"{'Serves' if self.holds else 'Fails'}: {self.assumption}. Error: {self.error}."

    @property
    def details(self) -> list[tuple[str, str]]:
        """The rest, each under a name."""
        rows = [("compared", self.quantity), ("thesis", self.thesis), ("full-wave", self.full_wave)]
        rows += [("criterion", self.criterion), ("serves", self.serves), ("remark", self.remark)]
        return [row for row in rows if row[1]]


#: The checks that this process has, by name.
COMPUTED: dict[str, PremiseCheck] = {}


def premise_checks(ids: Collection[str]) -> list[PremiseCheck]:
    """The checks that are attached to these entries; no other is computed.

    >>> [(check.holds, check.full_wave) for check in premise_checks(["II.51", "II.72"])]
    [(False, '-50.7°')]
    """
    return [premise_check(name) for name in checks_on(ids)]


def checks_on(ids: Collection[str]) -> list[str]:
    """The names of those checks, for a caller who spreads `premise_check` over cores."""
    return [name for name, own in CHECKS.items() if not set(own).isdisjoint(ids)]


def premise_check(name: str) -> PremiseCheck:
    """One check, computed once in a process."""
    if name not in COMPUTED:
        from derivations.api.audit import premise_jobs  # SciPy is slow to import, and most entries have no check.

        COMPUTED[name] = getattr(premise_jobs, name)(CHECKS[name])
    return COMPUTED[name]
