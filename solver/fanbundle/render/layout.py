"""Positions for the nodes of a planarization, and a curve for each link. docs/pictures.md describes the method."""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from fanbundle.question import Layout
from fanbundle.render import walls
from fanbundle.render.curves import Curve, flatten, smooth
from fanbundle.render.energy import VERTEX_GAP, Energy
from fanbundle.render.mesh import Mesh, Points, Reals
from fanbundle.render.planarization import Link, Node, Planarization, faces
from fanbundle.render.relax import Relaxation

_WORK = 130_000
"""Nodes times steps. Counting work rather than time makes the picture the same on every run."""
_MOST_OUTER_FACES = 8
_TRIAL_NODES = 500
_TURNS = np.exp(1j * np.linspace(0, np.pi, 90, endpoint=False))


@dataclass(frozen=True)
class Placement:
    points: Points
    curves: list[Curve]
    """In the order of the planarization's links."""
    energy: float
    finest: float
    """The least height of a triangle of the mesh. No two parts of the picture come closer."""


def place(plane: Planarization, radii: Reals) -> Placement:
    """`radii` gives the room that each vertex needs."""
    layout = plane.drawing.layout
    if layout == "general" or not len(radii):
        return _place_freely(plane, radii)
    mesh = (walls.in_circle if layout == "outer" else walls.between_lines)(plane, radii)
    _refine(mesh, layout, _WORK)
    energy = float(Energy(mesh).by_node(mesh.points).sum())
    return Placement(mesh.points[: len(plane.kinds)], smooth(mesh)[: len(plane.links)], energy, mesh.finest())


def _refine(mesh: Mesh, layout: Layout, work: int) -> None:
    """Relax with straight links, then with more and more bends."""
    relaxation = Relaxation(mesh, layout)
    for share, shortest in ((0.5, None), (0.25, 30), (0.25, 45)):
        if shortest:
            length, pieces = mesh.lengths()
            mesh.bend(np.flatnonzero((length > shortest * pieces) & (mesh.link_kind <= Link.STEM)))
        relaxation.run(min(int(share * work / len(mesh.points)) + 1, 60), tolerance=1e-3)


def _place_freely(plane: Planarization, radii: Reals) -> Placement:
    """Try a few outer faces, keep each component's best, and set the components in rows."""
    components = plane.components()
    points = np.zeros(len(plane.kinds), dtype=complex)
    curves: list[Curve] = [[] for _ in plane.links]
    owner = np.zeros(len(points), dtype=np.intp)
    for i, nodes in enumerate(components):
        owner[nodes] = i
    links: list[list[int]] = [[] for _ in components]
    for link, (node, _) in enumerate(plane.links):
        links[owner[node]].append(link)

    least = np.where([len(nodes) > 1 for nodes in components], np.inf, 0)
    choices = [_outer_faces(plane, nodes) for nodes in components if len(nodes) > 1]
    trials = min(max(map(len, choices), default=0), _MOST_OUTER_FACES, _TRIAL_NODES // max(len(points), 1) + 1)
    finest = 1.0
    for trial in range(trials):
        mesh = walls.in_triangles(plane, radii, [options[trial % len(options)] for options in choices])
        _refine(mesh, "general", _WORK // trials)
        shares = Energy(mesh).by_node(mesh.points)
        bends = mesh.kind == Node.BEND
        np.add.at(shares, mesh.link_ends[mesh.home[bends], 0], shares[bends])
        energies = np.bincount(owner, shares[: len(points)])
        smoothed, finest = smooth(mesh), min(finest, mesh.finest())
        for i in np.flatnonzero(energies < least):
            least[i] = energies[i]
            points[components[i]] = mesh.points[components[i]]
            for link in links[i]:
                curves[link] = smoothed[link]

    room = np.pad(radii, (0, len(points) - len(radii)))
    outlines = [
        np.concatenate([flatten([curves[link] for link in own], 4)[0].ravel(), points[nodes]])
        for nodes, own in zip(components, links)
    ]
    for nodes, own, (turn, shift) in zip(components, links, _pack(outlines, [room[c].max() for c in components])):
        points[nodes] = points[nodes] * turn + shift
        for link in own:
            curves[link] = [point * turn + shift for point in curves[link]]
    return Placement(points, curves, float(least.sum()), finest)


def _outer_faces(plane: Planarization, nodes: list[int]) -> list[list[int]]:
    """A component's faces, likeliest first: long ones, and those at nodes with many links, which need the room."""
    rotation = {node: plane.rotation[node] for node in nodes}
    return sorted(faces(rotation), key=lambda face: -sum(4 + len(rotation[node]) for node in face))


def _pack(outlines: list[Points], margins: list[float]) -> list[tuple[complex, complex]]:
    """A turn and a shift for each component, that lay it flat and set it in a row, tall ones first."""
    turns, centres, sizes = [], [], []
    for outline, margin in zip(outlines, margins):
        turn = _TURNS[np.ptp((outline[:: len(outline) // 2000 + 1, None] * _TURNS).imag, axis=0).argmin()]
        x, y = (outline * turn).real, (outline * turn).imag
        turns.append(complex(turn))
        centres.append(complex(x.min() + x.max(), y.min() + y.max()) / 2)
        sizes.append(complex(np.ptp(x), np.ptp(y)) + (2 * margin + VERTEX_GAP / 2) * (1 + 1j))
    width = 1.3 * sqrt(sum(size.real * size.imag for size in sizes))
    shifts = [0j] * len(sizes)
    left = top = height = 0.0
    for i in sorted(range(len(sizes)), key=lambda i: -sizes[i].imag):
        if left + sizes[i].real / 2 > width:
            left, top, height = 0.0, top + height, 0.0
        height = max(height, sizes[i].imag)
        shifts[i] = complex(left + sizes[i].real / 2, top + height / 2) - centres[i]
        left += sizes[i].real
    return list(zip(turns, shifts))
