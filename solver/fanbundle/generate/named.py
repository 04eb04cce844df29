"""Drawings of two graphs that the paper names."""

from fanbundle.generate.canvas import Canvas, backward, direct, forward
from fanbundle.generate.two_sided import petals
from fanbundle.model.drawing import Drawing


def d12() -> Drawing:
    """The dodecahedron with a pentagram in each face: 2-sided, with 90 edges, numbered as the name D12 is.

    Returns
    -------
    Drawing

    Examples
    --------
    >>> d12()
    <Drawing: 2-sided, general, 20 vertices, 90 edges, 60 crossings>
    """
    belt = [[v, (v + 1) % 10, (v + 2) % 10, 10 + (v + 2) % 10, 10 + v] for v in range(10)]
    canvas = Canvas()
    for face in (*belt[::2], *(face[::-1] for face in belt[1::2]), range(10, 20, 2), range(19, 10, -2)):
        canvas.fill(face, petals(5))
    return canvas.general(2, range(20))


# Three faces, clockwise. In each, a port of an a-vertex and the ports that it is joined to: < is a backward bundle
# and > a forward one.
_K4_12 = {
    "a1 b1 b2 b3 b4 b5 b6 b7 a2": {
        "a1>": "b2<",
        "a1": "b3<",
        "a1<": "b4> b5< b6< b7<",
        "a2>": "b2> b3< b4< b5<",
        "a2<": "b6>",
    },
    "a3 b12 b11 b10 b9 b8 b7 b6 a4": {
        "a3>": "b11<",
        "a3<": "b10> b9< b8< b7< b6>",
        "a4>": "b12< b11< b10< b9<",
        "a4<": "b8> b7<",
    },
    "b1 a1 a2 b7 b8 b9 b10 b11 b12 a3 a4 b6 b5 b4 b3 b2": {
        "a1<": "b12>",
        "a1>": "b8> b9< b10< b11<",
        "a2<": "b10> b11< b12< a3< b1>",
        "a2": "b9<",
        "a2>": "b8<",
        "a3<": "b1>",
        "a3>": "b5> b4< b3< b2<",
        "a4<": "b3> b2< b1",
        "a4": "b5< b4<",
    },
}


def k4_12_with_paths() -> Drawing:
    """K4,12 with the paths a1 … a4 and b1 … b12: 2-sided, with 62 edges.

    Returns
    -------
    Drawing

    Examples
    --------
    >>> k4_12_with_paths()
    <Drawing: 2-sided, general, 16 vertices, 62 edges, 17 crossings>
    """
    labels = [*(f"a{i}" for i in range(1, 5)), *(f"b{i}" for i in range(1, 13))]
    canvas = Canvas()
    for boundary, fans in _K4_12.items():
        face = boundary.split()
        kinds = {"<": backward, "": direct, ">": forward}
        port = {label + sign: kind(corner) for corner, label in enumerate(face) for sign, kind in kinds.items()}
        chords = [(port[near], port[far]) for near, fan in fans.items() for far in fan.split()]
        canvas.fill([labels.index(label) for label in face], chords)
    return canvas.general(2, labels)
