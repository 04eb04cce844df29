"""Search for the densest graphs, largest subgraphs, thresholds, obstructions and fewest crossings.

Each search gives one bound with a checked drawing and the other with its reason. It runs until they meet, and
on a time limit or Ctrl-C prints the best so far.
"""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any

import fanbundle.extremal as extremal
from fanbundle.cli.arguments import GRAPH_HELP, add_question, only_graph, question_of, restrictions_of
from fanbundle.cli.progress import ProgressLine
from fanbundle.cli.status import Status
from fanbundle.decision.outputs import Outputs, save
from fanbundle.errors import InputError
from fanbundle.extremal.bracket import GOAL_REACHED, INTERRUPTED, Bracket
from fanbundle.formats.kinds import CERTIFICATE

_ON_GRAPHS: dict[str, Callable[..., Bracket]] = {
    "subgraph": extremal.subgraph,
    "obstruction": extremal.obstruction,
    "maximal": extremal.maximal,
    "crossings": extremal.crossings,
}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "search",
        choices=("edges", "threshold", *_ON_GRAPHS),
        metavar="SEARCH",
        help="edges N: the most edges on N vertices. threshold K4,n: the largest n with a drawing. "
        "subgraph GRAPH: the largest subgraph with a drawing. obstruction GRAPH: an edge-minimal subgraph with none. "
        "maximal GRAPH: whether no edge can be added. crossings GRAPH: the fewest crossings",
    )
    parser.add_argument("subject", metavar="N|PATTERN|GRAPH", help=f"GRAPH is {GRAPH_HELP}")
    add_question(parser)
    effort = parser.add_argument_group("effort")
    effort.add_argument("--engine", choices=extremal.ENGINES, default="auto", help="anneal seeks only lower bounds")
    effort.add_argument("--time-limit", type=float, metavar="SECONDS", help="then print the best so far")
    effort.add_argument("--goal", type=int, metavar="N", help="stop once the lower bound is N")
    effort.add_argument("--jobs", type=int, metavar="N", help="(default: all cores)")
    effort.add_argument("--seed", type=int, default=0, metavar="N", help="(default: 0)")
    effort.add_argument("--scheduler", metavar="ADDRESS", help="run on this dask.distributed cluster")
    output = parser.add_argument_group("output")
    output.add_argument("--json", action="store_true", help="print one JSON object")
    output.add_argument("--certificate", type=Path, metavar="FILE", help="write the drawing as JSON")
    output.add_argument("--svg", type=Path, metavar="FILE", help="write a picture of it")


def run(arguments: Namespace) -> Status:
    outputs = Outputs([arguments.subject] if arguments.search in _ON_GRAPHS else [])
    files = outputs.claim("--certificate", arguments.certificate, CERTIFICATE), outputs.claim_picture(arguments.svg)
    line = ProgressLine()
    try:
        bracket = _search(arguments, line)
    finally:
        line.clear()
    try:
        print(bracket.to_json() if arguments.json else bracket, flush=True)
    finally:
        status = line.complain(save(bracket.drawing, *files) if bracket.drawing else [])
    if bracket.stopped == INTERRUPTED:
        return Status.INTERRUPTED
    return status or (Status.OK if bracket.stopped in (None, GOAL_REACHED) else Status.UNKNOWN)


def _search(arguments: Namespace, line: ProgressLine) -> Bracket:
    names = "sides", "layout", "engine", "time_limit", "goal", "jobs", "seed", "scheduler"
    settings: dict[str, Any] = {name: getattr(arguments, name) for name in names} | {"progress": line.show}
    settings |= restrictions_of(arguments)
    if search := _ON_GRAPHS.get(arguments.search):
        graph = only_graph(arguments.subject, arguments)
        return search(graph, rotation="fixed" if question_of(arguments, graph).fixed else "free", **settings)
    if arguments.rotation == "fixed":
        raise InputError(f"{arguments.search} ranges over all rotations, so none can be fixed")
    if arguments.search == "threshold":
        return extremal.threshold(arguments.subject, **settings)
    try:
        n = int(arguments.subject)
    except ValueError:
        raise InputError(f"expected a number of vertices, not {arguments.subject!r}") from None
    return extremal.edges(n, **settings)
