"""A bipartite graph split into its legs, which are the vertices of degree 1, and the rest, its body."""

from dataclasses import dataclass
from itertools import accumulate, pairwise, starmap

from fanbundle.model.graph import Graph
from fanbundle.model.layers import two_colour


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
    colour, cycle, groups = two_colour(graph)
    if cycle:
        return f"the edge {graph.labels[cycle[0]]} - {graph.labels[cycle[1]]} lies on an odd cycle"
    original = [v for group in groups for v in group]
    number = [0] * graph.n
    for position, v in enumerate(original):
        number[v] = position
    with_legs = [[number[w] for w in graph.neighbours[v]] for v in original]
    layer = [colour[v] for v in original]
    neighbours = with_legs.copy()
    legs: dict[int, list[int]] = {}
    for v, around in enumerate(with_legs):
        if len(around) == 1 and v not in legs:
            legs.setdefault(around[0], []).append(v)
            neighbours[v] = []
    for v in legs:
        neighbours[v] = [w for w in with_legs[v] if len(with_legs[w]) > 1]
    spans = list(starmap(range, pairwise(accumulate(map(len, groups), initial=0))))
    return Body(graph, original, layer, spans, neighbours, with_legs, legs)
