"""When a line that fails is called a slip. A false alarm is worse than a slip that passes for a premise."""

from collections.abc import Sequence

import sympy as sp

from derivations.checker.steps.equations import Equation
from derivations.checker.steps.findings import Change, Edit, Finding
from derivations.checker.steps.unknowns import BINDING, Call, unknowns_in
from derivations.documents.context import Context
from derivations.documents.history import Line
from derivations.readers.formulas.relations import Reading
from derivations.readers.formulas.statements import Cue, Hint

_PLAIN = (Change.SIGN, Change.FACTOR, Change.POWER, Change.FUNCTION)
_APART = frozenset((Hint.CASE, Hint.ANALOGY, Hint.DEFINES))


def may_refute(context: Context) -> bool:
    """Whether the author asserts a line, and all that was said of it was understood."""
    statement = context.statement
    return not (statement.is_inline or statement.remark or Hint.DENIES in statement.hints)


def is_slip(finding: Finding, reading: Reading, lines: Sequence[Line], context: Context) -> bool:
    """Whether the edit that was found shows a mistake, and not a new case, definition or equation to solve."""
    edit, witness = finding.edit, finding.witness
    assert edit is not None and witness is not None
    goal = witness.goals[0]
    if not lines and not finding.is_converse:
        return _is_slip_in_identity(edit, goal, context)
    if not _may_be_held_against(lines, context):
        return False
    if finding.is_converse:
        return True
    tied = {unknown for equation in witness.equations for unknown in equation.unknowns}
    foreign = set(goal.unknowns) - tied - set(Equation(edit.left, edit.right).unknowns)
    if context.place > 1:
        return not foreign or edit.change is Change.SWAP
    if foreign or edit.change is Change.NUMBER:
        return context.is_announced and not foreign
    is_restated = len(lines) == 1 and lines[0].is_premise and goal.head is not None and lines[0].head == goal.head
    if edit.change in _PLAIN:
        return context.is_announced or not is_restated
    return context.is_announced and not is_restated and not reading.opaque


def is_miscalculation(finding: Finding, reading: Reading, lines: Sequence[Line], context: Context) -> bool:
    """Whether a line fails, with no small edit, that can be nothing but an integral or the like worked out."""
    assert finding.witness is not None
    goals = finding.witness.goals
    unknowns = [unknown for goal in goals for unknown in goal.unknowns]
    if reading.opaque or lines or not all(unknown.is_Symbol for unknown in unknowns):
        return False
    if not unknowns:
        return True
    left, right = (side.free_symbols for side in reading.sides)
    is_worked = [side.has(*BINDING, sp.Derivative) for side in reading.sides]
    return any(is_worked) and left == right and not context.statement.hints & _APART


def _is_slip_in_identity(edit: Edit, goal: Equation, context: Context) -> bool:
    if context.place > 1 or not goal.unknowns:
        return True
    if edit.change is Change.NUMBER:
        return not goal.gives_a_value and goal.right != 0 and goal.left != 0
    if edit.left != edit.right:
        return edit.change in _PLAIN or (
            set(unknowns_in(goal.left)) == set(unknowns_in(goal.right)) and not _has_calls(goal)
        )
    return edit.change in _PLAIN and context.statement.cue is not Cue.ASSUMPTION and edit.ratio not in (None, -1)


def _has_calls(goal: Equation) -> bool:
    return any(isinstance(unknown, Call) for unknown in goal.unknowns)


def _may_be_held_against(lines: Sequence[Line], context: Context) -> bool:
    statement = context.statement
    if context.place == 1 and (statement.cue is Cue.ASSUMPTION or statement.hints & _APART):
        return False
    cited = context.history.labelled(statement.cited)
    return not any(
        line.is_loose or (line.statement.section != statement.section and line not in cited) for line in lines
    )
