import json

import pytest

from commands import answers, run, start, wait_for
from fanbundle.engines.cases import uncovered

QUESTION = "K5,5", "--sides", 1, "--engine", "sat"


def closed_cases(path):
    searches = json.loads(path.read_text())["searches"] if path.exists() else []
    return [case for search in searches for part in search["parts"].values() for case in part["cases"]]


def test_a_killed_run_goes_on_from_its_cases_and_its_proof_checks(tmp_path):
    checkpoint, proof = tmp_path / "run.json", tmp_path / "proof"
    words = "decide", *QUESTION, "--checkpoint", checkpoint, "--proof", proof, "--json"
    with start(*words, "--jobs", 1) as process:
        wait_for(lambda: closed_cases(checkpoint))
        process.kill()
    before = closed_cases(checkpoint)
    assert uncovered(set(before))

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
        (["K4,5", "--max-bundle", 1], lambda text: text.replace("checkpoint/1", "checkpoint/9"), "format"),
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
