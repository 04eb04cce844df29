"""The classes that can be recognized. Each test says whether a graph is a member, and why."""

from collections.abc import Callable
from typing import NamedTuple

from fanbundle.model.checker import check
from fanbundle.model.drawing import Drawing
from fanbundle.model.graph import Graph
from fanbundle.model.question import Layout
from fanbundle.recognizers.body import Body, split_off_legs
from fanbundle.recognizers.braids import Braid
from fanbundle.recognizers.connectivity import is_triconnected
from fanbundle.recognizers.layers import draw_chains, find_chains
from fanbundle.recognizers.maximal import room_for_an_edge
from fanbundle.recognizers.outer import draw_crossed_fans
from fanbundle.runtime.gc_pause import gc_paused


class Verdict(NamedTuple):
    drawing: Drawing | None
    """Present exactly for members."""
    drawable: bool | None
    """Whether the graph has a 1-sided drawing in the layout, member or not. None if the test cannot tell."""
    reason: str


class GraphClass(NamedTuple):
    description: str
    layout: Layout
    test: Callable[[Graph], Verdict]

    def recognize(self, graph: Graph) -> Verdict:
        """The verdict, with its drawing checked."""
        with gc_paused():
            verdict = self.test(graph)
            if verdict.drawing is not None:
                check(verdict.drawing)
            return verdict


def two_layer_verdict(graph: Graph) -> Verdict:
    return _layered(graph, "a chain of braids", lambda body, chains: None)


def _biconnected_verdict(graph: Graph) -> Verdict:
    return _layered(graph, "a spanning subgraph of a baby snake", _why_not_biconnected)


def _maximal_verdict(graph: Graph) -> Verdict:
    return _layered(graph, "no edge between the layers can be added", _why_not_maximal)


def _layered(graph: Graph, praise: str, objection: Callable[[Body, list[list[Braid]]], str | None]) -> Verdict:
    body = split_off_legs(graph)
    if isinstance(body, str):
        return Verdict(None, False, body)
    chains = find_chains(body)
    if isinstance(chains, str):
        return Verdict(None, False, chains)
    if reason := objection(body, chains):
        return Verdict(None, True, reason)
    return Verdict(draw_chains(body, chains), True, praise)


def _why_not_biconnected(body: Body, chains: list[list[Braid]]) -> str | None:
    """A single edge counts as biconnected, as in networkx."""
    if len(body.components) > 1 or not chains:
        return "not biconnected: it is not connected" if body.graph.n > 1 else "not biconnected: it has no edge"
    cut_vertex = next(iter(body.legs), chains[0][0].exit if len(chains[0]) > 1 else None)
    if cut_vertex is None or body.graph.n == 2:
        return None
    return f"not biconnected: {body.label(cut_vertex)} is a cut vertex"


def _why_not_maximal(body: Body, chains: list[list[Braid]]) -> str | None:
    if len(body.components) > 1:
        return "not maximal: an edge can join two components"
    reason = room_for_an_edge(body, chains[0]) if chains else None
    return reason and f"not maximal: {reason}"


def outer_verdict(graph: Graph) -> Verdict:
    if drawing := draw_crossed_fans(graph):
        return Verdict(drawing, True, "a path with two crossing fans")
    if is_triconnected(graph):
        return Verdict(None, False, "triconnected, and not a path with two crossing fans")
    return Verdict(None, None, "not triconnected")


CLASSES = {
    "biconnected-2-layer": GraphClass("biconnected 1-sided 2-layer", "2-layer", _biconnected_verdict),
    "maximal-2-layer": GraphClass("maximal 1-sided 2-layer", "2-layer", _maximal_verdict),
    "triconnected-outer": GraphClass("triconnected 1-sided outer", "outer", outer_verdict),
    "2-layer": GraphClass("1-sided 2-layer", "2-layer", two_layer_verdict),
}
