"""One graph, from question to checked answer: pieces, shortcuts, the race, gluing and the checker."""

import time
from dataclasses import replace
from math import inf
from typing import cast

from fanbundle.decision.portfolio import Portfolio, require_within_limits
from fanbundle.decision.shortcuts import Settled, settle
from fanbundle.errors import CheckError, UndecidedError
from fanbundle.model.checker import check
from fanbundle.model.drawing import Drawing
from fanbundle.model.graph import Graph
from fanbundle.model.layers import two_colour
from fanbundle.model.pieces import cut, glue
from fanbundle.model.question import Question
from fanbundle.model.result import Refutation, Result
from fanbundle.options import Options
from fanbundle.proofs.ledger import Ledger
from fanbundle.runtime.gc_pause import gc_paused
from fanbundle.runtime.runner import Runner
from fanbundle.search.race import Progress, Race

_BY_EFFORT = ("planarity", "recognizer", "anneal", "sat", "cpsat")
"""When the pieces were drawn by different engines, the answer names the last of them in this list."""


def run(
    graph: Graph, question: Question, options: Options, runner: Runner, progress: Progress = lambda _: None
) -> Result:
    started = time.monotonic()
    deadline = inf if options.time_limit is None else started + options.time_limit
    with Ledger(graph, question, options) as ledger:
        try:
            with gc_paused():
                settled, unsettled = _without_search(graph, question, options)
            if unsettled and options.engine == "recognizer":
                raise UndecidedError("no recognizer applies")
            for piece in unsettled:
                require_within_limits(piece, question, options.engine)
            if unsettled:
                searches = map(Portfolio(question, options, ledger).searches, unsettled)
                settled += Race(searches, runner, deadline, progress).run()
            with gc_paused():
                result = _conclude(graph, question, settled)
        except UndecidedError as error:
            result = unknown(graph, question, options, str(error))
        result = replace(result, seconds=time.monotonic() - started)
        return replace(result, unsaved=ledger.finish(result))


def unknown(graph: Graph, question: Question, options: Options, cause: str, seconds: float = 0) -> Result:
    return Result(graph, question, "unknown", options.engine, cause, seconds)


def _without_search(graph: Graph, question: Question, options: Options) -> tuple[list[Settled], list[Graph]]:
    """What is settled, and the pieces that are not, the smallest first."""
    if question.layout == "2-layer" and (cycle := two_colour(graph).odd_cycle):
        shown = " - ".join(str(graph.labels[v]) for v in cycle[:15]) + " - ..." * (len(cycle) > 15)
        return [Settled("bound", Refutation("odd cycle", f"it has the odd cycle {shown}", cycle, question))], []
    settled, unsettled = [], []
    for piece in cut(graph, question):
        if (shortcut := settle(piece, question, options)) is None:
            unsettled.append(piece)
        elif isinstance(shortcut.outcome, Refutation):
            return [shortcut], []
        else:
            settled.append(shortcut)
    return settled, sorted(unsettled, key=lambda piece: piece.m)


def _conclude(graph: Graph, question: Question, settled: list[Settled]) -> Result:
    for engine, outcome in settled:
        if isinstance(outcome, Refutation):
            return Result(graph, question, "no", engine, outcome.reason, 0, refutation=outcome)
    drawing = glue(graph, question, [cast(Drawing, outcome) for _, outcome in settled])
    try:
        drawing = accepted(graph, question, drawing)
    except CheckError as error:
        raise UndecidedError(f"a drawing failed the check, which is a bug: {error}") from None
    engine = max((engine for engine, _ in settled), key=_BY_EFFORT.index, default=_BY_EFFORT[0])
    crossings = len(drawing.crossings)
    reason = f"a checked drawing with {crossings} crossing{'s' * (crossings != 1)}"
    return Result(graph, question, "yes", engine, reason, 0, drawing)


def accepted(graph: Graph, question: Question, drawing: Drawing) -> Drawing:
    """`check` shows that it is a drawing. It must also be a drawing of this graph, for this question."""
    asked = question.sides, question.layout, question.max_bundle, graph.n
    if (drawing.sides, drawing.layout, drawing.max_bundle, len(drawing.rotation)) != asked:
        raise CheckError("question", "the drawing answers another question")
    for drawn, given in zip(drawing.rotation, graph.neighbours):
        if sorted(drawn) != sorted(given):
            raise CheckError("question", "the drawing shows another graph")
        if question.fixed and given and drawn[(start := drawn.index(given[0])) :] + drawn[:start] != given:
            raise CheckError("question", "the drawing has another rotation")
    if question.fixed:
        drawing = replace(drawing, rotation=[list(around) for around in graph.neighbours])
    check(drawing)
    return drawing
