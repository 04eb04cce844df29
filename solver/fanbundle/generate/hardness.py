"""The reduction from 3-Partition to 1-sided drawings with a fixed rotation. See docs/hardness.md."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from fanbundle.errors import InputError
from fanbundle.formats.limits import check_size
from fanbundle.generate.canvas import PENTAGON, Canvas, checked
from fanbundle.generate.sizes import require_size
from fanbundle.model.drawing import Bundle, Drawing
from fanbundle.model.graph import Edge, Graph

Groups = Sequence[Sequence[int]]


class Barriers:
    """Barrier gadgets on one canvas, and further vertices between them."""

    def __init__(self) -> None:
        self.canvas = Canvas()
        self.labels: list[str] = []

    def vertices(self, name: str, count: int) -> range:
        first = len(self.labels)
        self.labels += (f"{name}{i}" for i in range(count))
        return range(first, first + count)

    def add(self, name: str, copies: int, closed: bool = False) -> tuple[range, range]:
        """A row of copies of H, from left to right, or a ring of them. Returns its top and its bottom vertices."""
        top, middle, bottom = (self.vertices(f"{name}{row}", copies + (not closed)) for row in "tmb")
        for left, g in enumerate(self.vertices(f"{name}g", copies)):
            right = (left + 1) % len(top)
            self.canvas.fill([top[right], middle[right], g, middle[left], top[left]], PENTAGON)
            self.canvas.fill([bottom[left], middle[left], g, middle[right], bottom[right]], PENTAGON)
        return top, bottom

    def rotation(self) -> list[list[int]]:
        """An edge appended to the rotation of a boundary vertex leaves its barrier."""
        return self.canvas.rotation(len(self.labels))


def barrier(copies: int) -> Drawing:
    """The barrier gadget: a row of copies of the 7-vertex graph H, drawn as the proof intends.

    Parameters
    ----------
    copies : int
        1 or more.

    Returns
    -------
    Drawing

    Raises
    ------
    InputError
        If the family has no such member.

    Examples
    --------
    >>> barrier(2)
    <Drawing: 1-sided, general, 11 vertices, 30 edges, 4 crossings>
    """
    require_size("barrier", copies, 1, letter="copies")
    check_size(4 * copies + 3)
    barriers = Barriers()
    barriers.add("", copies)
    return barriers.canvas.general(1, barriers.labels)


def three_partition(numbers: Sequence[int], k: int | None = None) -> dict[str, list[str]]:
    """The rotation system that an instance of 3-Partition reduces to.

    Parameters
    ----------
    numbers : sequence of int
        3m numbers from 2 up, with the sum mB.
    k : int, optional
        The edges in a dense cell, more than B. The default is B².

    Returns
    -------
    dict
        Each vertex's neighbours, clockwise, as `decide` takes them for `rotation`.

    Raises
    ------
    InputError
        If the numbers are no instance, or k is too small.

    Examples
    --------
    >>> len(three_partition([2, 2, 4, 2, 3, 3], k=9))
    944
    """
    graph = _Reduction(numbers, k).graph
    return {str(label): [str(graph.labels[w]) for w in around] for label, around in zip(graph.labels, graph.neighbours)}


def three_partition_drawing(numbers: Sequence[int], solution: Groups, k: int | None = None) -> Drawing:
    """A drawing with the rotation that `three_partition` gives.

    Parameters
    ----------
    numbers, k
        As for `three_partition`.
    solution : sequence of triples
        The numbers in m triples, each with the sum B.

    Returns
    -------
    Drawing

    Raises
    ------
    InputError
        As for `three_partition`, or if `solution` is none.

    Examples
    --------
    >>> three_partition_drawing([2, 2, 4, 2, 3, 3], [[2, 2, 4], [2, 3, 3]], k=9)
    <Drawing: 1-sided, general, 944 vertices, 3158 edges, 490 crossings>
    """
    return _Reduction(numbers, k).draw(solution)


class _Reduction:
    def __init__(self, numbers: Sequence[int], k: int | None) -> None:
        self.numbers = numbers
        self.m, self.target = m, target = _shape(numbers)
        self.k = k = target**2 if k is None else k
        # With k > B, no path is long enough to cross one dense cell more.
        require_size("3-partition", k, target + 1, letter="k")
        beam, length = 3 * m * k, (3 * m - 3) * k + target
        check_size(4 * (2 * beam + 6) + 3 * m * (2 * m - 2) * (4 * k - 1) + m * (length - 1))

        self.barriers = barriers = Barriers()
        # Clockwise inside the wall: a corner, the top beam, a corner, the destination, a corner, the bottom beam,
        # a corner and the origin.
        _, inside = barriers.add("wall-", 2 * beam + 6, closed=True)
        top, bottom = inside[1 : beam + 1], inside[2 * beam + 3 : beam + 3 : -1]
        origin, destination = inside[-1], inside[beam + 2]
        self.columns = [self._column(i, top[i * k : (i + 1) * k], bottom[i * k : (i + 1) * k]) for i in range(3 * m)]
        self.paths = [[origin, *barriers.vertices(f"path{j}-", length - 1), destination] for j in range(m)]

        rotation = barriers.rotation()
        vertical = (edge for column in self.columns for cell in column for edge in cell)
        for u, v in (*vertical, *(edge for path in self.paths for edge in pairwise(path))):
            rotation[u].append(v)
            rotation[v].append(u)
        rotation[destination][-m:] = reversed(rotation[destination][-m:])
        self.graph = Graph(barriers.labels, rotation, embedded=True)

    def _column(self, index: int, top: range, bottom: range) -> list[list[Edge]]:
        """The cells from top to bottom, each with its vertical edges from left to right."""
        obstacles = [self.barriers.add(f"obstacle{index}.{row}-", self.k - 1) for row in range(2 * self.m - 2)]
        rows = [top, *(side for obstacle in obstacles for side in obstacle), bottom]
        cells = [list(zip(above, below)) for above, below in zip(rows[::2], rows[1::2])]
        del cells[self.m - 1][self.numbers[index] :]
        return cells

    def draw(self, solution: Groups) -> Drawing:
        """In each column, the path that owns its number takes the central cell, and the others keep their distance."""
        owners = self._owners(solution)
        crossings = list(self.barriers.canvas.crossings)
        for j, path in enumerate(self.paths):
            route = (edge for column, owner in zip(self.columns, owners) for edge in column[self.m - 1 + j - owner])
            for (left, right), (above, below) in zip(pairwise(path), route, strict=True):
                crossings.append((Bundle(left, [right]), Bundle(above, [below])))
        return checked(Drawing(1, "general", self.graph.labels, self.graph.neighbours, crossings))

    def _owners(self, solution: Groups) -> list[int]:
        """For each number, the index of its triple."""
        holders: dict[int, list[int]] = defaultdict(list)
        for j, group in enumerate(solution):
            if len(group) != 3 or sum(group) != self.target:
                raise InputError(f"3-partition: {list(group)} is no triple with the sum {self.target}")
            for number in group:
                holders[number].append(j)
        if sorted(number for group in solution for number in group) != sorted(self.numbers):
            raise InputError("3-partition: the solution must use each of the numbers once")
        return [holders[number].pop() for number in self.numbers]


def _shape(numbers: Sequence[int]) -> tuple[int, int]:
    """m and B."""
    # All paths could cross a cell of one edge together, in a bundle at the origin.
    if any(type(number) is not int or number < 2 for number in numbers):
        raise InputError("3-partition: expected whole numbers from 2 up (adding 1 to each keeps the solutions)")
    m, excess = divmod(len(numbers), 3)
    if excess or not m:
        raise InputError(f"3-partition: expected 3, 6, 9, … numbers, not {len(numbers)}")
    if sum(numbers) % m:
        raise InputError(f"3-partition: the sum {sum(numbers)} cannot be split into {m} equal parts")
    return m, sum(numbers) // m
