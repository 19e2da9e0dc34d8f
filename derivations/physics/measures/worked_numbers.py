"""The verdict on a line with units: its dimensions, and its number to the printed digits."""

import math
import random
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import sympy as sp

from derivations.claims.abstract import is_abstract
from derivations.claims.kinds import Approximation, Claim, Equality, Inequality
from derivations.claims.result import Counterexample, Repair, Result, Shown, Verdict
from derivations.evidence.decimals import describe_gap, percent, show
from derivations.physics.dimensions import (
    KELVIN,
    KILOGRAM,
    METRE,
    ONE,
    SECOND,
    Dimension,
    OddTerm,
    dimension_of,
    odd_term,
)
from derivations.physics.findings import Finding, premise, undecided
from derivations.physics.measures.values import SURE_CONSTANTS, Known, Values
from derivations.physics.nodes import Either, OutOfReach, Rounded, Unit
from derivations.physics.problem import Line, Setting
from numerics.errors import InputError, NotConverged
from numerics.precision import working_precision
from numerics.program import compiled

_MEANINGS = 3
_C, _H, _K_B = sp.symbols("c h k_B")
#: What turns a quantity into the energy that it stands for, as in 1 eV = 8065.5 cm⁻¹.
_TO_ENERGY = {KILOGRAM * METRE**2 / SECOND**2: 1, METRE**-1: _H * _C, SECOND**-1: _H, KELVIN: _K_B, KILOGRAM: _C**2}


def rule(claim: Claim, lines: Sequence[Line], setting: Setting, is_rounded: bool) -> Finding:
    """The verdict after these lines, the newest first. It holds if it does in one meaning of dB or °C."""
    values = Values(lines)
    left, right = values.of(claim.left), values.of(claim.right)
    has_meanings = sp.Tuple(left.value, right.value).has(Either)
    findings = []
    for meaning in range(_MEANINGS if has_meanings else 1):
        worked = _Worked(claim, lines, setting, is_rounded, meaning)
        try:
            findings.append(worked.finding(left, right))
        except (OutOfReach, NotConverged, InputError) as reason:
            findings.append(worked.open(str(reason)))
    holding = [finding for finding in findings if finding.result.verdict.holds]
    open_ = [finding for finding in findings if finding.result.verdict is not Verdict.REFUTED]
    numeric = [finding for finding in findings if finding.result.counterexample and finding.result.repair]
    return (holding or open_ or numeric or findings)[0]


def odd_finding(claim: Claim, odd: OddTerm) -> Finding:
    """The refutation of a line by its dimensions."""
    example = Counterexample({}, Shown(f"in {odd.wanted}"), Shown(f"in {odd.dimension}"), f"the odd term is {odd.term}")
    return Finding(Result(claim, Verdict.REFUTED, (f"the dimensions differ: {odd}",), example))


def by_dimensions(
    claim: Claim, lines: Sequence[Line], declared: Mapping[str, Dimension], is_lenient: bool
) -> Finding | None:
    """The refutation of a line by the dimensions that are declared, or that these lines give with their values.

    A side that is a plain number has had its unit left off. In a document so may any number but a small whole one.
    """
    both = sp.Tuple(claim.left, claim.right)
    is_new_value = claim.left.is_Symbol and not claim.right.free_symbols and claim.left.name not in declared
    if is_new_value or any(not side.free_symbols and not side.has(Unit) for side in both) or both.has(Either):
        return None
    known = {**_dimensions_from(lines, both.free_symbols), **declared}
    if is_lenient and not both.free_symbols <= set(map(sp.Symbol, declared)):
        has_numbers = any(max(abs(number.p), number.q) > 4 for number in both.atoms(sp.Rational))
        if has_numbers or both.has(Unit, Rounded):
            return None
    odd = odd_term(claim.left, claim.right, known) if known else None
    return odd_finding(claim, odd) if odd else None


def _dimensions_from(lines: Sequence[Line], symbols: set[sp.Symbol]) -> dict[str, Dimension]:
    """The dimensions that symbols have from their values in these lines, the newest first."""
    values, found = Values(lines, with_constants=False), {}
    for symbol in symbols:
        known = values.of(symbol)
        is_bare = any(side.is_number and side != 0 for line in known.lines for side in (line.left, line.right))
        with suppress(OddTerm):
            if known.value.has(Unit) and not known.value.has(Either) and not is_bare:
                found[symbol.name] = dimension_of(known.value, {})
    return {name: dimension for name, dimension in found.items() if dimension and _is_si(dimension)}


def _is_si(dimension: Dimension) -> bool:
    return all(exponent.denominator == 1 for exponent in dimension.exponents)


@dataclass(frozen=True)
class _Gap:
    """The values of both sides, and whether the printed digits or the rounding of the inputs cover their gap."""

    left: sp.Expr
    right: sp.Expr
    is_within_digits: bool
    is_within_rounding: bool


@dataclass(frozen=True)
class _Worked:
    claim: Claim
    lines: Sequence[Line]
    setting: Setting
    is_rounded: bool
    meaning: int

    def _meant(self, expression: sp.Expr) -> sp.Expr:
        return expression.replace(Either, lambda *options: options[self.meaning])

    def open(self, reason: str) -> Finding:
        """A premise where the text allows one; else no verdict."""
        if self.setting.is_asserted or self.setting.is_consequence:
            return undecided(self.claim, reason)
        is_value = self.claim.left.is_Symbol and not self.claim.right.free_symbols
        return premise(self.claim, f"gives {self.claim.left} a value" if is_value else reason)

    def finding(self, left: Known, right: Known) -> Finding:
        claim = self.claim
        written = self._meant(claim.left), self._meant(claim.right)
        filled = self._meant(left.value), self._meant(right.value)
        known = Known(sp.S.Zero, left.lines | right.lines, left.constants | right.constants)
        if self.meaning == 0 and any(map(_adds_levels, written)):
            return self.open("levels such as dBm add up only as powers")
        if self.setting.is_strict and _lacks_unit(*filled):
            return self.open("one side has a unit, and the other has none")
        if (odd := _odd(*written)) and not self._is_unit_left_off(*written):
            return self._as_energies(*written) or odd_finding(claim, odd)
        for sides, used in ((written, Known(sp.S.Zero)), (filled, known)):
            is_new = sides is written or used.lines or used.constants
            if is_new and not _odd(*sides) and (found := self._holding(*sides, used)):
                return found
        if missing := sorted(map(str, sp.Tuple(*filled).free_symbols)):
            return self.open(f"no value is known for {', '.join(missing)}")
        return self._failing(*filled, known)

    def _as_energies(self, left: sp.Expr, right: sp.Expr) -> Finding | None:
        """The finding that two printed numbers of different dimensions stand for one energy."""
        if self.setting.is_strict or not (_is_printed(left) and _is_printed(right)):
            return None
        factors = [_TO_ENERGY.get(dimension_of(side, {}) or ONE) for side in (left, right)]
        if None in factors:
            return None
        known = Values(()).of(sp.S(factors[1]) / factors[0])
        found = self._holding(left / known.value, right, known)
        return found and replace(found, assumed=(*found.assumed, "both sides stand for energies"))

    def _is_unit_left_off(self, left: sp.Expr, right: sp.Expr) -> bool:
        """Whether a side with a plain number in it has the right value in SI."""
        numbers = [part for side in (left, right) for part in side.atoms(sp.Mul) if abs(part.as_coeff_Mul()[0]) > 4]
        return bool(numbers) and not self.setting.is_strict and self._gap(left, right).is_within_rounding

    def _names(self, known: Known) -> tuple[str, ...]:
        return tuple(dict.fromkeys(line.name for line in reversed(self.lines) if line in known.lines))

    def _holding(self, left: sp.Expr, right: sp.Expr, used: Known) -> Finding | None:
        names = self._names(used)
        assumed = (f"the CODATA value of {', '.join(sorted(used.constants))}",) * bool(used.constants)
        notes = [f"follows from {', '.join(names)}"] * bool(names) + [f"provided {text} is meant" for text in assumed]
        if isinstance(self.claim, (Inequality, Approximation)):
            if sp.Tuple(left, right).free_symbols:
                return None
            result = self.setting.decide(replace(self.claim, left=_in_si(left), right=_in_si(right)))
            result = replace(result, claim=self.claim, evidence=(*notes, *result.evidence))
            return Finding(result, names, assumed) if result.verdict.holds else None
        for a, b in self._scales(left, right):
            if not used.constants and sp.expand(_in_si(a - b)) == 0:
                return Finding(Result(self.claim, Verdict.PROVED, (*notes, "the sides are equal in SI units")), names)
            if (gap := self._gap(a, b)).is_within_rounding:
                how = "the printed digits" if gap.is_within_digits else "the rounding of the inputs"
                off = f" (off by {percent(float(abs(gap.right / gap.left - 1)))})" if gap.left != 0 else ""
                return Finding(
                    Result(self.claim, Verdict.CONFIRMED, (*notes, f"right within {how}{off}")), names, assumed
                )
        return None

    def _scales(self, left: sp.Expr, right: sp.Expr) -> list[tuple[sp.Expr, sp.Expr]]:
        """A side without units may be in SI, or in those of the other side; but not if these are pure numbers."""
        units = [unit for side in (left, right) for unit in side.atoms(Unit) if any(unit.args[2])]
        hertz = {unit: 2 * sp.pi * unit for unit in units if str(unit).endswith("Hz")}
        if hertz and any("rad" in str(unit) for unit in units):  # A hertz may be a whole turn a second.
            return [(left, right), (left.xreplace(hertz), right.xreplace(hertz))]
        if not units or (left.has(Unit) and right.has(Unit)):
            return [(left, right)]
        return [(left, right), tuple(side.xreplace(dict.fromkeys(units, sp.S.One)) for side in (left, right))]

    def _gap(self, left: sp.Expr, right: sp.Expr) -> _Gap:
        """The change that the rounding of each number can make is found by moving it, and these are added up."""
        if right.has(Rounded) and not _is_printed(right) and _is_printed(left):
            turned = self._gap(right, left)
            return replace(turned, left=turned.right, right=turned.left)
        result = sp.Dummy()
        printed = right.atoms(Rounded).pop() if _is_printed(right) else None
        sides = sp.Tuple(left, right.xreplace({printed: result}))
        slots = {number: sp.Dummy() for number in sides.atoms(Rounded)}
        point = {slot: number.args[0] for number, slot in slots.items()} | {result: printed.args[0] if printed else 0}
        point |= {s: sp.Rational(random.Random(s.name).randint(40, 160), 101) for s in sides.free_symbols - {result}}
        a, b = (_in_si(side.xreplace(slots)) for side in sides)

        def gap(slot: sp.Symbol, shift: sp.Expr) -> complex:
            return _number(a - b, {**point, slot: point[slot] + shift})

        middle, scale = gap(result, sp.S.Zero), abs(_number(a, point))
        ends = [middle]
        if printed is not None:  # It may be rounded, or cut off if it has several digits.
            place = self._last_place(
                printed, not self.setting.is_strict or any(_is_inexact(number) for number in slots)
            )
            cut = printed.args[1] * sp.Rational(99, 100) * int(_significant(printed) > 1)
            ends += [gap(result, -place / 2), gap(result, max(place / 2, cut))]
        slack = sum(
            max(abs(gap(slot, sign * number.args[1] / 2) - middle) for sign in (1, -1))
            for number, slot in slots.items()
            if _is_inexact(number)
        )
        low, high = min(end.real for end in ends), max(end.real for end in ends)
        off = math.hypot(max(low, -high, 0.0), middle.imag) - 1e-12 * scale
        return _Gap(a.xreplace(point), b.xreplace(point), off <= 0, off <= slack)

    def _last_place(self, number: Rounded, is_inexact: bool) -> sp.Expr:
        """Zeros that end a whole number may be padding. After = two digits count, and all for exact inputs."""
        digits = number.args[2].name.partition("e")[0]
        zeros = 0 if "." in digits else len(digits) - max(len(digits.rstrip("0")), 1 if self.is_rounded else 2)
        if not self.is_rounded and not is_inexact and "." not in digits:
            return number.args[1] / 10 if len(digits) == 1 else number.args[1]
        return number.args[1] * 10 ** max(zeros, 0)

    def _failing(self, left: sp.Expr, right: sp.Expr, known: Known) -> Finding:
        claim, setting = self.claim, self.setting
        if known.constants - SURE_CONSTANTS.keys():
            return self.open(f"no value is known for {', '.join(sorted(known.constants - SURE_CONSTANTS.keys()))}")
        odd = _odd(left, right)
        if claim.left.is_Symbol and not claim.right.free_symbols and not setting.is_asserted:
            is_given = any(line.left == claim.left and not line.right.free_symbols for line in self.lines)
            if is_given or not known.lines or isinstance(claim, Inequality):
                return premise(claim, f"gives {claim.left} a value")
        is_bare = any(side.is_number for line in known.lines for side in (line.left, line.right))
        if odd and ((known.constants and not setting.is_strict) or is_bare or self._is_unit_left_off(left, right)):
            return self.open(f"a unit may be left off, or a name may not be the constant of nature: {odd}")
        if odd:
            return replace(odd_finding(claim, odd), follows_from=self._names(known))
        if not isinstance(claim, Equality):
            result = setting.decide(replace(claim, left=_in_si(left), right=_in_si(right)))
            return Finding(replace(result, claim=claim), self._names(known))
        return self._refuted(left, right, known, is_bare)

    def _refuted(self, left: sp.Expr, right: sp.Expr, known: Known, is_bare: bool) -> Finding:
        gap, names = self._gap(left, right), self._names(known)
        ratio = abs(_number(gap.left, {}) / _number(gap.right, {})) if gap.right != 0 else 0.0
        if not self.setting.is_strict and ratio:
            is_decade = abs(math.log10(ratio) - round(math.log10(ratio))) < 0.01 and abs(math.log10(ratio)) > 0.5
            if is_decade and (is_bare or not left.has(Unit) or not right.has(Unit)):
                return undecided(
                    self.claim, "the sides differ by a power of ten, and numbers without units may hide it"
                )
            if (
                abs(ratio - 1) < 0.02
                and (self.is_rounded or known.lines)
                and _number(gap.left * gap.right, {}).real > 0
            ):
                return undecided(self.claim, f"it is off by {percent(abs(ratio - 1))}, more than its digits allow")
        units = sp.Mul(*(part for part in sp.Mul.make_args(right) if isinstance(part.as_base_exp()[0], Unit)))
        units = units if _is_printed(right) and right.is_Mul else sp.S.One
        with working_precision(96):
            a, b = (compiled(value / _in_si(units))({})[0] for value in (gap.left, gap.right))
            suffix = f" {units}" * (units != 1)
            shown = [Shown(f"{show(value, 6)}{suffix}") for value in (a, b)]
            example = Counterexample({}, shown[0], shown[1], describe_gap(a, b))
            digits = max(3, *map(_significant, right.atoms(Rounded)), 0)
            value = show(a, digits)
        repair = Repair(f"write {value}{suffix}", sp.Symbol(f"{value}{suffix}")) if _is_printed(right) else None
        notes = [f"does not follow from {', '.join(names)}"] * bool(names)
        assumed = (f"the CODATA value of {', '.join(sorted(known.constants))}",) * bool(known.constants)
        evidence = (*notes, "the gap is more than the printed digits and the rounding of the inputs allow")
        return Finding(Result(self.claim, Verdict.REFUTED, evidence, example, repair), names, assumed)


def _odd(left: sp.Expr, right: sp.Expr) -> OddTerm | None:
    """The odd term. A side without any unit has had them left off, and Gaussian units do not compare with SI."""
    if not all(_is_si(Dimension.of(unit)) for unit in sp.Tuple(left, right).atoms(Unit)):
        return None
    if left.has(Unit) and right.has(Unit):
        return odd_term(left, right, {})
    return odd_term(left if left.has(Unit) else right, sp.S.Zero, {})


def _adds_levels(side: sp.Expr) -> bool:
    levels = [term for term in sp.Add.make_args(side) if any(str(u) in ("dBm", "dBW") for u in term.atoms(Unit))]
    return bool(sum(term.as_coeff_Mul()[0] for term in levels) > 1)


def _lacks_unit(left: sp.Expr, right: sp.Expr) -> bool:
    """Whether one side has a dimension, and the other is a plain number but zero."""
    measured, plain = (left, right) if left.has(Unit) else (right, left)
    with suppress(OddTerm):
        is_plain = not plain.has(Unit) and not plain.free_symbols and plain != 0
        return is_plain and dimension_of(measured, {}) not in (None, ONE)
    return False


def _is_printed(side: sp.Expr) -> bool:
    """Whether a side is one printed number, with or without a unit."""
    return (
        len(side.atoms(Rounded)) == 1 and not side.free_symbols and side.count(Rounded) == 1 and side.count(Unit) <= 1
    )


def _significant(number: Rounded) -> int:
    return len(number.args[2].name.partition("e")[0].replace(".", "").lstrip("0"))


def _is_inexact(number: Rounded) -> bool:
    """Whether an input is rounded itself. Whole numbers and the likes of 0.5 are exact."""
    return _significant(number) > 1 and "." in number.args[2].name


def _in_si(expression: sp.Expr) -> sp.Expr:
    plain = expression.xreplace({part: part.args[isinstance(part, Unit)] for part in expression.atoms(Unit, Rounded)})
    if is_abstract(plain):
        raise OutOfReach("vectors and operators with units are not worked out")
    return plain


def _number(expression: sp.Expr, point: Mapping[sp.Symbol, sp.Expr]) -> complex:
    with working_precision(128):
        value = compiled(expression)({symbol: sp.sympify(number) for symbol, number in point.items()})[0]
    if not value.is_finite():
        raise OutOfReach("a side has no value")
    return complex(value.mid())
