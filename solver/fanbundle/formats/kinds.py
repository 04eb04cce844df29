"""The kinds of file that the commands write. A new picture format is one more row of `PICTURES`."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

from fanbundle.model.drawing import Drawing

_HEAD = 2000


class Kind(NamedTuple):
    name: str
    suffixes: tuple[str, ...]
    mark: bytes
    """A pattern for the start of such a file, as we write it."""
    content: Callable[[Any], str | bytes | Iterable[str]] = str

    def made(self, path: Path) -> bool:
        with path.open("rb") as file:
            return bool(re.match(self.mark, file.read(_HEAD), re.DOTALL))


_JSON = rb'\s*\{\s*"format":\s*"fanbundle-'
CERTIFICATE = Kind("a certificate", (".json",), _JSON + b"drawing/", lambda drawing: drawing.to_json() + "\n")
CHECKPOINT = Kind("a checkpoint", (".json",), _JSON + b"checkpoint/")
PROOF = Kind("a proof folder", (), _JSON + b"proof/")
FORMULA = Kind("a formula", (".cnf", ".dimacs"), rb"c Has this graph ", iter)
PICTURES = {
    "svg": Kind("an SVG picture", (".svg",), rb"(<\?xml[^>]*>\s*)?<svg", Drawing.to_svg),
    "tikz": Kind("a TikZ picture", (".tex", ".tikz"), rb"% .*\\fanbundleend", Drawing.to_tikz),
    "graphml": Kind("a planarization", (".graphml",), rb'<\?xml(?=.*"kind")(?=.*"curve")', Drawing.to_graphml),
}

TELLING_SUFFIXES = {suffix for kind in (CERTIFICATE, FORMULA, *PICTURES.values()) for suffix in kind.suffixes} | {
    *(".pdf", ".png", ".jpg", ".jpeg", ".gif", ".webp", ".eps", ".ps", ".ipe", ".svgz"),
    *(".g6", ".s6", ".gml", ".dot", ".gv", ".csv", ".tsv", ".gz", ".xz", ".bz2", ".zip"),
}
"""A name that ends so promises a format. Any other name suits every kind."""


def picture_named(path: Path) -> Kind | None:
    return next((kind for kind in PICTURES.values() if path.suffix.lower() in kind.suffixes), None)
