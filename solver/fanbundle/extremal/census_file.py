"""What a census has found, and its checkpoint."""

import hashlib
import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fanbundle.errors import InputError
from fanbundle.formats.canonical import canonical
from fanbundle.formats.graph6 import from_graph6
from fanbundle.model.question import Question
from fanbundle.runtime.files import write_text

FORMAT = "fanbundle-census/1"


@dataclass
class Findings:
    """Graphs are canonical forms. `drawn` and `missed` have one vertex more than `complete`."""

    complete: int = 1
    minimal: set[str] = field(default_factory=set)
    drawn: set[str] = field(default_factory=set)
    missed: set[str] = field(default_factory=set)
    """Those that a glance did not draw."""

    def save(self, path: Path, question: Question) -> list[str]:
        """Returns the cause if that fails."""
        fields = {"format": FORMAT, "question": question.to_dict(), "complete": self.complete}
        fields |= {"minimal": sorted(self.minimal), "drawn": list(self.drawn), "missed": list(self.missed)}
        try:
            write_text(path, json.dumps(fields | {"sha256": _digest(fields)}) + "\n")
        except InputError as error:
            return [str(error)]
        return []

    @classmethod
    def resumed(cls, path: Path, question: Question) -> "Findings":
        if not path.exists() or not path.stat().st_size:
            return cls()
        try:
            fields = json.loads(path.read_bytes())
            is_ours = fields["format"] == FORMAT
        except OSError as error:
            raise InputError(f"{path}: cannot read: {error.strerror}") from None
        except (ValueError, KeyError, TypeError, RecursionError):
            is_ours = False
        if not is_ours:
            raise InputError(f"{path}: this is no checkpoint of a census, and it is left as it is")
        if fields.pop("sha256", None) != _digest(fields):
            raise InputError(f"{path}: the checkpoint is damaged: its checksum does not match")
        if fields["question"] != question.to_dict():
            raise InputError(f"{path}: the checkpoint is from another question: {json.dumps(fields['question'])}")
        # Another igraph may label graphs otherwise. The other two sets would then be of no use, but still true.
        minimal = {canonical(from_graph6(form)) for form in fields["minimal"]}
        return cls(fields["complete"], minimal, set(fields["drawn"]), set(fields["missed"]))


def _digest(fields: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(fields, sort_keys=True).encode()).hexdigest()
