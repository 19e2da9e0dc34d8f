"""Every line of every entry holds in its dimensions."""

import re

import pytest
import sympy as sp

from derivations.physics.dimensions import AMPERE, KILOGRAM, METRE, ONE, SECOND, odd_term
from derivations.report.thesis.passages import abbreviations
from derivations.thesis import catalogue
from derivations.thesis.glossary import meaning_of, names_in
from derivations.thesis.statements import Checked, Growth

WATT = KILOGRAM * METRE**2 / SECOND**3
VOLT, COULOMB = WATT / AMPERE, AMPERE * SECOND
UNITS = {"1": ONE, "rad": ONE, "m": METRE, "s": SECOND, "Hz": SECOND**-1, "A": AMPERE, "V": VOLT, "W": WATT}
UNITS |= {"Ω": VOLT / AMPERE, "C": COULOMB, "F": COULOMB / VOLT, "H": VOLT * SECOND / AMPERE}
LENGTH, CONSTANT = sp.symbols("l C")
#: The operators of vector calculus, as far as dimensions go.
OPERATORS = {
    **dict.fromkeys(("curl", "div"), lambda field: field / LENGTH),
    "laplacian": lambda field: field / LENGTH**2,
    "cross": sp.Mul,
    "dot": lambda field, normal: field,
}


def dimension(unit):
    found = ONE
    for sign, name, square in re.findall(r"([/·]?)([^/·²]+)(²?)", unit):
        found *= UNITS[name] ** ((-1 if sign == "/" else 1) * (2 if square else 1))
    return found


def measurable(side):
    for name, meaning in OPERATORS.items():
        side = side.replace(sp.Function(name), meaning)
    # The only decimal in a formula is the coefficient of (II.27), which has the unit of C.
    return side.xreplace(dict.fromkeys(side.atoms(sp.Float), CONSTANT)).replace(sp.MatMul, lambda *factors: sp.S.One)


def lines_of(entry):
    statement = entry.statement
    lines = [*entry.result, *abbreviations(entry), *(step.line for step in entry.steps)]
    if isinstance(statement, Growth):  # It compares orders, and leaves out constant factors.
        lines = [line for line in lines if line.left != statement.name]
    elif isinstance(statement, Checked):
        lines.append(statement.line(statement.erratum.correct if statement.erratum else statement.printed))
    rows = [row for line in lines for row in line.rows()]
    return [row for row in rows if row.relation and isinstance(row.right, (sp.Basic, sp.MatrixBase))]


def odd_in(entry, line):
    if line.left.is_Symbol and isinstance(line.right, sp.Rational):  # A value in SI units.
        return None
    sides = [measurable(side) for side in (line.left, line.right)]
    units = {name: meaning_of(name, entry).unit for side in sides for name in names_in(side)}
    assert all(units.values()), (entry.id, units)
    return odd_term(*sides, {name: dimension(unit) for name, unit in units.items()})


def test_every_line_holds_in_its_dimensions():
    lines = [(entry, line) for entry in catalogue.entries() for line in lines_of(entry)]
    assert len(lines) > 1000
    assert [f"{entry.id}: {odd}" for entry, line in lines if (odd := odd_in(entry, line))] == []


@pytest.mark.parametrize("id", ["I.20-amplitude", "II.20", "II.45-common"])
def test_a_lost_length_shows_in_the_dimensions_alone(id):
    entry = catalogue.find(id)
    assert odd_in(entry, entry.statement.line(entry.statement.printed))
