"""METIS and Chaco: `n m`, then a row of neighbours for each vertex, from 1. An empty row is a vertex too."""

from dataclasses import replace

from fanbundle.errors import InputError
from fanbundle.formats.entry import Found
from fanbundle.formats.table import COMMENTS, Table, is_count
from fanbundle.model.graph import Graph


def resembles(table: Table) -> bool:
    n = table.rows[0].cells[0]
    return is_count(n) and len(table.rows) <= int(n) + 1 and any(len(row.cells) != 2 for row in table.rows[1:])


def graphs(table: Table) -> list[Found]:
    source, (line, head), rows = table.source, table.rows[0], [row.cells for row in table.rows[1:]]
    # The third field says whether there are vertex sizes, vertex weights and edge weights.
    flags = "".join(head[2:3]).zfill(3)
    if not 2 <= len(head) <= 4 or not all(map(is_count, head[:2] + head[3:])) or flags.strip("01") or len(flags) > 3:
        raise source.error(line, "expected the numbers of vertices and edges")
    n, m = int(head[0]), int(head[1])
    if len(rows) < n and (m or source.format):
        lines = enumerate(table.text.removesuffix("\n").split("\n")[line:], line + 1)
        cells = dict(table.rows)
        rows = [cells.get(number, []) for number, text in lines if not text.lstrip().startswith(COMMENTS)]
        while len(rows) > n and not rows[-1]:
            rows.pop()
    if len(rows) != n or not (m or source.format):
        raise source.error(line, f"this counts {n} vertices, but {len(rows)} rows of neighbours follow")
    source.check_size(line, n, m)
    skip, step = int(flags[0]) + int(flags[1]) * int(head[3] if head[3:] else 1), 1 + int(flags[2])
    if any(len(row) < skip or (len(row) - skip) % step for row in rows):
        raise source.error(line, "this announces weights, which some row lacks")
    try:
        graph = Graph.from_rotation({str(v): row[skip::step] for v, row in enumerate(rows, 1)})
    except InputError as error:
        raise source.error(line, str(error).replace("the rotation", "the graph below")) from None
    if graph.m != m:
        raise source.error(line, f"this counts {m} edges, but the rows of neighbours have {graph.m}")
    return [Found(line, replace(graph, embedded=False))]
