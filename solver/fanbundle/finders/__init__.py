"""Compiled local searches that find drawings. They never prove a no. See docs/finders.md."""

from collections.abc import Iterator
from itertools import islice

from fanbundle.model.drawing import Drawing
from fanbundle.model.gate import would_pass
from fanbundle.model.graph import Graph
from fanbundle.model.question import Question

HEAD_START = 100
"""The router's slices before the annealer joins in. Most questions are over by then, and never load it."""
ROUTER_SHARE = 7
"""The router's slices for each one of the annealer's, after that."""


def find(graph: Graph, question: Question, seed: int, may_anneal: bool = True) -> Iterator[Drawing | None]:
    """Search for ever, yielding None after each short slice of work, and each drawing that is found.

    The graph is connected, has at least three vertices, and is bipartite if the question is 2-layer. Outer and 2-layer
    drawings follow the conventions of `twists.untwist`.
    """
    for drawing in _proposals(graph, question, seed, may_anneal):
        yield None if drawing and question.restrictions and not would_pass(graph, question, drawing) else drawing


def _proposals(graph: Graph, question: Question, seed: int, may_anneal: bool) -> Iterator[Drawing | None]:
    from fanbundle.finders import router

    routing = router.search(graph, question, seed)
    yield from islice(routing, HEAD_START if may_anneal else None)

    from fanbundle.finders.annealer import Annealer, suits

    if not suits(graph, question):
        yield from routing
    for drawing in Annealer(graph, question, seed).search():
        yield drawing
        yield from islice(routing, ROUTER_SHARE)
