"""Keeping a run's closed cases: in the checkpoint, and with their DRAT lines in a draft of the proof folder."""

import os
import shutil
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from fanbundle.engines.report import Report
from fanbundle.files import writing
from fanbundle.graph import Graph
from fanbundle.options import Options
from fanbundle.proofs.record import Part, Record
from fanbundle.question import Question
from fanbundle.result import Result

_SECONDS_BETWEEN_SAVES = 1.0


class Ledger:
    def __init__(self, graph: Graph, question: Question, options: Options) -> None:
        self._graph = graph
        self._question = question
        self._checkpoint = options.checkpoint
        self._folder = options.proof
        self._draft = options.proof and options.proof.with_name(f".{options.proof.name}.draft")
        self._records: list[Record] = []
        self._saved = 0.0
        self._decided = False
        self.with_proof = options.proof is not None

    def __enter__(self) -> "Ledger":
        if self._checkpoint and self._checkpoint.exists():
            from fanbundle.proofs import checkpoint

            self._records = checkpoint.read(self._checkpoint, self._graph, self._question)
        if self._folder and self._draft:
            from fanbundle.proofs.folder import require_replaceable

            require_replaceable(self._folder)
            with writing(self._folder):
                self._resume_draft(self._draft)
        self._save()
        return self

    def _resume_draft(self, draft: Path) -> None:
        """A case whose proof is not in the draft has to be closed again. Lines after the last save are dropped."""
        draft.mkdir(parents=True, exist_ok=True)
        sizes = {path.name: path.stat().st_size for path in draft.iterdir()}
        for record in self._records:
            parts = record.parts.items()
            record.parts = {name: part for name, part in parts if 0 < part.drat_bytes <= sizes.get(f"{name}.drat", 0)}
            for name, part in record.parts.items():
                os.truncate(draft / f"{name}.drat", part.drat_bytes)

    def record(self, vertices: Sequence[int], question: Question) -> Record:
        if not self._checkpoint and not self._folder:
            return Record(vertices, question)
        for record in self._records:
            if list(record.vertices) == list(vertices) and record.question == question:
                return record
        self._records.append(record := Record(list(vertices), question))
        return record

    def note(self, record: Record, report: Report) -> None:
        part = record.parts.setdefault(report.session, Part(report.symmetries))
        if self._draft and report.drat:
            with writing(self._draft), (self._draft / f"{report.session}.drat").open("ab") as drat:
                drat.write(report.drat)
        part.drat_bytes += len(report.drat)
        part.lemmas += report.lemmas
        part.cases += report.closed
        if time.monotonic() > self._saved + _SECONDS_BETWEEN_SAVES:
            self._save()

    def _save(self) -> None:
        if self._checkpoint:
            from fanbundle.proofs import checkpoint

            checkpoint.write(self._checkpoint, self._graph, self._question, self._records)
            self._saved = time.monotonic()

    def finish(self, result: Result) -> None:
        self._save()
        if self._folder and self._draft and (refutation := result.refutation):
            from fanbundle.proofs.folder import publish

            record = self.record(refutation.vertices, refutation.question)
            publish(self._folder, self._draft, result, record.parts if refutation.kind == "search" else {})
        self._decided = result.answer != "unknown"

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if kind is KeyboardInterrupt:
            self._save()
        if self._draft and (self._decided or not self._checkpoint):
            with suppress(OSError):
                shutil.rmtree(self._draft)
