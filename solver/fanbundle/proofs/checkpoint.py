"""The checkpoint file."""

import hashlib
import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from fanbundle.errors import InputError
from fanbundle.model.graph import Graph
from fanbundle.model.question import Question
from fanbundle.proofs.caselog import CaseLog, Part, describe_question, read_edges
from fanbundle.runtime.files import write_text
from fanbundle_encodings.versions import VERSIONS

FORMAT = "fanbundle-checkpoint/4"
_READABLE = ("fanbundle-checkpoint/1", FORMAT)
"""The first names no encoding, and means 1. The two between, of no release, had cases of other formulas."""
_LATEST_KEPT = _SHORTEST_KEPT = 20_000
"""Of a solver's learned clauses. Glucose never drops a clause that it is given, so it cannot be given them all."""


def _digest(fields: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(fields, sort_keys=True).encode()).hexdigest()


def _worth_keeping(learned: list[str]) -> list[str]:
    """The shortest say most. Without the latest as well, a search that is often killed stalls."""
    return sorted(learned[:-_LATEST_KEPT], key=len)[:_SHORTEST_KEPT] + learned[-_LATEST_KEPT:]


def write(path: Path, graph: Graph, question: Question, logs: list[CaseLog]) -> None:
    searches = [
        {
            "vertices": list(log.vertices),
            "edges": log.edges,
            "question": log.question.to_dict(),
            "encoding": log.encoding,
            "parts": {
                name: vars(part) | {"learned": _worth_keeping([*part.learned])}
                for name, part in (log.unproved | log.parts).items()
                if part.cases or part.learned
            },
        }
        for log in logs
    ]
    fields = {"format": FORMAT, **describe_question(graph, question), "searches": searches}
    # A resumed no trusts these cases and clauses, so a damaged file must not pass.
    write_text(path, json.dumps(fields | {"sha256": _digest(fields)}) + "\n")


def _read_part(learned: Iterable[str] = (), drat_crc: int | None = None, **fields: Any) -> Part:
    return Part(**fields, drat_crc=drat_crc, learned=dict.fromkeys(learned))


def read(path: Path, graph: Graph, question: Question) -> list[CaseLog]:
    try:
        fields = json.loads(path.read_bytes())
        version = fields["format"]
    except OSError as error:
        raise InputError(f"{path}: cannot read: {error.strerror}") from None
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError(f"{path}: this is no checkpoint, and it is left as it is") from None
    if version not in _READABLE:
        raise InputError(f"{path}: the format is {version!r}, and this version reads {FORMAT!r}")
    if fields.pop("sha256", None) != _digest(fields):
        raise InputError(f"{path}: the checkpoint is damaged: its checksum does not match")
    asked = describe_question(graph, question)
    if fields["neighbours"] != asked["neighbours"]:
        raise InputError(f"{path}: the checkpoint is from another question: its graph differs")
    if fields["question"] != asked["question"]:
        raise InputError(
            f"{path}: the checkpoint is from another question: {Question.from_dict(fields['question'], graph)}"
        )
    if unknown := {search.get("encoding", 1) for search in fields["searches"]}.difference(VERSIONS):
        raise InputError(f"{path}: it uses encoding {unknown.pop()}, and this version knows {VERSIONS}")
    return [
        CaseLog(
            search["vertices"],
            Question.from_dict(search["question"], graph),
            {name: _read_part(**part) for name, part in search["parts"].items()},
            search.get("encoding", 1),
            read_edges(search),
        )
        for search in fields["searches"]
    ]
