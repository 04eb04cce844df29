"""Edge lists and CSV: a row is an edge, or a vertex by itself."""

import re
from unicodedata import normalize

from fanbundle.formats import headings, lookalikes
from fanbundle.formats.builder import Builder
from fanbundle.formats.entry import Found
from fanbundle.formats.headings import Heading
from fanbundle.formats.table import Row, Table

_WHOLE_NUMBER = re.compile(r"\+?0{0,20}(\d+)(?:\.0*)?(?:[eE]\+00)?")


def checked_graph(table: Table, heading: Heading) -> Found:
    """The graph, unless the rows could mean another."""
    if not heading.named:
        table = headings.without_count(table)
        lookalikes.refuse_others(table)
    return graph(table, heading)


def graph(table: Table, heading: Heading) -> Found:
    builder = Builder(table.source, table.rows[0].line if table.rows else 1)
    for row in table.rows:
        _add(builder, row, heading, table.separator)
    if not builder.edges:
        cause = "no edge follows the header" if heading.named else "found no edge, and no other format; see --format"
        raise table.source.error(builder.line, cause)
    _warn_of_spellings(builder)
    return Found(builder.line, builder.graph())


def _add(builder: Builder, row: Row, heading: Heading, separator: str) -> None:
    line, cells = row
    if heading.named and len(cells) > heading.width:
        raise builder.source.error(line, "more columns than the header has; name every column, or quote labels")
    u, v = (cells[column] if column < len(cells) else "" for column in heading.columns)
    if u and v:
        builder.edge(builder.vertex(u), builder.vertex(v))
    elif not u or any(cells[heading.columns[0] + 1 :]):
        raise builder.source.error(line, "one end of this edge is empty")
    elif len(cells) == 1 and u not in builder.index and re.search(r"[\s,;|]", u):
        raise builder.source.error(
            line,
            f"{u[:40]!r} lacks the separator of the other rows, {separator!r}; if it is one vertex, end it with that",
        )
    else:
        builder.vertex(u)


def _warn_of_spellings(builder: Builder) -> None:
    """Tables are typed by hand, and a slip makes a new vertex."""
    seen: dict[str, str] = {}
    for label in builder.index:
        if number := _WHOLE_NUMBER.fullmatch(label):
            plain = number[1]
        else:  # A1 and a1 are different on purpose
            plain = normalize("NFKC", label).partition(" #")[0].rstrip(".")
            plain = plain.casefold() if plain[1:2].isalpha() else plain
        if (other := seen.setdefault(plain, label)) != label:
            builder.source.warn_once("spelling", "labels", f"{other!r} and {label!r} are read as different vertices")
