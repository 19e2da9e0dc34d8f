"""Files that appear whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Collection
from pathlib import Path

from numerics.errors import InputError


def check_target(option: str, name: str, suffixes: Collection[str]) -> Path:
    """The path of a file that can be written, so that a bad one is refused before the computing starts.

    >>> check_target("plot", "pattern.PNG", [".png"]).name
    'pattern.PNG'
    """
    try:
        path = Path(name).expanduser()
        cause = _obstacle(path, suffixes)
    except (OSError, RuntimeError, ValueError) as error:
        cause = getattr(error, "strerror", None) or str(error)
    if cause:
        raise InputError(f"{option}: {name[:200]!r} cannot be written: {cause}")
    return path


def write_file(path: Path, content: bytes) -> None:
    """Write beside the file and then take its place, so that a failure leaves what was there."""
    target = path.resolve()  # A link stays a link.
    draft = target.with_name(f".rederive-{secrets.token_hex(8)}")
    try:
        draft.write_bytes(content)
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise InputError(f"{str(path)!r} cannot be written: {error.strerror}") from None
    finally:
        draft.unlink(missing_ok=True)


def _obstacle(path: Path, suffixes: Collection[str]) -> str | None:
    target = path.resolve()
    if path.suffix.lower() not in suffixes:
        return f"the name must end in {' or '.join(suffixes)}"
    if not target.parent.is_dir():
        return f"there is no directory {path.parent}"
    if target.exists() and not target.is_file():
        return "it is there already, and is not a plain file"
    if not os.access(target.parent, os.W_OK | os.X_OK) or (target.exists() and not os.access(target, os.W_OK)):
        return "permission is denied"
    return None
