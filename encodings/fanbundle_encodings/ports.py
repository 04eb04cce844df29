"""Bundles where two vertices have at most two crossings, one on each side. Then an end need only choose a port."""

from collections.abc import Callable
from itertools import combinations

from fanbundle_encodings.bundles import Bundles, table
from fanbundle_encodings.formula import FALSE
from fanbundle_encodings.instance import Pair


class PortBundles(Bundles):
    """`port[a][v]`: the end a crosses a bundle anchored at v."""

    def _choose_ports(self) -> None:
        instance = self.instance
        self.port = [
            [FALSE if v in instance.edges[end // 2] else self.formula.variable() for v in range(instance.n)]
            for end in range(2 * instance.m)
        ]

    def _ports_make_crossings(self, sides: Callable[[int, int], Pair]) -> None:
        """Two ends cross exactly if they use each other's ports, and the two literals that `sides` gives agree."""
        instance, formula = self.instance, self.formula
        self.cross = table(2 * instance.m)
        for a, b in combinations(range(2 * instance.m), 2):
            if not self.may_cross(a, b):
                continue
            here, there = self.port[a][instance.anchor[b]], self.port[b][instance.anchor[a]]
            cross = self.cross[a][b] = self.cross[b][a] = formula.variable()
            formula.add(-cross, here)
            formula.add(-cross, there)
            side_a, side_b = sides(a, b)
            formula.add(-here, -there, side_a, side_b, cross)
            formula.add(-here, -there, -side_a, -side_b, cross)
            formula.equal_if(cross, side_a, side_b)
        for a, ports in enumerate(self.port):
            formula.at_most(1, ports)
            for v, port in enumerate(ports):
                formula.add(-port, *(self.cross[a][b] for b in instance.ends_at[v]))
        self.base = table(instance.n)
        for u, v in combinations(range(instance.n), 2):
            self.base[u][v] = self.base[v][u] = formula.any_of(self.port[a][v] for a in instance.ends_at[u])
        self.bundled = [formula.any_of(ports) for ports in self.port]
        self._limit_bundles()
        self._base_edges_are_uncrossed()
