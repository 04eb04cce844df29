"""The search for suspects: which round comes next, and which suspect is worth refuting."""

from collections.abc import Callable, Generator
from functools import partial
from itertools import cycle

from fanbundle.model.graph import Graph
from fanbundle.model.question import Question
from fanbundle.runtime.runner import Task
from fanbundle.search.base import Search
from fanbundle.search.finder import Finder
from fanbundle.search.suspects import Cornering, Round, Thinning

SMALL_ENOUGH = 12
"""With so few vertices, time is better spent on refuting than on narrowing."""
_FINDER_HEAD_START = 0.1
_EAGER_SECONDS = 1.5
_EAGER_WEIGHT, _LATE_WEIGHT, _CONTENT_WEIGHT = 4.0, 0.5, 0.05
_NOISE = (1.1, 8, 3)
"""The factor by which the rounds, in turn, may misjudge a vertex. Each order of deletion can end at another suspect."""
_MARGIN = 4
"""Edges. With fewer missing in its short runs, the finder has often just overlooked a drawing."""
_LARGEST_SHARE = 0.7
"""Of the piece's edges. A larger subgraph is no easier to refute than the piece."""
_THINNED_SHARE, _MOST_THINNED = 0.85, 200
"""A suspect that has lost fewer edges is no easier, and more often has a drawing. One with more is not thinned."""

Plan = Generator[Round, Round, None]
"""Yields each round to run, and is sent it back once it is done."""


class Narrower(Search):
    """Runs round after round, with ever less of the time, and has the smallest suspect so far refuted."""

    engine = "anneal"
    weight = _EAGER_WEIGHT

    def __init__(
        self, piece: Graph, question: Question, seed: int, finder: Finder, start_refuter: Callable[[Graph], Search]
    ) -> None:
        """`start_refuter` takes a suspect."""
        self._piece = piece
        self._question = question
        self._seed = seed
        self._finder = finder
        self._start_refuter = start_refuter
        self._refuter: Search | None = None
        self._patience, self._to_beat = 1, piece.n
        self._margin = _MARGIN if question.fixed and question.sides == 2 else 0
        self._plan = self._rounds()
        self._round = next(self._plan)

    def task(self, seconds: float) -> Task | None:
        if self.running or not self._finder.has_failed_for(_FINDER_HEAD_START):
            return None
        return partial(self._round.advance, seconds)

    def absorb(self, value: Round) -> None:
        if self._refuter and self._refuter.retired:  # it has drawn the suspect, so we were too quick to suspect
            self._refuter, self._to_beat = None, self._piece.n
            self._patience *= 2
            self._margin += self._margin > 0
        try:
            self._round = self._plan.send(value) if value.done else value
        except StopIteration:
            self.retired = True
        if self._to_beat <= SMALL_ENOUGH:
            self.weight = _CONTENT_WEIGHT
        elif self.spent > _EAGER_SECONDS:
            self.weight = _LATE_WEIGHT

    def _rounds(self) -> Plan:
        piece, question = self._piece, self._question
        for seed, noise in enumerate(cycle(_NOISE), self._seed * 1_000_003):
            found = yield Round(piece, question, seed, noise, self._patience, self._to_beat)
            self._patience += found.is_cleared
            suspect = found.suspect
            if self._margin and self._to_beat > SMALL_ENOUGH and (found.is_cleared or suspect.n > SMALL_ENOUGH):
                cornered = yield Cornering(piece, question, seed, self._margin)
                if not cornered.is_cleared:
                    self._refuter, self._to_beat = self._pursue(cornered.suspect), SMALL_ENOUGH
                    continue
                self._margin = 0
            if found.is_cleared:
                continue
            if suspect.n == piece.n:
                yield from self._thin(suspect)
                return
            if suspect.n < self._to_beat and (refuter := self._pursue(suspect)):
                self._refuter, self._to_beat = refuter, suspect.n
                yield from self._thin(suspect)

    def _thin(self, suspect: Graph) -> Plan:
        if self._question.fixed and suspect.m <= _MOST_THINNED:
            thinned = yield Thinning(suspect, self._question, self._seed, self._patience)
            if not thinned.is_cleared and thinned.suspect.m <= _THINNED_SHARE * suspect.m:
                self._pursue(thinned.suspect)  # if it is drawn, the race returns to the suspect that it came from

    def _pursue(self, suspect: Graph) -> Search | None:
        return self._start_refuter(suspect) if suspect.m <= _LARGEST_SHARE * self._piece.m else None

    def progress(self) -> str:
        suspect = self._refuter and self._refuter.suspect
        return f"narrowed to {(suspect or self._piece).n} vertices"
