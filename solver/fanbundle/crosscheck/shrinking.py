"""Making a counterexample small."""

from collections.abc import Callable, Iterator
from typing import TypeVar

from fanbundle.model.graph import Graph

Example = TypeVar("Example")


def subgraphs(graph: Graph) -> Iterator[Graph]:
    """The graph without one vertex or one edge, in the same rotation. Its labels are this graph's indices."""
    for v in sorted(range(graph.n), key=lambda v: len(graph.neighbours[v])):
        yield graph.induced([w for w in range(graph.n) if w != v])
    for edge in map(set, graph.edges()):
        kept = [[w for w in around if {v, w} != edge] for v, around in enumerate(graph.neighbours)]
        yield Graph(range(graph.n), kept, graph.embedded)


def _contractions(graph: Graph) -> Iterator[Graph]:
    """Steps that keep the connectivity which deleting loses: an edge, or a path of two, becomes a vertex."""
    stars = ({v, *around} for v, around in enumerate(graph.neighbours) if len(around) == 2)
    for merged in (*stars, *map(set, graph.edges())):
        kept = [v for v in range(graph.n) if v not in merged]
        index = dict.fromkeys(merged, len(kept)) | {v: i for i, v in enumerate(kept)}
        edges = {(min(index[u], index[v]), max(index[u], index[v])) for u, v in graph.edges() if index[u] != index[v]}
        yield Graph.from_edges(len(kept) + 1, sorted(edges))


def smaller(graph: Graph) -> Iterator[Graph]:
    yield from subgraphs(graph)
    yield from _contractions(graph)
    # The end of a snake goes in one piece, or not at all.
    for u, v in graph.edges():
        yield graph.induced([w for w in range(graph.n) if w not in (u, v)])
        for third in {*graph.neighbours[u], *graph.neighbours[v]} - {u, v}:
            yield graph.induced([w for w in range(graph.n) if w not in (u, v, third)])


def shrink(
    example: Example, steps: Callable[[Example], Iterator[Example]], fails: Callable[[Example], bool]
) -> Example:
    """A counterexample that no single step makes smaller."""
    while (reduced := next(filter(fails, steps(example)), None)) is not None:
        example = reduced
    return example
