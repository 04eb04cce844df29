"""Smooth curves from a mesh's polylines, plane because the polylines are.

Each bend is rounded by a parabola, which stays inside the corner that it cuts off. That corner stays inside the
triangles at the bend, and two corners that reach along one side each stop short of its middle, so no two of them meet.
"""

from collections.abc import Mapping, Sequence
from itertools import chain, pairwise

import numpy as np

from fanbundle.render.mesh import NONE, Indices, Mesh, Points, cross

Curve = list[complex]
"""A start, then a control point and an end for each quadratic Bézier piece."""


def smooth(mesh: Mesh, links: list[tuple[int, int]]) -> list[Curve]:
    """A curve for each link of the planarization. If it ends at a bend of the mesh, it takes half of the parabola."""
    back, onward = np.arange(len(mesh.points)), np.arange(len(mesh.points))
    for route in mesh.routes:
        if len(route) > 2:
            back[route[1:-1]], onward[route[1:-1]] = route[:-2], route[2:]
    entry, leaving = (
        (mesh.points[other] - mesh.points) * np.where(mesh.home[other] == NONE, 1, 0.5) for other in (back, onward)
    )
    darts = np.flatnonzero((mesh.home[mesh.origin] != NONE) & (mesh.link == NONE))
    bend = mesh.origin[darts]
    side, first, second = mesh.points[mesh.target[darts]] - mesh.points[bend], entry[bend], leaving[bend]
    turn = cross(first, second)
    inside = (cross(first, side) * turn > 0) & (cross(side, second) * turn > 0)
    reach = turn[inside] / cross(side, second - first)[inside]
    contested = np.isin(mesh.twin[darts[inside]], darts[inside])
    share = np.ones(len(mesh.points))
    np.minimum.at(share, bend[inside], np.where(contested, 0.45, 0.9) / reach)
    # A very short straight piece would lose its direction when coordinates are rounded.
    share[(share > 0.9) & (share < 1)] = 0.9

    points, starts, ends = (
        each.tolist() for each in (mesh.points, mesh.points + share * entry, mesh.points + share * leaving)
    )
    nodes = set(chain(*links))
    curves: dict[tuple[int, int], Curve] = {}
    for route in mesh.routes:
        source, curve = route[0], [points[route[0]]]
        for node in route[1:-1]:
            _line_to(curve, starts[node])
            if node in nodes:
                before, after = (starts[node] + points[node]) / 2, (points[node] + ends[node]) / 2
                curves[source, node] = [*curve, before, (before + after) / 2]
                source, curve = node, [(before + after) / 2, after, ends[node]]
            else:
                curve += (points[node], ends[node])
        _line_to(curve, points[route[-1]])
        curves[source, route[-1]] = [*curve[:-1], points[route[-1]]]
    return [_between(curves, *link) for link in links]


def _line_to(curve: Curve, end: complex) -> None:
    if abs(end - curve[-1]) > 1e-13 * (abs(end) + abs(curve[-1])):
        curve += ((curve[-1] + end) / 2, end)


def _between(curves: Mapping[tuple[int, int], Curve], source: int, target: int) -> Curve:
    return curves.get((source, target)) or curves[target, source][::-1]


def along(curves: Mapping[tuple[int, int], Curve], nodes: Sequence[int], tolerance: float) -> Curve:
    """The curves through `nodes` as one. If that is straight it gets a single piece, which is easier to edit."""
    first, *rest = (_between(curves, *link) for link in pairwise(nodes))
    curve = first + [point for more in rest for point in more[1:]]
    return straight(curve[0], curve[-1]) if _is_straight(curve, tolerance) else curve


def straight(start: complex, end: complex) -> Curve:
    return [start, (start + end) / 2, end]


def _is_straight(curve: Curve, tolerance: float) -> bool:
    chord = curve[-1] - curve[0]
    return all(abs(((point - curve[0]) * chord.conjugate()).imag) < tolerance * abs(chord) for point in curve)


def cubics(curve: Curve) -> list[tuple[complex, ...]]:
    """What follows the start, for formats with no parabolas: two control points and an end, or the end of a line."""
    return [
        (end,)
        if _is_straight([start, control, end], 1e-9)
        else ((start + 2 * control) / 3, (end + 2 * control) / 3, end)
        for start, control, end in zip(curve[::2], curve[1::2], curve[2::2])
    ]


def flatten(curves: list[Curve], steps: int) -> tuple[Points, Indices]:
    """A row of `steps` + 1 points along each Bézier piece, and the curve that each row belongs to."""
    pieces = np.array([curve[i : i + 3] for curve in curves for i in range(0, len(curve) - 2, 2)]).reshape(-1, 3)
    t = np.linspace(0, 1, steps + 1)
    rows = pieces[:, :1] * (1 - t) ** 2 + pieces[:, 1:2] * (2 * t * (1 - t)) + pieces[:, 2:] * t**2
    return rows, np.repeat(np.arange(len(curves)), [len(curve) // 2 for curve in curves])
