"""A rotation system as lines `a: b c d`: a vertex, then its neighbours, clockwise."""

import re
from collections.abc import Iterator

from fanbundle.errors import InputError
from fanbundle.formats.entry import Entry
from fanbundle.formats.source import Source
from fanbundle.formats.table import uncommented
from fanbundle.graph import Graph

LINE = re.compile(r"""(?: "([^"]*)" | (\S+?) ) \s* : (?=\s|$) | ([^\s:,;"]+) \s* : (?!.*:)""", re.VERBOSE)
"""Up to the colon. A label may hold colons itself, if a space follows the one that ends it."""
_NEIGHBOUR = re.compile(r'"([^"]*)"|([^\s,;]+)')
_COMMENT = re.compile(r'\s#[^"]*$')


def read(source: Source) -> Iterator[Entry | InputError]:
    text = source.text()
    rotation: dict[str, list[str]] = {}
    lines: dict[str, int] = {}
    ends = 0
    for i, (number, line) in enumerate(uncommented(text)):
        line = line.strip()
        match = LINE.match(line)
        if match is None and i == 0:
            source.warn_once("title", f"line {number}", f"skipped {line[:40]!r} as a title")
            continue
        if match is None:
            raise source.error(number, f"expected a vertex, a colon and its neighbours, but found {line[:40]!r}")
        label = match[1] or match[2] or match[3] or ""
        if label in rotation:
            raise source.error(
                number, f"{label} has a list on line {lines[label]} already; for many rotation systems, use JSON lines"
            )
        around = _COMMENT.sub("", line[match.end() :]).strip(" \t,;")
        if around[:1] + around[-1:] in ("[]", "()"):
            around = around[1:-1]
        rotation[label], lines[label] = [quoted or bare for quoted, bare in _NEIGHBOUR.findall(around)], number
        ends += len(rotation[label])
        source.check_size(number, len(rotation), ends // 2)
    if not rotation:
        return
    try:
        graph = Graph.from_rotation(rotation, source.name)
    except InputError as error:
        raise source.error(lines[_culprit(rotation)], error) from None
    yield Entry(graph, f"{text.rstrip()}\n".encode())


def _culprit(rotation: dict[str, list[str]]) -> str:
    """The vertex whose list `Graph.from_rotation` complains of."""
    adjacent = {v: set(around) for v, around in rotation.items()}
    dangling = [v for v in rotation if not adjacent[v] <= adjacent.keys()]
    if dangling:
        return dangling[0]
    return next(
        v
        for v, around in rotation.items()
        if len(adjacent[v] - {v}) < len(around) or any(v not in adjacent[u] for u in around)
    )
