"""An instance of 3-Partition, and what its two reductions have in common. See docs/hardness.md."""

from collections import defaultdict
from collections.abc import Sequence

from fanbundle.errors import InputError
from fanbundle.generate.sizes import require_size

Groups = Sequence[Sequence[int]]


class Labels(list[str]):
    def add(self, name: str, count: int) -> range:
        """So many new vertices."""
        first = len(self)
        self.extend(f"{name}{i}" for i in range(count))
        return range(first, first + count)


class Partition:
    """3m numbers with the sum m * `target`. Each has a column of 2m - 1 cells, and is the size of the central one."""

    def __init__(self, numbers: Sequence[int], k: int | None) -> None:
        # A cell of size 1 could take more than one path.
        if any(type(number) is not int or number < 2 for number in numbers):
            raise InputError("3-partition: expected whole numbers from 2 up (adding 1 to each keeps the solutions)")
        m, excess = divmod(len(numbers), 3)
        if excess or not m:
            raise InputError(f"3-partition: expected 3, 6, 9, … numbers, not {len(numbers)}")
        if sum(numbers) % m:
            raise InputError(f"3-partition: the sum {sum(numbers)} cannot be split into {m} equal parts")
        self.numbers, self.m, self.target = numbers, m, sum(numbers) // m
        self.k = self.target**2 if k is None else k
        """The size of the other cells."""
        # With k > B, no path is long enough to cross one dense cell more.
        require_size("3-partition", self.k, self.target + 1, letter="k")
        self.length = (3 * m - 3) * self.k + self.target
        """The edges of each path."""

    def routes(self, solution: Groups) -> list[list[int]]:
        """Each path's cell in each column. The owner of the number takes the central one; the others keep in order."""
        holders: dict[int, list[int]] = defaultdict(list)
        for j, group in enumerate(solution):
            if len(group) != 3 or sum(group) != self.target:
                raise InputError(f"3-partition: {list(group)} is no triple with the sum {self.target}")
            for number in group:
                holders[number].append(j)
        if sorted(number for group in solution for number in group) != sorted(self.numbers):
            raise InputError("3-partition: the solution must use each of the numbers once")
        owners = [holders[number].pop() for number in self.numbers]
        return [[self.m - 1 + j - owner for owner in owners] for j in range(self.m)]
