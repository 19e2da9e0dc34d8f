"""A wrapper that keeps SymPy from guessing the sign of a constant."""

from typing import Any

import sympy as sp


class Guarded(sp.Function):
    """A constant with its sign: -1, 0 or 1, i if it is not real, or UNKNOWN. It prints as itself.

    >>> tiny = Guarded(sp.acosh(1 + sp.Rational(1, 10**7)), 1)
    >>> tiny, tiny.is_positive
    (acosh(10000001/10000000), True)
    """

    #: In the place of a sign.
    UNKNOWN = sp.Integer(2)

    def _eval_is_extended_real(self) -> bool | None:
        return None if self.args[1] == self.UNKNOWN else bool(self.args[1] != sp.I)

    def _eval_is_extended_positive(self) -> bool | None:
        return None if self.args[1] == self.UNKNOWN else bool(self.args[1] == 1)

    def _eval_is_extended_negative(self) -> bool | None:
        return None if self.args[1] == self.UNKNOWN else bool(self.args[1] == -1)

    def _eval_is_finite(self) -> bool:
        return True

    def _eval_evalf(self, bits: int) -> sp.Expr | None:
        return None if self.args[1] == self.UNKNOWN else self.args[0].evalf(bits // 3 + 400)

    def _sympystr(self, printer: Any) -> str:
        return str(printer.doprint(self.args[0]))

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        return str(printer.doprint(self.args[0])) if exp is None else f"{{{printer.doprint(self.args[0])}}}^{{{exp}}}"
