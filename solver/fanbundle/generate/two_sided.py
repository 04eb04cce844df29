"""The 2-sided families. docs/constructions.md describes them."""

from collections.abc import Iterator
from itertools import pairwise

from fanbundle.formats.limits import check_size
from fanbundle.generate.canvas import Canvas, Chord, backward, corner_of, direct, forward
from fanbundle.generate.sizes import require_size
from fanbundle.model.drawing import Drawing


def water_lily(n: int) -> Drawing:
    """2-sided outer, with 4n - 9 edges.

    Parameters
    ----------
    n : int
        The vertices: 6 or more.

    Returns
    -------
    Drawing

    Raises
    ------
    InputError
        If the family has no such member.

    Examples
    --------
    >>> water_lily(9)
    <Drawing: 2-sided, outer, 9 vertices, 27 edges, 9 crossings>
    """
    require_size("water-lily", n, 6)
    canvas = Canvas()
    canvas.fill(range(n), petals(n) + _zigzags(0, n // 3, 2 * n // 3, n))
    return canvas.outer(2, list(range(n)))


def double_water_lily(n: int) -> Drawing:
    """2-sided, with 6n - 18 edges: a water lily inside a cycle, and its zigzags again outside.

    Parameters
    ----------
    n : int
        The vertices: 10 or more.

    Returns
    -------
    Drawing

    Raises
    ------
    InputError
        If the family has no such member.

    Examples
    --------
    >>> double_water_lily(10)
    <Drawing: 2-sided, general, 10 vertices, 42 edges, 15 crossings>
    """
    require_size("double-water-lily", n, 10)
    check_size(n, 6 * n - 18)
    if n >= 12:
        zigzags, outside = _zigzags(0, n // 3, 2 * n // 3, n), [(2 - v) % n for v in range(n)]
        # The outer face runs the other way round, so the turned copy is its mirror image.
        copy = [(-p, -q) for p, q in zigzags]
    else:
        # Three even arcs leave no room for a copy. Uneven ones do, for a reflected copy.
        zigzags, outside = _zigzags(0, 2, 5, n), [(4 - v) % n for v in range(n)]
        copy = zigzags
    canvas = Canvas()
    canvas.fill(range(n), petals(n) + zigzags)
    canvas.fill(outside, copy)
    return canvas.general(2, range(n))


def petals(n: int) -> list[Chord]:
    """The edges between corners at distance 2."""
    return [(forward(corner), backward(corner + 2)) for corner in range(n)]


def _zigzags(*cuts: int) -> list[Chord]:
    """Across each arc between two cuts, from its ends inwards. Shorter chords would repeat a side or a petal."""
    return [(p, q) for arc in pairwise(cuts) for p, q in _zigzag(*arc) if corner_of(q) - corner_of(p) >= 3]


def _zigzag(low: int, high: int) -> Iterator[Chord]:
    while high - low >= 2:
        yield forward(low), forward(high)
        yield forward(low), backward(high + 1)
        yield backward(low + 2), backward(high + 1)
        yield forward(low + 1), backward(high + 1)
        low, high = low + 1, high - 1


def layered_lily(n: int) -> Drawing:
    """2-sided 2-layer, with 2n - 4 edges: lower vertex i meets upper vertices i - 1 to i + 2.

    Parameters
    ----------
    n : int
        The vertices: 4 or more.

    Returns
    -------
    Drawing

    Raises
    ------
    InputError
        If the family has no such member.

    Examples
    --------
    >>> layered_lily(8)
    <Drawing: 2-sided, 2-layer, 8 vertices, 12 edges, 5 crossings>
    """
    require_size("layered-lily", n, 4)
    upper, lower = list(range(n - n // 2)), list(range(n - 1, n - 1 - n // 2, -1))
    chords = []
    for i, v in enumerate(lower):
        # Clockwise is leftwards in the lower layer, so there the backward bundle points to the right.
        rungs = (forward(v), forward(i - 1)), (backward(v), forward(i))
        for p, q in (*rungs, (backward(v), backward(i + 2)), (backward(v), forward(i + 1))):
            if 0 <= corner_of(q) < len(upper) and (v, corner_of(q)) not in ((lower[0], 0), (lower[-1], upper[-1])):
                chords.append((p, q))
    canvas = Canvas()
    canvas.fill(range(n), chords)
    return canvas.two_layer(2, lower, upper)


_BLOCK = [
    # The corners 0 to 4 are the upper layer from the left, and 5 to 9 the lower one from the right.
    # The left K3,3, on 0, 1, 2 and 7, 8, 9:
    (backward(0), direct(8)),
    (backward(0), forward(7)),
    (direct(1), forward(9)),
    (backward(2), forward(9)),
    (backward(2), backward(8)),
    (forward(1), backward(8)),
    (forward(1), direct(7)),
    # The edge that is in neither:
    (forward(1), forward(6)),
    # The right K3,3, on 2, 3, 4 and 5, 6, 7:
    (direct(2), forward(6)),
    (backward(3), forward(6)),
    (backward(3), backward(7)),
    (forward(2), backward(7)),
    (forward(2), backward(5)),
    (direct(3), backward(5)),
    (forward(4), backward(7)),
    (forward(4), direct(6)),
]


def block_chain(n: int) -> Drawing:
    """2-sided 2-layer, with (17n - 26)/8 edges: 18-edge blocks that share their end edges.

    Parameters
    ----------
    n : int
        The vertices: 10, 18, 26, …

    Returns
    -------
    Drawing

    Raises
    ------
    InputError
        If the family has no such member.

    Examples
    --------
    >>> block_chain(18)
    <Drawing: 2-sided, 2-layer, 18 vertices, 35 edges, 12 crossings>
    """
    require_size("block-chain", n, 10, step=8)
    upper, lower = list(range(n // 2)), list(range(n // 2, n))
    canvas = Canvas()
    for left in range(0, n // 2 - 1, 4):
        canvas.fill(upper[left : left + 5] + lower[left : left + 5][::-1], _BLOCK)
    return canvas.two_layer(2, lower, upper)
