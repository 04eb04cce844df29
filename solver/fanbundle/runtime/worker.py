"""A worker process: pickled tasks come in on standard input, and pickled replies go out."""

import os
import pickle
import queue
import sys
import threading
from collections.abc import Callable
from typing import Any, BinaryIO, NamedTuple

from fanbundle.runtime.runner import Failure


class Compiling(NamedTuple):
    """Sent ahead of a reply: killing the worker now would waste work that is about to be cached."""


_replies: list[Callable[[object], None]] = []


def announce_compiling() -> None:
    for reply in _replies:
        reply(Compiling())


def _listen(requests: BinaryIO, tasks: "queue.SimpleQueue[bytes]") -> None:
    """The pipe closes when the parent dies, however it dies. The worker then ends, even in the middle of a task."""
    try:
        while True:
            tasks.put(pickle.load(requests))
    finally:
        os._exit(0)


def _attempt(task: bytes) -> Any:
    try:
        return pickle.loads(task)()
    except MemoryError:
        return Failure("the solver ran out of memory")
    except Exception as error:
        return Failure(f"the solver failed: {type(error).__name__}: {' '.join(str(error).split())}")


def serve() -> None:
    # A library that prints must not corrupt the replies.
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())

    def reply(message: object) -> None:
        replies.write(pickle.dumps(message))
        replies.flush()

    _replies.append(reply)
    tasks: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(sys.stdin.buffer, tasks), daemon=True).start()
    while True:
        reply(_attempt(tasks.get()))
