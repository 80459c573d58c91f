"""Names and users' values, as they stand in a message."""

import json
from collections.abc import Iterable


def joined(names: Iterable[str], word: str = "and") -> str:
    """
    >>> joined(["A", "B", "C"])
    'A, B and C'
    """
    *others, last = names
    return f"{', '.join(others)} {word} {last}" if others else last


def listed(names: Iterable[str], word: str = "or") -> str:
    """Names that are to be typed as they stand."""
    return joined((f"`{name}`" for name in names), word)


def quoted(text: str) -> str:
    """The user's text, short enough for a message."""
    text = " ".join(text[:200].split())
    return f'"{text}"' if len(text) <= 60 else f'"{text[:59]}…"'


def shown(value: object) -> str:
    """A JSON value from the request, short enough for a message."""
    if isinstance(value, dict | list):
        return "an object" if isinstance(value, dict) else "a list"
    text = json.dumps(value[:60] if isinstance(value, str) else value, ensure_ascii=False, default=repr)
    return text if len(text) <= 40 else text[:39] + "…"
