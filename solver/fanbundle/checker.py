"""The independent check of a drawing, from the definition and in linear time. It imports no engine.

A certificate fixes the embedding of its planarization, in which each crossing and each terminal is a node. We build
that embedding, trace its faces and apply Euler's formula. The rules are listed in docs/certificates.md.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from fanbundle.drawing import Bundle, Drawing
from fanbundle.errors import CheckError, InputError
from fanbundle.question import LAYOUTS, is_count

NO_VERTEX = -1


def check(drawing: Drawing) -> None:
    """Raise `CheckError`, naming the broken rule, unless `drawing` is a drawing of the kind that it states."""
    if not isinstance(drawing, Drawing):
        raise InputError(f"expected a Drawing, not {type(drawing).__name__}")
    _check_model(drawing)
    planarization = _Planarization(drawing)
    component = planarization.components()
    faces = planarization.faces()
    _check_euler(drawing, component, len(faces))
    if drawing.layout != "general":
        _check_outer_face(_boundary(drawing), component, faces)


def _check_model(drawing: Drawing) -> None:
    if drawing.sides not in (1, 2) or drawing.layout not in LAYOUTS:
        raise CheckError("model", f"there is no {drawing.sides}-sided {drawing.layout} model")
    if drawing.max_bundle is not None and not is_count(drawing.max_bundle):
        raise CheckError("model", f"{drawing.max_bundle} is no bundle size")


class _Planarization:
    """Darts, with `twin` the other direction of a segment and `after` the next dart clockwise at its node.

    The first 2m darts are the edge ends. A bundled end moves from its anchor to the bundle's terminal.
    """

    def __init__(self, drawing: Drawing) -> None:
        self.drawing = drawing
        self.n = len(drawing.vertices)
        if len(drawing.rotation) != self.n:
            raise CheckError("simple graph", f"{self.n} vertices, but {len(drawing.rotation)} neighbour lists")
        self.vertex = [v for v, around in enumerate(drawing.rotation) for _ in around]
        self._pair_ends()
        self.after = list(range(1, len(self.twin) + 1))
        self.before = list(range(-1, len(self.twin) - 1))
        for stop, around in zip(accumulate(map(len, drawing.rotation)), drawing.rotation):
            if around:
                self._link(stop - 1, stop - len(around))
        for first, second in drawing.crossings:
            self._add_crossing(first, second)

    def _pair_ends(self) -> None:
        n, names = self.n, self.drawing.vertices
        self.tip = [w for around in self.drawing.rotation for w in around]
        if self.tip and not 0 <= min(self.tip) <= max(self.tip) < n:
            raise CheckError("simple graph", "the rotation lists a number that is no vertex")
        self.end = {v * n + w: dart for dart, (v, w) in enumerate(zip(self.vertex, self.tip))}
        self.twin = [self.end.get(w * n + v, -1) for v, w in zip(self.vertex, self.tip)]
        for dart, twin in enumerate(self.twin):
            if twin < 0 or twin == dart or self.twin[twin] != dart:
                here, there = names[self.vertex[dart]], names[self.tip[dart]]
                raise CheckError("simple graph", f"the edge {here} - {there} is not listed once at each of two ends")

    def _link(self, dart: int, following: int) -> None:
        self.after[dart] = following
        self.before[following] = dart

    def _add_crossing(self, first: Bundle, second: Bundle) -> None:
        # Darts base to base + 3 go round the crossing; base + 4 to base + 7 are their twins.
        base = len(self.twin)
        self.twin += [*range(base + 4, base + 8), *range(base, base + 4)]
        self.after += [base + 1, base + 2, base + 3, base, *range(base + 4, base + 8)]
        self.before += [base + 3, base, base + 1, base + 2, *range(base + 4, base + 8)]
        self.vertex += [NO_VERTEX] * 4 + [first.anchor, second.anchor, NO_VERTEX, NO_VERTEX]
        self._add_bundle(first, at_anchor=base + 4, at_terminal=base + 6)
        self._add_bundle(second, at_anchor=base + 5, at_terminal=base + 7)
        if first.anchor == second.anchor:
            raise CheckError("distinct anchors", f"two bundles of {self.drawing.vertices[first.anchor]} cross")

    def _add_bundle(self, bundle: Bundle, at_anchor: int, at_terminal: int) -> None:
        ends = self._take_ends(bundle)
        previous, following = self.before[ends[0]], self.after[ends[-1]]
        if following != ends[0]:
            self._link(previous, at_anchor)
            self._link(at_anchor, following)
        self._link(at_terminal, ends[0])
        self._link(ends[-1], at_terminal)

    def _take_ends(self, bundle: Bundle) -> list[int]:
        anchor, tips = bundle
        if not 0 <= anchor < self.n or not tips:
            raise CheckError("bundle", f"a bundle needs a vertex as its anchor, and a tip: {bundle}")
        names, cap = self.drawing.vertices, self.drawing.max_bundle
        if cap is not None and len(tips) > cap:
            raise CheckError("bundle size", f"a bundle at {names[anchor]} has {len(tips)} edges, over {cap}")
        ends: list[int] = []
        for tip in tips:
            end = self.end.get(anchor * self.n + tip) if 0 <= tip < self.n else None
            if end is None:
                raise CheckError("bundle", f"the tip {tip} is no neighbour of {names[anchor]}")
            if self.vertex[end] == NO_VERTEX:
                raise CheckError("one bundle per end", f"{names[anchor]} - {names[tip]} is bundled twice at one end")
            if self.drawing.sides == 1 and self.vertex[self.twin[end]] == NO_VERTEX:
                raise CheckError("one side", f"{names[anchor]} - {names[tip]} is bundled at both ends")
            if ends and self.after[ends[-1]] != end:
                raise CheckError("interval", f"the tips {list(tips)} are no interval of {names[anchor]}'s rotation")
            self.vertex[end] = NO_VERTEX
            ends.append(end)
        return ends

    def faces(self) -> list[list[int]]:
        """The vertices along each face."""
        twin, after, vertex = self.twin, self.after, self.vertex
        seen = bytearray(len(twin))
        faces = []
        for dart in range(len(twin)):
            if seen[dart]:
                continue
            face = []
            while not seen[dart]:
                seen[dart] = True
                if vertex[dart] != NO_VERTEX:
                    face.append(vertex[dart])
                dart = after[twin[dart]]
            faces.append(face)
        return faces

    def components(self) -> list[int]:
        """For each vertex, the first vertex of its component. Crossings connect, as edges do."""
        partners: dict[int, list[int]] = {}
        for first, second in self.drawing.crossings:
            partners.setdefault(first.anchor, []).append(second.anchor)
            partners.setdefault(second.anchor, []).append(first.anchor)
        component = [NO_VERTEX] * self.n
        for root in range(self.n):
            if component[root] != NO_VERTEX:
                continue
            component[root] = root
            reached = [root]
            for v in reached:
                for w in (*self.drawing.rotation[v], *partners.get(v, ())):
                    if component[w] == NO_VERTEX:
                        component[w] = root
                        reached.append(w)
        return component


def _check_euler(drawing: Drawing, component: list[int], faces: int) -> None:
    """No component has characteristic above 2, so the sum tells whether each is a sphere."""
    crossings = len(drawing.crossings)
    nodes = len(drawing.rotation) + 3 * crossings
    segments = sum(map(len, drawing.rotation)) // 2 + 4 * crossings
    isolated = sum(not around for around in drawing.rotation)
    needed = 2 * len(set(component)) - nodes + segments - isolated
    if faces != needed:
        raise CheckError("planarity", f"the planarization has {faces} faces, and Euler's formula needs {needed}")


def _boundary(drawing: Drawing) -> list[int]:
    """The vertices as the certificate says that they lie round the outer face."""
    everyone = len(drawing.vertices)
    if drawing.layout == "outer":
        if drawing.order is None or not _lists_each_once(drawing.order, everyone):
            raise CheckError("order", "the order must list each vertex once")
        return drawing.order
    if drawing.layers is None or not _lists_each_once([*drawing.layers[0], *drawing.layers[1]], everyone):
        raise CheckError("layers", "the layers must list each vertex once")
    for layer in drawing.layers:
        members = set(layer)
        for v in layer:
            if not members.isdisjoint(drawing.rotation[v]):
                raise CheckError("layers", f"{drawing.vertices[v]} has a neighbour in its own layer")
    return [*drawing.layers[0], *reversed(drawing.layers[1])]


def _lists_each_once(vertices: Sequence[int], n: int) -> bool:
    return len(vertices) == n and set(vertices) == set(range(n))


def _check_outer_face(boundary: list[int], component: list[int], faces: list[list[int]]) -> None:
    """Each component has a face that passes its vertices in the boundary's order, all in one direction."""
    members = _nested_components(boundary, component)
    lacking = {step: {root for root, order in members.items() if len(order) > 1} for step in (1, -1)}
    for face in faces:
        if face and len(face) >= len(order := members[component[face[0]]]):
            for step, roots in lacking.items():
                if _passes_in_order(face[::step], order):
                    roots.discard(component[face[0]])
    if all(lacking.values()):
        raise CheckError("outer face", "no face passes all vertices in the stated order")


def _nested_components(boundary: list[int], component: list[int]) -> dict[int, list[int]]:
    """Each component's vertices in the boundary's order. Two components that alternate would have to cross."""
    members: dict[int, list[int]] = {}
    unfinished: list[int] = []
    for v in boundary:
        root = component[v]
        if root not in members:
            members[root] = []
            unfinished.append(root)
        while unfinished and unfinished[-1] != root:
            unfinished.pop()
        if not unfinished:
            raise CheckError("outer face", "two components alternate along the stated order")
        members[root].append(v)
    return members


def _passes_in_order(face: list[int], order: list[int]) -> bool:
    """Whether `order` is a cyclic subsequence of `face`.

    Some vertex of the component is no cut vertex, and a face passes it at most once: it aligns the two cycles.
    """
    visits = dict.fromkeys(order, 0)
    for v in face:
        visits[v] += 1
    start = min(order, key=visits.__getitem__)
    if not visits[start]:
        return False
    walk = _from(face, start)
    return all(v in walk for v in _from(order, start))


def _from(cycle: list[int], start: int) -> Iterator[int]:
    position = cycle.index(start)
    return iter(cycle[position:] + cycle[:position])
