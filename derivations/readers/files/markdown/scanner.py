"""Markdown as blocks: CommonMark, GitHub, Jupyter, kramdown, Leanpub, MyST, Quarto and R Markdown."""

import re
from bisect import bisect_left
from functools import partial

from lark import Token

from derivations.readers.files.blocks import (
    RUN_IN,
    Break,
    Claims,
    Comment,
    Ending,
    Heading,
    Math,
    Reference,
    Unread,
    Words,
)
from derivations.readers.files.latex.includes import SOURCES
from derivations.readers.files.latex.mathematics import opening_arguments
from derivations.readers.files.latex.scanner import read_macros
from derivations.readers.files.latex.vocabulary import DISPLAYS, INNER_DISPLAYS, TITLES
from derivations.readers.files.manuscripts import Manuscript
from derivations.readers.files.markdown.outline import Part, outline
from derivations.readers.files.markdown.sites import read_settings
from derivations.readers.files.places import FileText
from derivations.readers.formulas.syntax import LONGEST_FORMULA, Unreadable, offset
from derivations.readers.notations.macros import DEFINER, Stream, lex
from numerics.errors import InputError

SUFFIXES = (".md", ".markdown", ".qmd", ".rmd", ".myst", ".mdx")
_MARKUP = re.compile(
    rf"""(?P<comment><!--|^%[^\n]*)
  | (?P<code>(?:[{{:](?P<role>[\w:]+)[}}:])?(?P<ticks>`+)(?P<content>(?:[^`\n]|\n(?![ ]*\n))+?)(?P=ticks)(?!`))
  | (?P<include>\{{\{{<[ ]*include[ ]+(?P<file>[^>\n]+?)[ ]*>\}}\}})
  | (?P<hidden><(?P<tag>script|style|pre|code)\b(?s:.*?)</(?P=tag)>)
  | (?P<environment>\\begin\{{(?P<name>{DISPLAYS.pattern}|{INNER_DISPLAYS.pattern})\}})
  | (?P<leanpub>\{{\$\$\}}(?P<formula>(?s:.{{1,5000}}?))\{{/\$\$\}})
  | (?P<display>\$\$|\\\\?\[)
  | (?P<inline>\$`?|\\\\?\()
  | (?P<definition>{DEFINER.pattern}
    )
  | (?P<reference>\\(?:eq)?ref\{{[^{{}}\n]*\}}|\\@ref\([^()\n]*\)|@eq-[\w-]+|\[[^][\n]*\]\(\#[^()\n]*\))
  | (?P<break>\n[ >]*\n)
  | \\[^\n]""",
    re.VERBOSE | re.MULTILINE,
)
_DECORATION = re.compile(
    r"!\[[^]]*\]\([^()]*\)|\]\([^()\s]*\)|</?[A-Za-z][^<>]*>|\{[#.][^{}]*\}|^ *(?:>+|[-+] |:[\w-]+:.*|\(.*\)=|:::.*)"
    r"|[*\[\]]|(?<!\w)_+|_+(?!\w)",
    re.MULTILINE,
)
_LABEL_AFTER = re.compile(
    r" *\((?P<a>[\w:.-]+)\) *$|\s*\{ *#(?P<b>[\w:.-]+)[^{}\n]*\}|\s*:eqlabel:`(?P<c>[^`\n]+)`", re.M
)
_OPTION = re.compile(r"\A\s*---\n(?s:.*?)\n *--- *$|^[ >]*:[\w-]+:.*", re.MULTILINE)
_BOOKDOWN_LABEL = re.compile(r"\(\\#([\w:./-]+)\)")
_SINGLE_DOLLARS = re.compile(r"(?<![$\\])\$[^\s$][^$\n]*\$(?!\$)")
_DOUBLE_IN_SENTENCE = re.compile(r"[a-z] \$\$[^$=<>\n]{1,40}\$\$")


def read_markdown(file: FileText, at: int, manuscript: Manuscript) -> None:
    """Put a file or a notebook's cell into the manuscript at an offset, with all that it includes."""
    manuscript.splice.insert(at, file)
    _Scanner(file.text, at, manuscript).run()


class _Scanner:
    def __init__(self, text: str, at: int, manuscript: Manuscript) -> None:
        self.text, self.manuscript = text, manuscript
        #: What makes an offset into this text one into the whole; it grows with each included file.
        self.shift = at
        self.parts = outline(text)
        self.starts = [part.start for part in self.parts]
        # Jekyll's kramdown has $$ for all mathematics, also within a sentence.
        self.is_kramdown = len(_DOUBLE_IN_SENTENCE.findall(text)) > max(1, len(_SINGLE_DOLLARS.findall(text)))

    def run(self) -> None:
        place = taken = 0
        while place < len(self.text) or taken < len(self.parts):
            taken = max(taken, bisect_left(self.starts, place))  # What looked like a list within a formula is none.
            part = self.parts[taken] if taken < len(self.parts) else None
            stop = part.start if part else len(self.text)
            match = _MARKUP.search(self.text, place, stop)
            self._words(place, match.start() if match else stop)
            if match:
                place = self._markup(match)
            elif part:
                self._part(part)
                place, taken = part.end, taken + 1
            else:
                return

    def _words(self, start: int, end: int) -> None:
        if start < end:
            self.manuscript.add(Words(_DECORATION.sub("", self.text[start:end])))

    def _part(self, part: Part) -> None:
        manuscript, (start, end) = self.manuscript, part.inside
        if part.kind == "heading":
            manuscript.add(Heading(_DECORATION.sub("", part.title).replace("$", "").strip(), part.level))
        elif part.kind in ("item", "code"):
            manuscript.add(Break(is_item=part.kind == "item"))
        elif part.kind in ("opening", "closing"):
            title = TITLES.get(part.title)
            manuscript.add(
                Break() if not title else Heading(title, RUN_IN) if part.kind == "opening" else Ending(title)
            )
        elif part.kind == "math":
            labels = re.findall(r"^[ >]*:?(?:label|name): *(\S+)", self.text[start:end], re.MULTILINE)
            self._formula(part.start, part.end, start, end, labels=tuple(labels), is_directive=True)
        elif part.kind == "claims":
            manuscript.add(Claims(start + self.shift, self.text[start:end]))
        elif part.kind == "settings":
            read_settings(self.text[start:end], manuscript)
        elif part.kind == "include":
            self._include(part.title, part.start, part.end)
        else:
            manuscript.add(Unread(start + self.shift, end + self.shift, part.title, is_fault=part.kind == "foreign"))

    def _markup(self, match: re.Match[str]) -> int:
        """Deal with what starts at a match, and give the offset of its end."""
        kind, manuscript = match.lastgroup, self.manuscript
        if kind == "comment":
            return self._comment(match)
        if kind in ("environment", "display"):
            return self._display(match)
        if kind == "inline":
            return self._inline(match)
        if kind == "definition":
            return self._definition(match.start())
        if kind == "code":
            self._code(match)
        elif kind == "leanpub":
            self._formula(*match.span(), *match.span("formula"), self._is_alone(*match.span()))
        elif kind == "include":
            self._include(match["file"].strip("\"'"), *match.span())
        elif kind == "hidden":
            read_settings(match[0] * (match["tag"] == "script"), manuscript)
        elif kind == "reference":
            label = re.sub(r"^(?:.*[{(]#?|@)|[})]$", "", match[0])
            manuscript.add(Words(words[1]) if (words := re.match(r"\[(.+)\]", match[0])) else Reference(label))
        else:
            manuscript.add(Break() if kind == "break" else Words(match[0][1]))
        return match.end()

    def _comment(self, match: re.Match[str]) -> int:
        start, end = match.span()
        if match[0] == "<!--":
            start, end = end, max(end, self.text.find("-->", end))
        for line in re.compile(r"[^\n]+").finditer(self.text, start, end):
            self.manuscript.add(Comment(line.start() + self.shift, line.group(), self.manuscript.macros))
        if match[0] == "<!--" and (display := self.text.find("$$", start, end)) >= 0:
            self.manuscript.add(Unread(display + self.shift, end + self.shift, "it is commented out", is_fault=False))
        return end + 3 * self.text.startswith("-->", end)

    def _code(self, match: re.Match[str]) -> None:
        if match["role"] == "math":
            self._formula(*match.span(), *match.span("content"), is_display=False)
        elif match["role"] in ("eq", "eqref", "ref", "numref"):
            self.manuscript.add(Reference(match["content"]))
        elif not match["role"]:
            self.manuscript.add(Words(match["content"]))

    def _definition(self, start: int) -> int:
        for size in (300, LONGEST_FORMULA):
            stream = Stream(self.text[start : start + size], start, self.manuscript.macros)
            if self.manuscript.define(stream.tokens.popleft(), stream):
                break
        end = offset(stream.tokens[0]) if stream.tokens else min(len(self.text), start + size)
        return max(end, start + 1)  # A broken definition may hand its own tokens back.

    def _display(self, match: re.Match[str]) -> int:
        text, opener = self.text, match[0]
        closer = f"\\end{{{match['name']}}}" if match["name"] else opener.replace("[", "]")
        end = text.find(closer, match.end(), match.end() + 10 * LONGEST_FORMULA)
        inside = text[match.end() : end]
        if opener.endswith("[") and (end < 0 or not re.search(r"[=<>\\^_]", inside) or inside.endswith("\\")):
            if end >= 0 or not re.compile(r"[^\n]*=|\s*\n").match(text, match.end()):
                return match.end()  # Only a bracket that is kept from making a link.
            end = -1
        # After a lost $$ every pair would hold the prose between two displays.
        if end < 0 or re.search(r"\n *\n *(?:#|```|(?:[A-Za-z]{2,},? ){3}|[A-Z][a-z]{2,}[,:]? *\n)", inside):
            reason = f"this {opener} is never closed"
            self.manuscript.fault(match.start() + self.shift, match.end() + self.shift, reason)
            return match.end()
        stop = end + len(closer)
        label = _LABEL_AFTER.match(text, stop)
        is_inline = (
            self.is_kramdown and opener == "$$" and not self._is_alone(match.start(), label.end() if label else stop)
        )
        body = (match.start(), stop) if match["name"] else (match.end(), end)
        self._formula(match.start(), stop, *body, not is_inline, (label[label.lastgroup or 0],) if label else ())
        return label.end() if label else stop

    def _inline(self, match: re.Match[str]) -> int:
        closer = {"$`": "`$"}.get(match[0], match[0].replace("(", ")"))
        stretch = re.split(r"\n[ >]*\n", self.text[match.end() : match.end() + 2000], maxsplit=1)[0]
        found = re.match(rf"(?:\\text\{{[^{{}}]*\}}|\\\$|[^$])+?(?={re.escape(closer)})", stretch)
        rest = stretch[found.end() + len(closer) :] if found else ""
        is_price = (
            found and closer == "$" and (rest[:1].isdigit() or re.fullmatch(r"\d[\d.,]*\W* [a-z]{2,}[^\\]*", found[0]))
        )
        if (
            not found
            or is_price
            or (closer == "$" and rest[:1] == "$" and (found[0][-1].isspace() or rest[1:2].isspace()))
        ):
            self.manuscript.add(Words(match[0][-1]))
            return match.end()
        end = match.end() + found.end()
        stop = end + len(closer)
        # A formula that has a line to itself is set as a display by hand, unless the sentence is merely wrapped there.
        before, after = self.text[max(0, match.start() - 200) : match.start()], self.text[stop : stop + 200]
        is_wrapped = re.search(r"[a-z,] ?\n *$", before) and re.match(r"[.,]? ?\n *[A-Za-z]", after)
        is_display = self._is_alone(match.start(), stop) and not is_wrapped and bool(re.search(r"=|\\approx", found[0]))
        self._formula(match.start(), stop, match.end(), end, is_display)
        return stop

    def _is_alone(self, start: int, end: int) -> bool:
        before = self.text[self.text.rfind("\n", 0, start) + 1 : start]
        return not before.strip(" >") and bool(re.compile(r"[ .,]*(?:<br ?/?>)? *(?:\n|\Z)").match(self.text, end))

    def _formula(
        self,
        start: int,
        end: int,
        first: int,
        last: int,
        is_display: bool = True,
        labels: tuple[str, ...] = (),
        is_directive: bool = False,
    ) -> None:
        """Add the formula between `first` and `last`, whose delimiters reach from `start` to `end`."""
        manuscript, body = self.manuscript, self.text[first:last]
        labels += tuple(_BOOKDOWN_LABEL.findall(body))
        body = _blanked(_BOOKDOWN_LABEL, _blanked(_OPTION, body) if is_directive else body)
        if self.text[self.text.rfind("\n", 0, start) + 1 : start + 1].lstrip().startswith(">"):
            body = _blanked(re.compile(r"(?<=\n)(?: *>)+" + r"|^ *>" * is_directive), body)
        for comment in re.finditer(r"\\.|(%[^\n]*)", body):
            if comment[1]:
                manuscript.add(Comment(first + self.shift + comment.start(), comment[1], manuscript.macros))
                body = body[: comment.start()] + " " * len(comment[1]) + body[comment.end() :]
        body = re.sub(r"(?<!\\)\\(?=\*)|&[lg]t;|&amp;", lambda m: _ENTITIES.get(m[0], " ").ljust(len(m[0])), body)
        # MyST sets the paragraphs of a math directive as separate formulas.
        spans = re.finditer(
            r"(?s).+?(?:(?<![\\\s]) *\n *\n|\Z)" if is_directive and r"\begin" not in body else "(?s).+", body
        )
        for span in spans:
            if tokens := self._tokens(span[0], first + self.shift + span.start()):
                edges = (
                    start if not span.start() else first + span.start(),
                    end if span.end() == len(body) else first + span.end(),
                )
                manuscript.add(
                    Math(edges[0] + self.shift, edges[1] + self.shift, tokens, manuscript.macros, is_display, labels)
                )
                labels = ()

    def _tokens(self, body: str, start: int) -> list[Token]:
        """The tokens of a formula, less its definitions and the environment round it; none if nothing is left."""
        stream, tokens = Stream.of(lex(body, start), self.manuscript.macros), []
        while stream.tokens:
            token = stream.tokens.popleft()
            if DEFINER.fullmatch(token):
                self.manuscript.define(token, stream)
            elif token in (r"\begin", r"\end") and DISPLAYS.fullmatch(name := stream.environment()):
                stream.argument(token)
                try:
                    tokens += (
                        opening_arguments(name, token, stream) if token == r"\begin" else [token.update("RAW", r"\\")]
                    )
                except Unreadable:
                    tokens.append(token)
            else:
                tokens.append(token)
        return tokens if "".join(tokens).strip("\\ \n") else []

    def _include(self, name: str, start: int, end: int) -> None:
        manuscript, size = self.manuscript, len(self.manuscript.splice.text)
        try:
            if not (path := manuscript.find([name.lstrip("/"), name])):
                raise manuscript.missing(name)
            if path.suffix.lower() in SOURCES:
                manuscript.follow(path, SOURCES, partial(read_macros, manuscript=manuscript))
            else:
                manuscript.follow(path, SUFFIXES, partial(read_markdown, at=end + self.shift, manuscript=manuscript))
        except InputError as error:
            manuscript.fault(start + self.shift, end + self.shift, str(error))
        self.shift += len(manuscript.splice.text) - size


_ENTITIES = {"&lt;": "<", "&gt;": ">", "&amp;": "&"}


def _blanked(pattern: re.Pattern[str], text: str) -> str:
    """The text with blanks for what matches, so that all else stays at its offset."""
    return pattern.sub(lambda match: " " * len(match[0]), text)
