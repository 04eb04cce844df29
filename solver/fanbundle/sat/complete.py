"""A complete engine by itself, in the calling process: no blocks, no shortcuts and no time limit."""

from math import inf
from typing import Literal

from fanbundle.model.checker import check
from fanbundle.model.drawing import Drawing
from fanbundle.model.graph import Graph
from fanbundle.model.layers import two_colour
from fanbundle.model.question import Question


def solve(graph: Graph, question: Question, solver: Literal["sat", "cpsat"]) -> Drawing | None:
    """A checked drawing, or None if there is none."""
    if question.layout == "2-layer" and two_colour(graph).odd_cycle:
        return None
    if solver == "sat":
        from fanbundle.sat.session import Session

        drawing = Session(graph, question).work("", inf).drawing
    else:
        from fanbundle.sat import cpsat

        drawing = cpsat.solve(graph, question)
    if drawing is not None:
        check(drawing)
    return drawing
