"""Draw a certificate as SVG, as TikZ, or as its planarization in GraphML."""

import argparse
import sys
from pathlib import Path

from fanbundle.cli.status import Status
from fanbundle.drawing import Drawing
from fanbundle.errors import InputError
from fanbundle.files import write_text
from fanbundle.formats import read_drawing

WRITERS = {"svg": Drawing.to_svg, "tikz": Drawing.to_tikz, "graphml": Drawing.to_graphml}
SUFFIXES = {".svg": "svg", ".tex": "tikz", ".tikz": "tikz", ".graphml": "graphml"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("certificate", metavar="CERTIFICATE", help="a certificate, or - for standard input")
    parser.add_argument(
        "-o", "--output", metavar="FILE", default="-", help="a .svg, .tex or .graphml file (default: standard output)"
    )
    parser.add_argument("--to", choices=WRITERS, help="the format, whatever FILE is called (default: by FILE, or svg)")


def run(arguments: argparse.Namespace) -> Status:
    output = arguments.output
    kind = arguments.to or ("svg" if output == "-" else SUFFIXES.get(Path(output).suffix.lower()))
    if kind is None:
        raise InputError(f"{output}: the name must end in .svg, .tex or .graphml, or --to must give the format")
    drawing = read_drawing(arguments.certificate)
    if output == "-":
        sys.stdout.buffer.write(WRITERS[kind](drawing).encode())
    elif Path(output).resolve() == Path(arguments.certificate).resolve():
        raise InputError(f"{output}: the picture would replace its certificate")
    else:
        write_text(output, WRITERS[kind](drawing))
    return Status.OK
