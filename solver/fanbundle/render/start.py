"""First positions that are plane by a theorem, however ugly: Tutte's for any convex wall, a grid's in a triangle."""

from collections import deque
from collections.abc import Mapping

import numpy as np
from scipy.sparse import csr_array, diags_array

from fanbundle.render.mesh import NONE, Mesh, Points, behind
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


def on_grid(mesh: Mesh) -> Points:
    """Chrobak and Payne's grid drawing of each component, stretched to its posts. Deep nesting does not shrink it."""
    import networkx as nx

    points, graph = mesh.points.copy(), nx.Graph(mesh.ends(mesh.sides()).T.tolist())
    darts = np.arange(len(mesh.origin))
    onward = dict(zip(zip(*mesh.ends(darts).tolist()), mesh.origin[behind(darts)].tolist()))
    for a, b, c in np.flatnonzero(mesh.kind == Node.POST).reshape(-1, 3).tolist():
        nodes = sorted(nx.node_connected_component(graph, a))
        rotation = {node: [min(graph[node])] for node in nodes} | {a: [b], b: [c], c: [a]}
        for node, around in rotation.items():
            while len(around) < len(graph[node]):
                around.append(onward[node, around[-1]])
        # networkx puts the longest face outside, so the wall gets an ear.
        embedding = nx.PlanarEmbedding()
        embedding.set_data(rotation | {a: [*rotation[a], NONE], b: [NONE, *rotation[b]], NONE: [a, b]})
        grid = nx.combinatorial_embedding_to_pos(embedding)
        stretch = np.linalg.solve([(*grid[post], 1) for post in (a, b, c)], points[[a, b, c]])
        points[nodes] = np.array([(*grid[node], 1) for node in nodes]) @ stretch
    return points
