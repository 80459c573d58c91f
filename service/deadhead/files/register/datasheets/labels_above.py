"""A form whose labels stand above their values, in several pairs of rows."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from deadhead.files.register.datasheets.pumps import entries_of_one_pump
from deadhead.files.register.datasheets.table import UNEXPLAINED, At, Entry, Pump, with_shared
from deadhead.files.register.datasheets.words import (
    TAG_LABEL,
    IsInput,
    filled_columns,
    first_rows,
    is_figure,
    is_input_label,
    is_unit,
    words_of,
)
from deadhead.files.table.cells import Row, Sheet
from deadhead.files.table.spelling import read_heading

LEAST_BLOCKS = 2  # that give an input; a single one is a list of one pump

Block = list[Row]  # a row of labels, the row of their values, and any row of units; or one row on its own


def pumps_under_labels(sheet: Sheet, is_input: IsInput) -> list[Pump]:
    """Set each label beside its value, and read that form. Return no pumps if the sheet is no such form."""
    if len(list(first_rows(sheet))) < len(sheet.rows):
        return []
    blocks = list(_blocks(sheet.rows, is_input))
    if not _are_of_one_pump(blocks, is_input):
        return []
    lines: list[list[At]] = []
    unexplained = []
    for labels, *under in blocks:
        starts = filled_columns(labels)
        if not under and len(starts) > 1:  # such as two sections side by side
            text = " ".join(map(labels.text, starts))
            unexplained.append(Entry(UNEXPLAINED, text, tuple((labels.number, at) for at in starts)))
            continue
        cells = [(row.number, at) for row in under for at in filled_columns(row)]
        for start, end in pairwise([*starts, max(len(row.cells) for row in (labels, *under))]):
            lines.append([(labels.number, start), *(cell for cell in cells if start <= cell[1] < end)])
    by_number = {row.number: row for row in sheet.rows}
    rows = [
        Row(number, [by_number[row].cell(at) for row, at in line], len(line))
        for number, line in enumerate(lines, 1)
    ]
    form = replace(sheet, rows=rows, spans={}, comments={})
    entries = [
        entry._replace(cells=tuple(lines[row - 1][at] for row, at in entry.cells))
        for entry in entries_of_one_pump(form, is_input)
    ]
    return with_shared([Pump(sheet, entries)], unexplained)


def _blocks(rows: list[Row], is_input: IsInput) -> Iterator[Block]:
    rows = [row for row in rows if filled_columns(row)]
    start = 0
    while start < len(rows):
        end = start + 1
        if end < len(rows) and _stands_over(rows[start], rows[end], is_input):
            end += 1
            if end < len(rows) and _are_units_of(rows[start], rows[end]):
                end += 1
        yield rows[start:end]
        start = end


def _has_a_figure(row: Row) -> bool:
    return any(map(is_figure, row.cells))


def _known_labels(row: Row, is_input: IsInput) -> list[int]:
    return [at for at in row.filled() if _is_tag_label(row, at) or is_input_label(row.cell(at), is_input)]


def _is_tag_label(row: Row, column: int) -> bool:
    return bool(TAG_LABEL.fullmatch(words_of(row.text(column))))


def _stands_over(labels: Row, values: Row, is_input: IsInput) -> bool:
    """A single text with only words under it is a title, unless it is a label that we know."""
    columns = filled_columns(labels)
    if _has_a_figure(labels) or filled_columns(values)[0] < columns[0] or _known_labels(values, is_input):
        return False
    is_an_answer = _has_a_figure(values) or words_of(values.text(columns[0])) in ("yes", "no", "x")
    return len(columns) > 1 or is_an_answer or bool(_known_labels(labels, is_input))


def _are_units_of(labels: Row, row: Row) -> bool:
    return all(is_unit(row.cell(at)) and labels.text(at) for at in filled_columns(row))


def _are_of_one_pump(blocks: list[Block], is_input: IsInput) -> bool:
    """Lists that stand one below another have further rows of figures, or repeat a heading or the tag."""
    if any(len(block) == 1 and _has_a_figure(block[0]) for block in blocks):
        return False
    pairs = [block[:2] for block in blocks if len(block) > 1]
    giving = sum(
        any(
            is_figure(values.cell(at)) and is_input_label(labels.cell(at), is_input) for at in labels.filled()
        )
        for labels, values in pairs
    )
    if giving < LEAST_BLOCKS:
        return False
    names = [
        name
        for labels, _ in pairs
        for name in {
            ("tag",) if _is_tag_label(labels, at) else read_heading(labels.text(at)).words
            for at in _known_labels(labels, is_input)
        }
    ]
    return len(names) == len(set(names))
