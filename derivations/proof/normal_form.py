"""An expression as an exact rational function of a few generators, so that zero can be recognised."""

import operator
from functools import reduce

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.proof.cases import has_cases, one_case
from derivations.proof.families.bessel import CYLINDER_FUNCTIONS, Cylinders
from derivations.proof.families.conjugates import PARTS, Modulus, conjugate
from derivations.proof.families.elementary import DEFINITIONS
from derivations.proof.families.exponentials import Exponentials
from derivations.proof.families.gamma import Gammas
from derivations.proof.families.hypergeometric import Hypergeometrics
from derivations.proof.families.logarithms import WholeLog, split_logarithm
from derivations.proof.families.special import RULES
from derivations.proof.field import Field, NoNormalForm, Ratio
from derivations.proof.linearity import LinearOperators
from derivations.proof.signs import Signs
from derivations.proof.subdivisions import Subdivisions
from numerics.constants import Guarded

_HIGHEST_POWER = 10**4


class NormalForm:
    """Maps refined expressions into one field. Every step keeps the value wherever the expression has one."""

    def __init__(self, signs: Signs, subdivisions: Subdivisions) -> None:
        self.subdivisions = subdivisions
        self.signs = signs
        self.field = Field()
        #: The kinds of rule that were needed, for the evidence.
        self.methods: dict[str, None] = {}
        self._exp = Exponentials(self.field, subdivisions)
        self._cylinders = Cylinders(self)
        self._gammas = Gammas(self)
        self._hypergeometrics = Hypergeometrics(self, self._cylinders)
        self._operators = LinearOperators(self)
        self._calls: list[tuple[type, list[Ratio], Ratio]] = []
        self._forms: dict[sp.Basic, Ratio] = {sp.I: self._exp.j, sp.pi: self._exp.pi}

    def __call__(self, expression: sp.Expr) -> Ratio:
        if expression not in self._forms:
            self._forms[expression] = self._reduce(expression)
        return self._forms[expression]

    def power(self, base: sp.Expr, exponent: sp.Expr) -> Ratio:
        """The principal power."""
        if exponent.is_Integer:
            if abs(exponent) > _HIGHEST_POWER:
                raise NoNormalForm("too high a power")
            return self(base) ** int(exponent)
        if self(base).is_zero():
            return self(base) if self.signs.positive(exponent) else self.opaque(sp.Pow(base, exponent, evaluate=False))
        whole = sp.Add(*(term for term in sp.Add.make_args(sp.expand_mul(exponent)) if term.is_integer))
        count, symbolic = whole.as_coeff_Add()
        self.methods["roots and powers by their principal logarithms"] = None
        logarithm = self(sp.S.Zero)
        if symbolic:
            logarithm += self(symbolic) * self.logarithm(base, any_branch=True)
        if not self(exponent - whole).is_zero():
            logarithm += self(exponent - whole) * self.logarithm(base)
        return self.power(base, count) * self._exp(logarithm)

    def logarithm(self, argument: sp.Expr, any_branch: bool = False) -> Ratio:
        """The principal logarithm; with ``any_branch``, up to a multiple of 2πj."""
        if argument.is_Add and self(argument).is_monomial():
            argument = self(argument).expression() if _is_plain(self(argument)) else argument
        return self(split_logarithm(argument, self.signs, any_branch))

    def opaque(self, expression: sp.Basic) -> Ratio:
        """A generator for something that no rule takes apart; equal arguments give the same one."""
        if not (expression.is_Function and all(isinstance(part, sp.Expr) for part in expression.args)):
            return self.field.generator(expression, frozenset(expression.free_symbols))
        arguments = [self(part) for part in expression.args]
        for function, known, value in self._calls:
            if (
                function == expression.func
                and len(known) == len(arguments)
                and all(map(Ratio.equals, known, arguments))
            ):
                return value
        value = self.field.generator(expression, frozenset().union(*(part.depends_on() for part in arguments)))
        self._calls.append((expression.func, arguments, value))
        return value

    def _reduce(self, expression: sp.Expr) -> Ratio:
        if expression.is_Rational:
            return self.field.constant(expression)
        if expression.is_Add or expression.is_Mul:
            return reduce(operator.add if expression.is_Add else operator.mul, map(self, expression.args))
        if expression.is_Pow:
            return self.power(*expression.args)
        if expression is sp.E:
            return self._exp(self(sp.S.One))
        if expression is sp.GoldenRatio:
            return self((1 + sp.sqrt(5)) / 2)
        if expression in (sp.nan, sp.zoo):
            raise NoNormalForm("an undefined value")
        return self._compound(expression)

    def _compound(self, expression: sp.Expr) -> Ratio:
        if isinstance(expression, (sp.Integral, sp.Sum)):
            self.methods["linearity of integrals and sums"] = None
            return self._operators(expression)
        if isinstance(expression, (sp.Derivative, sp.Subs)):
            worked_out = expression.doit(integrals=False)
            return self.opaque(expression) if worked_out == expression else self(worked_out)
        if has_cases(expression, self.signs):
            value = one_case(expression, self.signs)
            return self.opaque(expression) if value is None else self(value)
        if expression.is_Function and not isinstance(expression, AppliedUndef):
            return self._function(expression)
        return self.opaque(expression)

    def _function(self, call: sp.Expr) -> Ratio:
        z = call.args[0]
        if call.func is Guarded:
            return self(z)
        if call.func is sp.exp:
            self.methods["exponentials"] = None
            return self._exp(self(z))
        if call.func is sp.log:
            self.methods["principal logarithms"] = None
            return self.logarithm(z)
        if call.func is WholeLog:
            return self._exp.logarithm(self(z), z)
        if call.func is Modulus:
            square = self(z) * self(conjugate(z, self.signs))
            return self._exp(self._exp.logarithm(square, Modulus(z) ** 2) / 2)
        if call.func is sp.sinc and (z / sp.pi).is_rational and not self.signs.nonzero(z):
            return self.opaque(call)  # sin z / z reaches z = 0 only as a limit, and integers cannot approach it.
        if call.func in DEFINITIONS:
            return self(DEFINITIONS[call.func](*call.args))
        if call.func in PARTS:
            return self(PARTS[call.func](z, self.signs))
        return self._special_function(call)

    def _special_function(self, call: sp.Expr) -> Ratio:
        if call.func in CYLINDER_FUNCTIONS:
            self.methods["Bessel recurrences, connection formulas and Wronskians"] = None
            return self._cylinders(call)
        if call.func is sp.gamma:
            self.methods["the gamma function's recurrence, reflection and multiplication"] = None
            return self._gammas(call.args[0])
        if isinstance(call, sp.hyper):
            self.methods["contiguous relations of hypergeometric functions"] = None
            return self._hypergeometrics(call)
        if call.func is sp.erf and self(call.args[0]).top.leading_coefficient() < 0:
            return -self.opaque(sp.erf(-call.args[0], evaluate=False))
        if call.func in RULES and (rewritten := RULES[call.func](*call.args)) is not None:
            self.methods[f"the definition or recurrence of {call.func.__name__}"] = None
            return self(rewritten)
        return self.opaque(call)


def _is_plain(monomial: Ratio) -> bool:
    """Whether it reads back as symbols and exponentials, as sin²x + cos²x and cosh x + sinh x do."""
    meanings = (monomial.field.generators[index].meaning for index in monomial.indices())
    return all(meaning.is_Atom or isinstance(meaning, sp.exp) for meaning in meanings)
