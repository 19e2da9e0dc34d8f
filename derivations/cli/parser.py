"""An argument parser that answers a typing mistake with the nearest valid words."""

import argparse
import difflib
from collections.abc import Iterable, Sequence
from typing import Any, NoReturn

from numerics.errors import InputError


def nearest(word: str, valid: Iterable[str]) -> str:
    """A hint for a word that is not among the valid ones."""
    valid = list(valid)
    close = difflib.get_close_matches(word, valid, n=3, cutoff=0.6)
    return f"did you mean {' or '.join(close)}?" if close else f"choose from {', '.join(valid)}"


class Parser(argparse.ArgumentParser):
    """Raises InputError, and lets the value of an option start with a minus sign."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **settings)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")

    def print_help(self, file: Any = None) -> None:
        print(self.format_help(), end="", file=file)  # argparse would hide a failure to write.

    def read(self, words: Sequence[str]) -> argparse.Namespace:
        """Options and positional arguments, in any order."""
        options = self._option_string_actions
        joined: list[str] = []
        for word in words:
            waiting = joined and joined[-1] in options and options[joined[-1]].nargs is None
            if waiting and word.startswith("-") and word not in options:
                joined[-1] += f"={word}"
            elif word.startswith("--") and "--" not in (word, *joined) and word.partition("=")[0] not in options:
                self.error(f"unknown option {word.partition('=')[0]}: {nearest(word.partition('=')[0], options)}")
            else:
                joined.append(word)
        return self.parse_intermixed_args(joined)

    def _check_value(self, action: argparse.Action, value: Any) -> None:
        if action.choices is not None and value not in action.choices:
            raise argparse.ArgumentError(action, f"{value!r} is not known: {nearest(value, action.choices)}")
