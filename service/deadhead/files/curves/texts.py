"""Gathers the free text of a curve file: every cell and comment that is not a point or the name of one."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from deadhead.files.curves.curve import HEADS
from deadhead.files.curves.head_curves import HeadCurves, Kept
from deadhead.files.curves.layout import Column, Table
from deadhead.files.curves.names import Role, qualifiers_of, read_name
from deadhead.files.curves.series import SeriesReader
from deadhead.files.curves.statements import Known, names_the_shutoff
from deadhead.files.table.cells import Place, Row, Sheet
from deadhead.files.table.numbers import is_blank, parse_number
from deadhead.files.table.spelling import unit_named

At = tuple[int, int]  # a row's number and a column's index, in the file


class Text(NamedTuple):
    """Free text and its first cell. `known` is set where it is about some of the curves only."""

    text: str
    sheet: str | None
    at: At
    known: Known | None = None
    is_heading: bool = False
    qualifiers: tuple[str, ...] = ()  # the words of a heading that were not understood

    @property
    def place(self) -> str:
        return str(Place(self.sheet, *self.at))


def _in_file(sheet: Sheet, row: int, column: int) -> At:
    return (column + 1, row - 1) if sheet.transposed else (row, column)


def _numbers_in(row: Row) -> int:
    return sum(bool(number and not number.unit) for number in map(parse_number, row.cells))


def _with_unit(row: Row, column: int) -> str:
    """Return a number's text, with the unit if that stands in the next cell."""
    following = row.text(column + 1)
    return f"{row.text(column)} {following}" if unit_named(following) else row.text(column)


def holds_a_table(sheet: Sheet) -> bool:
    return sum(_numbers_in(row) > 1 for row in sheet.rows) > 1


def texts_on(sheet: Sheet, used: set[At] | None = None) -> Iterator[Text]:
    """Yield the text of each row, without the cells that were used, and then the comments."""
    used = set(used or ())
    for row, below in zip_longest(sheet.rows, sheet.rows[1:]):
        filled = [at for at in row.filled() if (row.number, at) not in used and not is_blank(row.cell(at))]
        if filled:
            yield Text(" ".join(row.text(at) for at in filled), sheet.name, (row.number, filled[0]))
        for at in filled if below else ():
            is_free = (below.number, at) not in used or below.filled() == [at]
            is_a_label = is_free and parse_number(below.cell(at)) and not parse_number(row.cell(at))
            if is_a_label and names_the_shutoff(row.text(at)):
                used.add((below.number, at))
                yield Text(f"{row.text(at)} {_with_unit(below, at)}", sheet.name, (below.number, at))
    yield from (Text(text, sheet.name, at) for at, text in sheet.comments.items())


def texts_beside_curves(whole: Sheet, sheet: Sheet, found: HeadCurves, span: range | None) -> list[Text]:
    """Return all the free text on the sheet that holds the curves.

    `whole` is that sheet as it is in the file. `sheet` may be transposed, and has only the rows in `span`.
    """
    used: set[At] = set()
    texts: list[Text] = []
    # Words that differ from one curve to the next are the curves' names. Those that all have qualify them.
    headings = {each.series.head.heading for each in found.curves}
    shared = tuple(sorted(set.intersection(*map(qualifiers_of, headings))))
    for reader in found.readers:
        kept = [each for each in found.curves if each.table is reader.table]
        known = {
            at: Known.of([each.curve for each in kept if each.series.head.index == at])
            for at in {each.series.head.index for each in kept}
        }
        for column in reader.table.columns:
            texts += _in_column(sheet, reader, column, kept, known.get(column.index), used, shared)
            if sheet.transposed:
                texts += _before_the_points(whole, reader.table, column, known.get(column.index), used)
        if len(found.readers) == 1 and len(known) > 1 and not sheet.transposed:
            texts += _shutoffs_by_column(sheet, known, used)
    if span and (data := [row.number for row in whole.rows if _numbers_in(row) > 1]):
        # The user has set the other tables aside, but not the titles and notes of the whole sheet.
        others = (row for row in whole.rows if row.number not in span and data[0] <= row.number <= data[-1])
        used.update((row.number, at) for row in others for at in row.filled())
    return texts + list(texts_on(whole, used))


def _in_column(
    sheet: Sheet,
    reader: SeriesReader,
    column: Column,
    kept: list[Kept],
    known: Known | None,
    used: set[At],
    qualifiers: tuple[str, ...],
) -> Iterator[Text]:
    """Add the column's cells to `used`, and yield what its heading and its odd cells say."""
    table, at = reader.table, column.index
    is_read = column.mapped or at in reader.columns_read
    shutoff_of: dict[int, Known] = {}  # by row, the curve whose shut-off head this column states
    for each in kept if not is_read and names_the_shutoff(column.heading) else ():
        shutoff_of |= dict.fromkeys(each.series.rows, Known.of([each.curve]))
    is_no_head = not is_read and column.role in (Role.FLOW, Role.OTHER)
    has_values = False
    for row in (row for row in table.rows if row.text(at)):
        number, place = parse_number(row.cell(at)), _in_file(sheet, row.number, at)
        if row.number in reader.data_rows and (is_read or number):
            used.add(place)
            has_values = True
            if row.number in shutoff_of:
                yield Text(f"{column.heading} {row.text(at)}", sheet.name, place, shutoff_of[row.number])
        elif number and is_no_head and row.number in reader.rows_of_numbers:
            used.add(place)  # a curve of power, say, that goes on below the heads
        elif number and known:  # a point that was commented out, say
            used.add(place)
            yield Text(f"{row.text(row.filled()[0])}: head {_with_unit(row, at)}", sheet.name, place, known)
    used.update(_in_file(sheet, left_out, at) for left_out in table.left_out)
    used.update((each, at) for each in table.heading_rows if is_no_head)  # the unit of an empty column
    if table.header and has_values:
        used.update((heading_row, at) for heading_row in (table.header.number, *table.heading_rows))
        if known:
            # A heading that does not say "head" is the curve's name, or is in a language that we do not know.
            name = read_name(column.heading)
            asked = qualifiers if name.named and name.role in HEADS else ()
            yield Text(column.heading, sheet.name, (table.header.number, at), None, True, asked)


def _shutoffs_by_column(sheet: Sheet, known: dict[int, Known], used: set[At]) -> Iterator[Text]:
    """A row such as `Shutoff, 88, 95` gives a head for the curve in each column."""
    for row in sheet.rows:
        columns = [at for at in known if (row.number, at) not in used and parse_number(row.cell(at))]
        if len(columns) > 1 and names_the_shutoff(label := row.text(row.filled()[0])):
            used.update((row.number, at) for at in columns)
            yield from (
                Text(f"{label} {row.text(at)}", sheet.name, (row.number, at), known[at]) for at in columns
            )


def _before_the_points(
    whole: Sheet, table: Table, column: Column, known: Known | None, used: set[At]
) -> Iterator[Text]:
    """In a catalogue, a model's row starts with its name, and with figures such as its Hmax."""
    number, start = column.index + 1, table.rows[0].number - 1
    used.update((number, at) for at in range(start))
    if not known:
        return
    row = next(row for row in whole.rows if row.number == number)
    first = next(each.index + 1 for each in table.columns if each.role is not Role.FLOW)
    above = [each for each in whole.rows if each.number < first][-3:]
    yield Text(column.heading, whole.name, (number, 0), is_heading=True)
    for at in (at for at in row.filled() if at < start and parse_number(row.cell(at))):
        label = " ".join(each.text(at) for each in above if len(each.filled()) > 1)
        yield Text(f"{label} {row.text(at)}", whole.name, (number, at), known)
