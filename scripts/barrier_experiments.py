"""Ask the SAT encoding whether the barrier gadget forces what the hardness proof says. See docs/hardness.md.

Each line is a claim, and either "holds", after a complete search, or "fails", with a checked drawing.
"""

import argparse
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import networkx as nx
from pysat.solvers import Solver

from fanbundle import Drawing, check
from fanbundle.generate.hardness import Barriers
from fanbundle.model.graph import Graph
from fanbundle.model.question import Question
from fanbundle.runtime.files import write_text
from fanbundle.sat.translation import drawing_of, instance_of
from fanbundle_encodings.encoding import Encoding
from fanbundle_encodings.formula import FALSE

QUESTION = Question(sides=1, fixed=True)
BOUNDARY = ("ab", "bc", "cd", "de", "ef", "fa")
INNER = ("ac", "ag", "bf", "bg", "ce", "df", "dg", "eg", "cg", "fg")

Pair = Sequence[str]
Finding = tuple[str, Drawing | None]


class Drawings:
    """The 1-sided drawings of a rotation system. An edge is a pair of labels, and so is its end at the first."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.instance = instance_of(graph, QUESTION)
        self.encoding = Encoding(self.instance)
        self.cross = self.encoding.bundles.cross
        self.solver = Solver("cadical195", self.encoding.formula.clauses)
        self.variables = self.encoding.formula.variables

    def ends_cross(self, first: Pair, second: Pair) -> int:
        a, b = (self.instance.end[self.graph.labels.index(u), self.graph.labels.index(v)] for u, v in (first, second))
        return self.cross[a][b]

    def edges_cross(self, these: Iterable[Pair], those: Sequence[Pair]) -> list[int]:
        return [self.ends_cross(e[::s], f[::t]) for e in these for f in those for s in (1, -1) for t in (1, -1)]

    def base_edge_is_bundled(self) -> list[int]:
        """The ways in which a bundle can hold the edge to the anchor of the bundle that it crosses."""
        anchor = self.instance.anchor
        return [self.cross[a][b] for a in range(len(anchor)) for b in self.instance.ends_at[anchor[a ^ 1]]]

    def find(self, one_of: Sequence[int] | None = None, none_of: Iterable[int] = ()) -> Drawing | None:
        assumptions = [-literal for literal in set(none_of)]
        if one_of is not None:
            self.variables += 1
            self.solver.add_clause([-self.variables, *one_of])
            assumptions.append(self.variables)
        while self.solver.solve(assumptions):
            found = self.encoding.examine(set(self.solver.get_model()).__contains__)
            if not isinstance(found, list):
                drawing = drawing_of(self.graph, QUESTION, self.instance, found)
                check(drawing)
                return drawing
            for lemma in found:
                self.solver.append_formula(self.encoding.clauses_of(lemma))
        return None

    def least(self) -> Iterator[Drawing]:
        """Drawings such that every drawing has all the crossing pairs of one of them. This uses up the solver."""
        literals = {literal for row in self.cross for literal in row} - {FALSE}
        while drawing := self.find():
            self.solver.add_clause([-literal for literal in literals.intersection(self.solver.get_model())])
            yield drawing


def gadget(copies: int, i: int = 0, closed: bool = False) -> Graph:
    """A barrier whose copy i has the paper's labels."""
    barriers = Barriers()
    barriers.add("", copies, closed)
    names = dict(zip([f"t{i}", f"t{i + 1}", f"m{i + 1}", f"b{i + 1}", f"b{i}", f"m{i}", f"g{i}"], "abcdefg"))
    return Graph([names.get(label, label) for label in barriers.labels], barriers.rotation(), embedded=True)


def with_path(graph: Graph, start: str, end: str, length: int) -> Graph:
    """Add the path start, p1, p2, …, end, which leaves both boundary vertices on the outside."""
    labels = [*graph.labels, *(f"p{i}" for i in range(1, length))]
    rotation = [list(around) for around in graph.neighbours] + [[] for _ in range(length - 1)]
    for u, v in pairwise([labels.index(start), *range(graph.n, len(labels)), labels.index(end)]):
        rotation[u].append(v)
        rotation[v].append(u)
    return Graph(labels, rotation, embedded=True)


def without(graph: Graph, edges: Iterable[Pair]) -> Graph:
    gone = {frozenset(map(graph.labels.index, edge)) for edge in edges}
    rotation = [[w for w in around if {v, w} not in gone] for v, around in enumerate(graph.neighbours)]
    return replace(graph, neighbours=rotation)


def claims_on_crossings(name: str, graph: Graph) -> Iterator[Finding]:
    drawings = Drawings(graph)
    edges = [(str(graph.labels[u]), str(graph.labels[v])) for u, v in graph.edges()]
    boundary_crossed = drawings.edges_cross(BOUNDARY, edges)
    named = [
        drawings.ends_cross(e, f)
        for these, those in ((("ac", "ag"), ("bf", "bg")), (("df", "dg"), ("ec", "eg")))
        for e in these
        for f in those
    ]
    not_named = [-literal for literal in named]
    for reading, barred in ("", []), (", no base edge in a bundle", drawings.base_edge_is_bundled()):
        yield f"{name}{reading}: its boundary edges are uncrossed", drawings.find(boundary_crossed, barred)
        yield f"{name}{reading}: its named bundles cross", drawings.find(not_named, barred)
    yield f"{name}, boundary uncrossed: its named bundles cross", drawings.find(not_named, boundary_crossed)


def is_linked(drawing: Drawing, labels: str) -> bool:
    """Whether the crossed edges, which nothing else can cross, hold these vertices in one connected piece."""
    crossed = nx.empty_graph(len(drawing.vertices))
    for first, second in drawing.crossings:
        nx.add_path(crossed, [first.anchor, *first.tips, second.anchor, *second.tips])
    vertices = [drawing.vertices.index(label) for label in labels]
    return set(vertices) <= nx.node_connected_component(crossed, vertices[0])


def claims_on_links() -> Iterator[Finding]:
    least = list(Drawings(gadget(1)).least())
    for labels in "abdeg", "abcdefg":
        yield f"H: crossed edges link {', '.join(labels)}", next((d for d in least if not is_linked(d, labels)), None)


def claims_on_entering() -> Iterator[Finding]:
    drawings = Drawings(with_path(gadget(1), "a", "e", 5))
    path = list(pairwise(["a", "p1", "p2", "p3", "p4", "e"]))
    entering = drawings.edges_cross(path[1:-1], INNER)
    ends_crossed = drawings.edges_cross([path[0], path[-1]], [*BOUNDARY, *INNER, *path])
    yield "H: no path crosses an inner edge", drawings.find(entering, ends_crossed)
    yield (
        "H, no base edge in a bundle: no path crosses an inner edge",
        drawings.find(entering, ends_crossed + drawings.base_edge_is_bundled()),
    )
    # One crossing takes the path both in and out, so it cannot leave by the edge that it entered by.
    others_crossed = drawings.edges_cross(path[:2] + path[3:], [*BOUNDARY, *INNER, *path])
    yield "H: a path leaves by the edge that it entered by", drawings.find(entering, others_crossed)


def claims_on_passing(copies: int, length: int) -> Iterator[Finding]:
    ring = gadget(copies, closed=True)
    claim = f"no path of {length} edges leads from the outside to the inside"
    yield f"ring of {copies}: {claim}", Drawings(with_path(ring, "a", "e", length)).find()
    yield (
        f"control, the ring without one copy's named bundles: {claim}",
        Drawings(with_path(without(ring, INNER[:8]), "a", "e", length)).find(),
    )


def findings(copies: int, length: int) -> Iterator[Finding]:
    yield from claims_on_crossings("H", gadget(1))
    yield from claims_on_crossings("first of three copies", gadget(3, 0))
    yield from claims_on_crossings("second of three copies", gadget(3, 1))
    yield from claims_on_links()
    yield from claims_on_entering()
    yield from claims_on_passing(copies, length)


def describe(drawing: Drawing) -> str:
    labels = [str(label) for label in drawing.vertices]
    return "; ".join(
        " x ".join(f"{labels[anchor]}:{','.join(labels[tip] for tip in tips)}" for anchor, tips in crossing)
        for crossing in drawing.crossings
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--copies", type=int, default=3, help="copies of H in the ring (default: 3)")
    parser.add_argument("--length", type=int, default=8, help="edges of the path through the ring (default: 8)")
    parser.add_argument("--certificates", type=Path, metavar="FOLDER", help="where to write the drawings")
    arguments = parser.parse_args()
    if arguments.copies < 3 or arguments.length < 2:
        parser.error("a ring needs 3 copies, and the path 2 edges")
    for number, (claim, drawing) in enumerate(findings(arguments.copies, arguments.length), 1):
        print(f"{number}. {claim}: " + (f"fails\n   {describe(drawing)}" if drawing else "holds"), flush=True)
        if drawing and arguments.certificates:
            arguments.certificates.mkdir(parents=True, exist_ok=True)
            write_text(arguments.certificates / f"{number}.json", drawing.to_json() + "\n")


if __name__ == "__main__":
    main()
