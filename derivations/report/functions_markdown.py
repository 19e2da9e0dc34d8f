"""The manual's page of functions: ``python -m derivations.report.functions_markdown > docs/functions.md``."""

from numerics.functions.rows import Row
from numerics.functions.spellings import spellings
from numerics.functions.table import SUBJECTS

_OPENING = r"""# Functions

Special functions are read as handbooks print them, or by their names in plain text:

```claims
\mathscr{W}\{J_\nu(z), Y_\nu(z)\} = \frac{2}{\pi z}
besselk(1/2, z) = sqrt(pi/(2 z)) exp(-z)  for z > 0
```

Their definitions are those of the NIST Digital Library of Mathematical Functions (DLMF).

- A function has its principal value. Its *cut* is the line in the plane of its variable where that value jumps.
- `J_\nu(z e^{m\pi i})` is also read as the value after m half turns around 0. A claim that fails only for principal
  values is not refuted.
- A prime, as in `J_n'(ka)`, is the derivative by the argument.
- An elliptic function takes the modulus if its argument is written in `k`, and the parameter m = k² if it is in `m`.
- A name that is not listed is an unknown function. We refute no claim by choosing it, unless the text calls it
  arbitrary.

Under *Printed*, the suffixes `bold`, `sf` and `cal` stand for `\mathbf`, `\mathsf` and `\mathcal`. A dagger (†) marks a
letter with many other uses: in a document it is first taken for the author's own function.

This page is generated, by `python -m derivations.report.functions_markdown > docs/functions.md`."""
_HEAD = "| Function | Plain text | Printed | Cut | DLMF |\n|---|---|---|---|---|"


def functions_markdown() -> str:
    """The table of functions, by subject."""
    tables = (f"## {subject}\n\n" + "\n".join([_HEAD, *map(_line, rows)]) for subject, rows in SUBJECTS.items())
    return "\n\n".join([_OPENING, *tables]) + "\n"


def _line(row: Row) -> str:
    names = ", ".join(f"`{name}`" for name in (row.call, *row.words.split()))
    printed = ", ".join(f"`{spelling.pattern}`" + "†" * spelling.is_shared for spelling in spellings(row))
    cells = (row.title, names, printed, row.cut.value, row.dlmf)
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"


if __name__ == "__main__":
    print(functions_markdown(), end="")
