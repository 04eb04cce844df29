"""The reductions from 3-Partition to drawings with a fixed rotation. See docs/hardness.md."""

from collections.abc import Sequence

from fanbundle.generate import one_sided_reduction, two_sided_reduction
from fanbundle.generate.partition import Groups, Partition
from fanbundle.generate.sizes import require_size
from fanbundle.model.drawing import Drawing
from fanbundle.model.question import Question


def barrier(copies: int, *, sides: int = 1) -> Drawing:
    """A row of copies of the barrier gadget: the paper's H with one side, and our T with two.

    Parameters
    ----------
    copies : int
        1 or more.
    sides : 1 or 2

    Returns
    -------
    Drawing
        It is a barrier only while its rotation is kept.

    Raises
    ------
    InputError
        If an argument is bad.

    Examples
    --------
    >>> barrier(1, sides=2)
    <Drawing: 2-sided, general, 6 vertices, 14 edges, 6 crossings>
    """
    require_size("barrier", copies, 1, letter="copies")
    return one_sided_reduction.barrier(copies) if _is_one(sides) else two_sided_reduction.barrier(copies)


def three_partition(numbers: Sequence[int], k: int | None = None, *, sides: int = 1) -> dict[str, list[str]]:
    """The rotation system that an instance of 3-Partition reduces to.

    Parameters
    ----------
    numbers : sequence of int
        3m numbers from 2 up, with the sum mB.
    k : int, optional
        The size of a dense cell, more than B. The default is B².
    sides : 1 or 2

    Returns
    -------
    dict
        Each vertex's neighbours, clockwise, as `decide` takes them for `rotation`.

    Raises
    ------
    InputError
        If an argument is bad, or the graph would be too large.

    Examples
    --------
    >>> len(three_partition([2, 2, 4, 2, 3, 3], k=9))
    944
    """
    reduction = _reduction(numbers, k, sides)
    labels = reduction.labels
    return {label: [labels[w] for w in around] for label, around in zip(labels, reduction.rotation)}


def three_partition_drawing(
    numbers: Sequence[int], solution: Groups, k: int | None = None, *, sides: int = 1
) -> Drawing:
    """A drawing with the rotation that `three_partition` gives.

    Parameters
    ----------
    numbers, k, sides
        As for `three_partition`.
    solution : sequence of triples
        The numbers in m triples, each with the sum B.

    Returns
    -------
    Drawing

    Raises
    ------
    InputError
        As for `three_partition`, or if `solution` is none.

    Examples
    --------
    >>> three_partition_drawing([2, 2, 4, 2, 3, 3], [[2, 2, 4], [2, 3, 3]], k=9, sides=2)
    <Drawing: 2-sided, general, ...>
    """
    return _reduction(numbers, k, sides).draw(solution)


def _reduction(
    numbers: Sequence[int], k: int | None, sides: int
) -> one_sided_reduction.Reduction | two_sided_reduction.Reduction:
    kind = one_sided_reduction.Reduction if _is_one(sides) else two_sided_reduction.Reduction
    return kind(Partition(numbers, k))


def _is_one(sides: int) -> bool:
    """`Question` refuses anything but 1 and 2."""
    return Question(sides).sides == 1
