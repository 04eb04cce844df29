"""Draw a certificate as SVG, PDF, PNG, Ipe or TikZ, or as its planarization in GraphML."""

import argparse
from pathlib import Path

from fanbundle.cli.status import Status
from fanbundle.decision.outputs import Outputs
from fanbundle.errors import InputError
from fanbundle.formats import read_drawing
from fanbundle.formats.kinds import PICTURES, picture_format
from fanbundle.render import LABELS

_SUFFIXES = ", ".join(suffix for kind in PICTURES.values() for suffix in kind.suffixes)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("certificate", metavar="CERTIFICATE", help="a certificate, or - for standard input")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help=f"{_SUFFIXES} (default: standard output)")
    parser.add_argument("--to", choices=PICTURES, help="the format, whatever FILE is called (default: by FILE, or svg)")
    look = parser.add_argument_group("look")
    look.add_argument("--grey", "--gray", action="store_true", help="use no colour")
    look.add_argument("--labels", choices=LABELS, default="text", help="as they are (default), set as TeX, or left out")
    look.add_argument(
        "--highlight", nargs=2, action="append", default=[], metavar=("U", "V"), help="draw this edge bold (repeatable)"
    )
    look.add_argument(
        "--outer-face", action="append", default=[], metavar="A,B,C", help="put a face with these vertices outside"
    )


def run(arguments: argparse.Namespace) -> Status:
    path = arguments.output
    format = arguments.to or ("svg" if path is None or str(path) == "-" else picture_format(path))
    if format is None:
        raise InputError(f"{path}: the name must end in one of {_SUFFIXES}, or --to must give the format")
    output = Outputs([arguments.certificate]).claim_main(path, PICTURES[format], any_name=True)
    drawing = read_drawing(arguments.certificate)
    # A label may itself hold a comma.
    labels = set(map(str, drawing.vertices))
    outer_face = [name for word in arguments.outer_face for name in ([word] if word in labels else word.split(","))]
    look = {"grey": arguments.grey, "labels": arguments.labels, "highlight": arguments.highlight}
    output.write(drawing.to_figure(format, outer_face=outer_face, **look))
    return Status.OK
