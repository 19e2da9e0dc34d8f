"""TeX tokens sorted by what they mean in mathematics, less those that only affect the look."""

import re
from collections.abc import Iterator
from itertools import islice

from lark import Token

from derivations.readers.formulas.functions import FUNCTIONS
from derivations.readers.formulas.syntax import GREEK_NAMES, Unreadable, offset
from derivations.readers.notations.macros import Stream
from derivations.readers.notations.text import SPELLINGS

MATRICES = ("matrix", "pmatrix", "bmatrix", "Bmatrix", "vmatrix", "smallmatrix", "psmallmatrix", "cases", "dcases")


def _table(**kinds: str) -> dict[str, tuple[str, str]]:
    """For each kind, entries such as ``\\le:<=``: a spelling and, if that differs, its value."""
    entries = ((kind, *entry.partition("→")[::2]) for kind, text in kinds.items() for entry in text.split())
    return {spelling: (kind, value or spelling.removeprefix("\\")) for kind, spelling, value in entries}


_TOKENS = _table(
    SIGN=r"+ - ± ∓ \pm→± \mp→∓",
    TIMES=r"* \cdot→* \times→* \ast→* \star→* \cdotp→*",
    OVER=r"/ \div→/",
    RELATION=r"""= < > <= >= != ≈ -> ~ := in ≡ \le→<= \leq→<= \leqslant→<= \ge→>= \geq→>= \geqslant→>= \lt→< \gt→>
        \ne→!= \neq→!= \approx→≈ \simeq→≈ \cong→≈ \doteq→≈ \equiv→≡ \coloneqq→:= \triangleq→:= \to→-> \rightarrow→->
        \longrightarrow→-> \downarrow→↓ \searrow→↓ \uparrow→↑ \nearrow→↑ \sim→~ \in \propto→∝ \ll→≪ \gg→≫""",
    OPEN=r"( [ \{→\{ \lbrace→\{ \lbrack→[ \lvert→| \lfloor→⌊ \lceil→⌈",
    CLOSE=r") ] \}→\} \rbrace→\} \rbrack→] \rvert→| \rfloor→⌋ \rceil→⌉",
    BAR=r"| \vert→|",
    LBRACE="{",
    RBRACE="}",
    COMMA=",",
    SEMICOLON=";",
    CARET="^",
    UNDERSCORE="_",
    PRIME=r"' \prime→'",
    BANG="!",
    SPACE=r"\,→␣ \;→␣ \:→␣ \>→␣ \thinspace→␣ \enspace→␣",
    QUAD=r"\quad \qquad",
    CELL="&",
    BREAK=r"\\→\\ \cr",
    IMPLIES=r"\implies \Rightarrow \Longrightarrow \iff \Leftrightarrow \Longleftrightarrow \therefore ⇒ ⟹ ⇔",
    TEXT=r"\forall→for",
    INFIX=r"\over→frac \choose→binomial",
    FRAC=r"\frac \dfrac→frac \tfrac→frac \cfrac→frac \nicefrac→frac \binom→binomial \dbinom→binomial \tbinom→binomial",
    COMMAND=r"""\sqrt \bar→conjugate \overline→conjugate \tilde \widetilde→tilde \hat \widehat→hat \dot \ddot \vec
        \mathbf→bold \boldsymbol→bold \bm→bold \underline→bold \mathcal→cal \mathscr→cal \mathfrak→frak""",
    BIG=r"\sum \prod \int \lim sum prod int",
    LETTER=r"\imath→i \jmath→j \partial partial",
    WORD=r"\infty→oo oo Reals Integers Naturals Complexes",
    DOTS=r"... \dots→... \ldots→... \cdots→... \dotsc→... \dotsb→...",
    SYMBOL=r"\circ→° \dagger→† \top→⊤ \intercal→⊤ \%→%",
    STOP=".",
)
_SIZES = re.compile(r"\\(?:[Bb]igg?[lmr]?|middle)")
_IGNORED = re.compile(
    r"\\(?:!|(?:display|text|script)style|(?:no)?limits|nonumber|notag|allowbreak|strut|qedhere|it)|\$"
)
_UPRIGHT = (r"\mathrm", r"\operatorname", r"\mathit", r"\mathsf", r"\mathtt", r"\mathbb")
_PROSE = (r"\text", r"\textrm", r"\textit", r"\textnormal", r"\mbox", r"\hbox")
_NUMBER_SETS = {"R": "Reals", "Z": "Integers", "N": "Naturals", "C": "Complexes"}
_BARE_FUNCTION = re.compile(r"(?:arc)?(?:sin|cos|tan|cot)h?|sec|csc|exp|log|ln(?=\()|erfc?|sqrt|(?:Re|Im|Ai|Bi)(?=\()")


def math_tokens(stream: Stream) -> list[Token]:
    """The tokens of a formula or of a whole display. What is not known becomes an UNKNOWN token."""
    tokens: list[Token] = []
    fences: list[int] = []
    environments: list[bool] = []
    for raw in stream:
        if raw in (r"\left", r"\right"):
            _fence(raw, stream, tokens, fences)
        elif raw in (r"\begin", r"\end"):
            _environment(raw, stream, tokens, environments)
        elif raw in "0123456789":
            tokens.append(Token("NUMBER", str(raw), offset(raw)))
        else:
            for token in _sorted(raw, stream):
                _append(token, tokens)
    return tokens


def _sorted(raw: Token, stream: Stream) -> Iterator[Token]:
    at, text = offset(raw), SPELLINGS.get(raw, str(raw))
    if _SIZES.fullmatch(raw) or _IGNORED.fullmatch(raw):
        if _SIZES.fullmatch(raw):
            stream.skip(".")
    elif raw == "~" or raw[1:].isspace():
        yield Token("SPACE", "␣", at)
    elif raw in (r"\label", r"\tag", r"\eqno"):
        stream.skip("*")
        yield Token("LABEL", _plain(stream.argument(raw, "()" if stream.peek() == "(" else "{}")), at)
    elif raw in (*_UPRIGHT, *_PROSE, r"\rm", r"\cal", r"\bf"):
        yield from _styled(raw, stream)
    elif raw == r"\sqrt" and stream.peek() == "[":
        yield Token("ROOT", "root", at)
    elif text in _TOKENS:
        if raw == "\\\\" and stream.tokens and stream.tokens[0] == "[":
            stream.argument(raw, "[]")
        yield Token(*_TOKENS[text], at)
    else:
        yield _name(raw, text, stream)


def _name(raw: Token, text: str, stream: Stream) -> Token:
    at, name = offset(raw), text.removeprefix("\\")
    if name in GREEK_NAMES or name.removeprefix("up") in GREEK_NAMES - {"silon"}:
        return Token("LETTER", name if name in GREEK_NAMES else name[2:], at)
    if name in FUNCTIONS and len(name) > 1:
        return Token("WORD", name, at)
    if not re.fullmatch("[A-Za-z]", text):
        return Token("UNKNOWN", str(raw), at)
    if bare := _BARE_FUNCTION.match(text + "".join(islice(stream.tokens, 8))):  # The backslash was forgotten.
        for _ in bare.group()[1:]:
            stream.tokens.popleft()
        return Token("WORD", bare.group(), at)
    return Token("LETTER", text, at)


def _styled(command: Token, stream: Stream) -> Iterator[Token]:
    """Upright text: a name, a function, or prose."""
    at = offset(command)
    if command in (r"\rm", r"\cal", r"\bf"):
        word: list[Token] = []
        while stream.tokens and (stream.tokens[0].isalnum() or stream.tokens[0].isspace()):
            word.append(stream.tokens.popleft())
        modern = {r"\rm": r"\mathrm", r"\cal": r"\mathcal", r"\bf": r"\mathbf"}[command]
        stream.push([Token("RAW", modern, at), Token("RAW", "{", at), *word, Token("RAW", "}", at)])
        return
    stream.skip("*")
    inside = stream.argument(command)
    text = _plain(inside)
    if command == r"\mathbb" and text in _NUMBER_SETS:
        yield Token("WORD", _NUMBER_SETS[text], at)
    elif text in FUNCTIONS or (command in _UPRIGHT and re.fullmatch("[A-Za-z]{2,}", text)):
        yield Token("WORD", text, at)
    elif command in _UPRIGHT or "".join(inside) in ("d", "e", "i", "j"):
        stream.push(inside)
    elif "$" in inside:
        first = inside.index("$")  # type: ignore[arg-type]
        end = next((place for place in range(first + 1, len(inside)) if inside[place] == "$"), len(inside))
        rest = [command, Token("RAW", "{", at), *inside[end + 1 :], Token("RAW", "}", at)]
        stream.push([*inside[first + 1 : end], *rest])
        yield Token("TEXT", _plain(inside[:first]), at)
    elif text:
        yield Token("TEXT", text, at)


def _plain(tokens: list[Token]) -> str:
    return " ".join("".join(token for token in tokens if token not in (*_PROSE, "{", "}")).split())


def _append(token: Token, tokens: list[Token]) -> None:
    """Add a token, or join it to those before it: the signs := and !! and the dots take several characters."""
    before = tokens[-1] if tokens else Token("START", "")
    joined = {":=": "RELATION", "!!": "BANG", "<=": "RELATION", ">=": "RELATION", "..": "DOTS", "....": "DOTS"}
    if before + token in joined and offset(token) - offset(before) <= 2:
        kind = joined[before + token]
        tokens[-1] = before.update(kind, "..." if kind == "DOTS" else before + token)
    elif before == r"\not" and token == "=":
        tokens[-1] = before.update("RELATION", "!=")
    else:
        tokens.append(token)


def _fence(command: Token, stream: Stream, tokens: list[Token], fences: list[int]) -> None:
    """A bracket after \\left or \\right. One that faces an invisible partner is layout, or the bar of F|."""
    bracket = "".join(stream.argument(command))
    kind, value = _TOKENS.get(bracket, ("UNKNOWN", bracket))
    if command == r"\left":
        fences.append(len(tokens))
        tokens.append(Token({"BAR": "OPEN", "STOP": "BLANK"}.get(kind, kind), value, offset(command)))
        return
    place = fences.pop() if fences else None
    opener = None if place is None else tokens[place]
    is_layout = any(token.type == "RELATION" for token in tokens[place:]) and opener is not None
    if place is not None and opener == "." and value == "|" and stream.peek() in ("_", "^"):
        tokens[place] = tokens[place].update("LBRACE", "{")
        tokens.append(Token("RBRACE", "}", offset(command)))
    elif place is not None and is_layout and "." in (opener, value):
        tokens[place] = tokens[place].update("BLANK")
        tokens.append(Token("QUAD", "quad", offset(command)))
    elif value != ".":
        tokens.append(Token("CLOSE" if kind == "BAR" else kind, value, offset(command)))


def _environment(command: Token, stream: Stream, tokens: list[Token], environments: list[bool]) -> None:
    """Matrices are kept. Environments that only align are dropped."""
    name = _plain(stream.argument(command)).removesuffix("*")
    if command == r"\end":
        if environments and environments.pop():
            tokens.append(Token("END", f"\\end{{{name}}}", offset(command)))
        return
    if name in ("array", "alignat", "alignedat"):
        stream.argument(command)
    before = tokens[-1] if tokens else Token("START", "")
    is_matrix = name in MATRICES or (name == "array" and before in ("(", "[", "|"))
    environments.append(is_matrix and (bool(tokens) or "cases" not in name))
    if environments[-1]:
        tokens.append(Token("BEGIN", name, offset(command)))


def refuse_unknown(tokens: list[Token]) -> None:
    """Point at the first token that has no place in a formula."""
    for token in tokens:
        if token.type == "UNKNOWN":
            raise Unreadable(f"{token} has no reading that could be checked", offset(token))
        if token.type in ("TEXT", "IMPLIES", "STOP"):
            raise Unreadable(f"{str(token)!r} stands inside a formula", offset(token))
