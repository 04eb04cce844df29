"""`decide` and `is_fan_bundle_planar`, for Python callers."""

import atexit
import os
import sys
import threading
from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from functools import cache
from pathlib import Path
from typing import Any, Literal

from fanbundle.errors import InputError, UndecidedError
from fanbundle.graph import Graph
from fanbundle.options import Options, available_cores
from fanbundle.question import Layout, Question
from fanbundle.result import Result
from fanbundle.runtime.pool import Pool
from fanbundle.runtime.runner import Workers
from fanbundle.stream import Request, decide_one

Rotation = Mapping[Any, Iterable[Hashable]] | Literal["fixed", "free"] | None


def decide(
    graph: Any,
    sides: int = 2,
    layout: Layout = "general",
    *,
    rotation: Rotation = None,
    max_bundle: int | None = None,
    engine: str = "auto",
    time_limit: float | None = None,
    jobs: int | None = None,
    seed: int = 0,
    proof: str | Path | None = None,
    checkpoint: str | Path | None = None,
    scheduler: str | None = None,
) -> Result:
    """Decide whether a networkx graph has a drawing in which each bundle crosses at most one other.

    `rotation` maps each node to its neighbours, clockwise, and the drawing must keep it. An `nx.PlanarEmbedding` brings
    its own, unless `rotation="free"`. When `time_limit` seconds have passed, the answer is "unknown". docs/usage.md
    describes the other arguments.

    >>> import networkx as nx
    >>> decide(nx.complete_bipartite_graph(2, 4), sides=1, layout="2-layer").answer
    'no'

    The model is from Angelini, Bekos, Kaufmann, Kindermann and Schneck, "1-Fan-Bundle-Planar Drawings of Graphs".
    """
    subject = Graph.from_networkx(graph)
    if hasattr(rotation, "neighbors_cw_order"):
        subject, rotation = _with_rotation(subject, Graph.from_networkx(rotation)), None
    elif isinstance(rotation, Mapping):
        isolated = {label: () for label in subject.labels if label not in rotation}
        subject, rotation = _with_rotation(subject, Graph.from_rotation({**rotation, **isolated})), None
    question = Question(sides, layout, is_fixed(subject, rotation), max_bundle)
    paths = (None if path is None else Path(path).absolute() for path in (proof, checkpoint))
    options = Options(engine, time_limit, available_cores() if jobs is None else jobs, seed, *paths)
    with closing(connect(scheduler)) if scheduler else _borrowed_pool(options.jobs) as pool:
        outcome = decide_one(Request(subject, question, options, None), pool)
        if isinstance(pool, Pool) and time_limit is None:
            pool.finish_compiling()
    if isinstance(outcome, InputError):
        raise outcome
    return outcome


def is_fan_bundle_planar(graph: Any, sides: int = 2, layout: Layout = "general", **options: Any) -> bool:
    """Like `decide`, but only the answer. Raises `UndecidedError` if that is unknown."""
    result = decide(graph, sides, layout, **options)
    if result.answer == "unknown":
        raise UndecidedError(result.reason)
    return result.answer == "yes"


def is_fixed(graph: Graph, rotation: object) -> bool:
    if rotation not in (None, "fixed", "free"):
        raise InputError(f'rotation must be "fixed", "free" or a mapping of neighbour lists, not {rotation!r}')
    if rotation == "fixed" and not graph.embedded:
        raise InputError("a fixed rotation needs a rotation system as input, and this is a plain graph")
    return graph.embedded and rotation != "free"


def _with_rotation(graph: Graph, system: Graph) -> Graph:
    index = {label: v for v, label in enumerate(graph.labels)}
    neighbours: list[list[int]] = [[] for _ in graph.labels]
    for label in system.labels:
        if label not in index:
            raise InputError(f"the rotation has {label}, which is not in the graph")
    for label, around in zip(system.labels, system.neighbours):
        neighbours[index[label]] = [index[system.labels[w]] for w in around]
    for label, given, actual in zip(graph.labels, neighbours, graph.neighbours):
        if sorted(given) != sorted(actual):
            raise InputError(f"the rotation at {label} does not list its neighbours in the graph")
    return Graph(graph.labels, neighbours, embedded=True, name=graph.name)


def connect(scheduler: str) -> Workers:
    from fanbundle.runtime.cluster import Cluster

    return Cluster(scheduler)


@cache
def say_compiling() -> None:
    print("fanbundle: compiling the finder; this happens once, and takes up to a minute", file=sys.stderr)


_spare_pools: dict[int, list[Pool]] = {}
_lock = threading.Lock()


@contextmanager
def _borrowed_pool(size: int) -> Iterator[Pool]:
    """Workers outlive the call, so that a loop over graphs loads the solvers once. A forked child starts its own."""
    with _lock:
        spare = _spare_pools.setdefault(os.getpid(), [])
        pool = spare.pop() if spare else Pool(size, say_compiling)
    pool.size = size
    try:
        yield pool
    except BaseException:
        pool.close()
        raise
    spare.append(pool)


@atexit.register
def _close_pools() -> None:
    for pool in _spare_pools.pop(os.getpid(), []):
        pool.close()
