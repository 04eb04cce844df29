"""Deciding many graphs: each worker takes whole graphs, and the answers come back in input order."""

import queue
import threading
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Generic, TypeVar

from fanbundle.decision import pipeline
from fanbundle.errors import InputError
from fanbundle.model.graph import Graph
from fanbundle.model.question import Question
from fanbundle.model.result import Result
from fanbundle.options import Options
from fanbundle.runtime.deadline import TIME_IS_UP, Deadline
from fanbundle.runtime.runner import Failure, Workers
from fanbundle.runtime.scheduler import Once, Progress, Scheduler

Note = TypeVar("Note")

_MOST_WAITING = 500
"""Answers held back behind a slow graph, and graphs read ahead."""
_OVERTIME_SECONDS = 0.7
_PATIENCE_SECONDS = 0.05
_SOLO_SECONDS = 0.15
_MOST_EDGES_UNGUARDED = 10_000
"""On a larger graph even the shortcuts may outlast a time limit, so they too need a process that can be killed."""


@dataclass
class Request(Generic[Note]):
    graph: Graph
    question: Question
    options: Options
    note: Note
    """The caller's own."""
    outcome: Result | InputError | None = None


def decide_one(request: Request[Note], scheduler: Scheduler) -> Result | InputError:
    """With all of the cores on this graph."""
    if request.graph.m <= _MOST_EDGES_UNGUARDED or request.options.time_limit is None:
        return _decide(request.graph, request.question, request.options, scheduler)
    job = _Alone(request)
    try:
        while request.outcome is None:
            _wait([job], scheduler)
    finally:
        scheduler.cancel([job])
    return request.outcome


def decide_all(
    requests: Iterable[Request[Note] | InputError], pool: Workers, progress: Progress
) -> Iterator[Request[Note] | InputError]:
    """Each request with its outcome. Input is read in a thread, so that a slow producer holds back no answer."""
    intake = _Intake(requests, pool)
    # A few graphs get all cores in turn. So do the first of many, in case that all are too easy to need a worker.
    few = intake.ends_within(max(pool.size - 1, 1))
    scheduler, solo = Scheduler(pool, progress), Deadline(_SOLO_SECONDS)
    while few or (not solo.passed and intake.next_is_easy()):
        if (item := intake.take(wait=True)) is None:
            return
        if isinstance(item, Request):
            item.outcome = decide_one(item, scheduler)
        yield item

    ordered: deque[Request[Note] | InputError] = deque()
    running: list[_Alone] = []
    while ordered or not intake.finished:
        while len(ordered) < _MOST_WAITING and len(running) < pool.size and (item := intake.take()):
            ordered.append(item)
            if isinstance(item, Request):
                running.append(_Alone(item))
        while ordered and (isinstance(ordered[0], InputError) or ordered[0].outcome is not None):
            yield ordered.popleft()
        if running or not intake.ready:
            _wait(running, scheduler)
            running = [job for job in running if job.item.outcome is None]
            progress(f"{len(running)} running")


class _Intake(Generic[Note]):
    def __init__(self, requests: Iterable[Request[Note] | InputError], pool: Workers) -> None:
        self._arrived: queue.Queue[Request[Note] | BaseException | None] = queue.Queue(_MOST_WAITING)
        self._ahead: deque[Request[Note] | InputError] = deque()
        self._ended = False
        threading.Thread(target=self._read, args=(requests, pool), daemon=True).start()

    def _read(self, requests: Iterable[Request[Note] | InputError], pool: Workers) -> None:
        try:
            for item in requests:
                self._arrived.put(item)
                if self._arrived.qsize() <= 1:
                    pool.wake()
            self._arrived.put(None)
        except BaseException as error:
            self._arrived.put(error)
        pool.wake()

    def _look_ahead(self, count: int, timeout: float | None) -> None:
        while len(self._ahead) < count and not self._ended:
            try:
                item = self._arrived.get(timeout=timeout)
            except queue.Empty:
                return
            if item is None:
                self._ended = True
            elif isinstance(item, Request | InputError):
                self._ahead.append(item)
            else:
                raise item

    @property
    def finished(self) -> bool:
        return self._ended and not self._ahead

    @property
    def ready(self) -> bool:
        self._look_ahead(1, timeout=0)
        return bool(self._ahead) or self._ended

    def ends_within(self, count: int) -> bool:
        self._look_ahead(1, timeout=None)
        self._look_ahead(count + 1, timeout=_PATIENCE_SECONDS)
        return self._ended

    def next_is_easy(self) -> bool:
        self._look_ahead(1, timeout=_PATIENCE_SECONDS)
        return bool(self._ahead) and (isinstance(self._ahead[0], InputError) or self._ahead[0].graph.m < 9)

    def take(self, wait: bool = False) -> Request[Note] | InputError | None:
        self._look_ahead(1, timeout=None if wait else 0)
        return self._ahead.popleft() if self._ahead else None


class _Alone(Once):
    """A whole request in one worker, which is killed if it overstays."""

    def __init__(self, request: Request[Note]) -> None:
        graph, limit = request.graph, request.options.time_limit
        if not all(type(label) in (int, str) for label in graph.labels):  # other labels may not pickle
            graph = replace(graph, labels=[str(label) for label in graph.labels])
        super().__init__(partial(_decide, graph, request.question, replace(request.options, jobs=1)), request)
        self.deadline = Deadline(None if limit is None else limit + _OVERTIME_SECONDS)

    def absorb(self, value: Result | InputError | Failure) -> None:
        request = self.item
        if isinstance(value, Failure):
            value = pipeline.unknown(request.graph, request.question, request.options, value.cause, self.spent)
        elif isinstance(value, Result):
            drawing = value.drawing and replace(value.drawing, vertices=request.graph.labels)
            value = replace(value, graph=request.graph, drawing=drawing)
        request.outcome = value


def _decide(
    graph: Graph, question: Question, options: Options, scheduler: Scheduler | None = None
) -> Result | InputError:
    try:
        return pipeline.run(graph, question, options, scheduler)
    except InputError as error:
        return error


def _wait(running: list[_Alone], scheduler: Scheduler) -> None:
    """Until an answer or a graph arrives, or a time limit runs out."""
    for job, value in scheduler.step(running, min((job.deadline.left for job in running), default=1)):
        job.absorb(value)
    for job in running:
        if job.item.outcome is None and job.deadline.passed:
            scheduler.cancel([job])
            job.absorb(Failure(TIME_IS_UP))
