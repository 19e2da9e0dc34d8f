"""Reference values for one slot in an endless tube, with TM01 incident.

A range FIRST:LAST:COUNT or a list in --frequency, --width or --radius gives a sweep.
FIRST:LAST:COUNT:log has equal ratios.

examples:
  rederive slot
  rederive slot --model thesis --digits 30 --pattern
  rederive slot --width 0.01mm:10mm:31:log --csv --plot shares.png
  rederive slot --frequency 8.3GHz:18GHz:98 --plot s11.png --chart smith
"""

from argparse import ArgumentParser, Namespace

from derivations.cli.antenna import add_two_port, run_two_port
from derivations.cli.options import add_geometry
from derivations.cli.status import Status


def add_arguments(parser: ArgumentParser) -> None:
    add_geometry(parser)
    add_two_port(parser)


def run(arguments: Namespace) -> Status:
    from derivations.reference.models.slots import slot

    return run_two_port(arguments, slot)
