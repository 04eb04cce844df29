"""Which edge ends cross, and so which share a bundle. Every drawing satisfies these rules."""

from collections.abc import Iterable
from functools import cached_property
from itertools import combinations

from fanbundle_encodings.formula import FALSE, Formula, Truth
from fanbundle_encodings.instance import Instance, Pair

EndSets = tuple[list[int], list[int]]
"""A crossing, as the ends in each of its two bundles."""


def table(size: int) -> list[list[int]]:
    return [[FALSE] * size for _ in range(size)]


class Bundles:
    """The variables that all encodings share.

    `cross[a][b]`: the ends a and b lie in the two bundles of one crossing.
    `base[u][v]`: a base curve joins u and v.
    `bundled[a]`: the end a crosses something.
    """

    cross: list[list[int]]
    base: list[list[int]]
    bundled: list[int]

    def __init__(self, instance: Instance, formula: Formula) -> None:
        self.instance = instance
        self.formula = formula
        self._odd: dict[Pair, int] = {}

    def may_cross(self, a: int, b: int) -> bool:
        anchor = self.instance.anchor
        if not self.instance.uncrosses:
            return anchor[a] != anchor[b] and (self.instance.sides == 2 or a != b ^ 1)
        # The edge between two anchors runs along their base curve.
        return anchor[a] not in (anchor[b], anchor[b ^ 1]) and anchor[b] != anchor[a ^ 1]

    def odd(self, e: int, f: int) -> int:
        """Whether two edges cross an odd number of times."""
        key = (e, f) if e < f else (f, e)
        if key not in self._odd:
            ways = [self.cross[a][b] for a in (2 * e, 2 * e + 1) for b in (2 * f, 2 * f + 1)]
            self._odd[key] = self.formula.any_of(ways) if self.instance.sides == 1 else self.formula.xor(*ways)
        return self._odd[key]

    def meet(self, a: int, b: int) -> int:
        """A literal that holds whenever the ends a and b cross."""
        return self.cross[a][b]

    def anchored_crossing(self, a: int, b: int) -> int:
        """A literal that holds only if the drawing can be read with the ends a and b crossing."""
        return self.cross[a][b]

    def crossings(self, truth: Truth) -> list[EndSets]:
        return group_crossings((a, b) for a, b in combinations(range(len(self.cross)), 2) if truth(self.cross[a][b]))

    @cached_property
    def share(self) -> list[list[int]]:
        """`share[a][c]`: the ends a and c lie in one bundle. Then they cross the same ends."""
        share, formula = table(len(self.cross)), self.formula
        for at in () if self.instance.single_edges else self.instance.ends_at:
            for a, c in combinations(at, 2):
                share[a][c] = share[c][a] = formula.variable()
                formula.add(-share[a][c], self.bundled[a])
                for first, second in zip(self.cross[a], self.cross[c]):
                    formula.add(-first, -second, share[a][c])
                    formula.equal_if(share[a][c], first, second)
        return share

    def _limit_bundles(self) -> None:
        if self.instance.sides == 1:
            for e in range(self.instance.m):
                self.formula.add(-self.bundled[2 * e], -self.bundled[2 * e + 1])
        if self.instance.max_bundle is not None:
            for partners in self.cross:
                self.formula.at_most(self.instance.max_bundle, partners)

    def _base_edges_are_uncrossed(self) -> None:
        for end, u in enumerate(self.instance.anchor):
            self.formula.add(-self.base[u][self.instance.tip(end)], -self.bundled[end])


def group_crossings(pairs: Iterable[Pair]) -> list[EndSets]:
    partners: dict[int, list[int]] = {}
    for a, b in pairs:
        partners.setdefault(a, []).append(b)
        partners.setdefault(b, []).append(a)
    leaders = sorted({min(min(others), min(partners[others[0]])) for others in partners.values()})
    return [(partners[partners[a][0]], partners[a]) for a in leaders]


class EndBundles(Bundles):
    """A variable for each pair of ends, with no limit on the crossings between two anchors."""

    def __init__(self, instance: Instance, formula: Formula) -> None:
        super().__init__(instance, formula)
        ends = range(2 * instance.m)
        self.cross = table(len(ends))
        for a, b in combinations(ends, 2):
            if self.may_cross(a, b):
                self.cross[a][b] = self.cross[b][a] = formula.variable()
        # port[a][v]: the end a crosses a bundle anchored at v.
        self.port = port = [[formula.any_of(self.cross[a][b] for b in at) for at in instance.ends_at] for a in ends]
        for choices in port:
            formula.at_most(1, choices)
        self.base = table(instance.n)
        for u, v in combinations(range(instance.n), 2):
            self.base[u][v] = self.base[v][u] = formula.any_of(port[a][v] for a in instance.ends_at[u])
            formula.add(-self.base[u][v], *(port[b][u] for b in instance.ends_at[v]))
        self.bundled = [formula.any_of(choices) for choices in port]
        _ = self.share  # its clauses are what makes crossing ends fall into bundles
        self._limit_bundles()
        if instance.uncrosses:
            self._base_edges_are_uncrossed()
