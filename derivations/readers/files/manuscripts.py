"""A document while it is being read: its text, blocks and macros so far, and the files that it may include."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path

from lark import Token

from derivations.readers.files.blocks import Block, Unread, Words
from derivations.readers.files.decoding import read_text
from derivations.readers.files.places import FileText, Splice
from derivations.readers.notations.macros import Macros, Stream, definition
from numerics.errors import InputError

MOST_FILES, DEEPEST_INCLUDE, LARGEST_PROJECT = 2000, 30, 20_000_000


class Manuscript:
    """What the scanners of all formats fill in."""

    def __init__(self) -> None:
        self.splice = Splice()
        self.blocks: list[Block] = []
        #: Never changed in place, since each block keeps the macros of its time.
        self.macros: Macros = {}
        #: Where the names of included files are looked up, after the folder of the main file.
        self.folders: list[Path] = []
        #: Every file that was read or missed, so that a change to any can be noticed.
        self.files: list[Path] = []
        #: The files that gave macros although the document does not include them.
        self.borrowed: list[str] = []
        #: The files that are being read, the outermost first.
        self.open: list[Path] = []
        self._size = 0

    def add(self, block: Block) -> None:
        """Add a block; words join the words before them."""
        if isinstance(block, Words) and self.blocks and isinstance(last := self.blocks[-1], Words):
            self.blocks[-1] = Words(last.text + block.text)
        else:
            self.blocks.append(block)

    def define(self, command: Token, stream: Stream) -> Macros:
        """Carry out the definition that starts with this command, and give what it adds."""
        stream.macros = self.macros
        if found := definition(command, stream):
            self.macros = stream.macros = self.macros | found
        return found

    def find(self, names: Iterable[str]) -> Path | None:
        """The first of these files that is there. Devices, pipes and folders are none."""
        folders = [*self.folders[:1], *(path.parent for path in reversed(self.open)), *self.folders[1:]]
        paths = (folder / name for name in names for folder in folders)
        return next((Path(os.path.normpath(path)) for path in paths if os.path.isfile(os.path.normpath(path))), None)

    def follow(self, path: Path, suffixes: tuple[str, ...], read: Callable[[FileText], None]) -> None:
        """Have an included file read, if it is a source of the right kind and does not include itself."""
        real = path.resolve()
        if real.suffix.lower() not in suffixes:
            raise InputError(f"{path} is not followed, as its name does not end in {' or '.join(suffixes)}")
        if real in (reals := [other.resolve() for other in self.open]):
            circle = " → ".join(other.name for other in (*self.open[reals.index(real) :], path))
            raise InputError(f"the files include each other in a circle: {circle}")
        if len(self.files) >= MOST_FILES or len(self.open) > DEEPEST_INCLUDE or self._size > LARGEST_PROJECT:
            limits = f"{MOST_FILES} files, {DEEPEST_INCLUDE} deep, and {LARGEST_PROJECT // 10**6} MB"
            raise InputError(f"{path} is not followed: a project may have {limits}")
        self.files.append(path)
        text = read_text(path)
        self._size += len(text)
        self.open.append(path)
        try:
            read(FileText(str(path), text + "\n"))
        finally:
            self.open.pop()

    def missing(self, name: str) -> InputError:
        """The error for an included file that is not there."""
        self.files += [folder / name for folder in self.folders[:1]]
        return InputError(f"the included file {name} is not found")

    def fault(self, start: int, end: int, reason: str) -> None:
        """Note that something is not read."""
        self.add(Unread(start, end, reason))
