"""The cells, rows and sheets of a file as they were read, and the ways to refuse a file."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple
from urllib.parse import quote, urlencode

from deadhead import limits
from deadhead.method.findings import Option, Refusal
from deadhead.wording import quoted

ROWS_BESIDE_DATA = 200  # room for titles, headers and notes
MOST_TEXT = 2 * limits.FILE_BYTES  # characters
TEXT_BOX_ROW = 0  # a text box floats over the sheet, so it counts as a comment in this row
_LITERAL = r'"[^"]*"|[\\_*].'
_NO_COMMENT = re.compile(r"#\d|#[^\sa-z]+$|#(?i:n/a|.*[!?])$")


class Formatted(NamedTuple):
    """A workbook's number whose format shows a unit: `0.0" psig"`, or 0.1 shown as 10%."""

    value: float
    unit: str
    number_format: str

    @property
    def shown(self) -> float:
        return (
            self.value * 100
            if self.unit == "%" and "%" in re.sub(_LITERAL, "", self.number_format)
            else self.value
        )


class Date(NamedTuple):
    """A workbook's date. It is never read as a number: a spreadsheet may have made it out of `1.5`."""

    text: str
    value: float
    number_format: str


class Disguised(NamedTuple):
    """A workbook's number that its format shows as another, or with words that may change its meaning."""

    text: str
    value: float
    number_format: str


class NoValue(NamedTuple):
    """A workbook's error, or a formula that was saved without its result. Never an empty cell."""

    text: str


Cell = str | float | Formatted | Date | Disguised | NoValue


def text_of(cell: Cell) -> str:
    """
    >>> text_of(" P-101 "), text_of(101.0), text_of(Formatted(0.07, "%", "0%"))
    ('P-101', '101', '7 %')
    """
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return f"{cell.shown:.15g} {cell.unit}" if isinstance(cell, Formatted) else cell.text


class Row(NamedTuple):
    """`cells` has no blank ones at its end; `fields` counts those too. Blank rows are not kept."""

    number: int
    cells: list[Cell]
    fields: int = 0

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    def text(self, column: int) -> str:
        return text_of(self.cell(column))

    def filled(self) -> list[int]:
        return [index for index, cell in enumerate(self.cells) if not isinstance(cell, str) or cell.strip()]

    @property
    def is_comment(self) -> bool:
        """`#N/A` and `####` stand for a value, and `#2` is a name: none of them hides its row.

        >>> [Row(1, [first, "80"]).is_comment for first in ("# 0", "#note", "#DIV/0!", "#2")]
        [True, True, False, False]
        """
        first = self.text(0)
        return first.startswith(("#", "//")) and not (len(self.cells) > 1 and _NO_COMMENT.match(first))


@dataclass
class Hidden:
    """What a person who opens the sheet does not see, or sees struck through.

    `moved` is for a table that was reshaped. It says why each cell was hidden in the place that it came from.
    """

    sheet: bool = False
    rows: set[int] = field(default_factory=set)
    columns: set[int] = field(default_factory=set)
    struck: set[tuple[int, int]] = field(default_factory=set)
    moved: dict[tuple[int, int], str] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.sheet or self.rows or self.columns or self.struck or self.moved)


class Place(NamedTuple):
    """A cell, a row, a column or a sheet of the file. Rows count from 1, and columns from 0."""

    sheet: str | None = None
    row: int | None = None
    column: int | None = None

    def __str__(self) -> str:
        parts = [] if self.sheet is None else [f"sheet {quoted(self.sheet)}"]
        if self.row == TEXT_BOX_ROW:
            parts.append("a text box")
        else:
            parts += [] if self.row is None else [f"row {self.row}"]
            parts += [] if self.column is None else [f"column {column_letters(self.column)}"]
        place = ", ".join(parts) or "the file"
        return place[0].upper() + place[1:]


@dataclass(frozen=True)
class Sheet:
    """A workbook's sheet has a `name`, and delimited text has a `separator`.

    A sheet with a `fault` is past a limit. It keeps its first rows, and is refused only if it is read.

    `comments` holds the cell comments and the text boxes, by row number and column.

    A table that was reshaped from a data sheet has `origins`, which give the true place of each cell. The
    key `(row, None)` gives the place of a whole pump, and `(None, column)` that of a label.
    """

    rows: list[Row]
    name: str | None = None
    separator: str | None = None
    hidden: Hidden = field(default_factory=Hidden)
    spans: dict[tuple[int, int], int] = field(default_factory=dict)  # the last column of each merged cell
    fault: Refusal | None = None
    transposed: bool = False  # its rows are the file's columns
    comments: dict[tuple[int, int], str] = field(default_factory=dict)
    origins: dict[tuple[int | None, int | None], Place] = field(default_factory=dict)

    def letter(self, column: int) -> str:
        """Return the name by which the options know a column."""
        return str(column + 1) if self.transposed else column_letters(column)

    def why_hidden(self, row: int, column: int) -> str | None:
        """Say why a person does not see the cell as a valid one, or return None if they do."""
        hidden = self.hidden
        if self.origins:
            return hidden.moved.get((row, column))
        if self.transposed:
            row, column = column + 1, row - 1
        if hidden.sheet:
            return "on a hidden sheet"
        if row in hidden.rows or column in hidden.columns:
            return f"in a hidden {'row' if row in hidden.rows else 'column'}"
        return "struck through" if (row, column) in hidden.struck else None

    def place(self, row: int | None = None, column: int | None = None) -> str:
        """Say where a cell, a row or a column is in the file, as the start of a sentence.

        >>> Sheet([], "Pumps").place(7, 27), Sheet([]).place(column=0)
        ('Sheet "Pumps", row 7, column AB', 'Column A')
        """
        if self.origins:
            keys = (row, column), (row, None), (None, column)
            return str(next((self.origins[key] for key in keys if key in self.origins), Place(self.name)))
        if self.transposed and row != TEXT_BOX_ROW:
            row, column = None if column is None else column + 1, None if row is None else row - 1
        return str(Place(self.name, row, column))


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def column_called(column: int, heading: str) -> str:
    letters = column_letters(column)
    return f"{letters} ({quoted(heading)})" if heading else letters


def choice(label: str, ask: str | None = None, **query: str | Sequence[str]) -> Option:
    """Make an option that settles a complaint. With `ask`, the user's answer takes the place of `{value}`.

    >>> choice("Read Q&A", sheet="Q&A").query, choice("Say", "Which?", column=["B:head:{value}"]).query
    ('sheet=Q%26A', 'column=B:head:{value}')
    """
    return Option(label, urlencode(query, doseq=True, safe=":,*{}" if ask else ":,*", quote_via=quote), ask)


def unreadable(detail: str, options: Sequence[Option] = ()) -> Refusal:
    return Refusal("unreadable_file", detail, "", tuple(options))


def ambiguous(detail: str, option: str | None = None, options: Sequence[Option] = ()) -> Refusal:
    """`option` names the query option that the refusal points to, and `options` are the ways to settle it."""
    return Refusal("ambiguous_file", detail, f"/query/{option}" if option else "", tuple(options))


def units_missing(detail: str, option: str | None = None, options: Sequence[Option] = ()) -> Refusal:
    return Refusal("units_missing", detail, f"/query/{option}" if option else "", tuple(options))


def over_limit(
    limit: str, advice: str = "Split it, or send only the table.", options: Sequence[Option] = ()
) -> Refusal:
    return Refusal("too_large", f"The limit for a file is {limit}. {advice}", "", tuple(options))


def too_many_rows() -> Refusal:
    return over_limit(f"{limits.FILE_ROWS:,} rows", "Split it, or choose one sheet if it is a workbook.")


class Budget:
    """Counts what one file has made us keep, so that a small file cannot fill the memory."""

    def __init__(self) -> None:
        self.cells = self.text = 0

    def keep(self, rows: list[Row], row: Row) -> None:
        if len(rows) >= limits.FILE_ROWS + ROWS_BESIDE_DATA:
            raise too_many_rows()
        self.fit(len(row.cells))
        self.spend(cells=len(row.cells))
        rows.append(row)

    def fit(self, columns: int) -> None:
        if columns > limits.FILE_COLUMNS:
            raise over_limit(f"{limits.FILE_COLUMNS} columns")

    def spend(self, cells: int = 0, text: int = 0) -> None:
        self.cells += cells
        self.text += text
        if self.cells > limits.FILE_CELLS:
            raise over_limit(f"{limits.FILE_CELLS:,} cells")
        if self.text > MOST_TEXT:
            raise over_limit(f"{MOST_TEXT:,} characters of text")
