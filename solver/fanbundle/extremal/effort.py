"""Sharing the cores and the time limit between a run of `decide` calls and the searches that go on beside it."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace
from math import inf
from typing import Any, NamedTuple, TypeVar

from fanbundle.decision.stream import Request, decide_one
from fanbundle.errors import InputError, UndecidedError
from fanbundle.extremal.subgraphs import form
from fanbundle.model.graph import Graph
from fanbundle.model.question import Question
from fanbundle.model.result import Result
from fanbundle.options import Options
from fanbundle.runtime.runner import Failure, Task, Workers
from fanbundle.search.race import Progress

Item = TypeVar("Item")

TASK_SECONDS = 0.2
_FIRST_BUDGET, _BUDGET_GROWTH = 2.0, 4
_SECONDS_BETWEEN_REPORTS = 0.1


class Stop(Exception):
    """The search ends here. The argument is the cause, or None if nothing is left to find out."""


class Background(ABC):
    """A search that improves a bound whenever it gets a core."""

    spent = 0.0

    @abstractmethod
    def task(self) -> Task | None: ...

    @abstractmethod
    def absorb(self, value: Any) -> None: ...


class _Ticket(NamedTuple):
    search: Background
    started: float


class Effort:
    """To `decide` this is the pool. The background searches take up to half of it, and every core left idle."""

    def __init__(self, question: Question, options: Options, pool: Workers, progress: Progress) -> None:
        self.question, self.options = question, options
        self.background: list[Background] = []
        self.review: Callable[[], None] = lambda: None
        """Called after each step. It raises `Stop` when enough is known."""
        self.standing: Callable[[], str] = str
        self.activity = ""
        self._pool, self._progress = pool, progress
        self._started = self._reported = time.monotonic()
        self._deadline = inf if options.time_limit is None else self._started + options.time_limit
        self._tickets: list[_Ticket] = []
        self._spent = 0.0
        self._detail = ""

    def decide(self, graph: Graph, budget: float = inf) -> Result:
        """It is unknown only if the budget ran out."""
        self.poll()
        # With a finite limit, a large graph goes to a process that can be killed.
        limit = min(budget, self._deadline + 1 - time.monotonic())
        options = replace(self.options, time_limit=None if limit == inf else max(limit, 0))
        try:
            result = decide_one(Request(graph, self.question, options, None), self, self._note)
        finally:
            self._detail = ""
        if isinstance(result, InputError):
            raise UndecidedError(str(result))
        if result.answer == "unknown" and result.seconds < limit:
            raise UndecidedError(result.reason)
        return result

    def decide_each(self, items: Iterable[Item], make: Callable[[Item], Graph | None]) -> Iterator[tuple[Item, Result]]:
        """Each item's yes or no, in rounds of growing budgets so that a hard graph hides no easy one.

        `make` is asked afresh in each round, and drops an item by giving None.
        """
        waiting, budget = list(items), _FIRST_BUDGET
        while waiting:
            postponed: list[Item] = []
            too_hard: set[Hashable] = set()
            for item in waiting:
                self.poll()
                if (graph := make(item)) is None:
                    continue
                if too_hard and form(graph, self.question) in too_hard:
                    postponed.append(item)
                elif (result := self.decide(graph, budget if len(waiting) > 1 else inf)).answer == "unknown":
                    too_hard.add(form(graph, self.question))
                    postponed.append(item)
                else:
                    yield item, result
            waiting, budget = postponed, budget * _BUDGET_GROWTH

    def poll(self) -> None:
        """For a caller that is busy itself."""
        while self._background_is_due() and self._feed():
            pass
        self._gather(0)

    def run_background(self) -> None:
        """Until it has no task left."""
        self.review()
        while self._feed() or self._tickets or not self._pool.has_room():
            self.collect(TASK_SECONDS)

    def _note(self, detail: str) -> None:
        self._detail = detail

    def _background_is_due(self) -> bool:
        due = (time.monotonic() - self._started) * self.options.jobs / 2
        return bool(self.background) and self._spent + TASK_SECONDS * len(self._tickets) < due

    def _feed(self) -> bool:
        if not self._pool.has_room():
            return False
        for search in sorted(self.background, key=lambda search: search.spent):
            if task := search.task():
                search.spent += TASK_SECONDS
                self._tickets.append(ticket := _Ticket(search, time.monotonic()))
                self._pool.submit(ticket, task)
                return True
        return False

    def _gather(self, timeout: float) -> list[tuple[Any, Any]]:
        others = []
        for tag, value in self._pool.collect(min(timeout, self._deadline - time.monotonic())):
            if not isinstance(tag, _Ticket):
                others.append((tag, value))
                continue
            self._tickets = [ticket for ticket in self._tickets if ticket is not tag]
            self._spent += (seconds := time.monotonic() - tag.started)
            tag.search.spent += seconds - TASK_SECONDS
            if isinstance(value, Failure):
                raise Stop(value.cause)
            tag.search.absorb(value)
        self.review()
        if (now := time.monotonic()) >= self._deadline:
            raise Stop("the time limit ran out")
        if now > self._reported + _SECONDS_BETWEEN_REPORTS:
            self._reported = now
            self._progress("; ".join(filter(None, (self.standing(), self.activity, self._detail))))
        return others

    @property
    def size(self) -> int:
        return self._pool.size

    def has_room(self) -> bool:
        return self._pool.has_room() and not self._background_is_due()

    def submit(self, tag: object, task: Task) -> None:
        self._pool.submit(tag, task)

    def collect(self, timeout: float) -> list[tuple[Any, Any]]:
        while self._feed():
            pass
        return self._gather(timeout)

    def abandon(self, tag: object) -> None:
        self._pool.abandon(tag)

    def wake(self) -> None:
        self._pool.wake()

    def close(self) -> None:
        for ticket in self._tickets:
            self._pool.abandon(ticket)
