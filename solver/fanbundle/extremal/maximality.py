"""Whether a graph is maximal: it has a drawing, and none once any edge is added."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import combinations, islice, product
from typing import NamedTuple

from fanbundle.extremal.bracket import Bracket, counted
from fanbundle.extremal.claims import Claim
from fanbundle.extremal.oracle import Oracle
from fanbundle.extremal.problem import Problem
from fanbundle.extremal.subgraphs import form, labelled
from fanbundle.model.drawing import Drawing
from fanbundle.model.graph import Edge, Graph
from fanbundle.model.question import Question

_ADDITIONS_AT_ONCE = 2000


class Addition(NamedTuple):
    edge: Edge
    places: tuple[int, ...]
    """Where it goes in the rotation at each end."""

    def to(self, graph: Graph) -> Graph:
        neighbours = list(graph.neighbours)
        for v, w, place in zip(self.edge, self.edge[::-1], self.places):
            neighbours[v] = [*neighbours[v][:place], w, *neighbours[v][place:]]
        return replace(graph, neighbours=neighbours)


def additions(graph: Graph, question: Question) -> Iterator[Addition]:
    for edge in combinations(range(graph.n), 2):
        if edge[1] not in graph.neighbours[edge[0]]:
            gaps = (range(max(len(graph.neighbours[v]), 1) if question.fixed else 1) for v in edge)
            yield from (Addition(edge, places) for places in product(*gaps))


class Maximality(Problem):
    """The bounds are on the edges of a supergraph with a drawing, on the same vertices."""

    def __init__(self, graph: Graph, question: Question) -> None:
        self._graph, self._question = graph, question
        self._refuted: set[Hashable] = set()
        name = graph.name or "graph"
        self._known = Bracket(name, question, graph.n, 0, None, "the graph is undecided", None, "unknown", "unknown")

    def search(self, oracle: Oracle) -> None:
        graph = self._graph
        result = oracle.decide(graph)
        if not result.drawing:
            self._conclude("no", "not maximal: it has no drawing", result.reason)
            return
        self._known = replace(self._known, lower=graph.m, drawing=result.drawing, reason="not every edge is refuted")
        waiting = additions(graph, self._question)
        while batch := list(islice(waiting, _ADDITIONS_AT_ONCE)):
            for addition, result in oracle.decide_each(batch, self._with):
                if result.drawing:
                    self._extend(addition.edge, result.drawing)
                    return
                self._refuted.add(form(result.graph, self._question))
                oracle.activity = f"{counted(len(self._refuted), 'larger graph')} refuted"
        refuted = f"no graph with one more edge has a drawing ({len(self._refuted)} refuted)"
        self._conclude("yes", "maximal", refuted if self._refuted else "no edge is missing", upper=graph.m)

    def _with(self, addition: Addition) -> Graph | None:
        larger = addition.to(self._graph)
        return None if form(larger, self._question) in self._refuted else larger

    def _extend(self, edge: Edge, drawing: Drawing) -> None:
        self._known = replace(
            self._known, lower=self._graph.m + 1, drawing=drawing, added=labelled(self._graph, [edge])
        )
        self._conclude("no", "not maximal: an edge can be added", "none was sought")

    def _conclude(self, answer: str, summary: str, reason: str, upper: int | None = None) -> None:
        self._known = replace(self._known, answer=answer, summary=summary, reason=reason, upper=upper)

    def standing(self) -> str:
        return "the graph has a drawing" if self._known.drawing else "deciding the graph"

    def bracket(self) -> Bracket:
        return self._known

    def claim(self) -> Claim | None:
        if self._known.answer == "yes":
            return Claim("maximal", self._graph)
        return Claim("no drawing", self._graph) if self._known.answer == "no" and not self._known.drawing else None
