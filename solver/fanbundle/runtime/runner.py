"""What a scheduler needs from the place where its tasks run."""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

Task = Callable[[], Any]
"""It must pickle: a `functools.partial` of a module's function."""


class Failure(NamedTuple):
    """A task crashed, or its process died."""

    cause: str


def attempt(task: Task) -> Any:
    try:
        return task()
    except MemoryError:
        return Failure("the solver ran out of memory")
    except Exception as error:
        return Failure(f"the solver failed: {type(error).__name__}: {' '.join(str(error).split())}")


class Runner(Protocol):
    @property
    def size(self) -> int: ...

    def has_room(self) -> bool: ...

    def submit(self, tag: object, task: Task) -> None: ...

    def collect(self, timeout: float) -> list[tuple[Any, Any]]:
        """The tags of finished tasks, each with its value or its `Failure`. Waits up to `timeout` for one."""

    def abandon(self, tag: object) -> None:
        """The tasks with this tag are no longer wanted."""


class Workers(Runner, Protocol):
    """A runner whose tasks run beside the caller: local processes, or a cluster."""

    def wake(self) -> None:
        """End the wait of `collect`. Any thread may call it."""

    def close(self) -> None: ...


class Inline:
    """Runs each task in this process. Nothing can stop one half-way, so it serves inside a worker."""

    size = 1

    def __init__(self) -> None:
        self._finished: list[tuple[Any, Any]] = []

    def has_room(self) -> bool:
        return not self._finished

    def submit(self, tag: object, task: Task) -> None:
        self._finished.append((tag, attempt(task)))

    def collect(self, timeout: float) -> list[tuple[Any, Any]]:
        finished, self._finished = self._finished, []
        return finished

    def abandon(self, tag: object) -> None:
        self._finished = [item for item in self._finished if item[0] is not tag]
