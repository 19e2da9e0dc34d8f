"""Which names of a section are vectors and which are matrices, from their fonts, the prose and their company."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from derivations.physics.nodes import Rank
from derivations.readers.formulas.arrays import CALLS, FONT, is_levi_civita, is_mean
from derivations.readers.formulas.patterns.differentials import with_calculus
from derivations.readers.formulas.patterns.labels import is_transpose
from derivations.readers.formulas.patterns.operators import terms_of
from derivations.readers.formulas.scope import Scope
from derivations.readers.formulas.syntax import Node, Row, mentions, rows_within, spelled, split
from derivations.readers.formulas.usage import INDEX_LETTERS

AXES = ("x", "y", "z", "r", "rho", "varrho", "s", "theta", "phi", "varphi")
_DECORATION = re.compile(r"^[Δδ]|(?<=[A-Za-z])(?:bold|vec|hat|tilde|bar|cal|sf|bb)+$")
_MATRIX_WORDS = {"matrix", "operator", "hermitian", "unitary", "invertible"}
_NO_ARRAYS = ("nabla", "partial", "d", "pi", "hbar", "i", "j", "oo", "t")
_USUAL_VECTORS = re.compile(r"[abcefghpqrsuvwxyz]|beta|theta|mu|(?:var)?epsilon|phi|psi|xi|delta")
_USUAL_MATRICES = re.compile(r"[A-DF-IMP-SU-Z]|Sigma|Lambda")
#: In quantum mechanics these are vectors whose components do not commute.
_VECTOR_OPERATORS = ("L", "S", "J", "sigma", "p", "P", "pi", "Pi", "alpha")
_END = Node("end")


def letter_of(node: Node) -> str:
    """A name without its font, accents and scripts."""
    return _DECORATION.sub("", node.text)


def is_capital(node: Node) -> bool:
    """Whether the letter of a name is a capital."""
    return letter_of(node)[:1].isupper()


def key_of(node: Node) -> str:
    """What the names have in common that share a kind: all bold E's do, and x_i and x_j, but not x and x_i."""
    sub = node.script("sub")
    if not sub or FONT.search(node.text) or "hat" in node.text:
        return node.text
    is_index = all(not part.is_name or part.name in (*INDEX_LETTERS, "t") for part in sub)
    count = sum(part.kind != "comma" for part in sub) if not any(part.kind == "sign" for part in sub) else 1
    return (
        node.text + "_" * max(count, len(spelled(sub)) * spelled(sub).isdigit())
        if is_index
        else node.without("prime").name
    )


@dataclass
class Kinds:
    """What a section shows of its quantities."""

    ranks: dict[str, Rank] = field(default_factory=dict)
    #: Names whose rank is a guess, so that nothing is refuted for it.
    guessed: set[str] = field(default_factory=set)
    #: The texts of all its names, and those that stand alone in a mean.
    texts: set[str] = field(default_factory=set)
    random: set[str] = field(default_factory=set)
    #: Names that stand alone after a ∇.
    fields: set[str] = field(default_factory=set)
    #: The ends of the sums that have them: by the index, and a letter that carries it in the same formula.
    ranges: dict[tuple[str, str], tuple[Row, Row]] = field(default_factory=dict)
    is_document: bool = False
    is_quantum: bool = False
    is_spatial: bool = False
    has_means: bool = False
    has_epsilon: bool = False
    #: Whether printed numbers are rounded even in a formula without units.
    has_units: bool = False
    #: Whether |0⟩ and |1⟩ are the basis of a qubit, and not the first two of many states.
    has_qubits: bool = False
    #: Whether X′X is meant for XᵀX.
    primes_transpose: bool = False

    def rank(self, node: Node) -> Rank:
        """What sort of value a name has."""
        if not node.is_name:
            return Rank.SCALAR
        key = key_of(node)
        if key in self.ranks:
            return self.ranks[key]
        if key == f"{node.text}_" and is_capital(node) and self.ranks.get(node.text) is Rank.MATRIX:
            return Rank.MATRIX
        return Rank.SCALAR

    def is_vector_operator(self, node: Node) -> bool:
        """Whether a name may be a vector of operators, as the angular momentum is."""
        is_hatted = "hat" in node.text and letter_of(node) in ("r", "R", "A", "E", "B", "mu")
        is_usual = letter_of(node) in _VECTOR_OPERATORS or (is_hatted and not self.is_spatial)
        is_plainly = "hat" in node.text and letter_of(node) in ("L", "S", "J", "p", "sigma") and not self.is_document
        return (is_plainly or (self.is_quantum and is_usual)) and bool(FONT.search(node.text))

    def has_arrays(self, row: Iterable[Node]) -> bool:
        """Whether a vector, a matrix or a ket stands anywhere in a row."""
        found = (node for inner in rows_within(tuple(row)) for node in inner)
        return any(self.rank(node) is not Rank.SCALAR or node.text in ("nabla", "|⟩", "⟨|") for node in found)

    def has_mean(self, row: Row) -> bool:
        """Whether an E(…) stands in a row, in a section where that is a mean."""
        pairs = (pair for inner in rows_within(row) for pair in pairwise(inner))
        return self.has_means and any(a.text == "E" and b.is_bracket for a, b in pairs)

    @property
    def sure_matrices(self) -> set[str]:
        """The names that are matrices beyond doubt."""
        return {name for name, kind in self.ranks.items() if kind is Rank.MATRIX} - self.guessed

    @property
    def has_plain_arrays(self) -> bool:
        """Whether the author writes vectors or matrices like any other letter."""
        return any(not FONT.search(key) and "hat" not in key for key in self.ranks)


def kinds_of(rows: Sequence[Row], scope: Scope, is_quantum: bool = False) -> Kinds:
    """The kinds in some formulas. ``is_quantum`` tells that earlier ones were about quantum mechanics."""
    return _Census(rows, scope, is_quantum).kinds


def _is_gram_product(turned: Node, plain: Node) -> bool:
    """Whether the two are X′ and X, or 𝐗ᵢ′ and 𝐗ᵢ."""
    is_same = turned.without("prime").name == plain.name and not plain.without("sub").marks
    return (
        turned.primes == 1
        and turned.is_name
        and is_capital(turned)
        and is_same
        and ("bold" in plain.text or not plain.marks)
    )


def ranges_in(formula: Row) -> dict[tuple[str, str], tuple[Row, Row]]:
    """The ends of the sums of a formula, by their index and each letter that carries it."""
    found: dict[tuple[str, str], tuple[Row, Row]] = {}
    for node in (node for row in rows_within(formula) for node in row if node.text == "sum" and node.script("sup")):
        if len(ends := split(node.script("sub"), "relation")) == 2 and len(ends[0]) == 1:
            index = ends[0][0].name
            found |= {(index, letter): (ends[1], node.script("sup")) for letter in carriers(formula, index)}
    return found


def carriers(formula: Row, index: str) -> list[str]:
    """The letters of a formula that have this index in their subscript; a bar stands for a ket that it labels."""
    nodes = [node for row in rows_within(formula) for node in row]
    letters = [node.text for node in nodes if node.is_name and mentions(node.script("sub"), index)]
    return letters + ["|" for node in nodes if node.text == "|⟩" and spelled(node.rows[0]) == index]


class _Census:
    def __init__(self, formulas: Sequence[Row], scope: Scope, is_quantum: bool) -> None:
        self.scope, self.kinds = scope, Kinds(is_document=scope.is_document)
        self.rows = [_shown(row) for formula in formulas for row in rows_within(formula)]
        self.nodes = [node for row in self.rows for node in row]
        self.pairs = [pair for row in self.rows for pair in pairwise((*row, _END))]
        self._note_subject(is_quantum)
        self._note_declared()
        for formula in formulas:
            self.kinds.ranges = ranges_in(formula) | self.kinds.ranges
        for row in self.rows:
            for before, node, after in zip((_END, *row), row, (*row[1:], _END), strict=False):
                self._note_company(before, node, after)
        for node in self.nodes:
            self._note_font(node)
        for _ in range(3):
            for formula in formulas:
                self._balance(formula)
            self._note_products()
        self._note_capitals()

    def _set(self, node: Node, rank: Rank, is_guess: bool = False) -> None:
        is_free = (
            node.is_name
            and node.text not in (*_NO_ARRAYS, *CALLS)
            and (node.kind == "letter" or not self._is_word(node))
        )
        is_scalar = {"scalar", "integer"} & {*self.scope.kinds.get(node.name, "").split()} and not FONT.search(
            node.text
        )
        if is_free and not is_scalar and key_of(node) not in self.kinds.ranks:
            self.kinds.ranks[key_of(node)] = rank
            self.kinds.guessed |= {key_of(node)} if is_guess else set()

    def _is_word(self, node: Node) -> bool:
        return (node, "(") in ((a, b.text) for a, b in self.pairs) or node.text in ("exp", "log", "ln", "sin", "cos")

    def _note_subject(self, is_quantum: bool) -> None:
        kinds, nodes = self.kinds, self.nodes
        texts = kinds.texts = {node.text for node in nodes if node.is_name}
        brackets = [node for node in nodes if node.kind == "group" and node.text in ("|⟩", "⟨|", "⟨")]
        labels = [spelled(part) for node in brackets for part in _labels(node)]
        has_commutator = any("hat" in spelled([node]) for node in nodes if _is_pair(node, "["))
        kinds.is_quantum = is_quantum or bool(labels) or "hbar" in texts or has_commutator
        kinds.has_qubits = not any(re.fullmatch(r"[2-9]|[nm](?:[-+]\d)?", label) for label in labels)
        kinds.has_qubits &= not texts & {"ahat", "bhat"} and (not texts & {"a", "hbar"} or "1" in labels)
        has_del = any(a.text == "nabla" and (b.kind == "times" or a.script("sup")) for a, b in self.pairs)
        is_dotted = any(a.kind == "times" and a.text in "·×" and b.text.endswith("hat") for a, b in self.pairs)
        has_cross = any(a.text == "×" and FONT.search(b.text) for a, b in self.pairs)
        hats = {letter_of(node) for node in nodes if node.is_name and "hat" in node.text and not node.marks}
        has_basis = len(hats & {"x", "y", "z"}) > 1 or bool(hats & {"i", "j"}) or {"r", "theta"} <= hats
        has_basis |= any(letter_of(n) == "e" != n.text and spelled(n.script("sub")) in AXES for n in nodes)
        has_words = any(
            CALLS.get(text) in ("div", "curl", "cross", "laplacian", "flux", "circulation") for text in texts
        )
        has_words |= any(text.endswith("_integral") for text in texts)
        is_said = "coordinates" in self.scope.kinds or any(node.text in ("oint", "oiint") for node in nodes)
        has_arrows = any("vec" in text for text in texts) and not any(self._is_turned(node) for node in nodes)
        kinds.is_spatial = bool(
            has_del
            or has_cross
            or has_words
            or is_said
            or has_arrows
            or ((is_dotted or has_basis) and not kinds.is_quantum)
        )
        kinds.has_means = any(CALLS.get(text) in ("Var", "Cov", "Ebb") for text in texts)
        kinds.has_means |= any(is_mean(*pair, kinds.is_document) for pair in self.pairs) and not kinds.is_spatial
        kinds.has_epsilon = any(map(is_levi_civita, nodes)) or "LeviCivita" in texts
        kinds.primes_transpose = not kinds.is_spatial and any(
            _is_gram_product(a, b) or (_is_gram_product(b, a) and "bold" in a.text) for a, b in self.pairs
        )
        for node, after in self.pairs:
            is_average = node.text == "E" or CALLS.get(node.text) in ("Var", "Cov", "Ebb")
            for item in (
                split(after.rows[0], "comma", "bar") if is_average and after.is_bracket and kinds.has_means else ()
            ):
                kinds.random |= {item[0].name} if len(item) == 1 and item[0].is_name else set()

    def _note_declared(self) -> None:
        is_document = self.scope.is_document
        for node in self.nodes:
            words = {*self.scope.kinds.get(node.name, "").split()} if node.is_name else set()
            is_current = not is_document or node.name in self.scope.quantities.arrays or FONT.search(node.text)
            if words and (is_current or (is_capital(node) and not self.kinds.is_spatial)):
                is_matrix = words & _MATRIX_WORDS or (words & {"symmetric", "orthogonal"} and not is_document)
                if "vector" in words and not (is_matrix and is_capital(node)):
                    self._set(node, Rank.COLUMN, is_guess=not is_current)
                elif is_matrix and not words & {"element", "elements", "entry", "entries"}:
                    self._set(node, Rank.MATRIX, is_guess=not is_current)

    def _is_turned(self, node: Node) -> bool:
        marks = [mark for mark in node.marks if mark.kind == "sup" and mark.rows[0]]
        if self.scope.is_document:
            return any(is_transpose(mark, self.scope.quantities) for mark in marks) or bool(
                node.primes and self.kinds.primes_transpose
            )
        return any(spelled(mark.rows[0]).lstrip("-") in ("T", "⊤", "†") for mark in marks)

    def _by_case(self, node: Node) -> None:
        is_operator = is_capital(node) or (self.kinds.is_quantum and not FONT.search(node.text))
        if "vec" not in node.text and not (self.kinds.is_spatial and FONT.search(node.text)):
            self._set(node, Rank.MATRIX if is_operator else Rank.COLUMN)

    def _note_marks(self, node: Node) -> None:
        if self._is_turned(node):
            for name in [node] if node.is_name else _last_names(node):
                self._by_case(name)
            for name in _names(node) if not node.is_name else ():
                self._set_if(is_capital(name), name, Rank.MATRIX)
        if node.is_name and FONT.search(node.text) and spelled(node.script("sup")) == "-1":
            self._set(node, Rank.MATRIX)

    def _note_company(self, before: Node, node: Node, after: Node) -> None:
        call = CALLS.get(node.text, CALLS.get(node.name))
        self._note_marks(node)
        if call in ("tr", "det", "inv", "transpose", "adjoint", "commutator", "anticommutator", "kron"):
            for name in _names(after) if after.is_bracket else [after]:
                is_usual = call in ("commutator", "anticommutator") or (
                    letter_of(name) == "rho" and self.kinds.is_quantum
                )
                self._set_if(is_capital(name) or is_usual, name, Rank.MATRIX)
                self._set_if(call == "transpose", name, Rank.COLUMN)
        if call in ("dot", "cross", "div", "curl", "norm", "flux", "circulation") and (
            after.is_bracket or after.is_name
        ):
            self._note_vectors(after, 1 if call in ("flux", "circulation") else None)
        if before.text == "nabla" and not before.script("sub") and after.kind in ("end", "sign", "relation"):
            self.kinds.fields |= {node.name} if node.is_name else set()
        if before.text == "nabla" and node.kind == "times":
            self._note_vectors(after)
        if node.kind == "group":
            self._note_bracket(before, node, after)
        if node.kind == "times" and node.text == "⊗":
            for name in (before, after):
                self._set_if(name.is_name and is_capital(name), name, Rank.MATRIX)

    def _set_if(self, condition: object, node: Node, rank: Rank, is_guess: bool = False) -> None:
        if condition:
            self._set(node, rank, is_guess)

    def _note_vectors(self, operand: Node, count: int | None = None) -> None:
        """In each term of a vector, the last name is one, unless a font or a call shows another."""
        for name in [operand] if operand.is_name else _last_names(operand, count):
            self._set(name, Rank.COLUMN)

    def _note_bracket(self, before: Node, node: Node, after: Node) -> None:
        kinds, parts = self.kinds, split(node.rows[0], "bar")
        is_commutator = (_is_pair(node, "[") and not before.is_name) or (
            _is_pair(node, "[") and before.text in ("i", "hbar")
        )
        if is_commutator and (kinds.is_quantum or all(map(is_capital, _names(node)))) and not kinds.has_means:
            for name in _last_names(node):
                self._set_if(not FONT.search(name.text) or is_capital(name), name, Rank.MATRIX)
            for name in _names(node):
                self._set_if(is_capital(name) and not FONT.search(name.text), name, Rank.MATRIX)
        elif (node.text == "‖" and not kinds.is_quantum) or (_is_pair(node, "⟨") and len(parts) == 1):
            for name in _last_names(node):
                self._set_if(not is_capital(name) or kinds.is_spatial or node.text == "⟨", name, Rank.COLUMN)
                self._set_if(not FONT.search(name.text), name, Rank.MATRIX, is_guess=True)
        acting = [before] * (node.text == "|⟩") + [after] * (node.text == "⟨|")
        acting += [name for part in parts[1:-1] for name in part] if node.text == "⟨" else []
        for name in acting:
            is_usual = (is_capital(name) and letter_of(name) not in "ECN") or letter_of(name) in ("sigma", "rho")
            is_alone = node.text == "⟨" and sum(part.is_name for part in acting) == 1 and is_capital(name)
            is_cell = key_of(name).endswith("__") and node.text != "⟨"
            if name.is_name and (is_usual or is_alone) and not is_cell and not FONT.search(name.text):
                self._set(name, Rank.MATRIX)

    def _note_font(self, node: Node) -> None:
        kinds = self.kinds
        if node.kind != "letter" and (self.scope.is_document or not re.fullmatch(r"(?:.|rho|phi|theta)hat", node.text)):
            return
        if node.kind == "letter" and FONT.search(node.text):
            is_matrix = (
                is_capital(node) and "vec" not in node.text and not kinds.is_spatial and not self._is_dotted(node)
            )
            is_tensor = kinds.is_spatial and is_capital(node) and self._acts_on_a_vector(node)
            self._set(node, Rank.MATRIX if is_matrix or is_tensor else Rank.COLUMN, is_guess=is_tensor)
        elif node.text.endswith("hat") and self.scope.quantities.has_operators:
            has_vector = bool({letter_of(node) + font for font in ("bold", "vec")} & kinds.texts)
            is_direction = letter_of(node) in (*AXES, *"ijknetu") or (has_vector and not kinds.is_quantum)
            if is_direction and (self._is_dotted(node) or (kinds.is_spatial and not kinds.is_quantum)):
                self._set(node, Rank.COLUMN)
            elif kinds.is_quantum or not self.scope.is_document or (is_capital(node) and not kinds.is_spatial):
                self._set(node, Rank.MATRIX)
        elif node.text == "sigma" and kinds.is_quantum and re.fullmatch(r"[xyzi-l123+-]", spelled(node.script("sub"))):
            self._set(node, Rank.MATRIX, is_guess=True)

    def _is_dotted(self, node: Node) -> bool:
        """Whether a name stands beside the · or × of a vector."""
        for row in self.rows:
            for a, sign, b in zip(row, row[1:], row[2:], strict=False):
                if sign.kind == "times" and sign.text in "·×" and node.text in (a.text, b.text):
                    other = b if a.text == node.text else a
                    is_vector = (
                        other.text == "nabla" or "vec" in other.text or (FONT.search(other.text) and sign.text == "×")
                    )
                    if is_vector or (FONT.search(other.text) and not any(map(self._is_turned, self.nodes))):
                        return True
        return False

    def _acts_on_a_vector(self, node: Node) -> bool:
        is_before = any(
            a.text == node.text and b.kind == "letter" and FONT.search(b.text) and "hat" not in b.text
            for a, b in self.pairs
        )
        return is_before and not self._is_dotted(node)

    def _note_products(self) -> None:
        """Where arrays are plain letters, the x of Ax is a vector, and so is the b of a × b."""
        kinds = self.kinds
        for node, after in self.pairs if kinds.has_plain_arrays and not kinds.is_quantum else ():
            is_acting = kinds.rank(node) is Rank.MATRIX or (kinds.rank(node) is Rank.COLUMN and self._is_turned(node))
            if is_acting and not FONT.search(node.text) and after.is_name:
                self._set_if(_USUAL_VECTORS.fullmatch(letter_of(after)), after, Rank.COLUMN, is_guess=True)
        for row in self.rows if kinds.has_plain_arrays else ():
            for a, sign, b in zip(row, row[1:], row[2:], strict=False):
                for known, other in ((a, b), (b, a)) if sign.text == "×" and not self.scope.is_document else ():
                    self._set_if(self._rank_of((known,)) is Rank.COLUMN, other, Rank.COLUMN)

    def _note_capitals(self) -> None:
        """Among matrices that are plain letters, another capital is sooner a matrix than a number."""
        kinds = self.kinds
        for pair in self.pairs * 2 if self.scope.is_document else ():
            for known, other in (pair, pair[::-1]):
                is_beside = kinds.rank(known) is Rank.MATRIX and not FONT.search(known.text) and "hat" not in known.text
                is_usual = other.kind == "letter" and _USUAL_MATRICES.fullmatch(letter_of(other))
                self._set_if(is_beside and is_usual and not key_of(other).endswith("__"), other, Rank.MATRIX, True)

    def _balance(self, row: Row) -> None:
        """The terms of an equation have one rank. Where one is a vector, so is a name in each of the others."""
        terms = [term for side in split(_shown(row), "relation") for term in terms_of(side)]
        ranks = [self._rank_of(term) for term in terms]
        for term, own in zip(terms, ranks, strict=True):
            if not self.scope.is_document and (operand := _differentiated(term)):
                self._set_if(Rank.COLUMN in ranks and own in (Rank.SCALAR, None), operand, Rank.COLUMN)
            names = [node for node in term if node.is_name]
            if own is Rank.SCALAR and names and term[-1].is_name and len(split(row, "comma")) == 1:
                is_plain = (
                    self.kinds.has_plain_arrays and not self.kinds.is_quantum and not FONT.search(spelled(row[:1]))
                )
                if Rank.COLUMN in ranks and (not self.scope.is_document or (is_plain and not self.kinds.is_spatial)):
                    self._set(names[-1], Rank.COLUMN, is_guess=self.scope.is_document)
                elif key_of(names[0]).endswith("__"):
                    continue
                elif Rank.MATRIX in ranks and len(names) == 1 and (is_capital(names[0]) or names[0].text == "rho"):
                    is_head = term == terms[0] and letter_of(names[0]) != "E"
                    self._set_if(
                        is_head or is_plain or names[0].text == "I", names[0], Rank.MATRIX, is_guess=not is_head
                    )
        for node in row:
            if node.is_bracket:
                self._balance(node.rows[0])

    def _rank_of(self, term: Row) -> Rank | None:
        """The rank of a product, if it is plain to see."""
        ranks: list[Rank] = []
        nodes = [node for node in term if node.kind not in ("sign", "number", "over") and node.text != "*"]
        if nodes[1:] and nodes[0].text == "nabla" and not nodes[0].marks:
            return None if nodes[1].text == "·" or any(node.text == "·" for node in nodes) else Rank.COLUMN
        for before, node in zip([_END, *nodes], nodes, strict=False):
            call = CALLS.get(before.text)
            if node.text in CALLS:
                continue
            if call and call not in ("laplacian", "inv"):
                own = Rank.COLUMN if call in ("grad", "curl", "cross") else None
            elif (
                node.is_bracket
                and len(split(node.rows[0], "comma")) == 1
                and (call or not before.is_name or self.kinds.rank(before) is not Rank.SCALAR)
            ):
                inner = {self._rank_of(part) for part in terms_of(_shown(node.rows[0]))}
                own = next((rank for rank in (Rank.COLUMN, Rank.ROW, Rank.MATRIX, Rank.SCALAR) if rank in inner), None)
            elif node.kind == "frac" and not any(self.kinds.rank(name) is not Rank.SCALAR for name in _names(node)):
                own = Rank.SCALAR
            else:
                own = self.kinds.rank(node) if node.is_name and node.text != "nabla" else None
            if own is None or (
                own is Rank.COLUMN
                and node.script("sup")
                and not self._is_turned(node)
                and spelled(node.script("sup")).isdigit()
            ):
                return None
            ranks += [own.transposed if self._is_turned(node) else own] * (own is not Rank.SCALAR)
        if not ranks:
            return Rank.SCALAR
        if all(rank is Rank.MATRIX for rank in ranks[:-1]):
            return ranks[-1]
        return Rank.MATRIX if ranks == [Rank.COLUMN, Rank.ROW] else None


def _shown(row: Row) -> Row:
    return tuple(node for node in row if node.kind != "space")


def _differentiated(term: Row) -> Node | None:
    """The H of a term such as μ ∂H/∂t, unless a font or a call shows another vector in it."""
    *factors, last = with_calculus(term) or [_END]
    if last.is_bracket and factors and factors[-1].text in ("diff", "Derivative"):
        operand, factors = split(last.rows[0], "comma")[0], factors[:-1]
    else:
        operand = last.rows[0] if last.kind == "derivative" else ()
    has_other = any(node.text in (*CALLS, "nabla") or FONT.search(node.text) or "hat" in node.text for node in factors)
    return operand[0] if len(operand) == 1 and not has_other else None


def _is_pair(node: Node, bracket: str) -> bool:
    if node.kind != "group" or node.text != bracket:
        return False
    items = split(node.rows[0], "comma")
    return len(items) == 2 and all(
        any(part.is_name for part in rows) for item in items for rows in [[n for r in rows_within(item) for n in r]]
    )


def _labels(bracket: Node) -> list[Row]:
    """What names the states in a bra, a ket or both."""
    parts = split(bracket.rows[0], "bar")
    return [bracket.rows[0]] if bracket.text != "⟨" else [parts[0], parts[-1]] * (len(parts) > 1)


def _names(node: Node) -> Iterator[Node]:
    """The names inside a bracket or a fraction, but not those in scripts."""
    for row in node.rows:
        for part in row:
            yield from [part] if part.is_name else _names(part)


def _last_names(bracket: Node, count: int | None = None) -> Iterator[Node]:
    """The last name of each term in a bracket, unless something else in the term may be what the bracket is about."""
    for item in split(_shown(bracket.rows[0]), "comma")[:count] if bracket.kind == "group" else ():
        for term in terms_of(item):
            has_other = any(
                node.text in (*CALLS, "nabla")
                or FONT.search(node.text)
                or "hat" in node.text
                or node.kind in ("over", "big")
                for node in term
            )
            if has_other or not term:
                continue
            if term[-1].is_name:
                yield term[-1]
                yield from (a for a, sign in pairwise(term) if sign.text == "×" and a.is_name)
            elif (
                term[-1].is_bracket
                and not (term[1:] and term[-2].is_name)
                and len(split(term[-1].rows[0], "comma")) == 1
            ):
                yield from _last_names(term[-1])
