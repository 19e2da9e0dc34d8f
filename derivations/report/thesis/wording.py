"""What all reports say of a finding in words, with the thesis's letters for the names of its symbols."""

import re
from collections.abc import Iterable, Iterator

import sympy as sp

from derivations.audit.findings import Finding
from derivations.claims.domain import SIGNS, Domain
from derivations.thesis.glossary import meaning_of
from derivations.thesis.lemmas import Lemma
from derivations.thesis.notation import inline
from derivations.thesis.statements import Column, Equation, Formula, Sign
from derivations.thesis.symbols import DESIGN_POINT
from derivations.thesis.typeset.arranging import arranged, digits, relation
from derivations.thesis.typeset.layout import Row

_ORIGINS = {"words": "The thesis says this in words.", "ours": "This remark is ours; the thesis does not make it."}
_POINT_DIGITS = 6
#: The checker marks the second value of an unknown so.
_TWIN = "′"


def readable(text: str, finding: Finding) -> str:
    """The checker's sentence with letters for the names of the claim's symbols."""
    result = finding._judgement.printed
    letters = {symbol.name: inline(symbol) for symbol in (result.claim.symbols if result else ())}
    letters["oo"] = "∞"
    return re.sub(r"\b[A-Za-z]\w*", lambda word: letters.get(word[0], word[0]), text)


def origin(finding: Finding) -> str:
    """Whose claim it is, if it is no printed formula."""
    return _ORIGINS.get(finding.origin, "")


def lemma_heading(lemma: Lemma) -> str:
    """Its name, its source and where it holds."""
    return f"Lemma: {lemma.name} ({lemma.citation}). It holds {lemma.holds}"


def opening(finding: Finding) -> str:
    """Whose claim it is, if it is no printed formula, and the idea of the derivation."""
    return " ".join(filter(None, [origin(finding), finding._entry.explanation]))


def evidence(finding: Finding) -> str:
    """Why the verdict is what it is."""
    return readable("; ".join(finding.evidence), finding)


def correction_evidence(finding: Finding) -> str:
    """The verdict on the correction, and why."""
    correction = finding._judgement.correction
    return readable(f"{correction.verdict}: {'; '.join(correction.evidence)}", finding) if correction else ""


def kinds_of(symbols: Iterable[sp.Symbol], domain: Domain) -> dict[str, list[sp.Symbol]]:
    """The symbols by what they range over: "positive", "integer" and so on."""
    by_kind: dict[str, list[sp.Symbol]] = {}
    for symbol in symbols:
        sign, kind = next((sign for sign in SIGNS if symbol.assumptions0.get(sign)), None), domain.kind(symbol)
        by_kind.setdefault(kind if sign is None else sign if kind == "real" else f"{sign} integer", []).append(symbol)
    return by_kind


def conditions(made: Domain) -> list[Row]:
    """The relations of a domain, with the two bounds of one symbol in one."""
    parts, relations = [], list(made.relations)
    while relations:
        first = relations.pop(0)
        if isinstance(first, sp.Gt) and relations and isinstance(relations[0], sp.Lt) and relations[0].lhs == first.lhs:
            parts.append(Row(arranged(first.rhs, flat=True), relation("<"), arranged(relations.pop(0), flat=True)))
        else:
            parts.append(Row(arranged(first, flat=True)))
    return parts


def domain(finding: Finding) -> str:
    """Where the claim is made."""
    result = finding._judgement.printed
    if result is None:
        return ""
    made = result.claim.domain
    symbols = made.linked(result.claim.symbols)
    free = kinds_of((symbol for symbol in symbols if symbol not in made.pinned), made)
    point = _point({symbol: made.pinned[symbol] for symbol in symbols if symbol in made.pinned}, finding)
    ranges = [f"{', '.join(map(inline, members))} {kind}" for kind, members in free.items()]
    return "; ".join(filter(None, [point, *ranges, *(each.text() for each in conditions(made))]))


def tolerance(finding: Finding) -> str:
    """The error that is allowed, and who chose it."""
    statement = finding._entry.statement
    allowed = getattr(statement, "tolerance", None)
    if allowed is None:
        return ""
    size = allowed if getattr(statement, "absolute", False) else f"{100 * float(allowed):g}%"
    return f"{size}, as the thesis states" if getattr(statement, "is_stated", False) else f"{size}, which we chose"


def _point(values: dict[sp.Expr, sp.Expr], finding: Finding) -> str:
    """A point without the values of the design point, and without the formulas of test functions."""
    moved = {name: value for name, value in values.items() if name.is_Symbol and DESIGN_POINT.get(name) != value}
    settings = ", ".join(_setting(symbol, value, finding) for symbol, value in moved.items())
    if any(name.is_Symbol for name in values.keys() - moved.keys()):
        settings = f"the design point with {settings}" if settings else "the design point"
    return ", ".join(filter(None, [settings, "test functions" * any(not name.is_Symbol for name in values)]))


def _setting(symbol: sp.Symbol, value: sp.Expr, finding: Finding) -> str:
    name = symbol.name.removesuffix(_TWIN)
    number = complex(sp.N(value, _POINT_DIGITS + 3))
    real, imaginary = (digits(f"{part:.{_POINT_DIGITS}g}").text() for part in (number.real, abs(number.imag)))
    text = real
    if number.imag:
        sign = "−" if number.imag < 0 else "+"
        text = f"{real} {sign} {imaginary}j" if number.real else f"{sign.strip('+')}{imaginary}j"
    is_exact = value.is_Rational and (value * 10**6).is_Integer
    unit = meaning_of(name, finding._entry).unit
    second = "a second " if name != symbol.name else ""
    return f"{second}{inline(sp.Symbol(name))} {'=' if is_exact else '≈'} {text} {'' if unit == '1' else unit}".strip()


def how_far_off(finding: Finding) -> str:
    """The counterexample in the thesis's terms."""
    found, statement = finding.counterexample, finding._entry.statement
    assert found is not None
    place = _point(found.point, finding)
    if found.cell and isinstance(statement, Column):
        place = list(statement.printed)[found.cell[0] - 1]
    elif found.cell:
        place = ", ".join(filter(None, [place, "row {}, column {}".format(*found.cell)]))
    claimed = "printed" if finding._claim_name == "printed" else "claimed"
    return readable(found.describe("derived", claimed, ""), finding) + (f", at {place}" if place else "")


def size(finding: Finding) -> str:
    """How wrong an erratum is, in a few words. At one point of a formula, only a change of sign means anything."""
    statement, found = finding._entry.statement, finding.counterexample
    assert found is not None
    if isinstance(statement, Sign) or (finding.origin != "printed" and not isinstance(statement, Column)):
        return "not so"
    if not isinstance(statement, (Formula, Equation)):
        return f"off by {found.gap.removeprefix('off by ')}"
    wrong, right = statement.printed, finding.correction
    if right is None or isinstance(wrong, sp.MatrixBase):
        return "it does not hold"
    is_sign = any(wrong - 2 * term == right for term in sp.Add.make_args(wrong))
    return "a sign is wrong" if is_sign else "it does not hold"


def erratum_notes(finding: Finding) -> Iterator[tuple[str, str]]:
    """How far off a refuted form is, why, and what else it touches."""
    printed, erratum = finding._judgement.printed, finding._erratum
    yield "off", how_far_off(finding)
    if printed and printed.repair:
        yield "repair", f"{printed.repair.change}: {printed.repair.right}"
    if erratum:
        yield "why", erratum.why
    if finding.inherited_from:
        yield "from", finding.inherited_from
    if touches := finding.touches:
        yield "touches", ", ".join(touches)


def _rows_alike(finding: Finding) -> str:
    """The rows of a column that claims one value for them all."""
    statement = finding._entry.statement
    is_alike = isinstance(statement, Column) and len(set(statement.printed.values())) == 1
    return ", ".join(statement.printed) if isinstance(statement, Column) and is_alike else ""


def model_fails(finding: Finding) -> str:
    """For right algebra whose result the full-wave solution contradicts, a sentence that says both; else nothing."""
    failing = [check for check in finding.premise_checks if not check.holds] if finding.verdict.holds else []
    return "".join(f"The algebra holds, but the model does not: {check.outcome}." for check in failing[:1])


def notes(finding: Finding) -> Iterator[tuple[str, str]]:
    """What a reader must know beside the formulas; a note that does not apply is empty."""
    entry = finding._entry
    is_measured = finding.origin != "printed" and finding.verdict == "confirmed"
    yield "reading", entry.statement.reading
    yield "numbered", entry.misprint and f"({entry.misprint}) in the thesis"
    yield "tried at", _rows_alike(finding)
    yield "tolerance", tolerance(finding)
    yield "measured", readable(finding.evidence[0], finding) if is_measured else ""
    if finding.counterexample:
        yield from erratum_notes(finding)


def sentence(words: str) -> str:
    """The words with a capital, unless they start with a letter of mathematics."""
    return words[0].upper() + words[1:] if words[:2].isascii() and words[:2].isalpha() else words
