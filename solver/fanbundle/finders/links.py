"""A graph as links, in the order in which the router first draws them."""

from random import Random

Path = list[int]


def links_of(neighbours: list[list[int]], smooth: bool, random: Random) -> list[Path]:
    """Cut a connected graph into paths, breadth first from a random vertex.

    With `smooth`, a path goes on through vertices of degree 2. No path ends where it starts.
    """
    ends = [v for v, around in enumerate(neighbours) if not smooth or len(around) != 2]
    root = random.choice(ends or [0])
    reached, seen, links = [root], {root}, []
    taken: set[tuple[int, int]] = set()
    for v in reached:
        for w in random.sample(neighbours[v], len(neighbours[v])):
            if (v, w) in taken:
                continue
            path = [v, w]
            while smooth and len(neighbours[w]) == 2 and w not in seen:
                w = sum(neighbours[w]) - path[-2]
                if w == v:
                    break
                path.append(w)
            links.append(path)
            taken.add((path[-1], path[-2]))
            if path[-1] not in seen:
                seen.add(path[-1])
                reached.append(path[-1])
    return links
