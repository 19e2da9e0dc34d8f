"""What the names of one section of a document stand for, as its formulas and its prose show."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from derivations.readers.formulas.syntax import Row

#: What a differential such as dU is taken along, where no variable is in sight. No name is spelled like this.
HIDDEN_PARAMETER = "τ"


@dataclass(frozen=True)
class Quantities:
    """The outcome of the census of a section. That of a claim file is empty: there each formula speaks for itself."""

    #: For each quantity that varies, the variables that it depends on directly.
    dependence: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    #: The same as seen from single formulas, since y may be y(x) in one example and y(t) in the next.
    nearby: Mapping[Row, Mapping[str, tuple[str, ...]]] = field(default_factory=dict, repr=False)
    #: Names that are taken to vary only because of their definition, or their place in an operand.
    inferred: frozenset[str] = frozenset()
    #: Names that something is differentiated by.
    variables: frozenset[str] = frozenset()
    #: Names that something is integrated over.
    integration_variables: frozenset[str] = frozenset()
    #: Names such as the x of x(t), which a partial derivative by something else holds fixed.
    coordinates: frozenset[str] = frozenset()
    #: Names that the prose calls constant.
    constants: frozenset[str] = frozenset()
    #: Names that somewhere stand without a bracket after them, and names that somewhere take an argument.
    values: frozenset[str] = frozenset()
    functions: frozenset[str] = frozenset()
    #: Letters that somewhere stand outside a superscript that holds only letters.
    bases: frozenset[str] = frozenset()
    #: Letters that somewhere carry a running index.
    sequences: frozenset[str] = frozenset()
    #: Letters that somewhere count steps in a subscript, as t does in x_{t+1}.
    steps: frozenset[str] = frozenset()
    #: Built-in names that the author has taken for something else: a charge e, a current i, a current I_1(s).
    own: frozenset[str] = frozenset()
    #: Built-in constants that are probably the author's own quantities, though nothing says so.
    doubtful: frozenset[str] = frozenset()
    #: Names whose prime is a derivative.
    primed: frozenset[str] = frozenset()
    #: Variables that make a partial derivative when they stand in a subscript, as in u_t = u_xx.
    subscript_variables: frozenset[str] = frozenset()
    #: Runs of letters that are one name, such as KE.
    words: frozenset[str] = frozenset()
    #: Names that stand for vectors, matrices or operators.
    arrays: frozenset[str] = frozenset()
    #: Whether the section calculates with complex numbers, so that a star is a conjugate and not a label.
    is_complex: bool = True
    #: Whether a hat marks an operator or a unit vector, and not an estimate or an amplitude.
    has_operators: bool = True
    #: Whether δx is one name, and whether d is somewhere a quantity of its own.
    has_variations: bool = False
    is_d_taken: bool = True
    #: Whether differentials follow Itô's rules, and not those of ordinary calculus.
    is_stochastic: bool = False
    #: The letters of the special functions that the prose has named.
    families: frozenset[str] = frozenset()

    def depends_on(self, name: str) -> tuple[str, ...]:
        """The variables that a name depends on directly."""
        return self.dependence.get(name, ())

    def is_constant(self, name: str) -> bool:
        """Whether the prose calls a name constant."""
        return name in self.constants

    def kind(self, name: str) -> str:
        """One of "array", "constant", "function", "variable" and "number"."""
        if name in self.arrays:
            return "array"
        if name in self.constants:
            return "constant"
        if name in self.dependence or name in self.functions:
            return "function"
        return "variable" if name in self.variables else "number"

    def seen_from(self, formula: Row) -> "Quantities":
        """The quantities as they are meant in one formula of the section."""
        return replace(self, dependence=self.nearby[formula]) if self.nearby and formula in self.nearby else self
