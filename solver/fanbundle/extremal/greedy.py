"""Lower bounds for any question: add edges while the finders can draw them, and trade a few away when they cannot."""

import time
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from random import Random

from fanbundle.drawing import Drawing
from fanbundle.engines.anneal import _report_compilation
from fanbundle.extremal.effort import TASK_SECONDS, Background
from fanbundle.extremal.record import Record
from fanbundle.extremal.subgraphs import keeping
from fanbundle.finders import find
from fanbundle.graph import Edge, Graph
from fanbundle.layers import two_colour
from fanbundle.options import Options
from fanbundle.pieces import cut, glue
from fanbundle.question import Question
from fanbundle.runtime.runner import Task
from fanbundle.shortcuts import settle

_FIRST_PATIENCE = 12
"""Slices of the finder for one attempt. It grows by one in every few rounds."""
_ROUNDS_PER_SLICE = 4
_TRIED_IN_A_ROUND = 30


@dataclass
class _Climb:
    random: Random
    kept: set[Edge] = field(default_factory=set)
    fallback: set[Edge] = field(default_factory=set)
    """What was kept before this round, to return to if the round loses."""
    waiting: list[list[Edge]] = field(default_factory=list)
    """Batches of edges to add, the next one last. One that fails is halved."""
    rounds: int = 0


class Greedy(Background):
    def __init__(self, record: Record, seed: int) -> None:
        self._record = record
        self._random = Random(seed)
        self._idle: list[_Climb] = []

    def task(self) -> Task | None:
        record = self._record
        if record.exact:
            return None
        climb = self._idle.pop() if self._idle else _Climb(Random(self._random.getrandbits(64)))
        return partial(_advance, record.graph, record.question, climb, record.lower)

    def absorb(self, value: tuple[_Climb, Drawing | None]) -> None:
        climb, drawing = value
        self._idle.append(climb)
        if drawing:
            self._record.offer(drawing)


def _advance(graph: Graph, question: Question, climb: _Climb, to_beat: int) -> tuple[_Climb, Drawing | None]:
    _report_compilation()
    best, stop = None, time.monotonic() + TASK_SECONDS
    while time.monotonic() < stop and to_beat < graph.m:
        if not climb.waiting:
            _start_round(graph, climb)
        batch = climb.waiting.pop()
        if drawing := _draw(keeping(graph, climb.kept.union(batch)), question, climb):
            climb.kept.update(batch)
            if len(climb.kept) > to_beat:
                best, to_beat = drawing, len(climb.kept)
        elif half := len(batch) // 2:
            climb.waiting += [batch[half:], batch[:half]]
    return climb, best


def _start_round(graph: Graph, climb: _Climb) -> None:
    random = climb.random
    climb.rounds += 1
    if not climb.kept:
        # Short edges first, in a breadth-first order, so that the drawing grows tightly.
        rank = _breadth_first_ranks(graph, random)
        climb.waiting = [sorted(graph.edges(), key=lambda edge: abs(rank[edge[0]] - rank[edge[1]]))]
        return
    if len(climb.kept) < len(climb.fallback):
        climb.kept = climb.fallback
    climb.fallback = set(climb.kept)
    dropped = random.sample(sorted(climb.kept), min(random.randint(1, 3), len(climb.kept)))
    climb.kept.difference_update(dropped)
    near = [set(around) for around in keeping(graph, climb.kept).neighbours]
    missing = [edge for edge in graph.edges() if edge not in climb.fallback]
    missing.sort(key=lambda edge: len(near[edge[0]] & near[edge[1]]) + 3 * random.random())
    climb.waiting = [[edge] for edge in (*dropped, *missing[-_TRIED_IN_A_ROUND:])]


def _breadth_first_ranks(graph: Graph, random: Random) -> dict[int, int]:
    reached = [random.randrange(graph.n)]
    rank = {reached[0]: 0}
    for v in reached:
        for w in random.sample(graph.neighbours[v], len(graph.neighbours[v])):
            if w not in rank:
                rank[w] = len(reached)
                reached.append(w)
    return rank


def _draw(graph: Graph, question: Question, climb: _Climb) -> Drawing | None:
    """Without `decide`, which would evict the refuter's solver from this worker."""
    if question.layout == "2-layer" and two_colour(graph).odd_cycle:
        return None
    drawings = []
    for piece in cut(graph, question):
        if settled := settle(piece, question, Options()):
            found = settled.outcome if isinstance(settled.outcome, Drawing) else None
        else:
            slices = find(piece, question, climb.random.getrandbits(31))
            patience = _FIRST_PATIENCE + climb.rounds // _ROUNDS_PER_SLICE + piece.m // 4
            found = next(filter(None, islice(slices, patience)), None)
        if found is None:
            return None
        drawings.append(found)
    return glue(graph, question, drawings)
