"""Edge lists and CSV: a row is an edge, or a vertex by itself."""

import re
from collections.abc import Iterator

from fanbundle.errors import InputError
from fanbundle.formats import lookalikes, table
from fanbundle.formats.builder import Builder
from fanbundle.formats.entry import Entry
from fanbundle.formats.headings import Heading, split_heading
from fanbundle.formats.source import Source
from fanbundle.formats.table import Row

_WHOLE_NUMBER = re.compile(r"\+?0*(\d+?)(?:\.0*)?")


def read(source: Source) -> Iterator[Entry | InputError]:
    text = source.text()
    rows, separator = table.split(source, text)
    if not rows:
        return
    lookalikes.refuse_matrix(source, rows)
    heading, rows = split_heading(source, rows, separator)
    if not heading.named:
        lookalikes.refuse_node_section(source, rows, text)
        lookalikes.refuse_other_rows(source, rows, separator)
    builder = Builder(source, rows[0].line if rows else 1)
    for label in heading.vertices:
        builder.vertex(label)
    for row in rows:
        _add(builder, row, heading, separator)
    if not builder.edges and not heading.vertices:
        raise source.error(builder.line, "found no edge, and no other format; see --format")
    _warn_of_spellings(builder)
    yield Entry(builder.graph(), f"{text.rstrip()}\n".encode())


def _add(builder: Builder, row: Row, heading: Heading, separator: str) -> None:
    line, cells = row
    if separator == "\t" and len(cells) == 1 and len(words := cells[0].split()) == 2 and not heading.named:
        cells = words  # typed by hand, with tabs here and spaces there
    if heading.named and separator == " " and len(cells) > heading.width:
        raise builder.source.error(line, "more columns than the header has; put labels with spaces in quotes")
    u, v = (cells[column] if column < len(cells) else "" for column in heading.columns)
    if u and v:
        builder.edge(builder.vertex(u), builder.vertex(v))
    elif not u or (len(cells) > 2 and not heading.named):
        raise builder.source.error(line, "one end of this edge is empty")
    elif len(cells) == 1 and u not in builder.index and re.search(r"[\s,;|]", u):
        raise builder.source.error(
            line,
            f"{u[:40]!r} lacks the separator of the other rows, {separator!r}; if it is one vertex, end it with that",
        )
    else:
        builder.vertex(u)


def _warn_of_spellings(builder: Builder) -> None:
    for label in builder.index:
        match = _WHOLE_NUMBER.fullmatch(label)
        if match and match[1] != label and match[1] in builder.index:
            builder.source.warn_once("spelling", "labels", f"{match[1]} and {label} are read as different vertices")
