"""What `decide` may conclude from the recognizers."""

from fanbundle.drawing import Drawing
from fanbundle.graph import Graph
from fanbundle.recognizers.outer import draw_crossed_fans


def recognize(graph: Graph, layout: str) -> Drawing | str | None:
    """An unchecked 1-sided drawing, the reason why there is none, or None if no recognizer applies.

    The rotation is free, and bundles have any size.
    """
    if layout == "outer":
        return draw_crossed_fans(graph)
    return None
