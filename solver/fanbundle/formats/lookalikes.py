"""What a table with no header must be to count as an edge list: nothing in it may be part of another graph."""

import re
from itertools import combinations

from fanbundle.formats.rome import SECTION_MARK
from fanbundle.formats.table import Row, Table, is_count, is_number

_FIX = "if the first two columns are edges, use --format pairs, or a header 'source target' that names every column"
_NUMBERS = re.compile(r"\d+ \d+")
_BINARY = {"0", "1", "0.0", "1.0", ""}
_SYNTAX = re.compile(r"<->|->|[↔→]|\s--\s|^[=:]+$|:=")
_BRACKET = re.compile(r"[][(){}]")
_SPARSE_ENTRY = re.compile(r"\(\d+, ?\d+\) [-\d.e]+")
_TAGS = {"e", "edge"}


def refuse_matrix(table: Table) -> None:
    rows = table.rows
    width = len(rows[-1].cells)
    for n in (width, width - 1):  # the rows may have names
        if n < 3 or not 0 <= len(rows) - n <= 2 or any(len(row.cells) != width for row in rows[-n:]):
            continue
        matrix = [row.cells[-n:] for row in rows[-n:]]
        symmetric = all(matrix[u][v] == matrix[v][u] for u, v in combinations(range(n), 2))
        hollow = all(not matrix[v][v].strip("0.") for v in range(n))
        if (symmetric and hollow) or all(_BINARY.issuperset(entries) for entries in matrix):
            raise table.source.error(rows[-n].line, f"is this an adjacency matrix? Then use --format matrix; {_FIX}")


def refuse_others(table: Table) -> None:
    for check in (_node_section, _syntax, _several_a_row, _first_column, _further_columns):
        if doubt := check(table):
            raise table.source.error(doubt[0], f"{doubt[1]}; {_FIX}")


def are_neighbour_rows(rows: list[list[str]]) -> bool:
    """Whether row i lists the neighbours of vertex i, counted from 0 or from 1. A triangle is that either way."""
    for base in (0, 1):
        if len(rows) > 3 and all(_lists_back(rows, v, word, base) for v in range(2) for word in rows[v]):
            arcs = {(str(v), word) for v, row in enumerate(rows, base) for word in row}
            if all(v != w and (w, v) in arcs for v, w in arcs):
                return True
    return False


def _lists_back(rows: list[list[str]], v: int, word: str, base: int) -> bool:
    return is_count(word) and 0 <= int(word) - base < len(rows) and str(v + base) in rows[int(word) - base]


def _node_section(table: Table) -> tuple[int, str] | None:
    """The Trivial Graph Format lists the vertices, then `#`, then the edges."""
    mark = SECTION_MARK.search(table.text)
    line = table.text.count("\n", 0, mark.start()) + 1 if mark else 0
    above = [row.cells for row in table.rows if row.line < line]
    vertices = {cells[0] for cells in above}
    if len(vertices) == len(above) > 1 and any(len(cells) > 1 for cells in above):
        below = [row.cells for row in table.rows[len(above) :]]
        if all(vertices.issuperset(cells[:2]) or vertices.issuperset(cells[2:4] or [""]) for cells in below):
            return line, "the rows above # seem to list vertices, as TGF does, which is not read"
    return None


def _syntax(table: Table) -> tuple[int, str] | None:
    """Half a bracket or an arrow in a label shows that the rows were cut in the wrong places."""
    if not _BRACKET.search(table.text) and not re.search("[>↔→=:]|--", table.text):
        return None
    for line, cells in table.rows:
        for cell in cells[:2]:
            unbalanced = _BRACKET.search(cell) and sum(map(cell.count, "([{")) != sum(map(cell.count, ")]}"))
            if (unbalanced or _SYNTAX.search(cell)) and f'"{cell}"' not in table.lines[line - 1]:
                return line, f"{cell[:40]!r} is no label, but a piece of a notation that is not read"
    if all(_SPARSE_ENTRY.fullmatch(" ".join(row.cells)) for row in table.rows[-3:]):
        return table.rows[-1].line, "this seems to be a printed sparse matrix, which is not read"
    return None


def _several_a_row(table: Table) -> tuple[int, str] | None:
    rows = table.rows
    for row in rows if table.separator != " " else ():
        if not row.is_single and (cell := next(filter(_NUMBERS.fullmatch, row.cells[:2]), None)):
            return row.line, f"is {cell!r} an edge or a vertex? Use one separator, and one edge a row"
        if len(row.cells) > 3 and any(re.fullmatch(f"{len(row.cells)} [a-z]+", cell) for cell in row.cells):
            return row.line, "this seems to be from plantri -a, whose lists are parted by commas alone"
    if len(rows) == 1 and (len(rows[0].cells) > 3 or re.search("[,;]", "".join(rows[0].cells[:2]))):
        return rows[0].line, "one edge or many? Write one edge a row"
    return None


def _first_column(table: Table) -> tuple[int, str] | None:
    """The edges may be in the second and third columns, after a number or a tag."""
    wide = [row for row in table.rows if len(row.cells) > 2]
    if len(wide) < 3:
        return None
    heads, pairs = [cells[0] for _, cells in wide], {frozenset(cells[1:3]) for _, cells in wide}
    if _is_numbering(heads) and len(pairs) == len(wide) and all(len(pair) == 2 for pair in pairs):
        path = all(row.cells[1] == following for row, following in zip(wide, heads[1:]))
        if not path and all(is_count(cell) and int(cell) <= 2 * len(wide) for pair in pairs for cell in pair):
            return wide[0].line, "does the first column number the edges? Then call the columns 'id source target'"
    tags = set(heads)
    if len(tags) <= 3 and not any(map(is_number, tags)) and all(all(map(is_count, pair)) for pair in pairs):
        repeats = len({tuple(cells[:2]) for _, cells in wide}) < len(wide)
        if repeats or _TAGS & set(map(str.lower, tags)):
            return wide[0].line, "the rows seem to begin with a tag, as in DIMACS, but there is no line 'p edge N M'"
    return None


def _is_numbering(cells: list[str]) -> bool:
    return cells[0] in ("0", "1") and all(cell == str(i) for i, cell in enumerate(cells, int(cells[0])))


def _further_columns(table: Table) -> tuple[int, str] | None:
    rows = table.rows
    if are_neighbour_rows([row.cells for row in rows]):
        return rows[0].line, "each row seems to list the neighbours of one vertex; put 'n m' above them for METIS"
    wide = [row for row in rows if len(row.cells) > 2]
    if not wide:
        return None
    heads = {row.cells[0] for row in rows}
    vertices = heads | {cells[1] for _, cells in rows if len(cells) > 1}
    if _could_be_vertices(rows, wide, heads, vertices):
        return wide[0].line, "neighbours, further columns or an unquoted label? For neighbours, use --format adjlist"
    for line, cells in wide:
        for cell in cells[2:]:
            if not is_number(cell) and cell and (table.separator == " " or cell in vertices):
                return line, f"{cell[:40]!r} follows the edge, and is no weight; quote labels that hold spaces"
    return None


def _could_be_vertices(rows: list[Row], wide: list[Row], heads: set[str], vertices: set[str]) -> bool:
    widths = {len(row.cells) for row in rows}
    further = {cell for _, cells in wide for cell in cells[2:]}
    if (len(heads) == len(rows) or max(widths) > 3) and all(len(set(cells)) == len(cells) for _, cells in wide):
        ragged = len(widths) > 1 and all(cell.isdecimal() or not is_number(cell) for cell in further)
        if ragged or further <= heads:
            return True
    if not all(cell.isdecimal() and len(cell) < 19 for cell in further | vertices) or (
        max(widths) == 3 and 2 not in widths
    ):
        return False
    # Weights and times are on every row. Small numbers that vary from the fourth column on are more edges.
    small = max(map(int, further)) <= 2 * max(map(int, vertices)) + max(widths)
    varied = len({cell for _, cells in wide for cell in cells[3:]}) > 1
    return (small and varied) or (len(widths - {1}) > 1 and (max(widths) > 3 or further <= vertices - {"1"}))
