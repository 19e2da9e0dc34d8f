"""The derivation graph laid out for drawing: a dot for each entry, a band for each section."""

from dataclasses import dataclass
from itertools import groupby

from derivations.audit.findings import Audit, Finding

WIDTH = 720
_STEP = 22
_LEFT = 70
_PER_ROW = (WIDTH - _LEFT) // _STEP


@dataclass(frozen=True)
class Edge:
    """From an entry to one that uses it, or that inherits its error."""

    source: str
    target: str
    path: str
    carries_error: bool


@dataclass(frozen=True)
class Graph:
    """Where everything goes."""

    height: int
    bands: list[tuple[str, int]]
    dots: list[tuple[Finding, int, int]]
    edges: list[Edge]
    width: int = WIDTH


def lay_out(audit: Audit) -> Graph:
    """The entries in the thesis's order, so that every edge that carries an error runs onward."""
    bands, dots, y = [], [], _STEP
    for section, group in groupby(audit, key=lambda finding: finding.section):
        findings = list(group)
        bands.append((section, y))
        dots += [(f, _LEFT + _STEP * (i % _PER_ROW), y + _STEP * (i // _PER_ROW)) for i, f in enumerate(findings)]
        y = dots[-1][2] + 2 * _STEP - 6
    places = {finding.id: (x, y) for finding, x, y in dots}
    pairs = [(source, finding.id, False) for finding in audit for source in finding.depends_on]
    pairs += [(finding.inherited_from, finding.id, True) for finding in audit if finding.inherited_from]
    edges = [Edge(a, b, _curve(*places[a], *places[b]), carries) for a, b, carries in pairs if a in places]
    return Graph(y, bands, dots, edges)


def _curve(x1: int, y1: int, x2: int, y2: int) -> str:
    bow = min(30, 8 + abs(x2 - x1) // 8) if y1 == y2 else 0
    middle = (y1 + y2) // 2 - bow
    return f"M{x1} {y1}C{x1} {middle} {x2} {middle} {x2} {y2}"
