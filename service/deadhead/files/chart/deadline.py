"""The time that proposing may take. When it runs out, the page's picture is still returned."""

import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

Item = TypeVar("Item")


class TooIntricate(Exception):
    """The page holds more than can be searched in the time allowed. It can still be shown."""


class Deadline:
    def __init__(self, seconds: float) -> None:
        self._end = time.monotonic() + seconds

    def check(self, needed: float = 0.0) -> None:
        """Raise TooIntricate unless `needed` seconds are left."""
        if time.monotonic() + needed > self._end:
            raise TooIntricate

    def watch(self, items: Iterable[Item]) -> Iterator[Item]:
        """Yield the items for as long as there is time."""
        for item in items:
            self.check()
            yield item
