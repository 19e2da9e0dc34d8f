"""The terminal: results on standard output, progress on standard error."""

import json
import re
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TextIO, cast

from rich.console import Console
from rich.text import Text

SCHEMA = 1
_STYLES = {"proved": "green", "confirmed": "cyan", "refuted": "bold red", "undecided": "yellow", "premise": "dim"}
_WIDTH_IN_A_PIPE = 120


class _Console(Console):
    def on_broken_pipe(self) -> None:
        raise BrokenPipeError  # Rich would exit with 1, which here means "refuted".


class _Trimmed:
    """Standard output without spaces at the ends of lines. Tables pad their last column, which clutters a file."""

    def write(self, text: str) -> int:
        return sys.stdout.write(re.sub(r" +\n", "\n", text))

    def __getattr__(self, name: str) -> Any:
        return getattr(sys.stdout, name)


def console() -> Console:
    """A console that prints text as it is: brackets in a formula are not markup."""
    width = None if sys.stdout.isatty() else _WIDTH_IN_A_PIPE
    return _Console(file=cast(TextIO, _Trimmed()), markup=False, highlight=False, emoji=False, width=width)


def styled(verdict: str) -> Text:
    """A verdict in its colour."""
    return Text(verdict, _STYLES[verdict])


def print_json(body: Mapping[str, Any]) -> None:
    """One JSON document, with its schema number."""
    print(json.dumps({"schema": SCHEMA, **body}, indent=2))


@contextmanager
def progress_bar(activity: str) -> Iterator[Callable[[int, int], None]]:
    """A function to call with (done, total). The bar shows only on a terminal, and leaves no trace."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    # No refresh thread: the work may fork.
    columns = (activity, BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True, auto_refresh=False) as bar:
        task = bar.add_task(activity, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total, refresh=True)
