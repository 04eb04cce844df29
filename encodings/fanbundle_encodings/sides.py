"""Finding the cycles that a model leaves without two sides. Like any search for lemmas, this only proposes."""

from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import combinations, product
from operator import xor

from fanbundle_encodings.bundles import Bundles, EndSets
from fanbundle_encodings.formula import Truth
from fanbundle_encodings.patterns import Vertices

Curves = list[list[tuple[int, int]]]
"""For each vertex, its edges and base curves: the other vertex, and the edge's bit, which is 0 for a base curve."""


def cycles_without_sides(
    bundles: Bundles, truth: Truth, crossings: list[EndSets], cycles: Iterable[Vertices]
) -> Iterator[Vertices]:
    instance = bundles.instance
    crossed_by = [0] * instance.m
    for a, b in (pair for crossing in crossings for pair in product(*crossing)):
        crossed_by[a // 2] ^= 1 << b // 2
        crossed_by[b // 2] ^= 1 << a // 2
    curves: Curves = [[(instance.tip(end), 1 << end // 2) for end in ends] for ends in instance.ends_at]
    for u, v in combinations(range(instance.n), 2):
        if truth(bundles.base[u][v]):
            curves[u].append((v, 0))
            curves[v].append((u, 0))
    for cycle in cycles:
        steps = zip(cycle, (*cycle[1:], cycle[0]))
        crossers = reduce(xor, (crossed_by[instance.end[step] // 2] for step in steps))
        if crossers and not _has_two_sides(cycle, crossers, curves):
            yield cycle


def _has_two_sides(cycle: Vertices, crossers: int, curves: Curves) -> bool:
    inside: dict[int, bool | None] = dict.fromkeys(cycle)
    for root in range(len(curves)):
        if root in inside:
            continue
        inside[root] = False
        reached = [root]
        for u in reached:
            for v, bit in curves[u]:
                side = inside[u] != bool(crossers & bit)
                if v not in inside:
                    inside[v] = side
                    reached.append(v)
                elif inside[v] == (not side):
                    return False
    return True
