"""What a SAT task sends back, and what a later solver can start from."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from fanbundle.model.drawing import Drawing


@dataclass
class Report:
    session: str
    symmetries: list[list[int]]
    left: list[str]
    """The cases that are still open, the next one last."""
    closed: list[str] = field(default_factory=list)
    lemmas: list[Any] = field(default_factory=list)
    drat: bytes | None = b""
    """None if the solver could not write all of its proof."""
    learned: dict[str, bool] = field(default_factory=dict)
    """For a checkpoint: the clauses that the solver has gained (True) or dropped."""
    drawing: Drawing | None = None
    number: int = 0
    """Among this solver's reports in this run. From a cluster they may arrive in another order."""
    declined: str | None = None
    """The saved solver that came with the task, if the worker had a solver already."""


class SavedSolver(NamedTuple):
    """A solver of an earlier run, with the length of its proof so far."""

    name: str
    symmetries: list[list[int]]
    lemmas: list[Any]
    learned: list[str]
    proof_bytes: int
