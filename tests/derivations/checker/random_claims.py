"""Random claims as text, each with a plain mpmath evaluation that shares no code with the checker."""

import random
from fractions import Fraction

import mpmath

mp = mpmath.mp.clone()


class Unsure(Exception):
    """The value is missing, out of scale, or so near a cut or a jump that rounding decides it."""


def real(z):
    if mp.im(z):
        raise Unsure
    return mp.re(z)


def spherical_j(n, z):
    return z**n / mp.fac2(2 * n + 1) * mp.hyp0f1(n + 1.5, -z * z / 4)


UNARY = {
    **{name: getattr(mp, name) for name in ["sin", "cos", "tan", "cot", "sec", "sinh", "cosh", "tanh", "exp", "log"]},
    **{name: getattr(mp, name) for name in ["asin", "acos", "atan", "asinh", "acosh", "atanh", "sqrt", "re", "im"]},
    **{name: getattr(mp, name) for name in ["erf", "erfc", "gamma", "zeta", "arg", "sign", "airyai", "digamma"]},
    "abs": abs,
    "conjugate": mp.conj,
    "floor": lambda z: mp.floor(real(z)),
    "ceiling": lambda z: mp.ceil(real(z)),
}
ORDERED = {"besselj": mp.besselj, "besseli": mp.besseli, "besselk": mp.besselk, "jn": spherical_j}
BINARY = {
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "/": lambda a, b: a / b,
    "^": lambda a, b: mp.power(a, b),
}
# Near the zeros, poles, cuts and levels of the functions above.
CONSTANTS = [
    *("0", "1", "2", "3", "-1", "-2", "1/2", "-1/2", "1/3", "3/2", "30", "-30", "355", "22", "11"),
    *("1.0000001", "0.9999999", "-1.0000001", "-0.9999999", "0.0000001", "-0.0000001", "3.1415926", "3.1415927"),
    *("1.5707963", "2.404825558", "-2.33810741", "1.46163214", "-2.0000001"),
]
DOMAINS = {
    "": lambda z: True,
    "{} real": lambda z: not z[1],
    "{} > 0": lambda z: not z[1] and z[0] > 0,
    "{} >= 0": lambda z: not z[1] and z[0] >= 0,
    "{} < 0": lambda z: not z[1] and z[0] < 0,
    "-1 < {} < 1": lambda z: not z[1] and -1 < z[0] < 1,
    "{} integer": lambda z: not z[1] and z[0].denominator == 1,
}
_PLACES = [Fraction(text) for text in ["0", "1", "-1", "2", "-2", "1/2", "-3/7", "5/7", "17/5", "-23/5", "7", "-9"]]
PLACES = [(a, Fraction(0)) for a in _PLACES] + [(a, b) for a in _PLACES[::3] for b in _PLACES[1::3] + _PLACES[8:10]]


def call(name, *parts):
    return (name, *parts)


def twice(a):
    return ("*", "2", a)


def minus(a):
    return ("-", "0", a)


# Each is true somewhere, and many are false elsewhere.
RULES = [
    lambda a, b: (call("sqrt", ("^", a, "2")), a),
    lambda a, b: (call("sqrt", ("^", a, "2")), call("abs", a)),
    lambda a, b: (call("sqrt", ("*", a, b)), ("*", call("sqrt", a), call("sqrt", b))),
    lambda a, b: (call("sqrt", ("/", "1", a)), ("/", "1", call("sqrt", a))),
    lambda a, b: (call("log", ("*", a, b)), ("+", call("log", a), call("log", b))),
    lambda a, b: (call("log", ("^", a, b)), ("*", b, call("log", a))),
    lambda a, b: (call("log", call("exp", a)), a),
    lambda a, b: (("^", ("^", a, b), "1/2"), ("^", a, ("/", b, "2"))),
    lambda a, b: (("^", call("exp", a), b), call("exp", ("*", a, b))),
    lambda a, b: (("^", minus(a), b), ("*", ("^", "-1", b), ("^", a, b))),
    *(lambda a, b, f=f: (call("a" + f, call(f, a)), a) for f in ("sin", "cos", "tan", "sinh", "cosh", "tanh")),
    *(lambda a, b, f=f: (call(f, call("a" + f, a)), a) for f in ("sin", "cos", "tan", "sinh", "cosh", "tanh")),
    *(lambda a, b, f=f: (call(f, minus(a)), minus(call(f, a))) for f in ("asin", "atan", "atanh", "arg", "floor")),
    *(
        lambda a, b, f=f: (call("conjugate", call(f, a)), call(f, call("conjugate", a)))
        for f in ("sqrt", "log", "acos", "gamma", "acosh", "atan")
    ),
    *(lambda a, b, n=n: (call("jn", n, minus(a)), call("jn", n, a)) for n in ("1", "2")),
    *(lambda a, b, f=f: (call(f, "1/2", minus(a)), ("*", "I", call(f, "1/2", a))) for f in ("besselj", "besseli")),
    lambda a, b: (call("abs", a), a),
    lambda a, b: (call("abs", a), minus(a)),
    lambda a, b: (call("abs", a), "0"),
    lambda a, b: (call("sign", a), "1"),
    lambda a, b: (call("im", a), "0"),
    lambda a, b: (call("floor", a), "0"),
    lambda a, b: (call("floor", a), "1"),
    lambda a, b: (call("ceiling", a), ("+", call("floor", a), "1")),
    lambda a, b: (("*", call("sign", a), call("abs", a)), a),
    lambda a, b: (call("arg", ("*", a, b)), ("+", call("arg", a), call("arg", b))),
    lambda a, b: (call("abs", ("^", a, b)), ("^", call("abs", a), b)),
    lambda a, b: (call("sin", twice(a)), twice(("*", call("sin", a), call("cos", a)))),
    lambda a, b: (call("cos", call("asin", a)), call("sqrt", ("-", "1", ("^", a, "2")))),
    lambda a, b: (call("sinh", call("acosh", a)), call("sqrt", ("-", ("^", a, "2"), "1"))),
    lambda a, b: (call("gamma", ("+", a, "1")), ("*", a, call("gamma", a))),
    lambda a, b: (("+", call("atan", a), call("atan", ("/", "1", a))), ("/", "pi", "2")),
    lambda a, b: (("Max", a, b), a),
    lambda a, b: (("Sum", ("^", a, "k")), ("/", ("-", "1", ("^", a, "4")), ("-", "1", a))),
    lambda a, b: (("integrate", ("*", a, call("exp", ("*", a, "t")))), ("-", call("exp", a), "1")),
    lambda a, b: (("diff", call("sqrt", ("^", ("+", a, "t"), "2"))), "1"),
    lambda a, b: (("limit", ("/", call("sin", ("*", a, "t")), "t")), call("abs", a)),
]


def tree(seeded: random.Random, depth: int, names):
    if depth == 0 or seeded.random() < 0.15:
        return seeded.choice(names) if names and seeded.random() < 0.6 else seeded.choice([*CONSTANTS, "pi", "I"])
    parts, kind = [tree(seeded, depth - 1, names) for _ in range(2)], seeded.random()
    if kind < 0.55:
        return (seeded.choice(list(UNARY)), parts[0])
    if kind < 0.62:
        return (seeded.choice(list(ORDERED)), seeded.choice(["0", "1", "2"]), parts[0])
    sign = seeded.choice("+-**/^")
    return (sign, parts[0], seeded.choice(["2", "3", "-1", "1/2", "1/3"]) if sign == "^" else parts[1])


def claim(seeded: random.Random):
    """The two sides, the relation between them, and the domain of each symbol."""
    names = ["x", "y"][: seeded.choice([0, 0, 1, 1, 1, 2])]
    a, b = tree(seeded, seeded.choice([1, 1, 2]), names), tree(seeded, seeded.choice([0, 1]), names)
    relation = seeded.choice(["="] * 8 + ["<", "<="])
    left, right = seeded.choice(RULES)(a, b) if relation == "=" else (a, b)
    used = [name for name in names if name in leaves(left) | leaves(right)]
    return left, relation, right, {name: seeded.choice(list(DOMAINS)[relation != "=" :]) for name in used}


def leaves(node):
    return {node} if isinstance(node, str) else set().union(*map(leaves, node[1:]))


def text(node):
    if isinstance(node, str):
        return node if node.isalnum() else f"({node})"
    head, *parts = node[0], *map(text, node[1:])
    if head in BINARY:
        return f"({parts[0]} {head} {parts[1]})"
    ranges = {"Sum": ["(k, 0, 3)"], "integrate": ["(t, 0, 1)"], "limit": ["t", "0"], "diff": ["t"]}
    written = f"{head}({', '.join(parts + ranges.get(head, []))})"
    return f"limit({written}, t, 0)" if head == "diff" else written


def value(node, point):
    """At the working precision of ``mp``."""
    if isinstance(node, str):
        named = {"pi": +mp.pi, "I": mp.j, **point}
        return named[node] if node in named else mp.mpf(Fraction(node).numerator) / Fraction(node).denominator
    try:
        result = _compound(node, point)
    except (ZeroDivisionError, ValueError, OverflowError, mpmath.libmp.NoConvergence):
        raise Unsure from None
    if not mp.isfinite(result) or abs(result) > 1e6:
        raise Unsure
    for part in (mp.re(result), mp.im(result)):
        if 0 < abs(part - mp.nint(part)) < mp.eps**0.7:
            raise Unsure
    return result if mp.im(result) else mp.re(result)


def _compound(node, point):
    head, body = node[:2]
    if head == "Sum":
        return sum(value(body, {**point, "k": k}) for k in range(4))
    if head == "integrate":
        if abs(value(body, {**point, "t": 0})) > 20:
            raise Unsure
        with mp.workdps(50):
            return mp.quad(lambda t: body_at(body, point, t), [0, 1], method="gauss-legendre")
    if head in ("limit", "diff"):
        with mp.workdps(3 * mp.dps):
            step = mp.mpf(10) ** -45
            above, below = (body_at(body, point, t) for t in (step, -step))
            middle = body_at(body, point, 0) if head == "diff" else 0
            ends = (above, below) if head == "limit" else ((above - middle) / step, (middle - below) / step)
        if abs(ends[0] - ends[1]) > 1e-40:
            raise Unsure
        return ends[0]
    parts = [value(part, point) for part in node[1:]]
    if head in ("arg", "besselk") and not parts[-1]:
        raise Unsure
    return max(map(real, parts)) if head == "Max" else {**UNARY, **ORDERED, **BINARY}[head](*parts)


def body_at(body, point, t):
    return value(body, {**point, "t": mp.mpf(t)})


def truth(left, relation, right, point):
    """Whether the claim holds at a point of pairs of fractions; None unless two precisions say the same."""
    answers = set()
    for digits in (70, 170):
        with mp.workdps(digits):
            there = {name: _number(*parts) for name, parts in point.items()}
            try:
                answers.add(_compared(value(left, there), relation, value(right, there)))
            except Unsure:
                return None
    return answers.pop() if len(answers) == 1 else None


def may_be(node, point, shown):
    """Whether a side has the value shown for it, to six digits or else to 30 places."""
    with mp.workdps(70):
        try:
            ours = value(node, {name: _number(*parts) for name, parts in point.items()})
        except Unsure:
            return True
        return abs(ours - mp.mpc(shown.real, shown.imag or 0)) < 1e-5 * abs(ours) + 1e-30


def _number(*parts):
    a, b = (mp.mpf(part.numerator) / part.denominator for part in parts)
    return mp.mpc(a, b) if b else a


def _compared(left, relation, right):
    gap = abs(left - right) / (abs(left) + abs(right) or 1)
    if gap < 1e-35 and (relation != "=" or left != right):
        return "close"
    if relation == "=":
        return gap == 0
    return not (mp.im(left) or mp.im(right)) and left < right
