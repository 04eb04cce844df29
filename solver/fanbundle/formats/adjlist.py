"""Adjacency lists with no rotation: a row is a vertex, then its neighbours."""

from fanbundle.formats.builder import simple_graph
from fanbundle.formats.entry import Found
from fanbundle.formats.table import Table


def graphs(table: Table) -> list[Found]:
    source, line = table.source, table.rows[0].line
    if source.format is None and not _is_evident(table):
        raise source.error(line, "not clearly adjacency lists")
    index: dict[str, int] = {}
    edges: set[tuple[int, int]] = set()
    for _, cells in table.rows:
        head, colon, first = cells[0].partition(":") if source.format else (cells[0], "", "")
        labels = [head, *first.split(), *cells[1:]] if colon else cells
        v, *around = (
            index.setdefault(label, len(index)) for label in labels[:1] + [w for w in labels[1:] if w.strip(":")]
        )
        edges.update((min(v, w), max(v, w)) for w in around)
        source.check_size(line, len(index), len(edges))
    return [Found(line, *simple_graph(list(index), sorted(edges)))]


def _is_evident(table: Table) -> bool:
    """Every vertex has one row, and every edge stands at its first end only, as networkx has it, or at both."""
    widths = {len(row.cells) for row in table.rows}
    if max(widths) < 3 or widths == {3}:  # edges, with or without weights
        return False
    place = {cells[0]: i for i, (_, cells) in enumerate(table.rows)}
    if len(place) < len(table.rows):
        return False
    arcs = [(v, place.get(w, -1)) for v, (_, cells) in enumerate(table.rows) for w in cells[1:] if w]
    distinct = set(arcs)
    return len(distinct) == len(arcs) and (all(v <= w for v, w in arcs) or all((w, v) in distinct for v, w in arcs))
