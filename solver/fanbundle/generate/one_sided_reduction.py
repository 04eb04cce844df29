"""The paper's reduction from 3-Partition to 1-sided drawings with a fixed rotation. See docs/hardness.md."""

from itertools import pairwise

from fanbundle.formats.limits import check_size
from fanbundle.generate.canvas import PENTAGON, Canvas, checked
from fanbundle.generate.partition import Groups, Labels, Partition
from fanbundle.model.drawing import Bundle, Drawing
from fanbundle.model.graph import Edge


class _Barriers:
    def __init__(self) -> None:
        self.canvas = Canvas()
        self.labels = Labels()

    def add(self, name: str, copies: int, closed: bool = False) -> tuple[range, range]:
        """A row of copies of H, from left to right, or a ring of them. Returns its top and its bottom vertices."""
        top, middle, bottom = (self.labels.add(f"{name}{row}", copies + (not closed)) for row in "tmb")
        for left, g in enumerate(self.labels.add(f"{name}g", copies)):
            right = (left + 1) % len(top)
            self.canvas.fill([top[right], middle[right], g, middle[left], top[left]], PENTAGON)
            self.canvas.fill([bottom[left], middle[left], g, middle[right], bottom[right]], PENTAGON)
        return top, bottom


def barrier(copies: int) -> Drawing:
    check_size(4 * copies + 3)
    barriers = _Barriers()
    barriers.add("", copies)
    return barriers.canvas.general(1, list(barriers.labels))


class Reduction:
    def __init__(self, partition: Partition) -> None:
        self.partition = partition
        m, k, length = partition.m, partition.k, partition.length
        beam = 3 * m * k
        check_size(4 * (2 * beam + 6) + 3 * m * (2 * m - 2) * (4 * k - 1) + m * (length - 1))

        self.barriers = barriers = _Barriers()
        self.labels = barriers.labels
        # Clockwise inside the wall: a corner, the top beam, a corner, the destination, a corner, the bottom beam,
        # a corner and the origin.
        _, inside = barriers.add("wall-", 2 * beam + 6, closed=True)
        top, bottom = inside[1 : beam + 1], inside[2 * beam + 3 : beam + 3 : -1]
        origin, destination = inside[-1], inside[beam + 2]
        self.columns = [self._column(i, top[i * k : (i + 1) * k], bottom[i * k : (i + 1) * k]) for i in range(3 * m)]
        self.paths = [[origin, *self.labels.add(f"path{j}-", length - 1), destination] for j in range(m)]

        # An edge appended to the rotation of a boundary vertex leaves its barrier.
        self.rotation = rotation = barriers.canvas.rotation(len(self.labels))
        vertical = (edge for column in self.columns for cell in column for edge in cell)
        for u, v in (*vertical, *(edge for path in self.paths for edge in pairwise(path))):
            rotation[u].append(v)
            rotation[v].append(u)
        rotation[destination][-m:] = reversed(rotation[destination][-m:])

    def _column(self, index: int, top: range, bottom: range) -> list[list[Edge]]:
        """The cells from top to bottom, each with its vertical edges from left to right."""
        m, k = self.partition.m, self.partition.k
        obstacles = [self.barriers.add(f"obstacle{index}.{row}-", k - 1) for row in range(2 * m - 2)]
        rows = [top, *(side for obstacle in obstacles for side in obstacle), bottom]
        cells = [list(zip(above, below)) for above, below in zip(rows[::2], rows[1::2])]
        del cells[m - 1][self.partition.numbers[index] :]
        return cells

    def draw(self, solution: Groups) -> Drawing:
        crossings = list(self.barriers.canvas.crossings)
        for path, route in zip(self.paths, self.partition.routes(solution)):
            vertical = (edge for column, cell in zip(self.columns, route) for edge in column[cell])
            for (left, right), (above, below) in zip(pairwise(path), vertical, strict=True):
                crossings.append((Bundle(left, [right]), Bundle(above, [below])))
        return checked(Drawing(1, "general", list(self.labels), self.rotation, crossings))
