"""Extremal searches. Each gives a `Bracket`: a lower bound with its checked drawing, an upper bound with its reason.

All take `sides`, `layout` and `max_bundle` as `decide` does, and the `Settings` below. On a time limit or Ctrl-C they
return the best so far. See docs/extremal.md.
"""

from collections.abc import Callable
from typing import Any, TypedDict, Unpack

from fanbundle.api import Rotation, read_graph
from fanbundle.errors import InputError
from fanbundle.extremal.annealing import MOST_VERTICES
from fanbundle.extremal.bracket import INTERRUPTED, Bracket
from fanbundle.extremal.densest import DensestGeneral, DensestOnBoundary
from fanbundle.extremal.effort import Effort
from fanbundle.extremal.largest import LargestSubgraph
from fanbundle.extremal.maximality import Maximality
from fanbundle.extremal.obstructions import Obstruction
from fanbundle.extremal.problem import Problem, solve
from fanbundle.extremal.thresholds import Threshold
from fanbundle.model.graph import Graph
from fanbundle.model.question import Layout, Question, is_count
from fanbundle.options import Options, available_cores
from fanbundle.runtime.workers import borrow_workers

__all__ = ["Bracket", "edges", "maximal", "obstruction", "subgraph", "threshold"]

ENGINES = ("auto", "cpsat", "anneal")
_MOST_VERTICES = {"general": MOST_VERTICES, "outer": 500, "2-layer": 500}


class Settings(TypedDict, total=False):
    max_bundle: int | None
    engine: str
    time_limit: float | None
    goal: int | None
    jobs: int | None
    seed: int
    scheduler: str | None
    progress: Callable[[str], None] | None


def edges(n: int, sides: int = 2, layout: Layout = "general", **settings: Unpack[Settings]) -> Bracket:
    """The most edges on n vertices.

    >>> found = edges(10, layout="2-layer")
    >>> found.lower, found.exact
    (18, True)
    """
    question, options = _read(sides, layout, False, settings)
    if not is_count(n) or n > _MOST_VERTICES[layout]:
        raise InputError(f"the {layout} layout takes from 1 to {_MOST_VERTICES[layout]} vertices, not {n!r}")
    problem = DensestGeneral(n, question) if layout == "general" else DensestOnBoundary(n, question, options.engine)
    return _run(problem, question, options, settings)


def threshold(pattern: str, sides: int = 2, layout: Layout = "general", **settings: Unpack[Settings]) -> Bracket:
    """The largest n for which a pattern such as "K4,n", "K1,3,n" or "Kn,n" has a drawing."""
    question, options = _read(sides, layout, False, settings)
    return _run(Threshold(pattern, question), question, options, settings)


def subgraph(
    graph: Any, sides: int = 2, layout: Layout = "general", *, rotation: Rotation = None, **settings: Unpack[Settings]
) -> Bracket:
    """The subgraph of a networkx graph with the most edges that has a drawing. `left_out` lists the other edges."""
    return _on_graph(LargestSubgraph, graph, sides, layout, rotation, settings)


def obstruction(
    graph: Any, sides: int = 2, layout: Layout = "general", *, rotation: Rotation = None, **settings: Unpack[Settings]
) -> Bracket:
    """A subgraph with no drawing, as the edge list `obstruction`. It is edge-minimal if the bracket is `exact`."""
    return _on_graph(Obstruction, graph, sides, layout, rotation, settings)


def maximal(
    graph: Any, sides: int = 2, layout: Layout = "general", *, rotation: Rotation = None, **settings: Unpack[Settings]
) -> Bracket:
    """The `answer` is "yes" if the graph has a drawing, and has none once any edge is added."""
    return _on_graph(Maximality, graph, sides, layout, rotation, settings)


def _on_graph(
    kind: Callable[[Graph, Question], Problem],
    graph: Any,
    sides: int,
    layout: Layout,
    rotation: Any,
    settings: Settings,
) -> Bracket:
    subject, fixed = read_graph(graph, rotation)
    question, options = _read(sides, layout, fixed, settings)
    return _run(kind(subject, question), question, options, settings)


def _read(sides: int, layout: Layout, fixed: bool, settings: Settings) -> tuple[Question, Options]:
    for key in settings.keys() - Settings.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {key!r}")
    if (engine := settings.get("engine", "auto")) not in ENGINES:
        raise InputError(f"the engine must be one of {', '.join(ENGINES)}, not {engine!r}")
    if (goal := settings.get("goal")) is not None and not is_count(goal):
        raise InputError(f"the goal must be a whole number from 1 up, not {goal!r}")
    jobs = settings.get("jobs")
    options = Options(
        engine, settings.get("time_limit"), available_cores() if jobs is None else jobs, settings.get("seed", 0)
    )
    return Question(sides, layout, fixed, settings.get("max_bundle")), options


def _run(problem: Problem, question: Question, options: Options, settings: Settings) -> Bracket:
    with borrow_workers(options, settings.get("scheduler")) as pool:
        effort = Effort(question, options, pool, settings.get("progress") or (lambda _: None))
        bracket = solve(problem, effort, settings.get("goal"))
        if bracket.stopped == INTERRUPTED:
            pool.close()
    return bracket
