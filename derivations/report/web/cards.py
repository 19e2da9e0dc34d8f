"""What a page shows of one entry or one claim."""

from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup

from derivations.report.web.mathml import marked, mathml


@dataclass(frozen=True)
class Display:
    """A formula under a name, typeset, with its source for copying."""

    name: str
    latex: str
    mathml: Markup

    @classmethod
    def of(cls, name: str, latex: str) -> "Display":
        """The formula as it is."""
        return cls(name, latex, mathml(latex))

    @classmethod
    def pair(cls, names: tuple[str, str], wrong: str, right: str) -> list["Display"]:
        """A wrong formula and the right one, with the difference marked."""
        return [cls(*parts) for parts in zip(names, (wrong, right), marked(wrong, right), strict=True)]


@dataclass(frozen=True)
class Card:
    """All text here is plain, and is escaped by the template."""

    anchor: str
    heading: str
    title: str
    section: str
    verdict: str
    badge: str = ""
    formulas: Sequence[Display] = ()
    notes: Sequence[tuple[str, str]] = ()
    #: Folded away until asked for.
    steps: Sequence[Display] = ()
    details: Sequence[tuple[str, str]] = ()
    links: Sequence[tuple[str, Sequence[str]]] = ()
