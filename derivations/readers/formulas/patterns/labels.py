"""Superscripts that are no powers: E^+, E^{inc}, p^*, x^{(i)}, T^{μν}."""

import re

from derivations.readers.formulas.functions import CONSTANTS
from derivations.readers.formulas.quantities import Quantities
from derivations.readers.formulas.syntax import Node, spelled
from derivations.readers.formulas.usage import Usage

_SIGNS = re.compile(r"[-+±∓]+|\d+[-+]")
_MARKS = re.compile(r"\*\*+|[°⊥‖<>↑↓⊙⊖⊕·‡]|\[.*\]|partial|count|sharp|flat|[A-Za-z]+(?:bb|cal|frak)")
_SPACETIME = {"mu", "nu", "rho", "sigma", "alpha", "beta", "lambda", "gamma"}


def label(node: Node, quantities: Quantities | None, usage: Usage) -> str:
    """The superscript of a name, if it cannot be a power. Only a document, with its quantities, shows most of them."""
    sup = node.script("sup")
    text = spelled(sup)
    if not sup or (node.name == "e" and not _SIGNS.fullmatch(text)):
        return ""
    if _SIGNS.fullmatch(text) or (all(part.kind == "word" for part in sup) and text not in CONSTANTS):
        return text
    return text if quantities is not None and _is_label(node, quantities, usage) else ""


def _is_label(node: Node, quantities: Quantities, usage: Usage) -> bool:
    sup = node.script("sup")
    text = spelled(sup)
    if _MARKS.fullmatch(text) or any(part.kind in ("comma", "relation", "bar", "dots") for part in sup):
        return True
    if _is_upper_index(node):
        return True
    if text == "*":
        return not quantities.is_complex or node.text in ("m", "t", "T")  # An effective mass is no conjugate.
    if not all(part.kind == "letter" and not part.marks for part in sup):
        return False
    letters = {part.text for part in sup}
    if len(sup) == 1:  # H_z^e − H_z^i
        is_initial = text in ("e", "i") or (re.fullmatch("[A-GILOPR-S]", text) and text not in quantities.bases)
        return (sup[0].is_upright and text not in "eij") or bool(node.script("sub") and is_initial)
    is_tensor = (letters <= _SPACETIME and {"mu", "nu"} & letters) or ({"i", "j"} <= letters <= {*"ijkl"})
    unused = letters - quantities.bases - {"i", "j", "pi"} - usage.indices
    is_word = all(len(letter) == 1 for letter in letters) and (len(sup) > 2 or text in ("in", "eq", "th"))
    return bool(is_tensor) or text.isupper() or (is_word and bool(unused))


def _is_upper_index(node: Node) -> bool:
    """As in g^{00}, T^{i0}, E^0 and Γ^λ_{ij}, which nobody writes for a power."""
    sup, sub = node.script("sup"), node.script("sub")
    if any(part.kind not in ("letter", "number") or part.marks for part in sup):
        return False
    if sup[0].text[0] == "0" and "." not in sup[0].text:
        return spelled(sup) != "0" or bool(sub) or node.text[0].isupper()
    if sup[-1].kind == "number":
        return len(sup) > 1
    lower = [part for part in sub if part.kind != "comma"]
    is_tensor = len(lower) > 1 or bool(re.fullmatch(r"0\d", spelled(lower)))
    is_index = sup[0].kind == "letter" and spelled(sup) not in ("T", "H")
    return is_tensor and is_index and all(part.kind in ("letter", "number") for part in lower)


def is_transpose(mark: Node, quantities: Quantities) -> bool:
    """Whether a superscript of a document transposes: a T or an H that is nowhere a quantity of its own."""
    text = spelled(mark.rows[0]).lstrip("-")
    return text in ("⊤", "†") or (text in ("T", "H") and text not in quantities.bases)
