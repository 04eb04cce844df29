"""The walk round a spanning forest, or round the outer face. Every other edge and each base curve is a chord of it."""

from typing import NamedTuple

from fanbundle_encodings.forest import Forest
from fanbundle_encodings.formula import FALSE, TRUE, Formula
from fanbundle_encodings.instance import Instance
from fanbundle_encodings.orders import Boundary
from fanbundle_encodings.rotations import Rotations

BEFORE, AT, AFTER = -1, 0, 1


class Point(NamedTuple):
    """An end, or the place just before or after it, clockwise, where a base curve can leave."""

    end: int
    offset: int


class Contour:
    def __init__(self, instance: Instance, formula: Formula, share: list[list[int]]) -> None:
        self.instance = instance
        self.boundary = None if instance.layout == "general" else Boundary(instance, formula)
        forest = Forest(instance, grow=self.boundary is None)
        self.descents, self._path, self.root = forest.descents, forest.path, forest.root
        in_forest = {end // 2 for end in self.descents}
        self.chords = [e for e in range(instance.m) if e not in in_forest]
        start = [path[-1] ^ 1 if path else min(ends, default=0) for path, ends in zip(self._path, instance.ends_at)]
        self.rotations = Rotations(instance, formula, share, start)

    def passes_first(self, p: Point, q: Point) -> int:
        """Whether the walk comes to p before q."""
        anchor = self.instance.anchor
        u, v = self.root[anchor[p.end]], self.root[anchor[q.end]]
        if u != v:
            # Clockwise as seen from outside the drawing is anticlockwise in it.
            return self.boundary[v, u] if self.boundary else _constant(u < v)
        p, q = next(steps for steps in zip(self._route(p), self._route(q)) if steps[0] != steps[1])
        if self._is_exit(p) or self._is_exit(q):
            return _constant(self._is_exit(q))
        if p.end == q.end:
            return _constant(p.offset < q.offset)
        return self.rotations.at[anchor[p.end]][p.end, q.end]

    def _route(self, point: Point) -> list[Point]:
        return [*(Point(end, AT) for end in self._path[self.instance.anchor[point.end]]), point]

    def _is_exit(self, point: Point) -> bool:
        """The place just before the edge to the parent is the last that the walk sees of a vertex."""
        return point.offset == BEFORE and self._path[self.instance.anchor[point.end]][-1:] == (point.end ^ 1,)


def _constant(value: bool) -> int:
    return TRUE if value else FALSE
