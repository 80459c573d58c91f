"""An ordinary pump list, where it is one of several sheets that are read together."""

import re

from deadhead.files.register.datasheets.table import (
    UNEXPLAINED,
    Entry,
    Pump,
    heading_of,
    loose_row,
    with_shared,
)
from deadhead.files.register.datasheets.words import (
    TAG_LABEL,
    IsInput,
    condition_named,
    filled_columns,
    first_rows,
    is_empty,
    is_figure,
    is_input_label,
    is_unit,
    words_of,
)
from deadhead.files.table.cells import Row, Sheet, ambiguous, choice
from deadhead.files.table.options import HEADER_ROWS
from deadhead.wording import quoted

LEAST_HEADINGS = 2  # of inputs, side by side and each above a figure


def header_index(sheet: Sheet, is_input: IsInput) -> int | None:
    """Return the index of the row that heads an ordinary list, or None if the sheet has no such row."""
    for index, row in enumerate(first_rows(sheet)):
        below = sheet.rows[index + 1 : index + 2 + HEADER_ROWS]
        over_figures = (
            at for at in row.filled() if not is_figure(row.cell(at)) and _leads_to_a_figure(below, at)
        )
        if sum(is_input_label(row.cell(at), is_input) for at in over_figures) >= LEAST_HEADINGS:
            return index
    return None


def _leads_to_a_figure(rows: list[Row], column: int) -> bool:
    cells = (row.cell(column) for row in rows if not _continues_a_heading(row, column))
    return is_figure(next(cells, ""))


def _continues_a_heading(row: Row, column: int) -> bool:
    cell = row.cell(column)
    return is_empty(cell) or is_unit(cell) or (isinstance(cell, str) and bool(condition_named(cell)))


def listed_pumps(sheet: Sheet, index: int, is_input: IsInput) -> list[Pump]:
    """Return the pumps under the header at this index. Each row with a figure or a tag is one."""
    header, rows = [sheet.rows[index]], sheet.rows[index + 1 :]
    while rows and all(_continues_a_heading(rows[0], at) for at in rows[0].filled()):
        header.append(rows.pop(0))
    headings = {at: _heading(header, at) for row in header for at in filled_columns(row)}
    tags = [at for at, heading in headings.items() if TAG_LABEL.fullmatch(words_of(heading))]
    inputs = [at for at in header[0].filled() if is_input_label(header[0].cell(at), is_input)]
    shared = [entry for row in sheet.rows[:index] for entry in loose_row(row, is_input)]
    pumps = []
    for row in rows:
        filled = filled_columns(row)
        if any(is_figure(row.cell(at)) for at in inputs) or any(_is_tag(row.text(at)) for at in tags):
            entries = [
                Entry(headings.get(at, UNEXPLAINED), row.cell(at), ((row.number, at), (header[0].number, at)))
                for at in filled
            ]
            pumps.append(Pump(sheet, entries, row.number))
        elif _is_another_header(row, header, inputs, is_input):
            raise ambiguous(
                f"{sheet.place(row.number)} starts a table with other columns or units. "
                "Read that sheet alone.",
                options=[]
                if sheet.name is None
                else [choice(f"Read {quoted(sheet.name)}", sheet=sheet.name)],
            )
        elif all(row.cells != each.cells for each in header):
            shared += loose_row(row, is_input)
    used = {entry.cells[0][1] for pump in pumps for entry in pump.entries}
    shared += [Entry(text, "", ((header[0].number, at),)) for at, text in headings.items() if at not in used]
    return with_shared(pumps, shared)


def _is_tag(text: str) -> bool:
    return bool(re.fullmatch(r"\S*\d\S*", text[:50]))


def _is_another_header(row: Row, header: list[Row], inputs: list[int], is_input: IsInput) -> bool:
    names = sum(is_input_label(row.cell(at), is_input) for at in row.filled())
    heads_columns = names >= LEAST_HEADINGS or any(is_unit(row.cell(at)) for at in inputs)
    return heads_columns and all(row.cells != each.cells for each in header)


def _heading(header: list[Row], column: int) -> str:
    """A heading that is merged across Max and Min, say, stands only over the first of its columns."""
    main, *under = header
    label = next((main.text(at) for at in range(column, -1, -1) if main.text(at)), UNEXPLAINED)
    texts = [row.text(column) for row in under if not is_empty(row.cell(column))]
    condition = " ".join(filter(None, map(condition_named, texts)))
    return heading_of(label, condition, filter(is_unit, texts))
