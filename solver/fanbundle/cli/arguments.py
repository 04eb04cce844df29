"""Arguments that several commands share."""

from argparse import ArgumentParser, Namespace
from itertools import islice

from fanbundle.api import is_fixed
from fanbundle.errors import InputError
from fanbundle.formats import FORMATS, read_graphs
from fanbundle.graph import Graph
from fanbundle.question import LAYOUTS, Question

GRAPH_HELP = "a file, - for standard input, or a name such as K9, K4,14 or petersen"


def add_question(parser: ArgumentParser) -> None:
    parser.add_argument("--format", choices=FORMATS, metavar="FORMAT", help="%(choices)s (default: from the content)")
    group = parser.add_argument_group("question")
    group.add_argument("--sides", type=int, choices=(1, 2), default=2, help="bundled ends of an edge (default: 2)")
    group.add_argument("--layout", choices=LAYOUTS, default="general", help="(default: general)")
    group.add_argument("--rotation", choices=("fixed", "free"), help="(default: fixed for a rotation system)")
    group.add_argument("--max-bundle", type=int, metavar="K", help="at most K edges in a bundle")


def only_graph(source: str, arguments: Namespace) -> Graph:
    graphs = []
    for entry in islice(read_graphs(source, arguments.format), 2):
        if isinstance(entry, InputError):
            raise entry
        graphs.append(entry.graph)
    if len(graphs) != 1:
        raise InputError(f"{source}: holds {'several graphs' if graphs else 'no graph'}; give exactly one")
    return graphs[0]


def question_of(arguments: Namespace, graph: Graph) -> Question:
    try:
        fixed = is_fixed(graph, arguments.rotation)
    except InputError as error:
        raise InputError(f"{graph.name}: {error}") from None
    return Question(arguments.sides, arguments.layout, fixed, arguments.max_bundle)
