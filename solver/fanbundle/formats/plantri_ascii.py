"""What `plantri -a` prints, one graph a line: its size, then each vertex's neighbours as letters, clockwise."""

import re
from collections.abc import Iterator

from fanbundle.errors import InputError
from fanbundle.formats.entry import Entry
from fanbundle.formats.source import Source
from fanbundle.formats.table import COMMENTS
from fanbundle.model.graph import Graph

_LINE = re.compile(r"(\d{1,3})[ \t]+([a-\xff]*,[a-\xff,]*)")


def read(source: Source) -> Iterator[Entry | InputError]:
    for number, line in source.lines():
        if (line := line.strip()).startswith(COMMENTS):
            continue
        try:
            if not (match := _LINE.fullmatch(line)):
                raise InputError("expected a size and lists of letters, as in '3 bc,ca,ab'")
            if len(lists := match[2].split(",")) != int(match[1]):
                raise InputError(f"this counts {match[1]} vertices, but has {len(lists)} lists")
            rotation = {chr(ord("a") + v): around for v, around in enumerate(lists)}
            yield Entry(Graph.from_rotation(rotation, f"{source.name}:{number}"), f"{line}\n".encode())
        except InputError as error:
            yield source.error(number, error)
