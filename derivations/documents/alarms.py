"""When a line that fails is called a slip. A false alarm is worse than a slip that passes for a premise."""

import re
from collections.abc import Sequence
from itertools import combinations

import sympy as sp

from derivations.checker.steps.equations import Equation, equations_of
from derivations.checker.steps.findings import Change, Edit, Finding, Witness
from derivations.checker.steps.unknowns import BINDING, Call, calls_in, flattened, name_of, unknowns_in
from derivations.documents import rounding
from derivations.documents.context import Context
from derivations.documents.history import Line
from derivations.readers.formulas.arrays import FONT
from derivations.readers.formulas.relations import Reading
from derivations.readers.formulas.statements import Cue, Hint
from derivations.readers.formulas.usage import INDEX_LETTERS

_APART = frozenset((Hint.CASE, Hint.ANALOGY, Hint.DEFINES))
_DROPS = re.compile(
    r"negl[ei]|zero|vanish|\bdrop|ignor|omit|discard|small|large|steady|equilibri|dominat|orthogonal|symmetr|constant"
    r"|\b(?:no|without|absence|only|order|limit|assum\w+|rest|units?)\b",
    re.IGNORECASE,
)
#: The constants that a choice of units sets to 1.
_UNITS = re.compile(r"c|hbar|G|k|k_B|(?:var)?epsilon_0|mu_0")
# A line with fewer operations than this is one edit from another too easily.
_TELLING, _LONG = 9, 12
# From more lines than this, some term or symbol would mend almost any line.
_MOST_LINES = 3
_VARIES = re.compile(r"how \S+ varies")
#: In a part that was read as a mere unknown, what shows that it has laws of its own.
_CONSTRUCT = re.compile(r"[|{(\[⟨]|^(?:sum|prod|o?i+nt|max|min|sup)")


def is_slip(finding: Finding, reading: Reading, lines: Sequence[Line], context: Context) -> bool:
    """Whether the edit that was found shows a mistake, and not a new case, definition or equation to solve."""
    edit, witness = finding.edit, finding.witness
    assert edit is not None and witness is not None
    goal = witness.goals[0]
    if _is_set_apart(edit, witness, lines, context) or _absorbs(edit, goal, context):
        return False
    if finding.is_converse:
        return not any(_is_remote(line, context) for line in lines)
    if _is_far_fetched(edit, witness, reading, lines, context):
        return False
    is_doubtful = not edit.is_plain and edit.change is not Change.NUMBER
    if is_doubtful and _has_another_reason(edit, goal, witness.tied, context):
        return False
    if not edit.is_plain and any(_CONSTRUCT.search(text) for text in reading.opaque):
        return False
    if is_doubtful and reading.opaque and context.place == 1 and not _is_telling(goal):
        return False
    if not lines:
        return _is_slip_in_identity(edit, goal, reading, context)
    return _is_slip_in_step(edit, goal, lines, context)


def is_worth_naming(finding: Finding, reading: Reading, lines: Sequence[Line], context: Context) -> bool:
    """Whether an edit that shows no slip may still tell the reader something."""
    edit, witness = finding.edit, finding.witness
    assert edit is not None and witness is not None
    if edit.is_plain:
        return True
    is_likely = (lines or _is_telling(witness.goals[0])) and not any(map(_CONSTRUCT.search, reading.opaque))
    return bool(is_likely) and not _is_far_fetched(edit, witness, reading, lines, context)


def _is_far_fetched(edit: Edit, witness: Witness, reading: Reading, lines: Sequence[Line], context: Context) -> bool:
    """Whether an edit sooner shows a misreading, or lines that do not belong together, than a slip of the pen."""
    goal, mended = witness.goals[0], edit.left if edit.is_left else edit.right
    means = [unknown for unknown in goal.unknowns if str(unknown).startswith("Ebb")]
    if means and (
        lines or not edit.is_plain or any(isinstance(mean, sp.Symbol) or "_" in name_of(mean) for mean in means)
    ):
        return True  # As a mere unknown, a mean has lost its laws.
    if edit.change is Change.NUMBER:
        return False
    if goal.right == 0 and edit.is_left and goal.left.is_Mul and not _edits_a_factor(edit, goal.left):
        return True
    if edit.is_plain:
        has_decimals = any(rounding.has_decimals(r.text) for r in (reading, *(line.reading for line in lines)))
        return bool(lines) and ((edit.new.has(sp.Float) and not has_decimals) or _is_twofold(edit))
    if sp.Tuple(goal.left, goal.right).has(sp.Abs) and _has_a_phase(edit, witness):
        return True
    if mended == 0 or (context.place > 1 and goal.right == 0) or len({line.reference for line in lines}) > _MOST_LINES:
        return True
    if any(_VARIES.fullmatch(doubt) for doubt in reading.opaque):
        return True
    if edit.change is Change.SWAP:
        values = [witness.points[0][unknown] for unknown in goal.unknowns]
        has_twins = any(abs(a - b) < 1e-9 * abs(a) for a, b in combinations(values, 2))
        is_renumbered = {name_of(edit.old), name_of(edit.new)} <= INDEX_LETTERS
        is_whole = mended == edit.new and (bool(lines) or isinstance(mended, Call))
        return has_twins or not mended.has(edit.new) or is_whole or (bool(lines) and is_renumbered)
    if edit.change is Change.SYMBOL_FACTOR:
        return goal.right.is_number or any(map(_is_differential, unknowns_in(edit.new / edit.old)))
    return _is_an_odd_term(edit, goal, witness.tied)


def _is_twofold(edit: Edit) -> bool:
    """Whether an edit gives one symbol both another sign and a large factor, as lines that pin it would."""
    ratio = edit.new / edit.old if edit.change is Change.FACTOR and edit.old.is_Symbol else sp.S.One
    return bool(ratio.is_Rational and ratio < 0 and max(-ratio.p, ratio.q) > 4)


def _has_a_phase(edit: Edit, witness: Witness) -> bool:
    """Whether an edit beside a modulus only shows that the author takes other quantities for real than we do."""
    values = (value for unknown, value in witness.points[0].items() if unknown in witness.goals[0].unknowns)
    return (edit.new - edit.old).has(sp.I) or any(abs(value.imag) > 1e-9 * abs(value) for value in values)


def _is_an_odd_term(edit: Edit, goal: Equation, tied: set[sp.Expr]) -> bool:
    """Whether the term that an edit adds or drops is one that an author leaves out on purpose, or never writes."""
    term = edit.new - edit.old
    gone = set(goal.unknowns) - {*unknowns_in(edit.left), *unknowns_in(edit.right)} - tied
    is_rate = any(isinstance(unknown, Call) and any(unknown.orders) for unknown in gone)
    is_value = any(isinstance(u, Call) and not u.is_general and u not in goal.unknowns for u in unknowns_in(term))
    is_dropped = edit.is_left and isinstance(term.as_coeff_Mul()[1], Call) and edit.new == 0
    if is_value or is_dropped:  # Such as y(t₁), which the text may have set to 0.
        return True
    if not set(unknowns_in(sp.denom(term))) <= set(goal.unknowns) - {goal.head}:
        return True
    # A rate that is dropped is taken for 0, and a name that only the right side has is defined by the line.
    return is_rate or bool(gone and not edit.is_left) or (term.has(edit.old) and not sp.denom(term).is_number)


def _edits_a_factor(edit: Edit, product: sp.Expr) -> bool:
    """Whether an edit changes a factor that could make a product zero. An exponential only underflows."""
    changed = set(product.args) - set(sp.Mul.make_args(edit.left))
    return edit.left.is_Mul and any(not (factor.is_number or isinstance(factor, sp.exp)) for factor in changed)


def _is_differential(unknown: sp.Expr) -> bool:
    return unknown.is_Symbol and bool(re.fullmatch(r"d[a-z]\w*'*", unknown.name)) and "delta" not in unknown.name


def _starts_afresh(lines: Sequence[Line], context: Context) -> bool:
    """Whether the chain has begun with a value of its own for what an earlier line gives too, as a new case does."""
    own = [line for line in lines if line.statement is context.statement and not line.holds]
    others = {line.facts[0].pairs[0][0] for line in lines if line.statement is not context.statement}
    return any(line.facts[0].pairs[0][0] in others for line in own)


def _is_set_apart(edit: Edit, witness: Witness, lines: Sequence[Line], context: Context) -> bool:
    """Whether the words before a line say that it need not agree with the earlier ones."""
    statement = context.statement
    if context.place > 1 or not lines:
        return _starts_afresh(lines, context)
    if statement.cue is Cue.ASSUMPTION or statement.hints & _APART:
        is_derived = context.is_announced or len(lines) > 1 or any(e.by for e in witness.equations)
        is_plain = edit.change in (Change.SIGN, Change.FACTOR) or (edit.is_plain and context.is_announced)
        return not (is_plain and is_derived and Hint.ANALOGY not in statement.hints) or _restates(edit, lines)
    return False


def _absorbs(edit: Edit, goal: Equation, context: Context) -> bool:
    """Whether the edit only renames a constant of integration, as when 2C is written C."""
    rest = sp.Tuple(goal.left, goal.right)
    for constant in (u for u in goal.unknowns if name_of(u) in context.history.arbitrary and rest.count(u) == 1):
        factors = [edit.old, *sp.Mul.make_args(edit.old)]
        if constant in factors and (edit.old == constant or not (edit.new / edit.old).free_symbols):
            return True
    return False


def _has_another_reason(edit: Edit, goal: Equation, tied: set[sp.Expr], context: Context) -> bool:
    """Whether something unstated would do what the edit does: two names for one thing, a term that is 0, a unit."""
    side, other = (goal.left, goal.right) if edit.is_left else (goal.right, goal.left)
    if edit.change is Change.SWAP:
        is_elsewhere = edit.old in tied or other.has(edit.old) or side.count(edit.old) > 1 or side.has(edit.new)
        is_same = name_of(edit.old) == name_of(edit.new)
        return not is_elsewhere or (is_same and not (_is_long(goal) and _differ_in_one_place(edit.old, edit.new)))
    if edit.change is Change.SYMBOL_FACTOR:
        [factor, *_] = unknowns_in(edit.new / edit.old) or [sp.S.One]
        is_in_every_form = side.has(factor) and (factor in tied or other.has(factor))
        return not is_in_every_form and (
            not context.is_announced
            or bool(_UNITS.fullmatch(name_of(factor)))
            or not (tied or other.has(factor))
            or side.has(factor)
        )
    is_lost = edit.change is Change.LOST_TERM or (edit.is_left and context.place > 1)
    term = edit.new - edit.old
    if not is_lost or (edit.is_left and edit.change is Change.LOST_TERM and context.place > 1):
        return not all(u in tied or other.has(u) for u in unknowns_in(term))
    kept = unknowns_in(goal.right) if context.place > 1 else goal.unknowns
    gone = [unknown for unknown in unknowns_in(term) if unknown not in kept]
    if tied and context.place == 1 and any(u not in tied and other.has(u) for u in unknowns_in(term)):
        return True  # The line brings in a new quantity.
    is_said = bool(_DROPS.search(context.statement.prose))
    return bool(gone) and (is_said or not all(name_of(u) and u.free_symbols for u in gone))


def _differ_in_one_place(old: sp.Expr, new: sp.Expr) -> bool:
    """Two values of a function that differ in several arguments are sooner equal by a law of that function."""
    if not (isinstance(old, Call) and isinstance(new, Call)):
        return True
    return sum(a != b for a, b in zip(old.arguments, new.arguments, strict=False)) <= 1


def _is_slip_in_identity(edit: Edit, goal: Equation, reading: Reading, context: Context) -> bool:
    if not goal.unknowns:
        return True
    if goal.left == 0 or goal.right == 0:  # f′(x) = 3x² − 3 = 0 is to be solved.
        return False
    if edit.change is Change.NUMBER:
        return not goal.gives_a_value
    is_worked = any(_is_worked(side) for side in reading.sides)
    if context.place > 1 or is_worked:
        return not goal.gives_a_value or is_worked
    if edit.left == edit.right:
        is_assumed = context.statement.cue is Cue.ASSUMPTION
        return edit.is_plain and not is_assumed and (edit.ratio not in (None, -1) or _is_telling(goal))
    return edit.is_plain or (_is_telling(goal) and set(unknowns_in(goal.right)) <= set(unknowns_in(goal.left)))


def _is_worked(side: sp.Expr) -> bool:
    """Whether a side asks for a derivative of a formula, which the other side must then give."""
    return any(not isinstance(flattened(part), Call) for part in side.atoms(sp.Derivative))


def _is_telling(goal: Equation) -> bool:
    return len(goal.tape.operations) >= _TELLING


def _is_long(goal: Equation) -> bool:
    return len(goal.tape.operations) >= _LONG


def _is_slip_in_step(edit: Edit, goal: Equation, lines: Sequence[Line], context: Context) -> bool:
    is_next = any(line.count >= context.history.count - 1 for line in lines)
    is_weak = any(_is_remote(line, context) or line.is_loose for line in lines)
    values = [line for line in lines if line.gives_a_value and not line.facts[0].pairs[0][1].has(*BINDING)]
    if edit.change is Change.NUMBER:
        is_new_value = any(line.head == goal.head for line in values) or goal.left == 0 or goal.right == 0
        return not is_weak and (context.is_announced or (is_next and not is_new_value))
    if _restates(edit, lines):
        if edit.ratio == -1 and any(FONT.search(name) for name in lines[0].names):
            return False  # The field on the other side, or the force on the other body.
        is_copied = context.is_announced or not lines[0].is_premise or (is_next and _is_long(goal))
        return edit.is_plain and not is_weak and is_copied
    if any(line.is_loose for line in values) and not (edit.is_plain and context.is_announced):
        return False
    if edit.is_plain:
        return not is_weak or context.is_announced or is_next or _is_telling(goal)
    if any(0 in line.facts[0].pairs[0] for line in values):
        return False
    if context.is_announced:
        return not is_weak or _is_telling(goal)
    return (is_next and _is_telling(goal)) or (_is_long(goal) and not is_weak)


def _restates(edit: Edit, lines: Sequence[Line]) -> bool:
    """Whether the mended line only repeats an earlier one. As it stands, it may then be another case of that."""
    mended = {_bare(edit.left), _bare(edit.right)}
    equations = [equation for line in lines for equation in equations_of(line.facts[0])]
    return len(lines) == 1 and any({_bare(e.left), _bare(e.right)} == mended for e in equations)


def _bare(side: sp.Expr) -> sp.Expr:
    """x(t) and x are one quantity."""
    return side.xreplace({c: sp.Symbol(c.name) for c in calls_in(side) if c.is_general and not any(c.orders)})


def _is_remote(line: Line, context: Context) -> bool:
    statement = context.statement
    return line.statement.section != statement.section and line not in context.history.labelled(statement.cited)


def is_miscalculation(finding: Finding, reading: Reading, lines: Sequence[Line], context: Context) -> bool:
    """Whether a line fails, with no small edit, that can be nothing but an integral or a bracket worked out."""
    assert finding.witness is not None
    goals = finding.witness.goals
    unknowns = [unknown for goal in goals for unknown in goal.unknowns]
    if reading.opaque or lines or not all(unknown.is_Symbol for unknown in unknowns):
        return False
    if not unknowns:
        return True
    left, right = (side.free_symbols for side in reading.sides)
    is_worked = any(side.has(*BINDING, sp.Derivative) for side in reading.sides)
    is_worked = is_worked or (len(left) > 1 and _multiplies_out(*reading.sides))
    return is_worked and left == right and not context.statement.hints & _APART


def _multiplies_out(left: sp.Expr, right: sp.Expr) -> bool:
    """Whether the right side has only terms that the brackets on the left give, as a² − b² has of (a − b)²."""
    if not (left.is_Mul or left.is_Pow) or not right.is_Add or sp.count_ops(left) > 20 or not left.is_polynomial():
        return False
    is_small = all(power.exp <= 6 for power in left.atoms(sp.Pow))
    return is_small and right.as_coefficients_dict().keys() <= sp.expand(left).as_coefficients_dict().keys()
