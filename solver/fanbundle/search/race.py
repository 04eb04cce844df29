"""Sharing the cores among the searches, until every piece has a drawing or one has none."""

import time
from collections.abc import Callable, Iterable
from itertools import islice
from math import inf
from typing import NamedTuple

from fanbundle.decision.shortcuts import Settled
from fanbundle.errors import UndecidedError
from fanbundle.model.graph import Graph
from fanbundle.model.result import Refutation
from fanbundle.runtime.runner import Failure, Runner
from fanbundle.search.base import Search

Progress = Callable[[str], None]

_PIECES_AT_ONCE = 4
"""More than one, so that a hard piece does not hide an easy no."""
_SHORTEST_TASK, _LONGEST_TASK = 0.003, 0.2
_LAST_CHANCE_SECONDS = 60
"""For the finders, once failures have left nothing that can say no. Without a time limit they would never stop."""


class _Ticket(NamedTuple):
    search: Search
    rivals: list[Search]
    started: float


def _is_live(search: Search, suspect: Graph | None) -> bool:
    return not search.exhausted and (search.suspect is None or search.suspect is suspect)


def _claim(search: Search, suspect: Graph | None) -> tuple[int, float]:
    """The least goes first."""
    return search.running, search.spent / (search.weight_beside(suspect) if suspect else search.weight)


class Race:
    def __init__(self, pieces: Iterable[list[Search]], runner: Runner, deadline: float, progress: Progress) -> None:
        self._waiting = iter(pieces)
        self._runner = runner
        self._deadline = deadline
        self._progress = progress
        self._active: list[tuple[list[Search], float]] = []
        self._tickets: list[_Ticket] = []
        self._failure = ""
        self._piece_is_lost = False

    def run(self) -> list[Settled]:
        """A drawing of each piece, or one refutation. Raises `UndecidedError` with the cause otherwise."""
        drawn: list[Settled] = []
        try:
            while self._admit_pieces():
                if self._failure and self._deadline == inf and not self._can_refute():
                    self._deadline = time.monotonic() + _LAST_CHANCE_SECONDS
                if time.monotonic() >= self._deadline:
                    raise UndecidedError(self._failure or "the time limit ran out")
                for ticket, value in self._runner.collect(self._hand_out_tasks()):
                    if settled := self._absorb(ticket, value):
                        if isinstance(settled.outcome, Refutation):
                            return [settled]
                        drawn.append(settled)
                self._progress(self._status())
        finally:
            for ticket in self._tickets:
                self._runner.abandon(ticket)
        if self._piece_is_lost:
            raise UndecidedError(self._failure)
        return drawn

    def _can_refute(self) -> bool:
        return any(s.engine != "anneal" and not s.exhausted for rivals, _ in self._active for s in rivals)

    def _admit_pieces(self) -> bool:
        admitted = islice(self._waiting, _PIECES_AT_ONCE - len(self._active))
        self._active += [(rivals, time.monotonic()) for rivals in admitted]
        return bool(self._active)

    def _suspect(self) -> Graph | None:
        """One no is enough, so only the smallest suspect is pursued."""
        suspects = (s.suspect for rivals, _ in self._active for s in rivals if s.suspect and not s.exhausted)
        return min(suspects, key=lambda graph: graph.n, default=None)

    def _status(self) -> str:
        suspect = self._suspect()
        return "; ".join(s.progress() for rivals, _ in self._active[:1] for s in rivals if _is_live(s, suspect))

    def _hand_out_tasks(self) -> float:
        """Fill the free cores, the search with the least of its share first. Returns how long to wait."""
        now, suspect = time.monotonic(), self._suspect()
        live = [(s, rivals, since + s.delay) for rivals, since in self._active for s in rivals if _is_live(s, suspect)]
        ready = [(search, rivals) for search, rivals, start in live if start <= now]
        while ready and self._runner.has_room():
            search, rivals = min(ready, key=lambda entry: _claim(entry[0], suspect))
            task = search.task(min(max(search.spent, _SHORTEST_TASK), _LONGEST_TASK))
            if task is None:
                ready.remove((search, rivals))
                continue
            search.running += 1
            self._tickets.append(ticket := _Ticket(search, rivals, time.monotonic()))
            self._runner.submit(ticket, task)
        wakings = [start for _, _, start in live if start > now]
        return min(self._deadline, now + _LONGEST_TASK, *wakings) - time.monotonic()

    def _absorb(self, ticket: _Ticket, value: object) -> Settled | None:
        self._tickets = [other for other in self._tickets if other is not ticket]
        search = ticket.search
        search.running -= 1
        search.spent += time.monotonic() - ticket.started
        if isinstance(value, Failure):
            outcome, search.exhausted, self._failure = None, True, value.cause
            if not all(rival.exhausted for rival in ticket.rivals):
                return None
            self._piece_is_lost = True  # a no for another piece would still settle the graph
        elif (outcome := search.absorb(value)) is None:
            return None
        self._active = [entry for entry in self._active if entry[0] is not ticket.rivals]
        for other in self._tickets:
            if other.rivals is ticket.rivals:
                self._runner.abandon(other)
        return None if outcome is None else Settled(search.engine, outcome)
