"""What `decide` may conclude from the recognizers."""

from fanbundle.model.drawing import Drawing
from fanbundle.model.graph import Graph
from fanbundle.recognizers.classes import outer_verdict, two_layer_verdict
from fanbundle.runtime.gc_pause import gc_paused


def recognize(graph: Graph, layout: str) -> Drawing | str | None:
    """An unchecked 1-sided drawing, the reason why there is none, or None if no recognizer applies.

    The rotation is free, and bundles have any size.
    """
    if layout == "general":
        return None
    with gc_paused():
        verdict = outer_verdict(graph) if layout == "outer" else two_layer_verdict(graph)
    return verdict.reason if verdict.drawable is False else verdict.drawing
