"""A graph together with its question, and random ones that are small and yet often have no drawing."""

from collections.abc import Hashable
from dataclasses import replace
from itertools import combinations, product
from random import Random
from typing import NamedTuple

from fanbundle.crosscheck.members import shuffled
from fanbundle.formats.canonical import canonical
from fanbundle.model.graph import Graph
from fanbundle.model.question import Question
from fanbundle_encodings.moves import Move

_PLANE_EDGES = {"general": (3, 6), "outer": (2, 3), "2-layer": (1, 1)}
"""With no crossing there are at most a n - b edges."""


class Case(NamedTuple):
    graph: Graph
    question: Question

    @property
    def is_plain(self) -> bool:
        """Whether only the graph's isomorphism class matters."""
        named = any(restriction.names_vertices for restriction in self.question.restrictions)
        return not (named or self.question.fixed) and Move.SYMMETRY in self.question.moves

    @property
    def key(self) -> Hashable:
        """Cases with one key have one answer."""
        return canonical(self.graph) if self.is_plain else tuple(map(tuple, self.graph.neighbours)), self.question

    def part(self, graph: Graph) -> "Case":
        """The case for a subgraph whose labels are this graph's indices."""
        return Case(replace(graph, labels=range(graph.n)), self.question.on(graph))


def crowded_graph(n: int, question: Question, rng: Random) -> Graph:
    """With about as many edges as fit without a crossing, or some more, and in a random rotation."""
    pairs = list(
        product(range(n // 2), range(n // 2, n)) if question.layout == "2-layer" else combinations(range(n), 2)
    )
    slope, offset = _PLANE_EDGES[question.layout]
    plane = max(slope * n - offset, 1)
    return shuffled(n, rng.sample(pairs, min(len(pairs), rng.randint(plane - 1, plane + slope * n // 3))), rng)


def restricted_case(question: Question, rng: Random) -> Case:
    """On 5 to 7 vertices, with some edges uncrossed and often with a bundle limit.

    Without those, the smallest no of the 2-sided general model has 10 vertices, far too many for the literal formula.
    """
    graph = crowded_graph(rng.choice((6, 7, 7) if question.layout == "2-layer" else (5, 6, 6)), question, rng)
    share = rng.uniform(0.4, 0.9) if question.layout == "general" else rng.uniform(0, 0.6)
    uncrossed = [edge for edge in graph.edges() if rng.random() < share]
    limit = question.max_bundle or rng.choice((None, None, 1, 2))
    return Case(graph, question.under(graph, uncrossed=uncrossed, max_bundle=limit))
