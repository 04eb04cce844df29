"""Text cut into rows and cells, by whichever separator it uses."""

import csv
import re
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from fanbundle.formats.limits import MAX_EDGES, MAX_VERTICES
from fanbundle.formats.source import Source

COMMENTS = ("#", "%", "//")
_SEPARATORS = "\t;,"
"""By priority: a file with semicolons may well have decimal commas."""
_GROUP = r'"[^"]*+"|\([^()]*+\)'
_GROUPS = re.compile(_GROUP)
_WORD = re.compile(rf"(?:{_GROUP})(?!\S)|\S+")
_TAIL = re.compile(r"""\s(?:\#(?:\s[^"]*+)?|//\s[^"]*+|\{(?:['"][^{]*+|\}))$""")
"""A comment, or the attributes that networkx writes."""
_PAIR = re.compile(r"\s*[(\[{]([^][(){}]*)[])}],?\s*")
_ARROW = re.compile(r"<->|->|--|\s-\s")
_NUMBER = re.compile(r"[-+]?(?:\d[\d.,]*+|\.\d+)(?:e[-+]?\d+)?|-?inf|nan", re.IGNORECASE)
_TWO_CELLS = re.compile(r"^[ \t]*+(?![#%]|//)[^\s,;|]++[ \t,;|]++\S", re.MULTILINE)
_SPACED = re.compile(r"[^\s,;]+ +[^\s,;]+ +(?:-?\d+,\d+|#\D.*)")
"""An edge whose only commas are in a weight or a comment."""


class Row(NamedTuple):
    line: int
    cells: list[str]
    """Stripped. Empty ones at the end are dropped, from the third on."""

    @property
    def is_single(self) -> bool:
        return not any(self.cells[1:])


@dataclass(frozen=True)
class Table:
    source: Source
    text: str
    rows: list[Row]
    separator: str
    """It is " " for any white space."""

    @cached_property
    def lines(self) -> list[str]:
        return self.text.split("\n")


def is_count(cell: str) -> bool:
    return cell.isdecimal() and cell.isascii() and len(cell) < 19 and (cell[0] != "0" or cell == "0")


def is_number(cell: str) -> bool:
    return cell.isdecimal() or bool(_NUMBER.fullmatch(cell))


def uncommented(text: str) -> Iterator[tuple[int, str]]:
    """The lines that hold something, with their numbers."""
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip(_SEPARATORS + " \xa0") and not line.lstrip().startswith(COMMENTS):
            yield number, line


def split(source: Source) -> Table:
    text = source.text()
    # Told before the rows are cut, which takes far more memory than their text.
    if (size := text.count("\n") + 1) > MAX_EDGES:
        source.check_size(1, 0, max(size - MAX_VERTICES, sum(1 for _ in _TWO_CELLS.finditer(text))))
    lines = [(number, _bare(line)) for number, line in uncommented(text)]
    marked = lines and re.fullmatch(r"sep=[^\"]", lines[0][1])  # as for Excel
    separator = lines.pop(0)[1][-1] if marked else _separator(lines)
    rows = [Row(number, _words(line)) for number, line in lines] if separator == " " else _csv(source, lines, separator)
    if separator != " ":
        _drop_empty_columns(rows)
    if separator == "\t":
        _split_at_spaces(rows)
    return Table(source, text, [row for row in rows if any(row.cells)], separator)


def _bare(line: str) -> str:
    line = _TAIL.sub("", line)
    return pair[1] if (pair := _PAIR.fullmatch(line)) else line


def _separator(lines: list[tuple[int, str]]) -> str:
    """The one that most rows have. The last rows are asked, as the first may be titles."""
    masked = (_GROUPS.sub("x", line).strip().rstrip(_SEPARATORS) for _, line in reversed(lines))
    sample = list(islice((line for line in masked if re.search(r"[\s;,]", line)), 200))
    sample = [line for line in sample if not _SPACED.fullmatch(line)] or [""]
    counts = {separator: sum(separator in line for line in sample) for separator in _SEPARATORS}
    best = max(counts, key=counts.__getitem__)
    return best if 2 * counts[best] + (best in sample[0]) > len(sample) else " "


def _words(line: str) -> list[str]:
    line = line.strip().rstrip(";,")
    if '"' in line or "(" in line:
        words = [word[1:-1] if word[0] == word[-1] == '"' else word for word in _WORD.findall(line)]
        words = words[:1] + words[2:] if words[1:2] and _ARROW.fullmatch(words[1]) else words
    else:
        words = _ARROW.sub(" ", line, count=1).split()
    return words[: next((i for i in range(2, len(words)) if words[i].startswith("#")), None)] if "#" in line else words


def _drop_empty_columns(rows: list[Row]) -> None:
    """A spreadsheet's table need not start in its corner."""
    used = sorted({i for _, cells in rows for i, cell in enumerate(cells) if cell})
    if len(used) > 1 and used[-1] >= len(used):
        for _, cells in rows:
            cells[:] = [cells[i] for i in used[: bisect_left(used, len(cells))]]


def _split_at_spaces(rows: list[Row]) -> None:
    """A file typed by hand has tabs here and spaces there."""
    vertices = {cell for row in rows if not row.is_single for cell in row.cells[:2]}
    for _, cells in rows:
        if len(cells) == 1 and cells[0] not in vertices:
            words = cells[0].split()
            if len(words) > 1 and all(map(is_number, words[2:])) and not vertices.isdisjoint(words[:2]):
                cells[:] = words


def _csv(source: Source, lines: list[tuple[int, str]], separator: str) -> list[Row]:
    # Strict, so that a stray quote does not swallow rows. That also forbids the spaces people put after a quote.
    padding = re.compile(f'" +(?={re.escape(separator)}|$)')
    texts = ((padding.sub('"', line) if '" ' in line else line) + "\n" for _, line in lines)
    reader = csv.reader(texts, delimiter=separator, skipinitialspace=True, strict=True)
    rows, done = [], 0
    try:
        for cells in reader:
            cells = [" ".join(cell.split()) for cell in cells]
            while len(cells) > 2 and not cells[-1]:
                cells.pop()
            rows.append(Row(lines[done][0], cells))
            done = reader.line_num
    except csv.Error as error:
        raise source.error(lines[done][0], f"the quotes of this row are broken ({error})") from None
    return rows
