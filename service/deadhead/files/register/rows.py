"""Which rows under the header are pumps, and which cells a row takes from the one above it."""

import re
from itertools import islice
from typing import NamedTuple

from deadhead.files.register import fields as known
from deadhead.files.register.column import Column
from deadhead.files.register.harmless import Kind
from deadhead.files.register.header import LEAST_KNOWN_COLUMNS, Header
from deadhead.files.register.vocabulary import heading_of
from deadhead.files.table.cells import Row, ambiguous, choice
from deadhead.files.table.numbers import is_blank, parse_number
from deadhead.files.table.spelling import FOREIGN, plain, unit_named

DITTOS = {
    '"',
    '""',
    "''",
    "”",
    "“",
    "„",
    "〃",
    "″",
    "do",
    "do.",
    "-do-",
    "ditto",
    "dto",
    "dto.",
    "dito",
    "idem",
    "same",
    "as above",
    "same as above",
}
LEAST_NUMBERED_COLUMNS = 5
# The open question by which a results file keeps a row from inheriting what it did not inherit at first.
APART = "This row did not belong to the row that is now above it."

_TOTAL = re.compile(r"((grand |sub[ -]?)?totals?|sum|average|avg|mean|count)\b[ .:]*")
_TOTAL_OF = re.compile(r"(grand |sub[ -]?)?totals?\b.*|.* (sub[ -]?)?totals?:?")
NOTE_START = re.compile(r"(notes?|remarks?|n\.?b)\b|[*†‡]|[(\[]?\d{1,2}[)\]]", re.IGNORECASE)
_TAG = re.compile(r"\S*[a-z]\W?\d\S*( \S{1,3})?|[\d-]{3,}", re.IGNORECASE)
_SECTION = re.compile(r"(unit|area|section|plant|train|building|system|phase|level|zone|package) \S+")


class Inherited(NamedTuple):
    """`cells` gives, for a column, the row that holds its value. `pump` is the row that this continues."""

    cells: dict[int, Row]
    pump: Row | None = None


def is_ditto(row: Row, column: int) -> bool:
    cell = row.cell(column)
    return isinstance(cell, str) and cell.strip().lower() in DITTOS


def pump_rows(
    header: Header, rows: list[Row], columns: list[Column], version: int | None
) -> tuple[list[Row], list[Row]]:
    """Return the pumps, and the notes, totals and sections among them. A row with only a tag is a pump.

    In a results file, `version` is the column of the method's version. A row that has one was a pump before.
    """
    numeric = [column.index for column in columns if column.field and column.field.units is not None]
    tag = next((column.index for column in columns if column.field is known.TAG), None)
    own = [column.index for column in columns]
    repeats = [[row.text(at).casefold() for at in own] for row in header.rows]
    if header.sheet.origins:  # a data sheet has already been sorted into pumps
        return rows, []
    width = max((len(row.cells) for row in header.rows), default=0)
    pumps: list[Row] = []
    notes: list[Row] = []
    for row in rows:
        if version is not None and parse_number(row.cell(version)) and any(row.text(at) for at in own):
            pumps.append(row)
            continue
        if any(parse_number(row.cell(at)) for at in numeric):
            numbers_columns = row is rows[0] and tag is not None and _counts_up(row)
            (notes if numbers_columns or _is_total(row, tag) else pumps).append(row)
            continue
        cells = (at for at in row.filled() if at in own or at >= width)
        filled = [at for at in cells if not is_blank(row.cell(at)) and row.text(at).strip("-=_:")]
        if not filled or row.is_comment or [row.text(at).casefold() for at in own] in repeats:
            continue
        if _starts_a_table(row, numeric):
            above = (
                f" than {header.sheet.place(header.main.number).rpartition(', ')[2].lower()}"
                if header.main
                else ""
            )
            raise ambiguous(
                f"{header.sheet.place(row.number)} starts a table with other columns or units{above}. "
                "Read one table at a time.",
                options=[]
                if header.sheet.transposed
                else [
                    choice(f"Read rows {span}", rows=span)
                    for span in (f"1-{row.number - 1}", f"{row.number}-{rows[-1].number}")
                ],
            )
        text = row.text(filled[0])
        like_a_tag = len(text) <= 24 and text.count(" ") <= 1 and re.search(r"\d", text) and ":" not in text
        is_section = _SECTION.fullmatch(plain(text[:200])) or (row.number, filled[0]) in header.sheet.spans
        holds_more = len(filled) > 1 and not text.endswith(":") and not _is_total(row, tag)
        is_pump = (like_a_tag and not is_section) or holds_more
        (pumps if is_pump and not NOTE_START.match(text) else notes).append(row)
    return pumps, notes


def is_fragment(row: Row, columns: list[Column]) -> bool:
    """Return whether a row that was taken for a pump may be a note: it has few numbers, and no tag."""
    numeric = [column.index for column in columns if column.field and column.field.units is not None]
    enough = min(len(numeric), LEAST_KNOWN_COLUMNS)
    numbers = islice((at for at in numeric if parse_number(row.cell(at)) or is_ditto(row, at)), enough)
    if len(list(numbers)) == enough:
        return False
    first, *others = row.filled()
    is_item = any(each.index == first and each.field in known.OF_AN_ITEM for each in columns)
    return not others or not (is_item or _TAG.fullmatch(row.text(first)[:200]))


def _counts_up(row: Row) -> bool:
    """Return whether the row only numbers the columns: 1, 2, 3 and so on."""
    texts = [row.text(at) for at in row.filled()]
    return len(texts) >= LEAST_NUMBERED_COLUMNS and texts == [str(n + 1) for n in range(len(texts))]


def _is_total(row: Row, tag: int | None) -> bool:
    """
    >>> [_is_total(Row(1, [text, 80.0]), 0) for text in ("Sub-total", "Unit 12 total", "Total reflux P-1")]
    [True, True, False]
    """
    tagged = tag is not None and bool(row.text(tag))
    text = row.text(tag if tag is not None and tagged else row.filled()[0])[:200].lower()
    if _TOTAL.fullmatch(text):
        return True
    return (
        tagged
        and "total" in text
        and bool(_TOTAL_OF.fullmatch(text))
        and not re.search(r"pump\b|[a-z]-?\d", text)
    )


def _starts_a_table(row: Row, numeric: list[int]) -> bool:
    if any(unit_named(row.text(at)) not in (None, FOREIGN) and not is_ditto(row, at) for at in numeric):
        return True
    fields = (known.field_named(*heading_of(row.text(at))) for at in numeric)
    return sum(field is not None for field in fields) >= LEAST_KNOWN_COLUMNS


def inherited_cells(
    rows: list[Row], columns: list[Column], shifted: set[int], notes: list[Row]
) -> dict[int, Inherited]:
    """Return what each row inherits. A ditto repeats the cell above, and a lone item takes the pump above."""
    of_item = [each.index for each in columns if each.field in known.OF_AN_ITEM]
    ratings = [each.index for each in columns if each.field is known.MAWP]
    tags = [each.index for each in columns if each.field is known.TAG]
    of_pump = [each.index for each in columns if each.field and each.index not in (*of_item, *tags)]
    read = [each.index for each in columns if each.field or each.meaning.check or each.kind is Kind.UNITS]
    every = {each.index for each in columns}
    questions = [each.index for each in columns if each.kind is Kind.OPEN_QUESTIONS]
    breaks = {row.number for row in notes}
    found: dict[int, Inherited] = {}
    above: Row | None = None
    for row in rows:
        if above and row.number not in shifted and not any(APART in row.text(at) for at in questions):
            before = found.get(above.number, Inherited({}))
            dittos = [
                at
                for at, cell in enumerate(row.cells)
                if isinstance(cell, str) and cell.strip().lower() in DITTOS
            ]
            cells = {at: before.cells.get(at, above) for at in dittos if at in every}
            cells = {
                at: source for at, source in cells.items() if not is_blank(source.cell(at)) or at in tags
            }
            pump = None
            only_an_item = any(row.text(at) for at in ratings) and not any(row.text(at) for at in of_pump)
            if only_an_item and breaks.isdisjoint(range(above.number, row.number)):
                same = [
                    at in cells or row.text(at) in ("", before.cells.get(at, above).text(at)) for at in tags
                ]
                if all(same) and (tags or any(row.text(at) for at in of_item if at not in ratings)):
                    pump = before.pump or above
                    cells |= {
                        at: before.cells.get(at, above)
                        for at in read
                        if at not in of_item and not row.text(at)
                    }
            if cells:
                found[row.number] = Inherited(cells, pump)
        above = None if row.number in shifted else row
    return found
