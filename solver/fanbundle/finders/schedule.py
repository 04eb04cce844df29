"""When the finders restart."""


def luby(index: int) -> int:
    """1, 1, 2, 1, 1, 2, 4, ...: restart lengths within a logarithmic factor of the best, whatever that is."""
    position = index + 1
    while position & (position + 1):
        position -= (1 << position.bit_length() - 1) - 1
    return (position + 1) // 2
