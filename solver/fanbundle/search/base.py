"""A search is cut into short tasks, so that several can share the cores and any can be stopped."""

import atexit
from abc import ABC, abstractmethod
from collections import OrderedDict
from collections.abc import Callable
from typing import Any, TypeVar, cast

from fanbundle.model.drawing import Drawing
from fanbundle.model.graph import Graph
from fanbundle.model.result import Refutation
from fanbundle.runtime.runner import Task

State = TypeVar("State")


class Search(ABC):
    """The scheduler's side of a search. The solver itself lives in whichever worker runs a task."""

    engine: str
    weight = 1.0
    """Its share of the time, against the other searches."""
    suspect: Graph | None = None
    """A small subgraph of the piece, if the search is about that alone."""
    delay = 0.0
    """Seconds for which cheaper searches go first."""
    exhausted = False
    """It has nothing more to say."""
    spent = 0.0
    running = 0

    @abstractmethod
    def task(self, seconds: float) -> Task | None:
        """About this much more work, or None if all that there is to do is already running."""

    @abstractmethod
    def absorb(self, value: Any) -> Drawing | Refutation | None:
        """Take in what a task returned."""

    def weight_beside(self, suspect: Graph) -> float:
        """Its weight while a suspect is being refuted, which may settle the whole graph."""
        return self.weight

    def progress(self) -> str:
        return self.engine


Key = tuple[str, int]
"""One run of `decide`, and one search in it."""

_MOST_STATES = 16
_states: OrderedDict[Key, object] = OrderedDict()


def resume(key: Key, start: Callable[[], State]) -> State:
    """This process's solver for a search. It is only a cache: a task that finds none starts afresh."""
    for other in list(_states):
        if other[0] != key[0] or (len(_states) > _MOST_STATES and other != key):
            del _states[other]
    if key not in _states:
        _states[key] = start()
    _states.move_to_end(key)
    return cast(State, _states[key])


atexit.register(_states.clear)  # a solver cannot be freed once its module is gone


def forget(key: Key) -> None:
    _states.pop(key, None)
