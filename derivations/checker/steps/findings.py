"""What the search in doubles says of a line, with all that a certificate needs to make sure of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto

import sympy as sp

from derivations.checker.steps.doubles.newton import Point
from derivations.checker.steps.equations import Equation
from derivations.checker.steps.ranges import Assumed
from derivations.checker.steps.solutions import Solutions, blocks


class Outcome(Enum):
    """How a line stands to the facts."""

    #: It holds wherever they do; with no equation used, it is an identity.
    FOLLOWS = auto()
    #: It satisfies a differential equation among them.
    SOLVES = auto()
    #: It holds as one quantity grows small or large.
    IN_A_LIMIT = auto()
    #: It holds at some of their solutions.
    PARTLY = auto()
    #: It fails, and one small edit of it follows.
    SLIP = auto()
    #: It fails, and no edit was found.
    FAILS = auto()
    #: They say nothing of it, or no point was found.
    OPEN = auto()


class Change(Enum):
    """The kinds of edit, the likeliest first."""

    SIGN = auto()
    FACTOR = auto()
    POWER = auto()
    FUNCTION = auto()
    SYMBOL_FACTOR = auto()
    SWAP = auto()
    EXTRA_TERM = auto()
    LOST_TERM = auto()
    #: Both sides are numbers, so that there is always a factor between them.
    NUMBER = auto()


@dataclass(frozen=True)
class Edit:
    """A small change of a line, and the line after it."""

    change: Change
    words: str
    left: sp.Expr
    right: sp.Expr
    #: If it multiplies a whole side by a constant: the left side over the right one, before the edit.
    ratio: complex | None = None
    #: The part that it changes, what takes its place, and whether that is on the left side.
    old: sp.Expr = sp.S.Zero
    new: sp.Expr = sp.S.Zero
    is_left: bool = False

    @property
    def factor(self) -> sp.Expr:
        """For an edit with a ratio: the number that the right side lacks."""
        return self.old / self.new if self.is_left else self.new / self.old

    @property
    def is_plain(self) -> bool:
        """Whether it is of a kind that an unstated fact seldom imitates, as one may a lost term or another symbol."""
        return self.change in (Change.SIGN, Change.FACTOR, Change.POWER, Change.FUNCTION)


@dataclass(frozen=True)
class Witness:
    """Some points at which some equations hold, and the goals to be compared there."""

    goals: tuple[Equation, ...]
    #: The equations and the unknowns that they fix, in the order of solving.
    blocks: tuple[tuple[tuple[Equation, ...], tuple[sp.Expr, ...]], ...]
    points: tuple[dict[sp.Expr, complex], ...]
    conditions: tuple[sp.Basic, ...]
    meanings: Mapping[sp.Basic, sp.Basic]
    assumed: Assumed

    @classmethod
    def of(cls, solutions: Solutions, points: Sequence[Point], assumed: Assumed | None = None) -> "Witness":
        """The witness that some points of a solution set give."""
        equations, unknowns = dict(zip(solutions.rows, solutions.equations, strict=True)), solutions.unknowns
        order = blocks(solutions.rows, solutions.pivots)
        return cls(
            tuple(solutions.goals),
            tuple((tuple(equations[r] for r in rows), tuple(unknowns[p] for p in places)) for rows, places in order),
            tuple(dict(zip(unknowns, point, strict=True)) for point in points),
            solutions.ranges.conditions,
            solutions.ranges.meanings,
            assumed or Assumed(),
        )

    @property
    def equations(self) -> list[Equation]:
        """All its equations."""
        return [equation for equations, _ in self.blocks for equation in equations]

    @property
    def tied(self) -> set[sp.Expr]:
        """The unknowns of its equations."""
        return {unknown for equation in self.equations for unknown in equation.unknowns}


@dataclass(frozen=True)
class Finding:
    """An outcome, and the places of the facts that it rests on."""

    outcome: Outcome
    used: tuple[int, ...] = ()
    witness: Witness | None = None
    edit: Edit | None = None
    #: Whether the comparison was that of a solution with its differential equation, which is the first fact used.
    is_converse: bool = False
    #: For a limit: the quantities, and whether they are small.
    limit: tuple[tuple[sp.Expr, ...], bool] | None = None
    #: Slips that would explain the line too, the likeliest first.
    rivals: tuple["Finding", ...] = ()
    #: What cut the search short.
    obstacle: str = ""

    @classmethod
    def on(cls, outcome: Outcome, witness: Witness, edit: Edit | None = None) -> "Finding":
        """The finding that rests on the equations of a witness."""
        return cls(outcome, tuple(sorted({place for e in witness.equations for place in e.sources})), witness, edit)

    @property
    def holds(self) -> bool:
        """Whether the line is right, as far as doubles tell."""
        return self.outcome in (Outcome.FOLLOWS, Outcome.SOLVES, Outcome.IN_A_LIMIT)


NOTHING = Finding(Outcome.OPEN)
