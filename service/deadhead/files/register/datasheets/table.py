"""Lays each pump's entries out as one row of a table, and records where each cell came from."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from deadhead import limits
from deadhead.files.register.datasheets.words import (
    MAX,
    TAG_LABEL,
    IsInput,
    filled_columns,
    is_figure,
    is_input_label,
    words_of,
)
from deadhead.files.table.cells import (
    ROWS_BESIDE_DATA,
    Budget,
    Cell,
    Hidden,
    Place,
    Row,
    Sheet,
    over_limit,
    too_many_rows,
)

HEADER_ROW = 1
TAG, REMARKS = "Tag", "Remarks"
UNEXPLAINED = "Unexplained entry"  # the list reader does not know this heading, so it asks about the column

At = tuple[int, int]  # a row's number and a column's index, in the file


class Entry(NamedTuple):
    """One cell of a pump's row. `cells` are all those that it was made from, with the value first."""

    heading: str
    value: Cell
    cells: tuple[At, ...]


class Pump(NamedTuple):
    """`row` and `column` say where the pump is on its sheet. Both are None if it has the sheet to itself."""

    sheet: Sheet
    entries: list[Entry]
    row: int | None = None
    column: int | None = None


def heading_of(label: str, condition: str = "", units: Iterable[str] = ()) -> str:
    """Join a label, the condition that its value is for, and its units.

    The head at the maximum operating condition is not the pump's "max head", which is its shut-off head.

    >>> heading_of("Suction pressure", "max", ["[psig]"]), heading_of("Head", "max", ["ft"])
    ('Suction pressure, max (psig)', 'Head, max operating (ft)')
    """
    if condition == MAX and re.fullmatch(r"(total |pump )?(head|hd)( \w+)?", words_of(label)):
        condition = "max operating"
    heading = f"{label}, {condition}" if condition else label
    for unit in dict.fromkeys(re.sub(r"^[(\[](.*)[)\]]$", r"\1", unit) for unit in units):
        heading += "" if re.search(rf"[(\[]{re.escape(unit)}[)\]]", heading) else f" ({unit})"
    return heading


def loose_row(row: Row, is_input: IsInput) -> list[Entry]:
    """Return a row that is outside a table, such as a title or a note, as one entry."""
    if not (filled := filled_columns(row)):
        return []
    cells = [row.cell(at) for at in filled]
    gives_an_input = any(map(is_figure, cells)) and any(is_input_label(cell, is_input) for cell in cells)
    text = " ".join(row.text(at) for at in filled)
    return [Entry(UNEXPLAINED if gives_an_input else REMARKS, text, tuple((row.number, at) for at in filled))]


def with_shared(pumps: list[Pump], shared: list[Entry]) -> list[Pump]:
    """Give every pump of a sheet the entries that touch them all, and the comments that are on no entry."""
    if not pumps:
        return []
    sheet = pumps[0].sheet
    if sheet.comments:
        taken = {at for each in (*(pump.entries for pump in pumps), shared) for at in _cells_of(each)}
        shared = shared + [
            Entry(REMARKS, text, (at,)) for at, text in sheet.comments.items() if at not in taken
        ]
    # A title that is repeated over each pump is kept once, unless a comment or a hidden row tells them apart.
    if not (sheet.comments or sheet.hidden):
        shared = list({(each.heading, each.value): each for each in reversed(shared)}.values())[::-1]
    Budget().spend(cells=len(pumps) * len(shared))
    return [pump._replace(entries=shared + pump.entries) for pump in pumps]


def with_a_tag(pump: Pump) -> Pump:
    """Head the pump's tag "Tag", whatever its sheet calls it. A pump without one is named after its sheet."""
    tags = [each for each in pump.entries if each.value != "" and TAG_LABEL.fullmatch(words_of(each.heading))]
    if tag := max(tags, key=lambda each: "tag" in each.heading.lower(), default=None):
        entries = [each._replace(heading=TAG) if each is tag else each for each in pump.entries]
        return pump._replace(entries=entries)
    if pump.sheet.name and pump.row is None and pump.column is None:
        return pump._replace(entries=[*pump.entries, Entry(TAG, pump.sheet.name, ((1, 0),))])
    return pump


def _cells_of(entries: list[Entry]) -> Iterator[At]:
    return (at for entry in entries for at in entry.cells)


def as_table(pumps: Sequence[Pump], like: Sheet) -> Sheet:
    """Return the table. It takes its name and its separator from `like`."""
    if len(pumps) > limits.FILE_ROWS:
        raise too_many_rows()
    columns = _columns(pumps)
    width = max(index for index, _, _ in columns.values()) + 1
    Budget().spend(cells=width * len(pumps))
    header = Row(HEADER_ROW, [""] * width, width)
    table = Sheet([header], like.name, like.separator, Hidden(), fault=like.fault, transposed=True)
    table.origins[HEADER_ROW, None] = Place(like.name)
    for index, heading, place in columns.values():
        header.cells[index] = heading
        table.origins[None, index] = table.origins[HEADER_ROW, index] = place
    for number, pump in enumerate(pumps, HEADER_ROW + 1):
        row, sheet = Row(number, [""] * width, width), pump.sheet
        table.origins[number, None] = Place(sheet.name, pump.row, pump.column)
        for key, entry in _keyed(pump):
            index = columns[key][0]
            row.cells[index] = entry.value
            table.origins[number, index] = Place(sheet.name, *entry.cells[0])
            if sheet.hidden and (
                why := next(filter(None, (sheet.why_hidden(*at) for at in entry.cells)), None)
            ):
                table.hidden.moved[number, index] = why
            comments = [sheet.comments[at] for at in entry.cells if at in sheet.comments]
            if comments and comments != [entry.value]:
                table.comments[number, index] = "\n".join(dict.fromkeys(comments))
        while row.cells and row.cells[-1] == "":
            row.cells.pop()
        table.rows.append(row)
    return table


def _keyed(pump: Pump) -> Iterator[tuple[tuple[str, int], Entry]]:
    """Yield each entry with the key of its column. A heading that a pump has twice makes two columns."""
    seen: Counter[str] = Counter()
    for entry in pump.entries:
        name = entry.heading.casefold()
        seen[name] += 1
        yield (name, seen[name]), entry


def _columns(pumps: Sequence[Pump]) -> dict[tuple[str, int], tuple[int, str, Place]]:
    """Return each column's index, its heading, and the place of its first cell.

    The options name a column by its number. So the first value in a row of the file gets that row's number,
    and all others are numbered on from the last such row.
    """
    first: dict[tuple[str, int], tuple[Entry, Sheet]] = {}
    for pump in pumps:
        for key, entry in _keyed(pump):
            first.setdefault(key, (entry, pump.sheet))
        if len(first) > limits.FILE_COLUMNS:
            raise over_limit(f"{limits.FILE_COLUMNS} different labels and remarks in its data sheets")
    by_row: dict[int, tuple[str, int]] = {}
    for key, (entry, _) in sorted(first.items(), key=lambda each: each[1][0].heading == REMARKS):
        if 0 < (row := entry.cells[0][0]) <= ROWS_BESIDE_DATA:
            by_row.setdefault(row, key)
    numbers = {key: row for row, key in by_row.items()}
    others = [key for key in first if key not in numbers]
    numbers |= {key: number for number, key in enumerate(others, max(by_row, default=0) + 1)}
    return {
        key: (numbers[key] - 1, entry.heading, Place(sheet.name, *entry.cells[0]))
        for key, (entry, sheet) in first.items()
    }
