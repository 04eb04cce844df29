"""Upper bounds by complete search: every way to leave out no edge, then one, then two, up to isomorphism."""

from collections.abc import Hashable, Sequence

from fanbundle.bounds import refute_by_counting
from fanbundle.extremal.bracket import counted
from fanbundle.extremal.effort import Effort
from fanbundle.extremal.record import Record
from fanbundle.extremal.subgraphs import edges_within, form, without
from fanbundle.graph import Edge, Graph

Removed = tuple[Edge, ...]
_MOST_IN_A_LEVEL = 50_000


def descend(record: Record, effort: Effort) -> None:
    """Until the record is exact, or a level is too large to list.

    Every subgraph that has a drawing is isomorphic to a subgraph of some graph in the current level.
    """
    level: list[Removed] | None = [()]
    while level and not record.exact:
        if refuted := _refute(level, record, effort):
            left_out = len(level[0])
            what = f"every way to leave out {counted(left_out, 'edge')}" if left_out else "the whole graph"
            record.limit(record.graph.m - left_out - 1, f"a complete search refuted {what}")
            level = _next_level(refuted, record, effort)


def _refute(level: list[Removed], record: Record, effort: Effort) -> dict[Removed, Sequence[int]]:
    """For each graph, vertices that span a subgraph with no drawing. Nothing, if the record has become exact."""
    graph = Graph(range(record.graph.n), record.graph.neighbours, record.graph.embedded)
    edges = graph.m - len(level[0])
    refuted: dict[Removed, Sequence[int]] = {}

    def make(removed: Removed) -> Graph | None:
        effort.activity = f"{len(refuted)} of {len(level)} graphs with {graph.n} vertices and {edges} edges refuted"
        if record.exact:
            return None
        if edges <= record.upper:
            return without(graph, removed)
        counting = refute_by_counting(without(graph, removed), record.question)
        refuted[removed] = counting.vertices if counting else range(graph.n)
        return None

    for removed, result in effort.decide_each(level, make):
        if result.refutation:
            refuted[removed] = result.refutation.vertices
        elif result.drawing:
            record.offer(result.drawing)
    effort.activity = ""
    return {} if record.exact else refuted


def _next_level(refuted: dict[Removed, Sequence[int]], record: Record, effort: Effort) -> list[Removed] | None:
    """A drawing leaves out an edge of each refuted part."""
    found: dict[Hashable, Removed] = {}
    for removed, vertices in refuted.items():
        graph = without(record.graph, removed)
        for edge in edges_within(graph, vertices):
            effort.poll()
            if record.exact or len(found) > _MOST_IN_A_LEVEL:
                return None
            found.setdefault(form(without(graph, [edge]), record.question), (*removed, edge))
    return list(found.values())
