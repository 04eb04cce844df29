"""The 1-sided families. docs/constructions.md describes them."""

from collections.abc import Iterator

from fanbundle.errors import InputError
from fanbundle.formats.limits import check_size
from fanbundle.generate.canvas import PENTAGON, SQUARE, Canvas, crossed_fans
from fanbundle.generate.sizes import require_size
from fanbundle.model.drawing import Drawing

LOWER, UPPER = 0, 1
_LEGGED_PENTAGON = crossed_fans(7, (1, 2, 3), (3, 4, 5))


def pentagonal(n: int) -> Drawing:
    """1-sided, with (13n - 26)/3 edges: a strip of pentagons on each side of a cycle.

    Parameters
    ----------
    n : int
        The vertices: 8, 11, 14, …

    Returns
    -------
    Drawing

    Raises
    ------
    InputError
        If the family has no such member.

    Examples
    --------
    >>> pentagonal(8)
    <Drawing: 1-sided, general, 8 vertices, 26 edges, 4 crossings>
    """
    require_size("pentagonal", n, 8, step=3)
    canvas = Canvas()
    for face in _strip(n):
        canvas.fill(face, PENTAGON)
        # Turned by two vertices, the second strip repeats no edge of the first.
        canvas.fill([(v + 2) % n for v in reversed(face)], PENTAGON)
    return canvas.general(1, range(n))


def outer_pentagonal(n: int) -> Drawing:
    """1-sided outer, with (8n - 13)/3 edges: one strip of pentagons.

    Parameters
    ----------
    n : int
        The vertices: 5, 8, 11, …

    Returns
    -------
    Drawing

    Raises
    ------
    InputError
        If the family has no such member.

    Examples
    --------
    >>> outer_pentagonal(8)
    <Drawing: 1-sided, outer, 8 vertices, 17 edges, 2 crossings>
    """
    require_size("outer-pentagonal", n, 5, step=3)
    canvas = Canvas()
    for face in _strip(n):
        canvas.fill(face, PENTAGON)
    return canvas.outer(1, list(range(n)))


def _strip(n: int) -> Iterator[list[int]]:
    """Pentagons that tile an n-gon. Each takes two vertices from one end of 0 … n - 1 and one from the other."""
    low, high = 0, n - 1
    for index in range(n // 3):
        if index % 2 == 0:
            yield [high, low, low + 1, low + 2, high - 1]
            low, high = low + 2, high - 1
        else:
            yield [low + 1, high - 2, high - 1, high, low]
            low, high = low + 1, high - 2


def k23_chain(n: int) -> Drawing:
    """1-sided 2-layer, with (5n - 7)/3 edges: copies of K2,3 that share their end edges.

    Parameters
    ----------
    n : int
        The vertices: 5, 8, 11, …

    Returns
    -------
    Drawing

    Raises
    ------
    InputError
        If the family has no such member.

    Examples
    --------
    >>> k23_chain(8)
    <Drawing: 1-sided, 2-layer, 8 vertices, 11 edges, 2 crossings>
    """
    require_size("k23-chain", n, 5, step=3)
    return baby_snake("u", n // 3)


def baby_snake(cells: str, times: int = 1) -> Drawing:
    """1-sided 2-layer: a row of cells, each of which shares an edge with the next.

    Parameters
    ----------
    cells : str
        From left to right. `s` is a K2,2; `u` and `l` are a K2,3 with three upper or three lower vertices.
    times : int
        How often the word is repeated.

    Returns
    -------
    Drawing

    Raises
    ------
    InputError
        If the family has no such member.

    Examples
    --------
    >>> baby_snake("sul", 2)
    <Drawing: 1-sided, 2-layer, 18 vertices, 27 edges, 6 crossings>
    """
    return _chain("baby-snake", cells, times, letters="sul")


def stegosaurus(cells: str, times: int = 1) -> Drawing:
    """1-sided 2-layer: as `baby_snake`, with cut vertices and legs.

    Parameters
    ----------
    cells : str
        As for `baby_snake`. `U` and `L` are `u` and `l` with a leg at both anchors. `^` and `_` start a new snake at
        the last upper or lower vertex; each repetition of the sign adds a leg there.
    times : int
        How often the word is repeated.

    Returns
    -------
    Drawing

    Raises
    ------
    InputError
        If the family has no such member.

    Examples
    --------
    >>> stegosaurus("Us^lu")
    <Drawing: 1-sided, 2-layer, 16 vertices, 22 edges, 4 crossings>
    """
    return _chain("stegosaurus", cells, times, letters="sulUL^_")


def _chain(family: str, cells: str, times: int, letters: str) -> Drawing:
    if not isinstance(cells, str) or not cells or not set(cells) <= set(letters):
        raise InputError(f"{family}: the cells must be a word in the letters {' '.join(letters)}, not {cells!r}")
    require_size(family, times, 1, letter="times")
    growth = {"s": (1, 1), "u": (1, 2), "l": (2, 1), "U": (1, 4), "L": (4, 1), "^": (1, 0), "_": (0, 1)}
    check_size(2 + times * sum(sum(growth[cell]) for cell in cells))
    flowers = {3: [], 4: SQUARE, 5: PENTAGON, 7: _LEGGED_PENTAGON}
    canvas, layers = Canvas(), ([0], [1])
    for cell in cells * times:
        for layer, more in zip(layers, growth[cell]):
            n = sum(map(len, layers))
            layer.extend(range(n, n + more))
        lower, upper = (layer[-1 - more :] for layer, more in zip(layers, growth[cell]))
        # The face starts and ends in the layer that has the anchors.
        face = [lower[0], *upper, *lower[:0:-1]] if len(upper) >= len(lower) else [upper[-1], *lower[::-1], *upper[:-1]]
        canvas.fill(face, flowers[len(face)])
    return canvas.two_layer(1, *layers)


def triconnected_outer(n: int, k: int | None = None, extra: str = "both") -> Drawing:
    """1-sided outer and triconnected: the path v_1 … v_n, with v_n joined to v_2 … v_k-1 and v_1 to v_k … v_n-1.

    Parameters
    ----------
    n : int
        The vertices: 5 or more. v_i is the vertex i - 1.
    k : int, optional
        The default is the middle.
    extra : "both", "base", "shared" or "none"
        "base" adds the edge v_1 v_n, and "shared" the edge v_n v_k.

    Returns
    -------
    Drawing

    Raises
    ------
    InputError
        If the family has no such member.

    Examples
    --------
    >>> triconnected_outer(7)
    <Drawing: 1-sided, outer, 7 vertices, 13 edges, 1 crossings>
    """
    require_size("triconnected-outer", n, 5)
    k = (n + 1) // 2 if k is None else k
    if extra not in ("both", "base", "shared", "none"):
        raise InputError(f"triconnected-outer: the extra edges are both, base, shared or none, not {extra!r}")
    base, shared = extra in ("both", "base"), extra in ("both", "shared")
    # v_1 and v_n need degree 3, and v_n v_n-1 is on the path already.
    least, most = 3 if base or shared else 4, n - 1 if extra == "base" else n - 2
    if type(k) is not int or not least <= k <= most:
        sizes = f"k runs from {least} to {most}" if least <= most else "n is at least 6"
        raise InputError(f"triconnected-outer has no member with n = {n}, k = {k} and extra = {extra}; {sizes}")
    canvas = Canvas()
    canvas.fill(range(n), crossed_fans(n, range(1, k - 1 + shared), range(k - 1, n - 1)))
    return canvas.outer(1, list(range(n)), missing=[] if base else [(0, n - 1)])
