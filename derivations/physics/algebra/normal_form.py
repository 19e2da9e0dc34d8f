"""The normal form of matrices, operators, bras and kets: a polynomial in words, with scalars that are canonical too."""

from collections.abc import Callable
from functools import reduce

import sympy as sp

from derivations.claims.abstract import Abstract
from derivations.physics import nodes
from derivations.physics.algebra import derivatives, integrals, sums
from derivations.physics.algebra.unfolding import unfolded
from derivations.physics.algebra.words import (
    Polynomial,
    Rule,
    Word,
    expression_of,
    monomials,
    product_of,
    scaled,
    summed,
    word_order,
)
from derivations.physics.elimination import Grounds
from derivations.physics.nodes import Adjoint, Chain, Conjugate, OutOfReach, Rank, Transpose, rank
from derivations.physics.problem import Problem
from derivations.physics.shapes import Shapes

_MOST_STEPS = 12_000
_HIGHEST_POWER = 12
_ONE: Polynomial = {(): sp.S.One}
#: A turn is whether to transpose and whether to conjugate.
_DEEPEST = 60
_TURNS = {Transpose: (True, False), Conjugate: (False, True), Adjoint: (True, True)}
_LINEAR = (nodes.Total, nodes.Mean, nodes.Linear, nodes.Over)
_COMMUTES_WITH_TURNS = (sp.exp, sp.sin, sp.cos, sp.sinh, sp.cosh)


class NormalForm:
    """Equal normal forms prove an equation; different ones prove nothing."""

    def __init__(self, problem: Problem, shapes: Shapes, is_basis_complete: bool = False) -> None:
        self.problem, self.shapes = problem, shapes
        #: Whether the sum of |i⟩⟨i| over an index without a range is the identity.
        self.is_basis_complete = is_basis_complete
        self.rules: list[Rule] = []
        #: What the rules that were applied rest on.
        self.grounds = Grounds()
        #: The inverses of sums and of products that cannot be taken apart.
        self.inverses: dict[sp.Expr, None] = {}
        #: What was taken to be positive so that its root is real, as in √(mω/ħ).
        self.under_roots: dict[sp.Expr, None] = {}
        self.dependence = problem.dependence()
        self._done: dict[sp.Basic, Polynomial] = {}
        self._steps = 0
        self._is_turning = False
        self._depth = 0

    def restart(self) -> None:
        """Forget what was worked out, for new rules or a new account of those used."""
        self._done, self._steps, self.grounds = {}, 0, Grounds()

    def __call__(self, expression: sp.Expr) -> Polynomial:
        if expression not in self._done:
            if self._depth > _DEEPEST:
                raise OutOfReach("the earlier lines rewrite each other without end")
            self._depth += 1
            try:
                self._done[expression] = self._normal(expression)
            finally:
                self._depth -= 1
        return self._done[expression]

    def tidy(self, expression: sp.Expr) -> sp.Expr:
        """The normal form as an expression."""
        return expression_of(self(expression))

    def _normal(self, expression: sp.Expr) -> Polynomial:
        if (plain := unfolded(expression, self.problem.is_complex)) is not None:
            return self(plain)
        if expression.is_Add:
            return summed(term for part in expression.args for term in self(part).items())
        if expression.is_Mul or isinstance(expression, Chain):
            return reduce(self.times, map(self, expression.args))
        if type(expression) in _TURNS or isinstance(expression, sp.conjugate):
            return self.turned(self(expression.args[0]), *_TURNS.get(type(expression), (False, True)))
        if expression.is_Pow:
            return self._power(*expression.args)
        if isinstance(expression, nodes.Node):
            return self._node(expression)
        if isinstance(expression, (sp.re, sp.im, sp.Abs)) and self.problem.is_complex:
            inner, bar = expression.args[0], Conjugate(expression.args[0])
            forms = {sp.re: (inner + bar) / 2, sp.im: (inner - bar) / (2 * sp.I), sp.Abs: sp.sqrt(Chain(inner, bar))}
            return self(forms[expression.func])
        if expression.is_Function and not isinstance(expression, sp.Piecewise):
            return self.letter(expression.func(*map(self.tidy, expression.args)))
        if expression.args and expression.has(Abstract):
            raise OutOfReach(f"{expression} has no normal form")
        return self.letter(expression)

    def _node(self, node: nodes.Node) -> Polynomial:
        methods: dict[type, Callable[..., Polynomial]] = {
            nodes.Identity: lambda: _ONE,
            nodes.Trace: self._trace,
            nodes.Determinant: self._determinant,
            nodes.Tensor: self._tensor,
            nodes.Total: lambda *parts: sums.total(self, *parts),
            nodes.Mean: lambda *parts: sums.mean(self, *parts),
            nodes.Entry: lambda *parts: sums.entry(self, *parts),
            nodes.Rate: lambda *parts: derivatives.rate(self, *parts),
            nodes.Slope: lambda *parts: derivatives.slope(self, *parts),
        }
        if type(node) in methods:
            return methods[type(node)](*node.args)
        if isinstance(node, (nodes.Linear, nodes.Over)):
            return integrals.linear(self, node)
        if isinstance(node, (nodes.Partial, nodes.Acts)):
            raise OutOfReach("a differential operator has no normal form")
        return self.letter(node.func(*(self.tidy(part) if isinstance(part, sp.Expr) else part for part in node.args)))

    def letter(self, atom: sp.Expr) -> Polynomial:
        """Something that is not taken apart, unless a rule says what it is."""
        if rank(atom) is not Rank.SCALAR:
            return self.word((atom,))
        if atom.is_Add or atom.is_Mul:
            return summed([((), sp.expand_mul(atom))])
        return (
            self._rewritten((atom,))
            if self.rules and not atom.is_Atom and self._has_rule(atom)
            else summed([((), atom)])
        )

    def _has_rule(self, atom: sp.Expr) -> bool:
        return any(rule.at((atom,), 0) is not None for rule in self.rules)

    def times(self, first: Polynomial, second: Polynomial) -> Polynomial:
        """The product."""
        terms: list[tuple[Word, sp.Expr]] = []
        for a, x in first.items():
            for b, y in second.items():
                factor = sp.Add(*(term for _, term in scaled({(): x}, y)))
                terms += scaled(self.word(a + b), factor) if a and b else [(a + b, factor)]
        return summed(terms)

    def word(self, word: Word) -> Polynomial:
        """A product of letters that are each in normal form."""
        self._steps += 1
        if self._steps > _MOST_STEPS:
            raise OutOfReach("multiplying it out takes too long")
        for place in range(len(word) - 1):
            if (joined := self._joined(*word[place : place + 2])) is not None:
                return self(Chain(*word[:place], joined, *word[place + 2 :]))
        if any(rule.at(word, place) is not None for rule in self.rules for place in range(len(word))):
            return self._rewritten(word)
        for place, letter in enumerate(word):
            if isinstance(letter, nodes.Total) and len(word) > 1 and not any(other.is_Pow for other in word):
                body, index, *ends = sums.with_new_index(letter)
                return self(nodes.Total(Chain(*word[:place], body, *word[place + 1 :]), index, *ends))
        ranks = list(map(rank, word))
        for end, kind in enumerate(ranks):
            if kind is Rank.COLUMN and Rank.ROW in ranks[:end]:
                start = max(place for place in range(end) if ranks[place] is Rank.ROW)
                rest = word[:start] + word[end + 1 :]
                return self.times(self._closed(word[start : end + 1]), self.word(rest) if rest else _ONE)
        return {word: sp.S.One}

    def _rewritten(self, word: Word) -> Polynomial:
        for rule in self.rules:
            for place in range(len(word)):
                if (value := rule.at(word, place)) is not None:
                    self.grounds |= rule.grounds
                    return self(Chain(*word[:place], value, *word[place + len(rule.word) :]))
        raise AssertionError("no rule fits")

    def _joined(self, a: sp.Expr, b: sp.Expr) -> sp.Expr | None:
        """What two neighbours give by the laws of the algebra."""
        if any(x.is_Pow and x.exp == -1 and x.base == y for x, y in ((a, b), (b, a))):
            return sp.S.One
        if a.is_Pow and b.is_Pow and a.base == b.base and not (a.exp == b.exp == -1):
            return a.base ** (a.exp + b.exp)
        if isinstance(a, sp.exp) and isinstance(b, sp.exp) and not self(nodes.Commutator(a.args[0], b.args[0])):
            return sp.exp(self.tidy(a.args[0] + b.args[0]))
        if isinstance(a, nodes.Tensor) and isinstance(b, nodes.Tensor) and len(a.args) == len(b.args):
            return nodes.Tensor(*(Chain(x, y) for x, y in zip(a.args, b.args, strict=True)))
        if isinstance(a, Transpose) and isinstance(a.args[0], nodes.State) and isinstance(b, nodes.State):
            m, n = a.args[0].args[0], b.args[0]
            return (
                sp.S.One
                if m == n
                else sp.KroneckerDelta(m, n)
                if sp.Tuple(m, n).atoms(sp.core.symbol.Str) == set()
                else None
            )
        return None

    def _closed(self, word: Word) -> Polynomial:
        """A row times a column. It equals its transpose, so the smaller of the two stands for both."""
        if self._is_turning or any(map(nodes.is_ket, Chain(*word).atoms(nodes.Vector, nodes.State))):
            return self.letter(Chain(*word))
        self._is_turning = True
        try:
            letters = [self._turned(letter, True, False) for letter in reversed(word)]
            other = reduce(self.times, letters)
        finally:
            self._is_turning = False
        words = [atom.args for atom in expression_of(other).atoms(Chain) if rank(atom) is Rank.SCALAR]
        return other if all(word_order(found) < word_order(word) for found in words) else self.letter(Chain(*word))

    def turned(self, polynomial: Polynomial, transposes: bool, conjugates: bool) -> Polynomial:
        """The transpose, the conjugate or the adjoint."""
        conjugates &= self.problem.is_complex
        terms: list[tuple[Word, sp.Expr]] = []
        for word, factor in polynomial.items():
            letters = [self._turned(letter, transposes, conjugates) for letter in word[:: -1 if transposes else 1]]
            factor = self._bar(factor) if conjugates else factor
            scalar = self(factor) if conjugates and factor.has(Abstract) else {(): factor}
            terms += reduce(self.times, letters, scalar).items()
        return summed(terms)

    def _turned(self, letter: sp.Expr, transposes: bool, conjugates: bool) -> Polynomial:
        def turn(part: sp.Expr) -> sp.Expr:
            head = next((head for head, how in _TURNS.items() if how == (transposes, conjugates)), None)
            return head(part) if head else part

        if isinstance(letter, _LINEAR):
            return self(letter.func(turn(letter.args[0]), *letter.args[1:]))
        if isinstance(letter, (nodes.Tensor, *_COMMUTES_WITH_TURNS)):
            return self(letter.func(*map(turn, letter.args)))
        if letter.is_Pow and (
            letter.exp.is_Integer or not conjugates or self.problem.domain.kind(letter.exp) == "integer"
        ):
            return self(turn(letter.base) ** letter.exp)
        return self.word((_turned_letter(letter, transposes, conjugates),))

    def _bar(self, scalar: sp.Expr) -> sp.Expr:
        """The conjugate of a scalar in normal form, with none of SymPy's round an abstract part."""
        if isinstance(scalar, Chain):
            return Chain(*map(Adjoint, reversed(scalar.args)))
        if isinstance(scalar, (nodes.Trace, nodes.Determinant)):
            return scalar.func(Adjoint(scalar.args[0]))
        if isinstance(scalar, _LINEAR):
            return scalar.func(Conjugate(scalar.args[0]), *scalar.args[1:])
        if scalar.is_Add or scalar.is_Mul or isinstance(scalar, sp.exp) or (scalar.is_Pow and scalar.exp.is_Integer):
            return scalar.func(*map(self._bar, scalar.args))
        if isinstance(scalar, sp.conjugate):
            return scalar.args[0]
        if self.is_real(scalar) or (scalar.is_Pow and scalar.exp.is_Rational and is_square_norm(scalar.base)):
            return scalar
        is_root = scalar.is_Pow and scalar.exp.is_Rational and not self.problem.setting.is_strict
        if is_root and not scalar.is_number and self.is_real(scalar.base):  # Authors write roots of positive numbers.
            self.under_roots[scalar.base] = None
            return scalar
        if isinstance(scalar, nodes.Entry) and len(scalar.args) == 3:
            return nodes.Entry(Adjoint(scalar.args[0]), *scalar.args[:0:-1])
        if scalar.has(Abstract):
            raise OutOfReach(f"the conjugate of {scalar} has no normal form")
        return sp.conjugate(scalar)

    def is_real(self, scalar: sp.Expr) -> bool:
        """Whether a scalar is taken to be real."""
        if scalar.is_Symbol:
            return self.problem.is_real(scalar)
        if isinstance(scalar, (sp.Add, sp.Mul, sp.sin, sp.cos, sp.sinh, sp.cosh)) or (
            scalar.is_Pow and scalar.exp.is_Integer
        ):
            return all(map(self.is_real, scalar.args))
        return isinstance(scalar, sp.KroneckerDelta) or bool(scalar.is_number and scalar.is_real)

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> Polynomial:
        exponent = self.tidy(exponent)
        if rank(exponent) is not Rank.SCALAR:
            return self(sp.exp(exponent * sp.log(base)))
        inner = self(base)
        if exponent.is_Integer and 0 < exponent <= _HIGHEST_POWER:
            return reduce(self.times, [inner] * int(exponent))
        if set(inner) <= {()}:
            if not inner and not exponent.is_positive:
                raise OutOfReach("it divides by zero")
            return summed([((), expression_of(inner) ** exponent)])
        if exponent.is_Integer and -_HIGHEST_POWER <= exponent < 0:
            return reduce(self.times, [self._inverse(inner)] * int(-exponent))
        return self.word((sp.Pow(expression_of(inner), exponent, evaluate=False),))

    def _inverse(self, polynomial: Polynomial) -> Polynomial:
        word = max(polynomial, key=word_order)
        lead = polynomial[word] if len(polynomial) == 1 or polynomial[word].is_number else sp.S.One
        if len(polynomial) == 1 and all(rank(letter) is Rank.MATRIX and self._is_square(letter) for letter in word):
            letters = [self._inverse_letter(letter) for letter in reversed(word)]
            return reduce(self.times, letters, {(): 1 / lead})
        inverse = sp.Pow(expression_of(summed(scaled(polynomial, 1 / lead))), -1, evaluate=False)
        self.inverses[inverse] = None
        return summed(scaled(self.word((inverse,)), 1 / lead))

    def _inverse_letter(self, letter: sp.Expr) -> Polynomial:
        if isinstance(letter, nodes.Tensor):
            return self(nodes.Tensor(*(part**-1 for part in letter.args)))
        if letter.is_Pow or isinstance(letter, sp.exp):
            return self(letter.base**-letter.exp)
        return self.word((sp.Pow(letter, -1, evaluate=False),))

    def _is_square(self, letter: sp.Expr) -> bool:
        return self.shapes.is_square(letter)

    def _tensor(self, *factors: sp.Expr) -> Polynomial:
        terms: list[tuple[Word, sp.Expr]] = [((), sp.S.One)]
        for factor in factors:
            gap = (nodes.Identity(),) if rank(factor) is Rank.MATRIX else ()
            parts = [
                (
                    word[0].args
                    if len(word) == 1 and isinstance(word[0], nodes.Tensor)
                    else (product_of(word),)
                    if word
                    else gap,
                    value,
                )
                for word, value in monomials(self(factor))
            ]
            terms = [(before + part, x * y) for before, x in terms for part, y in parts]
        found: list[tuple[Word, sp.Expr]] = []
        for row, value in terms:
            place = next((place for place, part in enumerate(row) if isinstance(part, nodes.Total)), None)
            if place is not None:
                body, index, *ends = sums.with_new_index(row[place])
                whole = self(nodes.Total(nodes.Tensor(*row[:place], body, *row[place + 1 :]), index, *ends))
            elif all(isinstance(part, nodes.Identity) for part in row):
                whole = _ONE
            else:
                whole = self.word((nodes.Tensor(*row),)) if len(row) > 1 else self(row[0])
            found += scaled(whole, value)
        return summed(found)

    def _trace(self, operand: sp.Expr) -> Polynomial:
        terms: list[tuple[Word, sp.Expr]] = []
        for word, factor in self(operand).items():
            terms += scaled(self._trace_of(word, rank(operand) is Rank.SCALAR), factor)
        return summed(terms)

    def _trace_of(self, word: Word, is_scalar: bool) -> Polynomial:
        if not word:
            return _ONE if is_scalar else self._size()
        if len(word) == 1 and isinstance(word[0], _LINEAR):
            return self(word[0].func(nodes.Trace(word[0].args[0]), *word[0].args[1:]))
        if len(word) == 1 and isinstance(word[0], nodes.Tensor):
            return self(Chain(*map(nodes.Trace, word[0].args)))
        turned = self.turned({word: sp.S.One}, True, False)
        mirrors = [
            other for other, factor in turned.items() if factor == 1 and len(turned) == 1 == (len(other) == len(word))
        ]
        turns = [other[place:] + other[:place] for other in (word, *mirrors) for place in range(len(word))]
        for turn in turns:
            if max(map(len, shorter := self.word(turn)), default=0) < len(word):
                kind = Rank.SCALAR if rank(turn[0]) is Rank.ROW else Rank.MATRIX
                return summed(t for w, x in shorter.items() for t in scaled(self._trace_of(w, kind is Rank.SCALAR), x))
        plain = [turn for turn in turns if self.word(turn) == {turn: 1}]
        return self.letter(nodes.Trace(product_of(min(plain or [word], key=word_order))))

    def _size(self) -> Polynomial:
        """The trace of the identity, where only one size is about."""
        symbols = self.problem.whole.atoms(nodes.Operator)
        if len({size for symbol in symbols for size in self.shapes.of(symbol)}) > 1 or self.problem.whole.has(
            nodes.Tensor
        ):
            raise OutOfReach("the size of the identity is not known")
        return self.letter(nodes.Trace(nodes.Identity()))

    def _determinant(self, operand: sp.Expr) -> Polynomial:
        inner = self(operand)
        if len(inner) == 1:
            [(word, factor)] = inner.items()
            if all(rank(letter) is Rank.MATRIX and self._is_square(letter) for letter in word):
                scale = _ONE if factor == 1 else self(factor ** expression_of(self._size()))
                return reduce(self.times, map(self._determinant_of, word), scale)
        forms = [expression_of(inner), expression_of(self.turned(inner, True, False))]
        return self.letter(nodes.Determinant(min(forms, key=str))) if inner else {}

    def _determinant_of(self, letter: sp.Expr) -> Polynomial:
        if isinstance(letter, sp.exp):
            return self(sp.exp(nodes.Trace(letter.args[0])))
        if letter.is_Pow and letter.exp.is_Integer:
            return self(nodes.Determinant(letter.base) ** letter.exp)
        return self.letter(nodes.Determinant(_turned_letter(letter, isinstance(letter, Transpose), False)))


def is_square_norm(scalar: sp.Expr, is_complex: bool = True) -> bool:
    """Whether a scalar in normal form is v†v, and so never negative."""
    if not isinstance(scalar, Chain):
        return False
    is_even = len(scalar.args) % 2 == 0
    return is_even and scalar.args == tuple(_turned_letter(x, True, is_complex) for x in reversed(scalar.args))


def _is_plain(letter: sp.Expr) -> bool:
    core = letter.base if letter.is_Pow and letter.exp == -1 else letter
    core = core.args[0] if type(core) in _TURNS else core
    return core.is_Symbol or isinstance(core, (nodes.Value, nodes.Grid))


def _turned_letter(letter: sp.Expr, transposes: bool, conjugates: bool) -> sp.Expr:
    if letter.is_Pow and letter.exp == -1 and _is_plain(letter):
        return sp.Pow(_turned_letter(letter.base, transposes, conjugates), -1, evaluate=False)
    old = _TURNS.get(type(letter))
    core, old = (letter.args[0], old) if old else (letter, (False, False))
    new = (old[0] ^ transposes, old[1] ^ conjugates)
    return next((head(core) for head, how in _TURNS.items() if how == new), core)
