"""Names and users' values, as they stand in a message."""

import json
from collections.abc import Iterable
from decimal import Decimal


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


def shortened(text: str, most: int) -> str:
    """Return the text, cut to this many characters with an ellipsis if it is longer."""
    return text if len(text) <= most else text[: most - 1] + "…"


def figure(value: float) -> str:
    """Return a number for a message: four significant digits, all its whole digits, and no exponent.

    >>> figure(2.115603023), figure(12345.6), figure(0.00000658616), figure(80.0)
    ('2.116', '12346', '0.000006586', '80')
    """
    if abs(value) >= 1000:
        return f"{value:.0f}"
    text = f"{value + 0.0:.4g}"
    return f"{Decimal(text):f}" if "e" in text else text
