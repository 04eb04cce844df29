"""The reference answers in tests/data, which come from programs that share nothing with the solver."""

import json
from pathlib import Path

from fanbundle.formats.graph6 import from_graph6
from fanbundle.model.graph import Graph
from fanbundle.model.question import Question

DATA = Path(__file__).parent / "data"


def cases(folder=DATA):
    """Each case as (table, graph, question, answer)."""
    for table, layout in ("outer.tsv", "outer"), ("two-layer.tsv", "2-layer"):
        for line in (folder / table).read_text().splitlines()[1:]:
            code, *answers = line.split("\t")
            for sides, answer in enumerate(answers, 1):
                yield table, from_graph6(code), Question(sides, layout), answer
    for line in (folder / "fixed-rotation.jsonl").read_text().splitlines():
        case = json.loads(line)
        graph = Graph.from_rotation(dict(enumerate(case["rotation"])))
        yield "fixed-rotation.jsonl", graph, Question(case["sides"], case["layout"], fixed=True), case["answer"]
