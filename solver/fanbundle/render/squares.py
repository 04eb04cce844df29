"""Sums of squares over the points of a mesh, and the linear algebra of a Gauss-Newton step."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.linalg import splu

from fanbundle.render.mesh import Indices, Points, Reals, cross


class Residuals(NamedTuple):
    values: Reals
    nodes: Indices
    """A row for each node that the values depend on."""
    slopes: Points
    """The gradients, in the shape of `nodes`."""


def linear(values: Points, nodes: Indices, factors: Points) -> list[Residuals]:
    """The two parts of complex residuals that change by `factors` times the moves of their nodes."""
    return [Residuals(values.real, nodes, factors.conj()), Residuals(values.imag, nodes, 1j * factors.conj())]


def springs(points: Points, ends: Indices, stiffness: Reals) -> list[Residuals]:
    return linear(stiffness * (points[ends[1]] - points[ends[0]]), ends, np.array([[-1 + 0j], [1]]) * stiffness)


def doubled_areas(corners: Points) -> tuple[Reals, Points]:
    """With their gradients."""
    a, b, c = corners
    return cross(b - a, c - a), 1j * np.array([c - b, a - c, b - a])


def linearize(terms: Sequence[Residuals], nodes: int) -> tuple[Reals, csr_array]:
    """All residuals, and their Jacobian, in which the columns 2i and 2i + 1 are the x and y of node i."""
    entries = np.concatenate([term.slopes.T.ravel() for term in terms]).view(float)
    columns = 2 * np.concatenate([term.nodes.T.ravel() for term in terms])[:, None] + np.arange(2)
    widths = np.repeat([2 * len(term.nodes) for term in terms], [len(term.values) for term in terms])
    jacobian = csr_array((entries, columns.ravel(), np.append(0, np.cumsum(widths))), shape=(len(widths), 2 * nodes))
    return np.concatenate([term.values for term in terms]), jacobian


def solve(matrix: csr_array, sides: Reals) -> Reals:
    """For a positive definite matrix, which needs no pivoting. A slightly heavier diagonal absorbs rounding."""
    matrix.setdiag(matrix.diagonal() * (1 + 1e-12) + 1e-12)
    factors = splu(matrix.tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    return np.asarray(factors.solve(sides), dtype=float)
