"""What claim files and documents are made of."""

from dataclasses import dataclass, field
from enum import StrEnum

from derivations.readers.formulas.syntax import Row, Unreadable


class Role(StrEnum):
    """What a statement is there for."""

    CLAIM = "check"
    ASSUME = "assume"
    LET = "let"
    GIVEN = "given"
    FORGET = "forget"
    SKIP = "skip"
    #: An equation of a document, which may be a claim, a definition or a premise.
    UNMARKED = ""


class Cue(StrEnum):
    """What the prose, or an arrow, calls a formula."""

    NONE = ""
    #: "hence", "this gives", ⇒
    CONSEQUENCE = "consequence"
    #: "let", "we define", "suppose", "Newton's law states"
    ASSUMPTION = "assumption"


class Hint(StrEnum):
    """What the sentence round a formula says was done to reach it."""

    DEFINES = "defines"
    #: "is solved by", "the general solution is"
    SOLVES = "solves"
    DIFFERENTIATES = "differentiates"
    INTEGRATES = "integrates"
    SUBSTITUTES = "substitutes"
    #: "neglecting", "to first order", "in the limit"
    APPROXIMATES = "approximates"
    #: "similarly", "in the same way": it follows from something that may not be written down.
    ANALOGY = "analogy"
    #: "if", "in the case", "at t = 0": it need not agree with the lines before it.
    CASE = "case"
    #: "show that", "we want to prove": the argument for it comes later.
    GOAL = "goal"
    #: "it is tempting to write", "this is wrong": the author does not assert it.
    DENIES = "denies"


class Kind(StrEnum):
    """What the prose says that a name stands for."""

    CONSTANT = "constant"
    INTEGER = "integer"
    REAL = "real"
    COMPLEX = "complex"
    POSITIVE = "positive"
    NONNEGATIVE = "nonnegative"
    NEGATIVE = "negative"
    NONZERO = "nonzero"
    MATRIX = "matrix"
    VECTOR = "vector"
    OPERATOR = "operator"
    RANDOM = "random"
    #: "an arbitrary constant", "a constant of integration"
    ARBITRARY = "arbitrary"
    FUNCTION = "function"
    #: A quantity that the author has named: "the charge e", "the current i".
    QUANTITY = "quantity"
    IMAGINARY_UNIT = "imaginary unit"
    #: Of the name "coordinates": its noun is "cartesian", "polar", "cylindrical" or "spherical".
    COORDINATES = "coordinates"


@dataclass(frozen=True)
class Declaration:
    """One thing that the prose says of a name. A name may have several."""

    #: As `Node.name` spells it, such as ``omega_0``.
    name: str
    kind: Kind
    #: For a function, what it depends on, if the prose says so.
    variables: tuple[str, ...] = ()
    #: The prose's own word, with its adjectives, such as "charge" or "unit vector".
    noun: str = ""


@dataclass(frozen=True)
class Formula:
    """A parsed row, and which notation it was written in."""

    row: Row = ()
    is_latex: bool = False


@dataclass(frozen=True)
class Statement:
    """One formula with all that is said about it. Its offsets are into the whole source."""

    role: Role
    start: int
    end: int
    formula: Formula = field(default_factory=Formula)
    conditions: tuple[Formula, ...] = ()
    tolerance: str = ""
    labels: tuple[str, ...] = ()
    #: The labels that it is said to follow from.
    sources: tuple[str, ...] = ()
    #: Words beside the formula that may limit it and were not understood.
    remark: str = ""
    failure: Unreadable | None = None
    #: Rises at each section, problem, exercise or example.
    section: int = 0
    cue: Cue = Cue.NONE
    hints: frozenset[Hint] = frozenset()
    #: The labels that the nearby prose refers to. Unlike `sources` they bind nothing, and may name no formula.
    cited: tuple[str, ...] = ()
    #: The words since the last display and the clause after this one, without their mathematics.
    prose: str = ""
    #: An equation within a sentence, such as "where ω = ck". It stands before the display that it explains.
    is_inline: bool = False
    #: What the prose has said of names since the last statement, or says right after this one. It lasts.
    declarations: tuple[Declaration, ...] = ()
    #: From its own sentence, as in "for |q| < 1". One that cannot be read is no fault of the formula.
    prose_conditions: tuple[Formula, ...] = ()
    #: From "let x > 0" or "assume that a < b": in force from here to the end of the section.
    standing_conditions: tuple[Formula, ...] = ()


#: Among a statement's sources: whatever went before it.
SO = "so"
