"""The symbolic side of rederive. What ``__all__`` lists is public, and so is ``derivations.testing``."""

from typing import TYPE_CHECKING

from numerics.lazy import lazy_names

if TYPE_CHECKING:
    from derivations.api.audit.findings import Audit, Finding
    from derivations.api.audit.premise_checks import PremiseCheck
    from derivations.api.audit.verifying import show, verify
    from derivations.api.checking import CheckedClaim, Checks, check
    from derivations.api.models.periodic import dispersion
    from derivations.api.models.results import Array, Mode, Slot
    from derivations.api.models.slots import array, slot
    from derivations.api.values.evaluating import EntryEvaluator, entry_evaluator, evaluate
    from derivations.api.values.tables import Table, table
    from derivations.checker.result import Counterexample, Verdict
    from derivations.report.web.site import write_report
    from numerics.errors import InputError, NotConverged

__version__ = "1.0.0"
__all__ = [
    "Array",
    "Audit",
    "CheckedClaim",
    "Checks",
    "Counterexample",
    "EntryEvaluator",
    "Finding",
    "InputError",
    "Mode",
    "NotConverged",
    "PremiseCheck",
    "Slot",
    "Table",
    "Verdict",
    "array",
    "check",
    "dispersion",
    "entry_evaluator",
    "evaluate",
    "show",
    "slot",
    "table",
    "verify",
    "write_report",
]

__getattr__ = lazy_names(
    __name__,
    {
        "derivations.api.audit.verifying": ["show", "verify"],
        "derivations.checker.result": ["Counterexample", "Verdict"],
        "derivations.api.checking": ["CheckedClaim", "Checks", "check"],
        "derivations.api.values.evaluating": ["EntryEvaluator", "entry_evaluator", "evaluate"],
        "derivations.api.audit.findings": ["Audit", "Finding"],
        "derivations.api.models.periodic": ["dispersion"],
        "derivations.api.models.results": ["Array", "Mode", "Slot"],
        "derivations.api.models.slots": ["array", "slot"],
        "derivations.api.audit.premise_checks": ["PremiseCheck"],
        "derivations.report.web.site": ["write_report"],
        "derivations.api.values.tables": ["Table", "table"],
        "numerics.errors": ["InputError", "NotConverged"],
    },
)


def __dir__() -> list[str]:
    return __all__
