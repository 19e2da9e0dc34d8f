"""One link of a chain, in each of its readings, as claims for the checker."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.claims import kinds
from derivations.claims.domain import Domain, domain_of
from derivations.claims.kinds import Claim
from derivations.claims.written import Written
from derivations.readers.formulas import calculus, guards
from derivations.readers.formulas.assumptions import Assumptions
from derivations.readers.formulas.names import BIG_O
from derivations.readers.formulas.reader import Reader
from derivations.readers.formulas.rows import reader_for
from derivations.readers.formulas.scope import Choices, Definition, Scope, every_reading
from derivations.readers.formulas.statements import Statement
from derivations.readers.formulas.syntax import Node, Row, Unreadable, spelled, split
from derivations.readers.formulas.terms import Term
from derivations.readers.formulas.usage import INDEX_LETTERS

_DECIMAL = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_REAL = re.compile(rf"[-+]?(?P<digits>{_DECIMAL})(?:\.\.\.)?(?:[*·×]?10\^\(?(?P<scale>[-+]?\d+)\)?)?")
_COMPLEX = re.compile(rf"(?:[-+]?({_DECIMAL})(?=[-+]))?[-+]?(?:({_DECIMAL})[*·]?[ijI]|[ijI][*·]?({_DECIMAL}))")
_TOLERANCE = re.compile(rf"({_DECIMAL})\s*(\\?%)?\s*(absolute|relative)?")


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
        with reader.pointing_at(link.sign):
            return _reading(reader, link, statement, local)

    distinct: dict[object, Reading] = {}
    for reading, choices in every_reading(read):
        key = (reading.sides, *(repr(replace(claim, left=0, right=0)) for claim in reading.claims))
        distinct.setdefault(key, replace(reading, is_unlikely=choices.unlikely))
    is_ambiguous = sum(not reading.is_unlikely for reading in distinct.values()) > 1
    return [replace(reading, is_ambiguous=is_ambiguous) for reading in distinct.values()]


def _reading(reader: Reader, link: Link, statement: Statement, local: Assumptions) -> Reading:
    relation, rows = {"≡": "=", ":=": "="}.get(link.sign.text, link.sign.text), (link.left, link.right)
    if relation == "=" and any("..." in spelled(row) and _REAL.fullmatch(spelled(row)) for row in rows):
        relation = "≈"  # π = 3.14…
    if relation == "≈":
        rows = tuple(
            tuple(node for node in row if node.kind != "dots") if _REAL.fullmatch(spelled(row)) else row for row in rows
        )  # type: ignore[assignment]
    left, right = reader.sides((*rows[0], link.sign, *rows[1]))
    if right.value.is_Matrix and left.value == 0:
        left = replace(left, value=0 * right.value)
    if left.value.is_Matrix and right.value == 0:
        right = replace(right, value=0 * left.value)
    if getattr(left.value, "shape", None) != getattr(right.value, "shape", None):
        raise Unreadable("a matrix can only be compared with a matrix of its own shape")
    if relation in ("<", "<=", ">", ">="):
        reader.note_real(left.value, right.value)
    symbols = left.value.free_symbols | right.value.free_symbols
    if symbols <= reader.scope.values.keys() and not (left.value.free_symbols and right.value.free_symbols):
        reader.implied += [sp.Eq(symbol, reader.scope.values[symbol]) for symbol in sorted(symbols, key=str)]
    found, note, obstacle = _claims(reader, relation, link, left, right, statement.tolerance, local)
    present = sp.Tuple(left.value, right.value).atoms(sp.Pow, sp.Function, *guards.CALCULUS)
    lost = tuple(sorted((part for part in reader.fragile - present if not part.has(BIG_O)), key=sp.default_sort_key))
    cancelled = frozenset(s for s in reader.met - symbols - reader.dependent.keys() if not s.is_Dummy)
    domain = domain_of(reader.scope.conditions + reader.implied, symbols | cancelled)
    for side in (left, right) if domain.pinned else ():
        _refuse_large_values(side.value, domain)
    return Reading(
        f"{left.text} {relation} {right.text}{note}",
        relation,
        tuple(replace(claim, domain=domain, written=_origins(claim, left, right)) for claim in found),
        (left.value, right.value),
        tuple(reader.used.values()),
        lost,
        obstacle or ("" if statement.sources else _unknown_name(reader, left.value, right.value)),
        has_two_signs=reader.has_two_signs,
        cancelled=cancelled,
    )


def _origins(claim: Claim, left: Term, right: Term) -> tuple[Written | None, Written | None]:
    is_turned = isinstance(claim, kinds.PrintedNumber) and claim.left != left.value  # 3.14 ≈ π
    return (right.origin, left.origin) if is_turned else (left.origin, right.origin)


def _unknown_name(reader: Reader, left: sp.Expr, right: sp.Expr) -> str:
    """A name on one side only, such as D(z) or B_n, is sooner a function that we do not know than an arbitrary one."""
    letters = {symbol.name for symbol in left.free_symbols | right.free_symbols} & INDEX_LETTERS

    def names(side: sp.Expr) -> set[str]:
        indexed = (s.name for s in side.free_symbols if s.name.partition("_")[2].lstrip("0123456789") in letters)
        return {*indexed, *(call.name for call in side.atoms(AppliedUndef))}

    lone = names(left) ^ names(right)
    unknown = sorted(name for name in lone if name not in ("f", "g", "O") and not reader.knows(name))
    return f"{unknown[0].rstrip('_')} is not known; define it with let" if unknown else ""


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
        return *_orders(reader, relation, a - b, local), ""
    if relation == "=":
        return _equality(reader, a, b)
    if relation == "≈":
        return _approximation(reader, link, a, b, tolerance)
    if relation in ("<", "<=", ">", ">="):
        return [kinds.Inequality(a, b, strict="=" not in relation, greater=">" in relation)], "", ""
    if relation == "!=" and not a.is_Matrix:
        guards.finite(a, b)
        return [kinds.Distinction(a, b)], "", ""
    if relation in ("~", "->") and local.approach and not a.is_Matrix:
        variable, point, side = local.approach
        ratio, value = (a / b, sp.S.One) if relation == "~" else (a, b)
        limit = calculus.tending(reader, guards.checked(ratio), variable, point, side or "+-")
        return _equality(reader, limit, value)[0], f" as {variable} -> {point}{side}", ""
    hint = ' without a limit, such as "as x -> oo"' if relation in ("~", "->") else ""
    raise Unreadable(f"the relation {relation} cannot be checked{hint}")


def _equality(reader: Reader, left: sp.Expr, right: sp.Expr) -> tuple[list[Claim], str, str]:
    if left in guards.INFINITIES or right in guards.INFINITIES:
        return _infinite(*((right, left) if left in guards.INFINITIES else (left, right)))
    indefinite = {part for side in (left, right) for part in side.atoms(sp.Integral) if len(part.limits[-1]) == 1}
    if not indefinite:
        return [kinds.Equality(left, right)], "", ""
    variables = {integral.limits[-1][0] for integral in indefinite}
    if len(variables) > 1 or left.is_Matrix:
        raise Unreadable("integrals without limits can be checked only in one variable at a time")
    [variable] = variables
    if left.has(sp.Abs) or right.has(sp.Abs):
        reader.implied.append(sp.Q.real(variable))
    return [kinds.Equality(_slope(left, variable), _slope(right, variable))], f", up to a constant in {variable}", ""


def _slope(side: sp.Expr, variable: sp.Symbol) -> sp.Expr:
    """The derivative of a side, which undoes its integrals without limits."""
    slopes = []
    for term in sp.Add.make_args(side):
        factor, rest = term.as_independent(variable, as_Add=False)
        if isinstance(rest, sp.Integral) and rest.limits == ((variable,),):
            slopes.append(factor * rest.function)
        elif any(len(limit) == 1 for integral in term.atoms(sp.Integral) for limit in integral.limits):
            raise Unreadable("an integral without limits can be checked only as a term of its own")
        elif term.has(variable):
            slopes.append(sp.Derivative(term, variable))
    return sp.Add(*slopes)


def _infinite(side: sp.Expr, infinity: sp.Expr) -> tuple[list[Claim], str, str]:
    """f tends to ±∞ exactly if 1/f tends to 0 and f/|f| to ±1."""
    if side in guards.INFINITIES:
        raise Unreadable("infinity is not a number to compare; write a limit")
    if not isinstance(side, sp.Limit):
        return [kinds.Equality(side, infinity)], "", ""
    body, *approach = side.args
    pairs = ((guards.checked(1 / body), sp.S.Zero), (body / sp.Abs(body), sp.sign(infinity)))
    return [kinds.Equality(sp.Limit(part, *approach), value) for part, value in pairs], "", ""


def _approximation(reader: Reader, link: Link, a: sp.Expr, b: sp.Expr, tolerance: str) -> tuple[list[Claim], str, str]:
    if tolerance:
        if not (match := _TOLERANCE.fullmatch(tolerance)) or (match[2] and match[3] == "absolute"):
            raise Unreadable(f"the tolerance {tolerance!r} is not one like 1%, 1e-6 relative or 0.01 absolute")
        size = guards.number(match[1]) / (100 if match[2] else 1)
        is_absolute = match[3] == "absolute" or not (
            match[2] or match[3] or reader.choices.pick("tolerance", link.sign.at)
        )
        words = f"{match[1]}%" if match[2] else f"{match[1]} {'absolute' if is_absolute else 'relative'}"
        return [kinds.Approximation(a, b, size, is_absolute)], f" within {words}", ""
    pinned = {condition.lhs for condition in reader.scope.conditions + reader.implied if isinstance(condition, sp.Eq)}
    for value, printed, row in ((a, b, link.right), (b, a, link.left)):
        if printed.is_number and value.free_symbols <= pinned and (place := _last_place(reader, row)):
            return [kinds.PrintedNumber(value, printed, place)], f" to a last place of {float(place):g}", ""
    return [kinds.Equality(a, b)], "", '≈ needs printed digits or a tolerance, such as "within 1%"'


def _last_place(reader: Reader, row: Row) -> sp.Expr | None:
    """One unit of the last digit, if the row is a printed number."""
    text = spelled(node for node in row if node.kind != "space")
    if match := _COMPLEX.fullmatch(text):
        return max(kinds.read_digits(digits)[1] for digits in match.groups() if digits)
    if not (match := _REAL.fullmatch(text)):
        return None
    place = kinds.read_digits(match["digits"])[1] * sp.Integer(10) ** int(match["scale"] or 0)
    zeros = len(match["digits"]) - len(match["digits"].rstrip("0")) if re.fullmatch(r"[1-9]\d*", match["digits"]) else 0
    return place * 10**zeros if zeros and not reader.choices.pick("trailing zeros count", row[0].at) else place


def _orders(reader: Reader, relation: str, difference: sp.Expr, local: Assumptions) -> tuple[list[Claim], str]:
    """f = g + O(h) as claims on the order of f − g, one for each side of the point."""
    rest, order = difference.as_independent(BIG_O, as_Add=True)
    factor, term = order.as_independent(BIG_O, as_Add=False)
    if relation not in ("=", "≈") or term.func != BIG_O or term.args[0].has(BIG_O):
        raise Unreadable("O(…) can be checked only as a single term of an equality")
    size = (-factor if factor.could_extract_minus_sign() else factor) * term.args[0]
    variable, point, side = local.approach or _natural_approach(reader, rest, size)
    bounds = domain_of(reader.scope.conditions, {variable}).bounds(variable)
    side = side or next(("-" if bound.is_upper else "+" for bound in bounds if bound.value == point), "")
    mirrored = {variable: 2 * point - variable}
    pairs = [(rest, size)] * (side != "-" or bool(point.is_infinite))
    if side != "+" and not point.is_infinite:
        pairs.append((guards.substituted(rest, mirrored), guards.substituted(size, mirrored)))
    reader.implied.append(sp.Q.real(variable))
    return [kinds.Order(*pair, variable, point) for pair in pairs], f" as {variable} -> {point}{side}"


def _natural_approach(reader: Reader, rest: sp.Expr, size: sp.Expr) -> tuple[sp.Symbol, sp.Expr, str]:
    """Where the O-term is the smallest of the powers beside it; if that does not tell, both 0 and ∞ are readings."""
    if len(size.free_symbols) != 1:
        raise Unreadable('it is not clear what tends where; add a clause such as "as x -> 0"')
    [variable] = size.free_symbols
    splits = [term.as_coeff_exponent(variable) for term in (size, *sp.Add.make_args(rest))]
    own, *others = [power if power.is_Rational and not factor.has(variable) else None for factor, power in splits]
    powers = [power for power in others if power is not None]
    if variable.name in ("n", "N") or (own is not None and own < 0 and all(own < power for power in powers)):
        return variable, sp.oo, ""
    if own is not None and own > 0 and powers and all(own > power for power in powers):
        return variable, sp.S.Zero, ""
    return variable, sp.oo if reader.choices.pick("limit point", reader.formula[0].at) else sp.S.Zero, ""
