"""What the method says besides a number."""

from typing import NamedTuple


class Caution(NamedTuple):
    """A warning: the answer stands, but rests on something that the engineer should know."""

    code: str
    message: str


class Refusal(Exception):
    """No answer can be bounded. `detail` says what to send; `pointer` is a JSON Pointer to the input."""

    def __init__(self, code: str, detail: str, pointer: str = "") -> None:
        super().__init__(detail)
        self.code = code
        self.detail = detail
        self.pointer = pointer
