"""Tables with a column of graph6 or sparse6."""

import re
from collections.abc import Iterator
from dataclasses import replace

from fanbundle.errors import InputError
from fanbundle.formats import graph6
from fanbundle.formats.entry import Entry
from fanbundle.formats.table import Row, Table, is_count

_SIZES = {
    "vertices": re.compile(r"order|(?:n|num|number)?[ _]?(?:of[ _])?(?:vertices|nodes)", re.IGNORECASE),
    "edges": re.compile(r"(?:n|num|number)?[ _]?(?:of[ _])?edges", re.IGNORECASE),
}


def columns(table: Table) -> list[int]:
    """Those that the header calls graph6, or else those that can hold nothing else."""
    rows = _below_titles(table)
    head, body = rows[0].cells, rows[len(rows) // 2 :]
    named = [i for i, cell in enumerate(head) if graph6.COLUMN.fullmatch(cell)]
    return [i for i in named if len(head[i]) > 2 or any(_is_code(cells, i) for _, cells in rows)] or [
        i
        for i in range(len(body[0].cells))
        if all(_is_code(cells, i) for _, cells in body) and any(graph6.TELLING.search(row.cells[i]) for row in body)
    ]


def _below_titles(table: Table) -> list[Row]:
    headers = (i for i, (_, cells) in enumerate(table.rows[:10]) if any(map(graph6.COLUMN.fullmatch, cells)))
    top = next(headers, 0)
    above = any(_is_code(cells, i) for _, cells in table.rows[:top] for i in range(len(cells)))
    return table.rows if above else table.rows[top:]


def read(table: Table) -> Iterator[Entry | InputError]:
    source, rows = table.source, _below_titles(table)
    line, head = rows[0]
    if len(found := columns(table)) != 1:
        raise source.error(line, f"{len(found)} columns hold graphs; call exactly one of them graph6")
    [column] = found
    sizes = [(i, what) for i, cell in enumerate(head) for what, name in _SIZES.items() if name.fullmatch(cell)]
    headed = not _is_code(head, column) and not graph6.TELLING.search("".join(head[column : column + 1]))
    for line, cells in rows:
        if headed and cells == head:
            continue
        try:
            graph = graph6.from_graph6(code := "".join(cells[column : column + 1]))
            for i, what in sizes:
                size = graph.n if what == "vertices" else graph.m
                if i < len(cells) and is_count(cells[i]) and int(cells[i]) != size:
                    raise InputError(f"this row counts {cells[i]} {what}, but its graph has {size}")
            yield Entry(replace(graph, name=f"{source.name}:{line}"), f"{code}\n".encode())
        except InputError as error:
            yield source.error(line, error)


def _is_code(cells: list[str], column: int) -> bool:
    return column < len(cells) and bool(cells[column]) and graph6.is_graph_line(cells[column])
