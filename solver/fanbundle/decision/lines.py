"""The lines that `decide` prints for an answer. In a stream the workers word them, so that little has to come back."""

from dataclasses import dataclass

from fanbundle.model.drawing import Drawing
from fanbundle.model.result import Answer, Result

Lines = tuple[Answer, str, str, Drawing | Result | None, tuple[str, ...]]
"""The answer; its text and its JSON, each empty if not needed; the drawing or the no, if wanted; and `unsaved`.

A plain tuple, which pickles several times as fast as a named one.
"""


@dataclass(frozen=True)
class Wording:
    """What the caller needs."""

    text_for: tuple[str, ...]
    json_for: tuple[str, ...]
    drawings: bool
    noes: bool = False

    def __call__(self, result: Result, json: str = "") -> Lines:
        """`json` is the result's, if that is at hand."""
        answer = result.answer
        text = str(result) if answer in self.text_for else ""
        json = json or (result.to_json() if answer in self.json_for else "")
        saved = result if self.noes and result.refutation else result.drawing if self.drawings else None
        return answer, text, json, saved, result.unsaved


def json_line(index: int, json: str) -> str:
    """With the graph's place in the input as its first key."""
    return f'{{"index": {index}, {json[1:]}\n'
