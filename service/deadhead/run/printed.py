"""Finds edits to the part of a sheet that people read, which its request knows nothing of."""

import html
import re
from collections.abc import Iterator
from difflib import SequenceMatcher

LONGEST_QUOTE = 12  # words
CONTEXT = 2  # words on each side of an edit


def edits(saved: str, fresh: str) -> Iterator[str]:
    """Say where a saved sheet reads differently from the one that its own request gives.

    >>> list(edits("<td>MAWP</td><td>50 psig</td>", "<td>MAWP</td><td>150 psig</td>"))
    ['The sheet says "MAWP 50 psig", but its request gives "MAWP 150 psig".']
    """
    found, expected = _words(saved), _words(fresh)
    if found == expected:
        return
    for kind, start, end, fresh_start, fresh_end in SequenceMatcher(None, found, expected).get_opcodes():
        if kind != "equal":
            says, gives = _quote(found, start, end), _quote(expected, fresh_start, fresh_end)
            yield f'The sheet says "{says}", but its request gives "{gives}".'


def _words(sheet: str) -> list[str]:
    """Return the printed words alone, because a browser that saves a sheet writes its markup anew."""
    printed = re.sub(r"<(style|pre)\b.*?(</\1>|\Z)|<[^<>]*>", " ", sheet, flags=re.DOTALL)
    return html.unescape(printed).split()


def _quote(words: list[str], start: int, end: int) -> str:
    quoted = words[max(0, start - CONTEXT) : end + CONTEXT]
    return " ".join(quoted[:LONGEST_QUOTE] + ["..."] * (len(quoted) > LONGEST_QUOTE))
