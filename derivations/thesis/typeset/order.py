"""The order in which a physicist writes factors and terms: jωε, ka, nπd/l, k² − γₙ²."""

from functools import lru_cache

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from derivations.thesis.symbols import Vector

# Amplitudes and impedances stand at the star. The width d comes last, so that it is not taken for a differential.
_ORDER = "I n pi omega epsilon mu Y Z * k alpha beta gamma sigma m p q u x t a l lambda r rho z theta phi d"
_LETTERS = _ORDER.split()
_NOT_LENGTHS = ("a_", "d_", "l_", "k_1", "gamma_E")
CIRCULAR = (TrigonometricFunction, HyperbolicFunction)
OPERATORS = (sp.Sum, sp.Integral, sp.Limit)
_CIRCULAR_ORDER = [sp.sin, sp.sinh, sp.cos, sp.cosh]


def is_plain(factor: sp.Expr) -> bool:
    """Whether it is a number or a letter, or a power of one."""
    base, exponent = factor.as_base_exp() if factor.is_Pow else (factor, sp.S.One)
    return bool(_unmarked(base).is_Atom and exponent.is_Atom)


def _unmarked(base: sp.Expr) -> sp.Expr:
    return base.args[0] if isinstance(base, sp.conjugate) and base.args[0].is_Symbol else base


@lru_cache(maxsize=4096)
def factor_key(factor: sp.Expr) -> tuple:
    """Numbers and letters, then brackets, functions and exponentials, and last what acts on all to its right."""
    base = factor.base if factor.is_Pow else factor
    if _unmarked(base).is_Atom:
        return isinstance(base, Vector) / 2, *_letter_key(_unmarked(base)), not base.is_Atom
    kinds = (sp.Add, sp.Function, sp.conjugate, AppliedUndef, sp.Derivative, sp.exp, CIRCULAR, OPERATORS)
    rank = max((place for place, kind in enumerate(kinds, 1) if isinstance(base, kind)), default=1)
    within = _CIRCULAR_ORDER.index(base.func) if base.func in _CIRCULAR_ORDER else 0
    return rank, within, str(base), False


def _letter_key(atom: sp.Expr) -> tuple[int, str]:
    name = str(atom)
    head = "*" if name.startswith(_NOT_LENGTHS) else name.partition("_")[0]
    if atom.is_Number:
        return -1, name
    is_listed = head in _LETTERS and (head != "I" or atom is sp.I)
    return _LETTERS.index(head if is_listed else "*"), name


def is_negative(term: sp.Expr) -> bool:
    """Whether it is written with a minus sign."""
    return bool(term.as_coeff_Mul()[0].is_negative)


def signs_out(term: sp.Expr) -> sp.Expr:
    """A product with its signs where one writes them: −A(1 + a) for A(−1 − a), and 1/(jωε) for −j/(ωε)."""
    if not (term.is_Mul and term.is_commutative):
        return term
    number, factors = term.as_coeff_mul()
    tidy, names = [], {str(factor) for factor in factors if sp.I in factors and is_plain(factor)}
    for factor in factors:
        base, exponent = factor.args if factor.is_Pow else (factor, 1)
        if base.is_Add and abs(exponent) == 1 and all(map(is_negative, base.args)):
            number, factor = -number, (-base) ** exponent
        elif factor is sp.I and {"1/omega", "1/epsilon"} <= names and "gamma_n" not in names:
            number, factor = -number, sp.Pow(sp.I, -1, evaluate=False)
        tidy.append(factor)
    return term if tuple(tidy) == factors else sp.Mul(*[number] * (number != 1), *tidy, evaluate=False)


def without_sign(product: sp.Expr) -> sp.Expr | None:
    """A negative product with its sign taken into a difference, if it has one: γ(z′ − z) for −γ(z − z′)."""
    factors = list(sp.Mul.make_args(-product))
    for place, factor in enumerate(factors):
        base, exponent = factor.args if factor.is_Pow else (factor, 1)
        if base.is_Add and abs(exponent) == 1 and len(base.args) == 2 == len(set(map(is_negative, base.args))):
            return sp.Mul(*factors[:place], (-base) ** exponent, *factors[place + 1 :], evaluate=False)
    return None


def ordered_terms(total: sp.Expr) -> list[sp.Expr]:
    """Real before imaginary, high derivatives first, simple before involved; a minus leads only if all have one."""

    def key(term: sp.Expr) -> tuple:
        factors = sp.Mul.make_args(term)
        order = max((slope.derivative_count for slope in term.atoms(sp.Derivative)), default=0)
        size = sum(1 if not f.is_Pow or not f.exp.is_Integer else abs(f.exp) for f in factors if not f.is_number)
        letters = sorted(factor_key(factor) for factor in factors if not factor.is_number)
        is_offset = term.is_number and (total.is_integer or not term.is_Rational)
        return bool(is_offset), sp.I in factors, -order, is_negative(term), size, letters

    terms = sorted(map(signs_out, total.args), key=key)
    first = next((term for term in terms if not is_negative(term)), terms[0])
    return [first, *(term for term in terms if term is not first)]
