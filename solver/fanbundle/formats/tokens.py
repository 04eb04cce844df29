"""The words of DOT and GML, read as they arrive."""

import re
from collections.abc import Callable, Iterator
from functools import partial

from fanbundle.errors import InputError
from fanbundle.formats.limits import MAX_NESTING, TOO_DEEP
from fanbundle.formats.source import Source

END = ""


class NewGraphError(InputError):
    """A graph was cut short, and the keyword of the next has been read."""


class Tokens:
    """`tokens.next()` is the next token, and `END` for ever after the last.

    The pattern matches at any position: what is to be skipped, then a group `token`, a group `open` (the start of a
    string or comment that the text so far does not close), or the end of the text.
    """

    def __init__(self, source: Source, pattern: re.Pattern[str]) -> None:
        self.source = source
        self.next: Callable[[], str] = partial(next, self._stream(pattern), END)
        self._text = ""
        self._start = self._end = 0
        """Of the last token, in `_text`."""
        self._line, self._counted = 1, 0
        """The line at the position `_counted`."""
        self._recorded: list[str] = []
        self._recorded_size = self._mark = 0

    @property
    def line(self) -> int:
        self._line += self._text.count("\n", self._counted, self._start)
        self._counted = self._start
        return self._line

    def record(self, before: str = "") -> None:
        """Keep the text from the last token on."""
        self._recorded, self._recorded_size, self._mark = [before], 0, self._start

    def recorded(self) -> bytes:
        return "".join([*self._recorded, self._text[self._mark : self._end], "\n"]).encode()

    def error(self, cause: str) -> InputError:
        return self.source.error(self.line, cause)

    def unexpected(self, token: str, expected: str) -> InputError:
        return self.error(f"expected {expected}, but " + (f"found {token[:40]!r}" if token else "the file ends"))

    def new_graph(self) -> NewGraphError:
        return NewGraphError(*self.error("a new graph starts, but the one before is not closed").args)

    def check_nesting(self, depth: int) -> None:
        if depth > MAX_NESTING:
            raise self.error(TOO_DEEP)

    def _stream(self, pattern: re.Pattern[str]) -> Iterator[str]:
        blocks = (block for _, block in self.source.blocks())
        unclosed = ""
        while text := self._extended(unclosed, blocks):
            self._leave(len(self._text) - len(unclosed), text)
            unclosed = ""
            for match in pattern.finditer(text):
                if match.lastgroup == "token":
                    self._start, self._end = match.span("token")
                    yield match["token"]
                elif match.lastgroup == "open":
                    self._start = match.start("open")
                    unclosed = text[self._start :]
                    break
        if unclosed:
            raise self.error(f"the string or comment that starts with {unclosed[:20]!r} is never closed")

    def _extended(self, unclosed: str, blocks: Iterator[str]) -> str:
        """The text to scan next, or "" at the end. A long string doubles before it is scanned again."""
        parts, size = [unclosed], 0
        for block in blocks:
            parts.append(block)
            size += len(block)
            self.source.check_length(self.line, self._recorded_size + len(unclosed) + size)
            if size and (len(unclosed) < 10_000 or size > len(unclosed)):
                break
        return "".join(parts) if size else ""

    def _leave(self, position: int, text: str) -> None:
        """Go on to `text`, which continues the present text from `position`."""
        self._line += self._text.count("\n", self._counted, position)
        self._recorded.append(self._text[self._mark : position])
        self._recorded_size += position - self._mark
        self._text = text
        self._start = self._end = self._counted = self._mark = 0
