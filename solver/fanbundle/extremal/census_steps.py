"""What the workers of a census do to one graph. Graphs travel as canonical forms."""

from collections.abc import Callable
from dataclasses import replace
from itertools import combinations, islice
from typing import TypeVar

from fanbundle.bounds import broken_bound
from fanbundle.decision import pipeline
from fanbundle.finders import find
from fanbundle.formats.canonical import canonical, canonical_of
from fanbundle.formats.graph6 import from_graph6
from fanbundle.model.gate import would_pass
from fanbundle.model.graph import Graph
from fanbundle.model.layers import two_colour
from fanbundle.model.pieces import cut, glue
from fanbundle.model.question import Question
from fanbundle.options import Options

Value = TypeVar("Value")


def each(step: Callable[[str], Value], forms: list[str]) -> list[Value]:
    return list(map(step, forms))


def children(form: str) -> set[str]:
    graph = from_graph6(form)
    edges = list(graph.edges())
    return {canonical_of(graph.n, edges[:index] + edges[index + 1 :]) for index in range(graph.m)}


def grown(question: Question, form: str) -> set[str]:
    """With one more edge, whose degrees have the greatest sum. Each graph arises so from one of its children."""
    graph = from_graph6(form)
    edges, degree = list(graph.edges()), list(map(len, graph.neighbours))
    greatest = max((degree[u] + degree[v] for u, v in edges), default=0)
    beside = [max((degree[w] for w in around), default=0) for around in graph.neighbours]
    found = set()
    for u, v in combinations(range(graph.n), 2):
        is_greatest = (
            degree[u] + degree[v] + 2 >= greatest and degree[v] + 1 >= beside[u] and degree[u] + 1 >= beside[v]
        )
        if is_greatest and v not in graph.neighbours[u]:
            larger = [*edges, (u, v)]
            # An odd cycle has no 2-layer drawing, so a graph that holds one and branches is neither a yes nor minimal.
            branches = max(*degree, degree[u] + 1, degree[v] + 1) > 2
            if not (branches and _has_odd_cycle(Graph.from_edges(graph.n, larger), question)):
                found.add(canonical_of(graph.n, larger))
    return found


def _has_odd_cycle(graph: Graph, question: Question) -> bool:
    return question.layout == "2-layer" and bool(two_colour(graph).odd_cycle)


def glance(question: Question, seed: int, slices: int, form: str) -> set[str] | None:
    """None if the finder draws the graph within so many slices, and else its children."""
    graph = from_graph6(form)
    if _has_odd_cycle(graph, question) or broken_bound(graph, question):
        return children(form)
    drawings = []
    for piece in cut(graph, question):
        if not (drawing := next(filter(None, islice(find(piece, question, seed, may_anneal=False), slices)), None)):
            return children(form)
        drawings.append(drawing)
    return None if would_pass(graph, question, glue(graph, question, drawings)) else children(form)


def decide(question: Question, options: Options, form: str) -> tuple[str, str]:
    """The answer and its reason. The time limit is the caller's to keep."""
    result = pipeline.run(from_graph6(form), question, replace(options, jobs=1, time_limit=None))
    return result.answer, result.reason


def without_isolated(form: str) -> str:
    graph = from_graph6(form)
    kept = [v for v, around in enumerate(graph.neighbours) if around]
    return form if len(kept) == graph.n else canonical(graph.induced(kept))
