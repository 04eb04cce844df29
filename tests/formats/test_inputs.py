"""Files as researchers' tools write them. tests/data/inputs/EXPECTED.tsv has the rule for each."""

import csv
from pathlib import Path

import networkx as nx
import pytest

INPUTS = Path(__file__).parents[1] / "data" / "inputs"
ROWS = list(csv.DictReader((INPUTS / "EXPECTED.tsv").read_text().splitlines(), delimiter="\t"))


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["file"])
def test_meets_its_rule(row, read):
    reading = read((INPUTS / row["file"]).read_bytes())
    if row["rule"] == "refuse" or (row["rule"] == "read or refuse" and reading.errors):
        assert reading.errors and not reading.entries
        return
    expected = [nx.from_graph6_bytes(code.encode()) for code in row["graph6"].split()]
    for graph, other in zip(reading.graphs, expected, strict=True):
        assert nx.is_isomorphic(graph.to_networkx(), other)
        assert row["rotation"] in ("any", "fixed" if graph.embedded else "free")
    assert read(b"".join([reading.entries[0].header, *(e.text for e in reading.entries)])).shapes == reading.shapes
