"""DIMACS and PACE: a line `p KIND n m`, then the edges, with vertices from 1."""

import re
from collections.abc import Iterator

from fanbundle.errors import InputError
from fanbundle.formats.builder import entries, simple_graph
from fanbundle.formats.entry import Entry, Found
from fanbundle.formats.source import Source
from fanbundle.formats.table import Row, is_count, uncommented

PROBLEM = re.compile(r"p\s+[A-Za-z]+(?:\s+\d+){2,}")
COMMENT = re.compile(r"c(?:\s|$)")
_KINDS = ("edge", "edges", "col", "graph", "sp", "tw", "td", "tdp", "tww", "vc", "ds", "cep", "ocr")


def read(source: Source) -> Iterator[Entry | InputError]:
    text = source.text()
    sections: list[list[Row]] = []
    for number, line in uncommented(text):
        if not COMMENT.match(line := line.strip()):
            if line[0] == "p" or not sections:
                sections.append([])
            sections[-1].append(Row(number, line.split()))
            if len(sections[-1]) == 1:  # before the rows take any memory
                _counts(source, sections[-1][0])
    return entries(source, text, [_graph(source, rows) for rows in sections])


def _counts(source: Source, row: Row) -> tuple[int, int]:
    line, cells = row
    two_sides = cells[1:2] == ["ocr"]
    if cells[0] != "p" or len(cells) not in ((5, 6) if two_sides else (4,)) or not all(map(is_count, cells[2:])):
        raise source.error(line, "expected the sizes of a graph, as in 'p edge 5 10'")
    if cells[1].lower() not in _KINDS:
        raise source.error(line, f"'p {cells[1]}' is not known as a graph; if it is one, write 'p edge'")
    n, m = sum(map(int, cells[2 : 3 + two_sides])), int(cells[3 + two_sides])
    source.check_size(line, n, m)
    return n, m


def _graph(source: Source, rows: list[Row]) -> Found:
    (start, head), (n, m) = rows[0], _counts(source, rows[0])
    edges = []
    for line, cells in rows[1:]:
        if cells[0] in ("n", "v") or (len(cells) == 1 and len(head) == 6):  # a weight, a place, or PACE's vertex order
            continue
        ends = cells[1:3] if cells[0] in ("e", "a") and len(cells) <= 4 else cells
        if len(ends) != 2 or not all(is_count(end) and 1 <= int(end) <= n for end in ends):
            raise source.error(line, f"expected an edge between vertices from 1 to {n}")
        edges.append((int(ends[0]) - 1, int(ends[1]) - 1))
    graph, dropped = simple_graph(range(1, n + 1), edges)
    if m != len(edges) and (m, 2 * m) != (graph.m, len(edges)):  # some files list both directions, and count one
        raise source.error(start, f"this counts {m} edges, but {len(edges)} follow")
    return Found(start, graph, dropped)
