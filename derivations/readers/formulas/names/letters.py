"""Special functions as books print them, by a letter with scripts: J_ν(z), 𝖯_ν^μ(x), U(a, b, z), sn(u, k), j_{ν,m}."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import permutations

import sympy as sp

from derivations.readers.formulas import calculus, terms
from derivations.readers.formulas.functions import call
from derivations.readers.formulas.names import company
from derivations.readers.formulas.reader import Reader
from derivations.readers.formulas.syntax import Node, Row, Unreadable, rows_within, spelled, split
from derivations.readers.formulas.terms import Term
from derivations.readers.formulas.usage import INDEX_LETTERS
from numerics.functions.spellings import Spelling, spellings
from numerics.functions.table import ROWS

_SEPARATORS = ("comma", "semicolon", "bar")
_ORDER_LETTERS = INDEX_LETTERS | {"nu", "mu", "alpha", "beta", "lambda", "kappa", "tau", "a", "b", "p", "q", "v"}
_COORDINATES = {"x", "y", "z", "t", "r", "u", "v", "theta", "phi", "varphi", "rho"}
_LARGEST_WRONSKIAN = 4
_PFQ = re.compile(r"(\d)F(\d)(bold)?")

_SPELLINGS: dict[str, list[Spelling]] = defaultdict(list)
for _spelling in (spelling for row in ROWS for spelling in spellings(row)):
    _SPELLINGS[_spelling.text].append(_spelling)


@dataclass(frozen=True)
class Special:
    """A function that a name stands for."""

    #: The function of the terms in its bracket.
    apply: Callable[[Sequence[Term]], Term]
    arguments: list[Row]
    #: The name with the marks that are left: primes, or a power.
    rest: Node
    #: Which argument a prime differentiates.
    variable: int = -1


@dataclass(frozen=True)
class _Match:
    spelling: Spelling
    #: What stands for each parameter in the scripts.
    scripts: dict[str, Row]
    rest: Node


def upper_indices(node: Node) -> list[Row]:
    """What stands in a bracketed superscript, as in H^{(2)} or P^{(a,b)}."""
    sup = node.script("sup")
    return split(sup[0].rows[0], "comma") if len(sup) == 1 and sup[0].text == "(" and not sup[0].marks else []


def is_function_word(reader: Reader, node: Node) -> bool:
    """Whether this is an upright word such as ber or ph, which needs no bracket."""
    return reader.is_latex and node.kind == "word" and not reader.knows(node.name) and bool(bare(reader, node))


def bare(reader: Reader, node: Node) -> Special | None:
    """The function of one argument that a word stands for."""
    return special_function(reader, node, Node("group", "(", node.at, ((Node("number", "1", node.at),),)))


def special_function(reader: Reader, node: Node, bracket: Node) -> Special | None:
    """The function that a name before this bracket stands for, if it is in the table."""
    arguments = split(bracket.rows[0], *_SEPARATORS)
    if counts := _PFQ.fullmatch(node.text):
        return _hypergeometric(node, bracket, *counts.groups())
    if 2 <= len(arguments) <= _LARGEST_WRONSKIAN and (
        node.name == "Wcal" or (node.name == "W" and bracket.text == "\\{")
    ):
        return Special(partial(_wronskian, reader), arguments, node)
    if node.text == "S" and not reader.is_latex and spelled(arguments[0]).isdigit():  # SymPy's S(1)
        return None
    if short := re.fullmatch("([JYIK])([01])", node.text):
        node = replace(node, text=short[1]).marked(Node("sub", rows=((Node("number", short[2], node.at),),)))
    separators = "".join(part.text for part in bracket.rows[0] if part.kind in _SEPARATORS)
    fitting = (s for s in _SPELLINGS.get(node.text, ()) if s.inside and _divides_alike(s.separators, separators))
    if not (match := _chosen(reader, node, [m for s in fitting if (m := _matched(reader, s, node))], arguments)):
        return None
    inside, row = match.spelling.inside, match.spelling.row
    variable = row.parameters[row.variable]
    place = inside.index(variable) if variable in inside else -1
    return Special(partial(_applied, reader, match, arguments, "|" in separators), arguments, match.rest, place)


def special_value(reader: Reader, node: Node) -> tuple[Term, Row] | None:
    """The number that a name without a bracket stands for, and the marks that are still to be applied to it."""
    is_bounded = node.name == "k'" and node.name in reader.scope.variables  # As in k′ ≤ x ≤ 1.
    if (reader.knows(node.name) and not is_bounded) or node.text in reader.scope.sequences:
        return None
    if constant := company.constant(reader, node):
        reader.implied += [sp.Eq(reader.symbol(node.name), constant.value)] * is_bounded
        return constant, node.without("sub", "prime").marks
    fitting = [m for s in _SPELLINGS.get(node.text, ()) if not s.inside and (m := _matched(reader, s, node))]
    is_numbered = spelled(node.script("sub")).isdigit() and node.text not in ("a", "b")  # B_1 is a mere name.
    match = None if is_numbered else _chosen(reader, node, [m for m in fitting if not m.rest.primes], [])
    return (_applied(reader, match, [], False, []), match.rest.without("sub").marks) if match else None


def _divides_alike(expected: str, found: str) -> bool:
    """Commas and semicolons stand for each other, but a pattern with semicolons needs one of them in its place."""
    is_met = ";" not in expected or (";", ";") in zip(expected, found, strict=False)
    return expected.replace(";", ",") == found.replace(";", ",") and is_met


def _matched(reader: Reader, spelling: Spelling, node: Node) -> _Match | None:
    """How the scripts of a name fit a spelling, if they do."""
    sub, sup, upper = node.script("sub"), node.script("sup"), upper_indices(node)
    lower = split(sub, "comma") if sub else []
    if len(spelling.sub) == 2 == len(sub) and all(part.is_name for part in sub):  # Y_{lm}
        lower = [(part,) for part in sub]
    upper = [] if not spelling.sup else upper if spelling.is_bracketed else [sup] * bool(sup and not upper)
    if (len(lower), len(upper)) != (len(spelling.sub), len(spelling.sup)) or node.primes < spelling.primes:
        return None
    scripts = {}
    for name, row in zip((*spelling.sub, *spelling.sup), (*lower, *upper), strict=True):
        if name in spelling.row.parameters and row and row[-1].kind not in ("sign", "times", "symbol"):
            scripts[name] = row
        elif spelled(row) != name:
            return None
    is_plain = len(node.text) == 1 or node.text in ("theta", "vartheta", "gamma")
    is_plain &= reader.scope.is_document or ";" not in spelling.separators
    if is_plain and not all(_is_order(reader, scripts[name]) for name in {*spelling.sub} & {*scripts} - {"x"}):
        return None
    marks = list(node.without("sub").marks)
    for kind in ["sup"] * bool(upper) + ["prime"] * spelling.primes:
        marks.remove(next(mark for mark in marks if mark.kind == kind))
    return _Match(spelling, scripts, replace(node, marks=tuple(marks)))


def _is_order(reader: Reader, row: Row) -> bool:
    nodes = [node for inner in rows_within(row) for node in inner]
    names = {node.text for node in nodes if node.is_name} - _ORDER_LETTERS - {*reader.bound}
    is_calculated = any(node.kind in ("sign", "frac", "over") for node in nodes)
    if any(node.kind in ("comma", "symbol", "word") for node in nodes) or (names and not is_calculated):
        return False
    is_word = len(row) > 1 and all(node.is_name and len(node.text) == 1 for node in row)
    return not is_word and not re.fullmatch(r"0\d+", spelled(row))


def _chosen(reader: Reader, node: Node, matches: list[_Match], arguments: Sequence[Row]) -> _Match | None:
    """Of the spellings that fit, the one that this reading takes: the usual one, unless it departs from that."""
    with_sup = [match for match in matches if match.spelling.sup]
    if with_sup and len(with_sup) < len(matches):
        may_be_power = spelled(node.script("sup")) == "2" and len(node.text) == 1
        is_power = may_be_power and not reader.choices.pick(f"{node.name}^2", node.at)
        matches = [match for match in matches if match not in with_sup] if is_power else with_sup
    ranked = sorted(matches, key=lambda match: (-match.spelling.primes, not match.spelling.beside))
    usual = next((match for match in ranked if _is_usual(reader, match.spelling, arguments)), None)
    others = [match for match in ranked if usual is None or match.spelling.row is not usual.spelling.row]
    is_bare = not arguments and node.text.islower()
    if reader.scope.is_document or is_bare:  # There, a mere letter is too common to try every meaning.
        others = [match for match in others if company.is_beside(reader, match.spelling.beside)]
    return next((m for m in others if reader.choices.departs(f"{node.text} is {m.spelling.row.name}")), usual)


def _is_usual(reader: Reader, spelling: Spelling, arguments: Sequence[Row]) -> bool:
    if not company.is_beside(reader, spelling.beside):
        return False
    if not spelling.is_shared or (_takes_modulus(spelling) and _elliptic_letter(arguments[-1])):
        return True
    is_field = len(arguments) > 1 and all(spelled(row) in _COORDINATES for row in arguments)  # U(x, t)
    is_field &= ";" not in spelling.separators
    is_legendre = spelling.text == "P" and bool(spelling.sup)
    return (is_legendre or not reader.scope.is_document) and not (is_field and spelling.text not in ("B", "E", "F"))


def _applied(reader: Reader, match: _Match, rows: Sequence[Row], has_bar: bool, given: Sequence[Term]) -> Term:
    spelling, row = match.spelling, match.spelling.row
    values = {name: reader.expression(script) for name, script in match.scripts.items()}
    values |= {name: _constant(reader, text) for name, text in spelling.given.items()}
    values |= dict(zip(spelling.inside, given, strict=True))
    if spelling.given.get("m") == "k" and "m" in row.parameters:
        values["m"] = _squared(values["m"])
    elif _takes_modulus(spelling):
        last = values.pop("k")
        values["m"] = _squared(last) if _is_modulus(reader, rows[-1], last, has_bar) else last
    _note_whole(reader, [values[name].value for name in row.whole.split() if name in values])
    reader.note_real(*(values[name].value for name in row.real.split() if values[name].value.is_Symbol))
    return reader.call(row.name, [values[name] for name in row.parameters if name in values])


def _constant(reader: Reader, text: str) -> Term:
    return Term(sp.Integer(text) if text.lstrip("-").isdigit() else reader.symbol(text), text)


def _squared(term: Term) -> Term:
    return terms.power(term, Term(sp.Integer(2), "2"))


def _note_whole(reader: Reader, values: Sequence[sp.Expr]) -> None:
    """A degree n and an order m are whole numbers, unless something else is assumed of them."""
    for place, value in enumerate(values):
        symbols = sorted(value.free_symbols, key=str)
        if symbols and all(s.name in INDEX_LETTERS and s.name not in reader.scope.variables for s in symbols):
            free = [symbol for symbol in symbols if symbol.name not in reader.bound]
            reader.implied += [sp.Q.integer(symbol) for symbol in free]
            reader.implied += [symbol >= 0 for symbol in free if place == 0]


def _takes_modulus(spelling: Spelling) -> bool:
    return spelling.inside[-1:] == ("k",) and "m" in spelling.row.parameters


def _elliptic_letter(argument: Row) -> str:
    letters = {node.text for row in rows_within(argument) for node in row if node.is_name} - {"sqrt", "i"}
    return letters.pop() if letters in ({"k"}, {"m"}) else ""


def _is_modulus(reader: Reader, argument: Row, last: Term, has_bar: bool) -> bool:
    """Whether the last argument is the modulus k, as in most books, or the parameter m = k², as in SymPy."""
    letter = _elliptic_letter(argument)
    if letter == "k" and last.value.is_Pow and last.value.exp == 2:
        letter = "m" if has_bar else ""
    elif not letter:
        letter = "m" if has_bar else "k" if company.has_modulus(reader) else ""
    if letter:
        return (letter == "k") != reader.choices.departs("elliptic convention")
    return not reader.choices.pick("elliptic convention", argument[0].at)


def _hypergeometric(node: Node, bracket: Node, upper: str, lower: str, is_bold: str | None) -> Special:
    """pFq(a, …; b, …; z), where the numbers p and q say how the arguments divide."""
    rows, p = [row for row in split(bracket.rows[0], *_SEPARATORS) if spelled(row) not in "-"], int(upper)
    if len(rows) != p + int(lower) + 1:
        raise Unreadable(f"{upper}F{lower} takes {upper} + {lower} parameters and an argument", bracket.at)

    def apply(given: Sequence[Term]) -> Term:
        lists = terms.listed(given[:p], "[]"), terms.listed(given[p:-1], "[]")
        return call("hyper_regularized" if is_bold else "hyper", [*lists, given[-1]])

    return Special(apply, rows, node)


def _wronskian(reader: Reader, given: Sequence[Term]) -> Term:
    """The determinant of some functions and their derivatives; for two, f g′ − f′ g (DLMF 1.13.4)."""
    symbols = {symbol.name for term in given for symbol in term.value.free_symbols}
    usual = [name for name in symbols if len(symbols) == 1 or name in calculus.USUAL_VARIABLES]
    if len(usual) != 1:
        raise Unreadable("it is not clear by which variable the Wronskian differentiates; write it out")

    def derivative(term: Term, order: int) -> Term:
        by = [(usual[0], Term(sp.Integer(order), str(order)))]
        return calculus.derivative(reader, lambda: term, by) if order else term

    def signed(orders: tuple[int, ...]) -> Term:
        product = terms.product([derivative(term, order) for term, order in zip(given, orders, strict=True)])
        return product if sp.LeviCivita(*orders) > 0 else terms.negative(product)

    total = terms.total([signed(orders) for orders in permutations(range(len(given)))])
    return replace(total, text=f"({total.text})", rank=terms.Rank.ATOM)
