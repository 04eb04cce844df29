"""The densest flower, by dynamic programming over the arcs of its boundary. docs/density.md has the proofs.

A flower is an outer drawing in which only bundles of consecutive vertices cross. Its boundary reads 0, 1', 0', 1, 2',
1', 2, ..., and each edge that is no side is a chord between two of these ports.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product
from typing import Any

from fanbundle.model.graph import Edge
from fanbundle.model.question import Question

Chord = tuple[int, int]
"""Two ports. Port 3v is the vertex v. Ports 3v + 1 and 3v + 2 are the terminals at the side that follows it."""


@dataclass(frozen=True)
class Flower:
    question: Question
    size: int
    upper: int
    """With two layers, the vertices below this number are the upper one."""

    @cached_property
    def owner(self) -> list[int]:
        return [w for v in range(self.size) for w in (v, (v + 1) % self.size, v)]

    def may_join(self, u: int, v: int) -> bool:
        return u != v and (self.question.layout == "outer" or (u < self.upper) != (v < self.upper))

    def sides(self) -> list[Edge]:
        """The edges along the boundary, which nothing crosses."""
        return [(v, w) for v in range(self.size) if self.may_join(v, w := (v + 1) % self.size)]

    @property
    def cap(self) -> int:
        """The most chords at a terminal, or 0 for any number."""
        return self.question.max_bundle or 0

    def edge(self, chord: Chord) -> Edge:
        u, v = sorted(self.owner[port] for port in chord)
        return u, v

    def chords(self) -> Iterator[Chord]:
        for chord in combinations(range(3 * self.size), 2):
            u, v = self.edge(chord)
            bundled_ends = sum(port % 3 > 0 for port in chord)
            if self.may_join(u, v) and 1 < v - u < self.size - 1 and bundled_ends <= self.question.sides:
                yield chord


_Outlook = tuple[frozenset[Edge], int, int]
"""What chords inside an arc mean outside it: the edges that could be repeated, and the load on its two end ports."""
_Choices = dict[_Outlook, tuple[int, Any]]
"""For each outlook the most chords, and those as a linked tree."""
_NOTHING: _Choices = {(frozenset(), 0, 0): (0, None)}


def densest(flower: Flower) -> list[Chord]:
    """A largest set of chords that do not alternate, stand for distinct edges, and overfill no bundle."""
    return _Arcs(flower).solve()


class _Arcs:
    def __init__(self, flower: Flower) -> None:
        self.flower = flower
        self.ports = ports = 3 * flower.size
        self.cap = flower.cap
        self.weight = [int(self.cap > 0 and port % 3 > 0) for port in range(ports)]
        self.last = {v: port for port, v in enumerate(flower.owner)}
        self.first = {v: flower.owner.index(v) for v in self.last}
        self.ahead: list[set[int]] = [set() for _ in range(ports)]
        self.nearest_behind = [-1] * ports
        for start, end in flower.chords():
            self.ahead[start].add(end)
            self.nearest_behind[end] = start
        self.best = [[_NOTHING] * ports for _ in range(ports)]

    def solve(self) -> list[Chord]:
        for start in reversed(range(self.ports)):
            for end in range(start + 1, self.ports):
                self.best[start][end] = self._undominated(start, end, self._closed(start, end))
        chords, trees = [], [max(self.best[0][-1].values(), key=lambda choice: choice[0])[1]]
        while trees:
            if tree := trees.pop():
                trees += tree[1:]
                chords += tree[0]
        return chords

    def _inside(self, start: int, end: int) -> _Choices:
        """One end port has no chord, or else the arc splits at the far end of the longest chord from `start`."""
        choices: _Choices = {}
        for (edges, _, load), choice in self.best[start + 1][end].items():
            _keep(choices, (edges, 0, load), *choice)
        for (edges, load, _), choice in self.best[start][end - 1].items():
            _keep(choices, (edges, load, 0), *choice)
        for middle in self.ahead[start].intersection(range(start, self.nearest_behind[end] + 1)):
            halves = product(self.best[start][middle].items(), self.best[middle][end].items())
            for ((left, at_start, arriving), one), ((right, leaving, at_end), other) in halves:
                if arriving + leaving <= self.cap and left.isdisjoint(right):
                    _keep(choices, (left | right, at_start, at_end), one[0] + other[0], ((), one[1], other[1]))
        return choices

    def _closed(self, start: int, end: int) -> _Choices:
        """With and without the chord that spans the arc."""
        choices = self._inside(start, end)
        if end in self.ahead[start]:
            edge = self.flower.edge((start, end))
            for (edges, at_start, at_end), (count, tree) in list(choices.items()):
                loads = at_start + self.weight[start], at_end + self.weight[end]
                if edge not in edges and max(loads) <= self.cap:
                    _keep(choices, (edges | {edge}, *loads), count + 1, (((start, end),), tree))
        return choices

    def _undominated(self, start: int, end: int, choices: _Choices) -> _Choices:
        """An edge is forgotten once either of its vertices has all its ports strictly inside the arc."""
        first, last = self.first, self.last
        merged: _Choices = {}
        for (edges, at_start, at_end), choice in choices.items():
            exposed = frozenset(edge for edge in edges if all(first[v] <= start or last[v] >= end for v in edge))
            _keep(merged, (exposed, at_start, at_end), *choice)
        kept: _Choices = {}
        for outlook in sorted(merged, key=lambda o: (-merged[o][0], len(o[0]) + o[1] + o[2])):
            if not any(o[0] <= outlook[0] and o[1] <= outlook[1] and o[2] <= outlook[2] for o in kept):
                kept[outlook] = merged[outlook]
        return kept


def _keep(choices: _Choices, outlook: _Outlook, count: int, tree: Any) -> None:
    if outlook not in choices or choices[outlook][0] < count:
        choices[outlook] = count, tree
