"""All in a row that is no name: numbers, brackets, fractions, matrices, cases, and the marks that hang on them."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.readers.formulas import calculus, functions, guards, terms
from derivations.readers.formulas.patterns.differentials import held_names, variable_name, with_calculus
from derivations.readers.formulas.patterns.labels import is_transpose
from derivations.readers.formulas.reader import Reader
from derivations.readers.formulas.syntax import Node, Row, Unreadable, Unusual, mentions, spelled, split
from derivations.readers.formulas.terms import Term
from derivations.readers.formulas.usage import INDEX_LETTERS

_ENCLOSING = {"|": "Abs", "‖": "Abs", "⌊": "floor", "⌈": "ceiling"}
_MATRIX_MARKS = {"T": "transpose", "⊤": "transpose", "†": "adjoint"}


def atom(reader: Reader, node: Node) -> tuple[Term, Row]:
    """The value of a node that is no name, and the marks that are still to be applied to it."""
    if node.kind == "number":
        return Term(guards.number(node.text), node.text), node.marks
    if node.kind == "unreadable":
        raise Unreadable(node.text, node.at)
    if node.kind == "group":
        return _group(reader, node)
    if node.kind == "cases":
        return piecewise(reader, [split(row, "cell") for row in node.rows]), node.marks
    if node.kind == "matrix":
        return _matrix(reader, node), node.marks
    if node.kind in ("frac", "call"):
        return _call(reader, node), node.marks
    if node.kind == "symbol" and node.text == "%":
        return Term(sp.Rational(1, 100), "(1/100)"), node.marks
    if node.kind == "unit":
        raise Unreadable(f"the unit {node.text} cannot be checked here")
    raise (Unusual if node.kind in ("text", "bar") else Unreadable)(f"{node.text} cannot be checked")


def _matrix(reader: Reader, node: Node) -> Term:
    if any(part.kind == "dots" and len(cell) == 1 for row in node.rows for cell in split(row, "cell") for part in cell):
        raise (Unusual if node.text == "vmatrix" else Unreadable)("a matrix with dots in it cannot be checked")
    blank = (Node("number", "0", node.at),) * reader.scope.is_document  # A sparse matrix leaves its zeros out.
    cells = [[cell or blank for cell in split(row, "cell")] for row in node.rows]
    grid = terms.matrix([[reader.expression(cell, node.at) for cell in row] for row in cells])
    return functions.call("det", [grid]) if node.text == "vmatrix" else grid


def _call(reader: Reader, node: Node) -> Term:
    starts = {row[0].text for row in node.rows if row}
    if node.kind == "frac" and len(starts) == 1 and starts <= {"partial", "D"} and len(node.rows[1]) > 1:
        is_material = len(node.rows[1]) == 2 and node.rows[1][1].text == "t"
        if is_material or starts == {"partial"}:
            raise Unusual("this derivative cannot be checked")
    is_mean = node.text == "conjugate" and not reader.quantities.is_complex
    if node.kind == "call" and (is_mean or node.text not in functions.FUNCTIONS):
        if node.text in ("vec", "bold", "tensor"):
            raise Unreadable("a vector cannot be checked here")
        raise Unusual("an accent is understood on a single letter only")
    parts = [reader.expression(row, node.at) for row in node.rows]
    return reader.divided(*parts) if node.kind == "frac" else functions.call(node.text, parts)


def _group(reader: Reader, node: Node) -> tuple[Term, Row]:
    items = split(node.rows[0], "comma")
    if node.text == "[" and not reader.is_latex and (len(items) > 1 or spelled(items[0]).startswith("[")):
        nested = all(len(item) == 1 and item[0].text == "[" for item in items)
        grid = [split(item[0].rows[0], "comma") if nested else [item] for item in items]
        return terms.matrix([[reader.expression(cell, node.at) for cell in row] for row in grid]), node.marks
    if node.text in ("⟨|", "|⟩"):
        raise Unreadable("bras and kets cannot be checked here", node.at)
    if node.script("sub") and (found := _with_subscript(reader, node)):
        return found
    dividers = [part for part in node.rows[0] if part.kind in ("comma", "semicolon", "relation")]
    if node.text == "⟨" or (dividers and node.text != "{") or (not node.rows[0] and node.text == "\\{"):
        raise Unusual(
            "a mean, a list or a set cannot be checked" if not dividers else f"{dividers[0].text} is not expected here",
            (dividers or [node])[0].at,
        )
    if node.text == "\\{" and len(node.rows[0]) == 1 and node.rows[0][0].kind in ("letter", "number"):
        raise Unusual("braces round one symbol may mean a set or a fractional part", node.at)
    inner = reader.expression(node.rows[0], node.at)
    if node.text in _ENCLOSING:
        return _enclosed(reader, node, inner), node.marks
    if inner.rank == terms.Rank.SUM:
        inner = replace(inner, text=f"({inner.text})", rank=terms.Rank.ATOM)
    return inner, node.marks


def _enclosed(reader: Reader, node: Node, inner: Term) -> Term:
    is_array = any(reader.is_array(part.name) for part in inner.value.atoms(sp.Symbol, AppliedUndef))
    if node.text == "‖" or (is_array and not inner.value.is_Matrix):
        raise Unusual("the norm of a vector or a function cannot be checked here")
    return functions.call("det" if inner.value.is_Matrix else _ENCLOSING[node.text], [inner])


def _with_subscript(reader: Reader, node: Node) -> tuple[Term, Row] | None:
    """A bracket whose subscript gives a point, what is held fixed, or the length of a q-Pochhammer symbol."""
    sub, marks = node.script("sub"), node.without("sub").marks
    if held := held_names(node):
        [derivative] = with_calculus(node.rows[0])
        operand, variables = variable_name(derivative.rows[0]), {variable_name(row) for row in derivative.rows[1::2]}
        state = variables | {*held}
        if {*reader.quantities.depends_on(operand)} != state or any(map(reader.quantities.depends_on, state)):
            raise Unusual("a derivative with other variables held fixed cannot be checked")
        return reader.expression(node.rows[0], node.at), marks
    if node.text == "(" and len(parts := split(node.rows[0], "semicolon")) == 2:
        rest = [reader.expression(parts[1], node.at), reader.index(sub)]
        starts = (reader.expression(row, node.at) for row in split(parts[0], "comma"))
        return terms.product([functions.call("qpochhammer", [start, *rest]) for start in starts]), marks
    is_point = any(part.kind == "relation" for part in sub)
    is_range = bool(node.script("sup")) and (
        node.text != "(" or not node.script("sup")[0].text.isdigit() or sub[0].kind == "number"
    )
    if node.text == "(" and spelled(node.script("sup")) == "-1":  # The inverse of something at equilibrium.
        return None
    if node.text == ".|" or (node.text in "([{" and (is_point or is_range)):
        return _between(reader, node), node.without("sub", "sup").marks
    if node.text == "[" and not reader.scope.is_document:
        return _between(reader, node), marks
    return None


def _between(reader: Reader, node: Node) -> Term:
    """[F(x)]_a^b, or F(x)|_{x=a}."""
    points = [split(item, "relation") for item in split(node.script("sub"), "comma")]
    signs = {part.text for part in node.script("sub") if part.kind == "relation"}
    if (
        signs - {"="}
        or any(len(point) > 2 for point in points)
        or (len(points) > 1 and (node.script("sup") or min(map(len, points)) < 2))
    ):
        raise Unusual("it is not clear at which point this is taken")
    names = [calculus.variable_in(point[0], node.at) for point in points if len(point) == 2]
    if not names and not (
        reader.scope.is_document and any(part.kind == "word" for part in points[0][0][:1] if part.text != "oo")
    ):
        names = [_variable_of(reader, reader.expression(node.rows[0], node.at), node.rows[0], bool(node.script("sup")))]
    if not names:
        raise Unusual("it is not clear at which point this is taken")
    with reader.binding(*names), reader.under_operator():
        inner = lower = reader.expression(node.rows[0], node.at)
    for name, point in zip(names, points, strict=True):
        lower = calculus.evaluated(reader, lower, name, reader.expression(point[-1], node.at))
    if not node.script("sup"):
        return lower
    upper = calculus.evaluated(reader, inner, names[0], reader.expression(split(node.script("sup"), "relation")[-1]))
    return terms.total([reader.keep(upper), terms.negative(reader.keep(lower))])


def _variable_of(reader: Reader, term: Term, row: Row = (), is_range: bool = False) -> str:
    """The variable that a bar or a prime after a term refers to."""
    names = {symbol.name for symbol in term.value.free_symbols}
    written = {name for name in reader.usage.integration_variables if mentions(row, name) or name in names}
    derivatives = {x.name for part in term.value.atoms(sp.Derivative) for x, _ in part.variable_count if x.is_Symbol}
    behind = {symbol.name for function in reader.varying.made for symbol in function.free_symbols}
    usual = names & {*calculus.USUAL_VARIABLES}
    integrated = names & reader.quantities.integration_variables
    for candidates in (written, names, *(integrated, usual) * is_range, derivatives, names & behind, usual):
        if len(candidates) == 1:
            return next(iter(candidates))
    raise Unusual(f"it is not clear which variable of {term.text} is meant; name it")


def marked(reader: Reader, term: Term, mark: Node, is_bracketed: bool = False) -> Term:
    """A term with one mark applied."""
    if mark.kind == "bang":
        return functions.call("factorial" if mark.text == "!" else "factorial2", [term])
    if mark.kind == "prime":
        return _primed(reader, term)
    script = spelled(mark.rows[0])
    if mark.kind == "sub":
        is_counted = (
            not reader.scope.is_document
            or bool(reader.usage.indices or reader.usage.counters)
            or mentions(reader.formula, "Gamma")
        )
        is_index = all(not part.is_name or part.name in (*INDEX_LETTERS, *reader.bound) for part in mark.rows[0])
        if not (
            is_bracketed
            and is_counted
            and (not reader.scope.is_document or (is_index and not mentions(mark.rows[0], "i")))
        ):
            raise Unusual("a subscript can stand only on a name, or on a bracket as in (a)_n", mark.at)
        return functions.call("rf", [term, reader.index(mark.rows[0])])
    if is_matrix_mark(term, mark):
        return functions.call(_MATRIX_MARKS[script], [term])
    if reader.scope.is_document and not term.value.is_number and is_transpose(mark, reader.quantities):
        raise Unreadable("a transpose or an adjoint cannot be checked here", mark.at)
    if script == "*" and reader.quantities.is_complex:
        return functions.call("conjugate", [term])
    if script == "°" or (script == "o" and term.value.is_Rational and term.value > 10):
        return terms.product([term, Term(sp.pi / 180, "pi/180", terms.Rank.PRODUCT)])
    if mark.rows[0] and (
        mark.rows[0][-1].kind in ("sign", "times", "relation", "symbol") or mark.rows[0][0].kind == "times"
    ):
        raise Unusual(f"the superscript {script} has no known meaning", mark.at)
    if len(mark.rows[0]) == 1 and (name := _factorial_power(mark.rows[0][0])):
        return functions.call(name, [term, reader.index(mark.rows[0][0].rows[0])])
    return terms.power(term, reader.expression(mark.rows[0], mark.at))


def _factorial_power(exponent: Node) -> str:
    """The function that a line under an exponent stands for, or a line over one that is a number."""
    if exponent.kind != "call" or exponent.marks:
        return ""
    is_rising = exponent.text == "conjugate" and spelled(exponent.rows[0]).isdigit()
    return "ff" if exponent.text == "falling" else "rf" * is_rising


def _primed(reader: Reader, term: Term) -> Term:
    if not term.value.is_Matrix and any(reader.is_array(symbol.name) for symbol in term.value.free_symbols):
        raise Unreadable("a transpose cannot be checked here")
    return calculus.derivative(reader, lambda: term, [(_variable_of(reader, term), terms.ONE)], is_partial=False)


def is_matrix_mark(term: Term, mark: Node) -> bool:
    """Whether a superscript transposes a matrix."""
    return bool(term.value.is_Matrix) and spelled(mark.rows[0]) in _MATRIX_MARKS


def _as_chain(condition: Row) -> Row:
    """x ∈ [a, b) as a ≤ x < b."""
    interval = condition[-1]
    ends = split(interval.rows[0], "comma") if interval.kind == "group" and interval.text[0] in "([" else []
    if len(condition) < 3 or condition[-2].text != "in" or len(ends) != 2:
        return condition
    low = Node("relation", "<=" if interval.text[0] == "[" else "<", interval.at)
    high = Node("relation", "<=" if interval.text in ("[", "(]") else "<", interval.at)
    return (*ends[0], low, *condition[:-2], high, *ends[1])


def piecewise(reader: Reader, cases: Sequence[Sequence[Row]]) -> Term:
    """The value that holds under the first condition that is met."""
    pieces, trees, texts = [], [], []
    for case in cases:
        case = [cell for cell in case if cell]
        if len(case) != 2:
            raise Unusual("each case needs a value and a condition")
        value = reader.expression(
            split(case[0], "comma")[0] if case[0][-1:] and case[0][-1].kind == "comma" else case[0]
        )
        condition, text = (sp.true, "True") if spelled(case[1]) == "True" else reader.comparison(_as_chain(case[1]))
        reader.note_real(*condition.atoms(sp.Lt, sp.Le, sp.Gt, sp.Ge))
        pieces.append((value.value, condition))
        trees.append((value.written, condition))
        texts.append(f"({value.text}, {text})")
    whole = Term(sp.Piecewise(*pieces), f"Piecewise({', '.join(texts)})")
    return whole if whole.value.is_Matrix else whole.written_as(sp.Piecewise(*trees, evaluate=False))
