"""A picture as TikZ, in a file that both compiles by itself and can be read into a paper with \\input."""

from collections.abc import Iterator

from fanbundle.render import tex
from fanbundle.render.colours import EDGE, GUIDE, INK, PAPER, text_colour
from fanbundle.render.curves import Curve
from fanbundle.render.labels import BASELINE, DISC_RADIUS, FONT_SIZE, LINE_HEIGHT
from fanbundle.render.picture import EDGE_WIDTH, OUTLINE_WIDTH, TRUNK_WIDTH, Picture, Vertex

_LARGEST_PAGE = 8000.0
"""In points. TeX's lengths end at twice this, and TikZ adds them up."""
_PIXEL = 0.75
"""In big points, as in SVG."""

_OPENING = r"""% Compile this file, or \input it in a document that loads tikz.
\ifdefined\tikzpicture
  \def\fanbundleend{\endinput}%
\else
  \documentclass{article}
  \usepackage[papersize={WIDTH,HEIGHT},margin=0pt]{geometry}
  \usepackage{tikz}
  \pagestyle{empty}
  \def\fanbundleend{\end{document}}
  \begin{document}\noindent
\fi"""

_MACROS = r"""% A line of a label, made smaller if it is wider than #1.
\def\labelline#1#2{\sbox0{#2}\ifdim\wd0>#1\relax\resizebox{#1}{!}{\usebox0}\else\usebox0\fi}
% What pdfLaTeX sets for a character beyond ASCII. LuaLaTeX and XeLaTeX set the character itself.
\def\standin#1#2{\expandafter\def\csname u8:\detokenize{#1}\endcsname{#2}}"""


def write(picture: Picture) -> str:
    return "\n".join(_Writer(picture).lines()) + "\n"


class _Writer:
    def __init__(self, picture: Picture) -> None:
        self.picture = picture
        self.scale = min(_PIXEL, _LARGEST_PAGE / max(picture.size.real, picture.size.imag))

    def lines(self) -> Iterator[str]:
        picture = self.picture
        yield f"% {repr(picture.plane.drawing)[1:-1]}"
        # A page is at least as high as TeX's first line.
        width, height = self._length(picture.size.real + 1), self._length(max(picture.size.imag + 1, 16))
        yield _OPENING.replace("WIDTH", width).replace("HEIGHT", height)
        yield r"\begin{tikzpicture}[x=1bp, y=-1bp, line cap=round, line join=round,"
        yield f"  graph edge/.style={{draw=fb{EDGE}, line width={self._length(EDGE_WIDTH)}}},"
        yield f"  trunk/.style={{draw=#1, line width={self._length(TRUNK_WIDTH)}}},"
        yield f"  vertex/.style={{draw=fb{INK}, fill=#1, line width={self._length(OUTLINE_WIDTH)}}},"
        yield r"  label line/.style={text=#1, anchor=base, inner sep=0pt,"
        yield r"    font=\sffamily\fontsize{10}{12}\selectfont}]"
        yield from self._definitions()
        yield rf"\useasboundingbox (0,0) rectangle {self._point(picture.size)};"
        if picture.guide:
            yield rf"\fill[fb{GUIDE}] {self._guide(*picture.guide)};"
        for (u, v), curve in picture.edges():
            yield rf"\draw[graph edge] {self._path(curve)}; % {u} - {v}"
        for anchor, curve in picture.trunks():
            yield rf"\draw[trunk=fb{picture.vertices[anchor].colour}] {self._path(curve)}; % at {anchor}"
        for vertex in picture.vertices:
            yield from self._vertex(vertex)
        yield r"\end{tikzpicture}%"
        yield r"\fanbundleend"

    def _definitions(self) -> Iterator[str]:
        vertices = self.picture.vertices
        yield _MACROS
        text = "".join(tex.escape(line) for vertex in vertices for line in vertex.label.lines)
        for char in sorted({char for char in text if not char.isascii()}):
            yield rf"\standin{{{char}}}{{{tex.stand_in(char)}}}"
        for colour in sorted({EDGE, GUIDE, INK, PAPER, *(vertex.colour for vertex in vertices)}):
            yield rf"\definecolor{{fb{colour}}}{{HTML}}{{{colour}}}"

    def _length(self, length: float) -> str:
        return f"{length * self.scale:.3f}bp"

    def _point(self, point: complex) -> str:
        return f"({self.picture.number(point.real * self.scale)},{self.picture.number(point.imag * self.scale)})"

    def _guide(self, low: complex, high: complex) -> str:
        if self.picture.plane.drawing.layout == "outer":
            return f"{self._point((low + high) / 2)} circle[radius={self._length((high - low).real / 2)}]"
        return f"{self._point(low)} rectangle {self._point(high)}"

    def _path(self, curve: Curve) -> str:
        """TikZ has cubic curves only, so each quadratic piece is raised by a degree."""
        pieces = [
            f".. controls {self._point((start + 2 * control) / 3)} and {self._point((end + 2 * control) / 3)} "
            f".. {self._point(end)}"
            for start, control, end in zip(curve[::2], curve[1::2], curve[2::2])
        ]
        return " ".join([self._point(curve[0]), *pieces])

    def _vertex(self, vertex: Vertex) -> Iterator[str]:
        label, radius = vertex.label, self._length(DISC_RADIUS * vertex.scale)
        if label.is_disc:
            shape = f"{self._point(vertex.centre)} circle[radius={radius}]"
        else:
            half = vertex.scale * complex(label.width, label.height) / 2
            corners = self._point(vertex.centre - half), self._point(vertex.centre + half)
            shape = f"[rounded corners={radius}] {corners[0]} rectangle {corners[1]}"
        yield rf"\path[vertex=fb{vertex.colour}] {shape};"
        magnified = FONT_SIZE / 10
        style = f"label line=fb{text_colour(vertex.colour)}, scale={magnified * vertex.scale * self.scale:.4f}"
        room = f"{(label.width - 4) / magnified:.1f}pt"
        for i, line in enumerate(label.lines):
            baseline = vertex.centre + 1j * vertex.scale * (BASELINE + (i - (len(label.lines) - 1) / 2) * LINE_HEIGHT)
            yield rf"\node[{style}] at {self._point(baseline)} {{\labelline{{{room}}}{{{tex.escape(line)}}}}};"
