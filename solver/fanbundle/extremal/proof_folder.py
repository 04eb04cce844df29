"""The proof of an extremal bound: an index with the claim, and an ordinary proof folder for each no under it."""

import json
import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from fanbundle.errors import CheckError, InputError, is_whole
from fanbundle.extremal.bracket import counted
from fanbundle.extremal.claims import Claim
from fanbundle.extremal.deduction import Deduction, No
from fanbundle.model.graph import Graph
from fanbundle.model.question import Question
from fanbundle.proofs import folder as single
from fanbundle.proofs.caselog import describe_question, read_edges, read_question
from fanbundle.proofs.subject import require_subject
from fanbundle.runtime.files import replace_folder, require_unprotected, write_text, writing
from fanbundle.runtime.scheduler import Scheduler

FORMAT = "fanbundle-bound/1"
INDEX = "bound.json"
_OWN_FOLDER = re.compile(r"no-[0-9]+")
_ABOUT_THE_INPUT = "no drawing", "maximal", "crossings", "subgraph"
_MALFORMED = (ValueError, KeyError, TypeError, IndexError, AttributeError, RecursionError)


def require_replaceable(folder: Path) -> None:
    if folder.exists() and not (folder.is_dir() and _is_empty_or_ours(folder)):
        raise InputError(f"{folder}: it exists and is no proof of an extremal bound, so it is left as it is")
    for path in folder, folder / INDEX:
        require_unprotected(path)
    for path in folder.glob("no-*"):
        single.require_replaceable(path)


def _is_empty_or_ours(folder: Path) -> bool:
    names = {path.name for path in folder.iterdir()}
    if not (folder / INDEX).is_file():
        return not names
    with (folder / INDEX).open("rb") as index:
        return FORMAT.encode() in index.read(100) and all(map(_OWN_FOLDER.fullmatch, names - {INDEX}))


@contextmanager
def drafting(folder: Path) -> Iterator[Path]:
    """An empty folder for the search's proofs, beside the one that they are meant for."""
    real = Path(os.path.realpath(folder))
    draft = real.parent / f".{real.name}.draft"
    with writing(folder):
        lock = single.lock_draft(folder, draft)
    with lock:
        try:
            with writing(folder):
                for leftover in "found", "whole", "previous":
                    shutil.rmtree(draft / leftover, ignore_errors=True)
                (draft / "found").mkdir()
            yield draft / "found"
        finally:
            shutil.rmtree(draft, ignore_errors=True)


def publish(folder: Path, found: Path, claim: Claim, question: Question) -> list[str]:
    """Keep the proofs that the claim needs, and move them into place whole. Returns the cause if that fails."""
    real, whole, previous = Path(os.path.realpath(folder)), found.with_name("whole"), found.with_name("previous")
    fields = {"format": FORMAT, "kind": claim.kind, "name": claim.graph.name, "numbers": list(claim.numbers)}
    # The order of the neighbours decides that of the pieces, so it is kept.
    asked = describe_question(claim.graph, question) | {"neighbours": claim.graph.neighbours}
    try:
        with writing(folder):
            names = sorted((path.name for path in found.iterdir() if path.name.isdecimal()), key=int)
            (deduction := Deduction(question, (_stated(found / name) for name in names))).of(claim)
            whole.mkdir()
            for number, name in enumerate(sorted(deduction.used, key=int), 1):
                (found / name).rename(whole / f"no-{number}")
            write_text(whole / INDEX, json.dumps(fields | asked) + "\n")
            require_replaceable(folder)
            replace_folder(real, whole, previous)
    except InputError as error:
        return [str(error)]
    except CheckError as error:
        return [f"{folder}: not written, as the proofs do not give the bound, which is a bug: {error}"]
    return []


def check_bound(folder: Path, scheduler: Scheduler, about: Graph | None = None, checker: str | None = None) -> str:
    """What the folder proves, and what that takes on trust, in a line. The arguments are those of `check_proof`."""
    from fanbundle.proofs.replay import check_proof

    try:
        fields = json.loads((folder / INDEX).read_bytes())
        if fields["format"] != FORMAT:
            raise CheckError("index", f"its format is {fields['format']!r}, and this version reads {FORMAT!r}")
        graph, question = read_question(fields)
        if not all(is_whole(number, 0) for number in fields["numbers"]):
            raise ValueError("a bound is no whole number")
        deduction = Deduction(question, map(_stated, sorted(folder.glob("no-*"))))
        statement = deduction.of(Claim(fields["kind"], replace(graph, name=fields["name"]), fields["numbers"]))
    except OSError as error:
        raise InputError(f"{error.filename}: cannot read: {error.strerror}") from None
    except CheckError:
        raise
    except _MALFORMED as error:
        raise CheckError("index", f"an index in {folder} is malformed: {type(error).__name__}: {error}") from None
    if about and fields["kind"] not in _ABOUT_THE_INPUT:
        raise InputError(f"{folder}: its claim is not about one input graph, so --graph does not apply")
    match = f"; {require_subject(graph, question, about)}" if about else ""
    for name in sorted(deduction.used):
        try:
            check_proof(folder / name, scheduler, checker=checker)
        except CheckError as error:
            raise CheckError(error.rule, f"{name}: {error.detail}") from None
    trust = "on trust: " + "; ".join(sorted(deduction.trusted)) if deduction.trusted else "nothing is taken on trust"
    checked = f"{counted(len(deduction.used), 'proof')} checked{match}"
    return f"{statement} ({question.describe(graph.labels)}): {checked}; {trust}"


def _stated(folder: Path) -> No:
    fields = json.loads((folder / single.INDEX).read_bytes())
    graph, question = read_question(fields)
    return No(folder.name, graph, question, fields["subgraph"], fields["kind"], read_edges(fields))
