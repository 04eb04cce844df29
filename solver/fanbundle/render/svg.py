"""A picture as SVG. It uses attributes and no style sheet, so that several can share one web page."""

from collections.abc import Iterator
from html import escape

from fanbundle.render.colours import EDGE, GUIDE, INK, text_colour
from fanbundle.render.curves import Curve
from fanbundle.render.labels import BASELINE, DISC_RADIUS, FONT_SIZE, LINE_HEIGHT
from fanbundle.render.picture import EDGE_WIDTH, OUTLINE_WIDTH, TRUNK_WIDTH, Picture, Vertex


def write(picture: Picture) -> str:
    return "\n".join(_lines(picture)) + "\n"


def _lines(picture: Picture) -> Iterator[str]:
    width, height = picture.number(picture.size.real), picture.number(picture.size.imag)
    yield f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">'
    yield f"<title>{repr(picture.plane.drawing)[1:-1]}</title>"
    yield f'<rect width="{width}" height="{height}" fill="#FFFFFF"/>'
    if picture.guide:
        yield _guide(picture, *picture.guide)
    yield f'<g fill="none" stroke="#{EDGE}" stroke-width="{EDGE_WIDTH}" stroke-linecap="round">'
    for (u, v), curve in picture.edges():
        yield f'<path class="edge" data-ends="{u} {v}" d="{_path(picture, curve)}"/>'
    yield "</g>"
    yield f'<g fill="none" stroke-width="{TRUNK_WIDTH}" stroke-linecap="round" stroke-linejoin="round">'
    for anchor, curve in picture.trunks():
        colour = picture.vertices[anchor].colour
        yield f'<path class="trunk" data-anchor="{anchor}" stroke="#{colour}" d="{_path(picture, curve)}"/>'
    yield "</g>"
    yield f'<g font-family="Helvetica, Arial, sans-serif" font-size="{FONT_SIZE:g}" text-anchor="middle">'
    for v, vertex in enumerate(picture.vertices):
        scale = f" scale({vertex.scale:.3g})" if vertex.scale < 1 else ""
        yield f'<g class="vertex" data-index="{v}" transform="translate({_point(picture, vertex.centre)}){scale}">'
        yield _shape(vertex) + _text(vertex) + "</g>"
    yield "</g>"
    yield "</svg>"


def _guide(picture: Picture, low: complex, high: complex) -> str:
    if picture.plane.drawing.layout == "outer":
        x, y, radius = map(picture.number, ((low + high).real / 2, (low + high).imag / 2, (high - low).real / 2))
        return f'<circle class="guide" cx="{x}" cy="{y}" r="{radius}" fill="#{GUIDE}"/>'
    x, y, width, height = map(picture.number, (low.real, low.imag, (high - low).real, (high - low).imag))
    return f'<rect class="guide" x="{x}" y="{y}" width="{width}" height="{height}" fill="#{GUIDE}"/>'


def _point(picture: Picture, point: complex) -> str:
    return f"{picture.number(point.real)} {picture.number(point.imag)}"


def _path(picture: Picture, curve: Curve) -> str:
    start, *rest = (_point(picture, point) for point in curve)
    return f"M {start} " + " ".join(f"Q {control} {end}" for control, end in zip(rest[::2], rest[1::2]))


def _shape(vertex: Vertex) -> str:
    width, height = vertex.label.width, vertex.label.height
    paint = f'fill="#{vertex.colour}" stroke="#{INK}" stroke-width="{OUTLINE_WIDTH}"'
    if vertex.label.is_disc:
        return f'<circle r="{DISC_RADIUS}" {paint}/>'
    box = f'x="{-width / 2:.2f}" y="{-height / 2:.2f}" width="{width:.2f}" height="{height:.2f}"'
    return f'<rect {box} rx="{DISC_RADIUS}" {paint}/>'


def _text(vertex: Vertex) -> str:
    lines = [escape(line, quote=False) for line in vertex.label.lines]
    top = BASELINE - (len(lines) - 1) * LINE_HEIGHT / 2
    if len(lines) > 1:
        lines = [f'<tspan x="0" y="{top + i * LINE_HEIGHT:.2f}">{line}</tspan>' for i, line in enumerate(lines)]
    return f'<text y="{top:.2f}" fill="#{text_colour(vertex.colour)}" xml:space="preserve">{"".join(lines)}</text>'
