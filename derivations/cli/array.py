"""Reference values for a finite row of slots, with TM01 incident from the left.

A range FIRST:LAST:COUNT in --frequency, --width, --radius or --load-at gives a sweep;
in --positions, evenly spaced slots. FIRST:LAST:COUNT:log has equal ratios.

examples:
  rederive array --positions 0,20mm,40mm --width 1mm,2mm,1mm --pattern
  rederive array --positions 0:190mm:20 --frequency 9GHz:12GHz:61 --touchstone row.s2p
  rederive array --positions 0,35mm,70mm --load short --load-at 130mm
"""

from argparse import ArgumentParser, Namespace

from derivations.cli.antenna import add_two_port, run_two_port
from derivations.cli.options import add_geometry
from derivations.cli.status import Status
from numerics.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    add_geometry(parser, "positions", width="the width of all slots, or of each with commas (default: 1mm)")
    parser.add_argument(
        "--load",
        default="matched",
        help="matched (the default), short, open, or an impedance over Z_1 such as 0.5-2j",
    )
    parser.add_argument(
        "--load-at",
        metavar="LENGTH",
        help="the load's position, which the full-wave model needs some way beyond the last slot "
        "(default: the last centre)",
    )
    add_two_port(parser)


def run(arguments: Namespace) -> Status:
    from derivations.reference.models.slots import array

    if arguments.positions is None:
        raise InputError("positions: none are given; try --positions 0,20mm,40mm")
    return run_two_port(arguments, array, load=arguments.load, load_at=arguments.load_at)
