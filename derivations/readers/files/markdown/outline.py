"""The headings, lists, code and directives of a Markdown text, as markdown-it finds them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.token import Token

# In braces, a name is a directive that holds prose, unless it is one of these.
_CODE = re.compile(
    r"code.*|sourcecode|literalinclude|raw|i?python3?|r|julia|ojs|bash|sh|sql|stan|rcpp|cpp|c|js|css|octave|matlab|tikz"
    r"|dot|mermaid|graphviz|=html|\..*|toctree|index|bibliography|glue.*|jupyter.*|doctest|test.*|image|figure",
    re.IGNORECASE,
)
_COLONS = re.compile(r"^ *(?P<colons>:{3,}) *(?:\{(?P<name>[^{}\n]*)\}|(?P<word>\w+))?(?P<rest>[^\n]*)\n", re.MULTILINE)
_DEEPEST = 8


@dataclass(frozen=True)
class Part:
    """A stretch of the text that is no prose."""

    kind: str
    start: int
    end: int
    inside: tuple[int, int] = (0, 0)
    #: The words of a heading, the name of a directive or a file, or why the stretch is not read.
    title: str = ""
    level: int = 0


@cache
def _parser() -> "MarkdownIt":
    from markdown_it import MarkdownIt
    from mdit_py_plugins.front_matter import front_matter_plugin

    return MarkdownIt("commonmark", {"html": False}).use(front_matter_plugin).disable("inline")


def outline(text: str) -> list[Part]:
    """The parts in their order."""
    return sorted([*_parts(text, 0, len(text), 0), *_colon_fences(text)], key=lambda part: (part.start, part.end))


def _parts(whole: str, start: int, end: int, depth: int) -> Iterator[Part]:
    text = whole[start:end]
    lines = [start, *(start + match.end() for match in re.finditer("\n", text)), end, end]
    tokens = _parser().parse(text)
    for token, after in zip(tokens, [*tokens[1:], None], strict=False):
        if token.map is None:
            continue
        first, last = lines[token.map[0]], lines[token.map[1]]
        if token.type == "front_matter":
            yield Part("settings", first, last, (first, last))
        elif token.type == "heading_open" and after and not re.search(r"\$\$|\\begin|\\\[", after.content):
            yield Part("heading", first, last, title=after.content, level=min(int(token.tag[1]), 5))
        elif token.type == "list_item_open":
            yield Part("item", first, first)
        elif token.type == "code_block":
            yield from _indented(whole, first, last)
        elif token.type == "fence":
            inside = lines[token.map[0] + 1], lines[min(token.map[1], token.map[0] + 1 + token.content.count("\n"))]
            yield from _fence(whole, token, first, last, inside, depth)


def _indented(text: str, start: int, end: int) -> Iterator[Part]:
    """Indented lines are code, but not under an admonition of MkDocs or within HTML."""
    above = re.findall(r"^ {0,3}(\S.*)", text[max(0, start - 5000) : start], re.MULTILINE)
    if above and re.match(r"!!!|\?\?\?|===|:::|<[a-z]|\[\^|: ", above[-1]):
        return
    if display := re.compile(r"\$\$|\\\[|\\begin").search(text, start, end):
        yield Part("unread", start, end, (display.start(), end), "it is indented, and so is set as code")
    else:
        yield Part("code", start, end)


def _fence(text: str, token: "Token", start: int, end: int, inside: tuple[int, int], depth: int) -> Iterator[Part]:
    info = token.info.strip()
    name = re.split(r"[ ,}]", info.removeprefix("{").strip())[0]
    if name in ("math", "claims", "rederive"):
        yield Part("math" if name == "math" else "claims", start, end, inside)
    elif name == "include" or (child := re.search(r"\bchild *= *[\"']([^\"']+)", info)):
        yield Part("include", start, end, title=info.partition("}")[2].strip() if name == "include" else child[1])  # type: ignore[index]
    elif name == "eval-rst" and ".. math::" in token.content:
        yield Part("foreign", start, end, inside, "reStructuredText is not read; use a {math} directive")
    elif not info.startswith("{") or _CODE.fullmatch(name) or name == "eval-rst":
        yield from _code(text, start, end)
    else:
        yield Part("opening", start, inside[0], title=_title(name))
        yield from _parts(text, *inside, depth + 1) if depth < _DEEPEST else ()
        yield Part("closing", inside[1], end, title="" if name.endswith("-start") else _title(name))


def _code(text: str, start: int, end: int) -> Iterator[Part]:
    """Code may print a display, as R Markdown's often does."""
    if display := re.compile(r"\$\$").search(text, start, end):
        yield Part("unread", start, end, (display.start(), end), "it stands in code, which is never run")
    else:
        yield Part("code", start, end)


def _colon_fences(text: str) -> Iterator[Part]:
    """The ::: of MyST and the divisions of Pandoc, which markdown-it takes for prose."""
    opened: list[re.Match[str]] = []
    for match in _COLONS.finditer(text + "\n"):
        end = min(match.end(), len(text))
        if name := match["name"] or match["word"]:
            opened.append(match)
            if name != "math":
                yield Part("opening", match.start(), end, title=_title(name))
        elif opened and (opener := opened.pop())["name"] == "math":
            yield Part("math", opener.start(), end, (opener.end(), match.start()))
        elif not match["rest"].strip():
            yield Part("closing", match.start(), end)


def _title(name: str) -> str:
    """The word in "prf:theorem", ".example", "#thm-ols" and "exercise-start"."""
    word = re.match(r"(?:prf:|[.#])?(\w*)", name.strip())
    return {"exm": "example", "exr": "exercise", "prp": "prop"}.get(word[1], word[1]) if word else ""
