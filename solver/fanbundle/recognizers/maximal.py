"""Whether an edge can be added to a connected 1-sided 2-layer graph. docs/recognizers.md proves that the four rules
here are exact, whichever drawing they are read from.
"""

from itertools import pairwise

from fanbundle.recognizers.braids import NO_MIDDLE, Braid
from fanbundle.recognizers.core import Core


def room_for_an_edge(core: Core, chain: list[Braid]) -> str | None:
    """Why the graph is not maximal, or None if it is."""
    for braid in chain:
        if reason := _missing_rung(core, braid) or _bridge(core, braid):
            return reason
    snakes = [braid for braid in chain if braid.middles]
    cut_vertices = {snake.entry for snake in snakes[1:]}
    for snake in snakes:
        if reason := _loaded_square(core, snake, cut_vertices):
            return reason
    if not snakes:
        return None
    return _joinable_legs(core, snakes[0], 0) or _joinable_legs(core, snakes[-1], len(snakes[-1].middles) - 1)


def _missing_rung(core: Core, braid: Braid) -> str | None:
    for v, w in braid.rungs:
        if w not in core.with_legs[v]:
            return f"the edge {core.label(v)} - {core.label(w)} can be added"
    return None


def _bridge(core: Core, braid: Braid) -> str | None:
    v, w = braid.rungs[0]
    if not braid.middles and core.neighbours[v] and core.neighbours[w]:
        return f"an edge can be added across the bridge {core.label(v)} - {core.label(w)}"
    return None


def _loaded_square(core: Core, snake: Braid, cut_vertices: set[int]) -> str | None:
    for (left, right), middle in zip(pairwise(snake.rungs), snake.middles):
        if middle == NO_MIDDLE:
            for v in (*left, *right):
                if v in core.legs or v in cut_vertices:
                    return f"the cut vertex {core.label(v)} lies in a K2,2, which leaves room for an edge"
    return None


def _joinable_legs(core: Core, snake: Braid, cell: int) -> str | None:
    """Two corners of different layers, with legs and with no other neighbour outside the cell."""
    members = {*snake.rungs[cell], *snake.rungs[cell + 1], snake.middles[cell]}
    loose = [v for v in sorted(members) if v in core.legs and members.issuperset(core.neighbours[v])]
    by_layer = {core.layer[v]: core.label(core.legs[v][0]) for v in loose}
    return f"the edge {by_layer[0]} - {by_layer[1]} can be added" if len(by_layer) == 2 else None
