"""The equations of a display as statements."""

import re
from dataclasses import replace
from itertools import groupby

from lark import Token

from derivations.readers.files.displays.equations import Equation, equations_of
from derivations.readers.files.displays.items import Item, flat, relations
from derivations.readers.files.displays.spans import Spans
from derivations.readers.files.displays.words import Link, properties
from derivations.readers.formulas.assumptions import PROPERTIES
from derivations.readers.formulas.patterns.compounds import rewritten
from derivations.readers.formulas.statements import SO, Cue, Formula, Hint, Role, Statement
from derivations.readers.formulas.syntax import LONGEST_FORMULA, Node, Row, Unreadable, offset, spelled
from derivations.readers.notations.latex import parse_tokens
from derivations.readers.notations.latex_tokens import math_tokens
from derivations.readers.notations.macros import Macros, Stream, definitions, lex

NO_RELATION = "it has no relation sign, and so states nothing to check"
# With these, the sides of a display need not be equal as they stand.
_PROVISOS = {r"\cancelto", r"\pmod", r"\mod"}
# Commands that only place the lines of a display.
_LAYOUT = definitions(r"""
\def\IEEEeqnarraymulticol#1#2#3{#3} \def\multicolumn#1#2#3{#3} \def\shoveleft#1{#1} \def\shoveright#1{#1}
\def\noalign#1{} \def\intertext#1{\\\text{#1}\\} \def\shortintertext#1{\\\text{#1}\\} \def\numberthis{}
\newcommand\displaybreak[1][]{} \newcommand\MoveEqLeft[1][]{} \newcommand\allowdisplaybreaks[1][]{}
\newcommand\footnote[2][]{} \newcommand\footnotemark[1][]{} \def\index#1{} \def\stepcounter#1{}
\NewDocumentCommand\eqmakebox{o o m}{\text{#3}}
\def\addtocounter#1#2{} \def\setlength#1#2{} \def\vdotswithin#1{} \newcommand\ArrowBetweenLines[1][]{\implies}
""")


def cut(written: list[Token], macros: Macros, is_document: bool = True) -> list[Equation]:
    """The equations in the tokens of a display."""
    if sum(not token.isspace() for token in written) > LONGEST_FORMULA:
        raise Unreadable(f"the formula is longer than {LONGEST_FORMULA} characters", offset(written[0]))
    layout = {name: macro for name, macro in _LAYOUT.items() if name not in macros and name in written}
    equations = equations_of(math_tokens(Stream.of(written, macros | layout if layout else macros)), is_document)
    for proviso in sorted(_PROVISOS.intersection(written)) if is_document else ():
        for equation in equations:
            equation.remarks.append(proviso)
    return equations


def display(text: str, start: int, macros: Macros) -> list[Statement]:
    """The statements in a line of LaTeX in a claim file; a formula without a relation sign is none."""
    written = lex(text, start)
    equations, spans = cut(written, macros, is_document=False), Spans(written)
    return [statement_of(e, spans.around(flat(e.items))) for e in equations if relations(e.items)]


def parse_condition(text: str, start: int, macros: Macros) -> Row:
    """The row of an assumption in LaTeX, where words such as "real" need no \\text."""
    words = re.compile(rf"(?<![\\\w{{])({'|'.join(PROPERTIES)}|is|are|and|in)s?\b(?![^{{}}]*\}})")
    tokens = math_tokens(Stream(words.sub(r"\\text{\g<0>}", text), start, macros))
    return parse_tokens([new for token in tokens for new in (properties(token) if token.type == "TEXT" else [token])])


def statement_of(equation: Equation, span: tuple[int, int]) -> Statement:
    """An equation parsed, with what the display itself says of it."""
    is_consequence = equation.is_implied or equation.link is Link.CONSEQUENCE
    is_definition = equation.link in (Link.DEFINITION, Link.REASON)
    statement = Statement(
        Role.UNMARKED,
        *span,
        labels=tuple(equation.labels),
        sources=(SO,) * (equation.is_implied and not equation.is_alternative),
        remark=" ".join([*equation.remarks, *["or"] * equation.is_alternative]),
        cue=Cue.ASSUMPTION if is_definition else Cue.CONSEQUENCE if is_consequence else Cue.NONE,
        hints=frozenset([Hint.DEFINES] * is_definition + [Hint.CASE] * equation.is_alternative),
        is_inline=equation.link is Link.REASON,
    )
    items = equation.items[:-1] if equation.items[-1].kind == "RELATION" and equation.items[1:] else equation.items
    # A command that we do not know may well be a relation sign.
    if not relations(items) and not any(item.kind == "UNKNOWN" for item in items[1:-1]):
        return replace(statement, role=Role.SKIP, remark=NO_RELATION)
    try:
        statement = replace(statement, formula=Formula(_chain(items), is_latex=True))
    except Unreadable as failure:
        return replace(statement, failure=failure)
    try:
        conditions = (Formula(parse_tokens(equation.conditions), True),) if equation.conditions else ()
    except Unreadable:
        return replace(statement, remark="".join(equation.conditions))
    return replace(statement, conditions=conditions)


def for_each_sign(statement: Statement) -> list[Statement]:
    """x_± = a ± b is about two quantities, and so is two statements."""
    row = statement.formula.row
    if len(row) < 3 or row[1].text != "=" or spelled(row[0].script("sub")) not in ("±", "∓"):
        return [statement]

    def taken(signs: dict[str, str]) -> Statement:
        chosen = rewritten(row, lambda inner: tuple(replace(n, text=signs.get(n.text, n.text)) for n in inner))
        return replace(statement, formula=replace(statement.formula, row=chosen))

    return [taken({"±": "+", "∓": "-"}), taken({"±": "-", "∓": "+"})]


def _chain(items: list[Item]) -> Row:
    """The row of a formula. In a chain, a side that cannot be parsed spoils only its own links."""
    try:
        return parse_tokens(flat(items))
    except Unreadable:
        if len(relations(items)) < 2:
            raise
    row: list[Node] = []
    for is_sign, group in groupby(items, lambda item: item.kind == "RELATION"):
        tokens = flat(group)
        try:
            row += [Node("relation", str(t), offset(t)) for t in tokens] if is_sign else parse_tokens(tokens)
        except Unreadable as failure:
            row.append(Node("unreadable", str(failure), failure.at or offset(tokens[0])))
    return tuple(row)
