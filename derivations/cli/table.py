"""A table of the thesis recomputed, beside the printed cells and their deviations.

For another tube or frequency there are no printed cells.

examples:
  rederive table I
  rederive table II --width 0.5mm,3mm --csv
  rederive table two-slots --radius 12mm --frequency 11GHz
"""

from argparse import ArgumentParser, Namespace

from derivations.cli.options import add_digits, add_formats, add_geometry, geometry, output_format
from derivations.cli.status import Status


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("name", metavar="I|II|two-slots", help="radiated power, pattern of one slot, or of two")
    add_geometry(parser, width="slot widths in place of the thesis's: a list with commas, or FIRST:LAST:COUNT")
    add_digits(parser)
    add_formats(parser)


def run(arguments: Namespace) -> Status:
    from derivations.reference.values.tables import table
    from derivations.report.console import print_json
    from derivations.report.tables import print_recomputed, print_table_csv, table_json

    output = output_format(arguments)
    recomputed = table(arguments.name, digits=arguments.digits, **geometry(arguments))
    if output == "json":
        print_json(table_json(recomputed))
    elif output == "csv":
        print_table_csv(recomputed)
    else:
        print_recomputed(recomputed)
    return Status.WELL
