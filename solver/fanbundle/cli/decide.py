"""Decide whether graphs have a 1-fan-bundle-planar drawing.

With several graphs, the k-th one's certificate, picture, proof and checkpoint get -k added to their names, from k = 2.
"""

import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from fanbundle.cli.arguments import GRAPH_HELP, add_question, entries_of, question_of, restrictions_of
from fanbundle.cli.progress import ProgressLine
from fanbundle.cli.status import Status
from fanbundle.decision.outputs import Output, Outputs, save
from fanbundle.decision.stream import Request, decide_all
from fanbundle.errors import InputError
from fanbundle.formats import Entry
from fanbundle.formats.kinds import CERTIFICATE, CHECKPOINT, PROOF
from fanbundle.model.question import Question
from fanbundle.model.result import Result
from fanbundle.options import ENGINES, Options, available_cores
from fanbundle.runtime.files import is_stream
from fanbundle.runtime.pool import Pool
from fanbundle.runtime.workers import connect, say_compiling


class Origin(NamedTuple):
    entry: Entry
    number: int


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("graphs", nargs="+", metavar="GRAPH", help=GRAPH_HELP)
    add_question(parser)
    search = parser.add_argument_group("search")
    search.add_argument("--engine", choices=ENGINES, default="auto", help="(default: auto)")
    search.add_argument("--time-limit", type=float, metavar="SECONDS", help="for each graph; then it is unknown")
    search.add_argument("--jobs", type=int, default=available_cores(), metavar="N", help="(default: all cores)")
    search.add_argument("--seed", type=int, default=0, metavar="N", help="(default: 0)")
    search.add_argument("--checkpoint", type=Path, metavar="FILE", help="keep closed cases here, and resume from it")
    search.add_argument("--scheduler", metavar="ADDRESS", help="run on this dask.distributed cluster")
    output = parser.add_argument_group("output")
    output.add_argument("--json", action="store_true", help="print one JSON object a graph")
    output.add_argument("--only", choices=("yes", "no", "unknown"), help="print only these graphs, as they were read")
    output.add_argument("--certificate", type=Path, metavar="FILE", help="write the drawing of a yes as JSON")
    output.add_argument("--svg", type=Path, metavar="FILE", help="write a picture of a yes")
    output.add_argument("--proof", type=Path, metavar="FOLDER", help="write what a no rests on")


def run(arguments: Namespace) -> Status:
    # Mistakes in the flags are refused before a search that may take hours.
    Question(arguments.sides, arguments.layout).under(**restrictions_of(arguments, naming_vertices=False))
    options = Options(
        arguments.engine, arguments.time_limit, arguments.jobs, arguments.seed, arguments.proof, arguments.checkpoint
    )
    files = _Files(arguments)
    line = ProgressLine()
    printer = _Printer(arguments, files, line)
    requests = map(files.admit, _requests(arguments, options, line))

    def on_compiling() -> None:
        line.clear()
        say_compiling()

    scheduler = arguments.scheduler
    with closing(connect(scheduler, options) if scheduler else Pool(options.jobs, on_compiling)) as pool:
        try:
            for count, item in enumerate(decide_all(requests, pool, line.show), 1):
                line.prefix = f"{count} done; "
                printer.handle(item)
        finally:
            line.clear()
        if isinstance(pool, Pool) and options.time_limit is None:
            pool.finish_compiling()
    return printer.status


def _requests(arguments: Namespace, options: Options, line: ProgressLine) -> Iterator[Request[Origin] | InputError]:
    def warn(message: str) -> None:
        line.say(f"warning: {message}")

    for number, entry in enumerate(entries_of(arguments.graphs, arguments, warn), 1):
        if isinstance(entry, InputError):
            yield entry
            continue
        proof, checkpoint = (path and _numbered(path, number) for path in (options.proof, options.checkpoint))
        try:
            question = question_of(arguments, entry.graph)
        except InputError as error:
            yield error
        else:
            own = replace(options, proof=proof, checkpoint=checkpoint)
            yield Request(entry.graph, question, own, Origin(entry, number))


def _numbered(path: Path, number: int) -> Path:
    path = path.resolve() if os.path.isdir(path) else path.absolute()
    return path if number == 1 or is_stream(path) else path.with_stem(f"{path.stem}-{number}")


class _Files:
    """The outputs of each graph. A stream's length is not known, so most are claimed only as their graphs come."""

    def __init__(self, arguments: Namespace) -> None:
        self._arguments = arguments
        self._outputs = Outputs(arguments.graphs)
        for number in range(1, len(arguments.graphs) + 1):
            self._claim_search(number)
            self._certificate(number)
            self._picture(number)

    def admit(self, item: Request[Origin] | InputError) -> Request[Origin] | InputError:
        try:
            if isinstance(item, Request):
                self._claim_search(item.note.number)
        except InputError as error:
            return error
        return item

    def save(self, result: Result, number: int) -> list[str]:
        failures = list(result.unsaved)
        for claim in (self._certificate, self._picture) if result.drawing else ():
            try:
                failures += save(result.drawing, claim(number))
            except InputError as error:
                failures.append(str(error))
        return failures

    def _claim_search(self, number: int) -> None:
        self._outputs.claim("--proof", self._path(self._arguments.proof, number), PROOF)
        self._outputs.claim("--checkpoint", self._path(self._arguments.checkpoint, number), CHECKPOINT)

    def _certificate(self, number: int) -> Output | None:
        return self._outputs.claim("--certificate", self._path(self._arguments.certificate, number), CERTIFICATE)

    def _picture(self, number: int) -> Output | None:
        return self._outputs.claim_picture(self._path(self._arguments.svg, number))

    @staticmethod
    def _path(path: Path | None, number: int) -> Path | None:
        return _numbered(path, number) if path and number > 1 else path


class _Printer:
    def __init__(self, arguments: Namespace, files: _Files, line: ProgressLine) -> None:
        self.arguments = arguments
        self.files = files
        self.line = line
        self.status = Status.OK
        self._header = b""

    def handle(self, item: Request[Origin] | InputError) -> None:
        if isinstance(item, InputError):
            self._complain(str(item))
        elif isinstance(item.outcome, Result):
            try:
                self._print(item.outcome, item.note.entry)
            finally:
                self._complain(*self.files.save(item.outcome, item.note.number))
        else:
            self._complain(f"{item.graph.name}: {item.outcome}")

    def _complain(self, *causes: str) -> None:
        self.status = self.line.complain(causes) or self.status

    def _print(self, result: Result, entry: Entry) -> None:
        only = self.arguments.only
        if result.answer == "unknown":
            self.status = self.status or Status.UNKNOWN
            if only in ("yes", "no"):
                self.line.say(str(result))
        if only not in (None, result.answer):
            return
        self.line.clear()
        if only and not self.arguments.json:
            sys.stdout.buffer.write(entry.text if entry.header == self._header else entry.header + entry.text)
            self._header = entry.header
        else:
            sys.stdout.write(f"{result.to_json() if self.arguments.json else result}\n")
        sys.stdout.flush()
