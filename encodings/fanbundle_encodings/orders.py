"""Linear orders as variables: of the vertices round the outer face, and of the ends at a vertex."""

from collections.abc import Callable, Sequence
from itertools import combinations

from fanbundle_encodings.formula import FALSE, TRUE, Formula, Truth
from fanbundle_encodings.instance import Instance, Pair


class Order:
    """`order[a, b]` says that a comes before b. `literal(a, b)` supplies it, for a before b in `items`."""

    def __init__(self, formula: Formula, items: Sequence[int], literal: Callable[[int, int], int]) -> None:
        self.formula = formula
        self.items = items
        self._before: dict[Pair, int] = {}
        self._cyclic: dict[tuple[int, ...], int] = {}
        for a, b in combinations(items, 2):
            self._before[a, b] = before = literal(a, b)
            self._before[b, a] = -before
        for a, b, c in combinations(items, 3):
            formula.add(-self[a, b], -self[b, c], self[a, c])
            formula.add(self[a, b], self[b, c], -self[a, c])

    def __getitem__(self, pair: Pair) -> int:
        return self._before[pair]

    def cyclic(self, a: int, b: int, c: int) -> int:
        """Whether a, b and c come in this order, once the line is closed to a circle."""
        if (a, b, c) not in self._cyclic:
            low, middle, high = sorted((a, b, c))
            ascending = -self.formula.xor(self[low, middle], self[middle, high], self[high, low])
            for triple in (low, middle, high), (middle, high, low), (high, low, middle):
                self._cyclic[triple], self._cyclic[triple[::-1]] = ascending, -ascending
        return self._cyclic[a, b, c]

    def read(self, truth: Truth) -> list[int]:
        return sorted(self.items, key=lambda b: sum(truth(self[a, b]) for a in self.items if a != b))


def boundary_order(instance: Instance, formula: Formula) -> Order:
    """The vertices, clockwise round the outer face: from vertex 0, or the upper layer and then the lower one."""

    def literal(u: int, v: int) -> int:
        if instance.layout == "outer":
            return TRUE if u == 0 else formula.variable()
        if instance.layer[u] == instance.layer[v]:
            return formula.variable()
        return TRUE if instance.layer[u] else FALSE

    return Order(formula, range(instance.n), literal)
