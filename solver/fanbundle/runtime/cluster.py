"""Tasks on a dask.distributed cluster. See docs/cluster.md."""

import queue
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from fanbundle.errors import InputError
from fanbundle.runtime.pool import Pool
from fanbundle.runtime.runner import Failure, Task

_CONNECT_SECONDS = 5
_SECONDS_BETWEEN_COUNTS = 1.0


class Cluster:
    """A `Workers`, with one place for each thread of each worker. Dask runs a dead worker's task again elsewhere."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
            from distributed.comm import get_address_host
        except ImportError:
            raise InputError('a scheduler needs dask: install fanbundle with its "cluster" extra') from None
        try:
            get_address_host(address)  # a client takes ten seconds to give up on a malformed address
            self._client: Any = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"{address}: cannot reach a dask scheduler: {str(error).splitlines()[0]}") from None
        self._address = address
        self._tags: dict[Any, object] = {}
        self._finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._size, self._counted = 1, -_SECONDS_BETWEEN_COUNTS

    @property
    def size(self) -> int:
        """Workers come and go. With none, one task waits for the first."""
        if time.monotonic() > self._counted + _SECONDS_BETWEEN_COUNTS and self._client.status == "running":
            with suppress(OSError):
                self._size = max(sum(self._client.nthreads().values()), 1)
            self._counted = time.monotonic()
        return self._size

    def has_room(self) -> bool:
        return len(self._tags) < self.size

    def submit(self, tag: object, task: Task) -> None:
        if self._client.status != "running":
            raise InputError(f"{self._address}: the connection to the scheduler is lost")
        future = self._client.submit(_supervise, task, pure=False)
        self._tags[future] = tag
        future.add_done_callback(self._finished.put)

    def collect(self, timeout: float) -> list[tuple[Any, Any]]:
        try:
            future = self._finished.get(timeout=max(timeout, 0))
        except queue.Empty:
            return []
        if future not in self._tags:
            return []
        try:
            value = future.result(timeout=0 if future.status == "pending" else None)
        except TimeoutError:
            # Its worker died with the value, which is being computed again.
            future.add_done_callback(self._finished.put)
            return []
        except Exception as error:
            value = Failure(f"the cluster lost a task: {type(error).__name__}")
        return [(self._tags.pop(future), value)]

    def wake(self) -> None:
        self._finished.put(None)

    def abandon(self, tag: object) -> None:
        for future in [future for future, own in self._tags.items() if own is tag]:
            del self._tags[future]
            future.release()

    def close(self) -> None:
        self._client.close()


_local = threading.local()


def _supervise(task: Task) -> Any:
    """Dask cannot stop a running task. So each of its threads hands its tasks to a process, which can be killed."""
    if not hasattr(_local, "pool"):
        _local.pool = Pool(1)
    pool: Pool = _local.pool
    is_wanted, tag = _watch(), object()
    while not pool.has_room():
        pool.collect(0.2)
    pool.submit(tag, task)
    while is_wanted():
        for _, value in pool.collect(0.2):
            return value
    pool.abandon(tag)
    return Failure("the task was cancelled")


def _watch() -> Callable[[], bool]:
    from distributed import get_worker

    worker = get_worker()
    key = worker.get_current_task()
    return lambda: getattr(worker.state.tasks.get(key), "state", "cancelled") != "cancelled"
