"""A data sheet that goes on over another sheet of the workbook, so that neither sheet has the whole pump."""

import re

from deadhead.files.register.datasheets.table import TAG, UNEXPLAINED, Entry, Pump
from deadhead.files.register.datasheets.words import tag_key, words_of
from deadhead.files.table.cells import text_of
from deadhead.wording import quoted

_HEAD = re.compile(r"head|\b(tdh|hd|churn)\b|\bshut ?(off|in)")
_NAMES_NO_PUMP = re.compile(r"(page|sheet) ?\d{1,2}( of \d+)?|\D*", re.IGNORECASE)
_PAGE_NUMBER = re.compile(r"[ ,_-]*(\(\d+\)|\b(page|sheet|sh|pg|cont)\b.*)$", re.IGNORECASE)


def with_further_pages(pumps: list[Pump]) -> list[Pump]:
    """Ask about each pump for which another sheet has inputs but no head.

    That sheet has the pump's tag, or its name starts with it. If it names no pump, it may be about any.
    """
    pages = [pump for pump in pumps if pump.row is None and pump.column is None and not _has_a_head(pump)]
    if not pages:
        return pumps
    about = [(page.sheet.name or "", _about(page)) for page in pages]
    asked = []
    for pump in pumps:
        tag = _tag(pump)
        key = tag_key(text_of(tag.value)) if tag else ""
        name = next((name for name, whose in about if whose in (None, key)), None)
        if name is not None and _has_a_head(pump):
            text = f"Sheet {quoted(name)} may be for this pump too"
            entry = Entry(UNEXPLAINED, text, (tag or pump.entries[-1]).cells)
            pump = pump._replace(entries=[*pump.entries, entry])
        asked.append(pump)
    return asked


def _has_a_head(pump: Pump) -> bool:
    return any(each.value != "" and _HEAD.search(words_of(each.heading)) for each in pump.entries)


def _tag(pump: Pump) -> Entry | None:
    return next((each for each in pump.entries if each.heading == TAG and each.value != ""), None)


def _about(page: Pump) -> str | None:
    """Return the key of the tag that a sheet is about, or None if it names no pump."""
    tag = text_of(entry.value) if (entry := _tag(page)) else ""
    if tag != page.sheet.name:
        return tag_key(tag)
    return None if _NAMES_NO_PUMP.fullmatch(tag[:100]) else tag_key(_PAGE_NUMBER.sub("", tag[:100]))
