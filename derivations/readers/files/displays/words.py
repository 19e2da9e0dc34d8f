"""What the words beside a formula do: give a reason, set a condition, define a name, or lead on."""

import re
from enum import Enum, auto

from lark import Token

from derivations.readers.formulas.assumptions import PROPERTIES


class Link(Enum):
    """How words tie what follows them to the formula before."""

    NONE = auto()
    AND = auto()
    OR = auto()
    CONDITION = auto()
    DEFINITION = auto()
    CONSEQUENCE = auto()
    REASON = auto()
    #: The colon after a caption.
    CAPTION = auto()


_LINKS = {
    word: link
    for link, words in {
        Link.AND: "and but while whereas also similarly likewise subject s.t such und sowie et og och",
        Link.OR: "or oder bzw ou eller",
        Link.CONDITION: "for if when whenever at as provided assuming für falls wenn bei pour si para per se om",
        Link.DEFINITION: "where with let given put set define letting setting mit wobei avec où con donde dove med",
        Link.CONSEQUENCE: """so hence thus then therefore i.e ie gives giving yields implies get whence namely becomes
            somit daher dann d.h donc soit alors entonces quindi""",
    }.items()
    for word in words.split()
}
_FILLERS = {"all", "any", "every", "each", "that", "is", "are", "a", "an", "in", "to", "we", "have", "which", "the"}
_FILLERS |= {"this", "equivalently", "finally", "now", "alle", "tout", "some", "number", "numbers"}
_REASON = re.compile(
    r"\W*(?:(?:by|using|use|since|from|see|because|cf|via|due|recall|note|eqn?s?|weil|wegen|nach|car|par|por)\b"
    r"|(?:substitut|expand|simplif|factor|integrat|differentiat|multipl|divid|rearrang|cancel|add|subtract|appl|collect"
    r"|combin|complet|plug|solv|insert)\w*\b|as (?:required|desired|claimed|expected|before|above)|q\.?e\.?d)"
    r"|.*\b(?:law|rule|theorem|lemma|definition|identity|formula|equation|property|linearity|symmetry|principle)\b"
)
_LIMITING = re.compile(r"\b(?:for|if|when|small|large|approx\w*|neglect\w*|order|limit|only|assum\w+|case)\b")


def link_of(text: str) -> Link:
    """The link that some words make. The last word that makes one counts: "so for" sets a condition."""
    if _REASON.match(text.lower()) and not _LIMITING.search(text.lower()):
        return Link.REASON
    links = [_LINKS[word] for word in _words(text) if word in _LINKS]
    if text.rstrip().endswith(":") and not links:
        return Link.CAPTION
    return links[-1] if links else Link.NONE


def is_understood(text: str) -> bool:
    """Whether the words cannot limit the formula in any way but the one that we take them to."""
    known = (word in _LINKS or word in _FILLERS or word.removesuffix("s") in PROPERTIES for word in _words(text))
    return link_of(text) is Link.REASON or all(known)


def is_limiting(text: str) -> bool:
    """Whether a caption, such as "for small angles:", may limit the formula after it."""
    return bool(_LIMITING.search(text.lower()))


def properties(text: Token) -> list[Token]:
    """The words that state a property, and those that join them, as the tokens of an assumption."""
    kinds = {"in": ("RELATION", "in"), "and": ("COMMA", ",")}
    wanted = [word for word in _words(text) if word.removesuffix("s") in PROPERTIES or word in kinds]
    is_wanted = is_understood(text) and link_of(text) is not Link.REASON
    return [text.update(*kinds.get(word, ("WORD", word))) for word in wanted if is_wanted]


def _words(text: str) -> list[str]:
    return re.findall(r"\w+(?:\.\w\b)*", text.lower().replace("non-", "non"))
