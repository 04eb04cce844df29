"""Which searches run on a piece."""

import os
from itertools import count

from fanbundle.errors import InputError
from fanbundle.model.graph import Graph
from fanbundle.model.question import Question
from fanbundle.options import Options
from fanbundle.proofs.ledger import Ledger
from fanbundle.sat.limits import MOST_CLAUSES, clauses_for, require_at_most
from fanbundle.search.base import Search
from fanbundle.search.cpsat import CpSat
from fanbundle.search.finder import Finder, Scout
from fanbundle.search.narrower import SMALL_ENOUGH, Narrower
from fanbundle.search.refuter import Refuter
from fanbundle_encodings.moves import Move

MOST_SEARCHED_VERTICES = 20_000
_BUILDING_SECONDS_PER_CLAUSE = 1.5e-6
"""Building a formula cannot be paused, so it is charged in advance. That is the finder's head start."""
_RELAXED_WEIGHT = 0.3
_RESUMED_HEAD_START = 10.0
"""Seconds. The finder starts afresh in every run, and would spend them on the tries that have failed before."""


def require_within_limits(piece: Graph, question: Question, engine: str) -> None:
    if piece.n > MOST_SEARCHED_VERTICES:
        raise InputError(
            f"a part with {piece.n:,} vertices needs a search, and the limit is {MOST_SEARCHED_VERTICES:,}"
        )
    if engine in ("sat", "cpsat"):
        require_at_most(clauses_for(piece, question), advice="; the auto engine can still find a drawing")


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
        refuters = [] if options.engine == "anneal" else self._refuters(piece)
        if options.engine == "sat":
            return refuters
        finder = Finder(next(self._keys), piece, question, options.seed)
        searches: list[Search] = [finder, *refuters]
        searches += (Scout(next(self._keys), piece, question.relaxed(), options.seed, each) for each in refuters[1:])

        def start_refuter(suspect: Graph) -> Search:
            """The race reads this list afresh for every task, so the refuter joins it."""
            searches.append(refuter := self._refuter(suspect, question, refutes_only=True, is_suspect=True))
            return refuter

        if options.engine == "auto" and piece.n > SMALL_ENOUGH and Move.DELETION in question.moves:
            searches.append(Narrower(piece, question, options.seed, finder, start_refuter))
        return searches

    def _refuters(self, piece: Graph) -> list[Search]:
        refuters = [self._refuter(piece, self.question)]
        if (relaxed := self.question.relaxed()) != self.question:
            # Its no is a no, and its formula is smaller and more symmetric.
            refuters.append(self._refuter(piece, relaxed, refutes_only=True))
            refuters[-1].weight = _RELAXED_WEIGHT
        return refuters

    def _refuter(
        self, piece: Graph, question: Question, refutes_only: bool = False, is_suspect: bool = False
    ) -> Search:
        clauses = clauses_for(piece, question)
        refuter = Refuter(next(self._keys), piece, question, self.ledger, refutes_only, is_suspect)
        refuter.retired = clauses > MOST_CLAUSES
        if refuter.resumes_alone:
            refuter.spent = -_RESUMED_HEAD_START
        elif self.options.engine == "auto":
            refuter.spent = clauses * _BUILDING_SECONDS_PER_CLAUSE
            refuter.delay = refuter.spent / 5
        return refuter
