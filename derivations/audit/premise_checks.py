"""The thesis's modelling premises, held against the full-wave solution. Nothing is stored: each check is computed."""

from collections.abc import Collection

from derivations.audit.premise_result import Ids, PremiseCheck

#: Each check, by the name of its function in `premise_measurements`, with the entries that it is attached to.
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
        from derivations.audit import premise_measurements  # SciPy is slow to import, and most entries have no check.

        COMPUTED[name] = getattr(premise_measurements, name)(CHECKS[name])
    return COMPUTED[name]
