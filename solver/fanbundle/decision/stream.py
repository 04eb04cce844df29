"""Deciding many graphs: each worker takes whole graphs, and the answers come back in input order."""

import queue
import threading
import time
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from math import inf
from typing import Generic, TypeVar

from fanbundle.decision import pipeline
from fanbundle.errors import InputError
from fanbundle.model.graph import Graph
from fanbundle.model.question import Question
from fanbundle.model.result import Result
from fanbundle.options import Options
from fanbundle.runtime.runner import Failure, Inline, Workers
from fanbundle.search.race import Progress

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
    started: float = field(default=inf, repr=False)

    @property
    def deadline(self) -> float:
        return inf if self.options.time_limit is None else self.started + self.options.time_limit + _OVERTIME_SECONDS


def decide_one(request: Request[Note], pool: Workers, progress: Progress = lambda _: None) -> Result | InputError:
    """With all of the pool's cores on this graph."""
    if request.graph.m > _MOST_EDGES_UNGUARDED and request.options.time_limit is not None:
        _start(request, pool)
        try:
            while request.outcome is None:
                _wait([request], pool)
        finally:
            pool.abandon(request)
        return request.outcome
    try:
        return pipeline.run(request.graph, request.question, request.options, pool, progress)
    except InputError as error:
        return error


def decide_all(
    requests: Iterable[Request[Note] | InputError], pool: Workers, progress: Progress
) -> Iterator[Request[Note] | InputError]:
    """Each request with its outcome. Input is read in a thread, so that a slow producer holds back no answer."""
    intake = _Intake(requests, pool)
    # A few graphs get all cores in turn. So do the first of many, in case that all are too easy to need a worker.
    few = intake.ends_within(max(pool.size - 1, 1))
    stop = time.monotonic() + _SOLO_SECONDS
    while few or (time.monotonic() < stop and intake.next_is_easy()):
        if (item := intake.take(wait=True)) is None:
            return
        if isinstance(item, Request):
            item.outcome = decide_one(item, pool, progress)
        yield item

    ordered: deque[Request[Note] | InputError] = deque()
    running: list[Request[Note]] = []
    while ordered or not intake.finished:
        while len(ordered) < _MOST_WAITING and pool.has_room() and (item := intake.take()):
            ordered.append(item)
            if isinstance(item, Request):
                _start(item, pool)
                running.append(item)
        while ordered and (isinstance(ordered[0], InputError) or ordered[0].outcome is not None):
            yield ordered.popleft()
        if running or not intake.ready or not pool.has_room():
            _wait(running, pool)
            running = [request for request in running if request.outcome is None]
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


def _start(request: Request[Note], pool: Workers) -> None:
    graph = request.graph
    if not all(type(label) in (int, str) for label in graph.labels):  # other labels may not pickle
        graph = replace(graph, labels=[str(label) for label in graph.labels])
    request.started = time.monotonic()
    pool.submit(request, partial(_decide_alone, graph, request.question, replace(request.options, jobs=1)))


def _decide_alone(graph: Graph, question: Question, options: Options) -> Result | InputError:
    try:
        return pipeline.run(graph, question, options, Inline())
    except InputError as error:
        return error


def _wait(running: list[Request[Note]], pool: Workers) -> None:
    """Until an answer or a graph arrives, or a time limit runs out."""
    timeout = min([0.2, *(request.deadline - time.monotonic() for request in running)])
    for request, value in pool.collect(timeout):
        if isinstance(value, Failure):
            value = _given_up(request, value.cause)
        elif isinstance(value, Result):
            drawing = value.drawing and replace(value.drawing, vertices=request.graph.labels)
            value = replace(value, graph=request.graph, drawing=drawing)
        request.outcome = value
    for request in running:
        if request.outcome is None and time.monotonic() > request.deadline:
            pool.abandon(request)
            request.outcome = _given_up(request, "the time limit ran out")


def _given_up(request: Request[Note], cause: str) -> Result:
    seconds = time.monotonic() - request.started
    return pipeline.unknown(request.graph, request.question, request.options, cause, seconds)
