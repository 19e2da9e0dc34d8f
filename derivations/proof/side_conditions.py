"""When SymPy's closed form for an integral, a sum or a limit can be trusted for all values of its parameters.

SymPy answers for parameters in general position. That answer extends to the others if the operator is continuous in
them, which it is if its body is regular and converges uniformly. The tests here are sufficient, not necessary.
"""

import sympy as sp

from derivations.claims.domain import Domain
from derivations.proof.continuity import is_regular, is_sure
from derivations.proof.signs import Signs
from numerics.errors import InputError

_WAVES = (sp.sin, sp.cos, sp.sinc, sp.tan, sp.cot, sp.besselj, sp.bessely)
_FAST_DIVISORS = (sp.factorial, sp.gamma)


def has_no_exceptions(operator: sp.Expr, signs: Signs) -> bool:
    """Whether the operator has no parameter values at which it leaves its general formula."""
    if isinstance(operator, sp.hyper) or not operator.free_symbols:
        return True
    try:
        if isinstance(operator, sp.Limit):
            return _is_uniform_limit(operator, signs.domain)
        return len(operator.limits) == 1 and _is_uniform(operator, signs.domain)
    except (InputError, TypeError):  # A range that is empty, or not real.
        return False


def is_one_piece(operator: sp.Expr, value: sp.Expr, signs: Signs) -> bool:
    """Whether a closed form stays off its own cuts, so that it cannot be right in one part of the domain only."""
    if isinstance(operator, sp.hyper) or isinstance(value, sp.Piecewise):
        return True
    cut = [part for part in value.atoms(sp.Function, sp.Pow) if not (part.is_Pow and part.exp.is_Integer)]
    branched = [part for part in cut if part.is_Pow or isinstance(part, (sp.log, sp.atan, sp.asin, sp.acos))]
    return all(is_regular(part, operator.free_symbols, signs.domain, smooth=False) for part in branched)


def _is_uniform_limit(limit: sp.Limit, domain: Domain) -> bool:
    """A regular function over a divisor without parameters: the limit is then one of its derivatives."""
    body, x, target, _ = limit.args
    top, bottom = sp.together(body).as_numer_denom()
    top *= 1 / (constant := bottom.as_independent(x, as_Add=False)[0])
    if target.is_infinite or (bottom / constant).free_symbols - {x} - target.free_symbols:
        return False
    t = sp.Dummy("t")
    return is_regular(top.xreplace({x: t}), {t}, domain.narrowed(sp.Eq(t, target, evaluate=False)))


def _is_uniform(operator: sp.Expr, domain: Domain) -> bool:
    x, *ends = operator.limits[0]
    body = operator.function.as_independent(x, as_Add=False)[1]
    parameters = body.free_symbols - {x}
    if len(ends) < 2 or any(p.is_integer for p in parameters):
        return False  # Between whole numbers there is no continuity to go by.
    low, high = ends
    if not parameters and not isinstance(operator, sp.Integral):
        return True
    t = sp.Dummy("t", real=True)
    body = body.xreplace({x: t})
    is_finite = not (low.is_infinite or high.is_infinite)
    if is_finite and is_regular(body, {t, *parameters}, _within(domain, t, low, high, closed=True)):
        return True
    inside = _within(domain, t, low, high, closed=not isinstance(operator, sp.Integral))
    if not is_regular(body, {t, *parameters}, inside) or not (low.is_number and high.is_number):
        return False
    return all(_keeps_its_rate(part, t, body, domain) for part in body.atoms(sp.Function, sp.Pow) if part.has(t))


def _within(domain: Domain, t: sp.Symbol, low: sp.Expr, high: sp.Expr, closed: bool) -> Domain:
    """The range of the variable; the whole line if the order of its ends is not known."""
    below = sp.Le if closed else sp.Lt
    if not (low.is_infinite or high.is_infinite or is_sure(sp.Le(low, high, evaluate=False), domain)):
        if not (low.is_extended_real and high.is_extended_real):
            raise TypeError
        return domain
    return domain.narrowed(*[below(low, t)] * low.is_finite, *[below(t, high)] * high.is_finite)


def _keeps_its_rate(part: sp.Expr, t: sp.Symbol, body: sp.Expr, domain: Domain) -> bool:
    """Whether no value of the parameters stops this part from decaying, or brings its wave to rest."""
    if part.free_symbols == {t}:
        return True
    if isinstance(part, (*_WAVES, sp.exp)):
        rates = [
            term.as_independent(t, as_Add=False)[0]
            for term in sp.Add.make_args(sp.expand(part.args[-1]))
            if term.has(t)
        ]
        decays = [call for call in body.atoms(sp.exp) if _decays(call.args[0], t, domain)]
        return bool(decays) or (len(body.atoms(*_WAVES)) <= 1 and all(_is_not_zero(sp.re(r), domain) for r in rates))
    if part.is_Pow and part.exp.has(t):
        is_entire = any(body.as_numer_denom()[1].has(divisor) for divisor in _FAST_DIVISORS)
        return is_entire or _is_not_zero(abs(part.base) - 1, domain)
    if part.is_Pow:  # The ends of the range are where such a power is singular.
        ends = sp.Add.make_args(part.base)
        return all(_is_not_zero(term.as_independent(t, as_Add=False)[0], domain) for term in ends)
    return False


def _decays(exponent: sp.Expr, t: sp.Symbol, domain: Domain) -> bool:
    if not exponent.is_polynomial(t) or not exponent.has(t):
        return False
    return is_sure(sp.Lt(0, -sp.re(sp.Poly(exponent, t).LC()), evaluate=False), domain)


def _is_not_zero(value: sp.Expr, domain: Domain) -> bool:
    return is_sure(sp.Ne(0, value, evaluate=False), domain)
