"""The lines of a claim file, as docs/claims.md describes them."""

import re
from dataclasses import replace

from derivations.readers.files.displays.statements import display, parse_condition
from derivations.readers.formulas.assumptions import PROPERTIES
from derivations.readers.formulas.statements import SO, Formula, Role, Statement
from derivations.readers.formulas.syntax import Unreadable
from derivations.readers.notations.macros import DEFINER, Macros, definitions
from derivations.readers.notations.text import parse_text

_HEAD = re.compile(
    r"\s*(?:(?P<label>[\w.'-]+):(?!=)\s*)?(?:(?P<word>(?i:assume|let|given|forget|so|check|skip))(?::|\b(?!\s*=))\s*)?"
)
_CLAUSE = re.compile(r"[{}]|,?(?:\s+|^)(?P<word>for(?:\s+all)?|as|within|from)\s+")
_DIRECTIVE = re.compile(
    r"\s*(?:(?:assume|let):?\s[^=<>≤≥≠∈\\]{0,40}[=<>≤≥≠∈\\]"
    rf"|assume:?\s+(?:[^\s,]+\s*,\s*)*\S+\s+(?:is |are |an? )*(?:{'|'.join(PROPERTIES)}|in)s?\b)"
)
_COMMENT = re.compile(r"#.*|(?<=\s)%\s*[A-Za-z].*")
_PLAIN_TEXT = re.compile(r"[A-Za-z]{3}|pi|oo|[²³¹⁰-₟√½¼¾]|(?<![{^])\*")
_WRAPPERS = re.compile(r"(?<!\\)\\[\[\]()]|\$")


def is_latex(text: str) -> bool:
    """Whether a formula is in LaTeX sooner than in plain text."""
    return "\\" in text or "$" in text or (bool(re.search(r"[_^]\{", text)) and not _PLAIN_TEXT.search(text))


def claim_file(text: str, offset: int = 0, macros: Macros | None = None) -> list[Statement]:
    """The statements of a claim file, or of a claim on the command line.

    >>> [(s.role.name, s.labels, s.sources) for s in claim_file("a: given x = 2y  # why not\\nx/2 = y from a")]
    [('GIVEN', ('a',), ()), ('CLAIM', (), ('a',))]
    """
    reader = LineReader(macros)
    statements: list[Statement] = []
    for match in re.finditer(r"[^\n]+", text):
        start, line = offset + match.start(), match.group()
        if comment := re.match(r"\s*%+", line):
            start, line = start + comment.end(), line[comment.end() :] * is_directive(line[comment.end() :])
        extend(statements, reader.statements(line if DEFINER.search(line) else _COMMENT.sub("", line), start))
    return statements


def is_directive(comment: str) -> bool:
    """Whether a comment without "rederive:" is an assumption or a definition, and not prose that starts like one."""
    return bool(_DIRECTIVE.match(comment))


def extend(statements: list[Statement], more: list[Statement]) -> None:
    """Add statements; one that starts with a relation sign carries on the chain before it."""
    for statement in more:
        continues = statement.formula.row and statement.formula.row[0].kind == "relation"
        is_chain = statements and statements[-1].role not in (Role.ASSUME, Role.FORGET)
        statements.append(_joined(statements.pop(), statement) if continues and is_chain else statement)


def _joined(first: Statement, second: Statement) -> Statement:
    formula = Formula(first.formula.row + second.formula.row, first.formula.is_latex or second.formula.is_latex)
    return replace(
        first,
        end=second.end,
        formula=formula,
        conditions=first.conditions + second.conditions,
        tolerance=second.tolerance or first.tolerance,
        labels=first.labels + second.labels,
        sources=first.sources + second.sources,
    )


class LineReader:
    """Reads lines of the claim language, and keeps the LaTeX macros that it meets."""

    def __init__(self, macros: Macros | None = None) -> None:
        self.macros = macros or {}

    def statements(self, line: str, start: int) -> list[Statement]:
        """The statements on a line: one, but none on a blank line, and LaTeX may set several side by side."""
        if DEFINER.match(line.lstrip()):
            self.macros = self.macros | definitions(line)
            return []
        if not line.strip():
            return []
        frame, body, at = self.frame(line, start)
        try:
            if frame.role in (Role.ASSUME, Role.FORGET) or not is_latex(body):
                return [replace(frame, formula=self.condition(re.sub(r"(?<!\.)[.,;]$", "", body.rstrip()), at))]
            found = display(_WRAPPERS.sub(lambda wrapper: " " * len(wrapper.group()), body), at, self.macros)
            return [merged(frame, statement) for statement in found] or [frame]
        except Unreadable as failure:
            return [replace(frame, failure=failure)]

    def frame(self, line: str, start: int, role: Role = Role.CLAIM) -> tuple[Statement, str, int]:
        """All that a line says but its formula; then the formula's text, and its offset."""
        head = _HEAD.match(line)
        assert head is not None
        word, rest, at = (head["word"] or "").lower(), line[head.end() :], start + head.end()
        frame = Statement(
            Role.CLAIM if word == SO else Role(word) if word else role,
            start + len(line) - len(line.lstrip()),
            start + len(line.rstrip()),
            labels=(head["label"],) * bool(head["label"]),
            sources=(SO,) * (word == SO),
        )
        clauses = _clauses(rest)
        for clause, end in zip(clauses, [*(clause.start() for clause in clauses[1:]), len(rest)], strict=False):
            frame = self._with_clause(frame, clause["word"], rest[clause.end() : end], at + clause.end())
        return frame, rest[: clauses[0].start()] if clauses else rest, at

    def _with_clause(self, frame: Statement, word: str, text: str, at: int) -> Statement:
        if word == "within":
            return replace(frame, tolerance=text.strip())
        if word == "from":
            labels = [label.strip("()") for label in re.split(r"[,\s]+", text.strip()) if label != "and"]
            return replace(frame, sources=(*frame.sources, *labels))
        try:
            return replace(frame, conditions=(*frame.conditions, self.condition(text, at)))
        except Unreadable as failure:
            return replace(frame, failure=failure)

    def condition(self, text: str, at: int) -> Formula:
        """A formula in plain text, or assumptions in either notation."""
        if not is_latex(text):
            return Formula(parse_text(text, at))
        return Formula(parse_condition(text, at, self.macros), is_latex=True)


def merged(frame: Statement, statement: Statement) -> Statement:
    """A LaTeX statement with what a line or a comment says about it."""
    return replace(
        statement,
        role=frame.role,
        conditions=statement.conditions + frame.conditions,
        tolerance=frame.tolerance,
        labels=statement.labels + frame.labels,
        sources=frame.sources or statement.sources,
        failure=statement.failure or frame.failure,
    )


def _clauses(text: str) -> list[re.Match[str]]:
    clauses, depth = [], 0
    for match in _CLAUSE.finditer(text):
        depth += (match.group() == "{") - (match.group() == "}")
        if match["word"] and depth == 0:
            clauses.append(match)
    return clauses
