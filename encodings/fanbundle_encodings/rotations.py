"""A rotation system as literals, in which each bundle is an interval."""

from itertools import combinations, pairwise

from fanbundle_encodings.formula import FALSE, TRUE, Formula
from fanbundle_encodings.instance import Instance, Pair
from fanbundle_encodings.orders import Order


class Rotations:
    """`at[v]` orders v's ends clockwise: from `start[v]`, or from the outer face where there is one.

    `first[a]` and `last[a]`: the end a opens or closes its bundle. An end in no bundle does both.
    """

    def __init__(self, instance: Instance, formula: Formula, share: list[list[int]], start: list[int]) -> None:
        self.instance = instance
        self.formula = formula
        self.first = [formula.variable() for _ in instance.anchor]
        self.last = [formula.variable() for _ in instance.anchor]
        self.at: list[Order] = []
        for ends, opening in zip(instance.ends_at, start):
            position = ends.index(opening) if ends else 0
            ends = ends[position:] + ends[:position]
            bound = [end for end in ends if instance.fixed and instance.edges[end // 2] not in instance.loose]
            if len(bound) < len(ends):
                order, follows = self._chosen(ends)
                for a, c in pairwise(bound[1:]):
                    formula.add(order.cyclic(bound[0], a, c))
            else:
                order = Order(formula, ends, lambda a, c: TRUE) if instance.layout == "general" else self._cut(ends)
                follows = dict.fromkeys(zip(ends, ends[1:] + ends[:1]), TRUE)
            self.at.append(order)
            self._bundles_are_intervals(ends, follows, share)

    def _chosen(self, ends: list[int]) -> tuple[Order, dict[Pair, int]]:
        general = self.instance.layout == "general"
        order = Order(self.formula, ends, lambda a, c: TRUE if general and a == ends[0] else self.formula.variable())
        for a in () if general else ends:  # the outer face lies inside no bundle
            self.formula.add(self.first[a], *(order[c, a] for c in ends if c != a))
        follows = {
            (a, c): self.formula.all_of(*(order.cyclic(a, c, other) for other in ends if other not in (a, c)))
            for a in ends
            for c in ends
            if a != c or len(ends) == 1
        }
        return order, follows

    def _cut(self, ends: list[int]) -> Order:
        """A given rotation, cut open at the outer face, which lies inside no bundle."""
        # behind[i]: the outer face comes after ends[i], which is therefore moved to the back.
        behind = [*(self.formula.variable() for _ in ends[1:]), FALSE]
        for end, previous, own in zip(ends, [TRUE, *behind], behind):
            self.formula.add(previous, -own)
            self.formula.add(-previous, own, self.first[end])
        moved = dict(zip(ends, behind))
        return Order(self.formula, ends, lambda a, c: self.formula.any_of((-moved[a], moved[c])))

    def _bundles_are_intervals(self, ends: list[int], follows: dict[Pair, int], share: list[list[int]]) -> None:
        """A bundle goes on until its last end, and has only one."""
        if ends:
            self.formula.add(*(self.last[a] for a in ends))
        for (a, c), follow in follows.items():
            self.formula.equal_if(follow, self.last[a], self.first[c])
            self.formula.add(-follow, self.last[a], share[a][c])
        for a, c in combinations(ends, 2):
            self.formula.add(-share[a][c], -self.last[a], -self.last[c])
