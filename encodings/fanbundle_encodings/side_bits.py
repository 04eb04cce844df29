"""2-sided bundles in a graph that no two vertices separate: each end has a port, and one bit for its side.

The base curves from u to v cut the sphere into lenses. No edge crosses them, so all other vertices lie in one lens. A
crossing lies beside its base curve, in the lens that holds its tips, and by the lemma on base curves those are not u or
v. That lens has two sides, so at most two crossings have the anchors u and v, and one bit tells them apart.
"""

from itertools import combinations

from fanbundle_encodings.formula import Formula
from fanbundle_encodings.instance import Instance
from fanbundle_encodings.ports import PortBundles


def has_separating_pair(instance: Instance) -> bool:
    adjacent = [sum(1 << w for w in around) for around in instance.neighbours]
    for u, v in combinations(range(instance.n), 2):
        unseen = (1 << instance.n) - 1 - (1 << u) - (1 << v)
        frontier = unseen & -unseen
        while frontier:
            unseen &= ~frontier
            w = frontier.bit_length() - 1
            frontier = frontier - (1 << w) | adjacent[w] & unseen
        if unseen:
            return True
    return False


class SideBits(PortBundles):
    """Two ends cross exactly if they use each other's ports, and their bits agree."""

    def __init__(self, instance: Instance, formula: Formula) -> None:
        super().__init__(instance, formula)
        self._choose_ports()
        self._side = [formula.variable() for _ in self.port]
        self._ports_make_crossings(lambda a, b: (self._side[a], self._side[b]))
        for u, v in combinations(range(instance.n), 2):
            formula.add(-self.base[u][v], *(self.port[b][u] for b in instance.ends_at[v]))
            for b in instance.ends_at[v]:
                formula.add(-self.port[b][u], self.base[u][v])
            self._first_end_takes_side_0(u, v)
        for side, bundled in zip(self._side, self.bundled):
            formula.add(-side, bundled)

    def _first_end_takes_side_0(self, u: int, v: int) -> None:
        ends = self.instance.ends_at[u]
        for position, a in enumerate(ends):
            self.formula.add(-self.port[a][v], -self._side[a], *(self.port[c][v] for c in ends[:position]))
