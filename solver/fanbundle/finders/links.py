"""A graph as links, in the order in which the router first draws them."""

from collections.abc import Container
from random import Random

Path = list[int]


def links_of(neighbours: list[list[int]], smooth: bool, random: Random, kept: Container[int] = ()) -> list[Path]:
    """Cut a graph into paths, each component breadth first, beginning at a random vertex.

    With `smooth`, a path goes on through vertices of degree 2 that are not `kept`. No path ends where it starts.
    """
    inner = [smooth and len(around) == 2 and v not in kept for v, around in enumerate(neighbours)]
    ends = [v for v, is_inner in enumerate(inner) if not is_inner]
    seen: set[int] = set()
    taken: set[tuple[int, int]] = set()
    links = []
    for root in random.choice(ends or [0]), *ends, *range(len(neighbours)):
        reached = [] if root in seen else [root]
        seen.add(root)
        for v in reached:
            for w in random.sample(neighbours[v], len(neighbours[v])):
                if (v, w) in taken:
                    continue
                path = [v, w]
                while inner[w] and w not in seen and (w := sum(neighbours[w]) - path[-2]) != v:
                    path.append(w)
                links.append(path)
                taken.add((path[-1], path[-2]))
                if path[-1] not in seen:
                    reached.append(path[-1])
                seen.update(path)
    return links
