"""`decide` and `is_fan_bundle_planar`, for Python callers."""

from collections.abc import Hashable, Iterable, Mapping
from pathlib import Path
from typing import Any, Literal

from fanbundle.decision.outputs import Outputs
from fanbundle.decision.stream import Request, decide_one
from fanbundle.errors import InputError, UndecidedError
from fanbundle.formats.kinds import CHECKPOINT, PROOF
from fanbundle.model.graph import Graph
from fanbundle.model.question import Layout, Question
from fanbundle.model.result import Result
from fanbundle.options import Options, available_cores
from fanbundle.runtime.pool import Pool
from fanbundle.runtime.scheduler import Scheduler
from fanbundle.runtime.workers import borrow_workers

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
    **restrictions: Any,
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
    subject, fixed = read_graph(graph, rotation)
    question = Question(sides, layout, fixed).under(subject, max_bundle=max_bundle, **restrictions)
    folder, file = (None if path is None else Path(path) for path in (proof, checkpoint))
    paths = (path and path.absolute() for path in (folder, file))
    options = Options(engine, time_limit, available_cores() if jobs is None else jobs, seed, *paths)
    if folder or file:
        outputs = Outputs()
        outputs.claim("proof", folder, PROOF)
        outputs.claim("checkpoint", file, CHECKPOINT)
    with borrow_workers(options, scheduler) as pool:
        outcome = decide_one(Request(subject, question, options, None), Scheduler(pool))
        if isinstance(pool, Pool) and time_limit is None:
            pool.finish_compiling()
    if isinstance(outcome, InputError):
        raise outcome
    if outcome.unsaved:
        error = InputError("; ".join(outcome.unsaved))
        error.result = outcome
        raise error
    return outcome


def is_fan_bundle_planar(graph: Any, sides: int = 2, layout: Layout = "general", **options: Any) -> bool:
    """Like `decide`, but only the answer. Raises `UndecidedError` if that is unknown."""
    result = decide(graph, sides, layout, **options)
    if result.answer == "unknown":
        raise UndecidedError(result.reason)
    return result.answer == "yes"


def read_graph(graph: Any, rotation: Rotation) -> tuple[Graph, bool]:
    """The graph in the rotation that the caller gave, and whether that is fixed."""
    subject = Graph.from_networkx(graph)
    if hasattr(rotation, "neighbors_cw_order"):
        return _with_rotation(subject, Graph.from_networkx(rotation)), True
    if isinstance(rotation, Mapping):
        return _with_rotation(subject, Graph.from_rotation(dict.fromkeys(subject.labels, ()) | dict(rotation))), True
    return subject, is_fixed(subject, rotation)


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
