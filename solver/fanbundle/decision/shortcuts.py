"""What `auto` settles without a search: by a recognizer, by planarity or by counting."""

from dataclasses import replace
from typing import NamedTuple

from fanbundle.bounds import core, refute_by_counting
from fanbundle.errors import CheckError
from fanbundle.model.checker import check
from fanbundle.model.drawing import Drawing
from fanbundle.model.graph import Graph
from fanbundle.model.pieces import originals
from fanbundle.model.question import Question
from fanbundle.model.result import Refutation
from fanbundle.options import Options
from fanbundle.sat.translation import drawing_of, instance_of
from fanbundle_encodings.twisted import embed

_PROVED_BY_SEARCH_UP_TO = 60
"""Edges. A recognizer's no leaves nothing to replay, so a small graph that needs a proof is searched instead."""


class Settled(NamedTuple):
    engine: str
    outcome: Drawing | Refutation


def settle(piece: Graph, question: Question, options: Options) -> Settled | None:
    if piece.n < 3:
        return Settled("planarity", _vertex_or_edge(piece, question))
    if options.engine in ("auto", "recognizer") and (outcome := by_recognizer(piece, question)):
        wants_search = options.engine == "auto" and options.proof and piece.m <= _PROVED_BY_SEARCH_UP_TO
        if isinstance(outcome, Drawing) or not wants_search:
            return Settled("recognizer", outcome)
    if options.engine in ("auto", "anneal") and (drawing := _without_crossings(piece, question)):
        return Settled("planarity", drawing)
    if options.engine == "auto" and (refutation := refute_by_counting(piece, question)):
        return Settled("bound", refutation)
    return None


def by_recognizer(piece: Graph, question: Question) -> Drawing | Refutation | None:
    if question.fixed or question.max_bundle is not None or question.layout == "general":
        return None
    from fanbundle.recognizers.dispatch import recognize

    verdict = recognize(piece, question.layout)
    if isinstance(verdict, Drawing):
        return replace(verdict, sides=question.sides)
    if question.sides == 2:
        return None
    if verdict is not None:
        return Refutation("recognizer", verdict, originals(piece), question)
    # What keeps a block from being triconnected is often only a few vertices of degree 2.
    inner = core(piece, 3)
    if 0 < inner.n < piece.n and isinstance(verdict := recognize(inner, question.layout), str):
        return Refutation("recognizer", f"a subgraph on {inner.n} vertices is {verdict}", originals(inner), question)
    return None


def _vertex_or_edge(piece: Graph, question: Question) -> Drawing:
    vertices = list(range(piece.n))
    layers = vertices[:1], vertices[1:]
    return Drawing(question.sides, question.layout, piece.labels, piece.neighbours, [], vertices, layers)


def _without_crossings(piece: Graph, question: Question) -> Drawing | None:
    most_edges = {"general": 3 * piece.n - 6, "outer": 2 * piece.n - 3, "2-layer": piece.n - 1}
    if piece.m > most_edges[question.layout] or (question.fixed and question.layout != "general"):
        return None
    if question.fixed:
        drawing = Drawing(question.sides, question.layout, piece.labels, piece.neighbours, [])
        try:
            check(drawing)
        except CheckError:
            return None
        return drawing
    instance = instance_of(piece, question)
    plane = embed(instance, [])
    return plane and drawing_of(piece, question, instance, plane)
