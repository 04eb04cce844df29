"""The DRAT lines that Glucose writes. They prove a no, and they say which learned clauses the solver still holds."""

from collections.abc import Iterable
from typing import Any


class ProofLog:
    """Reads the solver's own file and empties it, as `get_proof` would parse it all again on each call."""

    def __init__(self, glucose: Any) -> None:
        import ctypes

        self._file = glucose.prfile.fileno()
        pointer_in = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
        self._stream = ctypes.c_void_p(pointer_in(("PyCapsule_GetPointer", ctypes.pythonapi))(glucose.prfp, None))
        self._libc = ctypes.CDLL(None)
        self._lines = bytearray()

    def add(self, clause: Iterable[int]) -> None:
        self._read()
        self._lines += " ".join(map(str, (*clause, "0\n"))).encode()

    def take(self) -> bytes | None:
        """The lines since the last call. None once a write has failed: Glucose does not notice, but its stream does."""
        self._read()
        lines, self._lines = bytes(self._lines), bytearray()
        return None if self._libc.ferror(self._stream) else lines

    def _read(self) -> None:
        self._libc.fflush(self._stream)
        with open(self._file, "r+b", buffering=0, closefd=False) as file:
            file.seek(0)
            lines = file.readall()
            file.seek(0)
            file.truncate()
        # Glucose logs the empty clause even when only the assumptions failed.
        self._lines += b"" if lines == b"0\n" else lines[:-2] if lines.endswith(b"\n0\n") else lines


def changes(drat: bytes) -> dict[str, bool]:
    """Each clause that these lines name, and whether it is held after them. A deletion may reorder its literals."""
    lines = (line.split() for line in drat.decode().splitlines())
    return {" ".join(sorted(words[words[0] == "d" : -1])): words[0] != "d" for words in lines if words[1:]}
