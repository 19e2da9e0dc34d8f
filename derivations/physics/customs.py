"""What notation, prose and custom say of names, as lines that an argument may use and must then own up to."""

import re
from collections.abc import Iterator

import sympy as sp

from derivations.physics import nodes
from derivations.physics.nodes import Adjoint, Chain, Transpose
from derivations.physics.problem import POSITIONS, UNIT_VECTOR, Line, Setting, names_in
from derivations.physics.space.components import stem

_ONE = sp.S.One
_OBSERVABLE = re.compile("[xyzq]hat|phat(_[xyz])?|[LSJ]hat_[xyz]")
_PAULI = {"x": (0, 1, 1, 0), "y": (0, -sp.I, sp.I, 0), "z": (1, 0, 0, -1)}


def declared(whole: sp.Basic, setting: Setting) -> Iterator[Line]:
    """What the prose or an assumption says of the matrices and vectors here."""
    matrices = sorted(whole.atoms(nodes.Operator), key=str)
    for matrix in (matrix for matrix in matrices if not matrix.name.endswith("_")):
        adjoint, transpose = Adjoint(matrix), Transpose(matrix)
        laws = {
            "hermitian self-adjoint observable": [(adjoint, matrix)],
            "symmetric covariance": [(transpose, matrix)],
            "antisymmetric skew-symmetric": [(transpose, -matrix)],
            "unitary": [(Chain(adjoint, matrix), _ONE), (Chain(matrix, adjoint), _ONE)],
            "orthogonal rotation": [(Chain(transpose, matrix), _ONE), (Chain(matrix, transpose), _ONE)],
            "projector idempotent projection": [(Chain(matrix, matrix), matrix)],
            "normal": [(Chain(adjoint, matrix), Chain(matrix, adjoint))],
        }
        for words, equations in laws.items():
            if setting.says(matrix.name, *words.split()):
                yield from (Line(f"{matrix} is {words.split()[0]}", *sides, is_assumed=True) for sides in equations)
    commuting = [matrix for matrix in matrices if setting.says(matrix.name, "commuting", "commute")]
    for place, a in enumerate(commuting):
        yield from (Line(f"{a} and {b} commute", Chain(a, b), Chain(b, a), True) for b in commuting[:place])
    yield from _independent(whole, setting)
    for vector in sorted(whole.atoms(nodes.Vector), key=str):
        if setting.says(vector.name, "unit", "normalized", "normalised"):
            turned = Adjoint(vector) if nodes.is_ket(vector) else Transpose(vector)
            yield Line(f"{vector} has length 1", Chain(turned, vector), _ONE, is_assumed=True)


def _independent(whole: sp.Basic, setting: Setting) -> Iterator[Line]:
    symbols = sorted((s for s in whole.free_symbols if setting.says(s.name, "independent", "uncorrelated")), key=str)
    for place, a in enumerate(symbols if whole.has(nodes.Mean, nodes.Covariance) else ()):
        for b in symbols[:place]:
            yield Line(f"{b} and {a} are uncorrelated", nodes.Covariance(a, b, sp.Tuple(), ""), sp.S.Zero, True)


def customary(whole: sp.Basic, setting: Setting) -> Iterator[Line]:
    """What a hat means; and in a document, that k is the length of k in bold and that kets are normalised."""
    names = names_in(whole)
    vectors = sorted(whole.atoms(nodes.Vector), key=str)
    has_position = whole.has(nodes.Del, nodes.Basis, nodes.Over)
    for vector in vectors if setting.is_spatial and not whole.has(Transpose, nodes.Total, nodes.Mean) else ():
        if UNIT_VECTOR.match(vector.name):
            full = next((other for other in vectors if other.name == vector.name.replace("hat", "")), None)
            if full is None:
                yield Line(f"{vector} has length 1", nodes.Dot(vector, vector), _ONE, is_assumed=True)
            else:
                yield Line(f"{vector} is the direction of {full}", vector, full / nodes.Norm(full), is_assumed=True)
        elif stem(vector.name) in names - {vector.name} and not (has_position and vector.name in POSITIONS):
            length = sp.Symbol(stem(vector.name))
            if not setting.is_strict and length in whole.free_symbols:
                yield Line(f"{length} is the length of {vector}", length, nodes.Norm(vector), is_assumed=True)
    for derivative in whole.atoms(nodes.Partial):
        if (position := nodes.Operator(f"{derivative.args[0]}hat")) in whole.free_symbols:
            yield Line(f"{position} multiplies by {derivative.args[0]}", position, derivative.args[0], is_assumed=True)
    i, j = sp.symbols("i j")
    for ket in filter(nodes.is_ket, vectors if not setting.is_strict else ()):
        members = [value for value in whole.atoms(nodes.Value) if value.args[0] == ket]
        if not members:
            yield Line(f"{ket} is normalised", Chain(Adjoint(ket), ket), _ONE, True, True)
        elif all(len(member.args) == 2 for member in members):
            product = Chain(Adjoint(nodes.Value(ket, i)), nodes.Value(ket, j))
            yield Line(f"the kets {ket} are orthonormal", product, sp.KroneckerDelta(i, j), True, True)
    yield from _of_quantum_mechanics(whole) if not setting.is_strict else ()


def _of_quantum_mechanics(whole: sp.Basic) -> Iterator[Line]:
    """Pauli's matrices and the commutators that authors use without stating them."""
    operators = {operator.name: operator for operator in whole.atoms(nodes.Operator)}
    has_cells = whole.has(nodes.State, nodes.Grid) and whole.has(nodes.State, nodes.Tensor, sp.I)
    for number, (axis, cells) in enumerate(_PAULI.items(), 1):
        names = [
            f"sigma_{axis}",
            f"sigmahat_{axis}",
            f"sigma_{number}",
            f"sigmahat_{number}",
            *[axis.upper()] * has_cells,
        ]
        heads = [operators[name] for name in names if name in operators]
        heads += [nodes.Value(operators[name], number) for name in ("sigma_", "sigmahat_") if name in operators]
        for head in heads:
            yield Line(
                f"{head} is Pauli's matrix",
                head,
                nodes.Grid(2, 2, *cells),
                True,
                is_guess=head.is_Symbol and len(head.name) == 1,
            )
    hbar = sp.I * sp.Symbol("hbar")
    for x, p in (("xhat", "phat"), *((f"{axis}hat", f"phat_{axis}") for axis in "xyz")):
        if x in operators and p in operators and whole.has(hbar.args[1]):
            yield Line(f"[{x}, {p}] = iħ", nodes.Commutator(operators[x], operators[p]), hbar, True, True)
    for name in sorted(filter(_OBSERVABLE.fullmatch, operators)) if whole.has(Adjoint) else ():
        yield Line(f"{name} is hermitian", Adjoint(operators[name]), operators[name], is_assumed=True)
    for name in ("a", "ahat", "b", "bhat"):
        if name in operators and whole.has(Adjoint(operators[name])):
            a = operators[name]
            yield Line(f"[{name}, {name}†] = 1", nodes.Commutator(a, Adjoint(a)), _ONE, True, True)
