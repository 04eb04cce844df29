"""What the searches have in common, on the scheduler's side and on a worker's."""

import atexit
from collections import OrderedDict
from collections.abc import Callable
from typing import TypeVar, cast

from fanbundle.model.graph import Graph
from fanbundle.runtime.scheduler import Job

State = TypeVar("State")


class Search(Job):
    """Its `absorb` may return a `Drawing` or a `Refutation`. The solver lives in whichever worker runs a task."""

    engine: str
    weight = 1.0
    """Its share of the time, while there is no suspect."""
    suspect: Graph | None = None
    """A small subgraph of the piece, if the search is about that alone."""
    delay = 0.0
    """Seconds for which cheaper searches go first."""
    retired = False
    """It gets no more tasks."""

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
