"""How the finders' loops are compiled, and the random numbers that they draw.

Compiled code here allocates nothing: Python makes the arrays. That lets us turn off numba's reference counting, which
would otherwise cost more than the moves themselves.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])
Struct = Any
"""One element of a structured array, whose fields compiled code reads as attributes."""

int64: Callable[[Any], int] = np.int64  # type: ignore[assignment]
"""Steps take whole numbers as int64: numba compiles a step again for each other width, and for each constant."""

_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy"}
_MULTIPLIER = np.uint64(6364136223846793005)  # Knuth's MMIX generator
_INCREMENT = np.uint64(1442695040888963407)
_HALF = np.uint64(32)


class _OptionalCache(FunctionCache):
    """A damaged cache or a full disk costs a compilation, and nothing more."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)  # type: ignore[no-untyped-call]
        except Exception:
            with suppress(OSError):
                self.flush()  # type: ignore[no-untyped-call]
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):
            super().save_overload(sig, data)  # type: ignore[no-untyped-call]


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and cache it on disk if that can be done.

    The cache watches only the kernel's own file: delete __pycache__ after editing a `step` in another.
    """
    compiled: Any = numba.njit(**_OPTIONS)(function)
    with suppress(RuntimeError, OSError):  # no folder can be written to
        compiled._cache = _OptionalCache(function)  # type: ignore[no-untyped-call]
    return cast(Function, compiled)


def step(function: Function) -> Function:
    """Compile a function as part of the kernels that call it."""
    return register_jitable(forceinline=True, **_OPTIONS)(function)


def subroutine(function: Function) -> Function:
    """A `step` that is not copied into each caller. That is slower to call, and quicker to compile."""
    return register_jitable(**_OPTIONS)(function)


def cycle(after: list[int], first: int) -> list[int]:
    """Read one node's darts, clockwise, out of a kernel's successor array."""
    darts = [first]
    while (dart := after[darts[-1]]) != first:
        darts.append(dart)
    return darts


@step
def below(state: Struct, limit: int) -> int:
    """A random whole number from 0 to `limit` - 1."""
    state.random = state.random * _MULTIPLIER + _INCREMENT
    return int64(state.random >> _HALF) * limit >> 32


@step
def uniform(state: Struct) -> float:
    """A random number strictly between 0 and 1."""
    return (below(state, 1 << 30) + 0.5) / (1 << 30)
