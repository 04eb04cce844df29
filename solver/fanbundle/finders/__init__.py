"""Compiled local searches that find drawings. They never prove a no. See docs/finders.md."""

from collections.abc import Iterator

from fanbundle.drawing import Drawing
from fanbundle.graph import Graph
from fanbundle.question import Question


def find(graph: Graph, question: Question, seed: int) -> Iterator[Drawing | None]:
    """Search for ever, yielding None after each short slice of work and each drawing that is found."""
    from fanbundle.finders import router

    return router.search(graph, question, seed)
