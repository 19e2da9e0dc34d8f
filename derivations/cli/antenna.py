"""What `slot`, `array` and `dispersion` share: their options, and for the first two their whole course."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from derivations.cli.options import add_digits, add_formats, geometry, output_format
from derivations.cli.status import Status
from derivations.report import plots
from derivations.report.files import check_target, write_file
from numerics.errors import InputError

_DEFAULT_ANGLES = "10:170:17"
_MOST_PATTERN_POINTS = 200_000


def add_common(parser: ArgumentParser, models: Sequence[str], charts: str) -> None:
    """--model, --as-printed, --digits, --json, --csv, and the options of the plot."""
    parser.add_argument("--model", choices=models, default="full-wave", help="default: %(default)s")
    parser.add_argument(
        "--as-printed", action="store_true", help="start the model thesis from the printed numbers, errata included"
    )
    add_digits(parser)
    add_formats(parser)
    parser.add_argument("--plot", metavar="FILE", help=f"draw the result ({', '.join(plots.SUFFIXES)})")
    parser.add_argument("--chart", metavar="NAMES", help=f"what --plot draws, with commas between: {charts}")
    parser.add_argument(
        "--log",
        nargs="?",
        const="x",
        choices=("x", "y", "xy"),
        help="logarithmic axes in the plot (default: x, which a range FIRST:LAST:COUNT:log also sets)",
    )


def add_two_port(parser: ArgumentParser) -> None:
    """The options of a command whose result is a two-port."""
    charts = "gain, polar, pattern, voltages; for a sweep shares, db, smith, gain, polar"
    add_common(parser, ("full-wave", "thesis"), charts)
    parser.add_argument(
        "--pattern",
        nargs="?",
        const=_DEFAULT_ANGLES,
        metavar="DEGREES",
        help="the beam, and the power per radian and the gain at these angles from +z, "
        f"a list or a range (default: {_DEFAULT_ANGLES})",
    )
    parser.add_argument("--touchstone", metavar="FILE", help="write the two-port over frequency (.s2p)")


def keywords(arguments: Namespace) -> dict[str, Any]:
    """The keywords of the Python function."""
    return geometry(arguments) | {name: getattr(arguments, name) for name in ("model", "digits", "as_printed")}


def swept_option(options: Mapping[str, Any]) -> str | None:
    """The first option that has several values. Positions, and the widths in a row, are lists by nature."""
    from derivations.reference.ranges import has_several, is_range

    lists = ("width",) if "positions" in options else ()
    several = (name for name, text in options.items() if (is_range(text) if name in lists else has_several(text)))
    return next((name for name in several if name != "positions"), None)


def plotter(
    arguments: Namespace, swept: object, charts: Callable[[], Mapping[str, Any]], usual: Sequence[str]
) -> Callable[[Any], None]:
    """What writes the plot of a result, if one is asked for. Its file and its charts are checked at once."""
    if arguments.plot is None:
        if arguments.chart or arguments.log:
            raise InputError(f"{'chart' if arguments.chart else 'log'}: it is about the plot; give --plot FILE too")
        return lambda _: None
    from derivations.reference.ranges import is_logarithmic
    from derivations.report.reference.charts import chosen, picture

    target = check_target("plot", arguments.plot, plots.SUFFIXES)
    wanted = chosen(charts(), arguments.chart, usual, arguments.log or "")
    log = (arguments.log or "") + "x" * is_logarithmic(swept)
    return lambda result: write_file(target, plots.rendered(picture(wanted, result, log), target.suffix))


def run_two_port(arguments: Namespace, solve: Callable[..., Any], **more: Any) -> Status:
    """Check all that can be checked, compute, write the files, and print."""
    from derivations.reference.models.angles import read_angles
    from derivations.report.console import progress_bar
    from derivations.report.reference import antenna, touchstone
    from numerics.parallel import each

    form, options = output_format(arguments), keywords(arguments) | more
    over = swept_option(options)
    if over == "load":
        raise InputError("load: give one; an impedance is written as 0.5-2j, with a decimal point")
    angles = None if arguments.pattern is None else read_angles(arguments.pattern)
    plot = plotter(arguments, options.get(over or ""), partial(_charts, over), _usual_charts(options, over, angles))
    network = _touchstone_target(arguments.touchstone, over, more.get("load"))
    with progress_bar("solving") as progress:
        result = solve(**options, progress=progress)
        rows = result if over else [result]
        if angles and len(angles) * len(rows) > _MOST_PATTERN_POINTS:
            raise InputError(f"pattern: {len(angles)} angles at {len(rows)} points are over {_MOST_PATTERN_POINTS}")
        asked = each(partial(antenna.pattern_of, degrees=angles), rows, progress) if angles else []
    plot(result)
    if network:
        write_file(network, touchstone.touchstone(rows).encode())
    if over:
        antenna.print_sweep(result, form, arguments.digits, asked)
    else:
        antenna.print_result(result, form, arguments.digits, *asked)
    return Status.WELL


def _charts(over: str | None) -> Mapping[str, Any]:
    from derivations.report.reference import row_charts

    return row_charts.OF_A_SWEEP if over else row_charts.OF_A_ROW


def _usual_charts(options: Mapping[str, Any], over: str | None, angles: object) -> list[str]:
    if over is None:
        return ["gain", "polar", *["voltages"] * ("positions" in options)]
    return ["shares", "db", *["gain"] * bool(angles), *["smith"] * (over in ("frequency", "load_at"))]


def _touchstone_target(name: str | None, over: str | None, load: str | None) -> Path | None:
    from derivations.reference.models import networks
    from derivations.report.reference.touchstone import SUFFIXES

    if name is None:
        return None
    if over not in (None, "frequency"):
        raise InputError(f"touchstone: the file holds one geometry over frequency, but the sweep is in {over}")
    if load not in (None, "matched"):
        raise InputError("touchstone: the file holds the two-port of the slots alone; leave out the load")
    if not networks.is_installed():
        raise InputError(f"touchstone: {networks.MISSING}")
    return check_target("touchstone", name, SUFFIXES)
