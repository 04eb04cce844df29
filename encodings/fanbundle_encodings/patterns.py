"""The subgraphs that have parity rules: cycles, K5 and K3,3."""

from collections.abc import Iterator
from itertools import combinations, product

from fanbundle_encodings.instance import Instance

Vertices = tuple[int, ...]


class Patterns:
    """Each list begins at the first vertices. Those have the largest degrees, so a cut list keeps the dense parts."""

    def __init__(self, instance: Instance) -> None:
        self.vertices = range(instance.n)
        self.adjacent = [set(around) for around in instance.neighbours]

    def cycles(self, shortest: int, longest: int) -> Iterator[Vertices]:
        """The chordless cycles, by length."""
        for length, start in product(range(shortest, longest + 1), self.vertices):
            yield from self._chordless_cycles((start,), length)

    def _chordless_cycles(self, path: Vertices, length: int) -> Iterator[Vertices]:
        closing = len(path) == length - 1
        for v in sorted(self.adjacent[path[-1]]):
            if v <= path[0] or v in path or not self.adjacent[v].isdisjoint(path[closing:-1]):
                continue
            if not closing:
                yield from self._chordless_cycles((*path, v), length)
            elif path[0] in self.adjacent[v] and path[1] < v:
                yield *path, v

    def k5s(self) -> Iterator[Vertices]:
        return self._cliques((), set(self.vertices))

    def _cliques(self, chosen: Vertices, candidates: set[int]) -> Iterator[Vertices]:
        if len(chosen) == 5:
            yield chosen
            return
        for v in sorted(candidates):
            yield from self._cliques((*chosen, v), {w for w in candidates & self.adjacent[v] if w > v})

    def holds_k5(self, triples: tuple[Vertices, Vertices]) -> bool:
        return any(self._cliques((), {*triples[0], *triples[1]}))

    def k33s(self) -> Iterator[tuple[Vertices, Vertices]]:
        for a, b in combinations(self.vertices, 2):
            shared = {v for v in self.adjacent[a] & self.adjacent[b] if v > a}
            for c in self.vertices[b + 1 :] if len(shared) >= 3 else ():
                for triple in combinations(sorted(shared & self.adjacent[c]), 3):
                    yield (a, b, c), triple
