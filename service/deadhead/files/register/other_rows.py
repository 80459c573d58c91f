"""Finds the rows that say something about the pump of another row."""

import re
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import NamedTuple

from deadhead.files.register import fields as known
from deadhead.files.register.column import Column
from deadhead.files.register.free_text import LONGEST, concern
from deadhead.files.register.harmless import Kind
from deadhead.files.register.rows import Inherited
from deadhead.files.register.vocabulary import heading_of
from deadhead.files.table.cells import Row
from deadhead.files.table.numbers import is_blank

_MOST_MENTIONS = 5  # of one pump that are kept; one is enough to put it in doubt
_WORD = re.compile(r"\w+(?:-\w+)*")
_LIKE_A_TAG = re.compile(r"[a-z]-?\d")


class Mention(NamedTuple):
    """A cell in another row that speaks of this pump. `problem` follows "which"."""

    row: Row
    column: Column
    problem: str


class OtherRows(NamedTuple):
    """By a row's number: the `rivals` that give its pump other data, and the `mentions` of it."""

    rivals: Mapping[int, Row] = {}
    mentions: Mapping[int, list[Mention]] = {}


def read_other_rows(rows: list[Row], columns: list[Column], inherited: Mapping[int, Inherited]) -> OtherRows:
    """Return what each row's pump has said about it elsewhere in the list."""
    tag = next((each for each in columns if each.field is known.TAG), None)
    by_tag: dict[str, list[Row]] = {}
    for row in rows:
        if tag and not is_blank(name := _text(row, tag, inherited)):
            by_tag.setdefault(name, []).append(row)
    tags = {name for name in by_tag if _LIKE_A_TAG.search(name)}
    said: dict[str | int, list[Mention]] = {}
    for subject, mention in _mentions(rows, columns, inherited, tags):
        if len(said.setdefault(subject, [])) < _MOST_MENTIONS:
            said[subject].append(mention)
    mentions: dict[int, list[Mention]] = {}
    for subject, found in said.items():
        for number in [subject] if isinstance(subject, int) else (row.number for row in by_tag[subject]):
            mentions.setdefault(number, []).extend(found)
    return OtherRows(dict(_rivals(rows, columns, inherited, tag, by_tag)) if tag else {}, mentions)


def _text(row: Row, column: Column, inherited: Mapping[int, Inherited]) -> str:
    holder = inherited[row.number].cells.get(column.index, row) if row.number in inherited else row
    return holder.text(column.index).casefold()


def _rivals(
    rows: list[Row],
    columns: list[Column],
    inherited: Mapping[int, Inherited],
    tag: Column,
    by_tag: Mapping[str, list[Row]],
) -> Iterator[tuple[int, Row]]:
    """Yield each row whose ratings were never compared with the data that another row gives its pump.

    Whole rows with the same ratings are cases of one pump, and each is checked on its own.
    """
    numeric = [each for each in columns if each.field and each.field.units is not None]
    of_pump = [each for each in numeric if each.field not in known.OF_AN_ITEM]
    ratings = [each for each in numeric if each.field is known.MAWP]

    def texts(row: Row, of: list[Column]) -> tuple[str, ...]:
        return tuple("" if is_blank(text := _text(row, each, inherited)) else text for each in of)

    def is_whole(row: Row) -> bool:
        given = {each.field for each, text in zip(of_pump, texts(row, of_pump), strict=True) if text}
        listed = {each.field for each in of_pump}
        return all(listed.isdisjoint(group) or not given.isdisjoint(group) for group in known.ESSENTIAL)

    groups = {name: list(same) for name, same in by_tag.items()}
    name = ""
    for row in rows:  # a part of a row, with no tag, runs on from the pump above
        if not is_blank(own := _text(row, tag, inherited)):
            name = own
        elif name and not is_whole(row):
            groups[name].append(row)
        else:
            name = ""
    for same in groups.values():
        if len(same) < 2:
            continue
        data = {row.number: texts(row, of_pump) for row in same}
        checked = {(data[row.number], texts(row, ratings)) for row in same if is_whole(row)}
        cases = {data[row.number]: row for row in same if any(data[row.number])}
        unchecked: dict[tuple[str, ...], list[Row]] = {}
        for row in same:
            if (rated := texts(row, ratings)) not in unchecked:
                others = (each for case, each in cases.items() if (case, rated) not in checked)
                unchecked[rated] = list(islice(others, 2))  # one of them may be the row itself
            if any(rated) and (other := next((each for each in unchecked[rated] if each is not row), None)):
                yield row.number, other


def _mentions(
    rows: list[Row], columns: list[Column], inherited: Mapping[int, Inherited], tags: set[str]
) -> Iterator[tuple[str | int, Mention]]:
    """Yield each remark with the tags that it names, or if it is on a further item with its pump's row."""
    for column in columns:
        if column.kind is not Kind.TEXT or column.field or column.mapped:
            continue
        is_destination = not {"to", "destination"}.isdisjoint(heading_of(column.title).words)
        for row in rows:
            text = row.text(column.index)
            named = tags.intersection(_WORD.findall(text[:LONGEST].casefold()))
            pump = inherited[row.number].pump if text and row.number in inherited else None
            if not (named or pump):
                continue
            if why := concern(text) or ("says that it feeds this pump" if named and is_destination else None):
                subjects: list[str | int] = [*sorted(named), *([pump.number] if pump else [])]
                yield from ((each, Mention(row, column, why)) for each in subjects)
