"""What a SAT task sends back."""

from dataclasses import dataclass, field
from typing import Any

from fanbundle.model.drawing import Drawing


@dataclass
class Report:
    session: str
    symmetries: list[list[int]]
    left: list[str]
    """The cases that are still open, the next one last."""
    closed: list[str] = field(default_factory=list)
    seconds_kept: float = 0
    """What the closed cases took, and a checkpoint therefore keeps."""
    lemmas: list[Any] = field(default_factory=list)
    drat: bytes | None = b""
    """None if the solver could not write all of its proof."""
    drawing: Drawing | None = None
