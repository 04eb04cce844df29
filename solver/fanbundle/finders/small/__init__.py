"""The finder for streams of small graphs, where setting up a search would cost more than the search.

Its arrays and its calls are made once, and each graph only passes through them. See docs/streams.md.
"""

from collections.abc import Callable
from random import Random
from typing import Any, NamedTuple

import numpy as np

from fanbundle.finders.apexes import apex_count, layer_of
from fanbundle.finders.planarization import DART, LABEL, LINK, Plane
from fanbundle.finders.rerouting import reroute
from fanbundle.finders.router import blank_state
from fanbundle.finders.small import bitgraph, containment, planar, routing
from fanbundle.model.drawing import Bundle, Drawing
from fanbundle.model.graph import Graph
from fanbundle.model.question import Question

SLICE = 250
"""The router's work in a slice, for each link."""
MOST_PATTERNS = 4096
_END = bytes([bitgraph.END])


class _Run(NamedTuple):
    """The router's calls for one number of links."""

    random: memoryview
    start: Callable[[], int]
    reroute: Callable[[], int]
    read_off: Callable[[], int]


def _field(struct: Any, name: str) -> memoryview:
    """Python reads and writes a view several times as fast as a field."""
    return memoryview(struct[name].reshape(-1))


class SmallFinder:
    """Proposes drawings with a free rotation of the graph that was loaded last, which has 1 to 60 vertices."""

    def __init__(self, question: Question, seed: int) -> None:
        self._question, self._apexes = question, apex_count(question)
        self._seed = Random(seed).getrandbits(64)
        self._blank = Drawing(1, "general", [], [], []).stating(question)
        bits = np.zeros(1, bitgraph.BITGRAPH)
        self.bits = bits[0]
        self._n, self._nodes, self._size, self._rows = (_field(bits, name) for name in ("n", "nodes", "size", "rows"))
        self._read_rows = bitgraph.read_rows.bound(self.bits)
        self._embed = planar.embed.bound(self.bits, np.zeros(1, planar.EMBEDDING)[0])
        self._runs = {1: self._new_run(1)}  # loads the kernels, which no graph is to be charged for

    def load(self, graph: Graph) -> None:
        """It is bipartite if the question is 2-layer."""
        self._graph, n = graph, graph.n
        rows = list(map(bytes, graph.neighbours))
        if self._apexes == 1:
            rows.append(bytes(range(n)))
        elif self._apexes == 2:
            layer = layer_of(graph, self._question)
            rows += bytes(v for v in range(n) if not layer[v]), bytes([n, *(v for v in range(n) if layer[v])])
        text = _END.join(rows)
        self._rows[: len(text)] = text
        self._n[0], self._nodes[0], self._size[0] = n, len(rows), len(text)
        self._read_rows()
        self._run: _Run | None = None

    def without_crossings(self) -> Drawing | None:
        """None only if there is no such drawing."""
        return self._drawing() if self._embed() else None

    def route(self, slices: int) -> Drawing | None:
        """Another run of the router. The runs depend on the seed and the graph, and not on the graphs before."""
        if (run := self._run) is None:
            links = self._graph.m + (self._graph.n + self._apexes - 1 if self._apexes else 0)
            run = self._run = self._runs.get(links) or self._runs.setdefault(links, self._new_run(links))
            run.random[0] = self._seed
        run.start()
        for _ in range(slices):
            if run.reroute():
                run.read_off()
                return self._drawing()
        return None

    def _new_run(self, links: int) -> _Run:
        states = blank_state(self._question, links)
        darts = np.zeros(states[0]["first_trunk"] + 4 * links, DART)
        dart_at = np.zeros(bitgraph.NODES, np.int32)
        plane = Plane(states[0], darts, np.zeros(links, LINK), np.zeros(4 * len(darts), LABEL), dart_at)
        return _Run(
            _field(states, "random").cast("B").cast("Q"),
            routing.start.bound(self.bits, plane),
            reroute.bound(plane, SLICE * links),
            routing.read_off.bound(self.bits, plane),
        )

    def _drawing(self) -> Drawing:
        n, blank = self._graph.n, self._blank
        rows = list(map(list, self._rows[: self._size[0] - 1].tobytes().split(_END)))
        bundles = [Bundle(row[0], row[1:]) for row in rows[n + self._apexes :]]
        order = rows[n][::-1] if self._apexes == 1 else None
        layers = (_after(rows[n], n + 1), _after(rows[n + 1], n)[::-1]) if self._apexes == 2 else None
        shape = rows[:n], list(zip(bundles[::2], bundles[1::2])), order, layers
        return Drawing(blank.sides, blank.layout, self._graph.labels, *shape, blank.max_bundle, blank.restrictions)


def _after(around: list[int], apex: int) -> list[int]:
    position = around.index(apex)
    return around[position + 1 :] + around[:position]


class Patterns:
    """Graphs to look for in the finder's graph, ranked by when they were last found."""

    def __init__(self, finder: SmallFinder) -> None:
        self.count = 0
        self._patterns = np.zeros(MOST_PATTERNS, containment.PATTERN)
        self._ranking = np.arange(MOST_PATTERNS)
        match = np.zeros(1, containment.MATCH)
        self._first, self._stop, self._image = (_field(match, name) for name in ("first", "stop", "image"))
        self._find = containment.find_pattern.bound(finder.bits, self._patterns, self._ranking, match[0])

    def add(self, graph: Graph) -> int:
        """Returns its index. Once all are in use, that is the index of the last in the ranking, which it replaces."""
        self.count = min(self.count + 1, MOST_PATTERNS)
        self._ranking[: self.count] = np.roll(self._ranking[: self.count], 1)
        pattern = self._patterns[index := int(self._ranking[0])]
        pattern["n"], pattern["m"] = graph.n, graph.m
        pattern["earlier"][: graph.n] = [sum(1 << w for w in row if w < v) for v, row in enumerate(graph.neighbours)]
        pattern["degree"][: graph.n] = list(map(len, graph.neighbours))
        return index

    def find(self, first: int, stop: int) -> tuple[int, list[int]] | None:
        """Among these places of the ranking, a pattern's index, and a list that begins with its vertices' images."""
        if first >= self.count:
            return None
        self._first[0], self._stop[0] = first, min(stop, self.count)
        return None if (index := self._find()) == containment.NOT_FOUND else (index, self._image.tolist())
