"""Edge lists below their numbers of vertices and edges, `n m`, one after another."""

from itertools import pairwise

from fanbundle.formats.builder import simple_graph
from fanbundle.formats.entry import Found
from fanbundle.formats.table import Row, Table, is_count


def graphs(table: Table, showg: bool = False) -> list[Found]:
    """The vertices count from 0 or 1. Under a heading of showg's they may count from anywhere."""
    source, rows = table.source, table.rows
    found, at = [], 0
    while at < len(rows):
        line = rows[at].line
        if not (counts := _counts(rows, at)):
            raise source.error(line, "expected the numbers of vertices and edges, or the end of the file")
        n, m, at = counts
        edges, at = _edges(table, line, m, at)
        low, high = min(map(min, edges), default=1), max(map(max, edges), default=0)
        base = max(high - n + 1, 0) if showg else min(low, 1)
        if edges and (low < base or high >= base + n):
            raise source.error(line, f"this counts {n} vertices, but the edges have vertices from {low} to {high}")
        source.check_size(line, n, m)
        labels = [str(v) for v in range(base, base + n)]
        found.append(Found(line, *simple_graph(labels, [(u - base, v - base) for u, v in edges])))
    return found


def resembles(table: Table) -> bool:
    """Whether the first row is more like a count than an edge, though the rows below may not bear it out."""
    if not table.rows or not (counts := _counts(table.rows, 0)):
        return False
    n, m, at = counts
    below = table.rows[at:]
    if not below or not 0 < m <= n * (n - 1) // 2 or not all(map(is_count, below[0].cells[:2])):
        return False
    if len(table.rows[0].cells) > 2 and len({len(row.cells) for row in table.rows}) == 1:  # a weighted edge
        return False
    numbers = {int(cell) for row in below if not row.is_single for cell in row.cells[:2] if is_count(cell)}
    strays = sum(number > n for number in numbers)
    if not strays or m < n:
        return not strays and (m >= n or m > len(below))
    if m == len(below) and strays == 1:  # one vertex is damaged
        return True
    # The graph may be cut short, and another follow.
    start = [[int(cell) if is_count(cell) else n + 1 for cell in row.cells[:2]] for row in below[:3]]
    if len(below) > 3 and start == sorted(start) and max(map(max, start)) <= n and (m == n or m not in numbers):
        return True
    lefts = enumerate(row.cells for row in reversed(below))
    counts_rest = any(len(cells) == 2 and cells[1] == str(left) for left, cells in lefts if left > 3)
    return counts_rest and (m not in numbers or any(row.cells == table.rows[0].cells for row in below))


def is_doubtful(table: Table, found: list[Found]) -> bool:
    """Whether each count could as well be an edge, as its second number is below its first."""
    lines = {graph.line for graph in found}
    counts = (_counts(table.rows, at) for at, row in enumerate(table.rows) if row.line in lines)
    return all(m < n for n, m, _ in filter(None, counts))


def is_one_edge_a_row(table: Table) -> bool:
    return all(len(row.cells) <= 2 for row in table.rows[:2]) and all(len(row.cells) <= 3 for row in table.rows)


def _counts(rows: list[Row], at: int) -> tuple[int, int, int] | None:
    """n and m, on one row or on two, and the row after them. showg -E and METIS add a third number."""
    cells = [cell for cell in rows[at].cells if cell]
    if len(cells) == 1 and at + 1 < len(rows) and rows[at + 1].is_single:
        at += 1
        cells.append(rows[at].cells[0])
    if len(cells) < 2 or cells[2:] not in ([], ["1"]) or not all(map(is_count, cells)):
        return None
    if cells[2:] and at + 1 < len(rows) and len(rows[at + 1].cells) == 3 and cells[1] != "0":
        return None
    return int(cells[0]), int(cells[1]), at + 1


def _edges(table: Table, line: int, m: int, at: int) -> tuple[list[tuple[int, int]], int]:
    """Either one edge a row, with the same further columns, or several a row and in order, as showg has them."""
    rows, start = table.rows, at
    width = len(rows[at].cells) if at < len(rows) else 2
    several = width > 2 and width % 2 == 0 and not (m > 2 and m == len(rows) - at)
    edges: list[tuple[int, int]] = []
    while len(edges) < m and at < len(rows):
        cells = rows[at].cells
        ends = cells if several else cells[:2]
        if len(ends) % 2 or not (several or len(cells) == width) or not all(map(is_count, ends)):
            raise table.source.error(
                rows[at].line, f"expected edge {len(edges) + 1} of the {m} that line {line} counts"
            )
        edges += zip(map(int, ends[::2]), map(int, ends[1::2]))
        at += 1
    if len(edges) != m:
        raise table.source.error(line, f"this counts {m} edges, but {len(edges)} follow")
    if several and at > start + 1 and any(edge >= following for edge, following in pairwise(edges)):
        raise table.source.error(line, "several edges a row are read only in ascending order")
    return edges, at
