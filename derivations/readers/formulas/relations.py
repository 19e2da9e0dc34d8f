"""One link of a chain, in each of its readings, as claims for the checker."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.claims import kinds
from derivations.claims.domain import Domain, domain_of
from derivations.claims.kinds import Claim
from derivations.claims.written import Written, unworked
from derivations.readers.formulas import calculus, guards, sheets
from derivations.readers.formulas.assumptions import Assumptions
from derivations.readers.formulas.calculus.ellipses import DOTS
from derivations.readers.formulas.links.approximations import approximation, without_dots
from derivations.readers.formulas.links.equalities import equality, slope_as_written
from derivations.readers.formulas.links.orders import orders, without_orders
from derivations.readers.formulas.quantities import HIDDEN_PARAMETER
from derivations.readers.formulas.reader import BIG_O, Reader
from derivations.readers.formulas.rows import reader_for
from derivations.readers.formulas.scope import Choices, Definition, Scope, every_reading
from derivations.readers.formulas.statements import Statement
from derivations.readers.formulas.syntax import Node, Row, Unreadable, Unusual, split
from derivations.readers.formulas.terms import Term
from derivations.readers.formulas.usage import INDEX_LETTERS
from derivations.readers.formulas.varying import plain_symbols

#: The relations that say something of numbers.
_CHECKED = ("=", "≈", "<", "<=", ">", ">=", "!=")
#: Besides f and g, these stand for any function or sequence in a rule of calculus, such as that for (uv)′.
_IN_RULES = re.compile(r"[huvwy]|[abcuvxy]_")
_SHIFTED_ORDER = re.compile(r"\w+_(?:nu|mu)[+-]\d'*")
_OPERATORS = (sp.Derivative, *guards.CALCULUS)


@dataclass(frozen=True)
class Link:
    """Two neighbouring sides of a chain, and the sign between them."""

    left: Row
    sign: Node
    right: Row


@dataclass(frozen=True)
class Reading:
    """One way to take a link. It holds if all its claims do."""

    text: str
    relation: str
    claims: tuple[Claim, ...]
    #: The sides as they were written, before they were turned into claims.
    sides: tuple[sp.Expr, sp.Expr]
    definitions: tuple[Definition, ...] = ()
    #: Parts that SymPy cancelled, and that may have no value.
    lost: tuple[sp.Expr, ...] = ()
    #: Why it cannot be checked, unless it holds exactly.
    obstacle: str = ""
    is_unlikely: bool = False
    #: Whether the link has another reading that is just as plausible.
    is_ambiguous: bool = False
    has_two_signs: bool = False
    #: The symbols that are written but cancel, as x does in x - x.
    cancelled: frozenset[sp.Symbol] = frozenset()
    #: Parts that mean more than the mere unknowns that they were read as. The link may hold though this reading fails.
    opaque: frozenset[str] = frozenset()
    #: Whether its relation, such as ∝ or ≪, states nothing that could be checked or used.
    is_remark: bool = False
    #: The conventions that were applied, such as "y depends on x".
    assumed: tuple[str, ...] = ()
    #: Whether it follows many-valued functions onto other sheets, as a handbook may mean it.
    is_continued: bool = False

    @property
    def symbols(self) -> set[sp.Symbol]:
        """The symbols of both sides."""
        return set().union(*(part.free_symbols for part in (*self.sides, *self.lost)))

    @property
    def domain(self) -> Domain:
        """Where the link is claimed."""
        return self.claims[0].domain


def links_of(statement: Statement) -> list[Link]:
    """The links of a statement's chain."""
    row = statement.formula.row
    if len(row) == 2 and row[0].text == "Eq" and row[1].is_bracket and len(pair := split(row[1].rows[0], "comma")) == 2:
        return [Link(pair[0], Node("relation", "=", row[0].at), pair[1])]
    sides, signs = split(row, "relation"), [node for node in row if node.kind == "relation"]
    if not signs:
        raise Unreadable("a claim needs a relation such as =, ≈ or <", statement.end - 1)
    return [Link(*link) for link in zip(sides, signs, sides[1:], strict=False)]


def readings_of(link: Link, statement: Statement, scope: Scope, local: Assumptions, sign: int = 1) -> list[Reading]:
    """The distinct readings of a link, the most usual first; ``sign`` says which way ± is taken."""
    scope = local.added_to(scope)

    def read(choices: Choices) -> Reading:
        reader = reader_for(statement.formula.row, scope, choices, statement.formula.is_latex, sign)
        reader.implied += local.by_sign.get(sign, [])
        reader.has_two_signs = bool(local.by_sign)
        with reader.pointing_at(link.sign):
            return _reading(reader, link, statement, local)

    distinct: dict[object, Reading] = {}
    for reading, choices in every_reading(read):
        key = (reading.sides, *(repr(replace(claim, left=0, right=0)) for claim in reading.claims))
        distinct.setdefault(key, replace(reading, is_unlikely=choices.unlikely))
    is_ambiguous = sum(not reading.is_unlikely for reading in distinct.values()) > 1
    return [replace(reading, is_ambiguous=is_ambiguous) for reading in distinct.values()]


def _reading(reader: Reader, link: Link, statement: Statement, local: Assumptions) -> Reading:
    relation = {"≡": "=", ":=": "="}.get(link.sign.text, link.sign.text)
    rows = without_dots(link.left), without_dots(link.right)
    if relation == "=" and rows != (link.left, link.right):
        relation = "≈"  # π = 3.14…
    written = reader.sides((*rows[0], link.sign, *rows[1]))
    if reader.scope.is_document and relation not in _CHECKED and not (relation in ("~", "->") and local.approach):
        return _remark(relation, *written)
    written = _same_shape(*written)
    continued = _continued(reader, written) if relation == "=" else None
    written = continued or written
    left, right = _with_plain_symbols(reader, written)
    if relation in ("<", "<=", ">", ">="):
        reader.note_real(left.value, right.value)
    symbols = left.value.free_symbols | right.value.free_symbols
    if symbols <= reader.scope.values.keys() and not (left.value.free_symbols and right.value.free_symbols):
        reader.implied += [sp.Eq(symbol, reader.scope.values[symbol]) for symbol in sorted(symbols, key=str)]
    found, note, obstacle = _claims(reader, relation, link, left, right, statement.tolerance, local)
    present = sp.Tuple(*(term.value for term in written)).atoms(sp.Pow, sp.Function, *guards.CALCULUS)
    lost = [part for part in reader.fragile - present if not part.has(BIG_O)]
    lost = [part.xreplace(plain_symbols([part], reader.varying.made)) for part in lost] if reader.varying.made else lost
    seen = symbols.union(*(term.value.free_symbols for term in written))
    cancelled = frozenset(s for s in reader.met - seen - reader.dependent.keys() - {DOTS.value} if not s.is_Dummy)
    domain = domain_of(reader.scope.conditions + reader.implied, symbols | cancelled)
    for side in (left, right) if domain.pinned else ():
        _refuse_large_values(side.value, domain)
    sides = written[0].value, written[1].value
    is_truncated = reader.scope.is_document and any(side.has(BIG_O) for side in sides)
    return Reading(
        f"{left.text} {relation} {right.text}{note}" + ", with the phases of factors added" * bool(continued),
        "≈" if is_truncated and relation == "=" else relation,
        tuple(replace(claim, domain=domain, written=_origins(claim, left, right)) for claim in found),
        (without_orders(sides[0]), without_orders(sides[1])) if is_truncated else sides,
        tuple(reader.used.values()),
        tuple(sorted(lost, key=sp.default_sort_key)),
        obstacle or ("" if statement.sources else _unknown_name(reader, left.value, right.value)),
        has_two_signs=reader.has_two_signs,
        cancelled=cancelled,
        opaque=frozenset(reader.opaque),
        assumed=tuple(reader.assumed),
        is_continued=bool(continued),
    )


def _continued(reader: Reader, sides: list[Term]) -> list[Term] | None:
    """The sides off the principal sheet, if they are printed as in a handbook and this reading takes them so."""
    values = [side.value for side in sides]
    if reader.scope.is_document or not reader.is_latex or not sheets.may_be_continued(*values):
        return None
    if not reader.choices.departs("phases add up"):
        return None
    return [Term(sheets.with_phases_added(side.value), side.text, side.rank) for side in sides]


def _remark(relation: str, left: Term, right: Term) -> Reading:
    """A link such as a ∝ b or a ≪ b, which is neither checked nor used."""
    text = f"{left.text} {relation} {right.text}"
    claim = kinds.Equality(sp.Symbol(left.text), sp.Symbol(f"{relation} {right.text}"))
    obstacle = f"the relation {relation} cannot be checked"
    return Reading(text, relation, (claim,), (left.value, right.value), obstacle=obstacle, is_remark=True)


def _same_shape(left: Term, right: Term) -> list[Term]:
    if right.value.is_Matrix and left.value == 0:
        left = replace(left, value=0 * right.value)
    if left.value.is_Matrix and right.value == 0:
        right = replace(right, value=0 * left.value)
    if getattr(left.value, "shape", None) != getattr(right.value, "shape", None):
        raise Unreadable("a matrix can only be compared with a matrix of its own shape")
    return [left, right]


def _with_plain_symbols(reader: Reader, sides: list[Term]) -> list[Term]:
    """The sides as an identity is checked: x(t) is a plain x again, unless it matters here that it varies."""
    if not reader.varying.made:
        return sides
    symbols = plain_symbols([tree for side in sides for tree in (side.value, side.written)], reader.varying.made)
    for function, name in reader.varying.made.items():
        if function not in symbols:
            variables = ", ".join(reader.quantities.depends_on(name))
            reader.assumed |= dict.fromkeys([f"{name} depends on {variables}"] * (HIDDEN_PARAMETER not in variables))
    return [replace(side, value=side.value.xreplace(symbols)).written_as(_put(side.written, symbols)) for side in sides]


def _put(tree: sp.Expr, symbols: dict[sp.Expr, sp.Symbol]) -> sp.Expr:
    if tree in symbols or not tree.args:
        return symbols.get(tree, tree)
    if tree.is_Matrix or isinstance(tree, (sp.Derivative, sp.Subs, sp.Piecewise, *guards.CALCULUS)):
        return tree.xreplace(symbols)
    return unworked(tree.func, *(_put(part, symbols) for part in tree.args))


def _origins(claim: Claim, left: Term, right: Term) -> tuple[Written | None, Written | None]:
    if isinstance(claim, kinds.Antiderivative):
        return slope_as_written(left, claim.left, claim.variable), slope_as_written(right, claim.right, claim.variable)
    is_turned = isinstance(claim, kinds.PrintedNumber) and claim.left != left.value  # 3.14 ≈ π
    return (right.origin, left.origin) if is_turned else (left.origin, right.origin)


def _unknown_name(reader: Reader, left: sp.Expr, right: sp.Expr) -> str:
    """A name such as D(z) or B_n is sooner a function that we do not know than an arbitrary one."""
    letters = {symbol.name for symbol in left.free_symbols | right.free_symbols} & INDEX_LETTERS
    varying = {*reader.varying.made.values(), *(symbol.name for symbol in reader.dependent)}

    def names(side: sp.Expr) -> set[str]:
        indexed = (s.name for s in side.free_symbols if s.name.partition("_")[2].lstrip("0123456789") in letters)
        return {*indexed, *(call.name for call in side.atoms(AppliedUndef))}

    doubtful = (names(left) ^ names(right)) - ({"f", "g"} if reader.scope.is_document else set())
    if not reader.scope.is_document:
        if reader.opaque:
            return f"{min(reader.opaque)} is not certain"
        calls = {call.name for call in sp.Tuple(left, right).atoms(AppliedUndef)} - varying
        is_rule = any(not part.args[0].is_Function for part in sp.Tuple(left, right).atoms(*_OPERATORS))
        doubtful |= {name for name in calls - {"f", "g"} if not (is_rule and _IN_RULES.fullmatch(name))}
        doubtful -= {"f", "g"} if is_rule else set()
        doubtful |= _unwritten_functions(sp.Tuple(left, right)) - varying
    unknown = sorted(name for name in doubtful if name != "O" and not reader.knows(name))
    name = unknown[0].rstrip("_,") if unknown else ""
    advice = f", or assume {name} function if it is arbitrary" * (
        sp.Symbol(name) not in left.free_symbols | right.free_symbols
    )
    return name and f"{name} is not known; define it with let{advice}"


def _unwritten_functions(sides: sp.Tuple) -> set[str]:
    """Names such as f_{ν+1}, w″, or g′ beside an integral, which stand for functions whose arguments are left out."""
    is_integrated = any(len(limit) == 1 for part in sides.atoms(sp.Integral) for limit in part.limits)
    names = {symbol.name for symbol in sides.free_symbols}
    return {name for name in names if _SHIFTED_ORDER.fullmatch(name) or name.endswith("'" if is_integrated else "''")}


def _refuse_large_values(side: sp.Expr, domain: Domain) -> None:
    """The checker puts in the pinned values, so the limits hold for those too: x^x^x^x for x = 9."""
    for part in side.atoms(sp.Pow, sp.Function):
        with suppress(guards.NoValue):
            guards.substituted(part, domain.pinned)


def _claims(
    reader: Reader, relation: str, link: Link, left: Term, right: Term, tolerance: str, local: Assumptions
) -> tuple[list[Claim], str, str]:
    """The claims; what to add to the text of the reading; and what stands in the way of checking them."""
    a, b = left.value, right.value
    if a.has(BIG_O) or b.has(BIG_O):
        return _with_orders(reader, relation, a, b, local)
    if relation == "=":
        return equality(reader, a, b)
    if relation == "≈":
        return approximation(reader, (link.left, link.right), a, b, tolerance)
    if relation in ("<", "<=", ">", ">="):
        return [kinds.Inequality(a, b, strict="=" not in relation, greater=">" in relation)], "", ""
    if relation == "!=" and not a.is_Matrix:
        guards.finite(a, b)
        return [kinds.Distinction(a, b)], "", ""
    if relation in ("~", "->") and local.approach and not a.is_Matrix:
        variable, point, side = local.approach
        ratio, value = (a / b, sp.S.One) if relation == "~" else (a, b)
        limit = calculus.tending(reader, guards.checked(ratio), variable, point, side or "+-")
        return equality(reader, limit, value)[0], f" as {variable} -> {point}{side}", ""
    hint = ' without a limit, such as "as x -> oo"' if relation in ("~", "->") else ""
    raise Unreadable(f"the relation {relation} cannot be checked{hint}")


def _with_orders(
    reader: Reader, relation: str, a: sp.Expr, b: sp.Expr, local: Assumptions
) -> tuple[list[Claim], str, str]:
    # Each side's O stands for a function of its own, so the two must not cancel.
    apart = b.xreplace({term: 2 * term for term in b.atoms(BIG_O) & a.atoms(BIG_O)})
    try:
        return *orders(reader, relation, a - apart, local), ""
    except Unusual as failure:
        if not reader.scope.is_document:
            raise
        reader.opaque.add("O(…)")
        return [kinds.Equality(a, apart)], "", str(failure)
