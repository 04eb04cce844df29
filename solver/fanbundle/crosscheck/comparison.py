"""One class's recognizer, or a researcher's algorithm, against the engines."""

from collections.abc import Callable, Iterator
from itertools import groupby
from random import Random
from typing import Any, NamedTuple

from fanbundle.crosscheck.enumeration import all_graphs, has_connectivity
from fanbundle.crosscheck.members import (
    biconnected_two_layer,
    maximal_two_layer,
    near_miss,
    shuffled,
    triconnected_outer,
    two_layer,
)
from fanbundle.crosscheck.reference import Reference, answer_of
from fanbundle.crosscheck.report import Count, Disagreement
from fanbundle.crosscheck.shrinking import shrink
from fanbundle.formats.canonical import canonical, to_igraph
from fanbundle.formats.graph6 import from_graph6, to_graph6
from fanbundle.model.drawing import Drawing
from fanbundle.model.graph import Graph
from fanbundle.model.layers import two_colour
from fanbundle.recognizers.classes import CLASSES

Algorithm = Callable[[Any], object]

SAMPLE_SIZES = range(1, 5)
"""About how many more vertices random members have than the enumerated graphs."""
MISS_ATTEMPTS = 500


class _Definition(NamedTuple):
    connectivity: int
    random_member: Callable[[int, Random], Graph]
    maximal: bool = False
    any_connectivity: bool = False
    """Whether graphs below `connectivity` can be members too. They are not enumerated."""


_DEFINITIONS = {
    "biconnected-2-layer": _Definition(2, biconnected_two_layer),
    "maximal-2-layer": _Definition(1, maximal_two_layer, maximal=True),
    "triconnected-outer": _Definition(3, triconnected_outer),
    "2-layer": _Definition(1, two_layer, any_connectivity=True),
}


class Comparison:
    """Algorithms see each graph as it is read from graph6, so that a printed graph reproduces what they did."""

    def __init__(self, name: str, algorithm: Algorithm | None, reference: Reference, seed: int) -> None:
        self.name = name
        self.algorithm = algorithm
        self.reference = reference
        self.definition = _DEFINITIONS[name]
        self.rng = Random(seed)
        self.disputed: list[Graph] = []

    def qualifies(self, graph: Graph) -> bool:
        """Whether the graph meets what the class takes for granted."""
        return has_connectivity(graph, self.definition.connectivity) and (
            self.reference.layout == "outer" or not two_colour(graph).odd_cycle
        )

    def on_all(self, max_n: int) -> Iterator[Count]:
        outer = self.reference.layout == "outer"
        for n in range(self.definition.connectivity + 1, max_n + 1):
            forms = all_graphs(n, self.definition.connectivity, bipartite=not outer)
            by_size = sorted((graph.m, form) for form in forms if self.qualifies(graph := from_graph6(form)))
            for _, batch in groupby(by_size, key=lambda item: item[0]):
                self.reference.settle((form for _, form in batch), inherit=True)
            yield self._count("all", n, (self._shuffled(from_graph6(form)) for _, form in by_size))

    def on_random(self, max_n: int, members: int) -> Iterator[Count]:
        graphs: list[Graph] = []
        while len(graphs) < 3 * members:
            member = self.definition.random_member(max(max_n, 4) + self.rng.choice(SAMPLE_SIZES), self.rng)
            if max_n < member.n <= max(max_n, 4) + 2 * max(SAMPLE_SIZES):
                graphs += [member, near_miss(member, self.rng), self._likely_miss(member)]
        return self.on_graphs("random", graphs)

    def _likely_miss(self, member: Graph) -> Graph:
        """Most changes leave a sparse graph in its class, so they go on until the recognizer rejects."""
        graph = member
        for _ in range(MISS_ATTEMPTS):
            changed = near_miss(graph, self.rng)
            if changed.n <= member.n + 2 and changed.m >= graph.m and self.qualifies(changed):
                graph = changed
                if CLASSES[self.name].test(graph).drawing is None:
                    break
        return graph

    def on_graphs(self, source: str, graphs: list[Graph]) -> Iterator[Count]:
        self.reference.settle(map(canonical, graphs), inherit=False)
        for n, group in groupby(sorted(graphs, key=lambda graph: graph.n), key=lambda graph: graph.n):
            yield self._count(source, n, group)

    def shrunk(self, graph: Graph) -> Disagreement:
        small = shrink(graph, lambda other: _is_disputed(self._answers(other)))
        return Disagreement(self.name, to_graph6(small), self._answers(small), to_graph6(graph))

    def _shuffled(self, graph: Graph) -> Graph:
        return shuffled(graph.n, graph.edges(), self.rng)

    def _count(self, source: str, n: int, graphs: Iterator[Graph]) -> Count:
        total = members = inherited = skipped = disputed = 0
        for graph in graphs:
            answers = self._answers(graph)
            total += 1
            members += answers["SAT"] == "yes"
            inherited += self.reference.answers(graph).inherited
            skipped += self.algorithm is not None and "algorithm" not in answers
            if _is_disputed(answers):
                disputed += 1
                self.disputed.append(graph)
        return Count(self.name, source, n, total, members, inherited, skipped, disputed)

    def _answers(self, graph: Graph) -> dict[str, str]:
        """Who says that the graph is a member. Where the engines differ, their answers are whether it has a drawing."""
        graph = from_graph6(to_graph6(graph))
        sat, cpsat, _ = self.reference.answers(graph)
        if sat != cpsat or sat not in ("yes", "no"):
            return {"SAT": sat, "CP-SAT": cpsat}
        qualifies = self.qualifies(graph)
        member = sat == "yes" and (qualifies or self.definition.any_connectivity) and not self._has_room(graph)
        answers = dict.fromkeys(("SAT", "CP-SAT"), "yes" if member else "no")
        if self.algorithm is None:
            answers["recognizer"] = self._ask_recognizer(graph, drawable=sat == "yes")
        elif qualifies:
            answers["algorithm"] = self._ask(self.algorithm, graph)
        return answers

    def _has_room(self, graph: Graph) -> bool:
        """Whether the class asks for maximality, and the graph has a drawing with one more edge."""
        if not self.definition.maximal or graph.n < 2:
            return False
        layer, edges = two_colour(graph).layer, list(graph.edges())
        pairs = ((u, v) for v in range(graph.n) for u in range(v) if layer[u] != layer[v])
        missing = [(u, v) for u, v in pairs if u not in graph.neighbours[v]]
        # Short cycles fit most often, and the first yes ends the search.
        distance = to_igraph(graph).distances()
        for edge in sorted(missing, key=lambda edge: distance[edge[0]][edge[1]]):
            larger = Graph.from_edges(graph.n, [*edges, edge])
            self.reference.settle([canonical(larger)], inherit=True)
            if "yes" in self.reference.answers(larger)[:2]:
                return True
        return False

    def _ask_recognizer(self, graph: Graph, drawable: bool) -> str:
        verdict = CLASSES[self.name].test(graph)
        if verdict.drawing is None and verdict.drawable not in (None, drawable):
            return f"wrong about there being a drawing ({verdict.reason})"
        return answer_of(verdict.drawing, graph, self.reference.layout)

    def _ask(self, algorithm: Algorithm, graph: Graph) -> str:
        try:
            outcome = algorithm(graph.to_networkx())
            if isinstance(outcome, Drawing):
                return answer_of(outcome, graph, self.reference.layout)
            outcome = getattr(outcome, "answer", outcome)
            return outcome if isinstance(outcome, str) else "yes" if outcome else "no"
        except Exception as error:
            return f"raised {error!r}"


def _is_disputed(answers: dict[str, str]) -> bool:
    return set(answers.values()) not in ({"yes"}, {"no"})
