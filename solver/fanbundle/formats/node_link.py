"""Node-link JSON, as networkx, d3 and the Graph Drawing Contest write it."""

from typing import Any

from fanbundle.errors import InputError
from fanbundle.formats.builder import simple_graph, warn_of_dropped
from fanbundle.formats.source import Source
from fanbundle.model.graph import Graph


def graph(source: Source, line: int, fields: dict[str, Any]) -> Graph:
    nodes, lists = fields["nodes"], [fields[key] for key in ("edges", "links") if key in fields]
    if len(lists) != 1 or not isinstance(nodes, list) or not isinstance(lists[0], list):
        raise InputError('expected a list "nodes" and one list "edges" or "links", or else "rotation"')
    pairs = [[link.get("source"), link.get("target")] if isinstance(link, dict) else link for link in lists[0]]
    if not all(isinstance(pair, list) and len(pair) == 2 and None not in pair for pair in pairs):
        raise InputError('every edge must have a "source" and a "target"')
    # With no ids, d3 means a node's place in the list by a number, and its name by a string.
    by_name = any(isinstance(end, str) for pair in pairs for end in pair)
    ids = [
        node.get("id", node.get("name", i) if by_name else i) if isinstance(node, dict) else node
        for i, node in enumerate(nodes)
    ]
    index = {str(identifier): v for v, identifier in enumerate(ids)}
    if len(index) < len(ids):
        raise InputError("two nodes have the same id")
    try:
        edges = [(index[str(u)], index[str(v)]) for u, v in pairs]
    except KeyError as error:
        raise InputError(f"an edge ends at {error}, which is the id of no node") from None
    name = fields["graph"].get("name") if isinstance(fields.get("graph"), dict) else None
    found, dropped = simple_graph(list(index), edges, " ".join(name.split()) if isinstance(name, str) else "")
    if dropped:
        warn_of_dropped(source, line)
    return found
