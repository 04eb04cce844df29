"""Limits on the size of a bundle."""

from typing import TYPE_CHECKING, Any, ClassVar, Self

from fanbundle.errors import CheckError, whole_number
from fanbundle.model.graph import Graph
from fanbundle.model.restrictions.base import Labels, Restriction
from fanbundle_encodings.moves import EVERY_MOVE, Move

if TYPE_CHECKING:
    from fanbundle.model.drawing import Drawing
    from fanbundle.model.question import Question
    from fanbundle_encodings.encoding import Encoding


class Limit(Restriction):
    least: ClassVar[int]

    @classmethod
    def read(cls, given: Any, model: "Question", graph: Graph) -> Self:
        return cls(whole_number(given, cls.key, cls.least))


class MaxBundle(Limit):
    """At most K edges in a bundle."""

    key, least = "max_bundle", 1
    flag: ClassVar = {"type": int, "metavar": "K"}

    def describe(self, labels: Labels) -> str:
        return f"bundles of at most {self.value}"

    def check(self, drawing: "Drawing") -> None:
        for anchor, tips in (bundle for crossing in drawing.crossings for bundle in crossing):
            if len(tips) > self.value:
                name = drawing.vertices[anchor]
                raise CheckError("bundle size", f"a bundle at {name} has {len(tips)} edges, over {self.value}")

    def constrain(self, encoding: "Encoding") -> None:
        """`Bundles` has done so, since single edges change which variables there are."""

    def survives(self, question: "Question") -> Move:
        """No move puts an edge into a bundle."""
        return EVERY_MOVE
