"""Spreading a crushed mesh like a foam: each side pulls, and each triangle pushes as if filled with the same gas.

The energy is the sides' lengths less the logarithms of the areas. It has none of the fine wishes of `Energy`, and so
finds the rough shape of a large picture in a few long steps.
"""

import numpy as np

from fanbundle.render.energy import pulls
from fanbundle.render.mesh import NONE, Indices, Mask, Mesh, Points, Reals
from fanbundle.render.planarization import Node
from fanbundle.render.squares import Residuals, doubled_areas, linear, linearize, solve, springs

_UNIT = 50.0
_SETTLED = 3e-3
_STEP_SIZES = 4 * 0.6 ** np.arange(24)
_MIRRORED = np.exp(2j * np.pi * np.arange(3) / 3)[:, None]


def inflate(mesh: Mesh, steps: int) -> int:
    """Take up to `steps` steps, and tell how many it took. The wall stays where it is."""
    inside = mesh.inside()
    taken = 0
    while taken < steps and inside.any():
        mesh.flip()
        taken += 1
        if _step(mesh, inside) < _SETTLED * inside.sum():
            break
    return taken


def _step(mesh: Mesh, inside: Mask) -> float:
    """One Newton step, and the energy that it gained."""
    darts = mesh.sides()
    sides = mesh.ends(darts)
    lengths = abs(mesh.points[sides[1]] - mesh.points[sides[0]])
    pull = np.where(mesh.link[darts] == NONE, 0.3, pulls(mesh)[mesh.link[darts]] ** 0.5)
    pull[(mesh.kind[sides] == Node.POST).any(axis=0)] *= 0.01
    stiffness = np.sqrt(pull / (1 + lengths / _UNIT) ** 0.8) / _UNIT

    def energy(points: Points) -> float:
        areas = mesh.areas(points)
        if not areas.min() > 0:
            return np.inf
        return float(np.square(stiffness * abs(points[sides[1]] - points[sides[0]])).sum() / 2 - np.log(areas).sum())

    corners = mesh.origin.reshape(-1, 3).T
    areas, slopes = doubled_areas(mesh.points[corners])
    pressure = Residuals(-np.ones(len(areas)), corners, slopes / areas)
    terms = [*springs(mesh.points, sides, stiffness), pressure, *_area_loss(corners, areas)]
    values, jacobian = linearize(terms, len(mesh.points))
    jacobian = jacobian[:, np.repeat(inside, 2)]
    move = np.zeros_like(mesh.points)
    move[inside] = solve(jacobian.T @ jacobian, -(jacobian.T @ values)).view(complex)

    before = least = energy(mesh.points)
    best = mesh.points
    for size in _STEP_SIZES:
        after = energy(points := mesh.points + size * move)
        if after < least:
            least, best = after, points
        elif least < before:
            break
    mesh.points = best
    return before - least


def _area_loss(corners: Indices, areas: Reals) -> list[Residuals]:
    """The convex part of the pressure's second derivative: only the mirroring part of a move takes area away."""
    return linear(np.zeros(len(areas), dtype=complex), corners, _MIRRORED / np.sqrt(np.sqrt(3) * areas))
