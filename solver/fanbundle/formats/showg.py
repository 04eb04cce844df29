"""What nauty's showg and listg print: a heading, then lists, edges or a matrix."""

import re
from collections.abc import Iterator
from dataclasses import replace

from fanbundle.errors import InputError
from fanbundle.formats import counted, matrix, rotation_lines
from fanbundle.formats.builder import warn_of_dropped
from fanbundle.formats.entry import Entry
from fanbundle.formats.source import Source
from fanbundle.formats.table import COMMENTS, Row, Table

HEADING = re.compile(r"\s*Graph \d+, order (\d{1,18})\.\s*")


def read(source: Source) -> Iterator[Entry | InputError]:
    section: list[tuple[int, str]] = []
    size = 0
    for number, line in source.lines():
        if section and HEADING.fullmatch(line):
            yield _entry(source, section)
            section, size = [], 0
        if not line.lstrip().startswith((*COMMENTS, ">A ", ">Z ")):
            section.append((number, line))
            source.check_length(number, size := size + len(line))
    if section:
        yield _entry(source, section)


def _entry(source: Source, section: list[tuple[int, str]]) -> Entry | InputError:
    (line, head), *body = section
    if not (heading := HEADING.fullmatch(head)):
        return source.error(line, "expected a heading such as 'Graph 1, order 5.'")
    order, rows = heading[1], [Row(number, text.split()) for number, text in body]
    try:
        if body and ":" in body[0][1]:
            found = rotation_lines.graphs(source, [(line, order), *body])
        elif body and len(rows[0].cells) > 1 and rows[0].cells[0] == order:
            found = counted.graphs(Table(source, "", rows, " "), showg=True)
        else:
            found = matrix.graphs(Table(source, "", [Row(line, [order]), *rows], " "))
    except InputError as error:
        return error
    if len(found) > 1:
        return source.error(found[1].line, f"the graph of line {line} is complete, but more follows with no heading")
    if found[0].dropped:
        warn_of_dropped(source, line)
    graph = replace(found[0].graph, name=f"{source.name}:{line}")
    return Entry(graph, "".join(["\n", *(f"{text}\n" for _, text in section)]).encode())
