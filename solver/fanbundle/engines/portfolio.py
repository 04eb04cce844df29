"""Which searches run on a piece."""

import os
from dataclasses import replace
from itertools import count

from fanbundle.bounds import core, peel
from fanbundle.engines.anneal import Finder
from fanbundle.engines.cpsat import CpSat
from fanbundle.engines.sat import Refuter
from fanbundle.engines.search import Search
from fanbundle.errors import InputError
from fanbundle.graph import Graph
from fanbundle.options import Options
from fanbundle.proofs.ledger import Ledger
from fanbundle.question import Question
from fanbundle_encodings.size import estimate_clauses

MOST_CLAUSES = 5_000_000
MOST_SEARCHED_VERTICES = 20_000
_FINDER_SECONDS_PER_CLAUSE = 3e-7
"""The finder's head start: about a fifth of the time that the formula takes to build."""


def clauses_for(graph: Graph, question: Question, self_contained: bool = False) -> int:
    degrees = [len(around) for around in graph.neighbours]
    return estimate_clauses(degrees, question.sides, question.layout, question.fixed, self_contained)


def require_within_limits(piece: Graph, question: Question, engine: str) -> None:
    if piece.n > MOST_SEARCHED_VERTICES:
        raise InputError(
            f"a part with {piece.n:,} vertices needs a search, and the limit is {MOST_SEARCHED_VERTICES:,}"
        )
    if engine in ("sat", "cpsat") and (clauses := clauses_for(piece, question)) > MOST_CLAUSES:
        raise InputError(
            f"the formula would have about {clauses:,} clauses, and the limit is {MOST_CLAUSES:,}; "
            "the auto engine can still find a drawing"
        )


class Portfolio:
    def __init__(self, question: Question, options: Options, ledger: Ledger) -> None:
        self.question = question
        self.options = options
        self.ledger = ledger
        run = os.urandom(8).hex()
        self._keys = ((run, number) for number in count())

    def searches(self, piece: Graph) -> list[Search]:
        question, options = self.question, self.options
        if options.engine == "cpsat":
            return [CpSat(piece, question, options.jobs, options.seed)]
        searches: list[Search] = []
        if options.engine != "sat":
            searches.append(Finder(next(self._keys), piece, question, options.seed))
        if options.engine != "anneal":
            searches += self._refuters(piece, question, weight=1)
            # A no for a subgraph, or for every rotation, is a no. Those formulas are smaller and more symmetric.
            if question.fixed:
                searches += self._refuters(piece, replace(question, fixed=False), weight=0.3)
            if dense := _dense_core(piece):
                searches += self._refuters(dense, replace(question, fixed=False), weight=0.3)
        return searches

    def _refuters(self, piece: Graph, question: Question, weight: float) -> list[Search]:
        clauses = clauses_for(piece, question)
        if clauses > MOST_CLAUSES:
            return []
        refuter = Refuter(next(self._keys), piece, question, self.ledger, refutes_only=weight < 1)
        refuter.weight = weight
        if self.options.engine == "auto":
            refuter.spent = refuter.delay = clauses * _FINDER_SECONDS_PER_CLAUSE
        return [refuter]


def _dense_core(piece: Graph) -> Graph | None:
    """The innermost core, if it is much smaller than the piece."""
    degree = max(degree for _, degree in peel(piece))
    dense = core(piece, degree)
    return dense if degree >= 3 and dense.m <= 0.7 * piece.m and piece.m > 25 else None
