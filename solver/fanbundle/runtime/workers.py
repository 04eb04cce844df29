"""Getting workers for a call: a cluster's, or local ones that are kept for the next call."""

import atexit
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from functools import cache

from fanbundle.options import Options
from fanbundle.runtime.pool import Pool
from fanbundle.runtime.runner import Workers


def borrow_workers(options: Options, scheduler: str | None) -> AbstractContextManager[Workers]:
    return closing(connect(scheduler, options)) if scheduler else _borrowed_pool(options.jobs)


def connect(scheduler: str, options: Options) -> Workers:
    from fanbundle.runtime.cluster import Cluster

    return Cluster(scheduler, options.time_limit)


@cache
def say_compiling() -> None:
    print(
        "fanbundle: compiling the finder; this takes up to a minute, once, unless a time limit cuts it short",
        file=sys.stderr,
    )


_spare_pools: dict[int, list[Pool]] = {}
_lock = threading.Lock()


@contextmanager
def _borrowed_pool(size: int) -> Iterator[Pool]:
    """Workers outlive the call, so that a loop over graphs loads the solvers once. A forked child starts its own."""
    with _lock:
        spare = _spare_pools.setdefault(os.getpid(), [])
        pool = spare.pop() if spare else Pool(size, say_compiling)
    pool.size = size
    try:
        yield pool
    except BaseException:
        pool.close()
        raise
    spare.append(pool)


@atexit.register
def _close_pools() -> None:
    for pool in _spare_pools.pop(os.getpid(), []):
        pool.close()
