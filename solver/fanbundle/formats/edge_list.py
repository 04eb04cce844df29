"""Edge lists and CSV: a row is an edge, or a vertex by itself."""

import re
from collections.abc import Iterator
from unicodedata import normalize

from fanbundle.errors import InputError
from fanbundle.formats import lookalikes, table
from fanbundle.formats.builder import Builder
from fanbundle.formats.entry import Entry
from fanbundle.formats.headings import Heading, split_heading
from fanbundle.formats.limits import MAX_EDGES, MAX_VERTICES
from fanbundle.formats.source import Source
from fanbundle.formats.table import Row

_WHOLE_NUMBER = re.compile(r"\+?0{0,20}(\d+)(?:\.0*)?")


def read(source: Source) -> Iterator[Entry | InputError]:
    text = source.text()
    # Told before the rows are cut, which takes far more memory than their text.
    if text.count("\n") > MAX_VERTICES + MAX_EDGES:
        source.check_size(1, 0, text.count("\n"))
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
        cause = "no edge follows the header" if heading.named else "found no edge, and no other format; see --format"
        raise source.error(builder.line, cause)
    _warn_of_spellings(builder)
    yield Entry(builder.graph(), f"{text.rstrip()}\n".encode())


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
