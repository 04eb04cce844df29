"""plantri's planar_code: the number of vertices, then each vertex's neighbours, clockwise, from 1, and a zero."""

import struct
from collections.abc import Iterator
from itertools import count

from fanbundle.errors import InputError
from fanbundle.formats.entry import Entry
from fanbundle.formats.limits import check_size
from fanbundle.formats.source import Bytes, Source
from fanbundle.graph import Graph

_PLAIN = b">>planar_code<<"
_BYTE_ORDERS = {_PLAIN: ">", b">>planar_code be<<": ">", b">>planar_code le<<": "<"}


def read(source: Source) -> Iterator[Entry | InputError]:
    header = _PLAIN
    for number in count(1):
        # Joined files repeat the header. No graph begins like it: 62 vertices have no neighbour 112.
        while source.data.starts_with(b">>p"):
            header = next(filter(source.data.starts_with, _BYTE_ORDERS), b"")
            if not header:
                raise InputError(f"{source.name}: graph {number}: the header is not {_PLAIN.decode()}")
            source.data.read(len(header))
        if not source.data.peek(1):
            return
        record = _Record(source.data, _BYTE_ORDERS[header])
        try:
            rotation = record.rotation()
        except InputError as error:  # there is no telling where the next graph starts
            raise InputError(f"{source.name}: graph {number}: {str(error).removeprefix(f'{source.name}: ')}") from None
        try:
            yield Entry(Graph.from_rotation(rotation, f"{source.name}:{number}"), bytes(record.text), header)
        except InputError as error:
            yield InputError(f"{source.name}: graph {number}: {error}")


class _Record:
    """The bytes of one graph."""

    def __init__(self, data: Bytes, byte_order: str) -> None:
        self.text = bytearray()
        self._data = data
        self._byte_order = byte_order

    def rotation(self) -> dict[int, list[int]]:
        for kind in "BHI":  # a zero in place of the size announces wider numbers
            [n] = self._numbers(1, kind)
            if n:
                break
        check_size(n)
        rotation: dict[int, list[int]] = {}
        around: list[int] = []
        ends = 0
        while len(rotation) < n:
            # Each open list has its zero to come, so this never reads into the next graph.
            numbers = self._numbers(n - len(rotation), kind)
            ends += len(numbers)
            check_size(n, (ends - n) // 2)
            for number in numbers:
                if number:
                    around.append(number)
                else:
                    rotation[len(rotation) + 1], around = around, []
        return rotation

    def _numbers(self, amount: int, kind: str) -> tuple[int, ...]:
        layout = f"{self._byte_order}{amount}{kind}"
        data = self._data.read(struct.calcsize(layout))
        if len(data) < struct.calcsize(layout):
            hint = "" if kind == "B" else ", or its byte order is not the header's (big-endian unless it says le)"
            raise InputError(f"planar_code cut short{hint}")
        self.text += data
        return struct.unpack(layout, data)
