"""A form whose labels stand to the right of their values, as in `250, ft, Shutoff head`."""

from dataclasses import replace

from deadhead.files.register.datasheets.pumps import MOST_CELLS, pumps_on_form
from deadhead.files.register.datasheets.table import Entry, Pump, with_shared
from deadhead.files.register.datasheets.words import IsInput, is_unit
from deadhead.files.table.cells import Row, Sheet

LEAST_LABELS = 3  # different ones, so that the remarks at the end of a list's rows are not taken for labels


def pumps_on_mirrored_form(sheet: Sheet, labels: list[tuple[Row, int]], is_input: IsInput) -> list[Pump]:
    """Read the form from right to left. Return no pumps if the sheet is not such a form.

    `labels` are the inputs found on it. One must have a unit, because a numbered list of names has none.
    """
    last = max(len(row.cells) for row in sheet.rows) - 1
    has_unit = any(is_unit(cell) for row, at in labels for cell in row.cells[:at])
    is_small = len(sheet.rows) * (last + 1) <= MOST_CELLS
    if not (has_unit and is_small) or len({row.text(at) for row, at in labels}) < LEAST_LABELS:
        return []
    rows = [row._replace(cells=[row.cell(last - at) for at in range(last + 1)]) for row in sheet.rows]
    spans = {(row, max(last - end, 0)): last - at for (row, at), end in sheet.spans.items() if at <= last}
    mirrored = replace(sheet, rows=rows, spans=spans, comments={})

    def in_file(entry: Entry) -> Entry:
        return entry._replace(cells=tuple((row, last - at) for row, at in entry.cells))

    pumps = [
        Pump(
            sheet,
            list(map(in_file, pump.entries)),
            pump.row,
            None if pump.column is None else last - pump.column,
        )
        for pump in pumps_on_form(mirrored, is_input, leave_transposed=False)
    ]
    return with_shared(pumps, [])
