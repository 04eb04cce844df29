"""One incremental SAT solver, working through cases of one formula."""

import ctypes
import os
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import islice

from pysat.solvers import Solver

from fanbundle.model.graph import Graph
from fanbundle.model.question import Question
from fanbundle.runtime.deadline import Deadline
from fanbundle.runtime.gc_pause import gc_paused
from fanbundle.sat.automorphisms import products, symmetries
from fanbundle.sat.report import Report
from fanbundle.sat.translation import drawing_of, instance_of
from fanbundle_encodings.encoding import Encoding, Lemma
from fanbundle_encodings.versions import LATEST

_CONFLICTS_PER_CALL, _CONFLICTS_PER_GLANCE = 1000, 20
_CONFLICTS_PER_CASE = 20_000
_MOST_CONFLICTS_PER_CASE = 1_000_000
_PRODUCTS_PER_CALL, _MOST_PRODUCTS = 100, 1500
"""More symmetries are broken as a search goes on, so that an easy question does not pay for them."""


class Session:
    """Glucose, because it never eliminates a variable: lemmas and assumptions then leave its proof valid."""

    def __init__(self, piece: Graph, question: Question, with_proof: bool = False, version: int = LATEST) -> None:
        self.piece = piece
        self.question = question
        self.name = os.urandom(8).hex()
        instance = instance_of(piece, question)
        self.symmetries = symmetries(instance)
        with gc_paused():
            self.encoding = Encoding(instance, self.symmetries, version=version)
            self.solver = Solver("glucose4", self.encoding.formula.clauses, with_proof=with_proof)
            self.encoding.formula.clauses.clear()
        self._products = islice(products(self.symmetries), _MOST_PRODUCTS if self.encoding.has_base_hits else 0)
        self.proof_bytes = 0
        self._with_proof = with_proof
        self._drat = bytearray()
        self._conflicts: Counter[str] = Counter()
        self._seconds: defaultdict[str, float] = defaultdict(float)
        self._closed_at_once = False

    def work(self, case: str, seconds: float, cores_idle: bool = False, overdue: bool = False) -> Report:
        """Go depth first through `case` for a while. A case that resists is split on the next bit.

        With `overdue`, a checkpoint or a full part of the proof waits for closed cases, so any that resists is split.
        """
        report = Report(self.name, self.symmetries, left=[case])
        deadline = Deadline(seconds)
        while report.left and not report.drawing:
            self._step(report, cores_idle, overdue)
            if deadline.passed:
                break
        self._log_proof()
        report.drat = None if self._with_proof and self._log_failed() else bytes(self._drat)
        self._drat.clear()
        return report

    def _step(self, report: Report, cores_idle: bool, overdue: bool) -> None:
        case = report.left[-1]
        assumptions = self.encoding.assumptions(case)
        before = self.solver.accum_stats()["conflicts"]
        # If a case closed at once, its sibling is as hard as their parent was.
        self.solver.conf_budget(_CONFLICTS_PER_GLANCE if overdue and self._closed_at_once else _CONFLICTS_PER_CALL)
        clock = Deadline()
        satisfiable = self.solver.solve_limited(assumptions)
        self._seconds[case] += clock.elapsed
        self._conflicts[case] += self.solver.accum_stats()["conflicts"] - before
        self._closed_at_once = satisfiable is False and self._conflicts[case] < _CONFLICTS_PER_CALL / 5
        if satisfiable:
            self._examine_model(report)
        elif satisfiable is False:
            report.seconds_kept += self._seconds.pop(case)
            blamed = set(self.solver.get_core() or ())
            needed = max((length for length, literal in enumerate(assumptions, 1) if literal in blamed), default=0)
            self._close(case[:needed], report)
        else:
            self._add(({"automorphism": image} for image in islice(self._products, _PRODUCTS_PER_CALL)), report)
            # A split costs more than it saves, unless it feeds an idle core. So a long run grows patient.
            patience = max(_CONFLICTS_PER_CASE, min(before * 2 // 3, _MOST_CONFLICTS_PER_CASE))
            feeds_a_core = cores_idle and before >= _CONFLICTS_PER_CASE
            resists = overdue or feeds_a_core or self._conflicts[case] >= patience
            if resists and len(case) < len(self.encoding.split):
                report.left[-1:] = [case + "0", case + "1"]

    def _examine_model(self, report: Report) -> None:
        found = self.encoding.examine(set(self.solver.get_model()).__contains__)
        if isinstance(found, list):
            self._add(found, report)
        else:
            report.drawing = drawing_of(self.piece, self.question, found)

    def _add(self, lemmas: Iterable[Lemma], report: Report) -> None:
        for lemma in lemmas:
            self.solver.append_formula(self.encoding.clauses_of(lemma))
            if self._with_proof:
                report.lemmas.append(lemma)

    def _close(self, case: str, report: Report) -> None:
        report.closed.append(case)
        report.left = [other for other in report.left if not other.startswith(case)]
        if self._with_proof:
            refuted = " ".join(str(-literal) for literal in (*self.encoding.assumptions(case), 0))
            self._log_proof()
            self._drat += f"{refuted}\n".encode()

    def _log_proof(self) -> None:
        """Read from the solver's own file, as `get_proof` would parse it all again on each call."""
        if not self._with_proof:
            return
        log = self.solver.solver.prfile
        log.seek(self.proof_bytes)
        lines: bytes = log.read()
        self.proof_bytes += len(lines)
        # Glucose logs the empty clause even when only the assumptions failed.
        self._drat += b"" if lines == b"0\n" else lines[:-2] if lines.endswith(b"\n0\n") else lines

    def _log_failed(self) -> bool:
        """Glucose takes no notice of a failed write, but the C stream that it writes to remembers one."""
        pointer_in = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
        stream = pointer_in(("PyCapsule_GetPointer", ctypes.pythonapi))(self.solver.solver.prfp, None)
        return bool(ctypes.CDLL(None).ferror(ctypes.c_void_p(stream)))
