"""What one sentence gives the argument: declarations, conditions, and equations in its inline mathematics."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from derivations.readers.files.displays.items import Item, flat, relations
from derivations.readers.files.displays.spans import Spans
from derivations.readers.files.displays.statements import for_each_sign, statement_of
from derivations.readers.files.prose.cues import cue_of, hints_of
from derivations.readers.files.prose.declarations import declarations_in
from derivations.readers.files.prose.passages import MARK, Inline, Passage
from derivations.readers.formulas.statements import Cue, Declaration, Formula, Hint, Role, Statement
from derivations.readers.formulas.syntax import split
from derivations.readers.notations.upright import is_unit

_COMPARISONS = {"<", "<=", ">", ">=", "!=", "in"}
_EQUALS = {"=", "≡", ":=", "≈"}
_LASTING = re.compile(
    r"\b(?:let|assum\w+|suppos\w+|where|here|with|throughout|since|because|require|take|given)\b", re.I
)
_PASSING = re.compile(
    r"\b(?:if|when(?:ever)?|for|at|provided|case|as long as|consider|region|in the limit|as|on)\b", re.I
)
_DEFINING = re.compile(
    r"\b(?:let(?:ting)?|where|here|with|defin\w+|denot\w+|set(?:ting)?|put(?:ting)?|writ(?:e|ing)|introduc\w+|substitut\w+"
    r"|choos\w+|tak(?:e|ing)|call\w*|assum\w+|suppos\w+|us(?:e|ing)|recall\w*|given)\b",
    re.IGNORECASE,
)
_DENIED = re.compile(
    r"\b(?:not|never|cannot|n't|unless|except|instead of|rather than|whether|fails?|than)\b[^,;]*$", re.I
)
_RIGHT_BEFORE = re.compile(
    r"\b(?:if|when(?:ever)?|(?<!solving )(?<!solve )for|at|as|case(?: of| where)?|from|to|until|between|near|about"
    r"|around|on|point|line|time) (?:[a-z]+ ){0,2}(?:⟦\d+⟧(?:,? and |, ?|,? or | to ))*$",
    re.IGNORECASE,
)


@dataclass
class Said:
    """What some sentences say."""

    declarations: list[Declaration] = field(default_factory=list)
    #: For the formula that the sentence is about, and from there on.
    conditions: list[Formula] = field(default_factory=list)
    standing: list[Formula] = field(default_factory=list)
    equations: list[Statement] = field(default_factory=list)
    #: Whether it has a ≪ or a limit.
    is_approximate: bool = False


def said_in(sentence: str, passage: Passage) -> Said:
    """All that a sentence of a passage says."""
    said = Said(*declarations_in(sentence, passage.inlines))
    for match in re.finditer(MARK, sentence):
        inline, before, after = passage.inlines[int(match[1])], sentence[: match.start()], sentence[match.end() :]
        signs = set(inline.signs)
        is_list = (
            signs == {"="} and any(node.kind == "dots" for node in inline.row) and len(split(inline.row, "comma")) > 2
        )
        if not signs or _DENIED.search(before):
            continue
        said.is_approximate |= bool(signs & {"≪", "≫", "->"})
        if signs <= _COMPARISONS or is_list:
            _add_condition(said, Formula(inline.row, is_latex=True), before, after)
        elif signs & _EQUALS:
            said.equations += _equations(inline, before, after, tuple(passage.cited(sentence)))
    return said


def _add_condition(said: Said, condition: Formula, before: str, after: str) -> None:
    if re.match(r",? or ⟦", after) or re.search(r"⟧,? or $", before):
        return
    lasting, passing = (max((m.end() for m in words.finditer(before)), default=0) for words in (_LASTING, _PASSING))
    is_supposed = re.search(r"\b(?:if|when|case)\b", before, re.IGNORECASE)
    (said.standing if lasting > passing and not is_supposed else said.conditions).append(condition)


def _equations(inline: Inline, before: str, after: str, cited: tuple[str, ...]) -> Iterator[Statement]:
    clause = re.split(r"[;:]", before)[-1]
    hints = hints_of(before) & {Hint.CASE, Hint.DENIES, Hint.GOAL, Hint.APPROXIMATES, Hint.SOLVES}
    is_defining = bool(_DEFINING.search(clause)) or bool(re.match(r" (?:is|are|be) (?:the|an?|called) ", after))
    is_choice = re.match(r",? or ⟦", after) or re.search(r"⟧,? or $", before)
    for equation in inline.equations():
        if not relations(equation.items)[:1] or equation.items[0].kind == "RELATION":
            continue
        span = Spans(inline.block.tokens).around(flat(equation.items))
        last = equation.items[-1].tokens[-1]
        if last.type in ("NUMBER", "RBRACE") and (unit := re.match(r" ?([A-Za-zµΩ°/]+)(?![\w'])", after)):
            is_word = unit[1] in ("as", "am", "us", "at", "A", "a", "has")
            if not is_word and is_unit(unit[1], flat(equation.items), ""):
                equation.items.append(Item("UNIT", [last.update("UNIT", unit[1])]))
        statement = statement_of(equation, span)
        if statement.failure or statement.role is Role.SKIP:
            continue
        sides = split(statement.formula.row, "relation")
        is_value = len(sides[0]) == 1 and (len(sides[-1]) == 1 or not any(node.is_name for node in sides[-1]))
        is_case = is_choice or (is_value and _RIGHT_BEFORE.search(before)) or bool(equation.conditions)
        cue = cue_of(clause[-60:])
        cue = Cue.ASSUMPTION if is_defining and cue is not Cue.CONSEQUENCE else cue
        more = [Hint.CASE] * bool(is_case) + [Hint.DEFINES] * (cue is Cue.ASSUMPTION and not is_case)
        if not hints & {Hint.DENIES, Hint.GOAL}:
            said = replace(statement, is_inline=True, cue=statement.cue or cue, hints=hints | set(more), cited=cited)
            yield from for_each_sign(said)
