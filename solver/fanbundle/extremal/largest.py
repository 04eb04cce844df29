"""The largest subgraph that has a drawing. Each piece of the graph has its own, and they add up."""

from dataclasses import replace

from fanbundle.extremal.annealing import Annealing, can_anneal
from fanbundle.extremal.bracket import Bracket, edge_range
from fanbundle.extremal.effort import Effort
from fanbundle.extremal.greedy import Greedy
from fanbundle.extremal.levels import descend
from fanbundle.extremal.problem import Problem
from fanbundle.extremal.record import Record
from fanbundle.extremal.subgraphs import graph_of, keeping, labelled
from fanbundle.graph import Graph
from fanbundle.pieces import cut, glue
from fanbundle.pipeline import accepted
from fanbundle.question import Question

_GLANCE_SECONDS = 0.3


class LargestSubgraph(Problem):
    upper: int

    def __init__(self, graph: Graph, question: Question) -> None:
        self.graph, self.question = graph, question
        pieces = sorted(cut(graph, question), key=lambda piece: piece.m)
        self.records = [Record(piece, question, self._move) for piece in pieces]
        self.upper = sum(record.upper for record in self.records)

    def _move(self, lower: int, upper: int) -> None:
        self.lower += lower
        self.upper += upper

    def search(self, effort: Effort) -> None:
        for record in self.records:
            if record.upper == record.graph.m and (drawing := effort.decide(record.graph, _GLANCE_SECONDS).drawing):
                record.offer(drawing)
        unsettled = [record for record in self.records if not record.exact]
        for record in unsettled:
            annealed = can_anneal(record.graph, self.question)
            if annealed:
                effort.background.append(Annealing(record, effort.options.seed))
            # On a complete graph nothing matches the annealer.
            if not annealed or 2 * record.graph.m < record.graph.n * (record.graph.n - 1):
                effort.background.append(Greedy(record, effort.options.seed))
        if effort.options.engine != "anneal":
            self._refute(unsettled, effort)
        effort.run_background()

    def _refute(self, records: list[Record], effort: Effort) -> None:
        for record in records:
            descend(record, effort)

    def standing(self) -> str:
        return edge_range(self.lower, self.upper)

    def bracket(self) -> Bracket:
        graph, records = self.graph, self.records
        drawing = glue(graph, self.question, [record.drawing for record in records])
        kept = set(graph_of(drawing).edges())
        drawing = accepted(keeping(graph, kept), self.question, drawing)
        losing = [record for record in records if record.upper < record.graph.m]
        if len(records) == 1:
            reason = records[0].reason
        else:
            parts = (f"in a piece with {r.graph.n} vertices and {r.graph.m} edges, {r.reason}" for r in losing)
            reason = "; ".join(parts) or "the graph has no more"
        # Counted afresh, since Ctrl-C may have come in the middle of an update.
        lower, upper = len(kept), sum(record.upper for record in records)
        bracket = Bracket(graph.name or "graph", self.question, graph.n, lower, upper, reason, drawing, "")
        return replace(bracket, summary=edge_range(lower, upper), left_out=labelled(graph, set(graph.edges()) - kept))
