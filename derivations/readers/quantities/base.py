"""A reader that knows the kinds of its names."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import sympy as sp

from derivations.physics import nodes
from derivations.physics.nodes import Rank, rank
from derivations.readers.formulas import guards, terms
from derivations.readers.formulas.arrays import CALLS
from derivations.readers.formulas.patterns.compounds import rewritten
from derivations.readers.formulas.rows import Cursor, FormulaReader
from derivations.readers.formulas.scope import Choices, Scope
from derivations.readers.formulas.syntax import Node, Row, Unusual, rows_within, spelled
from derivations.readers.formulas.terms import Term
from derivations.readers.formulas.varying import Varying
from derivations.readers.quantities.kinds import Kinds

_HEADS = {Rank.SCALAR: sp.Symbol, Rank.COLUMN: nodes.Vector, Rank.MATRIX: nodes.Operator}


class KindedReader(FormulaReader):
    """Names are plain symbols here. What they depend on is settled when the line is checked."""

    def __init__(self, kinds: Kinds, formula: Row, scope: Scope, choices: Choices, is_latex: bool, sign: int) -> None:
        self.kinds = kinds
        super().__init__(formula, scope, choices, is_latex, sign)
        self.dependence = self.quantities.dependence
        self.quantities = replace(self.quantities, dependence={}, nearby={}, primed=frozenset())
        self.varying = Varying(self.quantities, self.symbol)
        self.has_units = kinds.has_units or any(node.kind == "unit" for node in everything(self.formula))
        #: Under an integral over a surface, n̂ is its normal.
        self.is_on_surface = False
        #: Whether the term that is being read is summed over its repeated indices.
        self.has_components = False

    def named(self, row: Row) -> Row:
        row = super().named(row)
        return rewritten(row, self._with_transposes) if self.kinds.primes_transpose else row

    def _with_transposes(self, row: Row) -> Row:
        turn = Node("sup", rows=((Node("symbol", "⊤"),),))
        return tuple(
            node.without("prime").marked(turn)
            if node.primes == 1 and (node.is_bracket or self.kinds.rank(node) is not Rank.SCALAR)
            else node
            for node in row
        )

    def at_most_linear_in_vectors(self, term: Term) -> Term:
        return term

    def is_array(self, name: str) -> bool:
        return self.kinds.ranks.get(name, Rank.SCALAR) is not Rank.SCALAR

    def has_arrays(self, row: Iterable[Node]) -> bool:
        """Whether a vector, a matrix or a ket stands anywhere in a row."""
        return self.kinds.has_arrays(row) or any(node.kind == "matrix" for node in everything(row))

    def unknown(self, nodes_: Sequence[Node], kind: Rank | None = None) -> Term:
        """A construct as an unknown of some rank, which depends on all the names in it."""
        text = spelled(nodes_).replace("␣", "").strip()
        if not self.scope.is_document:
            raise Unusual(f"{text} cannot be checked", nodes_[0].at)
        kind = kind or self._likely_rank(nodes_)
        ranks = {node.name: self.kinds.rank(node) for node in everything(nodes_) if node.kind == "letter"}
        names = [n for n in self.usage.names_in(tuple(nodes_), self.bound) if n != "nabla" and n not in CALLS]
        arguments = [head(name, ranks.get(name, Rank.SCALAR)) for name in names]
        self.opaque.add(text)
        symbol = head(f"⟦{text}⟧".replace("_", "˯"), Rank.COLUMN if kind is Rank.ROW else kind)
        value = nodes.Value(symbol, *arguments) if arguments else symbol
        return Term(nodes.Adjoint(value) if kind is Rank.ROW else value, text)

    def linear(self, over: Row, body: Term, variables: Sequence[str], whole: Sequence[Node]) -> Term:
        """A sum or an integral whose range is only a text, so that nothing but its linearity is used."""
        if not self.scope.is_document:
            return self.unknown(whole)
        text = spelled(whole).replace("␣", "").strip()
        self.opaque.add(text)
        tag = whole[0].text + spelled(over).replace("␣", "")
        inside = [name for node in everything(over) if (name := node.name) in self.bound and name not in variables]
        return Term(nodes.Linear(body.value, tag, " ".join(variables), sp.Tuple(*map(self.symbol, inside))), text)

    def _likely_rank(self, row: Sequence[Node]) -> Rank:
        """A number where the notation shows one. Else a matrix, of which least is assumed, or a vector."""
        first = row[0]
        is_closed = first.kind == "group" and first.text in ("|", "‖", "⟨")
        is_function = (
            first.is_name and self.kinds.rank(first) is Rank.SCALAR and first.text not in ("nabla", "d", "partial")
        )
        if is_closed or (is_function and first.text != "diag") or not self.has_arrays(row):
            return Rank.SCALAR
        ranks = {self.kinds.rank(node) for node in everything(row)}
        has_ket = any(node.text == "|⟩" for node in everything(row))
        return Rank.MATRIX if Rank.MATRIX in ranks and Rank.COLUMN not in ranks and not has_ket else Rank.COLUMN


class KindedCursor(Cursor):
    """A place in a row of such a reader."""

    reader: KindedReader

    def unknown_since(self, before: Sequence[Node], kind: Rank | None = None) -> Term:
        """All that was taken since the row looked like this, as an unknown."""
        return self.reader.unknown(before[: max(len(before) - len(self.nodes), 1)], kind)


def head(name: str, kind: Rank) -> sp.Symbol:
    """The symbol of a name of this rank."""
    return _HEADS[kind](name)


def everything(row: Iterable[Node]) -> list[Node]:
    """The nodes of a row and of all rows inside it."""
    return [node for inner in rows_within(tuple(row)) for node in inner]


def made(node: type[nodes.Node], form: str, *parts: Term) -> Term:
    """A node over some terms, with its text in this form."""
    return Term(node(*(part.value for part in parts)), form.format(*(part.text for part in parts)))


def product(factors: Sequence[Term]) -> Term:
    """The product of the factors in their order. Kets that stand side by side make a tensor product, as bras do."""
    merged: list[Term] = []
    for factor in factors:
        kind = rank(factor.value)
        is_state = kind in (Rank.COLUMN, Rank.ROW) and any(
            map(nodes.is_ket, factor.value.atoms(nodes.Vector, nodes.State))
        )
        if is_state and merged and rank(merged[-1].value) is kind:
            merged[-1] = made(nodes.Tensor, "{} ⊗ {}", merged[-1], factor)
        else:
            merged.append(factor)
    if len(merged) == 1:
        return merged[0]
    values = [factor.value for factor in merged]
    guards.finite(*values)
    texts = [merged[0].within(terms.Rank.PRODUCT), *(factor.within(terms.Rank.POWER) for factor in merged[1:])]
    return Term(guards.checked(nodes.chain(*values)), "*".join(texts), terms.Rank.PRODUCT)
