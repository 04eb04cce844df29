"""What a reader yields for each graph."""

from typing import NamedTuple

from fanbundle.graph import Graph


class Entry(NamedTuple):
    graph: Graph
    text: bytes
    """The graph in its own format, for a filter to print."""
    header: bytes = b""
    """What a filter prints once, before the first `text`."""
