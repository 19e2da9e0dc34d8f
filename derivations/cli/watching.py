"""Running a check again whenever one of its files is saved."""

import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NoReturn

from numerics.errors import InputError

_PAUSE_SECONDS = 0.1
_CLEAR_SCREEN = "\x1b[H\x1b[2J"


def watch(check: Callable[[], object], files: Callable[[], Iterable[Path]]) -> NoReturn:
    """Go on until Ctrl-C. A file that is broken or missing now may be mended by the next save."""
    while True:
        before, start = _stamps(files()), time.monotonic()
        print(_CLEAR_SCREEN * sys.stdout.isatty(), end="")
        try:
            check()
        except InputError as error:
            print(f"rederive: {error}", file=sys.stderr)
        sys.stdout.flush()
        seen = _stamps(files()) | before  # A save during the check counts.
        took = f"{time.strftime('%H:%M:%S')}: checked in {time.monotonic() - start:.1f} s"
        print(f"{took}; watching {len(seen)} file{'s' * (len(seen) != 1)}, Ctrl-C stops", file=sys.stderr, flush=True)
        while (now := _stamps(seen)) == seen:
            time.sleep(_PAUSE_SECONDS)
        while now != seen:  # An editor may save in several steps.
            time.sleep(_PAUSE_SECONDS)
            seen, now = now, _stamps(seen)


def _stamps(files: Iterable[Path]) -> dict[Path, tuple[int, int] | None]:
    return {path: _stamp(path) for path in files}


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size
