"""The largest subgraph that has a drawing. Each piece of the graph has its own, and they add up."""

from dataclasses import replace

from fanbundle.extremal.annealing import Annealing, can_anneal
from fanbundle.extremal.bracket import Bracket, edge_range
from fanbundle.extremal.claims import Claim
from fanbundle.extremal.greedy import Greedy
from fanbundle.extremal.incumbent import Incumbent
from fanbundle.extremal.levels import descend
from fanbundle.extremal.oracle import Oracle
from fanbundle.extremal.problem import Problem
from fanbundle.extremal.subgraphs import graph_of, labelled
from fanbundle.model.gate import accepted
from fanbundle.model.graph import Graph
from fanbundle.model.pieces import cut, glue, keeping
from fanbundle.model.question import Question

_GLANCE_SECONDS = 0.3


class LargestSubgraph(Problem):
    upper: int

    def __init__(self, graph: Graph, question: Question) -> None:
        self.graph, self.question = graph, question
        pieces = sorted(cut(graph, question), key=lambda piece: piece.m)
        self.incumbents = [Incumbent(piece, question, self._move) for piece in pieces]
        self.upper = sum(incumbent.upper for incumbent in self.incumbents)

    def _move(self, lower: int, upper: int) -> None:
        self.lower += lower
        self.upper += upper

    def search(self, oracle: Oracle) -> None:
        for incumbent in self.incumbents:
            if incumbent.upper == incumbent.graph.m and (
                drawing := oracle.decide(incumbent.graph, _GLANCE_SECONDS).drawing
            ):
                incumbent.offer(drawing)
        unsettled = [incumbent for incumbent in self.incumbents if not incumbent.exact]
        for incumbent in unsettled:
            annealed = can_anneal(incumbent.graph, self.question)
            if annealed:
                oracle.scheduler.background.append(Annealing(incumbent, oracle.options.seed))
            # On a complete graph nothing matches the annealer.
            if not annealed or 2 * incumbent.graph.m < incumbent.graph.n * (incumbent.graph.n - 1):
                oracle.scheduler.background.append(Greedy(incumbent, oracle.options.seed))
        if oracle.options.engine != "anneal":
            self._refute(unsettled, oracle)
        oracle.run_background()

    def _refute(self, incumbents: list[Incumbent], oracle: Oracle) -> None:
        for incumbent in incumbents:
            descend(incumbent, oracle)

    def standing(self) -> str:
        return edge_range(self.lower, self.upper)

    def bracket(self) -> Bracket:
        graph, incumbents = self.graph, self.incumbents
        drawing = glue(graph, self.question, [incumbent.drawing for incumbent in incumbents])
        kept = set(graph_of(drawing).edges())
        drawing = accepted(keeping(graph, kept), self.question, drawing)
        losing = [incumbent for incumbent in incumbents if incumbent.upper < incumbent.graph.m]
        if len(incumbents) == 1:
            reason = incumbents[0].reason
        else:
            parts = (f"in a piece with {r.graph.n} vertices and {r.graph.m} edges, {r.reason}" for r in losing)
            reason = "; ".join(parts) or "the graph has no more"
        # Counted afresh, since Ctrl-C may have come in the middle of an update.
        lower, upper = len(kept), sum(incumbent.upper for incumbent in incumbents)
        bracket = Bracket(graph.name or "graph", self.question, graph.n, lower, upper, reason, drawing, "")
        return replace(bracket, summary=edge_range(lower, upper), left_out=labelled(graph, set(graph.edges()) - kept))

    def claim(self) -> Claim:
        return Claim("subgraph", self.graph, [incumbent.upper for incumbent in self.incumbents])
