"""Which of several usual meanings a section gives to a letter or a mark: e, i, a prime, a star, a hat."""

import itertools
import re
from collections import Counter
from collections.abc import Sequence

from derivations.readers.formulas.census.sightings import Sightings, free_names, stem
from derivations.readers.formulas.statements import Declaration, Kind
from derivations.readers.formulas.syntax import Node, Row, rows_within, spelled, split

_COMPLEX = re.compile(r"complex(?! conj)|komplex|imaginary|conjugate|phasor|wave ?function|hermitian|impedance", re.I)
_OPERATORS = re.compile(r"operator|commut|unit vector|hamiltonian|observable", re.IGNORECASE)
_FAMILIES = {"bessel": "JYIKNHjy", "hankel": "H", "neumann": "NY", "legendre": "PQ", "[ct]?he?b[yi][cs]he[vf]": "TU"}
_FAMILIES |= {"hermite": "H", "laguerre": "L", "gegenbauer|ultraspherical": "C", "jacobi": "P"}
_WITH_IMAGINARY_UNIT = {"omega", "Omega", "hbar", "pi", "theta", "phi", "varphi"}
_USUALLY_PRIMED = {"y", "f", "g"}
_OFTEN_PRIMED = {"u", "v", "w", "h", "F", "G", "W", "R", "T", "X", "Y", "psi", "phi", "theta", "Theta", "Phi"}
_FIELDS = {"u", "w", "f", "h", "p", "q", "c", "T", "U", "rho", "eta", "phi", "varphi", "psi", "Psi"}
_NAMED = (Kind.QUANTITY, Kind.FUNCTION, Kind.REAL, Kind.POSITIVE, Kind.NONNEGATIVE, Kind.NEGATIVE, Kind.RANDOM)


def _nodes(rows: Sequence[Row]) -> list[Node]:
    return [node for formula in rows for row in rows_within(formula) for node in row]


def _exponents(rows: Sequence[Row]) -> list[Row]:
    """What e is raised to, and what exp is taken of."""
    pairs = [pair for formula in rows for row in rows_within(formula) for pair in itertools.pairwise(row)]
    powers = [node.script("sup") for node in _nodes(rows) if node.name == "e" and node.script("sup")]
    return powers + [after.rows[0] for node, after in pairs if node.text == "exp" and after.kind == "group"]


def imaginary_units(rows: Sequence[Row]) -> set[str]:
    """Which of i and j the formulas show to be √−1."""
    shown = {node.name for node in _nodes(rows) if node.is_upright and node.name in ("i", "j")}
    shown |= {name for row in _exponents(rows) for name in free_names(row)}
    for row in (row for formula in rows for row in rows_within(formula)):
        pairs = [{a.text, b.text} for a, b in itertools.pairwise(row) if not a.marks]
        shown |= {x for x in "ij" for pair in pairs if x in pair and (pair & _WITH_IMAGINARY_UNIT or "sin" in pair)}
        shown |= {x for x in "ij" if spelled(row).replace("␣", "") in (f"{x}^2=-1", f"{x}=sqrt(-1)")}
    if any(
        node.text in ("|⟩", "†") for node in _nodes(rows)
    ):  # Beside kets a free i is √−1, though it is an index too.
        shown.add("i")
    return shown & {"i", "j"}


def is_complex(rows: Sequence[Row], prose: str) -> bool:
    """Whether a section calculates with complex numbers."""
    for node in _nodes(rows):
        is_starred = node.is_name and spelled(node.script("sup")) == "*" and node.text in ("z", "psi", "Psi")
        is_barred = node.text == "conjugate" and node.rows and re.match(r"z(?![a-z])", spelled(node.rows[0]))
        if (
            is_starred
            or is_barred
            or (node.text in ("Re", "Im", "hbar", "†", "|⟩") and node.kind != "letter")
            or node.text == "hbar"
        ):
            return True
    return bool(imaginary_units(rows) or _COMPLEX.search(prose)) or any(map(_squares_a_modulus, rows))


def _squares_a_modulus(formula: Row) -> bool:
    nodes = _nodes([formula])
    has_modulus = any(
        node.text == "|" and node.kind == "group" and spelled(node.script("sup")) == "2" for node in nodes
    )
    has_unit = any(node.name in ("i", "j") for node in formula)
    return (has_modulus or has_unit) and any(n.text == "conjugate" or spelled(n.script("sup")) == "*" for n in nodes)


def has_operators(rows: Sequence[Row], prose: str) -> bool:
    """Whether a hat may mark an operator or a unit vector."""
    signs = ("hbar", "†", "nabla", "|⟩", "⟨|")
    nodes = _nodes(rows)
    is_commutator = any(n.text == "[" and "hat" in spelled([n]) and len(split(n.rows[0], "comma")) == 2 for n in nodes)
    hatted = {node.text for node in nodes if node.text.endswith("hat")}
    is_basis = len(hatted & {"xhat", "yhat", "zhat"}) > 1 or {"ihat", "jhat"} & hatted or {"Ahat", "Bhat"} <= hatted
    is_vectorial = any(node.text in signs or node.text.endswith("vec") for node in nodes)
    return bool(is_commutator or is_basis or is_vectorial or _OPERATORS.search(prose))


def eigenproblem(formula: Row) -> list[Declaration]:
    """What Ax = λx says of its names. Read as numbers, it would give A = λ."""
    sides = [[node for node in side if node.kind != "space"] for side in split(formula, "relation")]
    if len(sides) != 2 or any(len(side) != 2 or any(node.kind != "letter" for node in side) for side in sides):
        return []
    (matrix, vector), (value, again) = sides
    if not (re.fullmatch("[A-Z]", matrix.text) and value.text == "lambda" and vector.name == again.name):
        return []
    return [Declaration(matrix.name, Kind.MATRIX), Declaration(vector.name, Kind.VECTOR)] * vector.text.islower()


def families(prose: str) -> set[str]:
    """The letters of the special functions that the prose speaks of."""
    return {letter for name, letters in _FAMILIES.items() if re.search(name, prose, re.I) for letter in letters}


def own_constants(
    rows: Sequence[Row], formulas: Sequence[Sightings], declarations: Sequence[Declaration], prose: str
) -> tuple[set[str], set[str]]:
    """Which of e, i, j and π are surely the author's own quantities, and which are probably so."""
    own = {d.name for d in declarations if d.kind in _NAMED and not re.search("unit|euler|base", d.noun.lower())}
    own |= {stem(o.names[0]) for f in formulas for o in f.operands if o.is_lone and o.names}
    own |= {name for f in formulas for o in f.operands for name in o.variables}
    own |= {name for f in formulas for name, arguments in f.calls if arguments == ("t",)}
    units = imaginary_units(rows) | {d.name for d in declarations if d.kind is Kind.IMAGINARY_UNIT}
    own |= {
        f.subject for f, row in zip(formulas, rows, strict=True) if _is_given_a_value(f, row) and f.subject not in units
    }
    own -= {d.name for d in declarations if d.kind is Kind.IMAGINARY_UNIT}
    values = {name for formula in formulas for name in formula.values}
    doubtful = {
        x
        for x in "ij"
        if x not in units and (units or not _COMPLEX.search(prose)) and _is_a_rate(x, rows, values, units)
    }
    charges = sum(_has_a_charge(row, formula) for row, formula in zip(rows, formulas, strict=True))
    if charges:
        has_logarithms = any(node.text in ("ln", "log") for node in _nodes(rows))
        (own if charges > 2 and not has_logarithms else doubtful).add("e")
    return own & {"e", "i", "j", "pi"}, doubtful - own


def _is_given_a_value(formula: Sightings, row: Row) -> bool:
    """Whether a formula such as e = 1.6·10⁻¹⁹ or i = U/R gives a constant's letter another meaning."""
    right = spelled(node for side in split(row, "relation")[1:] for node in side)
    if any(node.kind == "big" or node.kind == "dots" for node in _nodes([row])):
        return False
    is_measured = formula.subject in ("e", "i", "j") and bool(re.match(r"-?(?!2\.7)\d*\.\d", right))
    return (
        is_measured
        or (bool(formula.sources - {"e", "i", "j", "pi"}) and formula.subject != "pi")
        or (formula.subject == "pi" and len(formula.sources) > 2)
    )


def _is_a_rate(letter: str, rows: Sequence[Row], values: set[str], units: set[str]) -> bool:
    """Whether i or j is used as a current, a rate of interest or an index, with nothing to show that it is √−1."""
    nodes = _nodes(rows)
    if units or any(name.startswith(letter + "_") for name in values):
        return True
    is_compounded = any(
        node.is_bracket and spelled(node.rows[0]) == f"1+{letter}" and any(p.is_name for p in node.script("sup"))
        for node in nodes
    )
    pairs = [{a.text, b.text} for f in rows for row in rows_within(f) for a, b in itertools.pairwise(row)]
    is_index = any(part.name == letter for node in nodes if node.is_name for part in node.script("sub"))
    return is_compounded or {letter, "R"} in pairs or (is_index and not any("z" in name for name in values))


def _has_a_charge(row: Row, formula: Sightings) -> bool:
    """Whether e stands among other quantities without an exponent to speak of, as a charge or an eccentricity does."""
    nodes = _nodes([row])
    es = [node for node in nodes if node.name == "e" and not node.is_upright]
    plain = [node for node in es if not node.script("sup") or spelled(node.script("sup")).isdigit()]
    is_analysis = any(node.text in ("ln", "log", "lim", "sum") for node in nodes) or any(
        n.kind == "bang" for m in nodes for n in m.marks
    )
    is_physical = any(re.match(r"(?:var)?epsilon_[0o]|hbar|m_e|k_B", name) for name in formula.values)
    others = formula.values - {"e", "pi", "i", "x", "y"}
    return (
        bool(plain) and "e" in formula.values and (is_physical or (len(others) > 1 and plain == es and not is_analysis))
    )


def primed_names(formulas: Sequence[Sightings]) -> set[str]:
    """The names whose prime is a derivative, and does not mark another frame, a source point or a later value."""
    primes: Counter[str] = Counter()
    for formula in formulas:
        primes |= Counter(formula.primes)
    operands = [operand for formula in formulas for operand in formula.operands]
    variables = {x for operand in operands for x in operand.variables if not operand.is_partial}
    variables |= {name for formula in formulas for name in formula.integration_variables}
    dotted = {o.names[0] for o in operands if o.is_lone and o.names and o.variables == ("t",)}
    varying = {o.names[0] for o in operands if o.is_lone and o.names and not o.is_partial} - dotted
    varying |= {name for formula in formulas for name, arguments in formula.calls if len(arguments) == 1}
    possible = {name for name in primes if f"{name}'" not in variables | dotted and "t" not in primes}
    found = {name for name in possible if name in varying or (primes[name] > 1 and name not in dotted)}
    is_point = "x" in primes and "x" not in found
    found |= {name for name in possible if name.partition("_")[0] in _USUALLY_PRIMED and not is_point}
    if found or any(not operand.variables for operand in operands):
        found |= {name for name in possible if name.partition("_")[0] in _OFTEN_PRIMED and name not in dotted}
    return found


def subscript_variables(rows: Sequence[Row]) -> set[str]:
    """The variables of a section that writes u_t and u_x for derivatives, and not for a period or a component."""
    scripts: dict[str, set[str]] = {}
    for node in _nodes(rows):
        if node.text in _FIELDS and re.fullmatch("[xyzt]{1,4}", sub := spelled(node.script("sub"))):
            scripts.setdefault(node.text, set()).add(sub)
    evolving = [found for found in scripts.values() if found & {"t", "tt"} and found & {"x", "xx", "xxx"}]
    harmonic = [scripts[name] for name in ("u", "f", "phi", "psi") if {"xx", "yy"} <= scripts.get(name, set())]
    return {letter for found in (*evolving, *harmonic) for script in found for letter in script}
