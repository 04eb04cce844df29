"""Subgraphs that have no drawing, kept so that they refute the graphs which come later and contain them.

Let G contain a copy of H. A drawing of G gives one of the copy by deletion, and one of H by renumbering. So if H has
none, neither has G. That takes the moves DELETION and SYMMETRY, and a question that is the same for both graphs: a free
rotation, and no restriction that names vertices. The compiled search only proposes a copy, which is verified here.
"""

from typing import NamedTuple

from fanbundle.finders.small import Patterns, SmallFinder
from fanbundle.finders.small.bitgraph import MOST_VERTICES
from fanbundle.model.graph import Edge, Graph
from fanbundle.model.pieces import keeping
from fanbundle.model.question import Question
from fanbundle.model.result import Refutation, Settled
from fanbundle_encodings.moves import Move


class _Kept(NamedTuple):
    n: int
    edges: list[Edge]
    engine: str
    refutation: Refutation

    def at(self, image: list[int]) -> Settled:
        edges = sorted((image[u], image[v]) if image[u] < image[v] else (image[v], image[u]) for u, v in self.edges)
        reason = f"a subgraph with {self.n} vertices and {len(edges)} edges has none: {self.refutation.reason}"
        return Settled(self.engine, Refutation(self.refutation.kind, reason, image, self.refutation.question, edges))


class RefutedSubgraphs:
    def __init__(self, question: Question, finder: SmallFinder) -> None:
        is_alike = not question.fixed and not question.names_vertices
        self.is_sound = is_alike and Move.DELETION | Move.SYMMETRY in question.moves
        self._patterns = Patterns(finder)
        self._kept: dict[int, _Kept] = {}

    def keep(self, graph: Graph, no: Settled) -> Settled | None:
        """Returns the same no, stated by the edges of its subgraph."""
        refutation = no.outcome
        assert isinstance(refutation, Refutation)
        if not self.is_sound or len(refutation.vertices) > MOST_VERTICES:
            return None
        spanning = graph if refutation.edges is None else keeping(graph, set(refutation.edges))
        order = _most_constrained_first(spanning, set(refutation.vertices))
        pattern = spanning.induced(order)
        kept = self._kept[self._patterns.add(pattern)] = _Kept(pattern.n, list(pattern.edges()), no.engine, refutation)
        return kept.at(order)

    def find_in(self, graph: Graph, first: int, stop: int) -> Settled | None:
        """`graph` is the finder's. Only the subgraphs from `first` to `stop` are tried, by how lately each served."""
        if (found := self._patterns.find(first, stop)) is None:
            return None
        kept = self._kept[found[0]]
        image = found[1][: kept.n]
        is_copy = len(set(image)) == kept.n and all(image[v] in graph.neighbours[image[u]] for u, v in kept.edges)
        return kept.at(image) if is_copy else None


def _most_constrained_first(graph: Graph, vertices: set[int]) -> list[int]:
    """Each next vertex has the most neighbours before it, so that a wrong image shows early."""
    around = {v: vertices.intersection(graph.neighbours[v]) for v in sorted(vertices)}
    order: list[int] = []
    while around:
        order.append(max(around, key=lambda v: (len(around[v].intersection(order)), len(around[v]))))
        del around[order[-1]]
    return order
