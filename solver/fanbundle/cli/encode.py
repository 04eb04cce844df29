"""Write a question as one self-contained DIMACS formula, satisfiable exactly if there is a drawing."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from fanbundle.cli.arguments import GRAPH_HELP, add_question, only_graph, question_of
from fanbundle.cli.status import Status
from fanbundle.errors import InputError
from fanbundle.exchange import encode
from fanbundle.files import replacing, require_writable


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("graph", metavar="GRAPH", help=GRAPH_HELP)
    add_question(parser)
    parser.add_argument("-o", "--output", type=Path, metavar="FILE.cnf", help="(default: standard output)")


def run(arguments: Namespace) -> Status:
    graph = only_graph(arguments.graph, arguments)
    if arguments.output:
        require_writable(arguments.output)
    question = question_of(arguments, graph)
    try:
        lines = encode(graph, question)
    except InputError as error:
        raise InputError(f"{graph.name}: {error}") from None
    if arguments.output:
        with replacing(arguments.output) as stream:
            stream.writelines(lines)
    else:
        sys.stdout.writelines(lines)
    return Status.OK
