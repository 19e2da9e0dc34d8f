"""Options that several commands share. Quantities stay text here, so that the Python functions read them exactly."""

from argparse import ArgumentParser, Namespace

from numerics.errors import InputError

DEFAULT_DIGITS = 12
_GEOMETRY = {
    "radius": ("LENGTH", "the tube's radius, in metres or with a unit (default: 14mm)"),
    "frequency": ("FREQUENCY", "in hertz or with a unit (default: 9250MHz)"),
    "width": ("LENGTH", "the width of a slot (default: 1mm)"),
    "period": ("LENGTH", "the distance between the centres of neighbouring slots"),
    "positions": ("LIST", "the centres of the slots, with commas between them"),
}


def add_json(parser: ArgumentParser) -> None:
    """--json."""
    parser.add_argument("--json", action="store_true", help="write JSON, and nothing else, to standard output")


def add_formats(parser: ArgumentParser) -> None:
    """--json and --csv; `output_format` tells which was chosen."""
    add_json(parser)
    parser.add_argument("--csv", action="store_true", help="write CSV, and nothing else, to standard output")


def output_format(arguments: Namespace) -> str:
    """One of "json", "csv" and "table"."""
    if arguments.json and arguments.csv:
        raise InputError("--json and --csv are both given; choose one")
    return "json" if arguments.json else "csv" if arguments.csv else "table"


def add_digits(parser: ArgumentParser) -> None:
    """--digits."""
    parser.add_argument(
        "--digits", type=int, default=DEFAULT_DIGITS, metavar="N", help="significant digits (default: %(default)s)"
    )


def add_geometry(parser: ArgumentParser, *extra: str, **helps: str) -> None:
    """--radius, --frequency, --width, and those of "period" and "positions" that are named. Keywords reword a help."""
    for name in ("radius", "frequency", "width", *extra):
        metavar, text = _GEOMETRY[name]
        parser.add_argument(f"--{name}", metavar=metavar, help=helps.get(name, text))


def geometry(arguments: Namespace) -> dict[str, str]:
    """The geometry options that were given, as keyword arguments."""
    return {name: text for name in _GEOMETRY if (text := getattr(arguments, name, None)) is not None}
