"""Lowering a mesh's energy by damped Gauss-Newton steps. A step is taken only if it turns no triangle over."""

import numpy as np
from scipy.sparse import csr_array, diags_array
from scipy.sparse.linalg import splu

from fanbundle.question import Layout
from fanbundle.render.energy import Energy, Residuals
from fanbundle.render.mesh import NONE, Mesh, Points, Reals
from fanbundle.render.planarization import Node

_FLIP_ROUNDS = 30
_LOCAL_RETREATS = 8
_HALVINGS = 12
_LEAST_SHRINK = 0.1
"""No triangle loses more of its area in one step than to this share."""


class Relaxation:
    def __init__(self, mesh: Mesh, layout: Layout) -> None:
        self.mesh = mesh
        self.layout = layout
        self.damping = 0.3

    def run(self, steps: int, tolerance: float) -> None:
        """Take up to `steps` steps, and stop once two in a row gain less than the share `tolerance` of the energy."""
        idle = 0
        for _ in range(steps):
            self.mesh.flip(_FLIP_ROUNDS)
            idle = idle + 1 if self._step() < tolerance else 0
            if idle == 2:
                break
        self.mesh.flip(_FLIP_ROUNDS)

    def _step(self) -> float:
        mesh = self.mesh
        energy = Energy(mesh)
        terms = list(energy.residuals(mesh.points))
        before = sum(float(np.square(term.values).sum()) for term in terms)
        move, growth = self._direction(terms)
        for halvings in range(_HALVINGS):
            points = self._safely(move / 2**halvings)
            if points is None:
                continue
            points += self._stretchable(points) * np.expm1(growth / 2**halvings)
            after = float(energy.by_node(points).sum())
            if after < before and mesh.areas(points).min() > 0:
                mesh.points = points
                self.damping = float(np.clip(self.damping * 0.4 * 2.5**halvings, 0.003, 30))
                return (1 - after / before) * 2**halvings
        self.damping *= 10
        return 0.0

    def _stretchable(self, points: Points) -> Points:
        """The whole picture may grow or shrink: that sets the circle's radius, or the distance of the two lines."""
        return 1j * points.imag if self.layout == "2-layer" else points

    def _direction(self, terms: list[Residuals]) -> tuple[Points, float]:
        """A move for each node, and the logarithm of a stretch to follow it."""
        mesh = self.mesh
        free = np.ones((len(mesh.points), 2), dtype=bool)
        free[mesh.origin[mesh.twin == NONE]] = (self.layout == "2-layer", False)
        if self.layout == "general":
            free[:] = True
        values = np.concatenate([term.values for term in terms])
        jacobian = _jacobian(terms, len(mesh.points))
        stretch = jacobian @ self._stretchable(mesh.points).view(float)
        jacobian = jacobian[:, free.ravel()]
        drag = self._drag()[free.ravel()][:, free.ravel()]
        coupling = jacobian.T @ stretch
        system = splu(
            (jacobian.T @ jacobian + drag).tocsc(),
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
            options={"SymmetricMode": True},
        )
        plain, response = system.solve(-np.column_stack([jacobian.T @ values, coupling])).T
        resistance = stretch @ stretch + coupling @ response + self.damping * len(mesh.points)
        growth = float(np.clip(-(stretch @ values + coupling @ plain) / resistance, -0.5, 0.5))
        move = np.zeros(free.shape)
        move[free] = plain + growth * response
        return move.view(complex).ravel(), growth

    def _drag(self) -> csr_array:
        """Resistance to changing any triangle's side by a large share of its length."""
        mesh = self.mesh
        count, origin, target = 2 * len(mesh.points), mesh.origin, mesh.target
        weights = self.damping / abs(mesh.points[target] - mesh.points[origin]) ** 2
        rows, columns = np.append(2 * origin, 2 * origin + 1), np.append(2 * target, 2 * target + 1)
        springs = csr_array((np.tile(weights, 2), (rows, columns)), shape=(count, count))
        springs = (springs + springs.T) / 2
        return csr_array(diags_array(springs.sum(axis=1) * (1 + 1e-10) + 1e-9) - springs)

    def _safely(self, move: Points) -> Points | None:
        """The points after `move`, with the corners of endangered triangles held back. None if that is not enough."""
        mesh = self.mesh
        least: Reals = _LEAST_SHRINK * mesh.areas(mesh.points)
        for _ in range(_LOCAL_RETREATS):
            points = mesh.points + move
            endangered = ~(mesh.areas(points) > least)
            if not endangered.any():
                return points
            move[mesh.origin.reshape(-1, 3)[endangered]] *= 0.5
        return None


def _jacobian(terms: list[Residuals], nodes: int) -> csr_array:
    """A row for each residual, and the columns 2i and 2i + 1 for the x and y of node i."""
    entries = np.concatenate([term.slopes.T.ravel() for term in terms]).view(float)
    columns = 2 * np.concatenate([term.nodes.T.ravel() for term in terms])[:, None] + np.arange(2)
    widths = np.repeat([2 * len(term.nodes) for term in terms], [len(term.values) for term in terms])
    return csr_array((entries, columns.ravel(), np.append(0, np.cumsum(widths))), shape=(len(widths), 2 * nodes))
