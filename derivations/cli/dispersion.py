"""The propagation constant γ = α + jβ of the endless periodic tube.

By default it is that of the mode which becomes TM01 as the slots close, with β in the first zone.
A range FIRST:LAST:COUNT or a list in --period, --width or --frequency follows that mode, and carries β on.

examples:
  rederive dispersion --period 10mm --model I.34 --digits 25
  rederive dispersion --period 10mm --near 5+190j --field
  rederive dispersion --period 10mm --all
  rederive dispersion --period 4mm:30mm:53 --plot gamma.png
  rederive dispersion --period 20mm --frequency 8.3GHz:18GHz:98 --plot k.png --chart brillouin
"""

import sys
from argparse import ArgumentParser, Namespace
from fractions import Fraction
from functools import partial
from typing import Any

from derivations.cli.antenna import add_common, keywords, plotter, swept_option
from derivations.cli.options import add_geometry, output_format
from derivations.cli.status import Status
from derivations.reference.models.periodic import MODELS, Ends, dispersion
from derivations.reference.models.sweeps import Sweep
from derivations.report.console import progress_bar
from derivations.report.reference import antenna
from numerics.antenna.geometry import Guide
from numerics.errors import InputError
from numerics.quantities import read_quantities

_LARGEST = Fraction(10**300)


def add_arguments(parser: ArgumentParser) -> None:
    add_geometry(parser, "period")
    add_common(parser, MODELS, "roots, field; for a sweep alpha, beta, brillouin")
    parser.add_argument("--near", metavar="GAMMA", help="take the root nearest to this γ in 1/m, such as 5+190j")
    parser.add_argument("--all", action="store_true", help="find every root in a region")
    parser.add_argument("--alpha", metavar="LOW:HIGH", help="the region's α in 1/m (default: from 0 to 1.5k or 10/l)")
    parser.add_argument("--beta", metavar="LOW:HIGH", help="the region's β in 1/m (default: the first zone)")
    parser.add_argument("--field", action="store_true", help="list the field across a slot")


def run(arguments: Namespace) -> Status:
    form, options, digits = output_format(arguments), keywords(arguments), arguments.digits
    over = swept_option(options)
    if arguments.field and (over or arguments.all or arguments.model == "thesis"):
        raise InputError("field: it is that of one root, so it does not go with a sweep, --all or the model thesis")
    names = _chart_names(over, arguments.model)
    plot = plotter(arguments, options.get(over or ""), partial(_charts, names), names)
    region = {name: _read_ends(name, getattr(arguments, name)) for name in ("alpha", "beta")}
    options |= {"near": arguments.near, "all": arguments.all, **region}
    with progress_bar("solving") as progress:
        found: Any = dispersion(**options, progress=progress)
    modes = found if over or arguments.all else Sweep([found])
    if modes:
        plot(modes)
    elif arguments.plot:
        print(f"rederive: there is no root to draw, so {arguments.plot} is not written", file=sys.stderr)
    if over:
        antenna.print_sweep(modes, form, digits)
    elif arguments.all:
        antenna.print_roots(arguments.model, modes, _searched(options, region), form, digits)
    else:
        antenna.print_result(found, form, digits, antenna.field_of(found) if arguments.field else None)
    return Status.WELL


def _chart_names(over: str | None, model: str) -> list[str]:
    """The width does not move kl, and the thesis's slot has no field."""
    if over:
        return ["alpha", "beta", *["brillouin"] * (over != "width")]
    return ["roots", *["field"] * (model != "thesis")]


def _charts(names: list[str]) -> dict[str, Any]:
    from derivations.report.reference.mode_charts import CHARTS

    return {name: CHARTS[name] for name in names}


def _read_ends(name: str, text: str | None) -> Ends | None:
    if text is None:
        return None
    if text.count(":") != 1:
        raise InputError(f"{name}: {text[:40]!r} is not LOW:HIGH in 1/m, such as 0:200")
    low, high = (float(max(-_LARGEST, min(end, _LARGEST))) for end in read_quantities(name, text.split(":"), "1/m"))
    return low, high


def _searched(options: dict[str, Any], region: dict[str, Ends | None]) -> dict[str, Ends]:
    from numerics.antenna.periodic.modes import search_region

    guide = Guide(**{name: options[name] for name in ("radius", "frequency") if name in options})
    return dict(zip(region, search_region(guide, options["period"], **region), strict=True))
