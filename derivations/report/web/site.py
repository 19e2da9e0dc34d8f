"""The audit written as a web page."""

import os
from collections.abc import Callable
from pathlib import Path

from derivations.audit.verifying import verify
from derivations.report.web.page import place_for_page, write_page
from numerics.parallel import each

_TABLE_DIGITS = 5


def write_report(directory: str | os.PathLike[str], progress: Callable[[int, int], None] | None = None) -> Path:
    """Write the whole audit as ``index.html`` in a directory, and give that path.

    The page stands alone. It replaces an earlier one only when it is complete, and never a file that we did not write.
    """
    page = place_for_page(directory)
    from derivations.reference.values.tables import table
    from derivations.report.web.audit_page import audit_page
    from derivations.report.web.figures import FIGURES, draw

    def stage(start: int, end: int) -> Callable[[int, int], None] | None:
        return progress and (lambda done, total: progress(start + (end - start) * done // total, 100))

    audit = verify(progress=stage(0, 50))
    pictures = each(draw, FIGURES, stage(50, 90))
    tables = [table(name, digits=_TABLE_DIGITS) for name in ("I", "II", "two-slots")]
    write_page(page, audit_page(audit, tables, pictures))
    return page
