"""The exceptions that users see."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fanbundle.model.result import Result


class InputError(ValueError):
    """Bad input or usage. The message is one line: the file, the place and the cause."""

    result: "Result | None" = None
    """The finished answer, if only its proof or its checkpoint could not be written."""


class CheckError(ValueError):
    """A certificate or a proof is not valid. `rule` names the rule that it breaks."""

    def __init__(self, rule: str, detail: str) -> None:
        super().__init__(rule, detail)
        self.rule = rule
        self.detail = detail

    def __str__(self) -> str:
        return f"{self.rule}: {self.detail}"


class UndecidedError(RuntimeError):
    """A yes or a no was required, and the answer is unknown."""
