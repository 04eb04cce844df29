"""All graphs of a kind up to isomorphism, each as the graph6 of its canonical form."""

from collections.abc import Iterator
from functools import cache
from itertools import combinations

import igraph

from fanbundle.formats.canonical import canonical, to_igraph
from fanbundle.formats.graph6 import from_graph6
from fanbundle.model.graph import Edge, Graph


def has_connectivity(graph: Graph, connectivity: int) -> bool:
    """For 1, 2 or 3, straight from the definition. As in networkx, a single edge is biconnected."""
    whole = to_igraph(graph)
    if connectivity == 1:
        return graph.n == 0 or bool(whole.is_connected())
    if connectivity == 2:
        return bool(whole.is_biconnected())
    everyone = range(graph.n)
    return graph.n > 3 and all(whole.subgraph([w for w in everyone if w != v]).is_biconnected() for v in everyone)


@cache
def all_graphs(n: int, min_degree: int, bipartite: bool) -> tuple[str, ...]:
    """Connected or not. Each arises from a smaller one by adding a vertex of the least degree."""
    if n <= min_degree:
        return ()
    if n == 1:
        return (canonical(Graph.from_edges(1, [])),)
    found = set()
    for smaller in map(from_graph6, all_graphs(n - 1, max(0, min_degree - 1), bipartite)):
        edges = list(smaller.edges())
        for new_edges in _attachments(smaller, min_degree):
            graph = igraph.Graph(n, edges + new_edges)
            if not bipartite or graph.is_bipartite():
                found.add(canonical(graph))
    return tuple(sorted(found))


def _attachments(graph: Graph, min_degree: int) -> Iterator[list[Edge]]:
    """The edges of a new vertex, such that no other has a smaller degree."""
    degrees = list(map(len, graph.neighbours))
    for degree in range(min_degree, min(degrees) + 2):
        needy = [v for v in range(graph.n) if degrees[v] < degree]
        if len(needy) <= degree:
            for others in combinations([v for v in range(graph.n) if degrees[v] >= degree], degree - len(needy)):
                yield [(v, graph.n) for v in (*needy, *others)]
