"""Finds a pump list's header, which may take several rows, and joins each column's heading."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import NamedTuple

from deadhead.files.register import fields as known
from deadhead.files.register.fields import Field
from deadhead.files.register.harmless import Kind, kind_of
from deadhead.files.register.meaning import Meaning, meaning_of
from deadhead.files.register.qualifiers import read_qualifiers
from deadhead.files.register.vocabulary import KNOWN, heading_of, terms_of
from deadhead.files.table.cells import ROWS_BESIDE_DATA, Row, Sheet
from deadhead.files.table.numbers import is_blank, parse_number
from deadhead.files.table.options import HEADER_ROWS, MappedColumn, has_number
from deadhead.files.table.spelling import FOREIGN, unit_named

LEAST_KNOWN_COLUMNS = 2  # in a header
MOST_CELLS_ABOVE = 1000  # a header
FILLED_IN = ", filled in"  # ends the title of a column that holds the user's fills
# What a results file writes after a heading, so that the column keeps its role: `{mawp:psig}`, or `{mawp?}`.
MARK = re.compile(
    rf"(?:{FILLED_IN})? ?\{{(?P<role>{'|'.join([*known.ROLES, 'ignore'])})"
    r"(?::(?P<unit>[^{}]{1,12})|(?P<guessed>\?))?\}$"
)


class Part(NamedTuple):
    """One row's share of a heading. A `guessed` one stands to the left of blanks that it may not cover."""

    text: str
    guessed: bool = False


class Named(NamedTuple):
    title: str
    meaning: Meaning
    doubt: str = ""  # follows "The heading of column B"
    whole: str = ""  # every part that is surely the column's, though `title` may leave out a band


@dataclass(frozen=True)
class Header:
    """`main` is the row that was recognised. With none, the table starts with its data."""

    sheet: Sheet
    rows: list[Row]
    main: Row | None

    @property
    def last(self) -> int:
        return self.rows[-1].number if self.rows else 0

    def parts(self, column: int) -> list[Part]:
        """Return the column's parts from the top down. A cell that is merged down counts once."""
        parts: list[Part] = []
        for depth, row in enumerate(self.rows):
            part = Part(row.text(column)) if row.text(column) else self._from_the_left(depth, column)
            if part and not is_blank(part.text) and all(part.text != each.text for each in parts):
                parts.append(part)
        return parts

    def _from_the_left(self, depth: int, column: int) -> Part | None:
        row, below = self.rows[depth], self.rows[depth + 1 :]
        start = next((at for at in range(min(column, len(row.cells)) - 1, -1, -1) if row.text(at)), None)
        if start is None or not any(each.text(column) for each in below):
            return None
        if (end := self.sheet.spans.get((row.number, start))) is not None:
            return Part(row.text(start)) if column <= end else None
        under_another = any(
            each.text(at) for each in self.rows[:depth] for at in range(start + 1, column + 1)
        )
        if under_another or not any(each.text(start) not in ("", row.text(start)) for each in below):
            return None
        return Part(row.text(start), guessed=True)

    def named(self, column: int) -> Named:
        parts = self.parts(column)
        named = _named(parts)
        sure = [
            each for each in parts if not each.guessed or each.text in named.title or _qualifies(each.text)
        ]
        return named._replace(whole=_title(sure))

    def fields(self) -> set[Field]:
        width = max(len(row.cells) for row in self.rows)
        return {field for at in range(width) if (field := _field_of(self.named(at)))}


def _field_of(named: Named) -> Field | None:
    mark = MARK.search(named.title)
    return known.BY_ROLE.get(mark["role"]) if mark else named.meaning.field


def _qualifies(band: str) -> bool:
    """Return whether a band matters too much to be dropped, even if it may not reach this column."""
    qualifiers = read_qualifiers(band)
    return qualifiers.rest != band or qualifiers.has_note


def _is_unit(text: str) -> bool:
    return unit_named(text) is not None


def _title(parts: list[Part]) -> str:
    """
    >>> _title([Part("Suction pressure"), Part("[psig]"), Part("Max")])
    'Suction pressure Max (psig)'
    """
    title = " ".join(part.text for part in parts if not _is_unit(part.text))
    for text in (part.text for part in parts if _is_unit(part.text)):
        if not title:
            title = text
        elif unit_named(text) not in heading_of(title).units:
            title += f" ({text.strip('()[]') if text[0] in '([' else text})"
    return title


def _named(parts: list[Part]) -> Named:
    """Name a column by all its parts. Failing that, drop the bands above it, or the words under it."""
    units = [part for part in parts if _is_unit(part.text)]
    words = [part for part in parts if part not in units]
    whole = Named(title := _title(parts), meaning_of(title))
    if len(words) < 2:
        return whole
    lowest = Named(title := _title([words[-1], *units]), meaning_of(title))
    if lowest.meaning.exact and whole.meaning.field in (None, lowest.meaning.field):
        if "suction" in whole.meaning.terms and lowest.meaning.field is known.MAWP:
            return lowest._replace(
                doubt="stands under a heading for the suction, but was read as an item's MAWP"
            )
        return lowest if _keeps_units(lowest, whole) else whole._replace(meaning=lowest.meaning)
    if lowest.meaning.exact and words[-2].guessed:
        return lowest._replace(
            doubt=f"may mean the {whole.meaning.field and whole.meaning.field.title}, by the row above"
        )
    if whole.meaning.field or whole.meaning.check:
        return whole
    for kept in (*(words[start:] for start in range(1, len(words))), *([part] for part in words[-2::-1])):
        meaning = meaning_of(_title([*kept, *units]))
        left_out = terms_of(
            heading_of(" ".join(each.text for each in words if each not in kept and not each.guessed)).words
        )
        if meaning.field and left_out.isdisjoint(
            ("unrelated", "vapour", "driver", "booster", "stage", "relief", "vessel")
        ):
            own = kept[-1] is words[-1]
            if own or not (kept[0].guessed and meaning_of(lowest.title).terms & KNOWN):
                named = Named(_title([*kept, *units]), meaning._replace(exact=meaning.exact and own))
                return named if own and _keeps_units(named, whole) else named._replace(title=whole.title)
    if words[-2].guessed and kind_of(whole.title) is Kind.UNKNOWN:
        return lowest
    return whole


def _keeps_units(shorter: Named, whole: Named) -> bool:
    return bool(heading_of(shorter.title).units) or not heading_of(whole.title).units


def _is_trade_word(text: str) -> bool:
    words, units = heading_of(text)
    terms = terms_of(words)
    return not parse_number(text) and bool(terms or set(units) - {FOREIGN}) and terms <= KNOWN


def _is_qualifier(text: str) -> bool:
    """Return whether the text says no more than "per stage", or a speed or diameter."""
    return not (parse_number(text) or heading_of(read_qualifiers(text).rest).words) and bool(
        heading_of(text).words
    )


def _stands_under(row: Row, above: list[Row]) -> bool:
    """Return whether the row holds units or qualifiers. A pump with no numbers still has a tag, or `HOLD`."""
    new = [
        at
        for at in row.filled()
        if not is_blank(row.cell(at)) and all(row.text(at) != each.text(at) for each in above)
    ]
    fields = {at: meaning_of(above[-1].text(at)).field for at in new}
    measured = [at for at, field in fields.items() if field and field.units]
    if any(unit_named(row.text(at)) not in (None, FOREIGN) for at in measured) and not any(
        parse_number(row.cell(at)) for at in measured
    ):
        return True
    if any(parse_number(row.cell(at)) and not _is_unit(row.text(at)) for at in new):
        return False
    tags = [row.text(at) for at in new if fields[at] is known.TAG]
    if any(not _is_trade_word(text) or re.search(r"\d", text) for text in tags):
        return False
    beside_blank = any(not above[-1].text(at) for at in new if at < len(above[-1].cells)) and len(new) > 1
    quantities = [
        at for at in new if (at or len(new) > 1) and not ((field := fields[at]) and field.units is None)
    ]
    return beside_blank or any(
        _is_trade_word(row.text(at)) or _is_qualifier(row.text(at)) for at in quantities
    )


def _stands_between(row: Row, main: Row, after: Row) -> bool:
    """Return whether the row has only words under the headings of numbers, and the units come after it."""
    measured = [at for at in main.filled() if (field := meaning_of(main.text(at)).field) and field.units]
    has_units = any(unit_named(after.text(at)) not in (None, FOREIGN) for at in measured)
    return has_units and not (has_number(after) or has_number(row) or row.text(main.filled()[0]))


def _stands_over(row: Row, main: Row) -> bool:
    """Return whether the row is a band, such as "Suction" over several columns, and not a title."""
    filled = row.filled()
    texts = [row.text(at) for at in filled]
    is_title = len(filled) == 1 and filled[0] <= main.filled()[0]
    if is_title or has_number(row) or any(text.endswith(":") for text in texts):
        return False
    return any(_is_trade_word(text) for text in texts)


def header_at(sheet: Sheet, index: int) -> Header:
    main = sheet.rows[index]
    rows = [main]
    below = sheet.rows[index + 1 : index + HEADER_ROWS]
    for row, after in zip_longest(below, below[1:]):
        if not (_stands_under(row, rows) or (after and _stands_between(row, main, after))):
            break
        rows.append(row)
    for row in reversed(sheet.rows[max(index - 2, 0) : index]):
        if row.number != rows[0].number - 1 or not _stands_over(row, main):
            break
        rows.insert(0, row)
    return Header(sheet, rows, main)


def _candidates(sheet: Sheet) -> Iterator[tuple[int, Row]]:
    searched = 0
    for index, row in enumerate(sheet.rows[:ROWS_BESIDE_DATA]):
        if searched > MOST_CELLS_ABOVE:
            return
        searched += len(row.filled())
        if sum(not parse_number(row.cell(at)) for at in row.filled()) > 1:
            yield index, row


def is_whole(fields: Collection[Field | None]) -> bool:
    """Return whether these inputs include a head, a fluid and a suction."""
    return all(any(field in fields for field in group) for group in known.ESSENTIAL)


def by_whole_names(sheet: Sheet) -> Header | None:
    """Find the first row whose headings, on their own, match exactly all that a pump needs."""
    for index, row in _candidates(sheet):
        if is_whole({known.field_named(*heading_of(row.text(at))) for at in row.filled()}):
            return header_at(sheet, index)
    return None


def by_meaning(sheet: Sheet, given: Collection[Field], *, whole: bool) -> Header | None:
    """Find the first header that has all that a pump needs, or if not `whole` the one with the most."""
    best, most = None, LEAST_KNOWN_COLUMNS - 1
    for index, row in _candidates(sheet):
        if not any(
            meaning_of(row.text(at)).terms & KNOWN or MARK.search(row.text(at)) for at in row.filled()
        ):
            continue
        header = header_at(sheet, index)
        fields = header.fields()
        if whole and len(fields) >= LEAST_KNOWN_COLUMNS and is_whole({*fields, *given}):
            return header
        if not whole and len(fields) > most:
            best, most = header, len(fields)
    return best


def first_data_row(sheet: Sheet, mapped: dict[int, MappedColumn]) -> int | None:
    """Return the index of the first row with numbers in most of the mapped columns, or else in any two."""
    numeric = [
        at
        for at, each in mapped.items()
        if (field := known.BY_ROLE.get(each.role)) and field.units is not None
    ]
    for index, row in enumerate(sheet.rows[:ROWS_BESIDE_DATA]):
        count = sum(bool(parse_number(row.cell(at))) for at in numeric or row.filled())
        if not row.is_comment and count > (len(numeric) // 2 if numeric else 1):
            return index
    return None


def by_position(sheet: Sheet, mapped: dict[int, MappedColumn]) -> Header | None:
    """Find a header in words that we do not know: it is the fullest row of text above the numbers."""
    if (first := first_data_row(sheet, mapped)) is None:
        return None
    texts = [at for at, row in enumerate(sheet.rows[:first]) if len(row.filled()) > 1 and not has_number(row)]
    if not texts:
        start = next(at for at, row in enumerate(sheet.rows) if has_number(row))  # past any title
        return Header(replace(sheet, rows=sheet.rows[start:]), [], None)
    return header_at(sheet, max(texts, key=lambda at: len(sheet.rows[at].filled())))
