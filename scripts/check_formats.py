"""Check that the files in a folder read as its EXPECTED.tsv says.

The table has the columns file, graphs, vertices and edges, summed over the file. "refused" under graphs expects an
error. Each file is read twice: by its name, and gzipped under a name that says nothing of its format.
"""

import argparse
import csv
import gzip
import sys
import tempfile
from pathlib import Path

from fanbundle.errors import InputError
from fanbundle.formats import read_graphs


def reading(path: Path) -> tuple[list[str], str]:
    """The three columns, and the first error."""
    graphs = []
    for item in read_graphs(str(path), warn=lambda _: None):
        if isinstance(item, InputError):
            return ["refused", "-", "-"], str(item)
        graphs.append(item.graph)
    return [str(len(graphs)), str(sum(graph.n for graph in graphs)), str(sum(graph.m for graph in graphs))], ""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    if not (folder / "EXPECTED.tsv").is_file():
        parser.error(f"{folder} has no EXPECTED.tsv")
    with (folder / "EXPECTED.tsv").open(encoding="utf-8", newline="") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    right = 0
    with tempfile.TemporaryDirectory() as scratch:
        nameless = Path(scratch, "input")
        for row in rows:
            path, expected = folder / row["file"], [row["graphs"], row["vertices"], row["edges"]]
            nameless.write_bytes(gzip.compress(path.read_bytes()))
            (found, error), (unpacked, _) = reading(path), reading(nameless)
            agrees = found == unpacked == expected
            right += agrees
            verdict = "ok" if agrees else f"WRONG: expected {' '.join(expected)}; gzipped, {' '.join(unpacked)}"
            print(row["file"], " ".join(found), verdict, error, sep="\t")
    print(f"{right} of {len(rows)} files read as expected")
    return 0 if rows and right == len(rows) else 1


if __name__ == "__main__":
    sys.exit(main())
