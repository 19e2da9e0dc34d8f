"""What `slot`, `array` and `dispersion` share: their options, and for the first two their whole course."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from derivations.cli.options import add_digits, add_formats, geometry, output_format
from derivations.cli.status import Status
from derivations.report import plots
from derivations.report.files import check_target, write_file
from numerics.errors import InputError

_DEFAULT_ANGLES = "10:170:17"


def add_common(parser: ArgumentParser, models: Sequence[str], plotted: str) -> None:
    """--model, --as-printed, --digits, --json, --csv and --plot."""
    parser.add_argument("--model", choices=models, default="full-wave", help="default: %(default)s")
    parser.add_argument(
        "--as-printed", action="store_true", help="start the model thesis from the printed numbers, errata included"
    )
    add_digits(parser)
    add_formats(parser)
    parser.add_argument("--plot", metavar="FILE", help=f"draw {plotted} ({', '.join(plots.SUFFIXES)})")


def add_two_port(parser: ArgumentParser) -> None:
    """The options of a command whose result is a two-port."""
    add_common(parser, ("full-wave", "thesis"), "the pattern, or the shares of the power over a sweep")
    parser.add_argument(
        "--pattern",
        nargs="?",
        const=_DEFAULT_ANGLES,
        metavar="DEGREES",
        help=f"the power per radian at these angles from +z, a list or a range (default: {_DEFAULT_ANGLES})",
    )
    parser.add_argument("--touchstone", metavar="FILE", help="write the two-port over frequency (.s2p)")


def keywords(arguments: Namespace) -> dict[str, Any]:
    """The keywords of the Python function, where the option that holds a range or a list has become the sweep."""
    from derivations.reference.ranges import is_range

    given: dict[str, Any] = geometry(arguments)
    ranges = [name for name, text in given.items() if is_range(text) and name != "positions"]
    per_slot = ("positions", "width") if "positions" in given else ()
    ranges += [name for name, text in given.items() if "," in text and name not in (*per_slot, *ranges)]
    if len(ranges) > 1:
        raise InputError(f"{' and '.join(ranges)} each have several values; sweep one of them at a time")
    sweep = (ranges[0], given.pop(ranges[0])) if ranges else None
    return given | {"sweep": sweep} | {name: getattr(arguments, name) for name in ("model", "digits", "as_printed")}


def plot_target(arguments: Namespace) -> Path | None:
    """Where --plot goes, if it is given and can be written."""
    return None if arguments.plot is None else check_target("plot", arguments.plot, plots.SUFFIXES)


def run_two_port(arguments: Namespace, solve: Callable[..., Any], **more: Any) -> Status:
    """Check all that can be checked, compute, write the files, and print."""
    from derivations.reference.models.results import read_angles
    from derivations.report import antenna_plots, antenna_values, touchstone
    from derivations.report.console import progress_bar

    form, options, plot = output_format(arguments), keywords(arguments) | more, plot_target(arguments)
    over = options["sweep"] and options["sweep"][0]
    angles = None if arguments.pattern is None else read_angles(arguments.pattern)
    if angles and over:
        raise InputError(f"pattern: it is that of one geometry, so it does not go with a sweep in {over}")
    network = _touchstone_target(arguments.touchstone, over, more.get("load"))
    with progress_bar("solving") as progress:
        result = solve(**options, progress=progress)
    if network:
        write_file(network, touchstone.touchstone(result if over else [result]).encode())
    if plot:
        picture = antenna_plots.shares_figure(result, over) if over else antenna_plots.pattern_figure(result)
        write_file(plot, plots.rendered(picture, plot.suffix))
    if over:
        antenna_values.print_sweep(result, over, form)
    else:
        asked = {"pattern": antenna_values.pattern_table(result, angles)} if angles else {}
        antenna_values.print_result(result, form, asked)
    return Status.WELL


def _touchstone_target(name: str | None, over: str | None, load: str | None) -> Path | None:
    from derivations.report import touchstone

    if name is None:
        return None
    if over not in (None, "frequency"):
        raise InputError(f"touchstone: the file holds one geometry over frequency, but the sweep is in {over}")
    if load not in (None, "matched"):
        raise InputError("touchstone: the file holds the two-port of the slots alone; leave out the load")
    touchstone.check_installed()
    return check_target("touchstone", name, touchstone.SUFFIXES)
