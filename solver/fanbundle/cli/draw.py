"""Draw a certificate as SVG, as TikZ, or as its planarization in GraphML."""

import argparse
from pathlib import Path

from fanbundle.cli.status import Status
from fanbundle.decision.outputs import Outputs
from fanbundle.errors import InputError
from fanbundle.formats import read_drawing
from fanbundle.formats.kinds import PICTURES, picture_named


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("certificate", metavar="CERTIFICATE", help="a certificate, or - for standard input")
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="a .svg, .tex or .graphml file (default: standard output)"
    )
    parser.add_argument("--to", choices=PICTURES, help="the format, whatever FILE is called (default: by FILE, or svg)")


def run(arguments: argparse.Namespace) -> Status:
    path = arguments.output
    printed = path is None or str(path) == "-"
    kind = PICTURES[arguments.to or "svg"] if arguments.to or printed else picture_named(path)
    if kind is None:
        suffixes = ", ".join(suffix for kind in PICTURES.values() for suffix in kind.suffixes)
        raise InputError(f"{path}: the name must end in one of {suffixes}, or --to must give the format")
    output = Outputs([arguments.certificate]).claim_main(path, kind, any_name=True)
    output.write(read_drawing(arguments.certificate))
    return Status.OK
