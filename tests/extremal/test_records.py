import re
from pathlib import Path

import networkx as nx
import pytest

from drawings import graph_of
from fanbundle import Drawing, check

DOCS = Path(__file__).parents[2] / "docs"
RECORDS = sorted((DOCS / "records").glob("?-sided-*.json"))
PAGE = (DOCS / "results.md").read_text(encoding="utf-8")


def test_the_page_links_to_every_record_and_to_no_other():
    assert RECORDS
    assert set(re.findall(r"\(records/(.-sided-.*?)\)", PAGE)) == {path.name for path in RECORDS}


@pytest.mark.parametrize("path", RECORDS, ids=lambda path: path.stem)
def test_a_record_is_a_drawing_of_what_the_page_says(path):
    check(drawing := Drawing.from_json(path.read_text()))
    graph = graph_of(drawing)
    sides, kind, rest = re.fullmatch(r"(.)-sided-(general|2-layer|K\d+)-(.*)", path.stem).groups()
    (line,) = (line for line in PAGE.splitlines() if f"(records/{path.name})" in line)
    assert drawing.sides == int(sides)
    if kind == "general":
        assert graph.n == int(rest)
        assert line.startswith(f"| {graph.n} | {graph.m} |")
    elif kind == "2-layer":
        assert (drawing.layout, graph.n, 8 * graph.m) == (kind, int(rest), 17 * graph.n - 26)
    else:
        few = int(kind[1:])
        many = graph.n - few
        assert set(graph.edges()) <= set(nx.complete_bipartite_graph(few, many).edges)
        if rest == "n":
            assert graph.m == few * many
            assert re.search(r"\d+", line.split("|")[3])[0] == str(many)
        else:
            assert f"[{graph.m} of {few * many}]" in line
