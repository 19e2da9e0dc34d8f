"""Differential operators, which are compared by what they do to a function."""

import re
from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.core.symbol import Str

from derivations.physics import nodes
from derivations.physics.nodes import Chain, Commutator, Operator, OutOfReach, Partial, Rank, rank
from derivations.physics.problem import Line, Problem, name_of

#: The names of what an operator acts on.
WAVE_FUNCTIONS = re.compile(r"(?:f|g|u|psi|Psi|phi|varphi|Phi|chi|Y)(?:_.*)?'*")
TEST_FUNCTION = sp.Symbol("psi_test")
_HIGHEST_POWER = 8


def on_functions(left: sp.Expr, right: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """An equation without operators, if all of its operators are differential ones."""
    left, right = (side.replace(nodes.Acts, applied) for side in (left, right))
    if Rank.MATRIX in (rank(left), rank(right)):
        return applied(left, TEST_FUNCTION), applied(right, TEST_FUNCTION)
    return left, right


def applied(operator: sp.Expr, function: sp.Expr) -> sp.Expr:
    """What an operator makes of a function."""
    parts = operator.args
    if rank(operator) is Rank.SCALAR or isinstance(operator, nodes.Identity):
        return function * (operator if rank(operator) is Rank.SCALAR else 1)
    if isinstance(operator, Partial):
        return nodes.Laplacian(function) if isinstance(parts[0], Str) else nodes.Rate(function, parts[0])
    if operator.is_Add:
        return sp.Add(*(applied(part, function) for part in parts))
    if isinstance(operator, (Commutator, nodes.Anticommutator)):
        sign = -1 if isinstance(operator, Commutator) else 1
        return applied(Chain(*parts), function) + sign * applied(Chain(*parts[::-1]), function)
    if operator.is_Pow and operator.exp.is_Integer and 0 < operator.exp <= _HIGHEST_POWER:
        parts = (operator.base,) * int(operator.exp)
    elif not (operator.is_Mul or isinstance(operator, Chain)):
        raise OutOfReach(f"it is not known what {operator} does to a function")
    for part in reversed(parts):
        function = applied(part, function)
    return function


def on_kets(left: sp.Expr, right: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """An equation in which unknown operators act on functions, with these functions as kets."""
    return _as_ket(left), _as_ket(right)


def _as_ket(expression: sp.Expr) -> sp.Expr:
    parts = expression.args
    if isinstance(expression, nodes.Acts):
        return Chain(parts[0], _as_ket(parts[1]))
    if WAVE_FUNCTIONS.fullmatch(name := name_of(expression)):
        indices = parts if name.endswith("_") and isinstance(expression, AppliedUndef) else ()
        return nodes.Value(nodes.Vector(f"|{name}>"), *indices) if indices else nodes.Vector(f"|{expression}>")
    if expression.is_Add:
        return sp.Add(*map(_as_ket, parts))
    if isinstance(expression, (nodes.Total, nodes.Rate)) and (len(parts) > 2 or parts[1].name == "t"):
        return expression.func(_as_ket(parts[0]), *parts[1:])
    if isinstance(expression, sp.Sum) and len(expression.limits) == 1:
        return nodes.Total(_as_ket(expression.function), *expression.limits[0])
    carriers = [part for part in parts if _holds_function(part)] if expression.is_Mul else []
    if len(carriers) == 1 and not (factor := expression / carriers[0]).has(*sp.symbols("x y z r")):
        return factor * _as_ket(carriers[0])
    if expression == 0:
        return expression
    raise OutOfReach("an operator acts on more than a sum of functions with constant factors")


def _holds_function(expression: sp.Expr) -> bool:
    return any(WAVE_FUNCTIONS.fullmatch(part.name) for part in expression.atoms(sp.Symbol, AppliedUndef))


def representation(problem: Problem) -> dict[sp.Expr, sp.Expr]:
    """Differential operators for the pairs whose commutator is a number, which no finite matrices have."""
    found: dict[sp.Expr, sp.Expr] = {}
    for line in problem.lines:
        if (pair := _canonical_pair(line)) and not found.keys() & pair[:2]:
            first, second, number = pair
            u = sp.Symbol(f"u{len(found) // 2 or ''}")
            found |= {first: Chain(u, nodes.Identity()), second: Chain(-number, Partial(u))}
            if number.has(sp.I) and not (number / sp.I).has(sp.I):  # Then both are Hermitian.
                found |= {nodes.Adjoint(part): found[part] for part in (first, second) if part.is_Symbol}
    return found


def _canonical_pair(line: Line) -> tuple[sp.Expr, sp.Expr, sp.Expr] | None:
    zero = sp.expand_mul((line.left - line.right).replace(Commutator, lambda a, b: Chain(a, b) - Chain(b, a)))
    zero = zero.xreplace({nodes.Identity(): sp.S.One})
    terms = [term.as_coeff_Mul() for term in sp.Add.make_args(zero) if term.has(Operator)]
    if len(terms) != 2 or terms[0][0] != -terms[1][0] or not all(isinstance(word, Chain) for _, word in terms):
        return None
    (factor, word), (_, other) = terms
    number = -sp.expand_mul(zero - factor * (word - other)) / factor
    if any(len(part.atoms(Operator)) > 1 for part in word.args):
        return None  # A sum of operators is bound to its terms, so it cannot have a representation of its own.
    return (*word.args, number) if len(word.args) == 2 and word.args == other.args[::-1] and number != 0 else None


def represented(problem: Problem, operators: dict[sp.Expr, sp.Expr], left: sp.Expr, right: sp.Expr) -> Problem:
    """The equation between these sides for those differential operators, on a test function."""
    left, right = on_functions(left.xreplace(operators), right.xreplace(operators))
    return replace(problem, left=left, right=right, lines=())
