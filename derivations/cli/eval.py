"""The value of an entry's derived formula. Symbols that are not set take the thesis's design point.

A value is a number in SI or with a unit, a complex number, or a simple expression.
FIRST:LAST:COUNT is a range, and gives a sweep.

examples:
  rederive eval II.25 --digits 50
  rederive eval II.81 l=20mm Y_s=0.531 beta_1=89.85
  rederive eval II.23 theta=30deg r=1 --radius 15mm
  rederive eval II.67 d=0.1mm:4mm:40 --csv
"""

from argparse import ArgumentParser, Namespace

from derivations.cli.options import add_digits, add_formats, add_geometry, geometry, output_format
from derivations.cli.status import Status
from numerics.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("id", metavar="ID", help="an id or an equation number, such as II.81")
    parser.add_argument("settings", nargs="*", metavar="name=value", help="a symbol, spelled as in the thesis")
    add_geometry(parser, "period")
    add_digits(parser)
    add_formats(parser)


def run(arguments: Namespace) -> Status:
    output, values = output_format(arguments), _values(arguments)

    from derivations.reference.values.evaluating import evaluation
    from derivations.report.console import print_json, progress_bar
    from derivations.report.reference.evaluation import evaluation_json, print_evaluation, print_evaluation_csv

    with progress_bar("evaluating") as progress:
        done = evaluation(arguments.id, values, arguments.digits, progress)
    if output == "json":
        print_json(evaluation_json(done))
    elif output == "csv":
        print_evaluation_csv(done)
    else:
        print_evaluation(done)
    return Status.WELL


def _values(arguments: Namespace) -> dict[str, str]:
    values = geometry(arguments)
    for setting in arguments.settings:
        name, _, value = (part.strip() for part in setting.partition("="))
        if not name or not value:
            raise InputError(f"{setting[:40]!r} is not name=value, such as l=20mm (with no spaces around the =)")
        if name in values:
            raise InputError(f"{name} is given twice, as {values[name][:40]!r} and as {value[:40]!r}")
        values[name] = value
    return values
