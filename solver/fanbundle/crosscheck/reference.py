"""The answers of the two complete engines, with no recognizer, bound or other shortcut in their way."""

from collections.abc import Iterable
from functools import partial
from typing import Literal, NamedTuple

from fanbundle.crosscheck.shrinking import subgraphs
from fanbundle.errors import CheckError
from fanbundle.formats.canonical import canonical
from fanbundle.formats.graph6 import from_graph6
from fanbundle.model.checker import check
from fanbundle.model.drawing import Drawing
from fanbundle.model.graph import Graph
from fanbundle.model.question import Layout, Question
from fanbundle.runtime.runner import Runner
from fanbundle.runtime.scheduler import Scheduler
from fanbundle.sat import complete


class Answers(NamedTuple):
    """Each is "yes", "no", or what went wrong."""

    sat: str
    cpsat: str
    inherited: bool = False
    """Whether these are the two noes of a subgraph."""


def answer_of(drawing: Drawing | None, graph: Graph, layout: Layout) -> str:
    """A yes counts only with a valid drawing of this very graph."""
    if drawing is None:
        return "no"
    try:
        check(drawing)
    except CheckError as error:
        return f"an invalid drawing ({error})"
    if (drawing.sides, drawing.layout) != (1, layout):
        return f"a {drawing.sides}-sided {drawing.layout} drawing"
    drawn = Graph(drawing.vertices, drawing.rotation)
    return "yes" if _by_label(drawn) == _by_label(graph) else "a drawing of another graph"


def _by_label(graph: Graph) -> dict[object, set[object]]:
    return {label: {graph.labels[w] for w in around} for label, around in zip(graph.labels, graph.neighbours)}


def _solve(layout: Layout, graph6: str) -> Answers:
    def ask(solver: Literal["sat", "cpsat"]) -> str:
        try:
            return answer_of(complete.solve(graph, Question(1, layout), solver), graph, layout)
        except CheckError as error:
            return f"an invalid drawing ({error})"

    graph = from_graph6(graph6)
    return Answers(ask("sat"), ask("cpsat"))


class Reference:
    """Remembers the answers for one layout, by canonical form."""

    def __init__(self, layout: Layout, runner: Runner) -> None:
        self.layout = layout
        self.scheduler = Scheduler(runner)
        self.known: dict[str, Answers] = {}

    def settle(self, forms: Iterable[str], *, inherit: bool) -> None:
        """With `inherit`, the engines are spared a graph if both have refuted it with a vertex or an edge less."""
        new = [form for form in dict.fromkeys(forms) if form not in self.known]
        if inherit:
            self.known |= {form: Answers("no", "no", inherited=True) for form in new if self._has_refuted_part(form)}
        waiting = [form for form in new if form not in self.known]
        self.known |= self.scheduler.each(lambda form: partial(_solve, self.layout, form), waiting)

    def _has_refuted_part(self, form: str) -> bool:
        return any(self.known.get(canonical(part), ())[:2] == ("no", "no") for part in subgraphs(from_graph6(form)))

    def answers(self, graph: Graph) -> Answers:
        form = canonical(graph)
        self.settle([form], inherit=False)
        return self.known[form]
