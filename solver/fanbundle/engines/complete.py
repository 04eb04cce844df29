"""A complete engine by itself, in the calling process: no blocks, no shortcuts and no time limit."""

from math import inf
from typing import Literal

from fanbundle.checker import check
from fanbundle.drawing import Drawing
from fanbundle.graph import Graph
from fanbundle.layers import two_colour
from fanbundle.question import Question


def solve(graph: Graph, question: Question, solver: Literal["sat", "cpsat"]) -> Drawing | None:
    """A checked drawing, or None if there is none."""
    if question.layout == "2-layer" and two_colour(graph).odd_cycle:
        return None
    if solver == "sat":
        from fanbundle.engines.session import Session

        drawing = Session(graph, question).work("", inf).drawing
    else:
        from fanbundle.engines import cpsat

        drawing = cpsat.solve(graph, question)
    if drawing is not None:
        check(drawing)
    return drawing
