"""One name for all graphs that are isomorphic: the graph6 of a canonical labelling."""

import igraph

from fanbundle.formats.graph6 import to_graph6
from fanbundle.model.graph import Graph


def to_igraph(graph: Graph) -> igraph.Graph:
    return igraph.Graph(graph.n, list(graph.edges()))


def canonical(graph: Graph | igraph.Graph) -> str:
    plain = to_igraph(graph) if isinstance(graph, Graph) else graph
    edges = plain.permute_vertices(plain.canonical_permutation()).get_edgelist()
    return to_graph6(Graph.from_edges(plain.vcount(), edges))
