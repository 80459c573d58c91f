"""What the method says besides a number."""

from collections.abc import Iterable
from typing import NamedTuple

RESTS_ON = "verdict_rests_on_"  # starts the code of each warning that qualifies a `within_mawp`


class Caution(NamedTuple):
    """A warning: the answer stands, but rests on something that the engineer should know."""

    code: str
    message: str


def in_doubt(warnings: Iterable[Caution]) -> bool:
    """Whether one of them could turn the verdict."""
    doubts = RESTS_ON, "column_in_doubt", "cell_has_note", "hidden_or_struck"
    return any(warning.code.startswith(doubts) for warning in warnings)


class Refusal(Exception):
    """No answer can be bounded. `detail` says what to send; `pointer` is a JSON Pointer to the input."""

    def __init__(self, code: str, detail: str, pointer: str = "") -> None:
        super().__init__(detail)
        self.code = code
        self.detail = detail
        self.pointer = pointer

    def __reduce__(self) -> tuple[type["Refusal"], tuple[str, str, str]]:
        """So that it can pass between processes."""
        return Refusal, (self.code, self.detail, self.pointer)
