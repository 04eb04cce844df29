"""The short text in a proof folder that says what is claimed, and how to check it."""

from textwrap import fill

from fanbundle.formats.graph6 import to_graph6
from fanbundle.model.graph import Graph
from fanbundle.model.question import Question
from fanbundle.model.result import MOST_VERTICES_IN_GRAPH6, Result, printable

_STEPS = """\
To check it:

    fanbundle check THIS_FOLDER --graph YOUR_GRAPH_FILE

That trusts nothing here but the graph and the question in proof.json. This text is not checked."""
_REPLAY = """\
Each part-N.drat refutes part-N.cnf. The check rebuilds these formulas from the question, confirms that their cases
cover all, and replays the proofs. To replay them with another DRAT checker:

    fanbundle check THIS_FOLDER --checker drat-trim

No program checks that every drawing would give a model of these formulas. That is argued in fanbundle's manual, on
the page about the encodings, for encoding {encoding}."""


def claim(graph: Graph, question: Question) -> str:
    """Vertices are named by their numbers, as in graph6: nothing vouches for a stored file's labels."""
    shown = f" (graph6 {to_graph6(graph)})" if graph.n <= MOST_VERTICES_IN_GRAPH6 else ""
    rotation = ", with the rotation in proof.json," * question.fixed
    numbered = ", where vertices count from 0" * any(each.names_vertices for each in question.restrictions)
    size = f"{graph.n} vertices and {graph.m} edges"
    return f"the graph with {size}{shown}{rotation} has no drawing ({question}{numbered})"


def cover_text(result: Result, encoding: int) -> str:
    graph, refutation = result.graph, result.refutation
    assert refutation is not None
    statements = [
        f"Claim, in the 1-fan-bundle-planar model: {claim(graph, result.question)}.",
        f"Reason: {result.reason}.",
    ]
    if len(refutation.vertices) < graph.n:
        names = ", ".join(str(graph.labels[v]) for v in sorted(refutation.vertices))
        statements.append(f"What is refuted is the subgraph on the vertices {names}.")
    if refutation.edges is not None:
        names = ", ".join(f"{graph.labels[u]}-{graph.labels[v]}" for u, v in refutation.edges)
        statements.append(f"Only these edges are needed: {names}.")
    paragraphs = [fill(printable(text), 120, break_long_words=False, break_on_hyphens=False) for text in statements]
    replay = [_REPLAY.format(encoding=encoding)] if refutation.kind == "search" else []
    return "\n\n".join([*paragraphs, _STEPS, *replay]) + "\n"
