"""Refusing the sizes that a family does not have."""

from fanbundle.errors import InputError
from fanbundle.formats.limits import check_size


def require_size(family: str, size: int, least: int, step: int = 1, letter: str = "n") -> None:
    """The family's sizes are `least`, `least + step`, and so on."""
    if type(size) is not int:
        raise InputError(f"{family}: {letter} must be a whole number, not {size!r}")
    check_size(size)
    if size < least:
        raise InputError(f"{family} has no member with {letter} = {size}; the smallest has {letter} = {least}")
    if excess := (size - least) % step:
        below = size - excess
        raise InputError(f"{family} has no member with n = {size}; the nearest have n = {below} and n = {below + step}")
