"""Whether an edge can be added to a connected 1-sided 2-layer graph. docs/recognizers.md proves that the four rules
here are exact, whichever drawing they are read from.
"""

from itertools import pairwise

from fanbundle.recognizers.body import Body
from fanbundle.recognizers.braids import NO_MIDDLE, Braid


def room_for_an_edge(body: Body, chain: list[Braid]) -> str | None:
    """Why the graph is not maximal, or None if it is."""
    for braid in chain:
        if reason := _missing_rung(body, braid) or _bridge(body, braid):
            return reason
    snakes = [braid for braid in chain if braid.middles]
    cut_vertices = {snake.entry for snake in snakes[1:]}
    for snake in snakes:
        if reason := _loaded_square(body, snake, cut_vertices):
            return reason
    if not snakes:
        return None
    return _joinable_legs(body, snakes[0], 0) or _joinable_legs(body, snakes[-1], len(snakes[-1].middles) - 1)


def _missing_rung(body: Body, braid: Braid) -> str | None:
    for v, w in braid.rungs:
        if w not in body.with_legs[v]:
            return f"the edge {body.label(v)} - {body.label(w)} can be added"
    return None


def _bridge(body: Body, braid: Braid) -> str | None:
    v, w = braid.rungs[0]
    if not braid.middles and body.neighbours[v] and body.neighbours[w]:
        return f"an edge can be added across the bridge {body.label(v)} - {body.label(w)}"
    return None


def _loaded_square(body: Body, snake: Braid, cut_vertices: set[int]) -> str | None:
    for (left, right), middle in zip(pairwise(snake.rungs), snake.middles):
        if middle == NO_MIDDLE:
            for v in (*left, *right):
                if v in body.legs or v in cut_vertices:
                    return f"the cut vertex {body.label(v)} lies in a K2,2, which leaves room for an edge"
    return None


def _joinable_legs(body: Body, snake: Braid, cell: int) -> str | None:
    """Two corners of different layers, with legs and with no other neighbour outside the cell."""
    members = {*snake.rungs[cell], *snake.rungs[cell + 1], snake.middles[cell]}
    loose = [v for v in sorted(members) if v in body.legs and members.issuperset(body.neighbours[v])]
    by_layer = {body.layer[v]: body.label(body.legs[v][0]) for v in loose}
    return f"the edge {by_layer[0]} - {by_layer[1]} can be added" if len(by_layer) == 2 else None
