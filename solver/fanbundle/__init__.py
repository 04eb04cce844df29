"""An exact solver for 1-fan-bundle-planarity. The names in `__all__` are the public interface."""

from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from fanbundle.api import decide, drawings, is_fan_bundle_planar
from fanbundle.errors import CheckError, InputError, UndecidedError
from fanbundle.model.checker import check
from fanbundle.model.drawing import Bundle, Drawing
from fanbundle.model.result import Result

if TYPE_CHECKING:
    from fanbundle import crosscheck, extremal, generate, recognizers

__all__ = [
    "Bundle",
    "CheckError",
    "Drawing",
    "InputError",
    "Result",
    "UndecidedError",
    "check",
    "crosscheck",
    "decide",
    "drawings",
    "extremal",
    "generate",
    "is_fan_bundle_planar",
    "recognizers",
]


def __getattr__(name: str) -> ModuleType:
    if name in ("crosscheck", "extremal", "generate", "recognizers"):
        return import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
