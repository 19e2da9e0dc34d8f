"""What a sentence says that its names stand for: "let N be an integer", "the charge e", "x and y depend on t"."""

import re
from collections.abc import Iterator

from derivations.readers.files.prose.passages import MARK, Inline
from derivations.readers.formulas.statements import Declaration, Formula, Kind
from derivations.readers.formulas.syntax import Node, Row, spelled, split

# A comma before "and" closes a list of three or more. After a single name it begins a new clause.
_LIST = r"(?P<names>⟦\d+⟧(?:(?:, ?⟦\d+⟧)+(?:, (?:and|or) ⟦\d+⟧)?)?(?: (?:and|or) ⟦\d+⟧)*)"
_VERB = r"(?:is|are|be|being|remains?|denotes?|represents?|stands? for|as)"
_ADVERBS = r"(?: (?:both|all|also|now|just|simply|again|always|then|assumed|taken|held|kept|called|to be|known as))*"
_STOPS = """of in on at to for with from by and or that which where is are be as than if when so then we let but between
    along about into over under has have was were given using use called its whose since because not no while"""
_WORD = rf"(?!(?:{'|'.join(_STOPS.split())})\b)[A-Za-z][A-Za-z'-]*"
_DETERMINER = r"(?:[Tt]he|[Aa]n?|[Ss]ome|[Aa]ny|[Aa]ll|[Ee]very|[Ee]ach|[Ii]ts|[Oo]ur|[Tt]wo|[Tt]hree|[Tt]his|[Tt]hese)"
_SIZE = r"(?:⟦\d+⟧(?:-\w+)? )?"
_PREDICATE = re.compile(
    rf"{_LIST} (?:(?:must |will |can )?{_VERB}{_ADVERBS} (?P<article>{_DETERMINER} )?{_SIZE}"
    rf"(?P<phrase>{_WORD}(?:(?:,| and)?(?= (?:real|positive|const|finite|non|symm|indep|inver)) {_WORD}"
    rf"| {_WORD}){{0,4}})"
    r"|(?P<bare>constants?|real|positive|integers?|fixed|even|odd)(?=[,.;)]| and| *$))"
    r"(?P<rest> of integration| of .*| in .*)?"
)
_APPOSITION = re.compile(
    rf"(?<![\w'-])(?P<phrase>{_WORD}(?: {_WORD}){{0,3}})(?P<comma>,)? {_LIST}(?P<rest>-| axis| direction| ?th\b)?"
)
_DEPENDENCE = re.compile(
    rf"{_LIST} (?:\w+ )?(?:depends?|var(?:y|ies)|changes?)(?: only)? (?:on|with|in)(?: only)? (?P<on>.*)"
)
_INDEPENDENT = re.compile(
    rf"{_LIST} (?:do(?:es)? not (?:depend on|change|vary)|(?:is|are) independent of) (?:\w+ )?time"
)
_COORDINATES = re.compile(
    r"\b(cartesian|cylindrical|spherical|polar)(?: polar)? (?:co-?ordinate|polars)", re.IGNORECASE
)
_CONDITIONAL = re.compile(
    r"\b(?:[Ii]f|[Ww]hen(?:ever)?|[Ff]or|[Uu]nless|case|whether)\b(?! (?:some|example|instance))[^,;]*$"
)
_ADJECTIVES = {
    Kind.CONSTANT: "constant constants fixed",
    Kind.INTEGER: "integer integers natural whole",
    Kind.REAL: "real reals real-valued",
    Kind.COMPLEX: "complex complex-valued",
    Kind.POSITIVE: "positive natural",
    Kind.NONNEGATIVE: "nonnegative non-negative",
    Kind.NEGATIVE: "negative",
    Kind.NONZERO: "nonzero non-zero",
    Kind.RANDOM: "random stochastic",
    Kind.ARBITRARY: "arbitrary",
}
_PREDICATES = ("fixed", "real", "positive", "negative", "nonzero", "non-zero", "random", "arbitrary")
_NOUNS = {
    Kind.MATRIX: "matrix matrices tensor tensors invertible diagonalizable",
    Kind.VECTOR: "vector vectors eigenvector eigenvectors basis",
    Kind.OPERATOR: "operator operators observable observables hermitian unitary self-adjoint projector",
    Kind.FUNCTION: "function functions wavefunction eigenfunction eigenfunctions polynomial signal",
}
_NO_QUANTITY = re.compile(
    r"number|base|unit|exponential|factor|term|index|symbol|letter|constant|subscript|value|same|.*ing"
)
_SETS = {"Reals": Kind.REAL, "Integers": Kind.INTEGER, "Naturals": Kind.INTEGER, "Complexes": Kind.COMPLEX}
#: The kinds that an "if" or a "for" makes a condition of one formula only, each with its word in an assumption.
_PROPERTIES = {kind: str(kind) for kind in (Kind.POSITIVE, Kind.NEGATIVE, Kind.NONNEGATIVE, Kind.NONZERO)}


def declarations_in(sentence: str, inlines: list[Inline]) -> tuple[list[Declaration], list[Formula]]:
    """What a sentence declares for good, and what it only supposes, as in "if x is negative"."""
    lasting = [
        Declaration("coordinates", Kind.COORDINATES, noun=name.lower()) for name in _COORDINATES.findall(sentence)
    ]
    supposed: list[Formula] = []
    for start, names, phrase, rest in _descriptions(sentence):
        is_supposed = bool(_CONDITIONAL.search(sentence[:start]))
        for subject in (subject for mark in re.findall(MARK, names) for subject in inlines[int(mark)].subjects):
            if not (name := _name(subject)):
                continue
            words = [word for word in phrase.lower().split() if word in ("even", "odd") and len(subject) == 1]
            for kind in _kinds(phrase, rest):
                if is_supposed and kind in _PROPERTIES:
                    words.append(_PROPERTIES[kind])
                elif not (is_supposed and kind is Kind.CONSTANT and phrase in ("constant", "fixed")):
                    variables = _variables(rest, inlines) if kind is Kind.FUNCTION else ()
                    lasting.append(Declaration(name, kind, variables, phrase.lower()))
            if "function" not in phrase and len(subject) == 1:
                supposed += [Formula((*subject, Node("word", word, subject[0].at)), True) for word in words]
    for pattern, kind in ((_DEPENDENCE, Kind.FUNCTION), (_INDEPENDENT, Kind.CONSTANT)):
        for match in pattern.finditer(sentence):
            variables = _variables(" of " + match["on"], inlines) if kind is Kind.FUNCTION else ()
            subjects = [subject for mark in re.findall(MARK, match["names"]) for subject in inlines[int(mark)].subjects]
            named = [name for name in map(_name, subjects) if name and (variables or kind is Kind.CONSTANT)]
            lasting += [Declaration(name, kind, variables) for name in named]
    for mark in re.findall(MARK, sentence):
        lasting += _shown(inlines[int(mark)])
    return lasting, supposed


def _descriptions(sentence: str) -> Iterator[tuple[int, str, str, str]]:
    """For each list of names that is described: where, the list, the description, and the words after that."""
    for match in _PREDICATE.finditer(sentence):
        phrase = match["phrase"] or match["bare"]
        is_object = re.search(r"\b(?:of|on|in|to|at|with respect to|by|from) $", sentence[: match.start()])
        if not is_object and (match["article"] or _kinds(phrase, "", is_named=False)):
            yield match.start(), match["names"], phrase, match["rest"] or ""
    for match in _APPOSITION.finditer(sentence):
        *before, phrase = re.split(rf"\b{_DETERMINER} ", match["phrase"])
        is_named = bool(before) or bool(re.search(r"\b(?:of|with|has|have) $", sentence[: match.start()]))
        # In "the heat capacity at constant pressure c_p" and "if it is negative, c falls", the words are not about c.
        is_apart = match["comma"] and (not before or phrase.split()[-1] in _PREDICATES)
        is_setting = sentence[: match.start()].endswith(" at ") and phrase.startswith(("constant ", "fixed "))
        if not (match["rest"] or is_apart or is_setting) and (is_named or _kinds(phrase, "", is_named=False)):
            yield match.start("names"), match["names"], phrase, ""
    for match in re.finditer(r"(⟦\d+⟧)(?:-?th\b)", sentence):
        yield match.start(), match[1], "integer", ""


def _kinds(phrase: str, rest: str, is_named: bool = True) -> list[Kind]:
    words = phrase.lower().replace(",", "").split()
    if re.search(r"imaginary (?:unit|number)", phrase):
        return [Kind.IMAGINARY_UNIT] * (words[-1] == "unit" or "unit" in words)
    if re.search(r"natural (?!number)|(?:semi-?)?definite|conjugate|negative (?:of|sign|feedback)|fixed point", phrase):
        words = [word for word in words if word not in ("natural", "positive", "negative", "complex", "fixed")]
    kinds = [kind for kind, names in _ADJECTIVES.items() if set(names.split()) & set(words)]
    if words and re.fullmatch(r"charges?|ions?|terminals?|plates?|directions?|axis|side|values?", words[-1]):
        kinds = [kind for kind in kinds if kind not in (Kind.POSITIVE, Kind.NEGATIVE)]
    heads = {*words[-1:], *words[-2:-1] * (words[-1:] in (["field"], ["potential"]))}
    kinds += [kind for kind, names in _NOUNS.items() if set(names.split()) & heads]
    if Kind.CONSTANT in kinds and ("integration" in words or rest.startswith(" of integration")):
        kinds.append(Kind.ARBITRARY)
    if Kind.CONSTANT in kinds and rest.startswith(" in ") and "time" not in rest[:20]:
        kinds.remove(Kind.CONSTANT)  # "constant in x" leaves the rest open.
    if words[-1:] in (["index"], ["indices"]) and len(words) == 1 and is_named and not rest:
        kinds.append(Kind.INTEGER)
    is_quantity = is_named and bool(words) and not _NO_QUANTITY.fullmatch(words[-1]) and Kind.FUNCTION not in kinds
    return list(dict.fromkeys(kinds)) + [Kind.QUANTITY] * is_quantity


def _variables(rest: str, inlines: list[Inline]) -> tuple[str, ...]:
    """The names in " of x and t", or t for " of time"."""
    if match := re.match(rf" of (?:the )?(?:\w+,? )?{_LIST}", rest):
        subjects = [subject for mark in re.findall(MARK, match["names"]) for subject in inlines[int(mark)].subjects]
        return tuple(_name(subject) for subject in subjects if len(subject) == 1 and _name(subject))
    return ("t",) if re.match(r" of time\b", rest) else ()


def _name(row: Row) -> str:
    """The name that a row is, or calls."""
    is_call = len(row) == 2 and row[1].text == "(" and row[1].kind == "group" and not row[1].marks
    return row[0].name if (len(row) == 1 or is_call) and row[0].is_name and not row[0].script("sup") else ""


def _shown(inline: Inline) -> list[Declaration]:
    """What some mathematics declares without words: x ∈ ℝⁿ, X ∼ N(0, 1), i = √−1, or x(t) alone."""
    if not any(token in ("in", "~", "(", "i", "j") for token in inline.tokens[:12]) or not inline.row:
        return []
    names, last = [name for name in map(_name, inline.subjects) if name], split(inline.row, "relation")[-1]
    if inline.signs == ["in"] and len(last) == 1 and last[0].text in _SETS:
        size = last[0].script("sup")
        is_scalar = spelled(size) in ("", "+", "-", "*", "1")
        kind = _SETS[last[0].text] if is_scalar else Kind.MATRIX if "×" in spelled(size) else Kind.VECTOR
        return [Declaration(name, kind) for name in names]
    if inline.signs == ["~"] and _name(last) and len(last) == 2 and re.match("[NU]|[A-Z][a-z]{2}", last[0].text):
        return [Declaration(name, Kind.RANDOM) for name in names]
    if match := re.fullmatch(r"([ij])(?:\^2=-1|[=≡]sqrt\(-1\))", spelled(inline.row)):
        return [Declaration(match[1], Kind.IMAGINARY_UNIT)]
    if not inline.signs and len(inline.row) == 2 and names and inline.row[0].kind == "letter":
        arguments = split(inline.row[1].rows[0], "comma", "semicolon")
        if all(len(argument) == 1 and argument[0].kind == "letter" and not argument[0].marks for argument in arguments):
            return [Declaration(names[0], Kind.FUNCTION, tuple(argument[0].name for argument in arguments))]
    return []
