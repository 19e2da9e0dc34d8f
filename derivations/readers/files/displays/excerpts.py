"""A formula as its author wrote it, on one line and without its layout."""

import re

from derivations.readers.formulas.statements import Statement

_SIGN = re.compile(r"\\not *\\?[A-Za-z]*=?|\\(?:\w+set|stackrel)\{[^{}]*\} *\{[^{}]*\}|\\[A-Za-z]+|[:<>!~]?=|.")
_LAYOUT = re.compile(
    r"""(?P<cells>\\begin\{(?P<name>\w*(?:matrix|cases)\*?|array)\}.*?\\end\{(?P=name)\})
      | \\(?:label|tag\*?)\{[^{}]*\} | \\(?:nonumber|notag|displaystyle|q?quad)\b | \(\\\#[\w:./-]+\)
      | \\(?:begin|end)\{(?:equation|align|eqnarray|gather|multline|split)\w*\*?\}
      | \\\\\*?(?:\[[-\d. ]+[a-z]{2}\])? | \\[][] | \$\$ | %[^\n]* | (?<=\n)(?:[ ]*>)+(?=[ ]) | &(?!\w+;)
      | (?P<command>\\.)""",
    re.VERBOSE | re.DOTALL,
)


def on_one_line(latex: str) -> str:
    r"""The text without line breaks, alignment, labels and comments.

    >>> on_one_line("a &= b \\label{eq:a} \\\\\n  &\\quad + c")
    'a = b + c'
    """
    bare = _LAYOUT.sub(lambda match: match["cells"] or match["command"] or " ", latex)
    return re.sub(r"(?<!\\)([=+-]) \1", r"\1", " ".join(bare.split()))


def link_as_written(statement: Statement, link: int, text: str) -> str:
    """One link of a chain, counted from 1, from the text of the whole source."""
    signs = [node.at for node in statement.formula.row if node.kind == "relation"]
    start, end = statement.start, statement.end
    if link <= len(signs) == len(set(signs)) and all(start <= at < end for at in signs):
        before = _SIGN.match(text, signs[link - 2]) if link > 1 else None
        start, end = before.end() if before else start, signs[link] if link < len(signs) else end
    return on_one_line(text[start:end]) if statement.formula.is_latex else " ".join(text[start:end].split())
