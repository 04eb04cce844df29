"""Linear orders as variables: of the vertices round the outer face, and of the ends at a vertex."""

from collections.abc import Callable, Sequence
from itertools import combinations

from fanbundle_encodings.forest import Forest
from fanbundle_encodings.formula import FALSE, TRUE, Formula, Truth
from fanbundle_encodings.instance import Instance, Pair
from fanbundle_encodings.moves import Move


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


class Boundary(Order):
    """The vertices, clockwise round the outer face: from vertex 0, or the upper layer and then the lower one.

    `upper[v]`: v lies in the upper layer.
    """

    def __init__(self, instance: Instance, formula: Formula) -> None:
        self.upper = [TRUE if layer else FALSE for layer in instance.layer]
        if self.upper and Move.COMPONENTS not in instance.moves:
            # A component cannot be turned over at will, so either of its colours may be the upper one.
            roots = Forest(instance).root
            turned = {root: formula.variable() for root in sorted({*roots} - {roots[0]})}
            self.upper = [formula.xor(upper, turned.get(root, FALSE)) for upper, root in zip(self.upper, roots)]

        def literal(u: int, v: int) -> int:
            if instance.layout == "outer":
                return TRUE if u == 0 else formula.variable()
            if self.upper[u] == -self.upper[v]:
                return self.upper[u]
            before = formula.variable()
            if self.upper[u] != self.upper[v]:
                formula.add(-self.upper[u], self.upper[v], before)
                formula.add(self.upper[u], -self.upper[v], -before)
            return before

        super().__init__(formula, range(instance.n), literal)

    def layer(self, truth: Truth) -> list[int]:
        return [int(truth(upper)) for upper in self.upper]
