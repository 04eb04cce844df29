"""A spanning forest: breadth first from the largest degrees, so that the cycles of the other edges are short."""

from fanbundle_encodings.instance import Instance


class Forest:
    def __init__(self, instance: Instance, grow: bool = True) -> None:
        """Without `grow` it has no edges."""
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
