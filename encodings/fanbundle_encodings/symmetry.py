"""Of the base graphs that automorphisms map to each other, only the greatest needs to be searched."""

from collections.abc import Sequence

from fanbundle_encodings.bundles import Bundles
from fanbundle_encodings.formula import TRUE
from fanbundle_encodings.instance import Instance, Pair

Permutation = Sequence[int]
_COMPARED_PAIRS = 100


def pairs_in_order(n: int) -> list[Pair]:
    """Base graphs are compared, and split into cases, as strings of bits in this order."""
    return [(u, v) for v in range(n) for u in range(v)]


def is_automorphism(instance: Instance, image: Permutation) -> bool:
    """Whether `image` keeps the edges, and the layers if there are any."""
    return (
        sorted(image) == list(range(instance.n))
        and all((image[u], image[v]) in instance.end for u, v in instance.edges)
        and all(instance.layer[image[v]] == layer for v, layer in enumerate(instance.layer))
    )


def base_graph_is_greatest(bundles: Bundles, image: Permutation) -> None:
    """The base graph is not less than its image under an automorphism."""
    if bundles.instance.fixed or not is_automorphism(bundles.instance, image):
        raise ValueError("a symmetry is no automorphism of the question")
    formula, base = bundles.formula, bundles.base
    compared: dict[frozenset[int], tuple[int, int]] = {}
    for u, v in pairs_in_order(bundles.instance.n):
        own, mapped = base[u][v], base[image[u]][image[v]]
        if own != mapped and len(compared) < _COMPARED_PAIRS:
            compared.setdefault(frozenset((own, mapped)), (own, mapped))
    tied = TRUE
    for own, mapped in compared.values():
        formula.add(-tied, own, -mapped)
        still_tied = formula.variable()
        formula.add(-tied, own, still_tied)
        formula.add(-tied, -mapped, still_tied)
        tied = still_tied
