"""What an encoding is given, and what it gives back."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

Pair = tuple[int, int]


@dataclass
class Instance:
    """A graph and a question. Edge e has the two ends 2e and 2e + 1, so `end ^ 1` is the opposite end."""

    neighbours: Sequence[Sequence[int]]
    sides: int
    layout: str = "general"
    fixed: bool = False
    max_bundle: int | None = None
    layer: Sequence[int] = ()
    """2-layer only: 0 or 1 for each vertex."""

    edges: list[Pair] = field(init=False)
    anchor: list[int] = field(init=False)
    """The vertex at each end."""
    end: dict[Pair, int] = field(init=False)
    """The end at u of the edge uv."""
    ends_at: list[list[int]] = field(init=False)
    """Each vertex's ends, clockwise. A free rotation has them sorted, so that one graph has one formula."""

    def __post_init__(self) -> None:
        self.edges = [(u, v) for u, around in enumerate(self.neighbours) for v in sorted(around) if u < v]
        self.anchor = [v for edge in self.edges for v in edge]
        self.end = {(u, self.tip(end)): end for end, u in enumerate(self.anchor)}
        orders = self.neighbours if self.fixed else map(sorted, self.neighbours)
        self.ends_at = [[self.end[u, v] for v in around] for u, around in enumerate(orders)]

    @property
    def n(self) -> int:
        return len(self.neighbours)

    @property
    def m(self) -> int:
        return len(self.edges)

    def tip(self, end: int) -> int:
        return self.anchor[end ^ 1]


class Twisted(NamedTuple):
    """A plane twisted graph. Its nodes are the vertices, then u' and v' for each twist (u, v), then the apexes."""

    twists: list[Pair]
    embedding: list[list[int]]


class Embedded(NamedTuple):
    """A drawing in full. A bundle is its anchor and its tips; `boundary` is clockwise, and empty if general."""

    rotation: list[list[int]]
    crossings: list[tuple[tuple[int, list[int]], tuple[int, list[int]]]]
    boundary: list[int]
