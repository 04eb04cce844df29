"""Everything that is to be seen, in points, with y downwards. The writers only spell it out."""

from dataclasses import dataclass
from math import ceil, log10

import numpy as np
from scipy.spatial import KDTree

from fanbundle.errors import InputError
from fanbundle.model.drawing import Drawing
from fanbundle.render.colours import PAPER, anchor_colours
from fanbundle.render.curves import Curve, flatten
from fanbundle.render.labels import Label
from fanbundle.render.layout import Placement, place
from fanbundle.render.mesh import Reals, foot
from fanbundle.render.planarization import Planarization

MOST_NODES = 50_000
"""The limit on vertices plus three times the crossings."""
EDGE_WIDTH = 0.9
TRUNK_WIDTH = 3.8
OUTLINE_WIDTH = 0.9
_MARGIN = 6.0
_AIR = TRUNK_WIDTH / 2 + 2
"""The least room between a vertex's shape and the middle of a foreign curve."""
_MOST_ZOOM = 4.0


@dataclass(frozen=True)
class Vertex:
    centre: complex
    label: Label
    colour: str
    scale: float
    """Below 1 where the shape and its text had to shrink to keep clear of their surroundings."""


@dataclass(frozen=True)
class Picture:
    plane: Planarization
    size: complex
    points: list[complex]
    """For each node of the planarization."""
    vertices: list[Vertex]
    curves: dict[tuple[int, int], Curve]
    """For each link of the planarization."""
    guide: tuple[complex, complex] | None
    """Opposite corners of the box round an outer drawing's circle, or of the band between two layers."""
    digits: int
    """The decimal places that keep the picture plane."""
    energy: float

    def edges(self) -> list[tuple[tuple[int, int], Curve]]:
        return [(edge, self.curves[link]) for edge, link in self.plane.edges.items()]

    def trunks(self) -> list[tuple[int, Curve]]:
        return [(a, self.curves[a, x] + self.curves[x, t][1:]) for a, x, t in self.plane.trunks]

    def number(self, value: float) -> str:
        return f"{value:.{self.digits}f}".rstrip("0").rstrip(".")


def compose(drawing: Drawing) -> Picture:
    if (nodes := len(drawing.vertices) + 3 * len(drawing.crossings)) > MOST_NODES:
        raise InputError(
            f"too large to draw: vertices plus three times the crossings make {nodes:,}, "
            f"and the limit is {MOST_NODES:,}"
        )
    plane = Planarization.of(drawing)
    labels = [Label.of(label) for label in drawing.vertices]
    if not labels:
        return Picture(plane, 2 * _MARGIN * (1 + 1j), [], [], {}, None, 2, 0.0)
    radii = np.array([label.radius for label in labels])
    placement = place(plane, radii)
    room = _room(plane, placement, radii)
    zoom = float(np.clip(1 / room.min(), 1, _MOST_ZOOM))
    scales = np.minimum(room * zoom, 1)

    points = placement.points * zoom
    centres = points[: len(labels)]
    halves = scales * np.array([complex(label.width, label.height) / 2 for label in labels])
    guide = []
    if drawing.layout == "outer":
        guide = [abs(centres[0]) * corner for corner in (-1 - 1j, 1 + 1j)]
    elif drawing.layout == "2-layer":
        across = np.concatenate([(centres - halves).real, (centres + halves).real])
        guide = [
            complex(across.min() - _MARGIN, centres.imag.min()),
            complex(across.max() + _MARGIN, centres.imag.max()),
        ]
    seen = np.concatenate([centres - halves, centres + halves, flatten(placement.curves, 8)[0].ravel() * zoom, guide])
    shift = _MARGIN * (1 + 1j) - complex(seen.real.min(), seen.imag.min())
    colours = anchor_colours(plane, points)
    return Picture(
        plane,
        size=complex(ceil(np.ptp(seen.real) + 2 * _MARGIN), ceil(np.ptp(seen.imag) + 2 * _MARGIN)),
        points=(points + shift).tolist(),
        vertices=[
            Vertex(complex(centres[v] + shift), label, colours.get(v, PAPER), float(scales[v]))
            for v, label in enumerate(labels)
        ],
        curves={link: [z * zoom + shift for z in curve] for link, curve in zip(plane.links, placement.curves)},
        guide=(complex(guide[0] + shift), complex(guide[1] + shift)) if guide else None,
        digits=max(2, ceil(2.2 - log10(placement.finest * zoom))),
        energy=placement.energy,
    )


def _room(plane: Planarization, placement: Placement, radii: Reals) -> Reals:
    """By what factor each vertex could grow, up to 1, before it meets a curve, a node or another vertex."""
    centres = placement.points[: len(radii)]
    tree = KDTree(centres.view(float).reshape(-1, 2))
    needed = radii + _AIR
    room = np.ones(len(radii))

    first, second = tree.query_pairs(2 * needed.max(), output_type="ndarray").T
    apart = abs(centres[first] - centres[second]) / (needed[first] + needed[second])
    np.minimum.at(room, np.append(first, second), np.tile(apart, 2))
    if not placement.curves:
        return room

    rows, links = flatten(placement.curves, 4)
    middles = np.ascontiguousarray(rows[:, 2])
    reach = abs(rows - middles[:, None]).max(axis=1) + needed.max()
    near = tree.query_ball_point(middles.view(float).reshape(-1, 2), reach)
    piece, vertex = (
        np.repeat(np.arange(len(rows)), [len(found) for found in near]),
        np.concatenate(near).astype(np.intp),
    )
    foreign = (np.array(list(plane.links))[links[piece]] != vertex[:, None]).all(axis=1)
    piece, vertex = piece[foreign], vertex[foreign]
    centre, start, end = centres[vertex, None], rows[piece, :-1], rows[piece, 1:]
    distance = abs(centre - start - foot(centre, start, end) * (end - start)).min(axis=1)
    np.minimum.at(room, vertex, distance / needed[vertex])
    return room
