"""The symbolic side of rederive. What ``__all__`` lists is public, and so is ``derivations.testing``."""

from typing import TYPE_CHECKING

from derivations.version import __version__ as __version__
from numerics.lazy import lazy_names

if TYPE_CHECKING:
    from derivations.audit.findings import Audit, Finding
    from derivations.audit.premise_result import PremiseCheck
    from derivations.audit.verifying import show, verify
    from derivations.claims.result import Counterexample, Verdict
    from derivations.documents.inputs import check
    from derivations.documents.records import CheckedClaim, Checks
    from derivations.reference.models.periodic import dispersion
    from derivations.reference.models.results import Array, Mode, Slot
    from derivations.reference.models.slots import array, slot
    from derivations.reference.models.sweeps import Sweep
    from derivations.reference.values.evaluating import EntryEvaluator, entry_evaluator, evaluate
    from derivations.reference.values.tables import Table, table
    from derivations.report.web.site import write_report
    from numerics.errors import InputError, NotConverged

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
    "Sweep",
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
        "derivations.audit.verifying": ["show", "verify"],
        "derivations.claims.result": ["Counterexample", "Verdict"],
        "derivations.documents.inputs": ["check"],
        "derivations.documents.records": ["CheckedClaim", "Checks"],
        "derivations.reference.values.evaluating": ["EntryEvaluator", "entry_evaluator", "evaluate"],
        "derivations.audit.findings": ["Audit", "Finding"],
        "derivations.reference.models.periodic": ["dispersion"],
        "derivations.reference.models.results": ["Array", "Mode", "Slot"],
        "derivations.reference.models.slots": ["array", "slot"],
        "derivations.reference.models.sweeps": ["Sweep"],
        "derivations.audit.premise_result": ["PremiseCheck"],
        "derivations.report.web.site": ["write_report"],
        "derivations.reference.values.tables": ["Table", "table"],
        "numerics.errors": ["InputError", "NotConverged"],
    },
)


def __dir__() -> list[str]:
    return __all__
