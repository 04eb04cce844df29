"""The largest subgraph of one graph that has been drawn so far, and the most edges that any can have."""

from collections.abc import Callable
from dataclasses import replace
from itertools import product

from fanbundle.bounds import Bound, bounds_for, broken_bound, peel, sizes_while_peeling
from fanbundle.errors import CheckError
from fanbundle.extremal.subgraphs import edgeless, graph_of
from fanbundle.model.drawing import Drawing
from fanbundle.model.gate import accepted
from fanbundle.model.graph import Graph
from fanbundle.model.pieces import keeping
from fanbundle.model.question import Question


class Incumbent:
    def __init__(self, graph: Graph, question: Question, on_change: Callable[[int, int], None]) -> None:
        """`on_change` is told by how much the lower and the upper bound have moved."""
        self.graph, self.question = graph, question
        self.drawing, self.lower = edgeless(graph, question), 0
        self.upper, _, self.reason = by_counting(graph, question)
        self._on_change = on_change

    @property
    def exact(self) -> bool:
        return self.lower == self.upper

    def offer(self, drawing: Drawing) -> None:
        drawn = graph_of(drawing)
        if drawn.m > self.lower:
            drawing = accepted(keeping(self.graph, set(drawn.edges())), self.question, drawing)
            self._move(drawn.m, self.upper)
            self.drawing = replace(drawing, vertices=self.graph.labels)

    def limit(self, upper: int, reason: str) -> None:
        if upper < self.upper:
            self.reason = reason
            self._move(self.lower, upper)

    def _move(self, lower: int, upper: int) -> None:
        if lower > upper:
            raise CheckError("bounds", f"a checked drawing has {lower} edges, though {self.reason}")
        self._on_change(lower - self.lower, upper - self.upper)
        self.lower, self.upper = lower, upper


def by_counting(graph: Graph, question: Question) -> tuple[int, Bound | None, str]:
    """The excess of a dense part has to be left out."""
    excess, reason = 0, "the graph has no more"
    if used := broken_bound(graph, question):
        excess, reason = graph.m - used.edges(graph.n), f"the bound {used} allows no more"
    bounds = [bound for bound in bounds_for(question) if bound.girth == 3]
    for (n, m), bound in product(sizes_while_peeling(graph, peel(graph)), bounds):
        if m - bound.edges(n) > excess:
            excess, used = m - bound.edges(n), bound
            reason = f"the bound {bound} allows {bound.edges(n)} on {n} vertices"
            reason += f" that span {m}" * (n < graph.n)
    return graph.m - excess, used, reason
