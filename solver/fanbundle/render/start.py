"""First positions that are plane by a theorem, however ugly: Tutte's for any convex wall, Schnyder's in a triangle."""

from collections import deque
from collections.abc import Mapping
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array, diags_array

from fanbundle.render.mesh import NONE, Mesh, Points
from fanbundle.render.planarization import Node, Rotation, faces
from fanbundle.render.squares import solve

_LINK_STIFFNESS = 4.0


def triangulate(rotation: Rotation, wall: list[int], line: Mapping[int, int]) -> list[int]:
    """The corners of triangles that fill each face inside `wall`, with no side twice and none along a `line`.

    A simple plane graph extends to such a triangulation, so each face always has an ear that can be cut.
    """
    joined = {(u, v) for u, around in rotation.items() for v in around}
    corners: list[int] = []
    for face in faces(rotation):
        if wall[0] in face and face[face.index(wall[0]) - 1] == wall[1]:
            continue
        rest = deque(face)
        while len(rest) > 3:
            a, b, c = rest[0], rest[1], rest[2]
            if a != c and (a, c) not in joined and line.get(a, -1) != line.get(c, -2):
                corners += (a, b, c)
                joined.update(((a, c), (c, a)))
                del rest[1]
            rest.rotate(-1)
        corners += rest
    return corners


def tutte(mesh: Mesh) -> Points:
    """Keep the wall, and put every other node at a weighted mean of its neighbours."""
    count = len(mesh.points)
    free = mesh.inside()
    points = np.where(free, 0, mesh.points)
    if free.any():
        weights = np.where(mesh.link == NONE, 1.0, _LINK_STIFFNESS)
        springs = csr_array((weights, (mesh.origin, mesh.target)), shape=(count, count))
        laplacian = (diags_array(springs.sum(axis=1)) - springs).tocsr()[free][:, free]
        pull = (springs @ points)[free]
        x, y = solve(laplacian, np.column_stack([pull.real, pull.imag])).T
        points[free] = x + 1j * y
    return points


def schnyder(mesh: Mesh) -> Points:
    """Place each node by the numbers of triangles in its three regions. Deep nesting does not shrink it away."""
    onward: list[dict[int, int]] = [{} for _ in mesh.points]
    for a, b, c in mesh.origin.reshape(-1, 3).tolist():
        onward[a][b], onward[b][c], onward[c][a] = c, a, b
    points = mesh.points.copy()
    for posts in np.flatnonzero(mesh.kind == Node.POST).reshape(-1, 3).tolist():
        trees = _schnyder_wood(onward, *posts)
        nodes = list(trees[0])
        regions = np.array([_region_sizes(trees, i, nodes) for i in range(3)])
        points[nodes] = mesh.points[posts] @ (regions / regions.sum(axis=0))
    return points


def _schnyder_wood(onward: list[dict[int, int]], top: int, left: int, right: int) -> list[dict[int, int]]:
    """Three trees, as each inner node's parent, listed parents first. Peel nodes off the contour from `top` down."""
    before, after = {top: left, right: top}, {left: top, top: right}
    chords = {left: 0, right: 0, top: 0}
    up: dict[int, int] = {}
    peeled = []
    ready = deque([top])
    while ready:
        node = ready.popleft()
        if node in (left, right) or chords.get(node) != 0:
            continue
        del chords[node]
        path = [before[node]]
        while path[-1] != after[node]:
            path.append(onward[node][path[-1]])
        peeled.append((node, path[0], path[-1]))
        for a, b in pairwise(path):
            after[a], before[b] = b, a
        if len(path) == 2:
            chords[path[0]] -= 1
            chords[path[1]] -= 1
        for fresh in path[1:-1]:
            up[fresh] = node
            across = [
                other for other in onward[fresh] if other in chords and other not in (before[fresh], after[fresh])
            ]
            chords[fresh] = len(across)
            for other in across:
                chords[other] += 1
        ready += path
    inner = peeled[:0:-1]
    return [up, {node: parent for node, parent, _ in inner}, {node: parent for node, _, parent in inner}]


def _region_sizes(trees: list[dict[int, int]], i: int, nodes: list[int]) -> list[int]:
    """The triangles between a node's paths in the other two trees. The nodes inside hang from those paths in tree i."""
    below = dict.fromkeys(nodes, 0)
    for node, parent in reversed(trees[i].items()):
        if parent in below:
            below[parent] += below[node] + 1
    sizes = {node: 1 - 2 * below[node] for node in nodes}
    for tree in (trees[i - 1], trees[i - 2]):
        along: dict[int, int] = {}
        for node, parent in tree.items():
            along[node] = along.get(parent, -1) + 2 * below[node] + 1
            sizes[node] += along[node]
    return [sizes[node] for node in nodes]
