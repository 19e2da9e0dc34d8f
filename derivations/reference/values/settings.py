"""The names and values that users give to the thesis's symbols, read exactly into SI."""

import re
import unicodedata
from collections.abc import Mapping
from functools import partial
from typing import Any

import sympy as sp

from derivations.reference.ranges import spread
from numerics.errors import InputError
from numerics.inputs import exact_number
from numerics.quantities import unit_sizes

_SYMBOLS_BY_UNIT = {
    "m": "a d l r rho z z_prime w s lambda lambda_g a_cutoff l_max",
    "1/m": "k k_n alpha beta gamma beta_1 beta_n gamma_n sigma_n",
    "Hz": "f",
    "rad/s": "omega",
    "rad": "theta theta_1 phi zeta",
    "ohm": "Z_1 Z_n",
    "S": "Y Y_0_1 Y_1_90",
    "V": "V_0 V_0_prime",
    "A": "A_1 A_1_prime",
    "W": "P_str P_0_1",
    "F/m": "epsilon",
    "H/m": "mu",
}
#: The SI unit of each symbol that has one.
UNITS = {name: unit for unit, names in _SYMBOLS_BY_UNIT.items() for name in names.split()}
#: The length of a period or a slot may be given as a multiple of these.
WAVELENGTHS = ("lambda", "lambda_g")

_ALIASES = {"radius": "a", "frequency": "f", "width": "d", "period": "l", "wavelength": "lambda", "lambda_": "lambda"}
_WORD = re.compile(r"[^\W\d]")


def symbol_name(typed: str) -> str:
    """The name as the catalogue spells it.

    >>> symbol_name("radius"), symbol_name("β₁"), symbol_name("z'")
    ('a', 'beta_1', 'z_prime')
    """
    plain = unicodedata.normalize("NFKC", re.sub("(?<![_₀-₉])(?=[₀-₉])", "_", typed.strip().replace("′", "'")))
    name = "".join(map(_in_latin, plain)).replace("'", "_prime")
    return _ALIASES.get(name, name)


def by_symbol(values: Mapping[str, Any]) -> dict[str, Any]:
    """The values under their symbols' names; no symbol may come twice."""
    typed_as: dict[str, str] = {}
    for typed in values:
        if (first := typed_as.setdefault(symbol_name(typed), typed)) != typed:
            raise InputError(f"{symbol_name(typed)} is given twice, as {first} and as {typed}")
    return {name: values[typed] for name, typed in typed_as.items()}


def read_value(name: str, value: object) -> sp.Expr:
    """A number, or a text with a number or a simple expression and perhaps the symbol's unit.

    >>> read_value("l", "20 mm"), read_value("theta", "45°"), read_value("gamma", "2+3j"), read_value("l", "lambda/2")
    (1/50, pi/4, 2 + 3*I, lambda/2)
    """
    if isinstance(value, sp.Expr) and value.free_symbols:
        return _checked(name, str(value), value)
    if not isinstance(value, str):
        return exact_number(name, value)
    number, factor = _without_unit(value.strip(), UNITS.get(name))
    try:
        return exact_number(name, number) * factor
    except InputError:
        from derivations.readers.notations.text import read_expression  # Its grammar is slow to load.

    try:
        return _checked(name, value, read_expression(number) * factor)
    except InputError as error:
        raise error if str(error).startswith(f"{name}:") else InputError(f"{name}: {error}") from None


def read_range(name: str, text: str) -> list[sp.Expr]:
    """The values of FIRST:LAST:COUNT, whose ends are as in `read_value`."""
    return spread(name, text, partial(read_value, name), UNITS.get(name))


def _checked(name: str, text: str, expression: sp.Expr) -> sp.Expr:
    in_wavelengths = UNITS.get(name) == "m" and name not in ("a", *WAVELENGTHS)
    symbols = {symbol for symbol in expression.free_symbols if in_wavelengths and symbol.name in WAVELENGTHS}
    unreadable = (sp.core.function.AppliedUndef, sp.oo, -sp.oo, sp.zoo, sp.nan)
    if expression.is_Matrix or expression.free_symbols - symbols or expression.has(*unreadable):
        unit = f"with or without its unit ({UNITS[name]})" if name in UNITS else f"and {name} has no unit"
        raise InputError(f"{name}: {text[:40]!r} is not a finite number such as 0.5, 2+3j or pi/2, {unit}")
    return expression


def _without_unit(text: str, unit: str | None) -> tuple[str, sp.Expr]:
    """The text before a spelling of this unit, and that spelling's size in SI."""
    sizes = _sizes(unit) if unit else {}
    for spelling in sorted(sizes, key=len, reverse=True):
        number = text.removesuffix(spelling)
        if number and number != text and not (_WORD.match(spelling) and _WORD.match(number[-1])):
            return number, sizes[spelling]
    return text, sp.S.One


def _sizes(unit: str) -> dict[str, sp.Expr]:
    if unit == "rad":
        return {"rad": sp.S.One, "mrad": sp.Rational(1, 1000)} | dict.fromkeys(("deg", "degrees", "°"), sp.pi / 180)
    return {spelling: sp.Rational(size) for spelling, size in unit_sizes(unit).items()}


def _in_latin(letter: str) -> str:
    words = unicodedata.name(letter, "").split()
    return words[-1].lower().replace("lamda", "lambda") if words[:2] == ["GREEK", "SMALL"] else letter
