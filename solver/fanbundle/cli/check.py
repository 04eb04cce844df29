"""Check the certificate of a yes, or the proof folder of a no."""

import os
from argparse import ArgumentParser, Namespace
from contextlib import closing
from pathlib import Path

from fanbundle.cli.arguments import only_graph
from fanbundle.cli.progress import ProgressLine
from fanbundle.cli.status import Status
from fanbundle.decision.outputs import Outputs
from fanbundle.errors import CheckError, InputError, UndecidedError
from fanbundle.formats import FORMATS, read_drawing
from fanbundle.model.checker import check
from fanbundle.model.graph import Graph
from fanbundle.options import Options, available_cores
from fanbundle.proofs.subject import require_drawn
from fanbundle.runtime.gc_pause import gc_paused
from fanbundle.runtime.pool import Pool
from fanbundle.runtime.scheduler import Scheduler


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("paths", nargs="+", metavar="FILE|FOLDER", help="a certificate (- reads one) or a proof folder")
    parser.add_argument(
        "--graph", metavar="GRAPH", help="confirm that each claim is about this graph, and its rotation"
    )
    parser.add_argument("--format", choices=FORMATS, metavar="FORMAT", help="of GRAPH (default: from the content)")
    parser.add_argument("--checker", metavar="PROGRAM", help="replay proofs with drat-trim, or a compatible checker")
    parser.set_defaults(rotation="fixed")
    parser.add_argument("--jobs", type=int, default=available_cores(), metavar="N", help="(default: all cores)")


def run(arguments: Namespace) -> Status:
    jobs = Options(jobs=arguments.jobs).jobs
    Outputs([*arguments.paths, *filter(None, [arguments.graph])])
    about = only_graph(arguments.graph, arguments) if arguments.graph else None
    line = ProgressLine()
    status = Status.OK
    for path in arguments.paths:
        try:
            if os.path.isdir(path):
                verdict = _proof(Path(path), jobs, line, about, arguments.checker)
            else:
                verdict = _certificate(path, about)
        except InputError as error:
            line.say(str(error))
            status = status or Status.BAD_INPUT
        except UndecidedError as error:
            line.say(f"{path}: {error}")
            status = status or Status.UNKNOWN
        except CheckError as error:
            line.say(f"{path}: check failed: {error}")
            status = Status.CHECK_FAILED
        else:
            line.clear()
            print(f"{path}: valid: {verdict}", flush=True)
    return status


def _certificate(path: str, about: Graph | None) -> str:
    with gc_paused():
        drawing = read_drawing(path)
        check(drawing)
    asked = drawing.question.describe(drawing.vertices, with_rotation=False)
    size = f"{len(drawing.rotation)} vertices, {sum(map(len, drawing.rotation)) // 2} edges"
    match = f"; {require_drawn(drawing, about)}" if about else ""
    return f"a drawing ({asked}) with {size}, {len(drawing.crossings)} crossings{match}"


def _proof(folder: Path, jobs: int, line: ProgressLine, about: Graph | None, checker: str | None) -> str:
    if (folder / "bound.json").exists():
        from fanbundle.extremal.proof_folder import check_bound as check_proof
    else:
        from fanbundle.proofs.replay import check_proof

    with closing(Pool(jobs)) as pool:
        return check_proof(folder, Scheduler(pool, line.show), about, checker)
