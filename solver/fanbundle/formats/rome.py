"""The Rome graphs' own format: rows `vertex 0`, a line `#`, then rows `number 0 vertex vertex`."""

import re

from fanbundle.formats.builder import simple_graph
from fanbundle.formats.entry import Found
from fanbundle.formats.table import Table

SECTION_MARK = re.compile(r"^#[ \t,;]*$", re.MULTILINE)


def resembles(table: Table) -> bool:
    if table.rows[0].cells[1:] != ["0"] or not SECTION_MARK.search(table.text):
        return False
    return any(len(cells) == 4 and cells[1] == "0" for _, cells in table.rows)


def graphs(table: Table) -> list[Found]:
    index: dict[str, int] = {}
    edges: list[tuple[int, int]] = []
    for line, cells in table.rows:
        if len(cells) == 2 and not edges and cells[0] not in index:
            index[cells[0]] = len(index)
        elif len(cells) == 4 and cells[2] in index and cells[3] in index:
            edges.append((index[cells[2]], index[cells[3]]))
        else:
            raise table.source.error(line, "expected a new vertex above #, or below it an edge between those vertices")
    return [Found(table.rows[0].line, *simple_graph(list(index), edges))]
