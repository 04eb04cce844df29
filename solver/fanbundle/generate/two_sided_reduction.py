"""A reduction from 3-Partition to 2-sided drawings with a fixed rotation.

In every drawing of the gadget T, a curve that nothing can cross joins its poles u and v. So a copy of T serves as an
edge that cannot be crossed, and the wall and the obstacles are plane graphs of such edges. docs/hardness.md has the
argument, and scripts/barrier_experiments.py has the solver prove the claim on T.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from fanbundle.formats.limits import check_size
from fanbundle.generate.canvas import checked
from fanbundle.generate.partition import Groups, Labels, Partition
from fanbundle.model.drawing import Bundle, Crossing, Drawing
from fanbundle.model.graph import Edge

_ROTATION = {"u": "acvbd", "v": "ubdac", "a": "bdvuc", "b": "ucav", "c": "vaubd", "d": "uvca"}
"""Of T. At both poles it starts and ends in the same face of the drawing below."""
_CROSSINGS = [("a:bd", "v:a"), ("b:c", "c:d"), ("b:a", "d:uv"), ("u:v", "b:u"), ("c:va", "u:ac"), ("v:ubd", "u:d")]

_AHEAD, _RIGHT, _BEHIND, _LEFT = range(4)

_Pair = tuple[Edge, Edge]
"""Two vertical edges that cross, each from above to below. The first starts further left."""


class _Sketch:
    """A rotation system in which some edges stand for copies of T."""

    def __init__(self) -> None:
        self.labels = Labels()
        self.around: dict[int, dict[int, int]] = defaultdict(dict)
        """Each vertex's neighbour in each direction."""
        self.copies: list[tuple[str, int, int]] = []

    def edge(self, u: int, v: int, at_u: int = _AHEAD, at_v: int = _BEHIND) -> None:
        self.around[u][at_u], self.around[v][at_v] = v, u

    def copy(self, name: str, u: int, v: int, at_u: int = _AHEAD, at_v: int = _BEHIND) -> None:
        self.edge(u, v, at_u, at_v)
        self.copies.append((name, u, v))

    def row(self, name: str, count: int, closed: bool = False) -> range:
        """So many poles, each joined to the next by a copy of T."""
        poles = self.labels.add(f"{name}p", count)
        for i in range(count - (not closed)):
            self.copy(f"{name}t{i}", poles[i], poles[(i + 1) % count])
        return poles

    def expanded(self) -> tuple[list[str], list[list[int]], list[Crossing]]:
        labels = list(self.labels)
        inner: list[list[int]] = []
        fans: dict[Edge, list[int]] = {}
        crossings: list[Crossing] = []
        for name, u, v in self.copies:
            vertex = dict(zip(_ROTATION, (u, v, *range(len(labels), len(labels) + 4))))
            labels += (name + letter for letter in "abcd")
            fans[u, v], fans[v, u], *others = ([vertex[w] for w in around] for around in _ROTATION.values())
            inner += others
            for words in _CROSSINGS:
                first, second = (Bundle(vertex[word[0]], [vertex[w] for w in word[2:]]) for word in words)
                crossings.append((first, second))
        rotation = [
            [x for _, w in sorted(self.around[v].items()) for x in fans.get((v, w), [w])]
            for v in range(len(self.labels))
        ]
        return labels, rotation + inner, crossings


def barrier(copies: int) -> Drawing:
    check_size(5 * copies + 1)
    sketch = _Sketch()
    sketch.row("", copies + 1)
    return checked(Drawing(2, "general", *sketch.expanded()))


class Reduction:
    def __init__(self, partition: Partition) -> None:
        self.partition = partition
        m, width, length = partition.m, 2 * partition.k, partition.length
        beam = 3 * m * width
        half = beam + m + 2
        check_size(10 * half + 17 + 3 * m * (2 * m - 2) * (5 * width - 4) + m * (length - 1))

        self.sketch = sketch = _Sketch()
        # Clockwise, with the inside on the right: a corner, the top beam, a corner, the destinations, a corner,
        # the bottom beam, a corner and the origins.
        wall = sketch.row("wall-", 2 * half, closed=True)
        top, bottom = wall[1 : beam + 1], wall[half + beam : half : -1]
        # The spokes keep the paths and the columns from going round the outside.
        [hub] = sketch.labels.add("wall-hub", 1)
        for i, corner in enumerate((half + beam + 1, half, beam + 1, 0)):
            sketch.copy(f"wall-spoke{i}", hub, wall[corner], i, _LEFT)
        self.columns = [self._column(i, top[i * width :][:width], bottom[i * width :][:width]) for i in range(3 * m)]
        self.paths = [[wall[-1 - j], *sketch.labels.add(f"path{j}-", length - 1), wall[beam + 2 + j]] for j in range(m)]
        for path in self.paths:
            for u, v in pairwise(path):
                sketch.edge(u, v, _RIGHT, _RIGHT if v in wall else _LEFT)
        self.labels, self.rotation, self.crossings = sketch.expanded()

    def _column(self, index: int, top: Sequence[int], bottom: Sequence[int]) -> list[list[_Pair]]:
        """The cells from top to bottom, each with its pairs from left to right."""
        m, k = self.partition.m, self.partition.k
        rows = [top, *(self.sketch.row(f"obstacle{index}.{row}-", 2 * k) for row in range(2 * m - 2)), bottom]
        cells = []
        for row, (above, below) in enumerate(pairwise(rows)):
            size = self.partition.numbers[index] if row == m - 1 else k
            cells.append([((above[i], below[i + 1]), (above[i + 1], below[i])) for i in range(0, 2 * size, 2)])
            for u, v in (edge for pair in cells[-1] for edge in pair):
                self.sketch.edge(u, v, _RIGHT, _RIGHT if below is bottom else _LEFT)
        return cells

    def draw(self, solution: Groups) -> Drawing:
        """The edges of a pair cross with their upper ends, and one edge of a path crosses both lower ends."""
        crossings = list(self.crossings)
        for (a, d), (b, c) in (pair for column in self.columns for cell in column for pair in cell):
            crossings.append((Bundle(a, [d]), Bundle(b, [c])))
        for path, route in zip(self.paths, self.partition.routes(solution)):
            pairs = (pair for column, cell in zip(self.columns, route) for pair in column[cell])
            for (left, right), ((a, d), (b, c)) in zip(pairwise(path), pairs, strict=True):
                crossings += (Bundle(c, [b]), Bundle(left, [right])), (Bundle(right, [left]), Bundle(d, [a]))
        return checked(Drawing(2, "general", self.labels, self.rotation, crossings))
