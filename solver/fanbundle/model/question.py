"""Which kind of drawing is asked for."""

from dataclasses import dataclass
from numbers import Integral
from typing import Any, Literal

from fanbundle.errors import InputError

Layout = Literal["general", "outer", "2-layer"]
LAYOUTS = ("general", "outer", "2-layer")


def is_count(value: object) -> bool:
    return type(value) is int and value >= 1


def make_plain(record: object, *names: str) -> None:
    """Turn the integers of numpy or Sage in these fields of a frozen dataclass into Python's, which JSON can write."""
    for name in names:
        value = getattr(record, name)
        if value is not None and not isinstance(value, int) and isinstance(value, Integral):
            object.__setattr__(record, name, int(value))


@dataclass(frozen=True)
class Question:
    sides: int = 2
    layout: Layout = "general"
    fixed: bool = False
    """Whether the drawing must keep the graph's rotation system."""
    max_bundle: int | None = None

    def __post_init__(self) -> None:
        make_plain(self, "sides", "max_bundle")
        if not is_count(self.sides) or self.sides > 2:
            raise InputError(f"sides must be 1 or 2, not {self.sides!r}")
        if self.layout not in LAYOUTS:
            raise InputError(f"layout must be general, outer or 2-layer, not {self.layout!r}")
        if self.max_bundle is not None and not is_count(self.max_bundle):
            raise InputError(f"max_bundle must be a whole number from 1 up, not {self.max_bundle!r}")

    def to_dict(self) -> dict[str, Any]:
        rotation = "fixed" if self.fixed else "free"
        return {"sides": self.sides, "layout": self.layout, "rotation": rotation, "max_bundle": self.max_bundle}

    @classmethod
    def from_dict(cls, fields: dict[str, Any]) -> "Question":
        return cls(fields["sides"], fields["layout"], fields["rotation"] == "fixed", fields["max_bundle"])

    def describe(self, with_rotation: bool = True) -> str:
        rotation = f", {'fixed' if self.fixed else 'free'} rotation" if with_rotation else ""
        cap = "" if self.max_bundle is None else f", bundles of at most {self.max_bundle}"
        return f"{self.sides}-sided, {self.layout}{rotation}{cap}"

    def __str__(self) -> str:
        return self.describe()
