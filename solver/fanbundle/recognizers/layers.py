"""From chains of braids to a 2-layer drawing."""

from itertools import pairwise

from fanbundle.model.drawing import Bundle, Crossing, Drawing
from fanbundle.model.graph import Edge
from fanbundle.recognizers.body import Body
from fanbundle.recognizers.braids import NO_MIDDLE, Braid
from fanbundle.recognizers.sweep import find_chain

LOWER, UPPER = 0, 1


def find_chains(body: Body) -> list[list[Braid]] | str:
    """A chain for each component with an edge, or the reason why one has none."""
    chains = []
    for component in body.components:
        if len(component) > 1:
            chain = find_chain(body, component)
            if isinstance(chain, str):
                return chain
            chains.append(chain)
    return chains


def draw_chains(body: Body, chains: list[list[Braid]]) -> Drawing:
    """The components side by side."""
    canvas = _Canvas(body, {v for chain in chains for braid in chain for v in (*braid.rungs[0], *braid.rungs[-1])})
    for chain in chains:
        canvas.add_pivot(chain[0].entry)
        for braid in chain:
            canvas.add_braid(braid)
    canvas.layers[LOWER].extend(component[0] for component in body.components if len(component) == 1)
    return canvas.drawing()


class _Canvas:
    """The layers and the crossings, which grow from left to right."""

    def __init__(self, body: Body, corners: set[int]) -> None:
        self.body = body
        self.layers: tuple[list[int], list[int]] = [], []
        self.crossings: list[Crossing] = []
        self.middles: list[int] = []
        self.waiting = {v: inner for v, legs in body.legs.items() if (inner := [w for w in legs if w not in corners])}
        """The legs that have no place yet."""

    def add_pivot(self, v: int) -> None:
        self.layers[self.body.layer[v]].append(v)
        self._add_fan(v)

    def _add_fan(self, v: int) -> None:
        """Between two braids nothing passes their common vertex, so its legs need no crossing."""
        self.layers[1 - self.body.layer[v]].extend(self.waiting.pop(v, ()))

    def add_braid(self, braid: Braid) -> None:
        layer = self.body.layer
        rungs = [(v, w) if layer[v] == LOWER else (w, v) for v, w in braid.rungs]
        other = 1 - layer[braid.entry]
        self.layers[other].append(rungs[0][other])
        for (left, right), middle in zip(pairwise(rungs), braid.middles):
            if middle != NO_MIDDLE:
                self._add_cell_along(1 - layer[middle], left, right, [middle])
                self.middles.append(middle)
            elif left[LOWER] in self.waiting or left[UPPER] in self.waiting:
                self._add_cell_along(LOWER if left[LOWER] in self.waiting else UPPER, left, right, [])
            else:
                self._add_cell_across(left, right)
            self.layers[LOWER].append(right[LOWER])
            self.layers[UPPER].append(right[UPPER])
        self._add_fan(braid.exit)

    def _add_cell_along(self, hosts: int, left: Edge, right: Edge, middle: list[int]) -> None:
        """A cell whose anchors share the layer `hosts`."""
        left_legs, right_legs = self.waiting.pop(left[hosts], ()), self.waiting.pop(right[hosts], ())
        self.layers[1 - hosts].extend((*right_legs, *middle, *left_legs))
        from_left = self._bundle(left[hosts], [*middle, *left_legs, right[1 - hosts]])
        from_right = self._bundle(right[hosts], [left[1 - hosts], *right_legs, *middle])
        self.crossings.append((from_left, from_right) if hosts == UPPER else (from_right, from_left))

    def _add_cell_across(self, left: Edge, right: Edge) -> None:
        """A cell whose anchors are its right rung."""
        lower_legs, upper_legs = self.waiting.pop(right[LOWER], ()), self.waiting.pop(right[UPPER], ())
        self.layers[LOWER].extend(upper_legs)
        self.layers[UPPER].extend(lower_legs)
        from_upper = self._bundle(right[UPPER], [left[LOWER], *upper_legs])
        self.crossings.append((from_upper, self._bundle(right[LOWER], [left[UPPER], *lower_legs])))

    def _bundle(self, anchor: int, tips_from_left: list[int]) -> Bundle:
        original = self.body.original
        if self.body.layer[anchor] == UPPER:
            tips_from_left.reverse()
        return Bundle(original[anchor], [original[tip] for tip in tips_from_left])

    def drawing(self) -> Drawing:
        """Edges leave each vertex in the order of their other ends. Only the two at a middle have changed places."""
        body, original = self.body, self.body.original
        lower, upper = self.layers
        around: list[list[int]] = [[] for _ in original]
        for v in (*upper, *reversed(lower)):
            for w in body.with_legs[v]:
                around[w].append(original[v])
        for middle in self.middles:
            around[middle].reverse()
        rotation: list[list[int]] = [[]] * len(around)
        for v, tips in zip(original, around):
            rotation[v] = tips
        layers = [original[v] for v in lower], [original[v] for v in upper]
        return Drawing(1, "2-layer", body.graph.labels, rotation, self.crossings, layers=layers)
