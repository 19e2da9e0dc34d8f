"""The prose of a document, passage by passage, put onto the statements of its displays."""

import re
from dataclasses import replace

from derivations.readers.files.blocks import RUN_IN, Ending, Heading
from derivations.readers.files.prose.cues import carries_on, cue_of, hints_of, is_problem, run_in_titles
from derivations.readers.files.prose.passages import Passage, bare
from derivations.readers.files.prose.sentences import Said, said_in
from derivations.readers.formulas.statements import Cue, Formula, Hint, Role, Statement

_TRAILING = re.compile(
    r"\(?(?:where|here|with|for|if|when|whenever|provided|in which|as long as|valid|since|because)\b", re.I
)
_NEXT_CLAUSE = re.compile(
    r"[,;]? (?:and |but )?(?:so that|so|hence|thus|therefore|then|which (?:gives|yields|implies|means|leads)|giving"
    r"|we (?:get|have|obtain|find)|while|whereas)\b|[,;] (?:and|but)(?= (?:for|if|when|the|we)\b| *$)| and *$|;"
)
_OPENS_CASE = re.compile(
    r"(?:(?:now|first|next|finally),? )?(?:if|when|for|consider|suppose|(?:in )?(?:the )?case)\b", re.I
)
_THEOREMS = ("Theorem", "Lemma", "Proposition", "Corollary")
_LONGEST_PROSE = 2000


class Narration:
    """Collects the statements. The words after a display may still change it, so it waits for them."""

    def __init__(self) -> None:
        self.statements: list[Statement] = []
        self.passage = Passage()
        self._section = 0
        self._last: list[Statement] = []
        #: What has been said and has found no statement to go with yet.
        self._pending = Said()
        #: The conditions of the sentence that the last display stood in.
        self._conditions: list[Formula] = []
        self._setting = ""
        self._has_example_ended = False

    def add_display(self, statements: list[Statement], words: list[str]) -> None:
        """Add the statements of a display, each with the words beside it."""
        text, continues = self.passage.text, bool(self._last)
        sentences, passage = self._close_passage()
        lead = sentences[-1] if sentences else ""
        said = [said_in(sentence, passage) for sentence in sentences]
        is_case = len(said) > 1 and bool(_OPENS_CASE.match(sentences[-2])) and not _OPENS_CASE.match(lead)
        near = said[-1 - is_case :]
        for one in said:
            self._note(one, is_near=any(one is other for other in near))
        conditions = [condition for one in near for condition in one.conditions]
        if continues and not conditions and len(sentences) <= 1 and not re.match(r"\W*[A-Z]", text):
            conditions = self._conditions
        hints = hints_of(lead) | hints_of(" ".join(sentences[-2:-1])) & {Hint.APPROXIMATES, *[Hint.CASE] * is_case}
        hints |= {Hint.APPROXIMATES} if any(one.is_approximate for one in said[-2:]) else set()
        hints |= (
            {Hint.GOAL} if self._setting in _THEOREMS else {Hint.DEFINES} if self._setting == "Definition" else set()
        )
        cue = Cue.ASSUMPTION if self._setting == "Definition" else cue_of(lead)
        cited = tuple(dict.fromkeys(label for sentence in sentences[-2:][::-1] for label in passage.cited(sentence)))
        self._conditions, is_first = conditions, True
        for statement, beside in zip(statements, words, strict=True):
            applies = is_first or cue is Cue.CONSEQUENCE
            is_first &= statement.cue is Cue.ASSUMPTION or statement.role is Role.SKIP
            self._last.append(
                replace(
                    statement,
                    cue=statement.cue or (cue if applies else Cue.NONE),
                    hints=statement.hints | hints | hints_of(beside),
                    cited=cited,
                    prose=bare(text)[-_LONGEST_PROSE:],
                    prose_conditions=tuple(conditions),
                )
            )

    def add_directives(self, statements: list[Statement]) -> None:
        """Add what a comment or a block of claims says. It does not interrupt the sentence round it."""
        (self._last if self._last else self.statements).extend(replace(s, section=self._section) for s in statements)

    def add_title(self, title: Heading | Ending) -> None:
        """Start or end a section, an example or a theorem."""
        self._has_example_ended &= not (isinstance(title, Heading) and carries_on(title.title))
        self.close()
        is_heading = isinstance(title, Heading)
        self._setting = title.title if isinstance(title, Heading) and title.level == RUN_IN else ""
        if isinstance(title, Heading) and (
            is_problem(title.title) or (title.level < 5 and not carries_on(title.title))
        ):
            self._next_section()
        self._has_example_ended = not is_heading and title.title == "Example"

    def close(self) -> None:
        """Take in the prose that leads to no display."""
        sentences, passage = self._close_passage()
        for sentence in sentences:
            self._note(said_in(sentence, passage), is_near=False)
        self._conditions = []

    def _close_passage(self) -> tuple[list[str], Passage]:
        """Finish the last display with the clause after it, and give the sentences that are left."""
        passage, self.passage = self.passage, Passage()
        titles = run_in_titles(passage.text)
        before = replace(passage, text=passage.text[: titles[-1] if titles else None])
        sentences = before.sentences()
        if self._last and sentences and _is_trailing(sentences[0]):
            cut = _NEXT_CLAUSE.search(sentences[0])
            clause, rest = (sentences[0][: cut.start()], sentences[0][cut.start() :]) if cut else (sentences[0], "")
            # An unfinished "where" or "for" may lead to the next display instead.
            if cut is None and len(sentences) == 1 and not clause.endswith(".") and not titles:
                rest = re.split(r"⟧", clause)[-1] if "⟧" in clause else clause
            self._explain(clause, passage)
            sentences[:1] = [rest.lstrip(",; ")] * bool(rest.strip(",; "))
        for statement in self._last:
            self._emit(statement)
        self._last = []
        if self._has_example_ended:
            self._next_section()
        self._has_example_ended = False
        if not titles:
            return sentences, passage
        for sentence in sentences:
            self._note(said_in(sentence, passage), is_near=False)
        self._next_section()
        return replace(passage, text=passage.text[titles[-1] :]).sentences(), passage

    def _next_section(self) -> None:
        self._section += 1
        self._pending.standing = []

    def _explain(self, clause: str, passage: Passage) -> None:
        said = said_in(clause, passage)
        self._note(said, is_near=True)
        hints = hints_of(clause) & {Hint.APPROXIMATES, Hint.CASE, Hint.SUBSTITUTES}
        hints |= {Hint.APPROXIMATES} if said.is_approximate else set()
        self._last = [
            replace(
                statement,
                hints=statement.hints | hints,
                cited=tuple(dict.fromkeys((*statement.cited, *passage.cited(clause)))),
                prose=f"{statement.prose} {bare(clause)}",
                prose_conditions=(*statement.prose_conditions, *said.conditions),
            )
            for statement in self._last
        ]

    def _note(self, said: Said, is_near: bool) -> None:
        """Keep what lasts. A case, such as "at t = 0", matters only next to a display."""
        self._pending.declarations += said.declarations
        self._pending.standing += said.standing
        for equation in said.equations:
            if is_near or Hint.CASE not in equation.hints:
                self._emit(equation)

    def _emit(self, statement: Statement) -> None:
        if statement.role is not Role.SKIP and not statement.failure:
            pending, self._pending = self._pending, Said()
            declarations = tuple(dict.fromkeys(pending.declarations))
            statement = replace(statement, declarations=declarations, standing_conditions=tuple(pending.standing))
        self.statements.append(replace(statement, section=self._section))


def _is_trailing(sentence: str) -> bool:
    """Whether a sentence explains the display before it. With a capital, only "Where" and "Here" do."""
    return bool(_TRAILING.match(sentence)) and (not sentence[0].isupper() or sentence.startswith(("Where", "Here")))
