"""Outer and 2-layer drawings as general ones: an apex for each layer is joined to its vertices by uncrossed edges."""

from fanbundle.model.graph import Graph
from fanbundle.model.question import Question


def apex_count(question: Question) -> int:
    return {"general": 0, "outer": 1, "2-layer": 2}[question.layout]


def layer_of(graph: Graph, question: Question) -> list[int]:
    """For each vertex of a connected graph, which apex it is joined to."""
    if question.layout != "2-layer":
        return [0] * graph.n
    layer = [0] + [-1] * (graph.n - 1)
    reached = [0]
    for v in reached:
        for w in graph.neighbours[v]:
            if layer[w] < 0:
                layer[w] = 1 - layer[v]
                reached.append(w)
    return layer
