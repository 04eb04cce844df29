"""The tree of cases. A case is a string of 0 and 1, and stands for all drawings whose bits begin so."""

from collections.abc import Iterable


def uncovered(closed: Iterable[str]) -> list[str]:
    """The largest cases that meet none of `closed`, in ascending order. Empty if `closed` covers everything."""
    done = set(closed)
    begun: set[str] = set()
    for case in done:
        while case and (case := case[:-1]) not in begun:
            begun.add(case)
    left, waiting = [], [""]
    while waiting:
        case = waiting.pop()
        if case in done:
            continue
        if case in begun:
            waiting += [case + "1", case + "0"]
        else:
            left.append(case)
    return left


def share_covered(closed: Iterable[str]) -> float:
    """Of all strings. It says how far a search has come, though cases differ widely in their cost."""
    return 1 - sum(0.5 ** len(case) for case in uncovered(closed))
