"""What the extremal searches have in common: each can say at any moment where it stands."""

import time
from abc import ABC, abstractmethod
from contextlib import closing
from dataclasses import replace

from fanbundle.errors import UndecidedError
from fanbundle.extremal.bracket import GOAL_REACHED, INTERRUPTED, Bracket
from fanbundle.extremal.effort import Effort, Stop


class Problem(ABC):
    lower = 0
    upper: int | None = None

    @abstractmethod
    def search(self, effort: Effort) -> None:
        """Return when the question is settled. An exception may end it anywhere."""

    @abstractmethod
    def standing(self) -> str: ...

    @abstractmethod
    def bracket(self) -> Bracket: ...


def solve(problem: Problem, effort: Effort, goal: int | None) -> Bracket:
    def review() -> None:
        if problem.lower == problem.upper:
            raise Stop(None)
        if goal is not None and problem.lower >= goal:
            raise Stop(GOAL_REACHED)

    started, cause = time.monotonic(), None
    effort.review, effort.standing = review, problem.standing
    try:
        with closing(effort):
            problem.search(effort)
    except (Stop, UndecidedError) as stop:
        cause = stop.args[0]
    except KeyboardInterrupt:
        cause = INTERRUPTED
    return replace(problem.bracket(), stopped=cause, seconds=time.monotonic() - started)
