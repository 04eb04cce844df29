"""A spanning forest: breadth first from the largest degrees, so that the cycles of the other edges are short."""

from collections.abc import Iterator

from fanbundle_encodings.instance import Instance


class Forest:
    def __init__(self, instance: Instance, grow: bool = True) -> None:
        """Without `grow` it has no edges."""
        self._instance = instance
        self.descents: list[int] = []
        """The upper end of each edge, parents first."""
        self.path: list[tuple[int, ...]] = [()] * instance.n
        """The descents from the root to each vertex."""
        self.root = list(range(instance.n))
        unseen = set(self.root if grow else ())
        for root in sorted(unseen, key=lambda v: (-len(instance.ends_at[v]), v)):
            reached = [root] if root in unseen else []
            unseen.discard(root)
            for u in reached:
                for end in instance.ends_at[u]:
                    if (v := instance.tip(end)) in unseen:
                        unseen.remove(v)
                        reached.append(v)
                        self.descents.append(end)
                        self.path[v], self.root[v] = (*self.path[u], end), root

    def cycles(self) -> Iterator[tuple[int, ...]]:
        """The vertices of the cycle that each other edge closes."""
        for edge in self._instance.edges:
            first, second = ([self.root[v], *map(self._instance.tip, self.path[v])] for v in edge)
            common = len({*first} & {*second})
            if len(cycle := (*first[common - 1 :], *reversed(second[common:]))) > 2:
                yield cycle
