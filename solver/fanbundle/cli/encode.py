"""Write a question as one self-contained DIMACS formula, satisfiable exactly if there is a drawing."""

import sys
from argparse import ArgumentParser, Namespace
from itertools import islice
from pathlib import Path

from fanbundle.cli.arguments import GRAPH_HELP, add_question, question_of
from fanbundle.cli.status import Status
from fanbundle.errors import InputError
from fanbundle.exchange import encode
from fanbundle.files import replacing, require_writable
from fanbundle.formats import read_graphs


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("graph", metavar="GRAPH", help=GRAPH_HELP)
    add_question(parser)
    parser.add_argument("-o", "--output", type=Path, metavar="FILE.cnf", help="(default: standard output)")


def run(arguments: Namespace) -> Status:
    graphs = []
    for entry in islice(read_graphs(arguments.graph, arguments.format), 2):
        if isinstance(entry, InputError):
            raise entry
        graphs.append(entry.graph)
    if len(graphs) != 1:
        raise InputError(f"{arguments.graph}: a formula takes exactly one graph")
    if arguments.output:
        require_writable(arguments.output)
    question = question_of(arguments, graphs[0])
    try:
        lines = encode(graphs[0], question)
    except InputError as error:
        raise InputError(f"{graphs[0].name}: {error}") from None
    if arguments.output:
        with replacing(arguments.output) as stream:
            stream.writelines(lines)
    else:
        sys.stdout.writelines(lines)
    return Status.OK
