"""Braids, the pieces of which every 1-sided 2-layer drawing is a chain. docs/recognizers.md has the proofs.

A braid is two paths, its strands, that run side by side and change layers at every step. A rung is a pair of vertices,
one of each strand, and need not be an edge. Between two rungs lies a cell, in which the strands cross. A cell has room
for the legs of two corners. If these share a layer, it also has room for a middle: a vertex adjacent to just those two.
"""

from typing import NamedTuple

from fanbundle.model.graph import Edge
from fanbundle.recognizers.body import Body

NO_MIDDLE = -1


class Braid(NamedTuple):
    entry: int
    """The vertex of the first rung that the braid before ends with."""
    rungs: list[Edge]
    middles: list[int]
    """One for each cell, or `NO_MIDDLE`."""
    exit: int


def bridge(entry: int, exit: int) -> Braid:
    return Braid(entry, [(entry, exit)], [], exit)


def is_middle(body: Body, v: int) -> bool:
    """Whether v could be a middle."""
    return len(body.neighbours[v]) == 2 and v not in body.legs


def follow(
    body: Body, entry: int, ahead_entry: list[int], partner: int, ahead_partner: list[int], waiting: bool
) -> tuple[Braid, list[int]] | None:
    """The only braid that can start with this rung, and the neighbours that its exit still has ahead.

    `waiting` says that the partner's legs have no place yet. At most one vertex of a rung ever waits: we call it x.
    """
    neighbours, legs = body.neighbours, body.legs
    x, ahead_x, z, ahead_z = partner, ahead_partner, entry, ahead_entry
    rungs, middles = [(x, z)], []
    while ahead_z and (ahead_x or waiting):
        if len(ahead_z) > 1 and not waiting:
            x, ahead_x, z, ahead_z = z, ahead_z, x, ahead_x
        if len(ahead_z) > 1 or len(ahead_x) > 2:
            return None
        next_z = ahead_z[0]
        if len(ahead_x) == 2:
            middle, next_x = ahead_x
            if not (next_z in neighbours[middle] and is_middle(body, middle)):
                next_x, middle = ahead_x
                if not (next_z in neighbours[middle] and is_middle(body, middle)):
                    return None
            waiting = True
        else:
            # A strand that ends while it waits goes on for one more cell, to a leg.
            middle, next_x = NO_MIDDLE, (ahead_x or legs[x])[0]
        waiting = waiting and next_x in legs
        ahead_x = [w for w in neighbours[next_x] if w != x and w != next_z]
        ahead_z = [w for w in neighbours[next_z] if w != z and w != next_x and w != middle]
        x, z = next_x, next_z
        rungs.append((x, z))
        middles.append(middle)
    return Braid(entry, rungs, middles, z if ahead_z else x), ahead_z or ahead_x
