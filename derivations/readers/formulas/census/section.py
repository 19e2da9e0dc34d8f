"""A scope made ready for one section."""

from collections.abc import Sequence
from dataclasses import replace

from derivations.readers.formulas.quantities import Quantities
from derivations.readers.formulas.scope import Scope
from derivations.readers.formulas.statements import Kind, Statement


def in_section(scope: Scope, statements: Sequence[Statement]) -> Scope:
    """The scope with the quantities of the section that these statements make up."""
    declarations = [declaration for statement in statements for declaration in statement.declarations]
    kinds = dict(scope.kinds)
    for declaration in declarations:
        words = f"{kinds.get(declaration.name, '')} {declaration.kind} {declaration.noun}".split()
        kinds[declaration.name] = " ".join(dict.fromkeys(words))
    rows = tuple(statement.formula.row for statement in statements if statement.formula.row)
    constants = frozenset(declaration.name for declaration in declarations if declaration.kind is Kind.CONSTANT)
    return replace(scope, section=rows, kinds=kinds, quantities=Quantities(constants=constants))
