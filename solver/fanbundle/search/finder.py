"""The compiled finders as a search. It can only say yes."""

from functools import cache, partial

from fanbundle.model.drawing import Drawing
from fanbundle.model.graph import Graph
from fanbundle.model.question import Question
from fanbundle.runtime.deadline import Deadline
from fanbundle.runtime.runner import Task
from fanbundle.runtime.worker import announce_compiling
from fanbundle.search.base import Key, Search, resume

# Nearly every drawing that the finder finds, it finds at once. After that, most of a shared core goes to the refuter.
_EAGER_SECONDS = 1.0
_LATE_WEIGHT = 0.25


class Finder(Search):
    engine = "anneal"

    def __init__(self, key: Key, piece: Graph, question: Question, seed: int) -> None:
        self._run = partial(_find, key, piece, question)
        self._seed = seed
        self._tasks = 0
        self._returned = False

    def task(self, seconds: float) -> Task | None:
        # Most graphs fall to the first task, and a first run would compile everything twice.
        if self.running and not self._returned:
            return None
        self._tasks += 1
        return partial(self._run, (self._seed * 1_000_003 + self._tasks) % 2**31, seconds)

    def absorb(self, value: Drawing | None) -> Drawing | None:
        if not self._returned:
            self._returned, self.spent = True, 0  # that was mostly loading
        if self.spent > _EAGER_SECONDS:
            self.weight = _LATE_WEIGHT
        return value

    def weight_beside(self, suspect: Graph) -> float:
        return _LATE_WEIGHT / 2

    def has_failed_for(self, seconds: float) -> bool:
        return self._returned and self.spent > seconds


def _find(key: Key, piece: Graph, question: Question, seed: int, seconds: float) -> Drawing | None:
    from fanbundle.finders import find

    report_compilation()
    slices = resume(key, lambda: find(piece, question, seed))
    deadline = Deadline(seconds)
    return next(found for found in slices if found or deadline.passed)


@cache
def report_compilation() -> None:
    from numba.core import event

    class Listener(event.Listener):
        def on_start(self, _: event.Event) -> None:
            announce_compiling()

        def on_end(self, _: event.Event) -> None:
            pass

    event.register("numba:compile", Listener())  # type: ignore[no-untyped-call]
