"""Marshmallow's nested error messages, as a list of faults with JSON Pointers."""

from collections.abc import Collection, Iterator
from difflib import get_close_matches
from itertools import islice
from typing import Any, NamedTuple

from marshmallow import ValidationError
from marshmallow.exceptions import SCHEMA

from deadhead import limits
from deadhead.wording import listed

UNKNOWN = "Unknown field."


class Fault(NamedTuple):
    """What is wrong at one place in the request."""

    pointer: str
    detail: str


def unknown_advice(name: str, known: Collection[str]) -> str:
    near = get_close_matches(name[:40].lower(), known, n=1, cutoff=0.75)
    return f"Did you mean `{near[0]}`?" if near else f"Send only {listed(known, 'and')}."


def pointer_to(key: object) -> str:
    """
    >>> pointer_to("a/b"), pointer_to(0)
    ('/a~1b', '/0')
    """
    return "/" + str(key)[: limits.TEXT].replace("~", "~0").replace("/", "~1")


def faults_of(error: ValidationError, sent: object, under: str = "") -> list[Fault]:
    """The first faults, in the order in which their fields were sent."""
    return list(islice(_faults(error.messages, sent, under), limits.FAULTS))


def _faults(messages: Any, sent: Any, at: str) -> Iterator[Fault]:
    if not isinstance(messages, dict):
        yield from (Fault(at, message) for message in messages)
        return
    members = sent if isinstance(sent, dict) else {}
    if isinstance(sent, list):
        members = {index: sent[index] for index in messages if isinstance(index, int)}
    for key in dict.fromkeys([*(key for key in members if key in messages), *messages]):
        if key != SCHEMA:
            yield from _faults(messages[key], members.get(key), at + pointer_to(key))
        else:  # the object's own faults; or someone has sent a field of that very name
            yield from (
                Fault(at + pointer_to(key) * text.startswith(UNKNOWN), text) for text in messages[key]
            )


def count(messages: Any) -> int:
    return sum(map(count, messages.values())) if isinstance(messages, dict) else len(messages)
