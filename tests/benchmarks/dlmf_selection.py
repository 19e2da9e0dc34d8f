"""Which of the DLMF's equations stand by themselves, and what each claims. No rule looks at a verdict."""

import re

from dlmf_pages import Equation

CHAPTERS = ("4", "5", "6", "7", "8", "9", "10", "13", "14", "15", "18", "19", "22", "25")

#: What the list of symbols may call a free variable, and the condition that this puts on it.
_RANGES = {
    "nonnegative integer": "{0} integer, {0} \\geq 0",
    "positive integer": "{0} integer, {0} \\geq 1",
    "(arbitrary )?integer": "{0} integer",
    "real( variable| parameter| constant)?": "{0} real",
    "positive( constant)?": "{0} > 0",
    "modulus": "0 < {0} < 1",
    "(real or )?complex( variable| parameter| constant| modulus| argument| number)?": "",
    "parameter|general degree|general order|complementary modulus|arbitrary constant": "",
}
_STANDARD = re.compile(
    "the ratio of|base of natural|integral$|imaginary|factorial|double factorial|real part|phase$|Euler.s constant"
    "|Wronskian|element of|not an element|complex plane|real line|set |union|determinant|cylinder function"
)
#: Functions that one section defines for itself, under a letter that means something else in the next.
_LOCAL = re.compile("auxiliary|modulus (of|function)|phase (of|function)|envelope|generalized Airy|generic|P.-symbol")
_RELATION = r"(?:=|<|>|\\in\b|\\neq?\b|\\leq?\b|\\geq?\b|\\notin\b)"
#: The ranges that the DLMF fixes once for many sections: in 14.2 and 14.3, in 10.1, and in Table 18.3.1. For each, the
#: equation numbers, what must stand in the formula, and the condition. Of two on one symbol, the first holds.
_CONVENTIONS = (
    (r"14\.", r"(?=.*\\left\(-?x\\right\)).*\\mathsf\{[PQ]\}", "x", "-1 < x < 1"),
    (r"14\.", r"(?=.*\\left\(-?x\\right\)).*[PQ]\}?[_^]", "x", "x > 1"),
    (r"14\.", r".*\\cos\\theta(?!_)", "theta", r"0 < \theta < \pi"),
    (r"10\.(4[7-9]|[56]\d|7[01])\.", r".*_\{n", "n", r"n \geq 0"),
    (r"18\.", r".*[LP]\^\{\(\\alpha", "alpha", r"\alpha > -1"),
    (r"18\.", r".*P\^\{\([^()]*,\\beta", "beta", r"\beta > -1"),
    (r"18\.", r".*C\^\{\(\\lambda", "lambda", r"\lambda > -1/2"),
)


def reason_to_leave_out(equation: Equation) -> str:
    """Why the equation is no self-contained identity; empty if it is one."""
    latex, outer = equation.latex, _outside_braces(equation.latex)
    if "=" not in outer or re.search(r"\\sim|\\approx|[Oo]\\left\(|\\to\b|<|>|\\[lg]eq|\\in\b", outer + _orders(latex)):
        return "no equality: an expansion, a limiting form or an inequality"
    if (
        equation.defines
        or r"\equiv" in latex
        or re.fullmatch(r"\\?[A-Za-z]+(_\{[^=]*\})?\s*=.*", _first_two(outer, latex))
    ):
        return "a definition"
    meanings = [meaning for symbol, meaning in equation.symbols if r"\NVar" not in symbol]
    if any(_LOCAL.search(meaning) for _, meaning in equation.symbols) or not all(map(_is_plain, meanings)):
        return "holds a symbol that the prose defines"
    if re.search(r"operatorname\{(Ln|Arc)|\([^()]*[+-](,[^()]*)?\)\}|\\int_\{(\\math|[A-Z|])|\\oint", latex):
        return "the prose gives its branches or its contour"
    if any(re.search("[A-Za-z]{2}", re.sub(r"\$[^$]*\$|\band\b", "", text)) for text in equation.conditions):
        return "its conditions are in words"
    if re.search(r"\^\{2\}[wW]\}", latex) and not any("w=" in text for text in equation.conditions):
        return "a definition"  # The differential equation that a section is about.
    if r"\text" in latex or _leans_on_prose(equation):
        return "the sentences around it give conditions or meanings"
    return ""


def _outside_braces(latex: str) -> str:
    text = re.sub(r"\\begin\{cases\}.*?\\end\{cases\}", "", latex, flags=re.DOTALL)
    text = (
        text[1:-1] if re.fullmatch(r"\{.*=.*\}", text, flags=re.DOTALL) and not re.match(r"\{[^=]*\}", text) else text
    )
    while (shorter := re.sub(r"[_^]\{[^{}]*(\{[^{}]*\}[^{}]*)*\}", "", text)) != text:
        text = shorter
    return text


def _orders(latex: str) -> str:
    return "".join(re.findall(r"[Oo]\\left\(", latex))


def _first_two(outer: str, latex: str) -> str:
    """The formula, unless it starts with a named constant or number."""
    return "" if re.match(r"\\(pi|gamma|mathrm\{e\})|e\b|[jyB]_", latex) else " ".join(outer.split())


def _is_plain(meaning: str) -> bool:
    return bool(_STANDARD.match(meaning)) or any(re.fullmatch(pattern, meaning) for pattern in _RANGES)


def _leans_on_prose(equation: Equation) -> bool:
    """Whether the text since the last heading states a condition, or the sentence goes on to state one."""
    states = rf"\$[^$]*{_RELATION}[^$]*\$|[Tt]hroughout|assum|\b(real|positive|integer|[Ll]et|[Dd]efine|satisf\w*)\b"
    goes_on = r"(where|with|when|if|for|provided|valid|in which|unless|as|uniformly|the \w+|In \(|In these|Here)\b"
    return bool(re.search(states, equation.before) or re.match(goes_on, equation.after))


def claim(equation: Equation) -> str:
    """The formula as a line of a claim file, with its printed conditions and the ranges of its variables."""
    conditions = [math.strip(",.; ") for text in equation.conditions for math in re.findall(r"\$([^$]*)\$", text)]
    for symbol, meaning in equation.symbols:
        is_bound = re.search(rf"(?<![A-Za-z]){re.escape(symbol)}=[^=]*\}}\^", equation.latex)
        is_stated = any(re.match(rf"{re.escape(symbol)}\s*(=|\\in\b)", condition) for condition in conditions)
        ranges = [text for pattern, text in _RANGES.items() if re.fullmatch(pattern, meaning) and text]
        if ranges and re.fullmatch(r"\\?[A-Za-z]+", symbol) and not (is_bound or is_stated):
            conditions.append(ranges[0].format(symbol))
    fixed: dict[str, str] = {}
    for numbers, pattern, symbol, condition in _CONVENTIONS:
        if re.match(numbers, equation.number) and re.match(pattern, equation.latex, flags=re.DOTALL):
            fixed.setdefault(symbol, condition)
    conditions += fixed.values()
    line = equation.latex + ("  for " + ", ".join(dict.fromkeys(conditions)) if conditions else "")
    return " ".join(line.split())
