"""The table of functions: one row for each, by subject."""

from numerics.functions.rows import Row
from numerics.functions.table import bessel, elementary, elliptic, gamma, hypergeometric, polynomials

#: The rows under each heading of the manual. Where two rows are printed alike, the earlier one is the usual reading.
SUBJECTS: dict[str, list[Row]] = {
    "Elementary functions": elementary.ROWS,
    "Gamma and zeta functions": gamma.GAMMA + gamma.ZETA,
    "Exponential integrals and error functions": gamma.INTEGRALS,
    "Airy and Bessel functions": bessel.ROWS,
    "Orthogonal polynomials and number sequences": polynomials.ROWS,
    "Hypergeometric and Legendre functions": hypergeometric.ROWS,
    "Elliptic integrals and functions": elliptic.ROWS,
}
ROWS = [row for rows in SUBJECTS.values() for row in rows]
