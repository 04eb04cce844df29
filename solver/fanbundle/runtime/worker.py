"""A worker process: pickled tasks come in on standard input, and pickled replies go out on a pipe of their own."""

import os
import pickle
import queue
import sys
import threading
from collections.abc import Callable
from typing import BinaryIO, NamedTuple

from fanbundle.runtime.runner import attempt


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


def serve(pipe: int) -> None:
    os.set_inheritable(pipe, False)
    replies = os.fdopen(pipe, "wb")

    def reply(message: object) -> None:
        replies.write(pickle.dumps(message))
        replies.flush()

    _replies.append(reply)
    tasks: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(sys.stdin.buffer, tasks), daemon=True).start()
    while True:
        reply(attempt(lambda: pickle.loads(tasks.get())()))
