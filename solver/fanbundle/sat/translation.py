"""Between the solver's types and those of the encodings, which know nothing of them."""

from fanbundle.model.drawing import Bundle, Drawing
from fanbundle.model.graph import Graph
from fanbundle.model.layers import two_colour
from fanbundle.model.question import Question
from fanbundle.model.twists import untwist
from fanbundle_encodings.instance import Embedded, Instance, Twisted
from fanbundle_encodings.moves import NO_MOVE


def instance_of(piece: Graph, question: Question, literal: bool = False) -> Instance:
    """For a 2-layer question the piece must be bipartite."""
    own = question.on(piece)
    layer = two_colour(piece).layer if question.layout == "2-layer" else []
    model = own.sides, own.layout, own.fixed, own.max_bundle, layer, own.value("loose") or ()
    return Instance(piece.neighbours, *model, own.restrictions, NO_MOVE if literal else question.moves)


def drawing_of(piece: Graph, question: Question, solution: Twisted | Embedded) -> Drawing:
    if isinstance(solution, Twisted):
        return untwist(piece, question, solution.twists, solution.embedding)
    order = layers = None
    if question.layout == "outer":
        order = solution.boundary
    elif question.layout == "2-layer":
        lower, upper = ([v for v in solution.boundary if solution.layer[v] == side] for side in (0, 1))
        layers = lower[::-1], upper
    crossings = [(Bundle(*first), Bundle(*second)) for first, second in solution.crossings]
    return Drawing(question.sides, question.layout, piece.labels, solution.rotation, crossings, order, layers)
