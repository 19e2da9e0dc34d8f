"""Results as HTML tables, for a notebook."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape

from derivations.reference.cells import Row, lines

#: A longer table shows only its two ends, as pandas does.
_MOST_ROWS, _AT_EACH_END = 60, 10


def html_table(rows: Sequence[Row], units: Mapping[str, str], caption: str = "") -> str:
    """A table with a heading for each column.

    >>> html_table([{"d": "<1"}], {"d": "m"})
    '<table><thead><tr><th>d (m)</th></tr></thead><tbody><tr><td>&lt;1</td></tr></tbody></table>'
    """
    headings, *body = lines(rows, units)
    if len(body) > _MOST_ROWS:
        body = [*body[:_AT_EACH_END], ["…"] * len(headings), *body[-_AT_EACH_END:]]
    title = f"<caption>{escape(caption)}</caption>" if caption else ""
    cells = "".join(_row("td", line) for line in body)
    return f"<table>{title}<thead>{_row('th', headings)}</thead><tbody>{cells}</tbody></table>"


def html_notes(notes: Iterable[str]) -> str:
    """A paragraph for each."""
    return "".join(f"<p>{escape(note)}</p>" for note in notes)


def _row(tag: str, texts: Iterable[str]) -> str:
    return f"<tr>{''.join(f'<{tag}>{escape(text)}</{tag}>' for text in texts)}</tr>"
