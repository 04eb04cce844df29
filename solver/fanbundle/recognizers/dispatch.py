"""What `decide` may conclude from the recognizers."""

from fanbundle.drawing import Drawing
from fanbundle.garbage import collector_paused
from fanbundle.graph import Graph
from fanbundle.recognizers.classes import outer_verdict, two_layer_verdict


def recognize(graph: Graph, layout: str) -> Drawing | str | None:
    """An unchecked 1-sided drawing, the reason why there is none, or None if no recognizer applies.

    The rotation is free, and bundles have any size.
    """
    if layout == "general":
        return None
    with collector_paused():
        verdict = outer_verdict(graph) if layout == "outer" else two_layer_verdict(graph)
    return verdict.reason if verdict.drawable is False else verdict.drawing
