"""Formulas in LaTeX, as they stand in papers."""

import re
from dataclasses import replace
from typing import Any

from lark import Token

from derivations.readers.formulas import syntax
from derivations.readers.formulas.syntax import Node, Row, Unreadable, offset, spelled, split
from derivations.readers.notations.latex_tokens import refuse_unknown

# Tokens are matched by shape: 0 is a digit, and ^ and / are commands that take one and two arguments.
_SHAPES = {"NUMBER": "0", "CARET": "^", "UNDERSCORE": "^", "COMMAND": "^", "FRAC": "/"}
_DIGITS = r"0+(?:␣000(?!0))*"
_NUMBER = re.compile(rf"(?P<script>\^0)|/00?|(?P<number>(?:{_DIGITS})?(?:\.|\{{,\}})0+(?:␣0{{2,5}})*|{_DIGITS})|.")
_OTHERWISE = ("otherwise", "else", "elsewhere")


def parse_tokens(tokens: list[Token]) -> Row:
    """The row of nodes that some tokens make."""
    tokens = [token.update("SPACE", "␣") if token.type == "QUAD" else token for token in tokens]
    tokens = _spaces(_prose(_numbers([token for token in tokens if token.type not in ("BLANK", "LABEL")])))
    refuse_unknown(tokens)
    return split(syntax.parse(_evaluation_bars(tokens), "latex.lark", _Builder))[0]


def _numbers(tokens: list[Token]) -> list[Token]:
    """Join digits into numbers, except where TeX takes one digit as a whole argument, as in \\frac12."""
    shape = "".join(map(_shape, tokens))
    joined: list[Token] = []
    for match in _NUMBER.finditer(shape):
        run = tokens[match.start() : match.end()]
        digits = "".join(run)
        if match["script"] and re.match(r"\.?0", shape[match.end() : match.end() + 2]) and _touch(tokens, match.end()):
            raise Unreadable("TeX takes only the first digit here; put the number in braces", offset(run[1]))
        if match["number"] and re.fullmatch(r"[1-9]\d{0,2}\{,\}\d{3}", digits):
            raise Unreadable("this comma may mark thousands or decimals; write a point or nothing", offset(run[0]))
        joined += [run[0].update("NUMBER", digits.replace("{,}", ".").replace("␣", ""))] if match["number"] else run
    return joined


def _touch(tokens: list[Token], place: int) -> bool:
    return offset(tokens[place]) == offset(tokens[place - 1]) + 1


def _shape(token: Token) -> str:
    return _SHAPES.get(token.type, str(token) if token in (".", "{", ",", "}", "␣") else "?")


def _prose(tokens: list[Token]) -> list[Token]:
    """Text is a name in a subscript, and a filler or "otherwise" in the condition of a case."""
    kept: list[Token] = []
    in_script: list[bool] = []
    for token in tokens:
        before = kept[-1].type if kept else ""
        if token.type == "LBRACE":
            in_script.append(before in ("UNDERSCORE", "CARET"))
        elif token.type == "RBRACE" and in_script:
            in_script.pop()
        if token.type in ("TEXT", "STOP") and (any(in_script) or before in ("UNDERSCORE", "CARET")):
            token = token.update("WORD", re.sub(r"\W", "", token))
        elif token.type == "TEXT" and token.strip(".,") in _OTHERWISE:
            token = token.update("WORD", "True")
        elif token.type == "TEXT" and token in ("if", "for", "when"):
            continue
        elif token.type == "UNDERSCORE" and before in ("", "SPACE", "RELATION", "SIGN"):  # \,_2F_1
            kept += [token.update("LBRACE", "{"), token.update("RBRACE", "}")]
        elif token.type in ("END", "BREAK", "CELL") and before in ("STOP", "COMMA"):
            kept.pop()
        kept.append(token)
    return kept


def _spaces(tokens: list[Token]) -> list[Token]:
    """Keep a space only between two operands, where it may end a function's argument."""
    operands = ("NUMBER", "LETTER", "WORD", "OPEN", "FRAC", "COMMAND", "ROOT", "BAR")
    ends = ("NUMBER", "LETTER", "CLOSE", "RBRACE", "PRIME", "BANG")
    padded = [Token("START", ""), *tokens, Token("END", "")]
    neighbours = zip(padded, tokens, padded[2:], strict=False)
    return [
        t for before, t, after in neighbours if t.type != "SPACE" or (before.type in ends and after.type in operands)
    ]


def _evaluation_bars(tokens: list[Token]) -> list[Token]:
    """Put braces round the term before a lone bar with limits, as in x^2 \\Big|_0^1."""
    done: list[Token] = []
    for token, after in zip(tokens, [*tokens[1:], None], strict=False):
        if token.type == "BAR" and after in ("_", "^") and sum(other.type == "BAR" for other in done) % 2 == 0:
            done.insert(_term_start(done, token), token.update("LBRACE", "{"))
            token = token.update("RBRACE", "}")
        done.append(token)
    return done


def _term_start(tokens: list[Token], bar: Token) -> int:
    depth = 0
    for place in range(len(tokens), 0, -1):
        kind = tokens[place - 1].type
        depth += (kind in ("CLOSE", "RBRACE")) - (kind in ("OPEN", "LBRACE"))
        if depth < 0 or (depth == 0 and kind == "RELATION"):
            return place
        if depth == 0 and kind == "SIGN" and place > 1 and tokens[place - 2].type != "RELATION":
            raise Unreadable("it is not clear how far back this bar reaches; use \\left. and \\right|", offset(bar))
    return 0


def _content(node: Node) -> Row:
    """What an argument holds."""
    return node.rows[0] if node.kind == "group" and node.text == "{" else (node,)


def _primes(script: Row) -> Row:
    """The primes in a superscript that belong to its base."""
    after_kind = script[0].marks if len(script) == 1 and script[0].is_bracket else ()
    return tuple(node for node in (*script, *after_kind) if node.kind == "prime")


def _is_braces(node: Node) -> bool:
    return node.kind == "group" and node.text == "{"


class _Builder(syntax.RowBuilder):
    def row(self, nodes: list[Node]) -> Row:
        kept: list[Node] = []
        for node in nodes:
            before = kept[-1] if kept else Node("start")
            counts = spelled(before.script("sub")), spelled(node.script("sub"))
            if _is_braces(before) and not before.rows[0] and node.text == "F" and all(map(str.isdigit, counts)):
                kept[-1] = replace(node.without("sub"), kind="word", text="{}F{}".format(*counts))
            elif _is_braces(node) and len(node.rows[0]) == 1 and not self._is_evaluated(node):
                kept += [node.rows[0][0].marked(*node.marks), *[Node("space")] * node.rows[0][0].is_bracket]
            elif not (_is_braces(node) and not node.rows[0] and not node.marks):
                kept.append(node)
        infix = next((node for node in kept if node.kind == "infix"), None)
        if infix is None or len(parts := split(kept, "infix")) != 2:
            return split(kept)[0]
        return (Node("frac" if infix.text == "frac" else "call", infix.text, infix.at, tuple(parts)),)

    def _is_evaluated(self, braces: Node) -> bool:
        """Whether a subscript on braces gives a point, as in F|_0, and not an index, as in {a}_n."""
        sub = braces.script("sub")
        is_index = braces.rows[0][0].is_name and not braces.rows[0][0].marks and len(split(sub, "relation")) == 1
        return bool(sub) and not (is_index and not braces.script("sup"))

    def marked(self, nodes: list[Node]) -> Node:
        base, mark = nodes
        if mark.kind == "sup" and mark.rows[0] and (primes := _primes(mark.rows[0])):  # ^{\prime 2} and ^{(2)\prime}
            rest = tuple(node.without("prime") for node in mark.rows[0] if node.kind != "prime")
            return base.marked(*primes, *[replace(mark, rows=(rest,))] * bool(rest))
        if mark.kind in ("sub", "sup") and base.marks and base.marks[-1].kind != "bang" and base.script(mark.kind):
            raise Unreadable("two subscripts or two superscripts hang on one term", mark.at)
        return super().marked(nodes)

    def script(self, parts: list[Any]) -> Node:
        return Node("sub" if parts[0] == "_" else "sup", "", offset(parts[0]), (_content(parts[1]),))

    def fraction(self, parts: list[Any]) -> Node:
        command, top, bottom = parts
        return Node(
            "frac" if command == "frac" else "call", str(command), offset(command), (_content(top), _content(bottom))
        )

    def root(self, parts: list[Any]) -> Node:
        return Node("call", "root", offset(parts[0]), (_content(parts[4]), parts[2]))

    def command(self, parts: list[Any]) -> Node:
        command, at, inside = str(parts[0]), offset(parts[0]), _content(parts[1])
        if command in ("sqrt", "conjugate"):
            return Node("call", command, at, (inside,))
        if command in ("dot", "ddot"):
            return Node(
                "derivative", "", at, (inside, (Node("letter", "t", at),), (Node("number", str(len(command) - 2), at),))
            )
        if len(inside) != 1 or not inside[0].is_name:
            raise Unreadable("an accent or a font is understood on a single letter only", at)
        if command == "cal" and inside[0].text == "O":
            return inside[0]
        return replace(inside[0], kind="letter", text=inside[0].text + command)

    def environment(self, parts: list[Any]) -> Node:
        begin, inside, _ = parts
        rows = tuple(row for row in split(inside, "break") if row)
        return Node("cases" if "cases" in begin else "matrix", str(begin), offset(begin), rows)
