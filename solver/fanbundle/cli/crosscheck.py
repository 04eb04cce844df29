"""Compare the recognizers, or your own algorithm, with SAT, and SAT with CP-SAT. Exits 1 if any two disagree."""

import argparse
import os
import runpy
import sys
from collections.abc import Iterator
from importlib import import_module
from typing import cast

from fanbundle.cli.arguments import GRAPH_HELP
from fanbundle.cli.status import Status
from fanbundle.crosscheck import DEFAULT_MAX_N, DEFAULT_SAMPLES, Count, crosscheck
from fanbundle.crosscheck.comparison import Algorithm
from fanbundle.decision.outputs import Outputs
from fanbundle.errors import InputError
from fanbundle.formats import FORMATS, read_graphs
from fanbundle.model.graph import Graph
from fanbundle.recognizers.classes import CLASSES

_ROW = "{:<20} {:<7} {:>4} {:>8} {:>8} {:>10} {:>8} {:>14}"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("graphs", metavar="GRAPH", nargs="*", help=GRAPH_HELP)
    add("--max-n", type=int, metavar="N", help=f"all graphs up to N vertices (default without GRAPH: {DEFAULT_MAX_N})")
    add(
        "--class",
        dest="classes",
        action="append",
        choices=CLASSES,
        help="may be repeated (default: all, or 2-layer with --algorithm)",
    )
    add("--algorithm", metavar="MODULE:FUNCTION", help="test this function of a networkx graph, not the recognizer")
    add(
        "--samples",
        type=int,
        default=DEFAULT_SAMPLES,
        metavar="K",
        help="random members with more than N vertices, each with two near misses (default: %(default)s a class)",
    )
    add("--jobs", type=int, default=1, metavar="N", help="processes for the engines (default: 1)")
    add("--seed", type=int, default=0, metavar="N", help="for the random graphs and labels (default: 0)")
    add("--format", choices=FORMATS, help="the format of the files (default: from the content)")


def run(arguments: argparse.Namespace) -> Status:
    Outputs([*arguments.graphs, (arguments.algorithm or "").rpartition(":")[0]])
    heading = [_ROW.format("class", "source", *Count._fields[2:])]

    def show(count: Count) -> None:
        print(*heading, _ROW.format(*count), sep="\n", flush=True)
        heading.clear()

    report = crosscheck(
        None if arguments.algorithm is None else _load(arguments.algorithm),
        arguments.classes,
        graphs=_read(arguments.graphs, arguments.format) if arguments.graphs else None,
        max_n=arguments.max_n,
        samples=arguments.samples,
        jobs=arguments.jobs,
        seed=arguments.seed,
        progress=show,
    )
    for disagreement in report.disagreements:
        print(disagreement)
    if not report.agreed:
        return Status.CHECK_FAILED
    print(f"no disagreement in {sum(count.graphs for count in report.counts)} comparisons")
    return Status.OK


def _read(sources: list[str], format: str | None) -> Iterator[Graph]:
    for source in sources:
        for entry in read_graphs(source, format):
            if isinstance(entry, InputError):
                raise entry
            yield entry.graph


def _load(name: str) -> Algorithm:
    """From a .py file, or from a module that Python would find if it were started here."""
    place, _, function = name.rpartition(":")
    if not place or not function:
        raise InputError(f"--algorithm {name}: expected module:function or file.py:function")
    is_file = place.endswith(".py")
    sys.path.append(os.path.dirname(os.path.abspath(place)) if is_file else os.getcwd())
    try:
        found = (runpy.run_path(place) if is_file else vars(import_module(place))).get(function)
    except Exception as error:
        cause = " ".join(f"{type(error).__name__}: {error}".split())
        raise InputError(f"--algorithm {name}: cannot load {place}: {cause}") from None
    if not callable(found):
        raise InputError(f"--algorithm {name}: {place} has no function {function}")
    return cast(Algorithm, found)
