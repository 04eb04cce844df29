"""Between the solver's types and those of the encodings, which know nothing of them."""

from fanbundle.model.drawing import Bundle, Drawing
from fanbundle.model.graph import Graph
from fanbundle.model.layers import two_colour
from fanbundle.model.question import Question
from fanbundle.model.twists import untwist
from fanbundle_encodings.instance import Embedded, Instance, Twisted


def instance_of(graph: Graph, question: Question) -> Instance:
    """For a 2-layer question the graph must be bipartite."""
    layer = two_colour(graph).layer if question.layout == "2-layer" else []
    return Instance(graph.neighbours, question.sides, question.layout, question.fixed, question.max_bundle, layer)


def drawing_of(graph: Graph, question: Question, instance: Instance, solution: Twisted | Embedded) -> Drawing:
    if isinstance(solution, Twisted):
        return untwist(graph, question, solution.twists, solution.embedding)
    order = layers = None
    if question.layout == "outer":
        order = solution.boundary
    elif question.layout == "2-layer":
        lower, upper = ([v for v in solution.boundary if instance.layer[v] == side] for side in (0, 1))
        layers = lower[::-1], upper
    crossings = [(Bundle(*first), Bundle(*second)) for first, second in solution.crossings]
    return Drawing(
        question.sides, question.layout, graph.labels, solution.rotation, crossings, order, layers, question.max_bundle
    )
