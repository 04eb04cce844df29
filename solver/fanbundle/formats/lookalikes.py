"""Tables that are no edge lists, and would read as a wrong graph if taken for one."""

import re
from itertools import combinations

from fanbundle.formats.source import Source
from fanbundle.formats.table import Row, is_number

_FIX = "if the first two columns are edges, add a header that starts with 'source target' and names every column"
_SECTION_MARK = re.compile(r"^#[ \t]*$", re.MULTILINE)
_NUMBERS = re.compile(r"\d+ \d+")
_BINARY = {"0", "1", "0.0", "1.0", ""}


def refuse_matrix(source: Source, rows: list[Row]) -> None:
    width = len(rows[-1].cells)
    for n in (width, width - 1):  # the rows may have names
        if n < 3 or not 0 <= len(rows) - n <= 2 or any(len(row.cells) != width for row in rows[-n:]):
            continue
        matrix = [row.cells[-n:] for row in rows[-n:]]
        symmetric = all(matrix[u][v] == matrix[v][u] for u, v in combinations(range(n), 2))
        hollow = all(not matrix[v][v].strip("0.") for v in range(n))
        if (symmetric and hollow) or all(_BINARY.issuperset(entries) for entries in matrix):
            raise source.error(rows[-n].line, "this is an adjacency matrix, which is not read; save it as an edge list")


def refuse_node_section(source: Source, rows: list[Row], text: str) -> None:
    """The Trivial Graph Format, and the Rome graphs' own, list the vertices, then `#`, then the edges."""
    mark = _SECTION_MARK.search(text)
    line = text.count("\n", 0, mark.start()) + 1 if mark else 0
    above = [row.cells for row in rows if row.line < line]
    vertices = {cells[0] for cells in above}
    if len(vertices) == len(above) > 1 and any(len(cells) > 1 for cells in above):
        below = [row.cells for row in rows[len(above) :]]
        if below and all(vertices.issuperset(cells[:2]) or vertices.issuperset(cells[2:4] or [""]) for cells in below):
            raise source.error(line, f"the rows above # seem to list vertices, as TGF does, which is not read; {_FIX}")


def refuse_other_rows(source: Source, rows: list[Row], separator: str) -> None:
    """With no header, whatever follows the second column must not be part of the graph."""
    for row in rows if separator != " " else ():
        if not row.is_single and (cell := next(filter(_NUMBERS.fullmatch, row.cells[:2]), None)):
            raise source.error(row.line, f"is {cell!r} an edge or a vertex? Use one separator, and one edge a row")
    widths = {len(row.cells) for row in rows}
    if len(rows) == 1 and (max(widths) > 3 or re.search("[,;]", "".join(rows[0].cells[:2]))):
        raise source.error(rows[0].line, f"one edge or many? Write one edge a row; or, {_FIX}")
    wide = [row for row in rows if len(row.cells) > 2]
    if not wide:
        return
    heads = {row.cells[0] for row in rows}
    if (len(heads) == len(rows) or max(widths) > 3) and all(len(set(cells)) == len(cells) for _, cells in wide):
        further = {cell for _, cells in wide for cell in cells[2:]}
        if further <= heads or (len(widths) > 1 and all(cell.isdecimal() or not is_number(cell) for cell in further)):
            raise source.error(
                wide[0].line,
                f"neighbours, further columns or an unquoted label? Write neighbours as 'a: b c d'; {_FIX}",
            )
    vertices = heads | {cells[1] for _, cells in rows if len(cells) > 1}
    for line, cells in wide:
        for cell in cells[2:]:
            if not is_number(cell) and cell and (separator == " " or cell in vertices):
                raise source.error(
                    line, f"{cell[:40]!r} follows the edge, and is no weight; quote labels that hold spaces, or, {_FIX}"
                )
