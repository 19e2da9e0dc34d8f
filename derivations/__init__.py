"""The symbolic side of rederive. What ``__all__`` lists is public, and so is ``derivations.testing``."""

from typing import TYPE_CHECKING

from numerics.lazy import lazy_names

if TYPE_CHECKING:
    from derivations.auditing import show, verify
    from derivations.checker.result import Counterexample, Verdict
    from derivations.checking import CheckedClaim, Checks, check
    from derivations.evaluating import EntryEvaluator, entry_evaluator, evaluate
    from derivations.findings import Audit, Finding
    from derivations.models.periodic import dispersion
    from derivations.models.results import Array, Mode, Slot
    from derivations.models.slots import array, slot
    from derivations.premise_checks import PremiseCheck
    from derivations.reporting import write_report
    from derivations.tables import Table, table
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
        "derivations.auditing": ["show", "verify"],
        "derivations.checker.result": ["Counterexample", "Verdict"],
        "derivations.checking": ["CheckedClaim", "Checks", "check"],
        "derivations.evaluating": ["EntryEvaluator", "entry_evaluator", "evaluate"],
        "derivations.findings": ["Audit", "Finding"],
        "derivations.models.periodic": ["dispersion"],
        "derivations.models.results": ["Array", "Mode", "Slot"],
        "derivations.models.slots": ["array", "slot"],
        "derivations.premise_checks": ["PremiseCheck"],
        "derivations.reporting": ["write_report"],
        "derivations.tables": ["Table", "table"],
        "numerics.errors": ["InputError", "NotConverged"],
    },
)


def __dir__() -> list[str]:
    return __all__
