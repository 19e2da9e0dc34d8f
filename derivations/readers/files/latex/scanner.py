"""A LaTeX file from its first token to its last, with the author's macros written out, as blocks."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice, takewhile

from lark import Token

from derivations.readers.files.blocks import RUN_IN, Break, Comment, Ending, Heading, Math, Reference, Words
from derivations.readers.files.latex import vocabulary as known
from derivations.readers.files.latex.includes import INCLUDES, PACKAGES, Includes
from derivations.readers.files.latex.lexer import file_tokens, formula_tokens, verbatim_environments
from derivations.readers.files.latex.mathematics import INTERTEXT, customary_closer, formula, opening_arguments
from derivations.readers.files.manuscripts import Manuscript
from derivations.readers.files.places import FileText
from derivations.readers.formulas.syntax import Unreadable, offset
from derivations.readers.notations.macros import DEFINER, EndlessMacro, Macros, Stream
from numerics.errors import InputError

_CLOSERS = {"$": "$", "$$": "$$", r"\[": r"\]", r"\(": r"\)"}
_CONDITIONAL = re.compile(r"\\if(?!f$|thenelse|toggle|bool|strempty|blank|def$|undef$)[A-Za-z@]*")
_MOST_MISHAPS = 200


@dataclass
class Context:
    """What lasts from one file of a project to the next."""

    includes: Includes
    #: The open environments, each with the macros that return when it ends.
    environments: list[tuple[str, Macros]] = field(default_factory=list)
    titles: dict[str, str] = field(default_factory=lambda: dict(known.TITLES))
    verbatim: list[str] = field(default_factory=list)
    endless: set[str] = field(default_factory=set)
    asides: int = 0
    is_preamble: bool = False


def read_latex(file: FileText, at: int, manuscript: Manuscript, context: Context | None = None) -> None:
    """Put a file into the manuscript at an offset, with all that it includes."""
    manuscript.splice.insert(at, file)
    _Scanner(file, at, manuscript, context or Context(Includes(manuscript))).run()


def read_macros(file: FileText, manuscript: Manuscript, context: Context | None = None) -> None:
    """Take only the definitions from a file and from all that it includes."""
    _Scanner(file, None, manuscript, context or Context(Includes(manuscript))).run()


class _Scanner:
    def __init__(self, file: FileText, at: int | None, manuscript: Manuscript, context: Context) -> None:
        self.manuscript, self.context, self.is_quiet = manuscript, context, at is None
        context.verbatim += verbatim_environments(file.text)
        context.includes.note_folders(file.text)
        self.stream = Stream.of(file_tokens(file.text, at or 0, context.verbatim), manuscript.macros)
        self.budget = self.stream.budget + 3 * len(self.stream.tokens)
        #: The last token that came from the file and not from a macro.
        self.latest = Token("RAW", " ", -1)
        #: The displays met so far; a macro may use its argument twice.
        self.seen: set[tuple[int, str]] = set()

    def run(self) -> None:
        stream, mishaps = self.stream, 0
        while stream.tokens and not self.context.includes.is_done:
            token = stream.tokens.popleft()
            if offset(token) > offset(self.latest):
                self.latest, stream.budget = token, self.budget
            try:
                self._take(token)
            except EndlessMacro as error:
                self.context.endless |= {str(token), str(self.latest)}
                while stream.tokens and offset(stream.tokens[0]) <= offset(self.latest):
                    stream.tokens.popleft()
                self._fault(token, str(error))
            except Unreadable:  # A command of the text lacks its argument, which leaves the formulas as they are.
                if (mishaps := mishaps + 1) > _MOST_MISHAPS:
                    return self._fault(token, "too many braces are never closed; the rest of the file is not read")
            except InputError as error:
                self._fault(token, str(error))

    def _take(self, token: Token) -> None:
        if token.type != "RAW":
            self._mark(token)
        elif token[0] == "\\":
            self._command(token)
        elif token == "$" and not self.is_quiet:
            is_double = bool(self.stream.tokens) and self.stream.tokens[0] == "$" and self.stream.skip("$")
            self._formula(token, "$$" if is_double else "$")
        else:
            self._prose(Words(known.SPELLED.get(token, str(token))))

    def _mark(self, token: Token) -> None:
        if token.type == "PAR":
            self._prose(Break())
        elif token.type == "ASIDE":
            self.context.asides -= 1
        elif token.type == "RESUME":
            self._formula(token, r"\intertext", str(token))
        elif self.is_quiet:
            return
        elif token.type == "COMMENT":
            self.manuscript.add(Comment(offset(token), self._written(token), self.manuscript.macros))
        elif token.type == "VERBATIM":
            self.context.includes.note_written(self._written(token), self.manuscript.splice.place(offset(token)))

    def _written(self, token: Token) -> str:
        return self.manuscript.splice.text[offset(token) : token.end_pos]

    def _command(self, command: Token) -> None:
        stream = self.stream
        if action := self._action(command):
            action(command)
        elif command not in self.context.endless and self._is_own(command):
            stream.expand(command)
        elif command == r"\begin":
            self._begin(command, _plain(stream.argument(command)))
        elif command == r"\end":
            self._end(_plain(stream.argument(command)))
        elif not self.is_quiet:
            self._in_text(command)

    def _action(self, command: str) -> Callable[[Token], None] | None:
        """What is done for a command whose meaning no class or package changes for us."""
        if DEFINER.fullmatch(command):
            return self._define
        if command in INCLUDES or command in PACKAGES:
            return self._include
        if command in known.HEADINGS:
            return self._heading
        if known.ASIDE_COMMANDS.fullmatch(command) or command in known.SETTINGS or known.REFERENCES.fullmatch(command):
            return self._with_argument
        return {r"\iffalse": self._skip, r"\endinput": self._stop, r"\newtheorem": self._theorem}.get(command)

    def _is_own(self, command: Token) -> bool:
        if command in (r"\begin", r"\end") and known.DISPLAYS.fullmatch(self.stream.environment()):
            return False
        return self.stream.meaning(command) is not None and command != r"\item"

    def _in_text(self, command: Token) -> None:
        if command in _CLOSERS:
            self._formula(command, command)
        elif command == r"\ensuremath":
            self._add_formula(command, self.stream.argument(command), command, is_display=False)
        elif command in (r"\item", r"\par"):
            self.stream.optional(command)
            self._prose(Break(is_item=command == r"\item"))
        elif command in known.TITLE_COMMANDS:
            self._prose(Heading(command[1:].title(), RUN_IN))
        elif closer := customary_closer(command, self.stream):
            self._formula(command, command, closer)
        elif known.FORMULA_ONLY.fullmatch(command):
            self._stray(command)
        else:
            if command == "\\\\" and self.stream.tokens and self.stream.tokens[0] == "[":
                self.stream.optional(command)
            self._prose(Words(known.SPELLED.get(command, "")))

    def _define(self, command: Token) -> None:
        found = self.manuscript.define(command, self.stream)
        if command in (r"\gdef", r"\xdef"):
            self.context.environments = [(name, macros | found) for name, macros in self.context.environments]

    def _include(self, command: Token) -> None:
        manuscript, context, stream = self.manuscript, self.context, self.stream
        context.is_preamble |= command == r"\documentclass" and not self.is_quiet

        def spliced(file: FileText) -> None:
            size = len(manuscript.splice.text)
            # Tokens from a macro may stand before the file's own; the file goes in after all that has been used up.
            at = next((offset(token) for token in stream.tokens if offset(token) > offset(self.latest)), None)
            at = offset(self.latest) + len(self.latest) if at is None else at
            read_latex(file, at, manuscript, context)
            growth = len(manuscript.splice.text) - size
            for token in {id(token): token for token in stream.tokens if offset(token) >= at}.values():
                token.start_pos, token.end_pos = offset(token) + growth, (token.end_pos or 0) + growth

        def quietly(file: FileText) -> None:
            read_macros(file, manuscript, context)

        try:
            context.includes.follow(command, stream, None if self.is_quiet else spliced, quietly)
        finally:
            stream.macros = manuscript.macros

    def _heading(self, command: Token) -> None:
        self.stream.skip("*")
        self.stream.optional(command)
        if self.stream.peek() == "{" and not self.is_quiet:
            title = re.sub(r"\\(?:label|index|footnote|thanks)\{[^{}]*\}", "", "".join(self.stream.argument(command)))
            title = re.sub(r"\\(?:text\w+|emph|bf|it|[lL]arge|[hH]uge)\b|[{}$\\]", "", title.replace("~", " "))
            self.manuscript.add(Heading(" ".join(title.split()), known.HEADINGS[command]))

    def _with_argument(self, command: Token) -> None:
        stream = self.stream
        stream.skip("*")
        while stream.optional(command) is not None:
            pass
        if stream.peek() != "{":
            return
        arguments = [stream.argument(command) for _ in range(known.SETTINGS.get(command, 1))]
        if known.REFERENCES.fullmatch(command):
            for label in _plain(arguments[0]).split(","):
                self._prose(Reference(label.strip()))
        elif command not in known.SETTINGS:
            self.context.asides += 1
            stream.push([*arguments[0], Token("ASIDE", " ", offset(command))])

    def _skip(self, _: Token) -> None:
        """Pass over the false branch of a conditional, if it ends."""
        depth = 1
        for count, token in enumerate(self.stream.tokens, 1):
            depth += bool(_CONDITIONAL.fullmatch(token)) - (token == r"\fi")
            if depth == 0 or (depth == 1 and token == r"\else"):
                for _count in range(count):
                    self.stream.tokens.popleft()
                return

    def _stop(self, _: Token) -> None:
        if self.stream.peek() not in (r"\fi", r"\else", "}"):  # A guard against being read twice.
            self.stream.tokens.clear()

    def _theorem(self, command: Token) -> None:
        self.stream.skip("*")
        name = _plain(self.stream.argument(command))
        self.stream.optional(command)
        self.context.titles[name.lower()] = re.sub(r"\\\w+|[{}]", "", _plain(self.stream.argument(command)))

    def _begin(self, command: Token, name: str) -> None:
        stream, context = self.stream, self.context
        if name == "document":
            context.is_preamble = False
        elif self.is_quiet:
            context.environments.append((name, self.manuscript.macros))
        elif known.DISPLAYS.fullmatch(name):
            self._formula(command, f"\\begin{{{name}}}", f"\\end{{{name}}}", opening_arguments(name, command, stream))
        elif self._holds_formula(name):
            opener = [Token("RAW", text, offset(command)) for text in (r"\begin", *f"{{{name}}}")]
            self._formula(command, f"\\begin{{{name}}}", f"\\end{{{name}}}", opener)
        else:
            if title := context.titles.get(name.lower().removesuffix("*")):
                self._prose(Heading(title, RUN_IN))
            context.environments.append((name, self.manuscript.macros))
            if stream.tokens and stream.tokens[0] == "[":
                stream.optional(command)
            if name in known.SIZED:
                stream.argument(command)

    def _holds_formula(self, name: str) -> bool:
        """Whether an environment that we do not know is a display: it has an equation, no words and no delimiters."""
        if known.ASIDES.fullmatch(name) or self._is_aside or name.lower() in self.context.titles:
            return False
        inside = "".join(islice(self.stream.tokens, 1000)).partition(f"\\end{{{name}}}")
        bare = re.sub(r"\\(?:text\w*|label|mbox|math\w+|begin|end)\{[^{}]*\}|\\[A-Za-z]+", " ", inside[0])
        is_delimited = re.search(rf"\$|(?<!\\)\\[\[(]|\\begin\{{{known.DISPLAYS.pattern}\}}|\\item", inside[0])
        has_own = any(command in self.stream.macros for command in re.findall(r"\\b\w+", inside[0]))
        is_formula = "=" in bare and not (is_delimited or has_own or re.search(r"[A-Za-z]{5}", bare))
        return bool(inside[1]) and (is_formula or bool(known.INNER_DISPLAYS.fullmatch(name)))

    def _end(self, name: str) -> None:
        context = self.context
        names = [opened for opened, _ in context.environments]
        if name == "document":
            self.stream.tokens.clear()
        elif name in names:
            place = len(names) - 1 - names[::-1].index(name)
            self.manuscript.macros = self.stream.macros = context.environments[place][1]
            del context.environments[place:]
            if title := context.titles.get(name.lower().removesuffix("*")):
                self._prose(Ending(title))

    def _formula(self, opener: Token, written: str, closer: str = "", head: list[Token] | None = None) -> None:
        closer = closer or _CLOSERS[written]
        is_display = written not in ("$", r"\(")
        if not (found := formula(closer, self.stream, self._take)):
            if is_display:
                self._fault(opener, f"this {written} is never closed")
            return
        tokens, last = found
        if head:
            name = "".join(head[len(head) - head[::-1].index("{") : -1])  # type: ignore[arg-type]
            tokens = [*head, *tokens, *(Token("RAW", text, offset(last)) for text in (r"\end", *f"{{{name}}}"))]
        self._add_formula(opener, tokens, last, is_display)
        if last in INTERTEXT:
            words = self.stream.argument(last)
            self.stream.push([*words, Token("RESUME", closer, offset((words or [last])[-1]))])

    def _add_formula(self, opener: Token, tokens: list[Token], last: Token, is_display: bool) -> None:
        offsets = [offset(token) for token in (opener, last, *tokens)]
        block = Math(min(offsets), max(offsets) + 1, formula_tokens(tokens), self.manuscript.macros, is_display)
        if not is_display:
            self._prose(block)
        elif (key := (block.end, "".join(tokens))) not in self.seen:
            self.seen.add(key)
            self.manuscript.add(block)

    def _stray(self, command: Token) -> None:
        """Mathematics in the text shows that a display was opened in a way that we do not know."""
        if self._is_aside or self.context.is_preamble:
            return
        rest = list(takewhile(lambda token: token.type != "PAR" and token not in _ENDS, self.stream.tokens))
        last = self.manuscript.blocks[-1] if self.manuscript.blocks else None
        if "=" in rest or (isinstance(last, Words) and "=" in last.text):
            self._fault(command, "this formula stands in no display that is known; give its macros with --macros")
            with suppress(Unreadable):
                for _ in takewhile(lambda token: not self._opens(token), rest):
                    self.stream.tokens.popleft()

    def _opens(self, token: Token) -> bool:
        return token.type != "RAW" or self._action(token) is not None or token in self.stream.macros

    @property
    def _is_aside(self) -> bool:
        return self.context.asides > 0 or any(known.ASIDES.fullmatch(name) for name, _ in self.context.environments)

    def _prose(self, block: Words | Break | Heading | Ending | Reference | Math) -> None:
        if not (self.is_quiet or self.context.is_preamble or self._is_aside):
            self.manuscript.add(block)

    def _fault(self, token: Token, reason: str) -> None:
        if not self.is_quiet:
            self.manuscript.fault(offset(token), offset(token) + len(token), reason)


_ENDS = ("$", r"\[", r"\(", r"\begin", r"\end")


def _plain(tokens: list[Token]) -> str:
    return " ".join("".join(tokens).split())
