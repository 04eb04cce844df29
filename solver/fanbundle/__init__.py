"""An exact solver for 1-fan-bundle-planarity. The names in `__all__` are the public interface."""

from fanbundle.checker import check
from fanbundle.drawing import Bundle, Drawing
from fanbundle.errors import CheckError, InputError, UndecidedError

__all__ = ["Bundle", "CheckError", "Drawing", "InputError", "UndecidedError", "check"]
