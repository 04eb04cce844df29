"""When the finders yield, and when they restart. Both go by work done, so a seed fixes the whole search."""

from collections.abc import Iterator


def slices(first: int, most: int) -> Iterator[int]:
    """Slices start short, so that a tiny graph without a drawing soon gives way to the refuter."""
    size = first
    while True:
        yield size
        size = min(most, size + size // 4)


def luby(index: int) -> int:
    """1, 1, 2, 1, 1, 2, 4, ...: restart lengths within a logarithmic factor of the best, whatever that is."""
    position = index + 1
    while position & (position + 1):
        position -= (1 << position.bit_length() - 1) - 1
    return (position + 1) // 2
