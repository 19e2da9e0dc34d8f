"""The commands of common packages, rewritten in plain LaTeX. A document's own macros win over them."""

import re
from collections.abc import Callable
from functools import cache
from itertools import accumulate
from typing import TypeAlias

from lark import Token

from derivations.readers.formulas.syntax import offset
from derivations.readers.notations.latex_commands import TOKENS
from derivations.readers.notations.macros import Stream

Tokens: TypeAlias = list[Token]
Rewriting: TypeAlias = Callable[[Token, Stream], Tokens]

_PIECE = re.compile(r"\\[A-Za-z]+|\\.|#[1-9]|.")
_BRACKETS = {"(": "()", "[": "[]", "{": "{}"}
_NUMERAL = re.compile(r"(?P<digits>[-+]?[\d.,]*)(?:\(\d+\))?(?:[eEdD](?P<power>[-+]?\d+))?")
_TAKES_LIMITS = re.compile(r"\\(?:lim|max|min|sup|inf|arg|sum|prod|int|operatorname|mathop|mathrm|text)")
_GATHERS = re.compile("brace|bracket|cancel|boxed")
_CONNECTIVES = "if then else otherwise unless given using assume since let for all even odd integer and or as in where"


def filled(template: str, command: Token, *arguments: Tokens) -> Tokens:
    """The tokens of a template in which #1, #2, … stand for the arguments."""
    slots = {f"#{place}": argument for place, argument in enumerate(arguments, 1)}
    return [token for piece in _pieces(template) for token in slots.get(piece, [Token("RAW", piece, offset(command))])]


@cache
def _pieces(template: str) -> list[str]:
    return _PIECE.findall(template)


def _option(command: Token, stream: Stream) -> Tokens:
    return stream.argument(command, "[]") if stream.peek() == "[" else []


def _more(command: Token, stream: Stream, most: int) -> list[Tokens]:
    """The arguments in braces that follow, as far as there are any."""
    arguments: list[Tokens] = []
    while len(arguments) < most and stream.peek() == "{":
        arguments.append(stream.argument(command))
    return arguments


def _template(count: int, template: str, has_option: bool = False) -> Rewriting:
    def rewritten(command: Token, stream: Stream) -> Tokens:
        if count:
            stream.skip("*")
        if has_option:
            _option(command, stream)
        return filled(template, command, *(stream.argument(command) for _ in range(count)))

    return rewritten


def _by_count(*templates: str) -> Rewriting:
    """A command that means something else for each number of arguments, from one on."""

    def rewritten(command: Token, stream: Stream) -> Tokens:
        stream.skip("*")
        arguments = [stream.argument(command), *_more(command, stream, len(templates) - 1)]
        return filled(templates[len(arguments) - 1], command, *arguments)

    return rewritten


def _decoration(skipped: int = 0, label: str = "") -> Rewriting:
    """A box, a brace, a colour or a stroke, which leaves what it is drawn round as it is."""

    def rewritten(command: Token, stream: Stream) -> Tokens:
        for _ in range(2 if "makebox" in command or "mathbox" in command else 1):
            _option(command, stream)
        inside = [stream.argument(command) for _ in range(skipped + 1)][-1]
        if label and stream.skip(label):
            note = stream.peek()
            stream.argument(command)
            if note.startswith((r"\text", r"\math", r"\mbox")):
                stream.argument(command)
        is_factor = all(token.isalnum() or token == "." for token in inside)  # \cancel{2}\cancel{3} is not 23.
        if is_factor:
            return filled("{#1}", command, inside)
        return filled("⦃#1⦄", command, inside) if _GATHERS.search(command) and _is_sum(inside) else inside

    return rewritten


def _paragraph(command: Token, stream: Stream) -> Tokens:
    """A \\parbox, which holds text as an \\mbox does."""
    for _ in range(3):
        _option(command, stream)
    stream.argument(command)
    return filled(r"\mbox{#1}", command, stream.argument(command))


def _is_sum(tokens: Tokens) -> bool:
    """Whether some tokens are several whole terms, and neither a part of a bracket nor an equation."""
    shown = [token for token in tokens if not token.isspace()]
    kinds = [TOKENS.get(token, ("",))[0] for token in shown]
    depths = list(accumulate((kind in ("OPEN", "LBRACE")) - (kind in ("CLOSE", "RBRACE")) for kind in kinds))
    outer = {kind for kind, depth in zip(kinds, depths, strict=True) if not depth}
    is_whole = "SIGN" in outer and min(depths) == depths[-1] == 0 and "SIGN" not in (kinds[0], kinds[-1])
    return is_whole and not {"RELATION", "CELL", "BREAK", "COMMA", "STOP", "QUAD", "IMPLIES"} & outer


def _derivative(d: str) -> Rewriting:
    def rewritten(command: Token, stream: Stream) -> Tokens:
        stream.skip("*")
        order = _option(command, stream)
        arguments = [stream.argument(command), *_more(command, stream, 1 + (d == r"\partial"))]
        if len(arguments) == 3:
            return filled(rf"\frac{{{d}^2 #1}}{{{d} #2{d} #3}}", command, *arguments)
        operand, variable = arguments if len(arguments) == 2 else ([], arguments[0])
        raised = "^{#3}" * bool(order)
        return filled(rf"\frac{{{d}{raised} #1}}{{{d} {{#2}}{raised}}}", command, operand, variable, order)

    return rewritten


def _differential(command: Token, stream: Stream) -> Tokens:
    order = _option(command, stream)
    return filled(r"\,\mathrm{d}" + "^{#1}" * bool(order), command, order)


def _number(command: Token, digits: Tokens) -> Tokens:
    match = _NUMERAL.fullmatch("".join("".join(digits).split()))
    if not match:
        return digits
    mantissa = match["digits"].replace(",", ".")
    if not match["power"]:
        return filled(mantissa, command)
    return filled((mantissa + r"\times" if mantissa.strip("+-") else mantissa) + f"10^{{{match['power']}}}", command)


def _num(command: Token, stream: Stream) -> Tokens:
    _option(command, stream)
    return _number(command, stream.argument(command))


def _measure(command: Token, stream: Stream) -> Tokens:
    return filled(r"#1\,\si{#2}", command, _num(command, stream), stream.argument(command))


def _quantity(command: Token, stream: Stream) -> Tokens:
    """\\qty sizes a bracket in the physics package, and sets a number with its unit in siunitx."""
    if stream.peek() != "{":
        return []
    inside = stream.argument(command)
    if stream.peek() == "{" and _NUMERAL.fullmatch("".join(inside).strip()):
        return filled(r"#1\,\si", command, _number(command, inside))
    return filled(r"\{#1\}", command, inside)


def _matrix(command: Token, stream: Stream) -> Tokens:
    stream.skip("*")
    if stream.skip("|"):
        inside: Tokens = []
        while stream.tokens and (token := stream.tokens.popleft()) != "|":
            inside.append(token)
        return filled(r"\begin{vmatrix}#1\end{vmatrix}", command, inside)
    return filled(
        r"\begin{matrix}#1\end{matrix}", command, stream.argument(command, _BRACKETS.get(stream.peek(), "{}"))
    )


def _evaluated(command: Token, stream: Stream) -> Tokens:
    stream.skip("*")
    if stream.peek() == "{":
        return filled(r"\left.#1\right|", command, stream.argument(command))
    return [] if stream.skip("(") or stream.skip("[") else filled("?", command)


def _bra(command: Token, stream: Stream) -> Tokens:
    """A bra, which shares its bar with a ket that follows at once."""
    stream.skip("*")
    label = stream.argument(command)
    if stream.peek() in (r"\ket", r"\Ket") and stream.peek() not in stream.macros and stream.skip(stream.peek()):
        stream.skip("*")
        return filled(r"\langle#1|#2\rangle", command, label, stream.argument(command))
    return filled(r"\left\langle#1\right|", command, label)


def _stacked(script: str) -> Rewriting:
    """Something set over or under a sign: a note on a relation, or the limit of an operator."""

    def rewritten(command: Token, stream: Stream) -> Tokens:
        note, sign = stream.argument(command), stream.argument(command)
        said, text = "".join(note), "".join(sign).strip()
        if _TAKES_LIMITS.match(text) and text != r"\infty":
            return filled(f"#1{script}{{#2}}", command, sign, note)
        if text == "=" and "?" in said:
            return filled(r"\questeq", command)
        if text == "=" and re.search(r"def|\\Delta|\\triangle", said):
            return filled(r"\equiv", command)
        if text == "=" and re.fullmatch(r"(?:\\\w+)?\W*[dD]\W*", said):  # Equal in distribution.
            return filled(r"\sim", command)
        is_accent = script == "^" and text.isalpha()
        accent = {r"\cdot": r"\dot", ".": r"\dot", r"\to": r"\vec", r"\rightarrow": r"\vec"}.get(said, r"\mathring")
        return filled(accent + "{#1}", command, sign) if is_accent else sign

    return rewritten


def _general_fraction(command: Token, stream: Stream) -> Tokens:
    left, right, thickness, _, top, bottom = (stream.argument(command) for _ in range(6))
    if not re.match(r"\s*0+(?:\.0*)?\s*(?:[a-z]|$)", "".join(thickness)):
        return filled(r"#1\frac{#3}{#4}#2", command, left, right, top, bottom)
    template = r"\binom{#3}{#4}" if left == ["("] else r"#1{#3\atop #4}#2"
    return filled(template, command, left, right, top, bottom)


def _kern(command: Token, stream: Stream) -> Tokens:
    """A space whose width follows without braces."""
    ahead = "".join(token if len(token) == 1 else " " for _, token in zip(range(16), stream.tokens, strict=False))
    if width := re.match(r"\s*(-?)\s*[\d.]+\s*(?:mu|pt|em|ex|mm|cm|in)", ahead):
        for _ in width.group():
            stream.tokens.popleft()
    return filled(r"\," * (not width or not width[1]), command)


def _horizontal_space(command: Token, stream: Stream) -> Tokens:
    stream.skip("*")
    width = re.match(r"\s*(-?[\d.]+)\s*([a-z]{2})", "".join(stream.argument(command)))
    points = {"pt": 1, "mu": 0.55, "mm": 2.8, "ex": 4.3, "em": 10, "cm": 28, "in": 72}
    try:
        size = float(width[1]) * points.get(width[2], 1) if width else 10
    except ValueError:
        size = 10
    return filled(r"\quad" if size >= 7 else r"\," * (size > 0), command)


def _stack(command: Token, stream: Stream) -> Tokens:
    return [token.update(value=",") if token == "\\\\" else token for token in stream.argument(command)]


def _all(names: str, rewriting: Rewriting) -> dict[str, Rewriting]:
    return {f"\\{name}": rewriting for name in names.split()}


_LAYOUT = {
    **_all("boxed Aboxed fbox cancel bcancel xcancel sout uuline uline bbox shoveleft shoveright", _decoration()),
    **_all("ensuremath smash lefteqn mathop mathord mathrel mathbin mathpunct mathinner mathopen", _decoration()),
    **_all("mathclose mathclap mathllap mathrlap cramped mathnormal NVar hl alert highlight", _decoration()),
    **_all("answer mathmakebox eqmathbox tcbhighmath tcboxmath mathstrike boxit dbox ovalbox", _decoration()),
    **_all("eqnmarkbox eqnmark tikzmarknode", _decoration(skipped=1)),
    **_all("parbox", _paragraph),
    **_all("fcolorbox", _decoration(skipped=2)),
    **_all("bBigg@ tikzmark", _template(1, "")),
    **_all("textcolor cancelto colorbox mathcolor class cssId href scalebox raisebox", _decoration(skipped=1)),
    **_all("underbrace underbracket", _decoration(label="_")),
    **_all("overbrace overbracket", _decoration(label="^")),
    **_all("color phantom vphantom hphantom vspace require footnote cline noalign index", _template(1, "", True)),
    **_all("marginnote marginpar sidenote todo", _template(1, "", True)),
    **_all("rule setlength", _template(2, "", True)),
    **_all("MoveEqLeft displaybreak footnotemark", _template(0, "", True)),
    **_all("intertext shortintertext", _template(1, r"\\")),
    **_all("eqref ref cref Cref autoref cite", _template(1, r"\text{ see }")),
    **_all("stackrel overset", _stacked("^")),
    **_all("kern mkern mskip hskip", _kern),
    **_all("hspace mspace", _horizontal_space),
    **_all("xrightarrow", _template(1, r"\to", True)),
    **_all("xleftarrow", _template(1, r"\gets", True)),
    **_all("xmapsto", _template(1, r"\mapsto", True)),
    **_all("xleftrightarrow", _template(1, r"\leftrightarrow", True)),
    **_all("xRightarrow xLeftrightarrow", _template(1, r"\implies", True)),
    **_all("xlongequal", _template(1, "=", True)),
    **_all("splitfrac splitdfrac", _template(2, "#1#2")),
    r"\underset": _stacked("_"),
    r"\substack": _stack,
    r"\genfrac": _general_fraction,
    r"\prescript": _template(3, "{}^{#1}_{#2}#3"),
    r"\pmod": _template(1, r"\bmod{#1}"),
    r"\vcentcolon": _template(0, ":"),
}
_PHYSICS = {
    **_all("dv derivative odv od", _derivative(r"\mathrm{d}")),
    **_all("pdv partialderivative pderivative pd", _derivative(r"\partial")),
    **_all("diffp", _derivative(r"\partial")),
    **_all("fdv functionalderivative", _derivative(r"\delta")),
    **_all("dd differential dif d", _differential),
    **_all("qty quantity", _quantity),
    **_all("mqty matrixquantity smqty", _matrix),
    **_all("eval evaluated", _evaluated),
    **_all("pmqty bmqty Pmqty", _template(1, r"\begin{matrix}#1\end{matrix}")),
    **_all("vmqty mdet", _template(1, r"\begin{vmatrix}#1\end{vmatrix}")),
    **_all("abs absolutevalue vqty", _template(1, r"\left|#1\right|", True)),
    **_all("norm", _template(1, r"\left\|#1\right\|", True)),
    **_all("pqty", _template(1, "(#1)")),
    **_all("bqty", _template(1, "[#1]")),
    **_all("Bqty set Set", _template(1, r"\{#1\}")),
    **_all("order", _template(1, "O(#1)")),
    **_all("comm commutator", _template(2, "[#1,#2]")),
    **_all("acomm anticommutator pb poissonbracket", _template(2, r"\{#1,#2\}")),
    **_all("vb vectorbold", _template(1, r"\mathbf{#1}")),
    **_all("va vectorarrow vv", _template(1, r"\vec{#1}")),
    **_all("vu vectorunit", _template(1, r"\hat{\mathbf{#1}}")),
    **_all("vdot dotproduct", _template(0, r"\cdot")),
    **_all("cross crossproduct cp", _template(0, r"\times")),
    **_all("grad gradient", _template(0, r"\nabla")),
    **_all("divergence", _template(0, r"\nabla\cdot")),
    **_all("curl", _template(0, r"\nabla\times")),
    **_all("laplacian", _template(0, r"\nabla^2")),
    **_all("var variation", _template(0, r"\delta")),
    **_all("pv principalvalue PV", _template(0, r"\mathrm{P.V.}")),
    **_all("ket Ket", _template(1, r"\left|#1\right\rangle")),
    **_all("bra Bra", _bra),
    **_all("braket Braket ip innerproduct", _by_count(r"\langle#1\rangle", r"\langle#1|#2\rangle")),
    **_all("expval ev expectationvalue", _by_count(r"\langle#1\rangle", r"\langle#2|#1|#2\rangle")),
    **_all("mel matrixel matrixelement", _template(3, r"\langle#1|#2|#3\rangle")),
    **_all("ketbra dyad op outerproduct", _by_count(r"\ket{#1}\bra{#1}", r"\ket{#1}\bra{#2}")),
    **_all("qq qqtext", _template(1, r"\quad\text{ #1 }\quad")),
    **_all("qc qcomma", _template(0, r",\quad")),
    **{f"\\q{word}": _template(0, rf"\quad\text{{ {word} }}\quad") for word in _CONNECTIVES.split()},
}
_UNITS = {
    **_all("SI", _measure),
    **_all("num numprint", _num),
    **_all("ang", _template(1, r"#1^\circ", True)),
    **_all("degree textdegree", _template(0, r"^\circ")),
    **_all("celsius degreeCelsius", _template(0, r"\si{°C}")),
    **_all("ohm", _template(0, r"\si{\Omega}")),
    **_all("AA angstrom", _template(0, r"\si{Å}")),
    **_all("percent", _template(0, r"\%")),
}
# Known to KaTeX, or so usual that a page leaves them to its site.
_USUAL = {f"\\{letter}": _template(0, rf"\mathbb{{{letter}}}") for letter in "RNZCQE"}

COMMANDS: dict[str, Rewriting] = _LAYOUT | _PHYSICS | _UNITS | _USUAL
