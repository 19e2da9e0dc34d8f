"""The displayed equations of a LaTeX or Markdown document, and the comments that speak to the checker."""

import re
from dataclasses import replace

from derivations.readers.files.claim_files import LineReader, claim_file, extend, is_directive, merged
from derivations.readers.files.displays import display
from derivations.readers.formulas.statements import Role, Statement
from derivations.readers.formulas.syntax import Unreadable
from derivations.readers.notations import macros

_DISPLAYS = "equation|align|alignat|flalign|gather|multline|eqnarray|displaymath|dmath|math"
_COMMON = rf"""
    (?P<macro>\\(?:(?:re)?newcommand|providecommand|DeclareMathOperator|def)\b)
  | (?P<environment>\\begin\{{(?P<name>(?:{_DISPLAYS})\*?)\}})
  | (?P<display>\$\$|\\\[)
  | (?P<inline>\$|\\\()
  | \\[^\n]
"""
_TEX = re.compile(
    r"""(?P<comment>%[^\n]*)
  | (?P<verbatim>\\begin\{(?:verbatim|lstlisting|minted|comment)\}|\\iffalse\b|\\end\{document\})
  | \\verb(?P<quote>\W)[^\n]*?(?P=quote) |"""
    + _COMMON,
    re.VERBOSE,
)
_MARKDOWN = re.compile(
    r"(?P<comment><!--|^%[^\n]*) | ^[ ]{0,3}(?P<fence>```+|~~~+)[ ]*\{?(?P<language>\w*)[^\n]* | `[^`\n]+` |" + _COMMON,
    re.VERBOSE | re.MULTILINE,
)
_CLOSERS = {"$$": "$$", "\\[": "\\]", "$": "$", "\\(": "\\)", "<!--": "-->", "\\iffalse": "\\fi"}
_COMMENT = re.compile(r"\\.|(%[^\n]*)")
_ADDRESSED = re.compile(r"\s*rederive\s*:?\s", re.IGNORECASE)
_SIGNS_OF_DOCUMENT = re.compile(rf"^[^#\n]*(?:\$\$|\\\[|\\begin\{{(?:document|{_DISPLAYS})\*?\}})", re.MULTILINE)


def looks_like_document(text: str) -> bool:
    """Whether a text without a telling file name is a document, and not a list of claims."""
    return bool(_SIGNS_OF_DOCUMENT.search(text))


def document(text: str, is_tex: bool) -> list[Statement]:
    """The statements of a document, in order.

    >>> [statement.role.name for statement in document("% assume x > 0\\nThus \\\\[ \\\\sqrt{x^2} = x. \\\\]", True)]
    ['ASSUME', 'UNMARKED']
    """
    return _Scanner(text, is_tex).scan()


class _Scanner:
    def __init__(self, text: str, is_tex: bool) -> None:
        self.text, self.is_tex = text, is_tex
        self.lines = LineReader()
        self.statements: list[Statement] = []
        #: What a comment has said about the next formula.
        self.mark: Statement | None = None

    def scan(self) -> list[Statement]:
        place = 0
        while match := (_TEX if self.is_tex else _MARKDOWN).search(self.text, place):
            place = self._take(match)
        if self.mark is not None:
            self.statements.append(replace(self.mark, failure=Unreadable("no formula follows", self.mark.start)))
        return self.statements

    def _take(self, match: re.Match[str]) -> int:
        """Deal with what starts at a match, and give the offset of its end."""
        found, opener = match.groupdict(), match.group()
        if found["macro"]:
            return self._define(self.text, match.start())
        if found["comment"]:
            end = self._end("-->", match.end()) if opener == "<!--" else match.end()
            start = match.end() if opener == "<!--" else match.start()
            for line in re.compile(r"[^\n]+").finditer(self.text, start, end):
                self._comment(line.group(), line.start())
            return end
        if found.get("verbatim"):
            return self._end(
                _CLOSERS.get(opener, opener.replace("begin", "end").replace("document", "\0")), match.end()
            )
        if found.get("fence"):
            return self._fence(match)
        if found["inline"]:
            return self._inline(match)
        if found["environment"] or found["display"]:
            closer = _CLOSERS.get(opener, f"\\end{{{found['name']}}}")
            end = self._end(closer, match.end())
            if end == len(self.text):
                failure = Unreadable(f"this {opener} is never closed", match.start())
                self.statements.append(Statement(Role.UNMARKED, match.start(), match.end(), failure=failure))
                return end
            self._display(match.start() if found["environment"] else match.end(), end)
            return end + len(closer)
        return match.end()

    def _define(self, text: str, start: int) -> int:
        stream = macros.Stream(text[start : start + 1000], start, self.lines.macros)
        self.lines.macros |= macros.definition(stream.tokens.popleft(), stream)
        return (stream.tokens[0].start_pos or 0) if stream.tokens else min(len(text), start + 1000)

    def _end(self, closer: str, start: int) -> int:
        end = self.text.find(closer, start)
        return len(self.text) if end < 0 else end

    def _fence(self, match: re.Match[str]) -> int:
        end = self._end(match["fence"], match.end())
        if match["language"] == "math":
            self._display(match.end(), end)
        elif match["language"] in ("claims", "rederive"):
            self.statements += claim_file(self.text[match.end() : end], match.end())
        return end + len(match["fence"])

    def _inline(self, match: re.Match[str]) -> int:
        """Mathematics in a sentence is read only if it is marked, or has a line of Markdown to itself."""
        closer = _CLOSERS[match.group()]
        stretch = self.text[match.end() : match.end() + 2000].partition("\n\n" if self.is_tex else "\n")[0]
        if closer not in stretch or (not self.is_tex and stretch.partition(closer)[2].startswith("$")):
            return match.end()
        end = match.end() + stretch.index(closer)
        starts_line = match.start() == 0 or self.text[match.start() - 1] == "\n"
        if self.mark is not None or (starts_line and not self.is_tex and not stretch.partition(closer)[2].strip(" .,")):
            self._display(match.end(), end)
        return end + len(closer)

    def _comment(self, comment: str, start: int) -> None:
        text = comment.lstrip("% \t")
        addressed = _ADDRESSED.match(text + " ")
        is_mark = re.fullmatch(r"(?:check|given|skip|so|forget\s+\S+(?:\s*,\s*\S+)*)\s*", text)
        if not (addressed or is_mark or is_directive(text)):
            return
        text = text[addressed.end() :] if addressed else text
        start += len(comment) - len(text)
        frame, body, _ = self.lines.frame(text, start, Role.UNMARKED)
        if body.strip():
            self.statements += self.lines.statements(text, start)
        else:
            self.mark = replace(frame, role=Role.CLAIM) if frame.sources or frame.tolerance else frame

    def _display(self, start: int, end: int) -> None:
        text = self.text[start:end]
        for comment in (match for match in _COMMENT.finditer(text) if match[1]):
            self._comment(comment[1], start + comment.start())
            text = text[: comment.start()] + " " * len(comment[1]) + text[comment.end() :]
        while definition := macros.DEFINER.search(text):
            stop = self._define(text, definition.start())
            text = text[: definition.start()] + " " * (stop - definition.start()) + text[stop:]
        try:
            found = display(text, start, self.lines.macros)
        except Unreadable as failure:
            found = [Statement(Role.UNMARKED, start, end, failure=failure)]
        if found and self.mark is not None:
            found, self.mark = [merged(self.mark, statement) for statement in found], None
        extend(self.statements, found)
