"""Lowering a mesh's energy by damped Gauss-Newton steps. A step is taken only if it turns no triangle over."""

from itertools import compress

import numpy as np

from fanbundle.model.question import Layout
from fanbundle.render.energy import Energy
from fanbundle.render.mesh import Mesh, Points, Reals, foot
from fanbundle.render.planarization import Link, Node
from fanbundle.render.squares import Residuals, linearize, solve, springs

_LOCAL_RETREATS = 8
_HALVINGS = 12
_SETTLED = 1e-3
_FAINT_CURVE = 2.5
_PROJECTIONS = 30
_LEAST_SHRINK = 0.1
"""No triangle loses more of its area in one step than to this share."""


class Relaxation:
    def __init__(self, mesh: Mesh, layout: Layout) -> None:
        self.mesh = mesh
        self.layout = layout
        self.damping = 0.3

    def run(self, steps: int) -> int:
        """Take up to `steps` steps, until two in a row gain next to nothing. Tell how many it took."""
        taken = idle = 0
        while taken < steps and idle < 2:
            self.mesh.flip()
            idle = idle + 1 if self._step() < _SETTLED else 0
            taken += 1
        self.mesh.flip()
        return taken

    def straighten(self) -> None:
        """Make straight the thin lines that nearly are, as a faint curve looks like a slip of the hand."""
        mesh = self.mesh
        lines: list[list[int]] = []
        for route in compress(mesh.routes, mesh.link_kind == Link.EDGE):
            # The links of one line follow each other.
            lines.append(lines.pop() + route[1:] if mesh.kind[route[0]] == Node.CROSSING else route)
        inner = [(i, node, line[0], line[-1]) for i, line in enumerate(lines) for node in line[1:-1]]
        rows = np.array(inner, dtype=np.intp).reshape(-1, 4).T

        def offsets(move: Points) -> Points:
            point, start, end = (mesh.points + move)[rows[1:]]
            return np.asarray(start + foot(point, start, end) * (end - start) - point)

        move = np.zeros_like(mesh.points)
        rows = rows[:, ~np.isin(rows[0], rows[0, abs(offsets(move)) > _FAINT_CURVE])]
        # A crossing is drawn to two lines, and closes in on where they meet.
        for _ in range(_PROJECTIONS):
            np.add.at(move, rows[1], offsets(move))
        if (points := self._safely(move)) is not None:
            mesh.points = points

    def _step(self) -> float:
        mesh = self.mesh
        energy = Energy(mesh, self.layout)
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
                return (1 - after / before) * 2.0**halvings
        self.damping *= 10
        return 0.0

    def _stretchable(self, points: Points) -> Points:
        """A free picture may grow or shrink as a whole, and two lines may move apart. A circle keeps its size."""
        parts = {"general": points, "2-layer": 1j * points.imag, "outer": 0 * points}
        return np.asarray(parts[self.layout], dtype=complex)

    def _direction(self, terms: list[Residuals]) -> tuple[Points, float]:
        """A move for each node, and the logarithm of a stretch to follow it."""
        mesh = self.mesh
        free = np.column_stack([mesh.inside() | (self.layout != "outer"), mesh.inside() | (self.layout == "general")])
        free[np.bincount(mesh.origin, minlength=len(free)) == 0] = False
        values, jacobian = linearize([*terms, *self._drag()], len(mesh.points))
        stretch = jacobian @ self._stretchable(mesh.points).view(float)
        jacobian = jacobian[:, free.ravel()]
        coupling = jacobian.T @ stretch
        plain, response = solve(jacobian.T @ jacobian, -np.column_stack([jacobian.T @ values, coupling])).T
        resistance = (stretch * stretch).sum() + (coupling * response).sum() + 1e-3
        growth = float(np.clip(-((stretch * values).sum() + (coupling * plain).sum()) / resistance, -0.5, 0.5))
        move = np.zeros(free.shape)
        move[free] = plain + growth * response
        return move.view(complex).ravel(), growth

    def _drag(self) -> list[Residuals]:
        """Resistance to changing any triangle's side by a large share of its length."""
        mesh = self.mesh
        sides = mesh.ends(mesh.sides())
        lengths = abs(mesh.points[sides[1]] - mesh.points[sides[0]])
        return springs(np.zeros_like(mesh.points), sides, np.sqrt(self.damping) / lengths)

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
