"""What stands above the edges of a table: titles, a header, or the number of vertices."""

import re
from dataclasses import replace
from string import digits
from typing import NamedTuple

from fanbundle.formats.source import Source
from fanbundle.formats.table import Row, Table, is_count, is_number
from fanbundle.model.graph import Graph

_MOST_ROWS = 10
_FIX = "If it is an edge, use --format pairs, or add the header 'source target' above it; if not, put # before it"
_STATED = {
    "vertices": re.compile(r"\b(?:n|order|nodes|vertices) ?[=:] ?(\d{1,18})|\b(\d{1,18}) (?:nodes|vertices)", re.I),
    "edges": re.compile(r"\b(?:m|edges) ?[=:] ?(\d{1,18})|\b(\d{1,18}) edges", re.I),
}
_AFFIX = r"(?:[ _.-]?(?:node|vertex|id|name|label))*"
_FROM = re.compile(rf"{_AFFIX}[ _.:-]?(?:source|src|from|origin){_AFFIX}", re.IGNORECASE)
_TO = re.compile(rf"{_AFFIX}[ _.:-]?(?:target|tgt|dst|dest|destination|to){_AFFIX}", re.IGNORECASE)
_END = re.compile(
    r"(?:node|vertex|endpoint|end|id|[nv])[ _.-]?[12abuv]|[uv]|start|end|tail|head|parent|child|first|second",
    re.IGNORECASE,
)
"""Names of columns that could also be names of vertices."""
_CODE = re.compile(r"[^\W\d]?_?\d*")
"""A label such as a, v12 or 7, beside which a word stands out."""
_NO_END = re.compile(r"|id|no\.?|index|edge(?:[ _]?id)?|weight|cost|length|value|type|label", re.IGNORECASE)


class Heading(NamedTuple):
    named: bool = False
    """Whether a header says which columns hold the ends."""
    columns: tuple[int, int] = (0, 1)
    width: int = 0
    titles: tuple[Row, ...] = ()

    def check(self, source: Source, graph: Graph) -> None:
        """A title that states a size must be right."""
        for line, cells in self.titles:
            for what, size in ("vertices", graph.n), ("edges", graph.m):
                if (stated := _STATED[what].search(" ".join(cells))) and int(stated[1] or stated[2]) != size:
                    cause = f"this counts {stated[1] or stated[2]} {what}, but the rows have {size}"
                    raise source.error(line, f"{cause}; if the rows are right, put # before it")


def split_heading(table: Table) -> tuple[Heading, Table]:
    """The heading, and the rows below it."""
    source, rows, separator = table.source, table.rows, table.separator
    for i, (_, cells) in enumerate(rows[:_MOST_ROWS]):
        if columns := _source_and_target(cells):
            body = [row for row in rows[i + 1 :] if row.cells != cells]  # joined files repeat their header
            vertices = _ends(body, columns)
            if not {cells[column] for column in columns} <= vertices:
                for row in rows[:i]:
                    if len(_ends([row], columns) & vertices) == 2:
                        raise source.error(row.line, "an edge above the header; move it down, or put # before it")
                return Heading(True, columns, len(cells), tuple(rows[:i])), replace(table, rows=body)
    top = 0
    while top < min(_MOST_ROWS, len(rows) - 1) and _is_title(rows[top].cells, rows[top + 1 :]):
        line, cells = rows[top]
        source.warn_once(f"title {top}", f"line {line}", f"skipped {separator.join(cells)[:40]!r} as a header or title")
        top += 1
    titles, body = tuple(rows[:top]), rows[top:]
    if top and len(cells := rows[top - 1].cells) == len(body[0].cells) and (columns := _end_columns(cells)):
        return Heading(True, columns, len(cells), titles), replace(table, rows=body)
    return Heading(titles=titles), replace(table, rows=body)


def without_count(table: Table) -> Table:
    """The rows below a lone number, which must then be that of their vertices."""
    first, *below = table.rows
    if not below:
        return table
    _doubt(table.source, first, below)
    if not first.is_single or not is_count(first.cells[0]) or below[0].is_single:
        return table
    n, singles = int(first.cells[0]), [i for i, row in enumerate(below) if row.is_single]
    if singles and singles[0] != n:
        return table
    if singles or n != len(_ends(below)):
        cause = f"is {n} a count or a vertex? The rows below do not have {n} vertices"
        raise table.source.error(first.line, f"{cause}; if it is a vertex, use --format pairs")
    table.source.warn_once("count", f"line {first.line}", "read as the size of the graph")
    return replace(table, rows=below)


def _source_and_target(cells: list[str]) -> tuple[int, int] | None:
    sources, targets = ([i for i, cell in enumerate(cells) if name.fullmatch(cell)] for name in (_FROM, _TO))
    return (sources[0], targets[0]) if sources and targets else None


def _end_columns(cells: list[str]) -> tuple[int, int] | None:
    ends = [i for i, cell in enumerate(cells) if _END.fullmatch(cell)]
    if len(ends) == 2:
        return ends[0], ends[1]
    others = [i for i, cell in enumerate(cells) if not _NO_END.fullmatch(cell)]
    return (others[0], others[1]) if 2 <= len(others) < len(cells) else None


def _ends(rows: list[Row], columns: tuple[int, int] = (0, 1)) -> set[str]:
    return {cells[column] for _, cells in rows for column in columns if column < len(cells)} - {""}


def _is_title(cells: list[str], below: list[Row]) -> bool:
    """Whether a row shares no word with the edges below it, and is also unlike them."""
    if not cells[0] and len(cells) > 2:  # pandas gives its index no name
        return True
    words = {cell for cell in cells[:2] if cell and not is_number(cell)}
    if not words or not words.isdisjoint(vertices := _ends(below)):
        return False
    edges = below[min(_MOST_ROWS, len(below) // 2) :]  # past any further titles
    if not all(map(is_number, cells[2:3])) and all(all(map(is_number, row.cells[2:3])) for row in edges):
        return cells[-1] not in vertices or is_number(cells[-1])
    if not vertices.isdisjoint(cells[0].split() if len(cells) == 1 and cells[0].count(" ") == 1 else cells[:2]):
        return False
    labels = _ends(edges)
    if all(map(is_number, labels)):
        return True
    if not any(cells[1:]):
        return " " in cells[0] and not any(row.is_single for row in edges)
    if all(map(_CODE.fullmatch, labels)) and not any(map(_CODE.fullmatch, words)):
        return True
    return _end_columns(cells) is not None and set(map(_family, words)).isdisjoint(map(_family, vertices))


def _family(label: str) -> str:
    """v1 and v2 above v3, or u and v above w, are vertices."""
    return re.sub(r"^[u-z]$", "u", label.rstrip(digits))


def _doubt(source: Source, first: Row, below: list[Row]) -> None:
    """Speak up about a first row that may be a title, though it is not clearly one."""
    words = {cell for cell in first.cells[:2] if cell and not is_number(cell)}
    if not words or not words.isdisjoint(vertices := _ends(below)):
        return
    text = " ".join(first.cells).strip()[:40]
    if first.is_single:
        if not any(row.is_single for row in below):
            raise source.error(first.line, f"is {text!r} a title or a vertex? Put # before a title; move a vertex down")
    elif all(map(is_number, vertices)) or (len(words) == 2 and any(map(_NO_END.fullmatch, words))):
        raise source.error(first.line, f"is {text!r} a heading or an edge? {_FIX}")
    elif len(vertices) < 2 * len(below) and vertices.isdisjoint(first.cells[:2]):
        source.warn_once("doubt", f"line {first.line}", f"read {text!r} as an edge; if it is a header, put # before it")
