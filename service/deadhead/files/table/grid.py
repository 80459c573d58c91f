"""Builds a workbook's sheet from its cells, whatever its format, under the limits for a file."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from operator import attrgetter

from deadhead import limits
from deadhead.files.table.cells import (
    ROWS_BESIDE_DATA,
    TEXT_BOX_ROW,
    Budget,
    Cell,
    Hidden,
    NoValue,
    Row,
    Sheet,
)
from deadhead.method.findings import Refusal

UNCALCULATED = NoValue("#UNCALCULATED")


class Grid:
    """Rows are numbered from 1 and columns from 0. Cells come row by row."""

    def __init__(self, budget: Budget, *, hidden: bool = False) -> None:
        self.budget = budget
        self.rows: list[Row] = []
        self.hidden = Hidden(sheet=hidden)
        self.spans: dict[tuple[int, int], int] = {}
        self.comments: dict[tuple[int, int], str] = {}
        self._text_boxes = 0

    def put(self, row: Row, column: int, cell: Cell, *, struck: bool = False) -> None:
        if isinstance(cell, str) and not cell.strip():
            return
        self.budget.fit(column + 1)
        row.cells.extend([""] * (column + 1 - len(row.cells)))
        row.cells[column] = cell
        if struck:
            self.hidden.struck.add((row.number, column))

    def keep(self, row: Row, *, hidden: bool = False) -> None:
        if row.cells:
            self.budget.keep(self.rows, row)
            if hidden:
                self.hidden.rows.add(row.number)

    def comment(self, row: int, column: int, text: str) -> None:
        """Add a cell's comment. Do so before merging, which gives it to each row of a merged cell."""
        if text := text.strip():
            self.budget.spend(cells=1)
            self.comments[row, column] = text

    def text_box(self, text: str) -> None:
        self.comment(TEXT_BOX_ROW, self._text_boxes, text)
        self._text_boxes += bool(text.strip())

    def check_array(self, top: int, bottom: int, left: int, right: int, *, zero_filled: bool) -> None:
        """Mark the cells of an array formula that were never calculated. Only its first cell has the formula.

        With `zero_filled`, the workbook was written by a library, which puts a 0 where it has no result.
        """
        rows = self.between(top, bottom)
        none_calculated = bool(rows) and rows[0].number == top and rows[0].cell(left) == UNCALCULATED
        for row in rows if none_calculated or zero_filled else ():
            self.budget.spend(cells=max(0, right + 1 - min(left, len(row.cells))))
            for column in range(left, right + 1):
                cell = row.cell(column)
                if none_calculated or cell == "" or getattr(cell, "value", cell) == 0:
                    self.put(row, column, UNCALCULATED)

    def hide_columns(self, first: int, last: int) -> None:
        self.hidden.columns.update(range(max(first, 0), min(last + 1, limits.FILE_COLUMNS)))

    def between(self, top: int, bottom: int) -> list[Row]:
        number = attrgetter("number")
        rows = self.rows[
            bisect_left(self.rows, top, key=number) : bisect_right(self.rows, bottom, key=number)
        ]
        self.budget.spend(cells=len(rows))
        return rows

    def merge(self, top: int, bottom: int, left: int, right: int) -> None:
        """A merged cell belongs to each of its rows, and covers any value that lies under it."""
        rows = self.between(top, bottom)
        cell = rows[0].cell(left) if rows and rows[0].number == top else ""
        for row in rows:
            covered = range(left, min(right + 1, len(row.cells)))
            self.budget.spend(
                max(len(covered) - 1, left - len(row.cells), 0), len(cell) if isinstance(cell, str) else 0
            )
            row.cells[covered.start : covered.stop] = [""] * len(covered)
            self.put(row, left, cell, struck=(top, left) in self.hidden.struck)
            while row.cells and row.cells[-1] == "":
                row.cells.pop()
            if row.number != top and (top, left) in self.comments:
                self.budget.spend(text=len(self.comments[top, left]))
                self.comment(row.number, left, self.comments[top, left])
            if right > left:
                self.spans[row.number, left] = right

    def sheet(self, name: str, fault: Refusal | None = None) -> Sheet:
        rows = [row for row in self.rows if row.cells]
        return Sheet(rows, name, None, self.hidden, self.spans, fault, comments=self.comments)

    def read(self, name: str, fill: Callable[[], None]) -> Sheet:
        """Return the sheet that `fill` builds. A sheet past a limit does not count against the others."""
        cells, text = self.budget.cells, self.budget.text
        try:
            fill()
        except Refusal as refusal:
            if refusal.code != "too_large" or not self.rows:
                raise
            return self.cut_short(name, refusal, cells, text)
        return self.sheet(name)

    def cut_short(self, name: str, fault: Refusal, cells: int, text: int) -> Sheet:
        """Keep only the first rows. `cells` and `text` are what the budget stood at before this sheet."""
        del self.rows[ROWS_BESIDE_DATA:]
        self.hidden = Hidden(sheet=self.hidden.sheet)
        self.comments = {}
        self.budget.cells, self.budget.text = cells, text
        kept = (cell for row in self.rows for cell in row.cells if isinstance(cell, str))
        self.budget.spend(sum(len(row.cells) for row in self.rows), sum(map(len, kept)))
        return self.sheet(name, Refusal(fault.code, fault.detail))
