"""A form: labels down the page, in one block or several, each with its values and unit to the right.

The columns of the page are classified first. Each row is then cut into fields at the cells that are labels.
A row of captions, such as Units, Maximum and Rated, and a section heading say more of the rows below them.
"""

import re
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from deadhead.files.register.datasheets.fields import RATING, Field, Kind, Token
from deadhead.files.register.datasheets.table import REMARKS, TAG, UNEXPLAINED, Entry
from deadhead.files.register.datasheets.words import (
    HIGHEST,
    LABEL_CAPTION,
    REMARKS_CAPTION,
    UNITS_CAPTION,
    VALUE_CAPTION,
    IsInput,
    as_label,
    boxes_not_chosen,
    condition_named,
    filled_columns,
    is_figure,
    is_input_label,
    is_routine_section,
    is_section,
    is_unit,
    is_unknown_caption,
    label_and_value,
    names_a_condition,
    names_a_pump,
    names_another_part,
    unknown_subject,
    words_of,
)
from deadhead.files.table.cells import Row, Sheet

LEAST_NUMBERED_LINES = 4
AT_SIGNS = "@", "at"
# These words head a section on some forms. On others they are a label that was left blank.
_OFTEN_A_LABEL = re.compile(
    r"material|service|liquid|fluid|product|duty|casing|rating|site|design|dimensions"
)
_NOTE_MARK = re.compile(r"[(\[]\d{1,2}[)\]]")
_LINE_CAPTION = re.compile(r"(line |item |sl |s |sr )?(no|nr|number)|line|item|row|")


class _Page(NamedTuple):
    """What the columns of a form hold. A column of labels starts a block, unless only labels follow it."""

    line_numbers: set[int]
    labels: set[int]
    units: set[int]
    blocks: list[int]

    def block(self, column: int) -> int:
        return max(bisect_right(self.blocks, column) - 1, 0)


def read_form(sheet: Sheet, is_input: IsInput) -> tuple[list[Field], list[Entry]]:
    """Return the fields of the form from the top down, and the entries that belong to no field."""
    reader = _FormReader(sheet, _survey(sheet, is_input), is_input)
    for row in sheet.rows:
        reader.read(row)
    return reader.fields, reader.loose


def _survey(sheet: Sheet, is_input: IsInput) -> _Page:
    """Classify the columns by what most of their cells are."""
    by_column: dict[int, list[Row]] = defaultdict(list)
    leads_a_figure: Counter[int] = Counter()
    for row in sheet.rows:
        filled = filled_columns(row)
        for at in filled:
            by_column[at].append(row)
        cells = [at for at in filled if not _qualifies_a_value(row.text(at))]
        leads_a_figure.update(
            a for a, b in pairwise(cells) if is_figure(row.cell(b)) > is_figure(row.cell(a))
        )
    line_numbers = {at for at, rows in by_column.items() if _numbers_the_lines(rows, at)}
    labels: set[int] = set()
    units: set[int] = set()
    values: set[int] = set()
    for at in sorted(by_column.keys() - line_numbers):
        cells_of = [row.cell(at) for row in by_column[at]]
        figures, unit_count = sum(map(is_figure, cells_of)), sum(map(is_unit, cells_of))
        inputs = sum(is_input_label(cell, is_input) for cell in cells_of)
        if 2 * unit_count >= len(cells_of):
            units.add(at)
        elif not (labels or values) or (leads_a_figure[at] + inputs > 2 * figures and leads_a_figure[at]):
            labels.add(at)
        elif figures or unit_count:
            values.add(at)
    ordered = sorted(labels)
    blocks = ordered[:1] + [
        b for a, b in pairwise(ordered) if any(a < at < b for at in by_column.keys() - labels)
    ]
    return _Page(line_numbers, labels, units, blocks)


def _is_caption(text: str) -> bool:
    kinds = UNITS_CAPTION, VALUE_CAPTION, LABEL_CAPTION, REMARKS_CAPTION
    return bool(condition_named(text)) or any(kind.fullmatch(words_of(text)) for kind in kinds)


def _qualifies_a_value(text: str) -> bool:
    return is_unit(text) or bool(condition_named(text)) or text.lower() in AT_SIGNS


def _numbers_the_lines(rows: list[Row], column: int) -> bool:
    """Say whether a column only counts the lines of the form, as the margin of an API data sheet does."""
    texts = [row.text(column).rstrip(".") for row in rows]
    numbers = [int(text) for text in texts if text.isdecimal() and len(text) < 4]
    if len(numbers) < LEAST_NUMBERED_LINES or 4 * len(numbers) < 3 * len(texts):
        return False
    steps = [b - a for a, b in pairwise(numbers) if b != 1]
    return all(step > 0 for step in steps) and 2 * steps.count(1) > len(numbers)


class _FormReader:
    """Reads the rows from the top down into `fields`, and into `loose` entries that belong to no field."""

    def __init__(self, sheet: Sheet, page: _Page, is_input: IsInput) -> None:
        self.fields: list[Field] = []
        self.loose: list[Entry] = []
        self._sheet, self._page, self._is_input = sheet, page, is_input
        self._captions: dict[int, str] = {}  # by column
        self._captions_row = 0
        self._not_asked: dict[int, Entry] = {}  # by column, each caption that no input has stood under yet
        self._has_figures = self._writes_small = False  # an input has been read; a label is not in capitals
        self._old_captions: set[int] = set()  # the columns whose caption is from an earlier section
        self._sections: dict[int, str] = {}  # by block; only those about another part than the pump
        self._unknown_sections: dict[int, str] = {}  # by block; these may be about another item
        self._last_field: dict[int, Field] = {}  # by block
        self._last_row: dict[int, int] = {}  # by block

    def read(self, row: Row) -> None:
        by_block: dict[int, list[int]] = defaultdict(list)
        for at in sorted(set(filled_columns(row)) - boxes_not_chosen(row)):
            text = row.text(at)
            is_margin = text.rstrip(".").isdecimal() or _LINE_CAPTION.fullmatch(
                words_of(text) or text.strip("#")
            )
            if not (at in self._page.line_numbers and is_margin):
                by_block[self._page.block(at)].append(at)
        for block, columns in by_block.items():
            if self._are_captions(row, columns):
                columns = self._take_captions(row, columns, block)
            columns = self._without_margin_captions(row, columns)
            for label, others in self._cut(row, columns):
                self._take(row, block, label, others, is_last=columns[-1] in (label, *others))
            self._last_row[block] = row.number

    def _are_captions(self, row: Row, columns: list[int]) -> bool:
        if any(is_figure(row.cell(at)) for at in columns):
            return False
        captions = [_is_caption(row.text(at)) for at in columns]
        if len(columns) == 1:
            return captions[0] and columns[0] not in self._page.labels
        loosely = sum(at not in self._page.labels and names_a_condition(row.text(at)) for at in columns)
        return max(sum(captions), loosely * any(captions)) > 1 or (
            all(captions[1:]) and is_section(row.text(columns[0]))
        )

    def _take_captions(self, row: Row, columns: list[int], block: int) -> list[int]:
        """Take the captions of a block, and return any cell in front of them, such as a section heading."""
        self._captions = {at: text for at, text in self._captions.items() if self._page.block(at) != block}
        first = columns[0]
        leads = first in self._page.labels or first < min(self._page.labels, default=0)
        for at in columns[leads:]:
            last = self._sheet.spans.get((row.number, at), at)
            covered = range(at, min(last, at + len(row.cells)) + 1)
            self._captions |= dict.fromkeys(covered, row.text(at))
            self._not_asked |= dict.fromkeys(covered, Entry(UNEXPLAINED, row.cell(at), ((row.number, at),)))
            if not _is_caption(row.text(at)) and not is_unit(row.cell(at)):  # it may be a note instead
                self.loose.append(Entry(REMARKS, row.cell(at), ((row.number, at),)))
        self._old_captions.clear()
        self._captions_row = row.number
        return [first] if leads and not LABEL_CAPTION.fullmatch(words_of(row.text(first))) else []

    def _without_margin_captions(self, row: Row, columns: list[int]) -> list[int]:
        """Take "Unit" and "Remarks" for captions where they end a row, as after a row of tags."""
        while len(columns) > 2 and columns[-1] not in self._page.labels:
            words = words_of(row.text(columns[-1]))
            if words not in ("unit", "units", "uom", "remarks", "notes", "comments"):
                break
            self._captions[columns.pop()] = words
        return columns

    def _kind(self, row: Row, column: int) -> Kind:
        cell, text = row.cell(column), row.text(column)
        caption = "" if column in self._old_captions else words_of(self._captions.get(column, ""))
        if REMARKS_CAPTION.fullmatch(caption):
            return Kind.REMARK
        if _NOTE_MARK.fullmatch(text) or (text.lower() == "atm" and not self._has_figure_beside(row, column)):
            return Kind.TEXT
        if is_figure(cell):
            return Kind.FIGURE
        if text.lower() in AT_SIGNS:
            return Kind.AT
        if condition_named(text):
            return Kind.CONDITION
        in_units = column in self._page.units or UNITS_CAPTION.fullmatch(caption)
        if is_unit(cell) or (in_units and len(text.split()) <= 2 and self._has_figure_beside(row, column)):
            return Kind.UNIT
        return Kind.TEXT

    def _has_figure_beside(self, row: Row, column: int) -> bool:
        """Without one, an unknown word among the units is a value, as the tag in `Item no., P-101` is."""
        block = self._page.block(column)
        others = (at for at in row.filled() if at not in self._page.line_numbers)
        return any(self._page.block(at) == block and is_figure(row.cell(at)) for at in others)

    def _cut(self, row: Row, columns: list[int]) -> Iterator[tuple[int | None, list[int]]]:
        """Yield the column of each label in this part of a row, and those of the cells that follow it."""
        label: int | None = None
        others: list[int] = []
        for at, following in zip(columns, [*columns[1:], None], strict=False):
            is_text = self._kind(row, at) is Kind.TEXT or (
                at == columns[0] and at in self._page.labels and row.text(at) != "@"
            )
            is_text = (
                is_text and not is_figure(row.cell(at)) and not self._continues_above(row, at, following)
            )
            leads = following is not None and self._kind(row, following) in (Kind.FIGURE, Kind.UNIT)
            looks_like_one = row.text(at).endswith(":") or (leads and self._is_input(as_label(row.text(at))))
            if is_text and (label is None or at in self._page.labels or looks_like_one):
                # A unit or a condition in front of the label belongs to it: Min, Suction pressure, 5, psig.
                belong = label is None and all(
                    each in self._page.units or (looks_like_one and self._kind(row, each) is Kind.CONDITION)
                    for each in others
                )
                if not belong:
                    yield label, others
                label, others = at, others if belong else []
            else:
                others.append(at)
        if label is not None or others:
            yield label, others

    def _continues_above(self, row: Row, column: int, following: int | None) -> bool:
        """A row that starts with "Rated" or with a unit gives another value of the label above it."""
        return (
            following is not None
            and self._kind(row, column) in (Kind.CONDITION, Kind.UNIT)
            and (words_of(row.text(column)) not in ("rpm", "duty", "design"))
        )

    def _token(self, row: Row, column: int) -> Token:
        caption, kind = self._captions.get(column, ""), self._kind(row, column)
        is_old = column in self._old_captions
        spans_others = self._captions.get(self._sheet.spans.get((row.number, column), column), "") != caption
        says_nothing = any(each.fullmatch(words_of(caption)) for each in (VALUE_CAPTION, UNITS_CAPTION))
        if spans_others or says_nothing or (is_old and (kind is Kind.TEXT or not condition_named(caption))):
            caption = ""
        return Token((row.number, column), row.cell(column), kind, caption, is_old)

    def _take(self, row: Row, block: int, label: int | None, others: list[int], *, is_last: bool) -> None:
        tokens = [self._token(row, at) for at in others]
        if label is None:
            self._take_unlabelled(row, block, tokens, is_last=is_last)
            return
        text, at = row.text(label), (row.number, label)
        parts = label_and_value(text)
        if (
            parts
            and all(each.kind is Kind.UNIT for each in tokens)
            and (is_figure(parts[1]) or self._is_input(parts[0]))
        ):
            text = parts[0]
            tokens.insert(0, Token(at, parts[1], Kind.FIGURE if is_figure(parts[1]) else Kind.TEXT))
        if not tokens and names_a_pump(text) and len(row.filled()) == 1:
            if block in self._last_field:  # straight under a heading, it names that section's pump
                self._sections[block] = self._unknown_sections[block] = ""
            self.fields.append(
                Field(TAG, at, [Token(at, text, Kind.TEXT)], False, block=block, is_title=True)
            )
        elif not tokens and self._is_heading(row, block, label, is_last=is_last):
            self._start_section(row, block, label)
        elif tokens or self._is_blank_label(text):
            self._add_field(self._in_section(as_label(text), block), at, tokens, block)
        else:
            self.loose.append(Entry(REMARKS, row.cell(label), (at,)))
            if text.isupper() and self._has_figures and self._writes_small:  # so capitals mark a heading
                self._unknown_sections[block] = unknown_subject(text)

    def _add_field(self, label: str, at: tuple[int, int], tokens: list[Token], block: int) -> None:
        current = (at for at in self._captions.keys() - self._old_captions if self._page.block(at) == block)
        has_max = any(condition_named(self._captions[at]) in HIGHEST for at in current)
        self._last_field[block] = Field(label, at, tokens, self._is_input(label), has_max, block)
        self.fields.append(self._last_field[block])
        self._writes_small |= not label.isupper()
        for token in tokens if self.fields[-1].is_input else ():
            self._has_figures |= token.kind is Kind.FIGURE
            is_value = token.kind in (Kind.FIGURE, Kind.TEXT)
            if is_value and is_unknown_caption(token.caption) and token.at[1] in self._not_asked:
                self.loose.append(self._not_asked.pop(token.at[1]))

    def _take_unlabelled(self, row: Row, block: int, tokens: list[Token], *, is_last: bool) -> None:
        above = self._last_field.get(block)
        is_next = above and self._last_row.get(block) == row.number - 1
        first = tokens[0]
        if (
            above
            and is_next
            and (first.kind in (Kind.CONDITION, Kind.UNIT) or (first.caption and not above.tokens))
        ):
            has_unit = any(each.kind is Kind.UNIT for each in tokens)
            units = [] if has_unit else [each for each in above.tokens if each.kind is Kind.UNIT][:1]
            self._add_field(above.label, above.at, units + tokens, block)
            return
        numbers_a_note = not is_last and len(tokens) == 1 and re.fullmatch(r"\(?\d{1,2}[.)]?", first.text)
        has_figure = not numbers_a_note and any(each.kind is Kind.FIGURE for each in tokens)
        text = " ".join(each.text for each in tokens)
        self.loose.append(
            Entry(UNEXPLAINED if has_figure else REMARKS, text, tuple(each.at for each in tokens))
        )

    def _is_blank_label(self, text: str) -> bool:
        """Say whether a text with nothing beside it is a field that was left blank, and not a note."""
        return not re.search(r"\d", text) and len(text.split()) <= 5 and self._is_input(as_label(text))

    def _is_heading(self, row: Row, block: int, column: int, *, is_last: bool) -> bool:
        """Say whether a text with no value heads a section. It may stand in the margin, before a label."""
        text = row.text(column)
        stands_out = (row.number, column) in self._sheet.spans or self._last_row.get(block) != row.number - 1
        if is_section(text):
            return stands_out or not is_last or text.isupper() or not _OFTEN_A_LABEL.fullmatch(words_of(text))
        return stands_out and not self._is_blank_label(text)

    def _start_section(self, row: Row, block: int, column: int) -> None:
        text = row.text(column)
        if row.number != self._captions_row:
            self._old_captions |= {at for at in self._captions if self._page.block(at) == block}
        self._sections[block] = as_label(text) if names_another_part(text) else ""
        is_a_title = not self._has_figures
        self._unknown_sections[block] = "" if is_a_title or is_section(text) else unknown_subject(text)
        self._last_field.pop(block, None)
        at = ((row.number, column),)
        # A routine heading is no remark: it is part of each label under it, or it says nothing.
        self.loose.append(
            Entry(as_label(text), "", at) if is_routine_section(text) else Entry(REMARKS, text, at)
        )

    def _in_section(self, label: str, block: int) -> str:
        section = self._sections.get(block, "")
        new = [word for word in words_of(section).split() if word not in words_of(label).split()]
        subject = " ".join(word for word in new if names_another_part(word))
        if not subject and RATING.search(words_of(label)):  # the pump never gets another item's rating
            subject = self._unknown_sections.get(block, "")
        return f"{subject.capitalize()} {label}" if subject else label
