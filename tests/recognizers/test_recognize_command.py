import json
import subprocess
import sys

from fanbundle import Drawing, check
from fanbundle.cli import main


def answers(capsys, *words):
    assert main(["recognize", *words, "--json"]) == 0
    return [json.loads(line) for line in capsys.readouterr().out.splitlines()]


def test_a_yes_has_a_certificate_and_a_no_a_reason(capsys):
    yes, no = answers(capsys, "biconnected-2-layer", "K2,3", "K2,4")
    check(Drawing.from_dict(yes.pop("drawing")))
    assert yes.items() >= {"name": "K2,3", "n": 5, "m": 6, "sides": 1, "answer": "yes", "engine": "recognizer"}.items()
    assert (no["answer"], no["drawable"], "drawing" in no) == ("no", False, False)
    assert no["reason"].endswith("it has no drawing")


def test_a_graph_outside_the_precondition_is_not_called_undrawable(capsys):
    (star,) = answers(capsys, "biconnected-2-layer", "K1,3")
    assert (star["answer"], star["class"], star["drawable"]) == ("no", "biconnected-2-layer", True)
    assert "cut vertex" in star["reason"]
    square, k5 = answers(capsys, "triconnected-outer", "K2,2", "K5")
    assert (square["answer"], square["drawable"], k5["answer"], k5["drawable"]) == ("no", None, "no", False)


def test_a_bad_graph_loses_no_other_answer(capsys, tmp_path):
    path = tmp_path / "graphs.g6"
    path.write_text("FSP@w\nFSP\nA_\n")
    assert main(["recognize", "maximal-2-layer", str(path)]) == 2
    output = capsys.readouterr()
    first, second = output.out.splitlines()
    assert "not maximal" in first
    assert first.endswith("it does have a drawing")
    assert ": yes" in second
    assert len(output.err.splitlines()) == 1


def test_no_solver_is_loaded():
    code = "import sys, fanbundle.cli as c; c.main(['recognize', '2-layer', 'K2,3']); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "fanbundle.recognizers.sweep" in loaded
    assert not {"networkx", "numpy", "pysat", "ortools", "igraph"} & set(loaded)
