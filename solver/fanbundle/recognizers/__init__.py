"""Linear-time recognizers for classes of 1-sided graphs, with free rotation. See docs/recognizers.md.

Each takes any networkx graph, and returns a checked drawing if the graph is in the class, else None. So None means
"no drawing" only for `two_layer`: for the others the graph may just not be biconnected, maximal or triconnected.

The first three classes are from Angelini, Bekos, Kaufmann, Kindermann, Schneck: 1-Fan-Bundle-Planar Drawings of Graphs.
"""

from typing import Any

from fanbundle.model.drawing import Drawing
from fanbundle.model.graph import Graph
from fanbundle.recognizers.classes import CLASSES
from fanbundle.runtime.gc_pause import gc_paused

__all__ = ["biconnected_two_layer", "maximal_two_layer", "triconnected_outer", "two_layer"]


def two_layer(graph: Any) -> Drawing | None:
    """A 1-sided 2-layer drawing.

    Parameters
    ----------
    graph : networkx graph

    Returns
    -------
    Drawing or None
        None if there is no such drawing.

    Raises
    ------
    InputError
        If `graph` is no graph.

    Examples
    --------
    >>> import networkx as nx
    >>> two_layer(nx.complete_bipartite_graph(2, 3))
    <Drawing: 1-sided, 2-layer, 5 vertices, 6 edges, 1 crossings>
    >>> two_layer(nx.complete_bipartite_graph(2, 4)) is None
    True
    """
    return _drawing("2-layer", graph)


def biconnected_two_layer(graph: Any) -> Drawing | None:
    """A 1-sided 2-layer drawing of a biconnected graph.

    Parameters
    ----------
    graph : networkx graph

    Returns
    -------
    Drawing or None
        None if there is no such drawing, or the graph is not biconnected.

    Raises
    ------
    InputError
        If `graph` is no graph.

    Examples
    --------
    >>> import networkx as nx
    >>> biconnected_two_layer(nx.complete_bipartite_graph(2, 3))
    <Drawing: 1-sided, 2-layer, 5 vertices, 6 edges, 1 crossings>
    >>> biconnected_two_layer(nx.path_graph(4)) is None
    True
    """
    return _drawing("biconnected-2-layer", graph)


def maximal_two_layer(graph: Any) -> Drawing | None:
    """A 1-sided 2-layer drawing of a graph that has none with any further edge.

    Parameters
    ----------
    graph : networkx graph

    Returns
    -------
    Drawing or None
        None if there is no such drawing, or the graph is not maximal.

    Raises
    ------
    InputError
        If `graph` is no graph.

    Examples
    --------
    >>> import networkx as nx
    >>> maximal_two_layer(nx.complete_bipartite_graph(2, 3))
    <Drawing: 1-sided, 2-layer, 5 vertices, 6 edges, 1 crossings>
    >>> maximal_two_layer(nx.path_graph(4)) is None
    True
    """
    return _drawing("maximal-2-layer", graph)


def triconnected_outer(graph: Any) -> Drawing | None:
    """A 1-sided outer drawing of a triconnected graph.

    Parameters
    ----------
    graph : networkx graph

    Returns
    -------
    Drawing or None
        None if there is no such drawing, or the graph is not triconnected.

    Raises
    ------
    InputError
        If `graph` is no graph.

    Examples
    --------
    >>> import networkx as nx
    >>> triconnected_outer(nx.complete_graph(4))
    <Drawing: 1-sided, outer, 4 vertices, 6 edges, 1 crossings>
    >>> triconnected_outer(nx.cycle_graph(4)) is None
    True
    """
    return _drawing("triconnected-outer", graph)


def _drawing(name: str, graph: Any) -> Drawing | None:
    with gc_paused():
        return CLASSES[name].recognize(Graph.from_networkx(graph)).drawing
