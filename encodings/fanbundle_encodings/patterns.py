"""The small subgraphs whose parity rules are written out: short cycles, K5 and K3,3.

A pattern may use a few pairs that are no edges. Its rule then holds if those pairs are base curves.
"""

from collections.abc import Iterator
from itertools import combinations

from fanbundle_encodings.instance import Instance

Vertices = tuple[int, ...]


class Patterns:
    def __init__(self, instance: Instance) -> None:
        self.adjacent = [set(around) for around in instance.neighbours]
        # Dense parts come first: if the list has to be cut, they are where the crossings are.
        self.vertices = sorted(range(instance.n), key=lambda v: -len(self.adjacent[v]))
        self.rank = {v: rank for rank, v in enumerate(self.vertices)}

    def cycles(self, length: int, gaps: int) -> Iterator[Vertices]:
        """Chordless cycles, with `gaps` (0 or 1) pairs that are no edges: the last vertex and the first."""
        for start in self.vertices:
            for path in self._chordless_paths((start,), length, closed=not gaps):
                if gaps:
                    if self.rank[start] < self.rank[path[-1]]:
                        yield path
                elif start in self.adjacent[path[-1]] and self.rank[path[1]] < self.rank[path[-1]]:
                    yield path

    def _chordless_paths(self, path: Vertices, length: int, closed: bool) -> Iterator[Vertices]:
        if len(path) == length:
            yield path
            return
        earlier = path[1:-1] if closed and len(path) == length - 1 else path[:-1]
        for v in sorted(self.adjacent[path[-1]]):
            if closed and self.rank[v] < self.rank[path[0]]:
                continue
            if v not in path and self.adjacent[v].isdisjoint(earlier):
                yield from self._chordless_paths((*path, v), length, closed)

    def complete(self, gaps: int) -> Iterator[Vertices]:
        """Five vertices with `gaps` missing edges, one of the five adjacent to the others."""
        seen = set()
        for hub in self.vertices:
            for others in self._near_cliques((), sorted(self.adjacent[hub]), gaps):
                five = tuple(sorted((hub, *others)))
                if five not in seen:
                    seen.add(five)
                    yield five

    def _near_cliques(self, chosen: Vertices, candidates: list[int], gaps: int) -> Iterator[Vertices]:
        if len(chosen) == 4:
            if not gaps:
                yield chosen
            return
        for position, v in enumerate(candidates):
            left = gaps - sum(u not in self.adjacent[v] for u in chosen)
            if left >= 0:
                yield from self._near_cliques((*chosen, v), candidates[position + 1 :], left)

    def bipartite(self, gaps: int) -> Iterator[tuple[Vertices, Vertices]]:
        """Two triples with `gaps` (at most 2) missing edges between them."""
        for first in self._triples():
            missed: dict[int, int] = {}
            for v in (v for u in first for v in self.adjacent[u] if v not in first):
                missed[v] = missed.get(v, 3) - 1
            for second in combinations(sorted(v for v, count in missed.items() if count <= gaps), 3):
                if first < second and sum(map(missed.__getitem__, second)) == gaps:
                    yield first, second

    def _triples(self) -> Iterator[Vertices]:
        """The triples that have a common neighbour."""
        seen = set()
        for hub in self.vertices:
            for triple in combinations(sorted(self.adjacent[hub]), 3):
                if triple not in seen:
                    seen.add(triple)
                    yield triple
