"""Lines `a: b c d`: a vertex, then its neighbours, clockwise.

showg and the Edge Addition Planarity Suite write the same lines below a size, and mean no rotation by them.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from fanbundle.errors import InputError
from fanbundle.formats.builder import entries
from fanbundle.formats.entry import Entry, Found
from fanbundle.formats.source import Source
from fanbundle.formats.table import uncommented
from fanbundle.model.graph import Graph

LINE = re.compile(r"""(?: "([^"]*)" | (\S+?) ) \s* : (?=\s|$) | ([^\s:,;"]+) \s* : (?!.*:)""", re.VERBOSE)
"""Up to the colon. A label may hold colons itself, if a space follows the one that ends it."""
SIZE = re.compile(r"(N ?= ?)?(\d{1,18})")
_NEIGHBOUR = re.compile(r'"([^"]*)"|([^\s,;]+)')
_COMMENT = re.compile(r'\s#[^"]*$')


@dataclass
class _Lists:
    line: int
    size: re.Match[str] | None = None
    rotation: dict[str, list[str]] = field(default_factory=dict)
    lines: dict[str, int] = field(default_factory=dict)
    closed: int = 0
    """How many lists end with a semicolon, as showg's do."""


def read(source: Source) -> Iterator[Entry | InputError]:
    text = source.text()
    return entries(source, text, graphs(source, uncommented(text)))


def graphs(source: Source, lines: Iterable[tuple[int, str]]) -> list[Found]:
    """A graph starts at a size, or where the first vertex comes again after a gap."""
    sections: list[_Lists] = []
    previous = ends = 0
    for number, line in _unwrapped(lines):
        match = LINE.match(line)
        if size := SIZE.fullmatch(line):
            sections.append(_Lists(number, size))
        elif match is None and not previous:
            source.warn_once("title", f"line {number}", f"skipped {line[:40]!r} as a title")
        elif match is None:
            raise source.error(number, f"expected a vertex, a colon and its neighbours, but found {line[:40]!r}")
        else:
            label = match[1] or match[2] or match[3] or ""
            if not sections or (number > previous + 1 and label == next(iter(sections[-1].rotation), None)):
                sections.append(_Lists(number))
            lists = sections[-1]
            if label in lists.lines:
                cause = f"{label} has a list on line {lists.lines[label]} already; put a blank line between graphs"
                raise source.error(number, cause)
            around = _COMMENT.sub("", line[match.end() :]).strip(" \t,;")
            if around[:1] + around[-1:] in ("[]", "()"):
                around = around[1:-1]
            lists.rotation[label] = [quoted or bare for quoted, bare in _NEIGHBOUR.findall(around)]
            lists.lines[label] = number
            lists.closed += line.endswith(";")
            ends = ends * (len(lists.lines) > 1) + len(lists.rotation[label])
            source.check_size(number, len(lists.lines), ends // 2)
        previous = number
    return [Found(lists.line, _graph(source, lists)) for lists in sections]


def _unwrapped(lines: Iterable[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """showg continues a long list on indented lines, up to its semicolon."""
    held: list[tuple[int, str]] = []
    for number, line in lines:
        if not (held and ":" in held[0][1] and line[0] in " \t" and ":" not in line):
            yield from held
            held = []
        held.append((number, line.strip()))
        if held[-1][1].endswith(";"):
            yield held[0][0], " ".join(part for _, part in held)
            held = []
    yield from held


def _graph(source: Source, lists: _Lists) -> Graph:
    rotation, plain = lists.rotation, False
    if lists.size and int(lists.size[2]) != len(rotation):
        raise source.error(lists.line, f"this counts {lists.size[2]} vertices, but {len(rotation)} lists follow")
    if lists.size and lists.size[1]:
        end = "-1" if "0" in rotation else "0"  # the suite ends a list with the number before its first vertex
        if plain := all(around[-1:] == [end] for around in rotation.values()):
            rotation = {v: around[:-1] for v, around in rotation.items()}
    elif lists.size and lists.closed:
        if lists.closed < len(rotation):
            raise source.error(lists.line, "a list of this graph lacks its semicolon, so it may be cut short")
        index = {v: i for i, v in enumerate(rotation)}
        places = [[index.get(w, -1) for w in around] for around in rotation.values()]
        plain = all(around == sorted(around) for around in places)
        if plain and all(not around or around[0] > v for v, around in enumerate(places)):  # showg -t
            rotation = {v: [] for v in index}
            for v, around in lists.rotation.items():
                rotation[v] += around
                for w in around:
                    rotation[w].append(v)
    try:
        return replace(Graph.from_rotation(rotation), embedded=not plain)
    except InputError as error:
        hint = "; if an edge need only stand at one end, use --format adjlist" * (", but " in str(error))
        raise source.error(lists.lines[_culprit(rotation)], f"{error}{hint}") from None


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
