"""The ``rederive`` command."""

import atexit
import contextlib
import errno
import gc
import importlib
import io
import os
import signal
import sys
from collections.abc import Sequence
from typing import TextIO

from derivations.cli.parser import Parser, nearest
from derivations.cli.status import Status
from derivations.version import __version__
from numerics.errors import InputError, NotConverged

# Each is a module of this package, with ``add_arguments(parser)`` and ``run(arguments)``; its docstring is its help.
COMMANDS = {
    "verify": "re-derive and check the thesis, or some of its entries",
    "show": "one entry: printed, derived, the steps and the evidence",
    "eval": "the value of a derived formula",
    "export": "a derived formula as Python, C, Fortran or Julia, with test values",
    "table": "a table of the thesis recomputed, beside the printed cells",
    "slot": "reference values for one slot",
    "array": "reference values for a finite row of slots",
    "dispersion": "the propagation constant of the infinite periodic tube",
    "check": "check your own derivation, in plain text or LaTeX",
    "report": "the whole audit as a web page",
}
# SymPy makes many small objects and few cycles; at the default of 700, collecting takes a sixth of the time.
_OBJECTS_BETWEEN_COLLECTIONS = 200_000
_WRITE_ERRORS = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO, errno.EBADF)
_BROKEN_PIPE = 141
_HELP = """usage: rederive COMMAND [options]

Checks derivations, symbolically and numerically: your own, and those of
D.C.L. Vaessen's 1967 thesis on a circular waveguide cut by ring slots.

{commands}

rederive COMMAND --help lists a command's options; rederive --version gives the version.
Exit status: 0 all is well, 1 refuted, 2 bad input or output that cannot be written,
3 undecided or not converged."""


def main(words: Sequence[str] | None = None) -> int:
    """Run a command, and give its exit status."""
    if words is None:
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        atexit.register(gc.freeze)  # Spares a last collection of all that SymPy made.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # A terminal without Greek letters is no reason to fail.
    if sys.stdout is None:
        return _fail("the output cannot be written: standard output is closed", Status.BAD_INPUT)
    try:
        try:
            return int(_run(list(sys.argv[1:] if words is None else words)))
        finally:
            sys.stdout.flush()  # Here, where a failure can still be told; --help also comes by.
    except InputError as error:
        return _fail(str(error), Status.BAD_INPUT)
    except NotConverged as error:
        return _fail(f"not converged: {error}", Status.UNDECIDED)
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except BrokenPipeError:
        _discard(sys.stdout)
        return _BROKEN_PIPE
    except OSError as error:
        _discard(sys.stdout)
        is_output = error.filename is None and error.errno in _WRITE_ERRORS
        return _fail(f"the output cannot be written: {error.strerror}" if is_output else str(error), Status.BAD_INPUT)


def _fail(message: str, status: Status) -> int:
    try:
        print(f"rederive: {message}", file=sys.stderr, flush=True)
    except OSError:
        _discard(sys.stderr)
    return status


def _discard(stream: TextIO) -> None:
    """Drop what a stream could not write, or Python tries again at exit, complains and changes the status."""
    try:
        stream.flush()
    except OSError:
        with contextlib.suppress(OSError):  # A stream in memory has no descriptor.
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _run(words: list[str]) -> int:
    name = words[0] if words else None
    if name in (None, "-h", "--help"):
        commands = "\n".join(f"  {name:12}{summary}" for name, summary in COMMANDS.items())
        print(_HELP.format(commands=commands), file=sys.stdout if words else sys.stderr)
        return Status.WELL if words else Status.BAD_INPUT
    if name == "--version":
        print(f"rederive {__version__}")
        return Status.WELL
    if name not in COMMANDS:
        valid = ["--help", "--version"] if words[0].startswith("-") else COMMANDS
        raise InputError(f"unknown command {name!r}: {nearest(words[0], valid)}")
    command = importlib.import_module(f"derivations.cli.{name}")
    parser = Parser(prog=f"rederive {name}", description=command.__doc__)
    command.add_arguments(parser)
    return int(command.run(parser.read(words[1:])))
