"""Setting the components of a picture side by side."""

from math import sqrt

import numpy as np

from fanbundle.render.mesh import Points

_TURNS = np.exp(1j * np.linspace(0, np.pi, 90, endpoint=False))
_GAP = 22.0
_ASPECT = 1.5


def flat(outline: Points) -> complex:
    """The turn that makes these points least tall."""
    return complex(_TURNS[np.ptp((outline[:: len(outline) // 2000 + 1, None] * _TURNS).imag, axis=0).argmin()])


def pack(outlines: list[Points], margins: list[float]) -> list[tuple[complex, complex]]:
    """A turn and a shift for each component, that lay it flat and set it in a row, tall ones first."""
    turns, centres, sizes = [], [], []
    for outline, margin in zip(outlines, margins):
        turn = flat(outline)
        x, y = (outline * turn).real, (outline * turn).imag
        turns.append(turn)
        centres.append(complex(x.min() + x.max(), y.min() + y.max()) / 2)
        sizes.append(complex(np.ptp(x), np.ptp(y)) + float(2 * margin + _GAP) * (1 + 1j))
    width = max(sqrt(_ASPECT * sum(size.real * size.imag for size in sizes)), *(size.real for size in sizes))
    shifts = [0j] * len(sizes)
    left = top = height = 0.0
    for i in sorted(range(len(sizes)), key=lambda i: -sizes[i].imag):
        if left + sizes[i].real / 2 > width:
            left, top, height = 0.0, top + height, 0.0
        height = max(height, sizes[i].imag)
        shifts[i] = complex(left + sizes[i].real / 2, top + height / 2) - centres[i]
        left += sizes[i].real
    return list(zip(turns, shifts))
