"""The propagation constant γ = α + jβ of the endless periodic tube.

By default it is that of the mode which becomes TM01 as the slots close, with β in the first zone.
A range FIRST:LAST:COUNT or a list in --period, --width or --frequency follows that mode, and carries β on.

examples:
  rederive dispersion --period 10mm --model I.34 --digits 25
  rederive dispersion --period 10mm --near 5+190j --field
  rederive dispersion --period 10mm --all
  rederive dispersion --period 4mm:30mm:53 --plot gamma.png
"""

import sys
from argparse import ArgumentParser, Namespace
from typing import Any

from derivations.cli.antenna import add_common, keywords, plot_target
from derivations.cli.options import add_geometry, output_format
from derivations.cli.status import Status
from derivations.reference.models.periodic import MODELS, Ends, dispersion
from derivations.report import antenna_plots, antenna_values
from derivations.report.console import progress_bar
from derivations.report.files import write_file
from derivations.report.plots import rendered
from derivations.report.values import cell_text
from numerics.antenna.geometry import Guide
from numerics.errors import InputError
from numerics.quantities import read_quantity


def add_arguments(parser: ArgumentParser) -> None:
    add_geometry(parser, "period")
    add_common(parser, MODELS, "the roots and the slot field, or α and β over a sweep")
    parser.add_argument("--near", metavar="GAMMA", help="take the root nearest to this γ in 1/m, such as 5+190j")
    parser.add_argument("--all", action="store_true", help="find every root in a region")
    parser.add_argument("--alpha", metavar="LOW:HIGH", help="the region's α in 1/m (default: from 0 to 1.5k or 10/l)")
    parser.add_argument("--beta", metavar="LOW:HIGH", help="the region's β in 1/m (default: the first zone)")
    parser.add_argument("--field", action="store_true", help="list the field across a slot")


def run(arguments: Namespace) -> Status:
    form, options, plot = output_format(arguments), keywords(arguments), plot_target(arguments)
    over = options["sweep"] and options["sweep"][0]
    if arguments.field and (over or arguments.all or arguments.model == "thesis"):
        raise InputError("field: it is that of one root, so it does not go with a sweep, --all or the model thesis")
    region = {name: _read_ends(name, getattr(arguments, name)) for name in ("alpha", "beta")}
    options |= {"near": arguments.near, "all": arguments.all, **region}
    with progress_bar("solving") as progress:
        found: Any = dispersion(**options, progress=progress)
    modes = found if over or arguments.all else [found]
    if plot and not modes:
        print(f"rederive: there is no root to draw, so {plot} is not written", file=sys.stderr)
    elif plot:
        picture = antenna_plots.gamma_figure(modes, over) if over else antenna_plots.roots_figure(modes)
        write_file(plot, rendered(picture, plot.suffix))
    if over:
        antenna_values.print_sweep(modes, over, form)
    elif arguments.all:
        antenna_values.print_roots(arguments.model, modes, _searched(options, region), form)
    else:
        antenna_values.print_result(
            found, form, {"field": antenna_values.field_table(found)} if arguments.field else {}
        )
    return Status.WELL


def _read_ends(name: str, text: str | None) -> Ends | None:
    if text is None:
        return None
    if text.count(":") != 1:
        raise InputError(f"{name}: {text[:40]!r} is not LOW:HIGH in 1/m, such as 0:200")
    low, high = (float(cell_text(read_quantity(name, end, "/m"))) for end in text.split(":"))
    return low, high


def _searched(options: dict[str, Any], region: dict[str, Ends | None]) -> dict[str, Ends]:
    from numerics.antenna.modes import search_region

    guide = Guide(**{name: options[name] for name in ("radius", "frequency") if name in options})
    return dict(zip(region, search_region(guide, options["period"], **region), strict=True))
