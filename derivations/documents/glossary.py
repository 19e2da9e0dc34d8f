"""What the names of a source mean so far, and which equations of a document give them a meaning."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.claims.result import Verdict
from derivations.documents.judge import Ruling, undecided
from derivations.readers.formulas import definitions
from derivations.readers.formulas.guards import CALCULUS
from derivations.readers.formulas.relations import Link
from derivations.readers.formulas.scope import Definition, Scope
from derivations.readers.formulas.syntax import GREEK, Row, mentions, rows_within

_CONSTANTS = ("pi", "e", "oo", "i", "j")


@dataclass
class Glossary:
    """The scope of a source, with what else is known about its names."""

    scope: Scope
    #: Every name in the formulas so far, and those among them that were the variables of an identity.
    seen: set[str] = field(default_factory=set)
    variables: set[str] = field(default_factory=set)
    #: The letters and words of assumptions and definitions that could not be used, with their lines.
    unsettled: dict[str, int] = field(default_factory=dict)

    def see(self, formula: Row) -> None:
        """Note the names of a formula."""
        self.seen |= {node.name for row in rows_within(formula) for node in row if node.is_name}

    def define(self, definition: Definition, link: Link) -> None:
        """Put a definition in force."""
        definitions.define(self.scope, definition, link.left)
        self.unsettled.pop(definition.name, None)
        if line := self.unsettled_line([], [definition]):
            self.unsettled[_stem(definition.name)] = line

    def forget(self, names: set[str]) -> None:
        """Make names new again."""
        definitions.forget(self.scope, names)
        self.seen -= names
        self.variables -= names
        self.unsettled = {name: line for name, line in self.unsettled.items() if name not in names}

    def note_unsettled(self, text: str, line: int) -> None:
        """Note the names in the text of an assumption, or of a definition's left side, that could not be used."""
        spelled_out = "".join(f" {GREEK[character]} " if character in GREEK else character for character in text)
        self.unsettled |= dict.fromkeys(re.findall(r"[A-Za-z]+", spelled_out), line)

    def unsettled_line(self, sides: Iterable[sp.Basic], used: Sequence[Definition]) -> int | None:
        """The line of an unusable assumption or definition that these sides and definitions may need."""
        values = [term.value for definition in used for term in definition.readings]
        names = {_stem(part.name) for part in (*sp.Tuple(*sides, *values).atoms(sp.Symbol, AppliedUndef), *used)}
        return min((line for name, line in self.unsettled.items() if name in names), default=None)

    def may_define(self, link: Link) -> bool:
        """Whether an unmarked equation has the form of a definition."""
        head = definitions.head_of(link.left)
        is_circular = head is not None and mentions(link.right, head[0])
        return head is not None and head[0] not in _CONSTANTS and link.sign.text in ("=", "≡") and not is_circular

    def has_meaning(self, definition: Definition) -> bool:
        """Whether the left side may mean something already, as f(x), J_0(x), or y' after y = x² may."""
        return bool(definition.parameters) or definition.name.rstrip("'") in self.scope.definitions

    def adopt(self, definition: Definition, link: Link) -> str:
        """Take an equation of a document as a definition, and say what it did; empty if it is none after all.

        A number for a symbol that is in use is mostly meant for one case, so it serves numerical claims only.
        """
        name, value = definition.name, definition.readings[0].value
        old = self.scope.definitions.get(name)
        if name in self.seen and not definition.parameters and (value.is_number or value.is_Symbol):
            if value.is_Symbol or name in self.variables:
                return ""
            if not value.has(*CALCULUS) and not (old and old.readings[0].value.is_number):
                self.scope.definitions.pop(name, None)
                self.scope.values[sp.Symbol(name)] = value
                return f"gives {name} a value, for later claims about numbers"
        self.define(definition, link)
        return f"redefines {name}, which line {old.line} defined" if old else f"defines {name}"

    def restatement(self, definition: Definition, ruling: Ruling) -> Ruling | None:
        """The ruling on an equation whose left side has a meaning; None if the equation gives it a new one."""
        (left, right), result = ruling.reading.sides, ruling.result
        if any(rival.result.verdict.holds for rival in (ruling, *ruling.rivals)):
            return ruling
        if definition.name not in self.scope.definitions:
            is_own = left.is_Symbol or isinstance(left, AppliedUndef)
            return None if is_own or ruling.rivals or result.verdict is Verdict.PREMISE else ruling
        if left.free_symbols != right.free_symbols or left.is_Rational or right.has(*CALCULUS):
            return None
        if (
            result.verdict is not Verdict.REFUTED
            or result.repair
            or result.holds_if
            or left.has(*CALCULUS, sp.Derivative)
        ):
            return ruling
        reason = f"either a mistake or a new meaning of {definition.name}: it fails {result.counterexample}"
        return replace(ruling, result=undecided(result.claim, reason))


def _stem(name: str) -> str:
    return re.split(r"[^A-Za-z]", name)[0]
