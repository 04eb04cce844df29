"""How large a formula may be."""

from fanbundle.errors import InputError
from fanbundle.model.graph import Graph
from fanbundle.model.question import Question
from fanbundle_encodings.moves import NO_MOVE
from fanbundle_encodings.size import estimate_clauses

MOST_CLAUSES = 5_000_000


def clauses_for(graph: Graph, question: Question, self_contained: bool = False, literal: bool = False) -> int:
    degrees = [len(around) for around in graph.neighbours]
    moves = NO_MOVE if literal else question.moves
    return estimate_clauses(degrees, question.sides, question.layout, question.fixed, moves, self_contained)


def require_at_most(clauses: int, limit: int = MOST_CLAUSES, advice: str = "") -> None:
    if clauses > limit:
        raise InputError(f"the formula would have about {clauses:,} clauses, and the limit is {limit:,}{advice}")
