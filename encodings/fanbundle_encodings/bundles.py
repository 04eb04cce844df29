"""Which edge ends cross, and so which share a bundle. Every drawing satisfies these rules."""

from collections.abc import Iterable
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
    """

    cross: list[list[int]]
    base: list[list[int]]

    def __init__(self, instance: Instance, formula: Formula) -> None:
        self.instance = instance
        self.formula = formula
        self._odd: dict[Pair, int] = {}

    def may_cross(self, a: int, b: int) -> bool:
        anchor = self.instance.anchor
        if self.instance.fixed:
            return anchor[a] != anchor[b] and (self.instance.sides == 2 or a != b ^ 1)
        # With a free rotation, the edge between two anchors runs along their base curve.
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

    def _limit_bundles(self, bundled: list[int]) -> None:
        """The limits that the question sets, given for each end whether it is in a bundle."""
        if self.instance.sides == 1:
            for e in range(self.instance.m):
                self.formula.add(-bundled[2 * e], -bundled[2 * e + 1])
        if self.instance.max_bundle is not None:
            for partners in self.cross:
                self.formula.at_most(self.instance.max_bundle, partners)

    def _base_edges_are_uncrossed(self, bundled: list[int]) -> None:
        for end, u in enumerate(self.instance.anchor):
            self.formula.add(-self.base[u][self.instance.tip(end)], -bundled[end])


def group_crossings(pairs: Iterable[Pair]) -> list[EndSets]:
    partners: dict[int, list[int]] = {}
    for a, b in pairs:
        partners.setdefault(a, []).append(b)
        partners.setdefault(b, []).append(a)
    leaders = sorted({min(min(others), min(partners[others[0]])) for others in partners.values()})
    return [(partners[partners[a][0]], partners[a]) for a in leaders]


class EndBundles(Bundles):
    """A variable for each pair of ends, with no limit on the crossings between two anchors.

    `share[a][c]`: the ends a and c lie in one bundle.
    """

    def __init__(self, instance: Instance, formula: Formula) -> None:
        super().__init__(instance, formula)
        ends = range(2 * instance.m)
        self.cross = table(len(ends))
        for a, b in combinations(ends, 2):
            if self.may_cross(a, b):
                self.cross[a][b] = self.cross[b][a] = formula.variable()
        # port[a][v]: the end a crosses a bundle anchored at v.
        port = [[formula.any_of(self.cross[a][b] for b in at) for at in instance.ends_at] for a in ends]
        for choices in port:
            formula.at_most(1, choices)
        self.base = table(instance.n)
        for u, v in combinations(range(instance.n), 2):
            self.base[u][v] = self.base[v][u] = formula.any_of(port[a][v] for a in instance.ends_at[u])
            formula.add(-self.base[u][v], *(port[b][u] for b in instance.ends_at[v]))
        bundled = [formula.any_of(choices) for choices in port]
        self._bundles_are_crossed_together(bundled)
        self._limit_bundles(bundled)
        if not instance.fixed:
            self._base_edges_are_uncrossed(bundled)

    def _bundles_are_crossed_together(self, bundled: list[int]) -> None:
        """Two ends share a bundle exactly when they cross a common end, and then they cross the same ends."""
        self.share = table(len(self.cross))
        if self.instance.max_bundle == 1:
            return
        for a, c in (pair for at in self.instance.ends_at for pair in combinations(at, 2)):
            share = self.share[a][c] = self.share[c][a] = self.formula.variable()
            self.formula.add(-share, bundled[a])
            for first, second in zip(self.cross[a], self.cross[c]):
                self.formula.add(-first, -second, share)
                self.formula.equal_if(share, first, second)
