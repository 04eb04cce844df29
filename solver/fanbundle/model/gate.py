"""The gate through which every yes leaves. What an engine finds is only a proposal until it has passed here."""

from dataclasses import replace

from fanbundle.errors import CheckError
from fanbundle.model.checker import check
from fanbundle.model.drawing import Drawing
from fanbundle.model.graph import Graph, is_turn_of
from fanbundle.model.question import Question


def accepted(graph: Graph, question: Question, drawing: Drawing) -> Drawing:
    """The drawing, stating the question and checked under it. Raises `CheckError` if it is none of this graph."""
    if len(drawing.rotation) != graph.n:
        raise CheckError("question", "the drawing shows another graph")
    binding = question.fixed and not question.value("loose")
    for drawn, given in zip(drawing.rotation, graph.neighbours):
        if sorted(drawn) != sorted(given):
            raise CheckError("question", "the drawing shows another graph")
        if binding and not is_turn_of(drawn, given):
            raise CheckError("question", "the drawing has another rotation")
    drawing = drawing.stating(question)
    if binding:
        drawing = replace(drawing, rotation=[list(around) for around in graph.neighbours])
    for restriction in question.restrictions:
        drawing = restriction.restated(drawing, graph)
    check(drawing)
    return drawing


def would_pass(piece: Graph, question: Question, drawing: Drawing) -> bool:
    """For a proposal from an engine that may know nothing of the question's restrictions."""
    try:
        accepted(piece, question.on(piece), drawing)
    except CheckError:
        return False
    return True
