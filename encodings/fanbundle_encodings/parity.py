"""The parity relaxation: rules that every drawing of the edges and the base curves obeys, whatever its rotation.

A closed curve has two sides. In a K5 or a K3,3, disjoint edges cross an odd number of times in all (van Kampen).
"""

import os
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import combinations, islice
from typing import TypeVar

from fanbundle_encodings.bundles import Bundles
from fanbundle_encodings.formula import FALSE, TRUE
from fanbundle_encodings.instance import Pair
from fanbundle_encodings.patterns import Patterns, Vertices

Pattern = TypeVar("Pattern")
Opposite = tuple[Pair, Pair]

CLAUSES_PER_FAMILY = int(os.environ.get("CPF", 200_000))
"""Rules beyond this are left out. That costs speed, never correctness: the relaxation is only weaker."""


class Parity:
    def __init__(self, bundles: Bundles) -> None:
        self.bundles = bundles
        self.instance = bundles.instance
        self.formula = bundles.formula
        self._sum = cache(self._sum_of)
        patterns = Patterns(self.instance)
        shapes = eval(os.environ.get("SH", "[(3, 0), (4, 0), (3, 1), (5, 0), (6, 0)]"))
        self._write(self._cycle_has_two_sides, (cycle for shape in shapes for cycle in patterns.cycles(*shape)))
        self._write(
            self._k5_is_odd, (five for gaps in range(int(os.environ.get("G5", 3))) for five in patterns.complete(gaps))
        )
        self._write(
            self._k33_is_odd, (six for gaps in range(int(os.environ.get("G6", 2))) for six in patterns.bipartite(gaps))
        )

    def _write(self, rule: Callable[[Pattern], None], patterns: Iterable[Pattern]) -> None:
        limit = len(self.formula.clauses) + CLAUSES_PER_FAMILY
        for pattern in patterns:
            rule(pattern)
            if len(self.formula.clauses) > limit:
                return

    def _odd(self, first: Pair, second: Pair) -> int:
        """A pair that is no edge stands for its base curve, which crosses nothing."""
        end = self.instance.end
        return self.bundles.odd(end[first] // 2, end[second] // 2) if first in end and second in end else FALSE

    def _sum_of(self, *pairs: Opposite) -> int:
        return self.formula.xor(*(self._odd(*pair) for pair in pairs))

    def _needed(self, pairs: Iterable[Pair]) -> list[int]:
        return [self.bundles.base[u][v] for u, v in pairs if (u, v) not in self.instance.end]

    def _cycle_has_two_sides(self, cycle: Vertices) -> None:
        """An edge changes sides with each crossing, and a base curve stays on its side."""
        steps = list(zip(cycle, (*cycle[1:], cycle[0])))
        given = self._needed(steps)
        others = [v for v in range(self.instance.n) if v not in cycle]
        # Which side is called the inside is a free choice.
        inside = {v: self.formula.variable() if v != others[0] else FALSE for v in others}
        for u, v in combinations(others, 2):
            if (u, v) in self.instance.end:
                self.formula.even(inside[u], inside[v], *(self._odd((u, v), step) for step in steps), given=given)
            if (u, v) not in self.instance.end or self.instance.fixed:
                self.formula.even(inside[u], inside[v], given=[*given, self.bundles.base[u][v]])

    def _k5_is_odd(self, five: Vertices) -> None:
        groups = [[((a, b), (c, d)), ((a, c), (b, d)), ((a, d), (b, c))] for a, b, c, d in combinations(five, 4)]
        self._is_odd(groups, self._needed(combinations(five, 2)))

    def _k33_is_odd(self, triples: tuple[Vertices, Vertices]) -> None:
        first, second = triples
        squares = [sorted((left, right)) for left in combinations(first, 2) for right in combinations(second, 2)]
        groups = [[((a, x), (b, y)), ((a, y), (b, x))] for (a, b), (x, y) in squares]
        self._is_odd(groups, self._needed((u, v) for u in first for v in second))

    def _is_odd(self, groups: Sequence[Sequence[Opposite]], given: list[int]) -> None:
        """Each group lies on four vertices, and its sum is shared by all patterns on them."""
        sums = [self._sum(*group) for group in groups]
        mode = os.environ.get("MODE", "xo")
        if "x" in mode or len(groups) == 5:
            self.formula.even(TRUE, *sums, given=given)
        # This follows, but propagates at once.
        if "o" in mode:
            self.formula.add(*(-curve for curve in given), *sums)
