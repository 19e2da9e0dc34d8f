"""Whatever is typed is read or refused with a reason. FUZZ=20000 runs that many formulas in each way."""

import os
import random
from contextlib import suppress

import pytest

from derivations.checker.time_limits import OutOfTime, within
from derivations.readers.formulas.assumptions import Assumptions, read_assumptions
from derivations.readers.formulas.census import in_section
from derivations.readers.formulas.relations import links_of, readings_of
from derivations.readers.formulas.scope import Scope
from derivations.readers.formulas.statements import Formula, Role, Statement
from derivations.readers.notations.latex import parse_tokens
from derivations.readers.notations.latex_commands import TOKENS
from derivations.readers.notations.latex_tokens import math_tokens
from derivations.readers.notations.macros import Stream
from derivations.readers.notations.packages import COMMANDS
from derivations.readers.notations.text import parse_text
from numerics.errors import InputError

COUNT = int(os.environ.get("FUZZ", "150"))
SEED = int(os.environ.get("FUZZ_SEED", "1"))

TEXT_LEAVES = "x y t n k a i e f 0 1 2 0.5 1e3 pi oo ... x_1 a_n x' y'' dx ∂ [[1,2],[x,4]] % gamma xy"
TEXT_FORMS = """#+#;#-#;-#;# #;#*#;#/#;#^#;(#);[#];|#|;#!;(#)';#_#;#±#;#,#;f(#);sin #;log(#,#);sqrt(#);O(#);J_#(#);#²;#°
    ;gamma(#);besselj(#,#);diff(#,#);diff(#,x,#);integrate(#,x);integrate(#,(x,#,#));Sum(#,(n,#,#));limit(#,x,#)
    ;subs(#,x,#);Piecewise((#,#<#),(#,True));hyper([#],[#],#);det(#);max(#,#);∫_#^# # dx;∑_{n=#}^# #;d#/d#;⌊#⌋"""
LATEX_LEAVES = r"""x y t n k a i e d f A T 0 1 2 0.5 \pi \infty \cdots x_1 a_n a_{n+1} x' y'' dx \dot{x} \ddot{y}
    \partial \Delta \delta \vec{v} \text{if} \mathrm{m} \mathrm{d} mass [A] \nabla \% x^* i0"""
LATEX_FORMS = r"""#+#;#-#;-#;# #;#\,#;#\cdot #;#/#;{#}^{#};{#}_{#};(#);[#];\{#\};|#|;#!;(#)';#\pm #;#,#;#|#
    ;f(#);x(#);\sin #
    ;\frac{#}{#};\sqrt[#]{#};\bar{#};\dot{#};\binom{#}{#};\log_{#}#;\frac{d#}{d#};\frac{d}{dt}#;O(#);J_{#}'(#);d#
    ;\frac{\partial #}{\partial #};\frac{d^{#}}{dx^{#}}#;(#\frac{d}{dx})^{#}#;\int #dx;\int_{#}^{#}#d#;#+#+\cdots+#
    ;\sum_{n=#}^{#}#;\prod_{#}#;\lim_{x\to #}#;\left.#\right|_{#}^{#};[#]_{#}^{#};(#)_{#};{}_2F_1(#,#,#,#);\max_{#}#
    ;\begin{cases}#&#<#\\#&\text{else}\end{cases};\begin{pmatrix}#&#\\#&#\end{pmatrix};\langle #\rangle;P_{#}^{#}(#)"""
RELATIONS = ["="] * 6 + ["<", "≈", "≠", "∼", "→", "∈"]


def grown(chance, leaves, forms, depth):
    if depth == 0 or chance.random() < 0.2:
        return chance.choice(leaves) + " " * (chance.random() < 0.7)
    first, *rest = chance.choice(forms).split("#")
    return first + "".join(grown(chance, leaves, forms, depth - 1 - (len(rest) > 2 < depth + 1)) + s for s in rest)


def formula(chance, is_latex):
    """A well-formed formula, which may then get some signs put in, or lose some."""
    leaves, forms = (LATEX_LEAVES, LATEX_FORMS) if is_latex else (TEXT_LEAVES, TEXT_FORMS)
    leaves, forms = leaves.split(), [form.strip() for form in forms.split(";")]
    text = chance.choice(RELATIONS).join(grown(chance, leaves, forms, chance.randint(0, 3)) for _ in range(2))
    noise = [*"{}()[]|^_'.,&=", *leaves, *[chance.choice([*TOKENS, *COMMANDS]) + " " for _ in range(40 * is_latex)]]
    for _ in range(chance.choice([0, 0, 1, 3])):
        place = chance.randrange(len(text) + 1)
        text = text[:place] + chance.choice(noise) + text[place + chance.randint(0, 2) :]
    return text


def parsed(text, is_latex):
    try:
        row = parse_tokens(math_tokens(Stream(text, 0, {}))) if is_latex else parse_text(text)
    except InputError:
        return None
    return Statement(Role.UNMARKED, 0, len(text), Formula(row, is_latex))


def is_read(statement, scope):
    with suppress(InputError, OutOfTime):  # Looking for a point that meets a wild condition may take any time.
        within(0.3, lambda: read_assumptions((statement.formula,), scope))
    try:
        return all(readings_of(link, statement, scope, Assumptions()) for link in links_of(statement))
    except InputError:
        return False


def read_in_section(texts, is_latex, is_document):
    statements = list(filter(None, (parsed(text, is_latex) for text in texts)))
    scope = in_section(Scope(is_document=is_document), statements)
    return sum(is_read(statement, scope) for statement in statements)


@pytest.mark.parametrize(("is_latex", "is_document"), [(False, False), (True, False), (True, True)])
def test_no_formula_crashes_or_hangs_the_reader(is_latex, is_document):
    chance, size, read, faults = random.Random(SEED), 3 if is_document else 1, 0, []
    for _ in range(COUNT // size):
        texts = [formula(chance, is_latex) for _ in range(size)]
        try:
            read += within(30, lambda texts=texts: read_in_section(texts, is_latex, is_document))
        except BaseException as fault:
            fault.add_note("\n".join(texts))
            faults.append(fault)
    if faults:
        raise BaseExceptionGroup("some formulas were neither read nor refused", faults)
    assert COUNT / 10 < read < COUNT
