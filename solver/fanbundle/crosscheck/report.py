"""What a cross-check finds."""

from dataclasses import dataclass
from typing import NamedTuple


class Count(NamedTuple):
    """One row of the table: the graphs of one class, source and size."""

    graph_class: str
    source: str
    """One of "all", "random" and "given"."""
    n: int
    graphs: int
    members: int
    """According to SAT."""
    inherited: int
    """Graphs whose no is that of a subgraph."""
    skipped: int
    """Graphs that a researcher's algorithm did not get, as they lack what the class takes for granted."""
    disagreements: int


class Disagreement(NamedTuple):
    graph_class: str
    graph6: str
    """The shrunk graph."""
    answers: dict[str, str]
    """Who says what about the shrunk graph."""
    found_in: str
    """The graph before shrinking, as graph6."""

    def __str__(self) -> str:
        answers = "; ".join(f"{who}: {answer}" for who, answer in self.answers.items())
        origin = "" if self.found_in == self.graph6 else f", shrunk from {self.found_in}"
        return f"disagreement on {self.graph_class} ({answers}){origin}:\n{self.graph6}"


@dataclass(frozen=True)
class Report:
    counts: list[Count]
    disagreements: list[Disagreement]

    @property
    def agreed(self) -> bool:
        return not self.disagreements

    def __bool__(self) -> bool:
        return self.agreed
