"""Reads what a results file records about the list that it was made from, when it is sent in again.

Today's results files keep each doubt in a column of its own, which `unread.py` asks about. Those of earlier
releases keep it only in the words of a warning, so those words are read here.
"""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from deadhead.files.register import fields as known
from deadhead.files.register.advice import checked
from deadhead.files.register.column import Column
from deadhead.files.register.free_text import concern
from deadhead.files.register.header import Header
from deadhead.files.register.outside import Remark, Remarks
from deadhead.files.register.rows import Inherited
from deadhead.files.register.selection import Selection, cell_name
from deadhead.files.register.vocabulary import heading_of
from deadhead.files.table.cells import Row, Sheet
from deadhead.files.table.reader import Book
from deadhead.wording import quoted

REPORT_TITLE = "Maximum blocked-in discharge pressures, worst first"
_TITLES = {heading_of(title).words: title for title in known.RESULTS}
_LEAST_RESULT_COLUMNS = 3  # that show a file to be one of our own results files
_EARLIER_METHODS = "1", "2"  # those of releases 1.0.0 and 1.1.0
_CODE = re.compile(r"(?:^| )([a-z]+(?:_[a-z]+)+): ")
# A results file has only one row of headings, and its own figures seem to settle an open decimal mark.
_CAUSE_IS_LOST = re.compile("by the row above|stands under a heading|reads two ways")
_NO_CREDIT = re.compile("no credit was taken|To scale the head down|not plain which item|^Head: .* times ")
_ADVICE = re.compile(" (Settle it with|To scale the head down).*")
_LONGEST_MESSAGE = 300  # characters of a recorded warning that are repeated


class ResultColumns(NamedTuple):
    """The index of each column that a results file added, by its title. Any other file has none."""

    indexes: Mapping[str, int]

    def text(self, row: Row, title: str) -> str:
        return row.text(self.indexes[title]) if title in self.indexes else ""

    def blanked(self, row: Row) -> Row:
        """Return the row without our own words, which must not be taken for a note."""
        ours = self.indexes.values()
        return (
            row._replace(cells=["" if at in ours else each for at, each in enumerate(row.cells)])
            if ours
            else row
        )

    def is_from_an_earlier_release(self, row: Row) -> bool:
        return "Conclusion" not in self.indexes or self.text(row, "Method version") in _EARLIER_METHODS


def without_our_reports(book: Book) -> Book:
    """Leave out the sheets Report and Basis of a results workbook, which only repeat its sheet of pumps."""
    return book._replace(sheets=[each for each in book.sheets if not _is_our_report(each)] or book.sheets)


def _is_our_report(sheet: Sheet) -> bool:
    starts = [row.text(0) for row in sheet.rows[:3]]
    return starts[:1] == [REPORT_TITLE] or starts == ["Source", "SHA-256", "Size"]


def result_columns(header: Header, width: int) -> ResultColumns:
    """Find the columns that a results file added. A "Verdict" before them is the user's own."""
    filled = sorted({at for row in header.rows for at in row.filled() if at < width})
    named = [(title, at) for at in filled if (title := _TITLES.get(heading_of(header.named(at).title).words))]
    ours, last = [title for title, _ in named if " " in title], dict(named)
    if len(ours) < _LEAST_RESULT_COLUMNS:
        return ResultColumns({})
    first = min(last[title] for title in ours)
    return ResultColumns({title: at for title, at in last.items() if at >= first})


def with_recorded_doubts(
    remarks: Remarks,
    sheet: Sheet,
    results: ResultColumns,
    columns: list[Column],
    pumps: list[Row],
    inherited: Mapping[int, Inherited],
    settled: tuple[Selection, ...],
) -> Remarks:
    """Add the doubts that an earlier release recorded, and whose cause its results file does not show."""
    if not results.indexes:
        return remarks
    of_all = list(remarks.of_all)
    of_rows = {number: list(each) for number, each in (remarks.of_rows or {}).items()}
    marked = [quoted(each.title) for each in columns if each.mapped and each.field]
    for row in filter(results.is_from_an_earlier_release, pumps):
        pump = inherited[row.number].pump if row.number in inherited else None
        for title, code, what in _recorded(row, results, marked, pump):
            index = results.indexes[title]
            if any(each.has_cell(sheet, row.number, index) for each in settled):
                continue
            options = [checked(cell_name(sheet, row.number, index)), checked(sheet.letter(index))]
            remark = Remark(f"{sheet.place(row.number, index)} records {what}", options, code)
            (of_all if title == "File warnings" else of_rows.setdefault(row.number, [])).append(remark)
    return remarks._replace(of_all=of_all, of_rows=of_rows)


def _recorded(
    row: Row, results: ResultColumns, marked: list[str], pump: Row | None
) -> Iterator[tuple[str, str, str]]:
    """Yield each doubt as the title of the column that records it, its code, and what that column records.

    `marked` are the headings that now have a role in braces, which may once have been only a guess.
    """
    for code, message in _warnings(results.text(row, "Warnings")):
        is_marked = any(f"({title})" in message for title in marked)
        words = _ADVICE.sub("", message)[:_LONGEST_MESSAGE]
        if code == "hidden_or_struck" or (
            code == "column_in_doubt" and (is_marked or _CAUSE_IS_LOST.search(message))
        ):
            yield "Warnings", code, f"a doubt about the list that these results came from. {words}"
        elif code == "worst_governs" and is_marked and _NO_CREDIT.search(message):
            yield "Warnings", "column_in_doubt", f"that a column's role was only a guess. {words}"
    for code, message in _warnings(results.text(row, "File warnings")):
        for note in re.findall(r'\d \("(.{1,60}?)"\)[;.]', message) if code == "rows_left_out" else ():
            if why := concern(note):
                yield "File warnings", "text_in_doubt", f"that the list said {quoted(note)}, which {why}."
    refusal = results.text(row, "Refusal")
    if "reads two ways" in refusal:
        yield "Refusal", "column_in_doubt", "that a number could be read with either decimal mark."
    if pump and "There is no default" in refusal and not results.text(pump, "Refusal"):
        what = "that this item had no pump. It has now been given the pump above, which may not be its own."
        yield "Refusal", "text_in_doubt", what


def _warnings(text: str) -> Iterator[tuple[str, str]]:
    """Split a cell of warnings into their codes and messages.

    >>> list(_warnings("value_filled: It is 1. hidden_or_struck: Check F."))
    [('value_filled', 'It is 1.'), ('hidden_or_struck', 'Check F.')]
    """
    parts = _CODE.split(text)
    return zip(parts[1::2], parts[2::2], strict=True)
