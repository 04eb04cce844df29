"""What the extremal searches have in common: each can say at any moment where it stands."""

from abc import ABC, abstractmethod

from fanbundle.errors import UndecidedError
from fanbundle.extremal.bracket import GOAL_REACHED, INTERRUPTED, Bracket
from fanbundle.extremal.claims import Claim
from fanbundle.extremal.oracle import Oracle
from fanbundle.runtime.deadline import TIME_IS_UP, Deadline
from fanbundle.runtime.scheduler import Progress

_SECONDS_BETWEEN_REPORTS = 0.1


class Pursuit(ABC):
    lower = 0
    upper: int | None = None

    @abstractmethod
    def search(self, oracle: Oracle) -> None:
        """Return when the question is settled. An exception may end it anywhere."""

    @abstractmethod
    def standing(self) -> str: ...


class Problem(Pursuit):
    @abstractmethod
    def bracket(self) -> Bracket: ...

    @abstractmethod
    def claim(self) -> Claim | None:
        """The bound that no drawing shows, if there is one."""


class _Stop(Exception):
    """The search ends here. The argument is the cause, or None if nothing is left to find out."""


def pursue(problem: Pursuit, oracle: Oracle, goal: int | None, progress: Progress | None) -> str | None:
    """Returns why the search ended early, if it did."""
    quiet = Deadline(_SECONDS_BETWEEN_REPORTS)

    def review() -> None:
        nonlocal quiet
        if problem.lower == problem.upper:
            raise _Stop(None)
        if goal is not None and problem.lower >= goal:
            raise _Stop(GOAL_REACHED)
        if oracle.deadline.passed:
            raise _Stop(TIME_IS_UP)
        if progress and quiet.passed:
            quiet = Deadline(_SECONDS_BETWEEN_REPORTS)
            progress("; ".join(filter(None, (problem.standing(), oracle.activity, oracle.detail))))

    oracle.scheduler.review, cause = review, None
    try:
        problem.search(oracle)
    except (_Stop, UndecidedError) as stop:
        cause = stop.args[0]
    except KeyboardInterrupt:
        cause = INTERRUPTED
    finally:
        oracle.scheduler.cancel(oracle.scheduler.background)
    return cause
