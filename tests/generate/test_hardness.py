import runpy
from collections import Counter
from pathlib import Path

import networkx as nx
import pytest

from fanbundle import check, generate

SCRIPT = Path(__file__).parents[2] / "scripts" / "barrier_experiments.py"


def test_one_copy_is_the_graph_of_the_paper():
    drawing = generate.barrier(1)
    name = dict(zip(["t0", "t1", "m1", "b1", "b0", "m0", "g0"], "abcdefg"))
    letters = [name[label] for label in drawing.vertices]
    edges = [(letters[v], letters[w]) for v, around in enumerate(drawing.rotation) for w in around]
    expected = nx.cycle_graph("abcdef")
    expected.add_edges_from(["cg", "fg", *(u + v for u in "cfg" for v in "abde")])
    assert nx.utils.graphs_equal(nx.Graph(edges), expected)
    anchors = [{letters[bundle.anchor] for bundle in crossing} for crossing in drawing.crossings]
    assert anchors == [{"a", "b"}, {"d", "e"}]


@pytest.mark.parametrize(
    ("numbers", "solution", "k"),
    [
        ([2, 3, 2], [[2, 2, 3]], None),
        ([4, 4, 5, 4, 5, 4], [[4, 4, 5], [5, 4, 4]], None),
        ([2, 2, 2, 3, 3, 3, 4, 5, 6], [[2, 2, 6], [2, 3, 5], [3, 3, 4]], 11),
        ([2, 2, 2, 3, 3, 3, 4, 5, 6], [[3, 3, 4], [2, 2, 6], [2, 3, 5]], 11),
    ],
)
def test_a_solution_draws_the_rotation_of_its_instance(numbers, solution, k):
    rotation = generate.three_partition(numbers, k)
    drawing = generate.three_partition_drawing(numbers, solution, k)
    check(drawing)
    labels = drawing.vertices
    assert drawing.sides == 1
    assert {v: [labels[w] for w in around] for v, around in zip(labels, drawing.rotation)} == rotation

    m, target = len(solution), sum(solution[0])
    k = k or target**2
    parts = Counter(label.split("-")[0] for label in labels)
    assert parts.pop("wall") == 4 * (2 * (3 * m * k + 1) + 2 * 2)
    assert [parts.pop(f"path{j}") + 1 for j in range(m)] == [(3 * m - 3) * k + target] * m
    assert list(parts.values()) == [4 * (k - 1) + 3] * (3 * m * (2 * m - 2))
    for column, number in enumerate(numbers if m > 1 else []):
        above, below = f"obstacle{column}.{m - 2}-", f"obstacle{column}.{m - 1}-"
        assert sum(w.startswith(below) for v in rotation if v.startswith(above) for w in rotation[v]) == number


@pytest.fixture(scope="module")
def experiments():
    return runpy.run_path(str(SCRIPT))


def holding(findings):
    return [drawing is None for _, drawing in findings]


def test_a_copy_is_forced_only_by_its_neighbours(experiments):
    claims, gadget = experiments["claims_on_crossings"], experiments["gadget"]
    assert holding(claims("", gadget(1))) == [False, False, False, False, True]
    assert holding(claims("", gadget(3, 1))) == [True] * 5


def test_a_path_gets_round_an_end_of_a_barrier_but_round_no_corner(experiments):
    assert holding(experiments["claims_on_links"]()) == [True, False]
    assert holding(experiments["claims_on_entering"]()) == [False, True, False]
