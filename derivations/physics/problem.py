"""A line with the lines that it may rest on, and what its names stand for: which vary, are random, or are real."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.claims.domain import Domain
from derivations.claims.kinds import Claim
from derivations.claims.result import Result
from derivations.physics import nodes

#: What a field depends on, whatever the coordinates.
SPACE = "space"
POSITIONS = ("rbold", "rvec", "xbold", "xvec")
UNIT_VECTOR = re.compile(r"([A-Za-z]+?)(?:hat(?:bold|vec)|(?:bold|vec)hat)")
_USUAL_CONSTANTS = re.compile(
    r"(?:a|b|c|d|e|k|l|m|n|q|G|N|Q|R|L|Z|alpha|beta|gamma|kappa|lambda|mu|nu|omega|sigma|tau|hbar|eta|(?:var)?epsilon)"
    r"(?:_.*)?|k(?:bold|vec).*|.*_[0o]|.*(?:bold|vec)'+"
)
_USUAL_FUNCTIONS = re.compile(r"(?:f|g|u|U|V|psi|Psi|phi|varphi|Phi|chi)(?:_[^0o]*)?")
_USUAL_PARAMETERS = re.compile(r"(?:a|b|c|k|n|t|w|N|alpha|beta|gamma|lambda|mu|sigma|theta)(?:bold|vec)?(?:_.*)?")
_USUALLY_REAL = re.compile(r"(?:k(?:bold|vec)?|m|n|N|p|x|y|z|r|omega|mu|sigma|theta|phi|tau|(?:var)?epsilon)(?:_.*)?")
_SELDOM_RANDOM = ("a", "b", "c", "k")
_USUALLY_RANDOM = re.compile(r"(?:[U-Zuvxyz]|(?:var)?epsilon)(?:bold|vec|bar|hat|tilde)*(?:_.*)?")
_OF_NATURE = ("hbar", "epsilon_0", "varepsilon_0", "mu_0")
_MEASURES = ("V", "v", "tau", "S", "s", "A", "a", "sigma", "Omega", "l", "ell", "r", "x")
_COORDINATES = ("x", "y", "z", "r", "rho", "theta", "phi", "varphi", "n")
_DERIVATIVES = (nodes.Del, nodes.Rate)


@dataclass(frozen=True)
class Line:
    """An equation that stands. For one that we supply, the name says in words what it assumes."""

    name: str
    left: sp.Expr
    right: sp.Expr
    is_assumed: bool = False
    #: It is only a habit of the field, so that no line is refuted for going against it.
    is_guess: bool = False

    @cached_property
    def names(self) -> set[str]:
        """The names of its symbols and functions."""
        return names_in(self.left, self.right)


@dataclass(frozen=True)
class Setting:
    """What is known beside the formulas."""

    #: The checker for plain numbers.
    decide: Callable[[Claim], Result]
    #: For each name, what the prose or an assumption calls it; under "coordinates", their system.
    kinds: Mapping[str, str] = field(default_factory=dict)
    #: Whether nothing may be assumed that is not said.
    is_strict: bool = True
    #: Whether the text says that the line follows from what went before.
    is_consequence: bool = False
    #: Whether the line is claimed outright, so that it is never a premise and any example against it refutes it.
    is_asserted: bool = True
    #: Whether to look for what is wrong with a line that was not shown to hold.
    seeks_slip: bool = True
    #: What other formulas have shown a name to depend on.
    dependence: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    #: Whether the vectors here lie in space, so that a hat marks a unit vector and not an estimate.
    is_spatial: bool = True

    def says(self, name: str, *words: str) -> bool:
        """Whether a name is called by one of these words."""
        said = self.kinds.get(name, self.kinds.get(name.partition("_")[0], "")).lower().split()
        return any(word in said or f"{word}s" in said for word in words)


@dataclass(frozen=True)
class Problem:
    """Whether ``left = right`` wherever some lines hold, of which the newest comes first."""

    left: sp.Expr
    right: sp.Expr
    lines: tuple[Line, ...]
    domain: Domain
    setting: Setting
    #: What the notation has shown names to depend on, as E(r, t) does.
    arguments: Mapping[str, frozenset[str]] = field(default_factory=dict)

    @cached_property
    def equations(self) -> list[sp.Tuple]:
        """Both sides of the goal, and of each line."""
        return [sp.Tuple(self.left, self.right), *(sp.Tuple(line.left, line.right) for line in self.lines)]

    @cached_property
    def whole(self) -> sp.Tuple:
        """All sides together."""
        return sp.Tuple(*self.equations)

    @cached_property
    def is_complex(self) -> bool:
        """Vectors and matrices are real, unless something is conjugated or the imaginary unit stands beside a norm."""
        conjugating = (nodes.Adjoint, nodes.Conjugate, nodes.State, sp.conjugate, sp.re, sp.im)
        is_said = any(self.setting.says(s.name, "complex") or nodes.is_ket(s) for s in self.whole.free_symbols)
        return is_said or self.whole.has(*conjugating) or (self.whole.has(sp.I) and self.whole.has(nodes.Norm, sp.Abs))

    @cached_property
    def random(self) -> set[str]:
        """The random names: all but the usual parameters and those that stand outside the means of an equation."""
        averages = (nodes.Mean, nodes.Covariance)
        inside = [part for mean in self.whole.atoms(*averages) for part in mean.args[:-2]]
        outside: set[str] = set()
        for equation in self.equations:
            if means := equation.atoms(*averages):
                outside |= names_in(equation.xreplace({mean: sp.Dummy() for mean in means}))
        names, says = names_in(self.whole), self.setting.says
        lone = {name for part in inside if (name := name_of(part))}
        lone -= {name for name in lone if name in _SELDOM_RANDOM and (name in outside or 0 in self.equations[0])}
        guessed = {name for name in names - outside if not _USUAL_PARAMETERS.fullmatch(name)} | lone
        if self.setting.is_strict:
            capitals = {s.name for s in self.whole.free_symbols if s.is_commutative and s.name[0].isupper()}
            guessed |= capitals | set(filter(_USUALLY_RANDOM.fullmatch, names))
        is_said = {name for name in names if says(name, "random") and name not in _SELDOM_RANDOM}
        return is_said | {name for name in guessed if not says(name, "constant", "fixed")}

    @cached_property
    def taken_as_fixed(self) -> set[str]:
        """Names in a mean of the goal that are taken not to be random, though nothing says so."""
        inside = names_in(
            *(part for mean in self.equations[0].atoms(nodes.Mean, nodes.Covariance) for part in mean.args[:-2])
        )
        inside -= {index.name for index in indices_in(self.equations[0])}
        return {name for name in inside - self.random if not self.setting.says(name, "constant", "fixed")}

    @cached_property
    def taken_out(self) -> set[str]:
        """Names that the goal has both under and outside its integrals, so that it must mean them to be constant."""
        goal = self.equations[0]
        signs = goal.atoms(nodes.Linear, nodes.Over)
        outside = names_in(goal.xreplace({sign: sp.Dummy() for sign in signs}))
        names = (outside & names_in(*signs)) - self.dependence().keys() - self.arguments.keys()
        return {n for n in names if not (_USUAL_FUNCTIONS.fullmatch(n) or self.setting.says(n, "function", "field"))}

    def varies_under(self, sign: nodes.Node, part: sp.Basic) -> bool:
        """Whether a part of the body of a `Linear` or an `Over` may change along it."""
        variables = sign.args[2].name.split() if isinstance(sign, nodes.Linear) else ["V"]
        if isinstance(part, (nodes.Element, nodes.Del)) or (
            isinstance(part, nodes.Basis) and str(part)[0] not in "xyz"
        ):
            return True
        if isinstance(part, (nodes.Value, AppliedUndef)):  # A member such as q_i may have arguments that do not show.
            arguments = part.args[isinstance(part, nodes.Value) :]
            is_member = name_of(part).rstrip(",").endswith("_") or name_of(part)[0] in "⟦|"
            is_constant = name_of(part) in self.taken_out or not is_member
            return not is_constant or any(self.varies_under(sign, argument) for argument in arguments)
        if not part.is_Symbol:
            return any(self.varies_under(sign, argument) for argument in part.args)
        letter = re.sub("bold|vec|hat", "", part.name)
        own = {re.sub("bold|vec", "", variable) for variable in variables}
        is_spatial = not own.isdisjoint(_MEASURES) and not str(sign.args[1]).startswith("sum")
        if letter in own or (is_spatial and letter in _COORDINATES) or not variables:
            return True
        is_index = part.is_integer or part in indices_in(self.whole) or part.name in tuple("ijkn")
        is_said = self.setting.says(part.name, "constant") or part.name in _OF_NATURE
        return not (is_index or is_said or part.name in self.taken_out)

    def is_real(self, symbol: sp.Symbol) -> bool:
        """Whether a name is taken to be real: in a document, also a usual constant that is nowhere conjugated."""
        name, is_scalar = symbol.name, nodes.rank(symbol) is nodes.Rank.SCALAR
        if not self.is_complex or self.setting.says(name, "real") or name in ("hbar", "t") or name in POSITIONS:
            return True
        if is_scalar and self.domain.kind(symbol) != "complex":
            return True
        is_usual = not self.setting.is_strict and bool(_USUALLY_REAL.fullmatch(name)) and name not in self._conjugated
        return is_usual and (is_scalar or name[0] == "k")

    @cached_property
    def _conjugated(self) -> set[str]:
        parts = self.whole.atoms(sp.conjugate, sp.Abs, sp.re, sp.im, nodes.Conjugate)
        return {name_of(part.args[0]) for part in parts}

    def is_square(self, name: str) -> bool:
        """Whether a matrix is square by what it is called."""
        words = ("square", "invertible", "operator", "hermitian", "unitary", "symmetric", "orthogonal", "observable")
        return "hat" in name or self.setting.says(name, *words)

    def is_usually_constant(self, name: str) -> bool:
        """Whether a name is constant unless a derivative is taken of it alone."""
        is_said = self.setting.says(name, "function", "field")
        is_plain_vector = name in self._plain_vectors and name != "k"
        return not (is_said or is_plain_vector) and bool(_USUAL_CONSTANTS.fullmatch(name) or UNIT_VECTOR.match(name))

    @cached_property
    def _plain_vectors(self) -> set[str]:
        return {
            vector.name for vector in self.whole.atoms(nodes.Vector) if vector.name.isalpha() and len(vector.name) == 1
        }

    def dependence(self, spatial: Iterable[str] = ()) -> dict[str, set[str]]:
        """What each name depends on. The spatial names are coordinates and position vectors.

        What is differentiated alone varies. Beside the variable itself, as in ∇(a·r), other names are constants unless
        they are the usual names of functions. Elsewhere all vary but the usual constants.
        """
        spatial = set(spatial)
        found = {name: {SPACE if v in spatial else v for v in own} for name, own in self.arguments.items()}
        for name in names_in(self.whole) & self.setting.dependence.keys() - spatial:
            found.setdefault(name, set()).update(SPACE if v in spatial else v for v in self.setting.dependence[name])
        for derivative in self.whole.atoms(*_DERIVATIVES):
            is_del = isinstance(derivative, nodes.Del)
            variable = SPACE if is_del else name_of(derivative.args[1])
            variable = SPACE if variable in spatial else variable
            operand = derivative.args[-1 if is_del else 0]
            for name in self._varying(operand, variable, spatial):
                found.setdefault(name, set()).add(variable)
        for integral in self.whole.atoms(nodes.Over):
            for name in self._varying(integral.args[0], SPACE, spatial) if integral.args[2].is_Atom else ():
                found.setdefault(name, set()).add(SPACE)
        for _ in range(3):  # What an equation ties to a field is a field.
            for equation in self.equations:
                for variable in set().union(*(found.get(name, ()) for name in names_in(equation))):
                    for name in self._varying(equation, variable, spatial):
                        found.setdefault(name, set()).add(variable)
        # Prose can be misread, and a derivative that is wrongly 0 would prove anything.
        lone = {name_of(d.args[-1 if isinstance(d, nodes.Del) else 0]) for d in self.whole.atoms(*_DERIVATIVES)}
        is_kept = {name: name in lone and not self.setting.is_asserted for name in found}
        return {name: on for name, on in found.items() if is_kept[name] or not self.setting.says(name, "constant")}

    def _varying(self, operand: sp.Basic, variable: str, spatial: set[str]) -> Iterator[str]:
        own = spatial if variable == SPACE else {variable}
        while isinstance(operand, (*_DERIVATIVES, nodes.Entry, nodes.Transpose, nodes.Conjugate)):
            operand = operand.args[-1 if isinstance(operand, nodes.Del) else 0]
        if lone := name_of(operand):
            yield from {lone} - own - spatial
            return
        bare = operand.replace(nodes.Rate, lambda body, _: body)
        if variable == SPACE and isinstance(operand, sp.Tuple):  # What equals an integral over a region is no field.
            bare = sp.S.One if bare.has(nodes.Over) else bare
        names = {symbol.name for symbol in bare.free_symbols}
        variables = {name_of(rate.args[1]) for rate in self.whole.atoms(nodes.Rate)}
        for name in names - own - spatial - variables:
            is_function = _USUAL_FUNCTIONS.fullmatch(name) or self.setting.says(name, "function", "field")
            if is_function or (names.isdisjoint(own) and not self.is_usually_constant(name)):
                yield name


def name_of(expression: sp.Basic) -> str:
    """The name of a lone symbol or of a function's value; empty for anything else."""
    head = expression.args[0] if isinstance(expression, nodes.Value) else expression
    return head.name if isinstance(head, (sp.Symbol, AppliedUndef)) else ""


def names_in(*expressions: sp.Basic) -> set[str]:
    """The names of the free symbols and the arbitrary functions."""
    return {part.name for whole in expressions for part in (*whole.free_symbols, *whole.atoms(AppliedUndef))}


def matched(pattern: sp.Basic, subject: sp.Basic, found: dict[sp.Basic, sp.Basic], slots: set[sp.Basic]) -> bool:
    """Whether the subject is the pattern with something in each of its slots, which are added to those found."""
    if pattern in slots:
        return nodes.rank(pattern) is nodes.rank(subject) and found.setdefault(pattern, subject) == subject
    if not pattern.args or pattern.func != subject.func or len(pattern.args) != len(subject.args):
        return bool(pattern == subject)
    return all(matched(a, b, found, slots) for a, b in zip(pattern.args, subject.args, strict=True))


def indices_in(*expressions: sp.Basic) -> set[sp.Basic]:
    """The free symbols that stand as indices, as i does in x_i and |v_i⟩. A line is meant for all their values."""
    members = [part for whole in expressions for part in whole.atoms(nodes.Value, AppliedUndef) if "_" in name_of(part)]
    free = set().union(*(whole.free_symbols for whole in expressions))
    return {index for member in members for index in member.args if index in free and len(index.name) == 1} - {
        symbol for symbol in free if symbol.name not in "ijklmnpqrs"
    }
