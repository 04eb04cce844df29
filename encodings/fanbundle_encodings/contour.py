"""The walk round a spanning forest, or round the outer face. Every other edge and each base curve is a chord of it."""

from typing import NamedTuple

from fanbundle_encodings.formula import FALSE, TRUE, Formula
from fanbundle_encodings.instance import Instance
from fanbundle_encodings.orders import boundary_order
from fanbundle_encodings.rotations import Rotations

BEFORE, AT, AFTER = -1, 0, 1


class Point(NamedTuple):
    """An end, or the place just before or after it, clockwise, where a base curve can leave."""

    end: int
    offset: int


class Contour:
    def __init__(self, instance: Instance, formula: Formula, share: list[list[int]]) -> None:
        self.instance = instance
        self.descents: list[int] = []
        """The upper end of each forest edge, parents first."""
        self._path: dict[int, tuple[int, ...]] = dict.fromkeys(range(instance.n), ())
        self._root = list(range(instance.n))
        self.boundary = None if instance.layout == "general" else boundary_order(instance, formula)
        if self.boundary is None:
            self._grow_forest()
        in_forest = {end // 2 for end in self.descents}
        self.chords = [e for e in range(instance.m) if e not in in_forest]
        start = [path[-1] ^ 1 if path else min(instance.ends_at[v], default=0) for v, path in self._path.items()]
        self.rotations = Rotations(instance, formula, share, start)

    def _grow_forest(self) -> None:
        """Breadth first from the largest degrees, so that the cycles of the chords are short."""
        instance = self.instance
        seen = set()
        for root in sorted(range(instance.n), key=lambda v: -len(instance.ends_at[v])):
            reached = [] if root in seen else [root]
            seen.add(root)
            for u in reached:
                for end in instance.ends_at[u]:
                    if (v := instance.tip(end)) not in seen:
                        seen.add(v)
                        reached.append(v)
                        self.descents.append(end)
                        self._path[v], self._root[v] = (*self._path[u], end), root

    def passes_first(self, p: Point, q: Point) -> int:
        """Whether the walk comes to p before q."""
        anchor = self.instance.anchor
        u, v = self._root[anchor[p.end]], self._root[anchor[q.end]]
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
