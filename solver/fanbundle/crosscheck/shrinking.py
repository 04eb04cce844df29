"""Making a counterexample small."""

from collections.abc import Callable, Iterator

from fanbundle.model.graph import Graph


def subgraphs(graph: Graph) -> Iterator[Graph]:
    """The graph without one vertex or one edge."""
    for v in sorted(range(graph.n), key=lambda v: len(graph.neighbours[v])):
        yield graph.induced([w for w in range(graph.n) if w != v])
    edges = list(graph.edges())
    for edge in edges:
        yield Graph.from_edges(graph.n, (other for other in edges if other != edge))


def _contractions(graph: Graph) -> Iterator[Graph]:
    """Steps that keep the connectivity which deleting loses: an edge, or a path of two, becomes a vertex."""
    stars = ({v, *around} for v, around in enumerate(graph.neighbours) if len(around) == 2)
    for merged in (*stars, *map(set, graph.edges())):
        kept = [v for v in range(graph.n) if v not in merged]
        index = dict.fromkeys(merged, len(kept)) | {v: i for i, v in enumerate(kept)}
        edges = {(min(index[u], index[v]), max(index[u], index[v])) for u, v in graph.edges() if index[u] != index[v]}
        yield Graph.from_edges(len(kept) + 1, sorted(edges))


def _smaller(graph: Graph) -> Iterator[Graph]:
    yield from subgraphs(graph)
    yield from _contractions(graph)
    # The end of a snake goes in one piece, or not at all.
    for u, v in graph.edges():
        yield graph.induced([w for w in range(graph.n) if w not in (u, v)])
        for third in {*graph.neighbours[u], *graph.neighbours[v]} - {u, v}:
            yield graph.induced([w for w in range(graph.n) if w not in (u, v, third)])


def shrink(graph: Graph, is_counterexample: Callable[[Graph], bool]) -> Graph:
    """A counterexample that no single step makes smaller."""
    while smaller := next((other for other in _smaller(graph) if other.n and is_counterexample(other)), None):
        graph = smaller
    return graph
