"""An edge-minimal subgraph with no drawing, by deleting one edge after another."""

from collections.abc import Hashable

from fanbundle.extremal.bracket import Bracket, counted
from fanbundle.extremal.claims import Claim
from fanbundle.extremal.oracle import Oracle
from fanbundle.extremal.problem import Problem
from fanbundle.extremal.subgraphs import edges_within, form, graph_of, labelled, restricted
from fanbundle.model.drawing import Drawing
from fanbundle.model.gate import accepted
from fanbundle.model.graph import Edge, Graph
from fanbundle.model.pieces import keeping
from fanbundle.model.question import Question
from fanbundle.model.result import Result


class Obstruction(Problem):
    """The upper bound is the size of a refuted subgraph, and the lower one counts its edges that cannot go."""

    def __init__(self, graph: Graph, question: Question) -> None:
        self._graph, self._question = graph, question
        self._refuted: tuple[set[Edge], str] | None = None
        self._drawing: Drawing | None = None
        self._drawn: set[Hashable] = set()

    def search(self, oracle: Oracle) -> None:
        graph = self._graph
        oracle.activity = "deciding the whole graph"
        self._absorb(oracle.decide(graph))
        oracle.activity = ""
        if self._refuted:
            by_degree = sorted(self._refuted[0], key=lambda edge: sum(len(graph.neighbours[v]) for v in edge))
            for _, result in oracle.decide_each(by_degree, self._without):
                self._absorb(result)

    def _without(self, edge: Edge) -> Graph | None:
        assert self._refuted
        if edge not in self._refuted[0]:
            return None
        smaller = keeping(self._graph, self._refuted[0] - {edge})
        if form(smaller, self._question) not in self._drawn:
            return smaller
        self.lower += 1
        return None

    def _absorb(self, result: Result) -> None:
        """An edge that is needed stays needed as others go."""
        if result.refutation:
            self._refuted = set(edges_within(result.graph, result.refutation.vertices)), result.reason
            self.upper = len(self._refuted[0])
        elif result.drawing:
            self._drawing = result.drawing
            if self._refuted:
                self._drawn.add(form(result.graph, self._question))
                self.lower += 1

    def standing(self) -> str:
        if not self._refuted:
            return "no obstruction, as the graph has a drawing" if self._drawing else "unknown"
        size = f"an obstruction with {counted(len(self._refuted[0]), 'edge')}"
        return (
            f"{size}, edge-minimal, exact" if self.lower == self.upper else f"{size}, {self.lower} known to be needed"
        )

    def bracket(self) -> Bracket:
        graph, question, drawing = self._graph, self._question, self._drawing
        head = graph.name or "graph", question, graph.n
        if not self._refuted:
            if drawing:
                return Bracket(*head, graph.m, None, "nothing to refute", drawing, self.standing(), "yes")
            return Bracket(*head, 0, None, "the graph is undecided", None, self.standing(), "unknown")
        edges, reason = self._refuted
        if drawing:
            drawing = restricted(drawing, edges)
            drawing = accepted(keeping(graph, set(graph_of(drawing).edges())), question, drawing)
        found = labelled(graph, edges)
        return Bracket(*head, self.lower, len(edges), reason, drawing, self.standing(), "no", obstruction=found)

    def claim(self) -> Claim | None:
        return Claim("obstruction", keeping(self._graph, self._refuted[0])) if self._refuted else None
