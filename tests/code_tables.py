"""Writes the tables of codes in docs/errors.md from the one table in the method. `make openapi` runs it."""

import re
from pathlib import Path

from deadhead.method.codes import DOUBT, NOTE, REFUSALS, WARNINGS

PAGE = Path(__file__).parents[1] / "docs/errors.md"


def _warnings(severity):
    rows = [f"| `{code}` | {each.meaning} |" for code, each in WARNINGS.items() if each.severity == severity]
    return [f"| {severity.capitalize()} | Meaning |", "|---|---|", *rows]


def with_todays_tables(page):
    """Return the page with each table of codes, which is found by its header, written afresh."""
    refusals = [f"| {each.status} | `{code}` | {each.meaning} |" for code, each in REFUSALS.items()]
    for table in (
        _warnings(DOUBT),
        _warnings(NOTE),
        ["| Status | Code | Meaning |", "|---|---|---|", *refusals],
    ):
        page, found = re.subn(re.escape(table[0]) + r"(\n\|.*)*", "\n".join(table), page)
        assert found == 1, table[0]
    return page


if __name__ == "__main__":
    PAGE.write_text(with_todays_tables(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
