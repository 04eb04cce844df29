"""The formula for a question, and what to make of its models. docs/encodings.md has the arguments."""

import random
from collections.abc import Iterable
from typing import Any

from fanbundle_encodings import twisted
from fanbundle_encodings.bundles import Bundles, EndBundles
from fanbundle_encodings.chords import Chords
from fanbundle_encodings.faces import Faces
from fanbundle_encodings.formula import Clause, Formula, Truth
from fanbundle_encodings.instance import Embedded, Instance, Twisted
from fanbundle_encodings.kuratowski import Witness, clause_of, find_witness
from fanbundle_encodings.one_sided import EdgeBundles
from fanbundle_encodings.parity import Parity
from fanbundle_encodings.symmetry import Permutation, base_graph_is_greatest, pairs_in_order

VERSION = 1
"""Stored proofs and formulas are checked by rebuilding them. Any change to a clause needs a new version beside this."""

Lemma = Any
"""What justifies lazily added clauses, as JSON: a Kuratowski `Witness`, or with a fixed rotation an end."""

_WITNESSES_PER_MODEL = 2


class Encoding:
    """Unsatisfiable only if there is no drawing. A model is a drawing, or else yields lemmas that exclude it.

    With `self_contained`, every model is a drawing.
    """

    def __init__(
        self, instance: Instance, symmetries: Iterable[Permutation] = (), self_contained: bool = False
    ) -> None:
        self.instance = instance
        self.formula = Formula()
        self.faces: Faces | None = None
        self._rng = random.Random(0)
        self.bundles: Bundles
        if instance.layout != "general" and not instance.fixed:
            self.bundles = Chords(instance, self.formula)
        else:
            kind = EdgeBundles if instance.sides == 1 and not instance.fixed else EndBundles
            self.bundles = bundles = kind(instance, self.formula)
            Parity(bundles)
            if instance.fixed or self_contained:
                self.faces = Faces(bundles)
        if self.faces and self_contained:
            for end in self.faces.ends:
                self.formula.clauses += self.faces.base_cycle_has_two_sides(end)
        for image in symmetries:
            base_graph_is_greatest(self.bundles, image)
        bases = (self.bundles.base[u][v] for u, v in pairs_in_order(instance.n))
        self.split = [base for base in dict.fromkeys(bases) if abs(base) != 1]

    def assumptions(self, case: str) -> list[int]:
        """A case is a string of 0 and 1: which of the first vertex pairs are base curves."""
        if len(case) > len(self.split) or case.strip("01"):
            raise ValueError(f"{case!r} is no case")
        return [base if bit == "1" else -base for bit, base in zip(case, self.split)]

    def examine(self, truth: Truth) -> Twisted | Embedded | list[Lemma]:
        if self.faces:
            return list(self.faces.tangled_base_curves(truth)) or self.faces.read(truth)
        crossings = self.bundles.crossings(truth)
        if plane := twisted.embed(self.instance, crossings):
            return plane
        if isinstance(self.bundles, Chords):
            raise AssertionError("a model of the exact outer formula is not planar")
        return [find_witness(self.bundles, truth, crossings, self._rng) for _ in range(_WITNESSES_PER_MODEL)]

    def clauses_of(self, lemma: Lemma) -> list[Clause]:
        """Derive a lemma's clauses, or raise `ValueError` if it justifies none."""
        if self.faces:
            return self.faces.base_cycle_has_two_sides(lemma)
        if isinstance(self.bundles, Chords):
            raise ValueError("the outer formula has no lemmas")
        return [clause_of(self.bundles, Witness(*lemma))]
