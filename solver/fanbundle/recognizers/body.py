"""A bipartite graph split into its legs, which are the vertices of degree 1, and the rest, its body."""

from array import array
from dataclasses import dataclass

from fanbundle.model.graph import Graph


@dataclass(frozen=True)
class Body:
    """Vertices are renumbered in breadth-first order, so that neighbours lie close together in memory."""

    graph: Graph
    original: list[int]
    """Each vertex's index in `graph`."""
    layer: list[int]
    components: list[range]
    neighbours: list[list[int]]
    """Without legs. A leg itself has no neighbours here."""
    with_legs: list[list[int]]
    """All neighbours."""
    legs: dict[int, list[int]]
    """The legs of each vertex that has some. Of a lone edge, one end counts as the leg."""

    def label(self, v: int) -> object:
        return self.graph.labels[self.original[v]]


def split_off_legs(graph: Graph) -> Body | str:
    """The body, or the reason why the graph is not bipartite."""
    original, with_legs, layer, components = _breadth_first(graph)
    neighbours = with_legs.copy()
    legs: dict[int, list[int]] = {}
    for v, around in enumerate(with_legs):
        for w in around:
            if layer[v] == layer[w]:
                return f"the edge {graph.labels[original[v]]} - {graph.labels[original[w]]} lies on an odd cycle"
        if len(around) == 1 and v not in legs:
            legs.setdefault(around[0], []).append(v)
            neighbours[v] = []
    for v in legs:
        neighbours[v] = [w for w in with_legs[v] if len(with_legs[w]) > 1]
    return Body(graph, original, layer, components, neighbours, with_legs, legs)


def _breadth_first(graph: Graph) -> tuple[list[int], list[list[int]], list[int], list[range]]:
    number = [-1] * graph.n
    original = array("q")  # so that these numbers, too, end up side by side
    neighbours: list[list[int]] = []
    layer: list[int] = []
    components = []
    for root in range(graph.n):
        if number[root] >= 0:
            continue
        first = number[root] = len(original)
        original.append(root)
        layer.append(0)
        while (v := len(neighbours)) < len(original):
            around = graph.neighbours[original[v]]
            for w in around:
                if number[w] < 0:
                    number[w] = len(original)
                    original.append(w)
                    layer.append(1 - layer[v])
            neighbours.append([number[w] for w in around])
        components.append(range(first, len(original)))
    return original.tolist(), neighbours, layer, components
