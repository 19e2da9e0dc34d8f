"""The text cells of a Jupyter notebook."""

import json
import re
from collections.abc import Iterator

from derivations.readers.files.decoding import plain_text
from derivations.readers.files.places import FileText
from numerics.errors import InputError


def is_notebook(text: str) -> bool:
    """Whether a text without a telling file name is a notebook."""
    return bool(re.match(r'\s*\{\s*"(?:cells|metadata|nbformat)"', text))


def cells(name: str, text: str) -> Iterator[FileText]:
    """The cells that hold prose. Code counts in their numbers, and is never run."""
    try:
        notebook = json.loads(text, strict=False)
        sheets = notebook.get("worksheets") or [notebook]
        listed = [(cell["cell_type"], "".join(cell.get("source", ""))) for sheet in sheets for cell in sheet["cells"]]
    except json.JSONDecodeError as error:
        raise InputError(f"{name} is no notebook: its JSON is broken at line {error.lineno}: {error.msg}") from None
    except (AttributeError, KeyError, TypeError, ValueError, RecursionError):
        raise InputError(f"{name} is no notebook: it has no list of cells, each with a type and a source") from None
    for number, (kind, source) in enumerate(listed, 1):
        if kind != "code" or source.startswith(("%%latex", "%%markdown")):
            content = plain_text(f"cell {number} of {name}", source.encode(errors="replace").decode())
            yield FileText(name, content + "\n\n", number)
