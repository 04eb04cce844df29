"""The search for a chain of braids, from left to right and in linear time. docs/recognizers.md has the proofs.

A braid is determined by its start, so the search branches only between braids. It starts each braid at its first
link, the first rung edge or middle. The strand that reaches further back is a pendant path, the tail, which is laid
along the bridges that came just before. Their number is the slack.
"""

from collections.abc import Iterator
from typing import NamedTuple

from fanbundle.model.graph import Edge
from fanbundle.recognizers.body import Body
from fanbundle.recognizers.braids import NO_MIDDLE, Braid, bridge, follow, is_middle

MAX_CORE_DEGREE = 6


class _Tail(NamedTuple):
    """A pendant path, which may end in a leg."""

    first: int
    length: int
    all_with_legs: bool


class _Step(NamedTuple):
    braid: Braid
    tail: _Tail | None
    ahead: list[int]
    """The neighbours of the braid's exit that are still to be placed."""
    slack: int


def find_chain(body: Body, component: range) -> list[Braid] | str:
    """Braids that hold a component with at least one edge, or the reason why there are none."""
    busiest = max(component, key=lambda v: len(body.neighbours[v]))
    if len(body.neighbours[busiest]) > MAX_CORE_DEGREE:
        return f"{body.label(busiest)} has more than {MAX_CORE_DEGREE} neighbours of degree 2 or more"
    if not body.neighbours[busiest]:
        centre = next(v for v in component if v in body.legs)
        return [bridge(body.legs[centre][0], centre)]
    steps = _Sweep(body, component).search()
    if steps is None:
        return "no sweep along the layers, from any start, places every vertex"
    chain: list[Braid] = []
    for step in steps:
        chain.append(step.braid if step.tail is None else _with_tail(body, step.braid, step.tail, chain))
    return chain


class _Sweep:
    def __init__(self, body: Body, component: range) -> None:
        self.body = body
        self.component = component
        self.tails: dict[Edge, _Tail] = {}
        """For an edge (v, w) of the body, the part beyond v, if that is a path that starts at w."""
        for end in component:
            if len(body.neighbours[end]) == 1:
                behind, all_with_legs = end, True
                for length, v in enumerate(_chain(body, end, body.neighbours[end][0]), 1):
                    self.tails[v, behind] = _Tail(behind, length, all_with_legs)
                    behind, all_with_legs = v, all_with_legs and v in body.legs

    def search(self) -> list[_Step] | None:
        """Depth first. What is left to place, and the slack, decide whether a chain can be finished."""
        seen: set[tuple[int, ...]] = set()
        for start in self._starts():
            around, legs = self.body.neighbours[start], self.body.legs.get(start)
            steps = [_Step(bridge(legs[0], start), None, around, 1)] if legs else []
            choices = [self._steps(start, around, len(steps))]
            while choices:
                step = next(choices[-1], None)
                if step is None:
                    choices.pop()
                    del steps[-1:]
                elif not step.ahead:
                    return [*steps, step]
                elif (state := (step.braid.exit, step.slack, *step.ahead)) not in seen:
                    seen.add(state)
                    steps.append(step)
                    choices.append(self._steps(step.braid.exit, step.ahead, step.slack))
        return None

    def _starts(self) -> Iterator[int]:
        """A drawing starts at the end of a path, or where a path is folded in half. The likely places come first."""
        neighbours = self.body.neighbours
        in_chain: set[int] = set()
        for v in reversed(self.component):
            degree = len(neighbours[v])
            if degree in (1, 3):
                yield v
            elif degree == 2 and v not in in_chain:
                left = list(_chain(self.body, v, neighbours[v][0]))
                right = [] if left[-1] == v else _chain(self.body, v, neighbours[v][1])
                chain = [*reversed(left), v, *right]
                in_chain.update(chain)
                yield from chain[max(1, len(chain) // 2 - 2) : min(len(chain) - 1, (len(chain) + 1) // 2 + 2)]

    def _steps(self, entry: int, ahead: list[int], slack: int) -> Iterator[_Step]:
        """Each braid whose first link is at `entry`."""
        body = self.body
        for towards, partner in self._partners(entry, ahead):
            ahead_entry = [w for w in ahead if w != partner]
            ahead_partner = [w for w in body.neighbours[partner] if w != entry]
            if not ahead_entry:
                yield _Step(bridge(entry, partner), None, ahead_partner, slack + 1)
            for tail, waiting in self._tails_at(partner, towards, slack):
                rest = ahead_partner if tail is None else [w for w in ahead_partner if w != tail.first]
                is_bridge = not ahead_entry and len(rest) == len(ahead_partner)
                if not is_bridge and (found := follow(body, entry, ahead_entry, partner, rest, waiting)):
                    yield _Step(found[0], tail, found[1], 0)

    def _partners(self, entry: int, ahead: list[int]) -> Iterator[Edge]:
        """Each possible partner, after the vertex that leads to it: `entry`, or the third on a path via a middle."""
        body, neighbours = self.body, self.body.neighbours
        for partner in ahead:
            yield entry, partner
        if len(ahead) > 2:
            return
        for first in ahead:
            for second in neighbours[first]:
                if second != entry and is_middle(body, first if len(ahead) == 2 else second):
                    for partner in neighbours[second]:
                        branches = len(ahead) == 2 or len(neighbours[first]) > 2 or len(neighbours[partner]) > 2
                        if branches and partner not in ahead:
                            yield second, partner

    def _tails_at(self, partner: int, towards: int, slack: int) -> Iterator[tuple[_Tail | None, bool]]:
        """Each tail that fits, as long as it can be, and whether the partner's legs still wait after it."""
        legs = self.body.legs.get(partner)
        if legs and slack:
            yield _Tail(legs[0], 1, False), False
        else:
            yield None, bool(legs)
        for w in self.body.neighbours[partner] if slack else ():
            tail = self.tails.get((partner, w))
            if tail and w != towards and tail.length <= slack:
                if tail.length < slack:
                    tail = _Tail(w, tail.length + 1, False)
                yield tail, bool(legs) and tail.all_with_legs


def _chain(body: Body, start: int, first: int) -> Iterator[int]:
    """The path that leaves `start` by `first`, up to a vertex whose degree in the body is not 2, or back to `start`."""
    behind, v = start, first
    yield v
    while len(around := body.neighbours[v]) == 2 and v != start:
        behind, v = v, around[around[0] == behind]
        yield v


def _with_tail(body: Body, braid: Braid, tail: _Tail, chain: list[Braid]) -> Braid:
    """The braid, extended to the left over the bridges that this takes off the chain."""
    (partner,) = set(braid.rungs[0]) - {braid.entry}
    strand = list(_chain(body, partner, tail.first))
    if len(strand) < tail.length:
        strand.append(body.legs[strand[-1]][0])
    rungs = [(chain.pop().entry, v) for v in strand][::-1]
    return Braid(rungs[0][0], rungs + braid.rungs, [NO_MIDDLE] * len(rungs) + braid.middles, braid.exit)
