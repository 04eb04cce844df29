"""The densest outer and 2-layer drawings. Some chain of flowers, glued along uncrossed edges, is one of them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from fanbundle.extremal.flowers import Chord, Flower
from fanbundle.model.drawing import Drawing
from fanbundle.model.graph import Edge, Graph
from fanbundle.model.question import Question
from fanbundle.sat.translation import drawing_of
from fanbundle_encodings.instance import Instance
from fanbundle_encodings.twisted import embed


def flowers_of(question: Question, size: int) -> Iterator[Flower]:
    """All that there are, up to exchanging the layers."""
    uppers = [1] if question.layout == "outer" else range(size // 2, 0, -1)
    return (Flower(question, size, upper) for upper in uppers)


class Chains:
    """The best flower of each size so far, and the best chains of them."""

    def __init__(self, question: Question) -> None:
        self._question = question
        self._flowers: dict[int, tuple[Flower, list[Chord]]] = {}
        self._gain: dict[int, int] = {}
        """The edges that a flower adds to a chain."""

    def add(self, flower: Flower, chords: list[Chord]) -> None:
        gain = len(chords) + len(flower.sides()) - 1
        if gain > self._gain.get(flower.size, 0):
            self._gain[flower.size], self._flowers[flower.size] = gain, (flower, chords)

    def best(self, n: int) -> tuple[int, list[int]]:
        """The most edges on n vertices, from 2 up, and the sizes of the flowers. The triangle must have been added."""
        return _best_chain(n, self._gain)

    def two_layer_bound(self, n: int, unsolved: Iterable[int]) -> int:
        """No chain has more edges, since a flower with two layers and k vertices has at most 2k - 1."""
        return _best_chain(n, self._gain | {size: 2 * size - 2 for size in unsolved})[0]

    def drawing(self, sizes: list[int]) -> Drawing:
        layer, rung = [1, 0], (0, 1)
        edges = {rung}
        bundles: defaultdict[tuple[int, int], tuple[list[Edge], list[Edge]]] = defaultdict(lambda: ([], []))
        for index, size in enumerate(sizes):
            flower, chords = self._flowers[size]
            name = [rung[0], *range(len(layer), len(layer) + size - 2), rung[1]]
            layer += [int(v < flower.upper) for v in range(1, size - 1)]
            rung = name[flower.upper - 1], name[flower.upper]
            for u, v in *flower.sides(), *map(flower.edge, chords):
                edges.add((min(name[u], name[v]), max(name[u], name[v])))
            for port, far in *chords, *(chord[::-1] for chord in chords):
                if port % 3:
                    bundles[index, port // 3][port % 3 - 1].append((name[flower.owner[port]], name[flower.owner[far]]))
        question, graph = self._question, Graph.from_edges(len(layer), sorted(edges))
        instance = Instance(graph.neighbours, question.sides, question.layout, layer=layer)
        crossings = [
            ([instance.end[end] for end in first], [instance.end[end] for end in second])
            for first, second in bundles.values()
            if first and second
        ]
        plane = embed(instance, crossings)
        assert plane, "a chain of flowers is planar"
        return drawing_of(graph, question, plane)


def _best_chain(n: int, gains: dict[int, int]) -> tuple[int, list[int]]:
    table = {2: (1, 0)}
    for count in range(3, n + 1):
        table[count] = max((table[count - k + 2][0] + gain, k) for k, gain in gains.items() if k <= count)
    edges, sizes = table[n][0], []
    while n > 2:
        sizes.append(table[n][1])
        n -= sizes[-1] - 2
    return edges, sizes
