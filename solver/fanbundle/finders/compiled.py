"""How the finders' loops are compiled and called, and the random numbers that they draw.

Compiled code here allocates nothing: Python makes the arrays. That lets us turn off numba's reference counting, which
would otherwise cost more than the moves themselves. It also means that the machine code needs nothing of numba, whose
start takes longer than most searches. So numba is imported only to compile; see `machine_code.py`.
"""

import ctypes
from collections.abc import Callable, Hashable, Iterator
from functools import partial
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np

from fanbundle.finders import machine_code

Function = TypeVar("Function", bound=Callable[..., Any])
Arguments = ParamSpec("Arguments")
Struct = Any
"""One element of a structured array, whose fields compiled code reads as attributes."""

int64: Callable[[Any], int] = np.int64  # type: ignore[assignment]
"""Steps take whole numbers as int64: numba compiles a step again for each other width, and for each constant."""

_MULTIPLIER = np.uint64(6364136223846793005)  # Knuth's MMIX generator
_INCREMENT = np.uint64(1442695040888963407)
_HALF = np.uint64(32)


class Kernel(Generic[Arguments]):
    """Takes whole numbers, contiguous arrays, structs and named tuples of those. Returns a whole number."""

    def __init__(self, function: Callable[Arguments, int]) -> None:
        self._function = function
        self._entries: dict[Hashable, machine_code.Entry] = {}

    def __call__(self, *arguments: Arguments.args, **keywords: Arguments.kwargs) -> int:
        return self.bound(*arguments, **keywords)()

    def bound(self, *arguments: Arguments.args, **keywords: Arguments.kwargs) -> Callable[[], int]:
        """The call, ready to be made again and again at the cost of a C call."""
        assert not keywords
        types = machine_code.type_of(arguments)
        if (entry := self._entries.get(types)) is None:
            entry = self._entries[types] = machine_code.load(self._function, arguments)
        words = list(_words(arguments))
        block: Any = (ctypes.c_int64 * len(words))(*words)
        block.keeps_alive = arguments
        return partial(entry, block)


def _words(values: tuple[Any, ...]) -> Iterator[int]:
    """An array is passed as its address and its shape."""
    for value in values:
        if isinstance(value, tuple):
            yield from _words(value)
        elif isinstance(value, np.ndarray):
            assert value.flags.c_contiguous
            yield from (value.ctypes.data, *value.shape)
        elif isinstance(value, np.void):
            yield value.__array_interface__["data"][0]
        else:
            yield value


def kernel(function: Callable[Arguments, int]) -> Kernel[Arguments]:
    """Compile a function that Python calls, on its first call, and cache it on disk if that can be done."""
    return Kernel(function)


def step(function: Function) -> Function:
    """Compile a function as part of the kernels that call it."""
    machine_code.STEPS[function] = True
    return function


def subroutine(function: Function) -> Function:
    """A `step` that is not copied into each caller. That is slower to call, and quicker to compile."""
    machine_code.STEPS[function] = False
    return function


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
