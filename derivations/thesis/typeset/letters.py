"""From the name of a symbol, such as ``H_n_plus``, to the letter that a reader sees, Hₙ⁺."""

import re
from functools import cache

from derivations.thesis.typeset.layout import Atom

_SPELLED = (
    "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega "
    "Gamma Delta Theta Lambda Pi Sigma Phi Psi Omega"
)
GREEK = dict(zip(_SPELLED.split(), "αβγδεζηθκλμνξπρστφχψωΓΔΘΛΠΣΦΨΩ", strict=True))
LOWERED = dict(zip("0123456789mn+−", "₀₁₂₃₄₅₆₇₈₉ₘₙ₊₋", strict=True))
_LATEX_GREEK = {"epsilon": r"\varepsilon", "phi": r"\varphi"}
_MARKS = {"prime": ("′", "'"), "plus": ("⁺", "^{+}"), "minus": ("⁻", "^{-}")}
_REGIONS = {"i": "int", "e": "ext"}

#: The names that the rule would set badly. The thesis's π and star would be read as a number and a conjugate.
_EXCEPTIONS = {
    "gamma_E": ("C_E", r"C_{\mathrm{E}}"),
    "E_z_prime": ("E_z,per", r"E_{z,\mathrm{per}}"),
    "K_minus_n": ("K₋ₙ", "K_{-n}"),
    "P_0_1": ("P_axis", r"P_{\mathrm{axis}}"),
    "Y_0_1": ("Y(0°…1°)", r"Y_{0^\circ\text{ to }1^\circ}"),
    "Y_1_90": ("Y(1°…90°)", r"Y_{1^\circ\text{ to }90^\circ}"),
    "X_90": ("X(90°)", r"X(90^\circ)"),
    "P_one": ("P_single", r"P_{\mathrm{single}}"),
    "Delta_Y": ("ΔY", r"\Delta Y"),
    "Delta_H_phi": ("ΔH_φ", r"\Delta H_{\varphi}"),
    "theta_degrees": ("θ/1°", r"\theta/1^\circ"),
    "alpha_l_quarter": ("(αl)_quarter", r"(\alpha l)_{\mathrm{quarter}}"),
}


@cache
def letter(name: str, bold: bool = False) -> Atom:
    """The letter with its subscripts and marks.

    >>> [letter(name).text() for name in ("beta_n", "z_prime", "H_phi_e", "Y_s", "pi_z_star")]
    ['βₙ', 'z′', 'H_φ,ext', 'Y_s', 'Π_z,mag']
    """
    if name in _EXCEPTIONS:
        return Atom(*_EXCEPTIONS[name])
    head, *parts = name.split("_")
    if not re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII) or "" in parts:
        return Atom(name, rf"\text{{{re.sub(r'[^0-9A-Za-z]', ' ', name)}}}")
    if head in ("pi", "Pi") and parts:
        head, parts = "Pi", ["mag" if part == "star" else part for part in parts]
    if len(parts) > 1 and parts[-1] in _REGIONS:
        parts[-1] = _REGIONS[parts[-1]]
    marks = [_MARKS[part] for part in parts if part in _MARKS]
    below = [_word(part) for part in parts if part not in _MARKS]
    text, latex = _word(head, upright=len(head) > 1)
    latex = rf"\mathbf{{{latex}}}" if bold else latex
    if below:
        lower = ",".join(each for each, _ in below)
        is_small = set(lower) <= LOWERED.keys() and not lower.endswith("mm")
        text += "".join(map(LOWERED.__getitem__, lower)) if is_small else f"_{lower}"
        latex += f"_{{{','.join(each for _, each in below)}}}"
    return Atom(text + "".join(each for each, _ in marks), latex + "".join(each for _, each in marks))


def _word(word: str, upright: bool = True) -> tuple[str, str]:
    if word in GREEK:
        return GREEK[word], _LATEX_GREEK.get(word, f"\\{word}")
    return word, rf"\mathrm{{{word}}}" if upright and len(word) > 1 and not word.isdigit() else word


def latex_of_greek(sign: str) -> str | None:
    """The command for a Greek letter."""
    return next((_word(name)[1] for name, own in GREEK.items() if own == sign), None)
