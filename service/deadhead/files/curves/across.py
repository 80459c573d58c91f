"""Tables whose flows run across a row, as a catalogue's do. Transposed, they are wide tables."""

from collections.abc import Mapping
from itertools import pairwise

from deadhead import limits
from deadhead.files.curves.layout import ABOVE_HEADER, Column, Table
from deadhead.files.curves.names import Name, Role, read_name
from deadhead.files.table.cells import ROWS_BESIDE_DATA, Row, Sheet, over_limit, unreadable
from deadhead.files.table.delimited import SHIFTED, shifted_rows
from deadhead.files.table.numbers import parse_number
from deadhead.files.table.options import MappedColumn, transposed

HEADS = Role.HEAD, Role.PRESSURE


def _first_flow(sheet: Sheet, row: Row, mapped: Mapping[int, MappedColumn]) -> int | None:
    """Return the column at which a row's flows start. They follow their name, and each is above the last."""
    filled = row.filled()
    texts = [at for at in filled if not parse_number(row.cell(at))]
    numbers = [at for at in filled if at > max(texts, default=-1)]
    named = [at for at in texts[-3:] if read_name(row.text(at)).role is Role.FLOW]
    if row.number - 1 in mapped:
        return numbers[0] if numbers and mapped[row.number - 1].role == "flow" else None
    if len(numbers) < 2 or not named:
        return None
    figures = [number for at in numbers if (number := parse_number(row.cell(at)))]
    ways = ([each.point for each in figures], [each.comma for each in figures])
    rises = any(all(a is not None and b is not None and a < b for a, b in pairwise(way)) for way in ways)
    if not rises:
        return None
    # A flow that is blank or damaged must not take the heads under it away with it.
    after = sheet.spans.get((row.number, named[-1]), named[-1]) + 1
    below = [each for each in sheet.rows[:ROWS_BESIDE_DATA] if each.number > row.number][:ABOVE_HEADER]
    return next(
        (at for at in range(after, numbers[0]) if any(parse_number(each.cell(at)) for each in below)),
        numbers[0],
    )


def across_table(sheet: Sheet, mapped: Mapping[int, MappedColumn]) -> tuple[Sheet, list[Table]] | None:
    """Return the sheet transposed, with its table; or None if no flows run across it. `mapped` is by row."""
    starts = {
        row.number: at
        for row in sheet.rows
        if not row.is_comment and (at := _first_flow(sheet, row, mapped)) is not None
    }
    if not starts:
        return None
    first, start = min(starts), min(starts.values())
    rows = [
        row for row in sheet.rows if (row.number >= first or row.number - 1 in mapped) and not row.is_comment
    ]
    series = [row for row in rows if any(parse_number(cell) for cell in row.cells[start:])]
    if len(series) == len(starts):
        return None
    turned = None
    if sheet.rows[-1].number * max(len(row.cells) for row in sheet.rows) <= limits.CURVE_FILE_CELLS:
        turned = transposed(sheet, limits.FILE_ROWS + ROWS_BESIDE_DATA)
    if not turned:
        raise over_limit(f"{limits.CURVE_FILE_CELLS:,} cells, where it holds curves")
    if shifted := shifted_rows(sheet, max(row.fields for row in series if row.number in starts), series):
        raise unreadable(f"{sheet.place(min(shifted))} {SHIFTED}")

    # "H (m)" may be written once, for all the rows: above them, beside the flows, or in the first.
    near = [row for row in sheet.rows if row.number < first][-ABOVE_HEADER:] + rows[:ABOVE_HEADER]
    names = (read_name(row.text(at)) for row in near for at in row.filled() if not parse_number(row.cell(at)))
    shared = [
        Name(name.role, name.units, named=True, per_stage=name.per_stage)
        for name in sorted(names, key=lambda name: not name.units)
        if name.role in HEADS and name.named
    ][:1]
    columns = [_column(row, start, row.number in starts, shared) for row in series]
    return turned, [Table(None, [row for row in turned.rows if row.number > start], columns)]


def _column(row: Row, start: int, is_flow: bool, shared: list[Name]) -> Column:
    filled = [at for at in row.filled() if at < start]
    texts = [row.text(at) for at in filled if at == filled[0] or not parse_number(row.cell(at))]
    own = [read_name(text) for text in texts]
    if is_flow:
        own = [name for name in own if name.role is Role.FLOW]
    elif (
        shared
        and not any(name.role in HEADS for name in own)
        and not any(name.role is Role.OTHER for name in own)
    ):
        own += shared
    return Column(row.number - 1, " ".join(texts), own, letter=str(row.number), first_text="".join(texts[:1]))
