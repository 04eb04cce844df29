"""What an extremal search asserts without a drawing to show for it."""

from collections.abc import Sequence
from typing import NamedTuple

from fanbundle.model.graph import Graph


class Claim(NamedTuple):
    """`deduction.py` says what each kind means."""

    kind: str
    graph: Graph
    numbers: Sequence[int] = ()
