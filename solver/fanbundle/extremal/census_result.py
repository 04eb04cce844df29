"""What a census gives back."""

import json
from collections import Counter
from dataclasses import dataclass
from typing import Any

from fanbundle.extremal.bracket import counted
from fanbundle.formats.graph6 import from_graph6
from fanbundle.model.question import Question


@dataclass(frozen=True, repr=False)
class Census:
    """The minimal graphs with no drawing.

    Examples
    --------
    >>> from fanbundle import extremal
    >>> found = extremal.census(5, sides=1, layout="outer")
    >>> found.graphs, found.complete
    (['D~{'], 5)
    """

    question: Question
    n: int
    complete: int
    """No minimal graph with up to so many vertices is missing."""
    graphs: list[str]
    """As graph6, by vertices and then by edges. Each is minimal, also if it has more than `complete` vertices."""
    undecided: list[str]
    """The graphs that were waiting for a complete search when the census stopped."""
    stopped: str | None
    seconds: float

    @property
    def counts(self) -> dict[int, int]:
        """How many of the graphs have each number of vertices."""
        return dict(Counter(from_graph6(graph).n for graph in self.graphs))

    def __repr__(self) -> str:
        found = counted(len(self.graphs), "minimal graph")
        return f"<Census: {found}, complete to {self.complete} vertices ({self.question})>"

    def __str__(self) -> str:
        found = counted(len(self.graphs), "minimal graph")
        lines = [f"{found}, complete to {self.complete} vertices ({self.question}) [{self.seconds:.2f} s]"]
        lines += (f"  {n} vertices: {count}{' so far' * (n > self.complete)}" for n, count in self.counts.items())
        if self.undecided:
            lines.append("  undecided: " + " ".join(self.undecided))
        if self.stopped:
            lines.append(f"  stopped: {self.stopped}")
        return "\n".join(lines)

    def to_dict(self) -> dict[str, Any]:
        names = "complete", "graphs", "counts", "undecided", "stopped"
        fields = {"n": self.n, **self.question.to_dict(), **{name: getattr(self, name) for name in names}}
        return fields | {"seconds": round(self.seconds, 6)}

    def to_json(self) -> str:
        return json.dumps(self.to_dict())
