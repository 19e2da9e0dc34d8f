"""An entry's derived formula as source code, with test values beside it.

The function takes the symbols of the formula. Name others, and it takes those; the rest then have their defaults.

examples:
  rederive export II.81 --to c
  rederive export II.68c a f --to numpy
"""

from argparse import ArgumentParser, Namespace

from derivations.cli.status import Status


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("id", metavar="ID", help="an id or an equation number, such as II.81")
    parser.add_argument("names", nargs="*", metavar="name", help="the function's arguments, in order")
    parser.add_argument(
        "--to", default="mpmath", metavar="LANGUAGE", help="mpmath (default), numpy, c, fortran or julia"
    )


def run(arguments: Namespace) -> Status:
    from derivations.reference.values.evaluating import entry_evaluator

    print(entry_evaluator(arguments.id).source(arguments.to, *arguments.names), end="")
    return Status.WELL
