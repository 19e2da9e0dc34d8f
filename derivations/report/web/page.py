"""Filling in a page's template, and writing the page without harm to what is there."""

import os
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from derivations.report.files import check_target, write_file
from derivations.version import __version__
from numerics.errors import InputError

_SUFFIXES = (".html", ".htm")
_SIGNATURE = '<meta name="generator" content="rederive'


def render(template: str, **content: Any) -> str:
    """The page, with all plain text escaped."""
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(template).render(version=__version__, **content)


def place_for_page(name: str | os.PathLike[str], may_be_file: bool = False) -> Path:
    """index.html in a directory, or a file by its suffix. A bad place is refused before the computing starts."""
    if not os.fspath(name):
        raise InputError("the place for the page has no name")
    page = Path(os.path.expanduser(name))
    if not (may_be_file and page.suffix.lower() in _SUFFIXES):
        page /= "index.html"
    nearest = next((parent for parent in page.parents if os.path.lexists(parent)), page.parent)
    if not os.path.isdir(nearest):
        raise InputError(f"{page} cannot be written: {nearest} is not a directory")
    check_target("page", str(page if nearest == page.parent else nearest / ".rederive.html"), _SUFFIXES)
    _refuse_foreign(page)
    return page


def write_page(page: Path, content: str) -> None:
    """Write the page whole or not at all."""
    try:
        page.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{page} cannot be written: {error.strerror}") from None
    _refuse_foreign(page)
    write_file(page, content.encode(errors="xmlcharrefreplace"))


def _refuse_foreign(path: Path) -> None:
    """Only a page that we wrote may be written over."""
    if not (os.path.lexists(path)):
        return
    try:
        with path.open(encoding="utf-8", errors="replace") as page:
            is_ours = _SIGNATURE in page.read(500)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}") from None
    if not is_ours:
        raise InputError(f"{path} exists and was not written by rederive; move it, or choose another place")
