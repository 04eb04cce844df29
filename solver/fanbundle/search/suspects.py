"""Narrowing a piece down to a suspect: a small subgraph that the finder fails to draw.

That proves nothing. It only tells the refuter where a no is likely to be cheap, so any choice is sound.
"""

from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import islice
from math import comb
from random import Random

from fanbundle.model.graph import Edge, Graph
from fanbundle.model.pieces import components, cut, original_edges, originals, part_of, without
from fanbundle.model.question import Question
from fanbundle.runtime.deadline import Deadline
from fanbundle.runtime.runner import Task
from fanbundle.search.base import Search
from fanbundle.search.finder import Finder
from fanbundle_encodings.moves import Move

SMALL_ENOUGH = 12
"""With so few vertices, time is better spent on refuting than on narrowing."""
_FINDER_HEAD_START = 0.1
_EAGER_SECONDS = 1.5
_EAGER_WEIGHT, _LATE_WEIGHT, _CONTENT_WEIGHT = 4.0, 0.5, 0.05
_FEWEST_SLICES, _MOST_SLICES = 16, 100
_CONFIRMATION = 4
"""A suspect must resist this many times as long as the subgraphs on the way to it."""
_NOISE = (1.1, 8, 3)
"""The factor by which the rounds, in turn, may misjudge a vertex. Each order of deletion can end at another suspect."""
_MOST_FOLLOWED = 30
"""Neighbours of a neighbour, so that a hub does not make counting quadratic."""
_LARGEST_SHARE = 0.7
"""Of the piece's edges. A larger subgraph is no easier to refute than the piece."""
_THINNED_SHARE, _MOST_THINNED = 0.85, 200
"""A suspect that has lost fewer edges is no easier, and more often has a drawing. One with more is not thinned."""


def _squares(graph: Graph) -> list[int]:
    """About how many 4-cycles pass through each vertex."""
    counts = []
    for v, around in enumerate(graph.neighbours):
        paths = Counter(w for u in around for w in graph.neighbours[u][:_MOST_FOLLOWED] if w != v)
        counts.append(sum(comb(ways, 2) for ways in paths.values()))
    return counts


class Round:
    """Deletes vertices, those on few 4-cycles first, for as long as some piece of the rest resists the finder."""

    def __init__(self, piece: Graph, question: Question, seed: int, noise: float, patience: int, to_beat: int) -> None:
        self.suspect = piece
        self.done = self.was_hasty = False
        self._question = question
        self._random = Random(seed)
        self._noise = noise
        self._patience = patience
        self._to_beat = to_beat
        self._needed: set[int] = set()
        self._batch = piece.n

    def advance(self, seconds: float) -> "Round":
        deadline = Deadline(seconds)
        while not self.done and not deadline.passed:
            self._step()
        return self

    def _step(self) -> None:
        suspect, names = self.suspect, originals(self.suspect)
        spare = [v for v in range(suspect.n) if names[v] not in self._needed]
        if suspect.n - len(spare) >= self._to_beat:
            self.done = True
        elif not spare:
            self._confirm()
        else:
            squares = _squares(suspect)
            spare.sort(key=lambda v: (len(suspect.neighbours[v]) + squares[v]) * self._random.uniform(1, self._noise))
            self._try_without(set(spare[: min(self._batch, (len(spare) + 2) // 3)]))

    def _confirm(self) -> None:
        self.done, self.was_hasty = True, not self._resists(self.suspect, _CONFIRMATION * self._patience)

    def _try_without(self, dropped: set[int]) -> None:
        rest = part_of(self.suspect, [v for v in range(self.suspect.n) if v not in dropped])
        if smaller := self._resisting_piece(rest):
            self.suspect, self._batch = smaller, 2 * len(dropped)
        elif len(dropped) > 1:
            self._batch = len(dropped) // 2
        else:
            self._needed.add(originals(self.suspect)[dropped.pop()])

    def _resisting_piece(self, rest: Graph) -> Graph | None:
        by_blocks = Move.BLOCKS in self._question.moves
        groups = map(originals, cut(rest, self._question)) if by_blocks else components(rest)
        pieces = (part_of(rest, group) for group in groups if len(group) > 3)
        return next((piece for piece in pieces if self._resists(piece, self._patience)), None)

    def _resists(self, piece: Graph, patience: int) -> bool:
        from fanbundle.finders import find

        slices = patience * min(_FEWEST_SLICES + piece.m // 4, _MOST_SLICES)
        return not any(islice(find(piece, self._question, self._random.getrandbits(31), may_anneal=False), slices))


class Thinning(Round):
    """Deletes edges from a suspect, those at small degrees first. A rotation often fails on a few of them."""

    def __init__(self, suspect: Graph, question: Question, seed: int, patience: int) -> None:
        super().__init__(suspect, question, seed, 1, patience, suspect.n)
        self.most_edges = _THINNED_SHARE * suspect.m
        self._untried = original_edges(suspect)

    def _step(self) -> None:
        suspect, index = self.suspect, self.suspect.index_of

        def degrees(edge: Edge) -> int:
            return sum(len(suspect.neighbours[index[name]]) for name in edge)

        self._untried = [edge for edge in self._untried if all(name in index for name in edge)]
        if not self._untried:
            self._confirm()
            return
        self._untried.remove(edge := min(self._untried, key=degrees))
        u, v = sorted(index[name] for name in edge)
        self.suspect = self._resisting_piece(without(suspect, [(u, v)])) or suspect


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
        self._rounds, self._patience, self._smallest = 0, 1, piece.n
        self._needs_every_vertex = False
        self._round = self._new_round()

    def _new_round(self) -> Round:
        seed, noise = self._seed * 1_000_003 + self._rounds, _NOISE[self._rounds % len(_NOISE)]
        return Round(self._piece, self._question, seed, noise, self._patience, self._smallest)

    def task(self, seconds: float) -> Task | None:
        if self.running or not self._finder.has_failed_for(_FINDER_HEAD_START):
            return None
        return partial(self._round.advance, seconds)

    def absorb(self, value: Round) -> None:
        self._round = value
        if value.done:
            self._conclude(value)
        if self._smallest <= SMALL_ENOUGH:
            self.weight = _CONTENT_WEIGHT
        elif self.spent > _EAGER_SECONDS:
            self.weight = _LATE_WEIGHT

    def _conclude(self, value: Round) -> None:
        if self._refuter and self._refuter.retired:  # it has drawn the suspect
            self._refuter, self._patience, self._smallest = None, 2 * self._patience, self._piece.n
        suspect, is_new = value.suspect, False
        if isinstance(value, Thinning):
            if not value.was_hasty and suspect.m <= min(value.most_edges, _LARGEST_SHARE * self._piece.m):
                self._start_refuter(suspect)  # if it is drawn, the race returns to the suspect that it came from
        elif value.was_hasty:
            self._patience += 1
        elif suspect.n == self._piece.n:
            is_new = self._needs_every_vertex = True
        elif is_new := suspect.n < self._smallest and suspect.m <= _LARGEST_SHARE * self._piece.m:
            self._refuter, self._smallest = self._start_refuter(suspect), suspect.n
        if is_new and self._question.fixed and suspect.m <= _MOST_THINNED:
            self._round = Thinning(suspect, self._question, self._seed, self._patience)
        else:
            self._rounds += 1
            self._round, self.retired = self._new_round(), self._needs_every_vertex

    def progress(self) -> str:
        return f"narrowed to {self._smallest} vertices"
