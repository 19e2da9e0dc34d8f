"""A scope made ready for one section."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from derivations.readers.formulas.census import meanings
from derivations.readers.formulas.census.dependence import Dependences
from derivations.readers.formulas.census.sightings import Sightings
from derivations.readers.formulas.census.words import words
from derivations.readers.formulas.patterns.compounds import is_prefix, with_names
from derivations.readers.formulas.patterns.differentials import lone_ds
from derivations.readers.formulas.quantities import Quantities
from derivations.readers.formulas.scope import Scope
from derivations.readers.formulas.statements import Declaration, Kind, Role, Statement
from derivations.readers.formulas.syntax import Row, rows_within, spelled
from derivations.readers.formulas.usage import INDEX_LETTERS, Usage

_STOCHASTIC = re.compile(r"Brownian|Wiener|\bIt[oôō]\b|stochastic (?:calc|diff|integ)")
_ARRAYS = (Kind.MATRIX, Kind.VECTOR, Kind.OPERATOR)


def in_section(scope: Scope, statements: Sequence[Statement]) -> Scope:
    """The scope with the quantities of the section that these statements make up."""
    declarations = [declaration for statement in statements for declaration in statement.declarations]
    declarations += [d for s in statements if scope.is_document for d in meanings.eigenproblem(s.formula.row)]
    kinds = dict(scope.kinds)
    for declaration in declarations:
        said = f"{kinds.get(declaration.name, '')} {declaration.kind} {declaration.noun}".split()
        kinds[declaration.name] = " ".join(dict.fromkeys(said))
    scope = replace(scope, section=tuple(s.formula.row for s in statements if s.formula.row), kinds=kinds)
    if not scope.is_document:
        return scope
    rows = [s.formula.row for s in statements if s.formula.row and s.role not in (Role.ASSUME, Role.FORGET)]
    prose = " ".join(dict.fromkeys(statement.prose for statement in statements))
    return replace(scope, quantities=census(rows, declarations, prose, scope.quantities))


def census(written: Sequence[Row], declarations: Sequence[Declaration], prose: str, before: Quantities) -> Quantities:
    """The quantities of some formulas. What an earlier section has shown of the notation as a whole still holds."""
    arrays = {declaration.name for declaration in declarations if declaration.kind in _ARRAYS}
    notation = Quantities(
        words=frozenset(words(written, arrays)),
        arrays=frozenset(arrays),
        subscript_variables=frozenset(meanings.subscript_variables(written)),
        is_complex=meanings.is_complex(written, prose),
        has_operators=meanings.has_operators(written, prose),
        has_variations=is_prefix("delta", *written) and _is_varied(written),
        families=frozenset(meanings.families(prose)) | before.families,
        is_d_taken=any(after is None and not d.is_upright for row in written for d, after in lone_ds(row)),
    )
    rows = [with_names(row, notation) for row in written]
    formulas = [Sightings.of(row, notation.is_d_taken) for row in rows]
    constants = {
        d.name
        for d in declarations
        if d.kind is Kind.CONSTANT or (d.kind is Kind.ARBITRARY and "function" not in d.noun)
    }
    is_stochastic = bool(_STOCHASTIC.search(prose)) or any(_has_noise(formula) for formula in formulas)
    declared = {d.name: d.variables for d in declarations if d.variables}
    primed = meanings.primed_names(formulas)
    dependences = Dependences(formulas, primed, constants, declared)
    views = [dependences.seen_from(place) for place in range(len(rows))]
    own, doubtful = meanings.own_constants(rows, formulas, declarations, prose)
    units = meanings.imaginary_units(rows)
    usages = [Usage.of(row) for row in rows]
    indexed = {letter for usage in usages for letter in usage.sequences}
    steps = frozenset(letter for usage in usages for letter in usage.steps)
    nodes = (node for formula in rows for row in rows_within(formula) for node in row if node.kind == "letter")
    indexed |= {node.text for node in nodes if spelled(node.script("sub")) in steps - INDEX_LETTERS - {"T"}}
    ordinary = {name for name, found in dependences.stretches.items() if not any(s.partial for s in found)}
    return replace(
        notation,
        dependence={name: variables for view in reversed(views) for name, variables in view.items()},
        nearby=dict(zip(written, views, strict=True)) if len({id(view) for view in views}) > 1 else {},
        inferred=frozenset(dependences.inferred),
        variables=frozenset(dependences.variables),
        integration_variables=frozenset(dependences.integration_variables),
        coordinates=frozenset((dependences.partial_variables | set("xyz")) & ordinary),
        constants=frozenset(constants - dependences.stretches.keys()),
        values=frozenset(dependences.values),
        functions=frozenset({name for formula in formulas for name in formula.functions} | declared.keys()),
        sequences=frozenset(indexed - {name.partition("_")[0] for name in dependences.variables if "_" in name}),
        own=frozenset(
            own | {d.name for d in declarations if d.kind in (Kind.QUANTITY, Kind.FUNCTION)} - {"e", "i", "j", "pi"}
        ),
        doubtful=frozenset(
            doubtful | (before.own | before.doubtful) & {"e", "i", "j"} - units - own - ({"e"} - doubtful)
        ),
        steps=steps,
        bases=frozenset({name for row in rows for name in _bases(row)} | {d.name for d in declarations}),
        primed=frozenset(primed),
        is_stochastic=is_stochastic,
    )


def _bases(row: Row) -> Iterator[str]:
    for node in row:
        yield node.text
        scripts = [mark.rows[0] for mark in node.marks if mark.rows]
        if spelled(node.script("sub")) == "T" and any(other.kind == "dots" for other in row):
            yield "T"  # The last index of x_0 + … + x_T.
        is_label = node.kind != "big" and node.text != "e"
        for inner in (*node.rows, *(s for s in scripts if not (is_label and all(part.is_name for part in s)))):
            yield from _bases(inner)


def _has_noise(formula: Sightings) -> bool:
    """Whether a formula reads like dS = a dt + b dW."""
    noises = [name for name in formula.differentials[1:] if re.fullmatch(r"[WBZ](?:tilde)?(?:_.*)?", name)]
    return "t" in formula.differentials and bool(noises)


def _is_varied(rows: Sequence[Row]) -> bool:
    """Whether δx is a small change, and not a rate δ times x: it then stands under a limit or a line, or beside δy."""
    pairs = [pair for formula in rows for row in rows_within(formula) for pair in itertools.pairwise(row)]
    followers = {after.text for node, after in pairs if node.name == "delta" and after.kind == "letter"}
    alone = any(len(row) == 2 and row[0].name == "delta" for formula in rows for row in rows_within(formula))
    return (
        len(followers) > 1
        or alone
        or any(
            len(row) > 2 and row[0].name == "delta" and row[2].kind == "relation"
            for formula in rows
            for row in rows_within(formula)
        )
    )
