from collections import Counter, deque

import pytest

from fanbundle.runtime.scheduler import Job, Scheduler


class TwoCores:
    """Tasks end in the order in which they began, and each counts as a second."""

    size = 2

    def __init__(self):
        self.tickets = deque()

    def has_room(self):
        return len(self.tickets) < self.size

    def submit(self, ticket, task):
        self.tickets.append(ticket)

    def collect(self, timeout):
        self.tickets[0].job.spent += 1
        return [(self.tickets.popleft(), None)]


class Endless(Job):
    def __init__(self, share, most_tasks=2):
        self.share, self.most_tasks = share, most_tasks

    def task(self, seconds):
        return int if self.running < self.most_tasks else None


@pytest.mark.parametrize(
    ("share", "leader_tasks", "expected"), [(1, 2, 0.5), (0.25, 2, 0.5), (0.05, 2, 0.05), (0.05, 1, 0.5)]
)
def test_a_job_keeps_its_core_until_its_share_has_dwindled_and_the_leader_can_use_it(share, leader_tasks, expected):
    scheduler, jobs = Scheduler(TwoCores()), [Endless(1, leader_tasks), Endless(share)]
    turns = Counter(job for _ in range(400) for job, _ in scheduler.step(jobs))
    assert turns[jobs[1]] / 400 == pytest.approx(expected, abs=0.02)
