"""What a symbol stands for when nobody sets it: a value of the design point, or a derived result of the catalogue.

A letter can mean different things in different sections, so each meaning has its range of sections.
"""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from functools import partial

import sympy as sp

from derivations.thesis import catalogue
from derivations.thesis.entry import Entry
from derivations.thesis.statements import Checked, Column, Number
from derivations.thesis.symbols import DESIGN_POINT, Y_s, beta_1, epsilon, f, gamma, k, l, mu, n, omega, wavelength

#: The four guises of the frequency. The first one that is set moves the others.
FREQUENCIES = ("f", "omega", "k", "lambda")

_SLOT = ("Y_s", "Z_s")
#: Network algebra, which never splits a real from an imaginary part of the slot's admittance as (II.83) does.
_FOR_ANY_SERIES_ELEMENT = frozenset(
    """II.68-series-slot II.71-slot II.71-cell II.71-t-section II.72 II.73 II.74 II.75 II.77 II.77-two-port
    II.77-substituted II.77-first II.77-second II.78 II.79 II.79-inverse II.80 II.81 II.82 II.84-amplitudes
    II.84-finite-row II.85a II.85b II.86a II.86b II.87 II.87-resonant""".split()  # noqa: SIM905
)

_SLOWNESS = sp.sqrt(epsilon * mu)
_OMEGA_FROM = {"f": 2 * sp.pi * f, "omega": omega, "k": k / _SLOWNESS, "lambda": 2 * sp.pi / (wavelength * _SLOWNESS)}
_FROM_OMEGA = {
    "f": omega / (2 * sp.pi),
    "omega": omega,
    "k": omega * _SLOWNESS,
    "lambda": 2 * sp.pi / (omega * _SLOWNESS),
}


@dataclass(frozen=True)
class Meaning:
    """An expression for a symbol, which is derived only when needed, and a few words on where it comes from."""

    expression: Callable[[], sp.Expr]
    source: str
    #: The entry that derives it, if one does.
    id: str | None = None


def meanings(entry: Entry, chosen: Collection[str]) -> dict[str, Meaning]:
    """The meanings of the symbols in and behind this entry, other than those whose values are chosen."""
    found = _everywhere() | _in_section(entry.section.number, chosen) | _own(entry)
    leader = next((name for name in FREQUENCIES if name in chosen), "f")
    for name in set(FREQUENCIES) - {leader}:
        found[name] = _fixed(_FROM_OMEGA[name].xreplace({omega: _OMEGA_FROM[leader]}), f"from {leader}")
    return {name: meaning for name, meaning in found.items() if name not in chosen}


def is_line_model(entry: Entry) -> bool:
    """Whether the entry takes it that TM01 travels."""
    chapter, section, *_ = entry.section.number.split(".")
    return chapter == "II" and int(section) >= 3


def rests_on_a_single_mode(entries: Iterable[Entry]) -> bool:
    """Whether one of them is derived from the premise that no other mode travels."""
    return any(each.id == "II.45-single-mode" for entry in entries for each in entry.ancestors)


def complex_symbols(entry: Entry, chosen: Collection[str]) -> set[str]:
    """The symbols that the thesis takes to be real, and that may be complex here since the user sets the slot."""
    return set(_SLOT) if entry.id in _FOR_ANY_SERIES_ELEMENT and set(_SLOT) & set(chosen) else set()


def _fixed(expression: sp.Expr | int, source: str = "default") -> Meaning:
    return Meaning(partial(sp.sympify, expression, strict=True), source)


def _derived(id: str, into: Callable[[sp.Expr], sp.Expr] = lambda derived: derived) -> Meaning:
    return Meaning(lambda: into(catalogue.find(id).derived), f"from {id}", id)


def _abbreviation(id: str, name: str) -> Meaning:
    def expression() -> sp.Expr:
        return next(long for short, long in _given(catalogue.find(id)).items() if str(short) == name)

    return Meaning(expression, f"as in {id}")


def _given(entry: Entry) -> dict[sp.Expr, sp.Expr]:
    return dict(entry.statement.given) if isinstance(entry.statement, Checked) else {}


def _everywhere() -> dict[str, Meaning]:
    design = {
        s.name: _fixed(value, "vacuum" if s in (epsilon, mu) else "design point") for s, value in DESIGN_POINT.items()
    }
    return design | {
        "beta_1": _derived("II.68c"),
        "lambda_g": _fixed(2 * sp.pi / beta_1, "from beta_1"),
        "zeta": _derived("II.51"),
        "theta_1": _fixed(sp.pi / 180),
        "alpha": _fixed(sp.re(gamma), "from gamma"),
        "beta": _fixed(sp.im(gamma), "from gamma"),
        **dict.fromkeys(("V_0", "V_0_prime", "A", "A_1", "A_1_prime", "A_n", "B_n"), _fixed(1)),
    }


def _in_section(number: str, chosen: Collection[str]) -> dict[str, Meaning]:
    chapter, section, *_ = number.split(".")
    split = {"gamma": _derived("II.82")}
    radial = {"beta_n": _derived("I.17", _outgoing_or_decaying), "sigma_n": _derived("I.43", lambda rows: rows[0])}
    if chapter == "I":
        undamped = {"alpha": _fixed(0)} | split if "beta" in chosen and "gamma" not in chosen else {}
        return radial | {"gamma_n": _derived("I.9")} | undamped
    if section == "1":
        return radial | {"X": _derived("II.29-pattern")}
    if section == "2":
        return _modes()
    return _modes() | _slot() | _periodic_line() | (split if {"alpha", "beta"} <= set(chosen) else {})


def _outgoing_or_decaying(root: sp.Expr) -> sp.Expr:
    """A fast harmonic runs outwards, and a slow one decays outwards."""
    square = root**2
    return sp.Piecewise((sp.sqrt(square), sp.re(square, evaluate=False) > 0), (-sp.I * sp.sqrt(-square), True))


def _modes() -> dict[str, Meaning]:
    first = _derived("II.39", lambda shape: shape.subs(_given(catalogue.find("II.39"))).subs(n, 1))
    return {
        "n": _fixed(1),
        "d_n": _abbreviation("II.31", "d_n"),
        "d_m": _abbreviation("II.31", "d_m"),
        "k_n": _derived("II.31"),
        # This root is jβ above the cut-off and positive below it.
        "gamma_n": _derived("II.41-phase-constant", lambda phase: sp.sqrt(-(phase**2))),
        "Z_n": _derived("II.34"),
        "B": _derived("II.38-constant"),
        **dict.fromkeys(("h_n_prime", "e_n_prime"), _derived("II.39")),
        **dict.fromkeys(("h_1_prime", "e_1_prime"), first),
    }


def _slot() -> dict[str, Meaning]:
    return {
        "Z_1": _derived("II.55"),
        "Y": _derived("II.29"),
        "P_str": _derived("II.25"),
        "x": _derived("II.50"),
        "a_1": _derived("II.52-amplitude"),
        "a_1_prime": _derived("II.52-other-side"),
        "Y_s": _derived("II.67"),
        "Z_s": _fixed(1 / Y_s, "from Y_s"),
    }


def _periodic_line() -> dict[str, Meaning]:
    return {
        "t": _abbreviation("II.72", "t"),
        "T": _derived("II.85-tangent"),
        "Z_l": _derived("II.85-matched"),
        "Z_11": _derived("II.72"),
        "Z_12": _derived("II.74"),
        "Z_0": _derived("II.75", sp.sqrt),
        "gamma": _derived("II.81", _decaying_root),
    }


def _decaying_root(cosh: sp.Expr) -> sp.Expr:
    """γ from cosh γl, with α ≥ 0 and β nearest to β₁."""
    closed, growth = sp.I * beta_1 * l, cosh + sp.sqrt(cosh - 1) * sp.sqrt(cosh + 1)
    return (closed + sp.log(growth * sp.exp(-closed))) / l


def _own(entry: Entry) -> dict[str, Meaning]:
    """The entry's abbreviations, and the values at which it is stated."""
    statement = entry.statement
    if not isinstance(statement, Checked):
        return {}
    at = dict(statement.domain.pinned) | (dict(statement.at) if isinstance(statement, Number) else {})
    if isinstance(statement, Column):
        first, *others = statement.rows.values()
        at |= {s: value for s, value in first.items() if all(row.get(s) == value for row in others)}
    own = {s: value for s, value in at.items() if value != DESIGN_POINT.get(s)} | abbreviations(entry)
    return {s.name: _fixed(value, f"as in {entry.id}") for s, value in own.items()}


def abbreviations(entry: Entry) -> dict[sp.Symbol, sp.Expr]:
    """Those of the entry's abbreviations that a user may set instead."""
    return {short: long for short, long in _given(entry).items() if short.is_Symbol and not sp.S(long).has(short)}
