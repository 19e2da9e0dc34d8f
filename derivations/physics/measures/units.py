"""From the text of a unit to its size in SI and its dimension. Pint knows the names; the text is never evaluated."""

import re
from fractions import Fraction
from functools import cache
from typing import Any

import sympy as sp

from derivations.physics import nodes
from derivations.physics.dimensions import BASE_UNITS
from numerics.errors import InputError

_PINT_DIMENSIONS = ("[mass]", "[length]", "[time]", "[current]", "[temperature]", "[substance]", "[luminosity]")
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--")
_PART = re.compile(
    r"(?P<name>°[CF]?|%|[^\W\d_]+)(?:\^?[{(]?(?P<power>[-+]?\d{1,2}(?:/\d)?)(?:(?<=[{(].)[})]|[})])?)?|(?P<over>/)|[\s·⋅*.~(){}1]"
)
_PREFIXES = "yocto|zepto|atto|femto|pico|nano|micro|milli|centi|deci|deca|hecto|kilo|mega|giga|tera|peta|exa"
# Where Pint's meaning is not the physicist's.
_ALIASES = {
    **{"Nm": "N m", "Ns": "N s", "Js": "J s", "Vs": "V s", "As": "A s", "mil": "thou", "Ohm": "ohm", "Ohms": "ohm"},
    **{"KHz": "kHz", "Ghz": "GHz", "Mhz": "MHz", "khz": "kHz", "hz": "Hz", "amu": "u", "AU": "au", "Kg": "kg"},
    **{"degreeCelsius": "°C", "celsius": "°C", "degC": "°C", "degF": "°F", "decibel": "dB", "percent": "%"},
    **{"electronvolt": "eV", "G": "hectomicrotesla", "gauss": "hectomicrotesla"},
}
_OWN = {"°": sp.pi / 180, "deg": sp.pi / 180, "degree": sp.pi / 180, "degrees": sp.pi / 180, "%": sp.Rational(1, 100)}
_OWN |= {"arcmin": sp.pi / 10800, "arcsec": sp.pi / 648000, "rev": 2 * sp.pi}
#: For a level, the unit that 0 dB stands for.
_LEVELS = {"dB": "", "dBi": "", "dBc": "", "dBm": "mW", "dBW": "W", "dBV": "V", "dBµV": "µV", "dBuV": "µV"}
#: For a scale of temperature, its degree in kelvin, and absolute zero below its own.
_SCALES = {"°C": (sp.S.One, sp.Rational("273.15")), "°F": (sp.Rational(5, 9), sp.Rational("459.67"))}


def quantity(number: sp.Expr, text: str) -> sp.Expr:
    """A number with its unit. Levels, temperatures and turns have several meanings, and get them all.

    >>> quantity(sp.Integer(3), r"\\kilo\\metre\\per\\hour").atoms(nodes.Unit).pop().args[1:]
    (5/18, (0, 1, -1, 0, 0, 0, 0))
    """
    parts = _parts(text)
    name = parts[0][0] if len(parts) == 1 and parts[0][1] == 1 else ""
    if name in _LEVELS:
        reference = unit(_LEVELS[name])
        power, amplitude = (10 ** (number / tenth) * reference for tenth in (10, 20))
        level = number * nodes.Unit(name, 1, sp.Tuple(*[0] * len(BASE_UNITS)))
        return nodes.Either(level, amplitude if "V" in name else power, power if "W" in _LEVELS[name] else amplitude)
    if name in _SCALES:
        return nodes.Either((number + _SCALES[name][1]) * unit(name), *[number * unit(name)] * 2)
    if turns := sum(power for name, power in parts if name in ("rev", "rpm")):  # An angle, or a count.
        return nodes.Either(number * unit(text), *[number * unit(text) / (2 * sp.pi) ** turns] * 2)
    return number * unit(text)


def unit(text: str) -> nodes.Unit:
    """The unit that a text names. All that follows a slash is below the line."""
    size, exponents = sp.S.One, [sp.S.Zero] * len(BASE_UNITS)
    parts = _parts(text)
    for name, power in parts:
        own, dimension = _named(name)
        size *= own**power
        exponents = [old + new * power for old, new in zip(exponents, dimension, strict=True)]
    spelled = " ".join(name if power == 1 else f"{name}^{power}" for name, power in parts)
    return nodes.Unit(spelled or "1", size, sp.Tuple(*exponents))


def is_unit(text: str) -> bool:
    """Whether a text names a unit."""
    try:
        unit(text)
    except InputError:
        return False
    return True


def _parts(text: str) -> list[tuple[str, sp.Rational]]:
    plain = _without_macros(text).replace("μ", "µ").replace("\u2126", "Ω").replace("º", "°").replace("° ", "°")
    plain = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", r"^\g<0>", plain).translate(_SUPERSCRIPTS)
    parts: list[tuple[str, sp.Rational]] = []
    sign, place = 1, 0
    while place < len(plain):
        if not (match := _PART.match(plain, place)) or len(parts) > 12:
            raise InputError(f"{text[:40]!r} is not a unit")
        place, sign = match.end(), -1 if match["over"] else sign
        if match["name"]:
            power = sp.Rational((match["power"] or "1").replace("/0", "/1")) * sign
            parts += [(name, power) for name in _ALIASES.get(match["name"], match["name"]).split()]
    return parts


def _without_macros(text: str) -> str:
    """The macros of siunitx, and a few of LaTeX, as plain text."""
    for command, plain in {
        r"\\(?:mu|upmu)(?![a-z])\s*": "µ",
        r"\\Omega": "Ω",
        r"\\AA": "Å",
        r"\^\{?\\circ\}?": "°",
    }.items():
        text = re.sub(command, plain, text)
    text = re.sub(r"\\(?:cdot|times|[,;:! ])", " ", text).replace("\\%", "%")
    text = re.sub(rf"\\({_PREFIXES})\s*\\?", r"\\\1", text)
    text = re.sub(r"\\(square|cubic)\s*(\\[A-Za-z]+)", lambda m: f"{m[2]}^{2 if m[1] == 'square' else 3}", text)
    text = re.sub(r"\s*\\tothe", "^", re.sub(r"\s*\\cubed", "^3", re.sub(r"\s*\\squared", "^2", text)))
    text = re.sub(r"\\per\s*(\\[A-Za-z]+)(?:\^\{?(\d)\}?)?", lambda m: f"{m[1]}^-{m[2] or 1}", text)
    return text.replace("\\", " ")


@cache
def _named(name: str) -> tuple[sp.Expr, tuple[sp.Expr, ...]]:
    none = (sp.S.Zero,) * len(BASE_UNITS)
    if name in _OWN or name in _LEVELS:
        return _OWN.get(name, sp.S.One), none
    if name in _SCALES or name in ("rpm", "hectomicrotesla"):
        factor, base = {"rpm": (2 * sp.pi, "min"), "hectomicrotesla": (sp.Rational(1, 10**4), "T")}.get(name) or (
            _SCALES[name][0],
            "K",
        )
        size, dimension = _named(base)
        return (factor / size, tuple(-e for e in dimension)) if name == "rpm" else (factor * size, dimension)
    registry = _registry()
    if len(name) > 30 or not registry.parse_unit_name(name):
        raise InputError(f"no unit is called {name[:30]}")
    size, _ = registry.get_base_units(registry.get_name(name), check_nonmult=False)
    dimension = registry.get_dimensionality(registry.get_name(name))
    if set(dimension) - set(_PINT_DIMENSIONS):
        raise InputError(f"{name} is not a unit of physics")
    return sp.Rational(str(size)), tuple(sp.Rational(str(dimension.get(base, 0))) for base in _PINT_DIMENSIONS)


@cache
def _registry() -> Any:
    import pint  # Late: it takes half a second.

    return pint.UnitRegistry(non_int_type=Fraction)
