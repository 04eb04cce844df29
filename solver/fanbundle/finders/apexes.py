"""Outer and 2-layer drawings as general ones: an apex for each layer is joined to its vertices by uncrossed edges."""

from fanbundle.model.graph import Graph
from fanbundle.model.layers import two_colour
from fanbundle.model.question import Question


def apex_count(question: Question) -> int:
    return {"general": 0, "outer": 1, "2-layer": 2}[question.layout]


def layer_of(graph: Graph, question: Question) -> list[int]:
    """For each vertex, which apex it is joined to."""
    return two_colour(graph).layer if question.layout == "2-layer" else [0] * graph.n
