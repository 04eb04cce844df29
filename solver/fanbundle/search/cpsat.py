"""CP-SAT as a search."""

from functools import partial

from fanbundle.model.drawing import Drawing
from fanbundle.model.graph import Graph
from fanbundle.model.pieces import originals, part_of
from fanbundle.model.question import Question
from fanbundle.model.result import Refutation
from fanbundle.runtime.runner import Task
from fanbundle.sat.automorphisms import search_order
from fanbundle.sat.complete import propose
from fanbundle.search.base import Search


class CpSat(Search):
    """One task that runs to the end, since CP-SAT cannot be resumed. It brings its own threads."""

    engine = "cpsat"

    def __init__(self, piece: Graph, question: Question, threads: int, seed: int) -> None:
        self._piece = piece
        self._question = question
        self._task = partial(
            propose, part_of(piece, search_order(piece, question)), question, "cpsat", threads=threads, seed=seed
        )

    def task(self, seconds: float) -> Task | None:
        return None if self.running else self._task

    def absorb(self, value: Drawing | None) -> Drawing | Refutation:
        reason = "a complete search found no drawing"
        return value or Refutation("search", reason, originals(self._piece), self._question)
