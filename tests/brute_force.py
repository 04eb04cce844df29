"""Every drawing of a small graph, from the definition. It shares nothing with the solver, not even the checker.

Deleting an edge from a drawing leaves a drawing, so all of them arise by adding one edge after another in every way.
An outer drawing is one with an apex joined to all vertices by uncrossed edges, and a 2-layer one has two apexes.
"""

from collections import Counter
from functools import cache
from itertools import combinations, product
from typing import NamedTuple

import networkx as nx

APEXES = "A", "B"


class Found(NamedTuple):
    rotation: dict
    crossings: frozenset
    """Each is ((anchor, tips), (anchor, tips))."""


def is_plane(rotation, crossings):
    """Euler's formula for the planarization, with each terminal contracted into its crossing."""
    around = {v: [(v, w) for w in neighbours] for v, neighbours in rotation.items()}
    for number, crossing in enumerate(crossings):
        around["crossing", number] = [(("trunk", number, side), "anchor") for side in (0, 1)]
        for side, (anchor, tips) in enumerate(crossing):
            ends = [(anchor, tip) for tip in tips]
            around[anchor][around[anchor].index(ends[0])] = "anchor", ("trunk", number, side)
            around[anchor] = [dart for dart in around[anchor] if dart not in ends]
            around["crossing", number] += ends
    after = {dart: darts[(i + 1) % len(darts)] for darts in around.values() for i, dart in enumerate(darts)}
    faces = orbits(after, lambda dart: [after[dart[::-1]]])
    components = orbits(after, lambda dart: [after[dart], dart[::-1]])
    return sum(map(bool, around.values())) - len(after) // 2 + faces == 2 * components


def orbits(darts, steps):
    unseen, count = set(darts), 0
    while unseen:
        count += 1
        reached = [unseen.pop()]
        for dart in reached:
            for other in steps(dart):
                if other in unseen:
                    unseen.remove(other)
                    reached.append(other)
    return count


def intervals(around, free):
    for start, length in product(range(len(around)), range(1, len(around) + 1)):
        tips = (around * 2)[start : start + length]
        if all(map(free, tips)):
            yield tips


def with_end_bundled(rotation, crossings, u, v, sides):
    """Every way to put the end at u of the edge uv into a bundle. Those that are no interval are sorted out later."""
    bundled = {(anchor, tip) for crossing in crossings for anchor, tips in crossing for tip in tips}
    if (u, v) in bundled or (sides == 1 and (v, u) in bundled):
        return
    for crossing in crossings:
        for side, (anchor, tips) in enumerate(crossing):
            for place in range(len(tips) + 1) if anchor == u else ():
                grown = u, (*tips[:place], v, *tips[place:])
                yield crossings - {crossing} | {(crossing[0], grown) if side else (grown, crossing[1])}
    bundled.add((u, v))
    for w in rotation.keys() - {u, *APEXES}:

        def free(tip, w=w):
            return tip not in APEXES and (w, tip) not in bundled and (sides == 2 or (tip, w) not in bundled)

        for tips in intervals(rotation[w], free):
            yield crossings | {((u, (v,)), (w, tips))}
            yield crossings | {((w, tips), (u, (v,)))}


def is_interval(tips, around):
    start = around.index(tips[0])
    return (around * 2)[start : start + len(tips)] == tips


def with_edge(found, u, v, sides, cap):
    at_u, at_v = found.rotation[u], found.rotation[v]
    for i, j in product(range(1, len(at_u) + 1) or [0], range(1, len(at_v) + 1) or [0]):
        rotation = found.rotation | {u: (*at_u[:i], v, *at_u[i:]), v: (*at_v[:j], u, *at_v[j:])}
        options = {found.crossings}
        for end in ((u, v), (v, u), (u, v)) if u not in APEXES else ():
            options |= {more for some in options for more in with_end_bundled(rotation, some, *end, sides)}
        for crossings in options:
            bundles = [bundle for crossing in crossings for bundle in crossing]
            fits = all(len(tips) <= cap and is_interval(tips, rotation[anchor]) for anchor, tips in bundles)
            if fits and is_plane(rotation, crossings):
                yield Found(rotation, crossings)


@cache
def all_drawings(n, edges, sides, layout, cap):
    frames = {
        "general": [[]],
        "outer": [[("A", v) for v in range(n)]],
        "2-layer": [
            [APEXES, *zip(layer, range(n))]
            for layer in product(APEXES, repeat=n)
            if layer[0] == "A" and all(layer[u] != layer[v] for u, v in edges)
        ],
    }
    drawings = []
    for frame in frames[layout]:
        level = [Found(dict.fromkeys([*range(n), *APEXES], ()), frozenset())]
        for u, v in *frame, *edges:
            level = [more for found in level for more in with_edge(found, u, v, sides, cap or n)]
        drawings += level
    return drawings


def pairs(found):
    """How often each two edges cross. A pair is a set, which has one member if an edge crosses itself."""
    return Counter(
        frozenset((frozenset((u, w)), frozenset((v, z))))
        for (u, first), (v, second) in found.crossings
        for w, z in product(first, second)
    )


def same_cycle(one, other):
    return not one or is_interval(tuple(one), tuple(other))


def keeps(found, rotation=None, **asked):
    """Whether a drawing keeps the restrictions, given as the keywords of `decide`."""
    crossing, around = pairs(found), found.rotation
    crossed = {edge for pair in crossing for edge in pair}
    vertices = [{u, *first, v, *second} for (u, first), (v, second) in found.crossings]
    shared = max((len(one & other) for one, other in combinations(vertices, 2)), default=0)
    loose = {frozenset(edge) for edge in asked.get("loose", ())}

    def bound(v, neighbours):
        return [w for w in neighbours if w not in APEXES and frozenset((v, w)) not in loose]

    def in_order(order):
        if isinstance(order, list):
            return same_cycle(order, around["A"]) or same_cycle(order[::-1], around["A"])
        return any(
            {*first, "B"} == {*around["A"]}
            and same_cycle(["B", *first[::step]], around["A"])
            and same_cycle(["A", *second[::-step]], around["B"])
            for first, second in (order, order[::-1])
            for step in (1, -1)
        )

    rules = {
        "simple": lambda _: all(len(frozenset().union(*pair)) == 4 and n == 1 for pair, n in crossing.items()),
        "max_crossings": lambda most: len(found.crossings) <= most,
        "ic": lambda _: shared < 1,
        "nic": lambda _: shared < 2,
        "uncrossed": lambda edges: crossed.isdisjoint(map(frozenset, edges)),
        "crossed": lambda edges: crossed.issuperset(map(frozenset, edges)),
        "no_cross": lambda wanted: not any(frozenset(map(frozenset, pair)) in crossing for pair in wanted),
        "cross": lambda wanted: all(frozenset(map(frozenset, pair)) in crossing for pair in wanted),
        "loose": lambda _: True,
        "order": in_order,
    }
    turned = any(not same_cycle(bound(v, given), bound(v, around[v])) for v, given in (rotation or {}).items())
    return not turned and all(rules[key](value) for key, value in asked.items())


def drawings_of(graph: nx.Graph, sides, layout, max_bundle=None, **asked):
    everything = all_drawings(len(graph), tuple(graph.edges), sides, layout, max_bundle)
    return (found for found in everything if keeps(found, **asked))
