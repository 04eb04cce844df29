import json
import signal
import subprocess
import sys
from itertools import combinations

import networkx as nx
import pytest

from commands import answers, run
from fanbundle.decision import pipeline
from fanbundle.model.graph import Graph
from fanbundle.model.pieces import whole
from fanbundle.model.question import Question
from fanbundle.options import Options
from fanbundle.proofs.ledger import Ledger
from fanbundle.sat import session
from fanbundle.sat.cases import share_covered, uncovered
from fanbundle.sat.report import Report
from fanbundle.search.refuter import Refuter
from fanbundle_encodings.formula import FALSE

QUESTION = "K8", "--sides", 2, "--max-bundle", 1, "--engine", "sat"
KILLED_HALF_WAY = """
import os, signal, sys
from pathlib import Path
import networkx as nx
from fanbundle.decision import pipeline
from fanbundle.search import refuter as sat
from fanbundle.model.pieces import whole
from fanbundle.proofs.ledger import Ledger
from fanbundle.sat.report import Report
from fanbundle.search.refuter import Refuter
from fanbundle_encodings.formula import FALSE
from fanbundle.sat import session
from fanbundle.model.graph import Graph
from fanbundle.options import Options
from fanbundle.proofs import ledger
from fanbundle.model.question import Question
from fanbundle.runtime.scheduler import Scheduler

def task(self, seconds, task=sat.Refuter.task):
    if self._closed:
        os.kill(os.getpid(), signal.SIGKILL)
    self._cores_idle = True
    return task(self, 0)

sat.Refuter.task = task
session._CONFLICTS_PER_CALL = session._CONFLICTS_PER_CASE = 100
ledger._SECONDS_BETWEEN_SAVES = 0
options = Options("sat", checkpoint=Path(sys.argv[1]), proof=Path(sys.argv[2]))
pipeline.run(Graph.from_networkx(nx.complete_graph(8)), Question(2).under(max_bundle=1), options)
"""
"""Splits early and dies at the first closed case, so that some are open however fast the machine is."""


def closed_cases(path):
    searches = json.loads(path.read_text())["searches"]
    return [case for search in searches for part in search["parts"].values() for case in part["cases"]]


def test_a_killed_run_goes_on_from_its_cases_and_its_proof_checks(tmp_path):
    checkpoint, proof = tmp_path / "run.json", tmp_path / "proof"
    words = "decide", *QUESTION, "--checkpoint", checkpoint, "--proof", proof, "--json"
    killed = subprocess.run([sys.executable, "-c", KILLED_HALF_WAY, checkpoint, proof], check=False)
    assert killed.returncode == -signal.SIGKILL
    before = closed_cases(checkpoint)
    assert before and uncovered(before)

    assert answers(run(*words))[0]["answer"] == "no"
    after = closed_cases(checkpoint)
    assert after[: len(before)] == before
    assert len(set(after)) == len(after)
    assert run("check", proof).returncode == 0

    assert answers(run("decide", *QUESTION, "--checkpoint", checkpoint, "--json"))[0]["answer"] == "no"
    assert closed_cases(checkpoint) == after


@pytest.mark.parametrize(
    ("words", "change", "cause"),
    [
        (["K4,6", "--max-bundle", 1], str, "another question"),
        (["K4,5", "--max-bundle", 2], str, "another question"),
        (["K4,5", "--max-bundle", 1], lambda text: text.replace('[""]', '["1"]'), "damaged"),
        (["K4,5", "--max-bundle", 1], lambda text: text[:-9], "no checkpoint"),
        (["K4,5", "--max-bundle", 1], lambda text: text.replace("checkpoint/3", "checkpoint/9"), "format"),
    ],
)
def test_other_checkpoints_are_refused_and_left_alone(words, change, cause, tmp_path):
    checkpoint = tmp_path / "run.json"
    run("decide", "K4,5", "--sides", 1, "--max-bundle", 1, "--engine", "sat", "--checkpoint", checkpoint)
    checkpoint.write_text(text := change(checkpoint.read_text()))
    done = run("decide", *words, "--sides", 1, "--checkpoint", checkpoint)
    assert (done.returncode, cause in done.stderr, checkpoint.read_text()) == (2, True, text)


@pytest.mark.parametrize(
    ("closed", "left"),
    [([], [""]), ([""], []), (["1", "01"], ["00"]), (["11", "10", "0"], []), (["101"], ["0", "100", "11"])],
)
def test_uncovered(closed, left):
    assert uncovered(closed) == left


def test_adding_a_proof_to_a_finished_run_keeps_its_cases(tmp_path):
    checkpoint = tmp_path / "run.json"
    words = "decide", "K4,5", "--sides", 1, "--max-bundle", 1, "--engine", "sat", "--checkpoint", checkpoint
    run(*words)
    assert run(*words, "--proof", tmp_path / "p", "--time-limit", 0).returncode == 3
    assert uncovered(closed_cases(checkpoint)) == []
    assert run(*words, "--proof", tmp_path / "p").returncode == run("check", tmp_path / "p").returncode == 0


def test_a_checkpoint_does_not_wait_for_a_long_case(tmp_path, monkeypatch):
    monkeypatch.setattr("fanbundle.sat.session._CONFLICTS_PER_CALL", 20)
    monkeypatch.setattr("fanbundle.search.refuter._BEARABLE_SECONDS", 0)
    graph, question = Graph.from_networkx(nx.complete_graph(8)), Question(2).under(max_bundle=1)
    plain, kept = (pipeline.run(graph, question, Options("sat", checkpoint=path)) for path in (None, tmp_path / "c"))
    assert (plain.answer, kept.answer) == ("no", "no")
    assert ("cases" in plain.reason, "cases" in kept.reason) == (False, True)


def test_cases_go_on_past_the_base_graph():
    """In K3,n a few base graphs hold most of the search."""
    graph = Graph.from_networkx(nx.complete_bipartite_graph(3, 4))
    old, new = (session.Session(graph, Question(1), version=version).encoding for version in (1, 2))
    crossing_ends = {new.bundles.meet(a, b) for a, b in combinations(range(2 * graph.m), 2)} - {FALSE}
    assert new.split[: len(old.split)] == old.split
    assert set(new.assumptions("1" * len(new.split))) == {*old.split, *crossing_ends}


def test_a_case_that_closes_at_once_does_not_put_off_a_checkpoint(tmp_path):
    graph, question = whole(Graph.from_networkx(nx.complete_graph(5))), Question()
    search = Refuter(
        ("", 0), graph, question, Ledger(graph, question, Options(checkpoint=tmp_path / "c")), False, False
    )
    search.spent = 10
    for case, seconds, overdue in ("11", 0.001, True), ("10", 9, False):
        search.absorb(Report("", [], [], [case], seconds_kept=seconds))
        assert search._is_overdue() == overdue


def test_a_search_resumes_in_the_order_of_vertices_that_it_began_in(tmp_path, monkeypatch):
    graph, question = Graph.from_networkx(nx.complete_bipartite_graph(4, 5)), Question(1).under(max_bundle=1)
    options = Options("sat", checkpoint=tmp_path / "c", proof=tmp_path / "p")
    with monkeypatch.context() as patch:
        patch.setattr("fanbundle.search.refuter.search_order", lambda *_: [4, 0, 5, 1, 6, 2, 7, 3, 8])
        pipeline.run(graph, question, Options("sat", checkpoint=tmp_path / "c"))
    assert list(pipeline.run(graph, question, options).refutation.vertices) == [4, 0, 5, 1, 6, 2, 7, 3, 8]
    assert len(json.loads((tmp_path / "c").read_text())["searches"]) == 1
    assert run("check", tmp_path / "p").returncode == 0


def test_the_share_of_closed_cases():
    assert [share_covered(closed) for closed in ([], ["1", "11", "001"], ["0", "1"])] == [0, 0.625, 1]
