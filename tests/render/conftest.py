"""Reads a drawing back from the geometry of an SVG picture, as a reader would by eye."""

import cmath
import xml.etree.ElementTree as ET
from collections import Counter, defaultdict

import numpy as np
import pytest
import shapely

from fanbundle.render import layout


class Curve:
    def __init__(self, element):
        numbers = [float(word) for word in element.get("d").split() if word not in ("M", "Q")]
        self.controls = np.array(numbers).view(complex)
        self.start, self.end = self.controls[[0, -1]]
        self.colour = element.get("stroke")
        self.thick = element.get("class") == "trunk"
        t = np.linspace(0, 1, 12, endpoint=False)
        a, b, c = self.controls[:-2:2, None], self.controls[1::2, None], self.controls[2::2, None]
        points = np.append(a + 2 * t * (b - a) + t**2 * (a - 2 * b + c), self.end)
        self.line = shapely.LineString(points.view(float).reshape(-1, 2))

    def heading(self, point, outwards=1):
        """The direction in which the curve leaves one of its points, forwards or backwards."""
        controls = self.controls[::outwards]
        onward = controls[abs(controls - point).argmin() :]
        return cmath.phase(next(z for z in onward if z != onward[0]) - onward[0])


class Seen:
    """With y downwards, a growing angle is clockwise on the page."""

    def __init__(self, text):
        self.root = ET.fromstring(text)
        self.groups = self.root.findall(".//*[@class='vertex']")
        moves = [group.get("transform").replace("(", " ").replace(")", " ").split() for group in self.groups]
        self.centres = [complex(float(move[1]), float(move[2])) for move in moves]
        self.scales = [float(move[4]) if len(move) > 3 else 1 for move in moves]
        self.labels = ["".join(group.itertext()).strip("\n") for group in self.groups]
        self.edges, self.trunks = (
            [Curve(path) for path in self.root.iterfind(f".//*[@class='{kind}']")] for kind in ("edge", "trunk")
        )
        self.curves = self.edges + self.trunks
        self.owner = {centre: v for v, centre in enumerate(self.centres)}
        self.owner |= {trunk.end: self.owner[trunk.start] for trunk in self.trunks}
        self.leaving = defaultdict(list)
        for curve in self.curves:
            self.leaving[curve.start].append((curve.heading(curve.start), curve))
            self.leaving[curve.end].append((curve.heading(curve.end, -1), curve))

    def around(self, point, behind=None):
        """The neighbours that are reached from a vertex, or from the terminal of the trunk `behind`, clockwise."""
        curves = [curve for _, curve in sorted(self.leaving[point], key=lambda pair: pair[0])]
        if behind:
            curves = curves[curves.index(behind) + 1 :] + curves[: curves.index(behind)]
        reached = []
        for curve in curves:
            far = curve.end if curve.start == point else curve.start
            reached += self.around(far, curve) if curve.thick else [self.owner[far]]
        return reached

    def crossings(self):
        """Every point that two curves share, other than a common end, as a crossing of two bundles."""
        lines = [curve.line for curve in self.curves]
        found = []
        for i, j in zip(*shapely.STRtree(lines).query(lines, "intersects")) if lines else ():
            if i < j:
                first, second = self.curves[i], self.curves[j]
                ends = {first.start, first.end} & {second.start, second.end}
                common = {complex(*xy) for xy in shapely.get_coordinates(first.line & second.line)}
                found += [self._crossing(first, second, point) for point in common - ends]
        return found

    def _crossing(self, first, second, point):
        assert first.thick == second.thick, "a thin line meets a trunk"
        if not first.thick:
            return self._plain_crossing(first, second, point)
        assert first.colour != second.colour
        arms = [(trunk.heading(point, way), trunk, way) for trunk in (first, second) for way in (-1, 1)]
        arms = [arm[1:] for arm in sorted(arms, key=lambda arm: arm[0])]
        assert arms[0][0] is arms[2][0], "the trunks touch, and do not cross"
        i = next(i for i in range(4) if arms[i - 1][1] == arms[i][1] == -1)
        return tuple((self.owner[t.start], tuple(self.around(t.end, t))) for t, _ in (arms[i - 1], arms[i]))

    def _plain_crossing(self, first, second, point):
        """The vertices that the four arms lead to, clockwise."""
        arms = []
        for curve in (first, second):
            at = curve.line.project(shapely.Point(point.real, point.imag))
            for step, end in ((-1e-6, curve.start), (1e-6, curve.end)):
                near = curve.line.interpolate(at + step)
                arms.append((cmath.phase(complex(near.x, near.y) - point), self.owner[end]))
        return least_turn([v for _, v in sorted(arms)])

    def shapes(self):
        for group, centre, scale in zip(self.groups, self.centres, self.scales):
            radius = float(group[0].get("r") or group[0].get("rx"))
            x, y = (scale * (float(group[0].get(side, 2 * radius)) / 2 - radius) for side in ("width", "height"))
            corners = [(centre.real + i * x, centre.imag + j * y) for i in (-1, 1) for j in (-1, 1)]
            yield shapely.MultiPoint(corners).convex_hull.buffer(scale * radius)

    def confirm(self, drawing, grey=False):
        assert len(self.centres) == len(drawing.vertices)
        assert len(self.owner) == len(self.centres) + len(self.trunks)
        assert all(curve.line.is_simple for curve in self.curves)
        for centre, wanted in zip(self.centres, drawing.rotation):
            assert is_turn_of(self.around(centre), wanted)
        wanted = [
            least_turn([u, v, *first, *second])
            if len(first) == len(second) == 1 and {u, *first} != {v, *second}
            else ((u, tuple(first)), (v, tuple(second)))
            for (u, first), (v, second) in drawing.crossings
        ]
        assert Counter(self.crossings()) == Counter(wanted)
        assert grey or all(t.colour == self.groups[self.owner[t.start]][0].get("fill") for t in self.trunks)
        if self.centres:
            self._confirm_shapes_are_clear()
            if drawing.layout == "outer":
                self._confirm_circle(drawing.order)
            if drawing.layout == "2-layer":
                self._confirm_lines(drawing.layers)

    def _points(self):
        return shapely.get_coordinates([curve.line for curve in self.curves]).view(complex).ravel()

    def _confirm_shapes_are_clear(self):
        shapes = list(self.shapes())
        everything = shapes + [curve.line for curve in self.curves]
        for v, other in zip(*shapely.STRtree(everything).query(shapes, "intersects")):
            curve = self.curves[other - len(shapes)] if other >= len(shapes) else None
            assert self.centres[v] in (curve.start, curve.end) if curve else other == v
        page = shapely.box(*map(float, self.root.get("viewBox").split()))
        assert shapely.contains(page, everything).all()

    def _confirm_circle(self, order):
        circle = self.root.find("*[@class='guide']")
        middle, radius = complex(float(circle.get("cx")), float(circle.get("cy"))), float(circle.get("r"))
        assert abs(np.array(self.centres) - middle) == pytest.approx(radius, abs=0.03)
        assert (abs(self._points() - middle) < radius + 0.03).all()
        clockwise = sorted(order, key=lambda v: cmath.phase(self.centres[v] - middle))
        assert is_turn_of(clockwise, order) or is_turn_of(clockwise[::-1], order)

    def _confirm_lines(self, layers):
        heights = [{self.centres[v].imag for v in layer} for layer in layers if layer]
        assert len(set.union(*heights)) == sum(map(len, heights)) == len(heights)
        for layer in layers:
            assert (np.diff([self.centres[v].real for v in layer]) > 0).all()
        top, *_, bottom = sorted(2 * list(set.union(*heights)))
        assert ((top <= self._points().imag) & (self._points().imag <= bottom)).all()


def least_turn(cycle):
    return min(tuple(cycle[i:] + cycle[:i]) for i in range(len(cycle)))


def is_turn_of(cycle, other):
    i = cycle.index(other[0]) if other and other[0] in cycle else 0
    return cycle[i:] + cycle[:i] == list(other)


@pytest.fixture
def see():
    return Seen


@pytest.fixture
def hasty(monkeypatch):
    """Two outer faces in place of a dozen. A picture must be right whichever is taken."""
    monkeypatch.setattr(layout, "_MOST_OUTER_FACES", 2)
