"""From the vertices and edges that a file lists to a simple undirected graph."""

from collections.abc import Hashable, Sequence

from fanbundle.formats.limits import MAX_EDGES, MAX_VERTICES, check_size
from fanbundle.formats.source import Source
from fanbundle.graph import Edge, Graph

_DEFAULT_NAMES = {"", "G", "g", "graph", "unnamed"}


def simple_graph(labels: Sequence[Hashable], edges: Sequence[Edge], name: str) -> tuple[Graph, bool]:
    """The graph without loops and repeated edges, and whether there were any."""
    check_size(len(labels), len(edges))
    distinct = dict.fromkeys((u, v) if u < v else (v, u) for u, v in edges if u != v)
    return Graph.from_edges(labels, distinct, name), len(distinct) < len(edges)


def warn_of_dropped(source: Source, line: int) -> None:
    source.warn_once("dropped", f"line {line}", "dropped loops and repeated edges from the graph that starts here")


class Builder:
    """Collects one graph, whose vertices the file calls by identifiers. They keep the order of first mention."""

    def __init__(self, source: Source, line: int, first: bool = True) -> None:
        self.source = source
        self.line = line
        self.name = ""
        self.index: dict[str, int] = {}
        self.labels: dict[str, str] = {}
        """By identifier, for the vertices that have a label of their own."""
        self.edges: list[Edge] = []
        self._place = source.name if first else f"{source.name}:{line}"

    def vertex(self, identifier: str) -> int:
        v = self.index.setdefault(identifier, len(self.index))
        if v >= MAX_VERTICES:
            check_size(v + 1)
        return v

    def edge(self, u: int, v: int) -> None:
        self.edges.append((u, v))
        if len(self.edges) > MAX_EDGES:
            check_size(0, len(self.edges))

    def graph(self) -> Graph:
        labels = [self.labels.get(identifier) or identifier for identifier in self.index]
        if len(set(labels)) < len(labels):  # a certificate must tell its vertices apart
            labels = list(self.index)
        name = " ".join(self.name.split())
        graph, dropped = simple_graph(labels, self.edges, self._place if name in _DEFAULT_NAMES else name)
        if dropped:
            warn_of_dropped(self.source, self.line)
        return graph
