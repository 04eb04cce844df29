"""The census: every minimal graph with no drawing, for one number of vertices after another.

A subgraph of a drawn graph is drawn, so a graph is a minimal no exactly if it is a no and each of its children, which
lack one edge, is a yes. Only such graphs get a complete search. The rest get a glance from the finder, or nothing.
Two walks over the graphs on n vertices lead to them, and each visits one side of the border only:

- Down from the complete graph, where nearly all graphs are drawn. A graph that a glance does not draw is a suspect, and
  its children come next. The parents of a no are noes, so every no becomes a suspect. They are settled sparsest first.
- Up from the edgeless graph, where few are. The yeses with m edges grow into every graph with m + 1 edges whose
  children are all yeses.

Both walks allow isolated vertices, which change no answer, and disconnected graphs, which some restrictions need.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import combinations
from pathlib import Path
from typing import TypeVar

from fanbundle.errors import UndecidedError
from fanbundle.extremal import census_steps as steps
from fanbundle.extremal.bracket import counted
from fanbundle.extremal.census_file import Findings
from fanbundle.extremal.census_result import Census
from fanbundle.extremal.oracle import Oracle
from fanbundle.extremal.problem import Pursuit
from fanbundle.formats.canonical import canonical_of
from fanbundle.formats.graph6 import from_graph6
from fanbundle.model.question import Question
from fanbundle.runtime.deadline import Deadline

Value = TypeVar("Value")

_BATCH = 200
_SLICES = 4
"""The finder's slices for one glance."""
_SLICES_PER_LEVEL = 40
"""Going down, a level of few graphs shares these too. Its graphs are the densest, and each drawing settles most."""
_SECONDS_BETWEEN_SAVES = 20


class MinimalGraphs(Pursuit):
    """The lower bound is the size that is complete."""

    upper: int

    def __init__(self, n: int, question: Question, checkpoint: Path | None) -> None:
        self._question, self._checkpoint = question, checkpoint
        self._found = Findings.resumed(checkpoint, question) if checkpoint else Findings()
        self.lower, self.upper = min(self._found.complete, n), n
        self._undecided: set[str] = set()
        self._next_save = Deadline(_SECONDS_BETWEEN_SAVES)

    def search(self, oracle: Oracle) -> None:
        self._oracle = oracle
        roomy = self._question.layout == "general" or self._question == Question(2, "outer")
        walk = self._walk_down if roomy else self._walk_up
        for n in range(self.lower + 1, self.upper + 1):
            walk(n)
            self._found = Findings(n, self._found.minimal)
            self.lower = n

    def _walk_down(self, n: int) -> None:
        levels = []
        candidates = {canonical_of(n, list(combinations(range(n), 2)))}
        while candidates:
            levels.append(suspects := self._suspects(candidates, _SLICES + _SLICES_PER_LEVEL // len(candidates)))
            candidates = set().union(*suspects.values())
        noes: set[str] = set()
        for suspects in reversed(levels):
            open_ = {graph for graph, children in suspects.items() if noes.isdisjoint(children)}
            noes = suspects.keys() - self._drawn(open_)

    def _walk_up(self, n: int) -> None:
        yeses = {canonical_of(n, [])}
        while yeses:
            grown = self._map(partial(steps.grown, self._question), yeses, _BATCH)
            candidates = {larger for _, batch in grown for larger in batch}
            suspects = self._suspects(candidates, _SLICES)
            open_ = {graph for graph, children in suspects.items() if yeses.issuperset(children)}
            yeses = (candidates - suspects.keys()) | self._drawn(open_)

    def _suspects(self, candidates: set[str], slices: int) -> dict[str, set[str]]:
        """Those that a glance does not draw, each with its children."""
        found, seed = self._found, self._oracle.options.seed
        glance = partial(steps.glance, self._question, seed, slices)
        suspects = dict(self._map(steps.children, candidates & found.missed - found.drawn, _BATCH))
        for graph, children in self._map(glance, candidates - found.drawn - found.missed, 1 + _BATCH // slices):
            if children is None:
                found.drawn.add(graph)
            else:
                found.missed.add(graph)
                suspects[graph] = children
        return suspects

    def _drawn(self, open_: set[str]) -> set[str]:
        """Those that have a drawing. All children have one, so the others are minimal, but for isolated vertices."""
        found, cause = self._found, ""
        cores = {graph: steps.without_isolated(graph) for graph in open_}
        self._undecided = {graph for graph in open_ if cores[graph] == graph} - found.minimal
        for graph, (answer, reason) in self._decisions(sorted(self._undecided)):
            if answer == "unknown":
                cause = reason
            else:
                (found.drawn if answer == "yes" else found.minimal).add(graph)
                self._undecided.remove(graph)
        if self._undecided:
            raise UndecidedError(cause)
        return {graph for graph in open_ if cores[graph] not in found.minimal}

    def _decisions(self, graphs: list[str]) -> Iterable[tuple[str, tuple[str, str]]]:
        oracle = self._oracle
        if len(graphs) >= oracle.scheduler.runner.size:
            return self._map(partial(steps.decide, self._question, oracle.options), graphs, 1)
        results = ((graph, oracle.decide(from_graph6(graph))) for graph in graphs)
        return ((graph, (result.answer, result.reason)) for graph, result in results)

    def _map(self, step: Callable[[str], Value], graphs: Iterable[str], most: int) -> Iterator[tuple[str, Value]]:
        """On the workers, in batches of at most `most` graphs of one size."""
        waiting, scheduler, done = sorted(graphs), self._oracle.scheduler, 0
        size = min(most, 1 + len(waiting) // scheduler.runner.size)
        batches = (waiting[start : start + size] for start in range(0, len(waiting), size))
        edges = from_graph6(waiting[0]).m if waiting else 0
        self._oracle.activity = f"{counted(len(waiting), 'graph')} with {edges} edges"
        for batch, values in scheduler.each(lambda batch: partial(steps.each, step, batch), batches):
            yield from zip(batch, values)
            done += len(batch)
            self._oracle.activity = f"{done} of {len(waiting)} graphs with {edges} edges"
            if self._next_save.passed:
                self.save()

    def save(self) -> list[str]:
        """Returns the cause if that fails. The search goes on, and tries again."""
        failures = self._found.save(self._checkpoint, self._question) if self._checkpoint else []
        self._next_save = Deadline(_SECONDS_BETWEEN_SAVES)
        return failures

    def standing(self) -> str:
        return f"complete to {self.lower} vertices; {counted(len(self._found.minimal), 'minimal graph')}"

    def census(self, stopped: str | None, seconds: float) -> Census:
        sizes = sorted(((graph := from_graph6(form)).n, graph.m, form) for form in self._found.minimal)
        graphs = [form for n, _, form in sizes if n <= self.upper]
        return Census(self._question, self.upper, self.lower, graphs, sorted(self._undecided), stopped, seconds)
