"""The SAT engine as a search: its cases are handed to the workers, and a no needs them all closed."""

from dataclasses import replace
from functools import partial

from fanbundle.model.drawing import Drawing
from fanbundle.model.graph import Graph
from fanbundle.model.pieces import originals, part_of
from fanbundle.model.question import Question
from fanbundle.model.result import Refutation
from fanbundle.proofs.ledger import Ledger
from fanbundle.runtime.runner import Task
from fanbundle.sat.automorphisms import search_order
from fanbundle.sat.cases import share_covered, uncovered
from fanbundle.sat.report import Report
from fanbundle.search.base import Key, Search, forget, resume

_LARGEST_PROOF_PART = 250_000_000
"""Bytes. Past this a fresh solver takes over, since the proof checker holds a whole part in memory."""
_LEAST_SHARE = 0.05
_BEARABLE_SECONDS, _BEARABLE_SHARE = 3.0, 0.1
_CREDIT = 3
"""A closed case counts this many times its seconds, for its part in the work on the cases that it was split from."""


class Refuter(Search):
    engine = "sat"

    def __init__(
        self, key: Key, piece: Graph, question: Question, ledger: Ledger, refutes_only: bool, is_suspect: bool
    ) -> None:
        """With `refutes_only`, this is an easier question than the one asked, and its drawing is of no use."""
        self.suspect = piece if is_suspect else None
        self._log = ledger.log(part_of(piece, search_order(piece, question)), question, is_suspect)
        self._piece = part_of(piece, [piece.index_of[name] for name in self._log.vertices])
        self._question = question
        self._refutes_only = refutes_only
        self._relaxes_rotation = ledger.question.fixed
        self._ledger = ledger
        self._run = partial(_work_on_case, key, self._piece, question, ledger.with_proof, self._log.encoding)
        self._closed = set(self._log.cases())
        self._open = uncovered(self._closed)
        self._cores_idle = False
        self._kept, self._share_closed = 0.0, share_covered(self._closed)

    def task(self, seconds: float) -> Task | None:
        if self._open:
            cores_idle, self._cores_idle = self._cores_idle, False
            return partial(self._run, self._open.pop(), seconds, cores_idle, self._is_overdue())
        self._cores_idle = True
        # With nothing open and nothing running, a checkpoint has closed every case.
        return None if self.running else partial(Report, "", [], [])

    def _is_overdue(self) -> bool:
        """Only closed cases reach the checkpoint, so a kill loses the rest of the work."""
        bearable = max(_BEARABLE_SECONDS, _BEARABLE_SHARE * self.spent)
        return self._ledger.with_checkpoint and self.spent > self._kept + bearable

    def absorb(self, value: Report) -> Drawing | Refutation | None:
        if value.drawing:
            self.retired = True
            return None if self._refutes_only else value.drawing
        self._ledger.note(self._log, value)
        self._closed.update(value.closed)
        if value.closed:
            self._share_closed = share_covered(self._closed)
        self._kept = min(self._kept + _CREDIT * value.seconds_kept, self.spent)
        self._open = [case for case in self._open + value.left if not self._is_closed(case)]
        if self._open or uncovered(self._closed):
            return None
        reason = (
            f"a complete search closed all {len(self._closed)} cases"
            if len(self._closed) > 1
            else "a complete search found no drawing"
        )
        if self.suspect:
            reason += f" of a subgraph on {self._piece.n} vertices"
            reason += "" if self._log.edges is None else f" and {self._piece.m} of their edges"
        elif self._refutes_only:
            reason += ", with any rotation" if self._relaxes_rotation else ", even with fewer restrictions"
        return Refutation("search", reason, originals(self._piece), self._question, self._log.edges)

    def weight_beside(self, suspect: Graph) -> float:
        """Formulas grow with about the cube of the edges. The floor keeps the search complete in practice."""
        return self.weight * max(min(suspect.m / self._piece.m, 1) ** 3, _LEAST_SHARE)

    def _is_closed(self, case: str) -> bool:
        return any(case[:length] in self._closed for length in range(len(case) + 1))

    def progress(self) -> str:
        return f"sat: {len(self._closed)} cases closed, {self._share_closed:.1%} of all"


def _work_on_case(
    key: Key,
    piece: Graph,
    question: Question,
    with_proof: bool,
    version: int,
    case: str,
    seconds: float,
    cores_idle: bool,
    overdue: bool,
) -> Report:
    from fanbundle.sat.session import Session

    session = resume(key, lambda: Session(piece, question, with_proof, version))
    is_full = session.proof_bytes > _LARGEST_PROOF_PART
    report = session.work(case, seconds, cores_idle, overdue or is_full)
    if report.closed and is_full:
        forget(key)
    return report if with_proof else replace(report, session="", symmetries=[])
