"""LaTeX as MathML, with the difference between two formulas marked."""

import html
import re
from collections.abc import Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element
from markupsafe import Markup, escape

# Whatever else the converter might write, such as a link, stays out of the page.
_ATTRIBUTES = {"stretchy", "fence", "form", "accent", "mathvariant", "width", "linethickness", "columnalign", "minsize"}
#: The converter would print the gap after a row of a matrix.
_ROW_GAP = re.compile(r"(?<=\\\\)\[[\d.]+ex\]")
_SUBSCRIPT = re.compile(r"(?<=\w)_([A-Za-zα-ω0-9]+(?:,[a-zα-ω0-9]+)*)")


@lru_cache(maxsize=4096)  # A result is shown again wherever it is used.
def mathml(latex: str) -> Markup:
    """One formula. What the converter cannot typeset is shown as its source."""
    return _markup(_tree(latex))


def marked(wrong: Sequence[str], right: Sequence[str]) -> tuple[list[Markup], list[Markup]]:
    """The pieces of two formulas, with the symbols in which the two differ marked in each."""
    trees = list(map(_tree, wrong)), list(map(_tree, right))
    leaves = [[node for tree in side for node in tree.iter() if node.text and not len(node)] for side in trees]
    first, second = ([leaf.text for leaf in side] for side in leaves)
    for change, start, end, other_start, other_end in SequenceMatcher(
        None, first, second, autojunk=False
    ).get_opcodes():
        if change != "equal":
            for leaf in leaves[0][start:end]:
                leaf.set("class", "wrong")
            for leaf in leaves[1][other_start:other_end]:
                leaf.set("class", "right")
    return list(map(_markup, trees[0])), list(map(_markup, trees[1]))


def lettered(sentence: str) -> Markup:
    """Our own prose with its subscripts lowered.

    >>> print(lettered("Y_s < 1"))
    Y<sub>s</sub> &lt; 1
    """
    return Markup(_SUBSCRIPT.sub(r"<sub>\1</sub>", str(escape(sentence))))


def _tree(latex: str) -> Element:
    try:
        tree = convert_to_element(_ROW_GAP.sub("", latex), display="block")
    except Exception:  # The converter's errors share no base class.
        tree = Element("math")
        tree.append(Element("mtext"))
        tree[0].text = latex
    for node in tree.iter():
        node.text = node.text and html.unescape(node.text)  # It writes character references as text.
        node.attrib = {name: value for name, value in node.attrib.items() if name in _ATTRIBUTES}
        word = (node.text or "").removeprefix("\\")  # It does not know every function, such as \arg.
        if node.tag in ("mi", "mo") and len(word) > 1 and word.isalpha():
            node.tag, node.text, node.attrib = "mi", word, {"class": "word"}  # Spaced, or k sin θ reads as one word.
    tree.set("displaystyle", "true")
    return tree


def _markup(tree: Element) -> Markup:
    return Markup(tostring(tree, encoding="unicode", short_empty_elements=False))
