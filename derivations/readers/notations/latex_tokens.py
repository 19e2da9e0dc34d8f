"""TeX tokens sorted by what they mean in mathematics, less those that only affect the look."""

import re
import unicodedata
from itertools import islice, takewhile

from lark import Token

from derivations.readers.formulas.functions import FUNCTIONS
from derivations.readers.formulas.syntax import GREEK_NAMES, LONGEST_FORMULA, Unreadable, offset
from derivations.readers.notations import fences, upright
from derivations.readers.notations.latex_commands import (
    CASES,
    COMBINING,
    FONTS,
    IGNORED,
    MATRICES,
    NATIONAL,
    PROSE,
    SIZES,
    SWITCHES,
    TOKENS,
    UPRIGHT,
)
from derivations.readers.notations.macros import Stream
from derivations.readers.notations.packages import COMMANDS, filled
from derivations.readers.notations.text import SPELLINGS

_NUMBER_SETS = {"Rbb": "Reals", "Zbb": "Integers", "Nbb": "Naturals", "Cbb": "Complexes"}
_BARE_FUNCTION = re.compile(
    r"(?:arc)?(?:sin|cos|tan|cot)h?|sec|csc|exp|log|ln(?=\()|erfc?|sqrt|(?:Re|Im|Ai|Bi)(?=\()"
    r"|(?:[Vv]ar|[Cc]ov|Tr)(?=[(\[]|\\(?:left|[Bb]ig))"
)
_ABBREVIATION = re.compile(r"i\.e\.|e\.g\.|s\.t\.")
_JOINED = {":=": ("RELATION", ":="), "=:": ("RELATION", "≡"), "==": ("RELATION", "="), "!!": ("BANG", "!!")}
_JOINED |= {"<=": ("RELATION", "<="), ">=": ("RELATION", ">="), "<<": ("RELATION", "≪"), ">>": ("RELATION", "≫")}
_JOINED |= {"..": ("DOTS", "..."), "....": ("DOTS", "..."), "=>": ("IMPLIES", "implies")}
_STYLES = {"BOLD": r"\mathbf", "SCRIPT": r"\mathcal", "DOUBLE-STRUCK C": r"\mathbb", "FRAKTUR": r"\mathfrak"}
_NEGATED = {"=": "!=", "in": "∉", "≡": "≢"}
_VECTOR_FONT = re.compile(r"\\(?:vec|vv|v[abu]|bm|mathbf|boldsymbol|grad|nabla|curl)")
_OPERAND_ENDS = ("NUMBER", "LETTER", "ROMAN", "WORD", "UNIT", "CLOSE", "RBRACE", "END", "PRIME", "BANG", "BAR")
_SCRIPTS = ("UNDERSCORE", "CARET")
_UNSEEN = ("SPACE", "BLANK", "LABEL")


def math_tokens(stream: Stream) -> list[Token]:
    """The tokens of a formula or of a whole display. What is not known becomes an UNKNOWN token."""
    return upright.with_names(fences.paired(upright.joined_units(_Sorter(stream).run())))


class _Sorter:
    def __init__(self, stream: Stream) -> None:
        self.stream = stream
        self.tokens: list[Token] = []
        #: Where each open \left stands among the tokens.
        self.fences: list[int] = []
        #: For each open environment, whether it is a matrix or a list of cases, and not mere alignment.
        self.environments: list[bool] = []
        #: For each open brace, whether it lies in a subscript or superscript.
        self.braces: list[bool] = []
        #: The open fonts, each with the number of scripts round it: a bold letter's subscript is a plain label.
        self.fonts: list[tuple[str, int]] = []
        self.budget = 10 * LONGEST_FORMULA

    def run(self) -> list[Token]:
        for raw in self.stream:
            self.budget -= 1
            if self.budget < 0:
                raise Unreadable("written out, the formula is too long", offset(raw))
            self._take(raw)
        return self.tokens

    @property
    def last(self) -> Token:
        """The last token that shows."""
        return next((token for token in reversed(self.tokens) if token.type not in _UNSEEN), Token("START", ""))

    @property
    def script_depth(self) -> int:
        return sum(self.braces) + (self.last.type in _SCRIPTS)

    def _take(self, raw: Token) -> None:
        if raw.type == "FONT":
            self.fonts[len(self.fonts) - (raw == "\0") :] = [(str(raw)[1:], self.script_depth)] * (raw != "\0")
        elif self.stream.tokens and self.stream.tokens[0] in COMBINING:
            self.stream.push(filled(COMBINING[self.stream.tokens.popleft()] + "{#1}", raw, [raw]))
        elif raw in "0123456789":
            self._digit(raw)
        elif raw in COMMANDS:
            self.stream.push(COMMANDS[raw](raw, self.stream))
        elif raw in (r"\left", r"\right", r"\mleft", r"\mright"):
            self._fence(raw)
        elif raw in (r"\begin", r"\end"):
            self._environment(raw)
        elif raw in FONTS:
            self._font(raw)
        elif raw in UPRIGHT or raw in PROSE:
            self._upright(raw)
        elif not self._is_layout(raw):
            self._sign(raw)

    def _digit(self, raw: Token) -> None:
        self.tokens.append(Token("NUMBER", str(raw), offset(raw)))
        if self.stream.tokens and self.stream.tokens[0].isspace() and self.stream.peek().isdigit():
            self.tokens.append(Token("SPACE", "␣", offset(raw)))  # 2.5 10^3

    def _is_layout(self, raw: Token) -> bool:
        """Deal with a command that adds nothing to the mathematics, or only sets what follows."""
        stream = self.stream
        if SIZES.fullmatch(raw):
            if stream.peek() == "{":  # \Big{(}
                stream.push(stream.argument(raw))
            stream.skip(".")
            if stream.peek() in ("<", ">"):
                stream.push(filled({"<": "⟨", ">": "⟩"}[stream.argument(raw)[0]], raw))
        elif raw == "~" or raw[1:].isspace():
            self.tokens.append(Token("SPACE", "␣", offset(raw)))
        elif raw in (r"\label", r"\tag", r"\eqno"):
            stream.skip("*")
            label = stream.argument(raw, "()" if stream.peek() == "(" else "{}")
            text = "".join(token for token in label if token not in (*PROSE, "{", "}"))
            self.tokens.append(Token("LABEL", " ".join(text.split()), offset(raw)))
        elif raw in (r"\si", r"\unit"):
            unit = stream.argument(raw, "[]") and stream.argument(raw) if stream.peek() == "[" else stream.argument(raw)
            self.tokens.append(Token("UNIT", upright.plain(unit).strip(), offset(raw)))
        elif raw in SWITCHES:
            self._switch(raw)
        else:
            return bool(IGNORED.fullmatch(raw))
        return True

    def _switch(self, command: Token) -> None:
        """\\rm holds to the end of its group; without one, its author meant it for one word."""
        word: list[Token] = []
        depth, tokens = 0, self.stream.tokens
        while tokens and (depth or tokens[0] != "}") and (self.braces or tokens[0].isalnum() or tokens[0].isspace()):
            word.append(tokens.popleft())
            depth += (word[-1] == "{") - (word[-1] == "}")
        self.stream.push(filled(SWITCHES[command] + "{#1}", command, word[bool(word) and word[0].isspace() :]))

    def _sign(self, raw: Token) -> None:
        at, text, stream = offset(raw), SPELLINGS.get(raw, str(raw)), self.stream
        if raw == r"\sqrt" and stream.peek() == "[":
            self._add(Token("ROOT", "root", at))
        elif raw == r"\div" and (self.last.type not in _OPERAND_ENDS or _VECTOR_FONT.fullmatch(stream.peek())):
            stream.push(
                filled(r"\nabla\cdot", raw)
            )  # The physics package's divergence; nothing is divided by a vector.
        elif text not in TOKENS:
            self._name(raw, text)
        elif raw != r"\vdots" or any(self.environments):
            kind, value = TOKENS[text]
            if kind == "BREAK" and stream.tokens and stream.tokens[0] in ("[", "*") and not stream.skip("*"):
                stream.argument(raw, "[]")
            self._add(Token(kind, value, at))
            if kind in ("FRAC", "COMMAND"):
                self._brace_arguments(raw, 1 + (kind == "FRAC"))

    def _brace_arguments(self, command: Token, count: int) -> None:
        """One token is a whole argument: a digit, as in \\frac12, or all that a macro gives."""
        braced: list[Token] = []
        for _ in range(count):
            first = self.stream.peek()
            takes_more = first in FONTS or first in UPRIGHT or TOKENS.get(first, ("",))[0] in ("FRAC", "COMMAND")
            if takes_more or first in ("", "}", *PROSE):
                break
            argument = self.stream.argument(command)
            if count == 1 and first.startswith("\\") and first[1:] not in GREEK_NAMES and self.stream.peek() == "{":
                braced += argument
            else:
                braced += filled("{#1}", command, argument)
        self.stream.push(braced)

    def _name(self, raw: Token, text: str) -> None:
        at, name, stream = offset(raw), text.removeprefix("\\"), self.stream
        if name in GREEK_NAMES or name.removeprefix("up") in GREEK_NAMES - {"silon"}:
            self._add(Token("LETTER", name if name in GREEK_NAMES else name[2:], at))
        elif name in NATIONAL and self.stream.peek() != "{":  # \ch{…} sets a chemical formula.
            self._add(Token("WORD", NATIONAL[name], at))
        elif name in FUNCTIONS and len(name) > 1:
            self._add(Token("WORD", name, at))
            if re.match(r"\[-?\d\][({]", "".join(islice(stream.tokens, 5))):  # The physics package's \sin[2](x).
                stream.push(filled("^{#1}", raw, stream.argument(raw, "[]")))
        elif not re.fullmatch("[A-Za-z]", text):
            self._character(raw)
        elif phrase := _ABBREVIATION.match(text + "".join(islice(stream.tokens, 3))):
            for _ in phrase.group()[1:]:
                stream.tokens.popleft()
            self._add(Token("TEXT", phrase.group(), at))
        elif bare := _BARE_FUNCTION.match(text + "".join(islice(stream.tokens, 8))):  # The backslash was forgotten.
            for _ in bare.group()[1:]:
                stream.tokens.popleft()
            self._add(Token("WORD", bare.group(), at))
        else:
            self._add(Token("LETTER", text, at))

    def _character(self, raw: Token) -> None:
        """A character that stands for some LaTeX, such as ², ½ or 𝐱, or else an unknown sign."""
        plain = unicodedata.normalize("NFKC", raw)
        style = unicodedata.decomposition(raw).partition(" ")[0] if len(raw) == 1 else ""
        font = next((font for word, font in _STYLES.items() if style == "<font>" and word in unicodedata.name(raw)), "")
        templates = {"<super>": "^{#1}", "<sub>": "_{#1}", "<font>": font + "{#1}" if font else "#1"}
        if raw == "°":
            self.stream.push(filled(r"^\circ", raw))
        elif len(parts := unicodedata.normalize("NFD", raw)) == 2 and parts[1] in COMBINING:  # ẋ
            self.stream.push(filled(parts, raw))
        elif style == "<fraction>" and plain[-1].isdigit():
            self.stream.push(filled(r"\frac{#1}{#2}", raw, *(filled(part, raw) for part in plain.split("⁄"))))
        elif style in templates or style == "<wide>":
            run = takewhile(lambda token: unicodedata.decomposition(token[0]).startswith(style), self.stream.tokens)
            more = [self.stream.tokens.popleft() for _ in list(run if style in ("<super>", "<sub>") else ())]
            plain += unicodedata.normalize("NFKC", "".join(more))
            self.stream.push(filled(templates.get(style, "#1"), raw, filled(plain, raw)))
        else:
            self._add(Token("UNKNOWN", str(raw), offset(raw)))

    def _add(self, token: Token) -> None:
        """Add a token, or join it to the one before: the signs := and !! and the dots take several characters."""
        before = self.tokens[-1] if self.tokens else Token("START", "")
        is_script = len(self.tokens) > 1 and self.tokens[-2].type in _SCRIPTS
        if before + token in _JOINED and 0 <= offset(token) - offset(before) <= 1 + (token in ".=") and not is_script:
            self.tokens[-1] = before.update(*_JOINED[before + token])
        elif before == r"\not" and token.type == "RELATION":
            self.tokens[-1] = before.update("RELATION", _NEGATED.get(token, f"not {token}"))
        elif token == "⊥" and self.last.type in _SCRIPTS:
            self.tokens.append(token.update("SYMBOL"))
        elif token.type == "WORD" and token in ("max", "min") and self.last == "arg":
            del self.tokens[len(self.tokens) - 1 - self.tokens[::-1].index(self.last) :]
            self.tokens.append(token.update(value="arg" + token))
        elif token.type == "LETTER" and self.fonts and self.fonts[-1][1] == self.script_depth:
            self.tokens.append(self._in_font(token))
        else:
            if token.type == "LBRACE":
                self.braces.append(self.last.type in _SCRIPTS)
            elif token.type == "RBRACE" and self.braces:
                self.braces.pop()
            self.tokens.append(token)

    def _in_font(self, letter: Token) -> Token:
        name = letter + "".join(dict.fromkeys(font for font, _ in reversed(self.fonts)))
        if name in _NUMBER_SETS:
            return letter.update("WORD", _NUMBER_SETS[name])
        if name == "Tsf" and self.script_depth:
            return letter.update("SYMBOL", "⊤")
        return letter if letter in ("nabla", "partial") or name == "Ocal" else letter.update(value=name)

    def _font(self, command: Token) -> None:
        inside, font = self.stream.argument(command), FONTS[command]
        text = "".join(inside).strip()
        if text == "1" and font != "sf":
            self._add(Token("LETTER", f"one{font}", offset(command)))
        elif re.fullmatch("[A-Za-z]{2,}", text) and (
            font != "bold" or text in FUNCTIONS or (text[1:].islower() and text[2:])
        ):
            self._add(Token("WORD", text, offset(command)))
        else:
            is_equation = any(TOKENS.get(token, ("",))[0] == "RELATION" for token in inside) and not self.braces
            marks = [[Token("FONT", mark, offset(command))] for mark in ("\0" + font, "\0")]
            self.stream.push(filled("#1#2#3" if is_equation else "{#1#2#3}", command, marks[0], inside, marks[1]))

    def _expanded(self, tokens: list[Token], command: Token) -> list[Token]:
        """Some text with its macros written out and its spaces kept."""
        if not any(token.startswith("\\") for token in tokens):
            return tokens
        spaced = [
            token.update(value="~") if token.isspace() and not re.match(r"\\[A-Za-z]", before) else token
            for before, token in zip(["", *tokens], tokens, strict=False)
        ]
        end = Token("RAW", "\0", offset(command))
        self.stream.push([*spaced, end])
        return list(takewhile(lambda token: token is not end, self.stream))

    def _upright(self, command: Token) -> None:
        """Upright text: a name, a function, a unit or prose."""
        self.stream.skip("*")
        inside = self.stream.argument(command)
        dollars = [place for place, token in enumerate(inside) if token == "$"]
        if r"\boldmath" in inside and len(dollars) == 2:  # The old way to make a symbol bold.
            symbol = [token for token in inside[dollars[0] + 1 : dollars[1]] if not token.endswith("style")]
            self.stream.push(filled(r"\mathbf{#1}", command, symbol))
            return
        inside = self._expanded(inside, command) if "$" not in inside else inside
        text, at, is_prose = upright.plain(inside), offset(command), command in PROSE
        word = text.strip() if is_prose else text.replace(" ", "")
        may_be_unit = not self.script_depth and not (
            "operatorname" in command and re.fullmatch("[cdns]{2}", word)
        )  # Jacobi's
        if not word:
            self._add(Token("SPACE", "␣", at))
        elif may_be_unit and upright.is_unit(text, self.tokens, self.stream.peek()):
            self._add(Token("UNIT", re.sub("µ ", "µ", text.strip(" .,;")), at))
        elif word.replace(".", "").lower() == "pv" and self.stream.peek() == r"\int":
            self.stream.argument(command)
            self._add(Token("BIG", "pvint", at))
        elif not self._is_name(command, text, word):
            self._phrase(command, inside, text)

    def _is_name(self, command: Token, text: str, word: str) -> bool:
        at, is_prose = offset(command), command in PROSE
        if re.fullmatch("[A-Za-z]", text if is_prose and word not in "deij" else word):
            bold = filled(r"\mathbf{#1}", command, filled(word, command))
            self.stream.push(bold) if command == r"\textbf" else self._add(Token("ROMAN", word, at))
        elif (
            re.fullmatch("d[A-Za-z]", word)
            and word not in FUNCTIONS
            and not self.script_depth
            and not ("operatorname" in command or (is_prose and word == "do"))
        ):
            self.tokens += [Token("ROMAN", "d", at), Token("LETTER", word[1], at)]
        elif word in NATIONAL and not self.script_depth and not is_prose:
            self._add(Token("WORD", NATIONAL[word], at))
        elif word in ("lim", "limsup", "liminf"):
            self._add(Token("BIG", word, at))
        elif word in FUNCTIONS or (
            re.fullmatch("[A-Za-z][A-Za-z0-9]+", word)
            and not is_prose
            and ("operatorname" in command or not upright.is_phrase(text))
        ):
            self._add(Token("WORD", word, at))
        else:
            return False
        return True

    def _phrase(self, command: Token, inside: list[Token], text: str) -> None:
        at = offset(command)
        if "$" in inside and not self.script_depth:
            first = inside.index("$")  # type: ignore[arg-type]
            end = next((place for place in range(first + 1, len(inside)) if inside[place] == "$"), len(inside))
            self.stream.push([*inside[first + 1 : end], *filled(command + "{#1}", command, inside[end + 1 :])])
            if (words := upright.plain(inside[:first])).strip():
                self._add(Token("TEXT", words, at))
        elif re.fullmatch(r"[-+=\d.,;\s()/%]+", text) and not re.fullmatch(r"\s*\([\d.]+\)\s*", text):
            self.stream.push(filled("{#1}" if self.last.type in _SCRIPTS else "#1", command, inside))
        elif command in PROSE or upright.is_phrase(text) or (re.fullmatch(r"[\w .-]+", text) and "_" not in inside):
            self._add(Token("TEXT", text, at))
        else:
            name = list(takewhile(str.isalpha, inside))  # \mathrm{CO_2}, \mathrm{e^x}
            template = r"\mathrm{#1}#2" if name else "#2"
            braced = f"{{{template}}}" if self.last.type in (*_SCRIPTS, "COMMAND") else template
            self.stream.push(filled(braced, command, name, inside[len(name) :]))

    def _fence(self, command: Token) -> None:
        """A bracket after \\left or \\right. One that faces an invisible partner is layout, or the bar of F|."""
        bracket = next(iter(self.stream), "")
        kind, value = TOKENS.get({"<": "⟨", ">": "⟩"}.get(bracket, bracket), ("UNKNOWN", bracket or str(command)))
        tokens, at = self.tokens, offset(command)
        if command.endswith("left"):
            self.fences.append(len(tokens))
            kind = "OPEN" if value == "]" else kind
            tokens.append(Token({"BAR": "LEFT_BAR", "STOP": "BLANK"}.get(kind, kind), value, at))
            return
        place = self.fences.pop() if self.fences else len(tokens)
        opener = tokens[place] if place < len(tokens) else ""
        if opener == "." and value == "|" and self.stream.peek() in ("_", "^"):
            tokens[place] = tokens[place].update("OPEN", ".")
            tokens.append(Token("CLOSE", "|", at))
        elif value == "." and opener == r"\{" and tokens[place + 1 :][:1] == ["cases"]:
            tokens[place] = tokens[place].update("BLANK")
        elif opener and "." in (opener, value) and self._is_system(place, value):
            tokens[place] = tokens[place].update("BLANK")
            tokens.append(Token("QUAD", "quad", at))
        elif value != ".":
            tokens.append(Token("CLOSE" if value == "[" else kind, value, at))

    def _is_system(self, place: int, closer: str) -> bool:
        """Whether a lone brace gathers equations, and is not half of a bracket that is broken over two lines."""
        is_brace = self.tokens[place] in (r"\{", "|", "[") or closer in (r"\}", "|", ".")
        return is_brace and any(token.type == "RELATION" for token in self.tokens[place:])

    def _environment(self, command: Token) -> None:
        """Matrices and cases are kept. Environments that only align are dropped."""
        stream, at = self.stream, offset(command)
        name = "".join(stream.argument(command)).strip().removesuffix("*")
        if command == r"\end":
            if self.environments and self.environments.pop():
                self.tokens.append(Token("END", f"\\end{{{name}}}", at))
            return
        if re.match(r"\[[tbclr]\]", "".join(islice(stream.tokens, 3))):
            stream.argument(command, "[]")
        if name in ("array", "subarray", "alignat", "alignedat", "tabular"):
            stream.argument(command)
        seen = [token for token in self.tokens[-12:] if token.type not in (*_UNSEEN, "CELL")]
        is_braced = seen[-1:] == [r"\{"] and name not in MATRICES[1:]
        before = seen[-1 - is_braced] if len(seen) > is_braced else Token("START", "")
        is_value = before.type in ("SIGN", "TIMES", *_OPERAND_ENDS) or (before.type == "RELATION" and before != "->")
        if name in CASES or is_braced:
            name, is_kept = "cases", is_value and before.type != "END"
        else:
            is_kept = name in MATRICES or (name == "array" and before in ("(", "[", "|", "‖"))
        self.environments.append(is_kept)
        if is_kept:
            self.tokens.append(Token("BEGIN", name, at))


def refuse_unknown(tokens: list[Token]) -> None:
    """Point at the first token that has no place in a formula."""
    for token in tokens:
        if token.type == "UNKNOWN" and re.fullmatch(r"\\[A-Za-z@]+", token):
            raise Unreadable(
                f"{token} is not known; if it is a macro, give its definition with --macros", offset(token)
            )
        if token.type == "UNKNOWN":
            raise Unreadable(f"{token} has no reading that could be checked", offset(token))
        if token.type in ("IMPLIES", "STOP"):
            raise Unreadable(f"{str(token)!r} stands inside a formula", offset(token))
