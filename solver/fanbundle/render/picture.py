"""Everything that is to be seen, in pixels, with y downwards. The writers only spell it out."""

from dataclasses import dataclass, field
from typing import Literal

from fanbundle.model.question import Layout
from fanbundle.render.colours import INK
from fanbundle.render.curves import Curve
from fanbundle.render.labels import Label
from fanbundle.render.planarization import Planarization

WIDTHS = {"edge": 0.9, "trunk": 3.8, "highlight": 2.1}
_PIXEL = 0.75
"""In big points, as in SVG."""
_LARGEST_PAGE = 8000.0
"""In big points. TeX's lengths end at twice this, and TikZ adds them up. PDF readers stop at 14,400."""


@dataclass(frozen=True)
class Vertex:
    centre: complex
    label: Label
    scale: float
    """Below 1 where there is no text, or where the shape and its text had to shrink to keep clear."""
    colour: str
    outline: str = INK

    @property
    def half(self) -> complex:
        """From the centre to a corner of the box round the shape."""
        return self.scale * complex(self.label.width, self.label.height) / 2

    @property
    def pen(self) -> float:
        return WIDTHS["edge"] * min(2 * self.scale, 1)


@dataclass(frozen=True)
class Stroke:
    kind: Literal["edge", "trunk", "highlight"]
    owners: tuple[int, ...]
    """The ends of an edge, or the anchor of a trunk."""
    curve: Curve
    colour: str


@dataclass(frozen=True)
class Picture:
    title: str
    size: complex
    vertices: list[Vertex]
    strokes: list[Stroke]
    """From the bottom to the top."""
    digits: int
    """The decimal places that keep the picture plane."""
    tex: bool
    """Whether the labels are TeX source."""
    layout: Layout = "general"
    guide: tuple[complex, complex] | None = None
    """Opposite corners of the box round an outer drawing's circle, or of the band between two layers."""
    energy: float = 0.0
    plane: Planarization | None = None
    curves: dict[tuple[int, int], Curve] = field(default_factory=dict)
    """For each link of the planarization."""

    @property
    def unit(self) -> float:
        """The size of a pixel on paper, in big points."""
        return min(_PIXEL, _LARGEST_PAGE / max(self.size.real, self.size.imag))

    def number(self, value: float) -> str:
        return f"{value:.{self.digits}f}".rstrip("0").rstrip(".")

    def pair(self, point: complex, separator: str = " ") -> str:
        return self.number(point.real) + separator + self.number(point.imag)
