"""Reads Excel 97 to 2003 workbooks. xlrd can loop on a damaged file, so it runs in a child process."""

import io
import pickle
from functools import partial
from itertools import pairwise
from math import isfinite
from typing import Any

from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900

from deadhead import limits
from deadhead.files.child import run_capped, serve
from deadhead.files.table.cells import Budget, Cell, NoValue, Row, Sheet, over_limit, unreadable
from deadhead.files.table.formats import ISO_DATE, LOCAL_DATE_FORMATS, as_shown, text_as_shown
from deadhead.files.table.grid import UNCALCULATED, Grid
from deadhead.files.table.rich_text import SUBSCRIPT, SUPERSCRIPT, Font, Run, in_font, joined_runs
from deadhead.files.table.xls_records import Extras, read_extras, saved_by_a_spreadsheet
from deadhead.method.findings import Refusal

NARROWEST_COLUMN, LOWEST_ROW = 128, 40  # half a character and two points: nothing can be read in less
SCRIPTS = {1: SUPERSCRIPT, 2: SUBSCRIPT}


def read_xls(content: bytes, sheet: str | None) -> tuple[list[str], list[Sheet]]:
    """Return the names of all the sheets, and either every sheet or those that `sheet` may name."""
    answer = run_capped(__name__, content, {"wanted": sheet}, limits.XLS_SECONDS, "an .xls workbook")
    names, sheets = pickle.loads(answer)  # of our own making: xlrd runs no code of the file's
    return names, sheets


def _answer(content: bytes, wanted: str | None) -> bytes:
    import xlrd

    try:
        book = xlrd.open_workbook(
            file_contents=content,
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            logfile=io.StringIO(),
        )
        names, sheets, budget = [name[: limits.TEXT] for name in book.sheet_names()], [], Budget()
        if len(names) > limits.FILE_SHEETS:
            raise over_limit(f"{limits.FILE_SHEETS} sheets")
        calculated = saved_by_a_spreadsheet(book.mem, book.base)
        for index, name in enumerate(names):
            if wanted is None or name.strip().casefold() == wanted.strip().casefold():
                source = book.sheet_by_index(index)
                grid = Grid(budget, hidden=bool(source.visibility))
                extras = read_extras(book.mem, book._sh_abs_posn[index], calculated=calculated)
                sheets.append(grid.read(name, partial(_fill, grid, book, source, extras)))
                book.unload_sheet(index)
    except (Refusal, MemoryError):
        raise
    except Exception:  # xlrd has no one class for damage
        raise unreadable(
            "This old Office file is no sound .xls workbook, or it has a password. "
            "Save it as XLSX or CSV, with none."
        ) from None
    return pickle.dumps((names, sheets))


def _fill(grid: Grid, book: Any, source: Any, extras: Extras) -> None:
    import xlrd

    epoch = CALENDAR_MAC_1904 if book.datemode else CALENDAR_WINDOWS_1900
    codes = dict.fromkeys(LOCAL_DATE_FORMATS, ISO_DATE)
    codes |= {key: known.format_str for key, known in book.format_map.items() if known.format_str}
    fonts = [Font(bool(font.struck_out), SCRIPTS.get(font.escapement, "")) for font in book.font_list]
    styles = [(codes.get(xf.format_key, "General"), fonts[xf.font_index]) for xf in book.xf_list]
    for (index, column), note in source.cell_note_map.items():
        grid.budget.spend(text=len(note.text))
        grid.comment(index + 1, column, _valid(note.text).strip().removeprefix(f"{note.author}:"))
    for text in extras.text_boxes:
        grid.budget.spend(text=len(text))
        grid.text_box(text)
    for index in range(source.nrows):
        row = Row(index + 1, [])
        for column, (kind, value) in enumerate(
            zip(source.row_types(index), source.row_values(index), strict=True)
        ):
            if (index, column) in extras.uncalculated:
                grid.put(row, column, UNCALCULATED)
                continue
            if value == "":
                continue
            code, font = styles[source.cell_xf_index(index, column)]
            cell: Cell
            if kind == xlrd.XL_CELL_TEXT:
                grid.budget.spend(text=len(value))
                cell = _valid(value)
                if changes := source.rich_text_runlist_map.get((index, column)):
                    cell, struck = joined_runs(_runs(cell, changes, fonts), font)
                    font = Font(struck)
                written, cell = cell, text_as_shown(cell, code)
                grid.budget.spend(text=0 if cell == written else len(code))
            elif kind == xlrd.XL_CELL_BOOLEAN:
                cell = "TRUE" if value else "FALSE"
            elif kind == xlrd.XL_CELL_ERROR or not isfinite(value):
                cell = NoValue(xlrd.error_text_from_code.get(value, "#NUM!"))
            else:
                code = ISO_DATE if kind == xlrd.XL_CELL_DATE and code == "General" else code
                cell = as_shown(float(value), code, epoch)
            grid.put(row, column, in_font(cell, font), struck=font.struck)
        about = source.rowinfo_map.get(index)
        too_low = about and about.height_mismatch and about.height < LOWEST_ROW
        grid.keep(row, hidden=bool(too_low or (about and about.hidden)))
    grid.hidden.columns.update(
        column
        for column, about in source.colinfo_map.items()
        if about.hidden or about.width < NARROWEST_COLUMN
    )
    for top, bottom, left, right in source.merged_cells:
        grid.merge(top + 1, bottom, left, right - 1)


def _valid(text: str) -> str:
    """Replace any half of a surrogate pair, which could not be written out again."""
    return text.encode("utf-8", "replace").decode()


def _runs(text: str, changes: list[tuple[int, int]], fonts: list[Font]) -> list[Run]:
    """`changes` gives each place in the text at which another font starts, and the index of that font."""
    starts = [(0, None), *((at, fonts[font]) for at, font in changes), (len(text), None)]
    return [Run(text[start:end], font) for (start, font), (end, _) in pairwise(starts)]


if __name__ == "__main__":
    serve(_answer)
