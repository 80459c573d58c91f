"""Excel 97 to 2003 workbooks, by xlrd. It can loop on a damaged file, so it runs as a child process."""

import io
import pickle
from functools import partial
from math import isfinite
from typing import Any

from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900

from deadhead import limits
from deadhead.files.child import run_capped, serve
from deadhead.files.table.cells import Budget, Cell, NoValue, Row, Sheet, over_limit, unreadable
from deadhead.files.table.formats import as_shown
from deadhead.files.table.grid import Grid
from deadhead.method.findings import Refusal


def read_xls(content: bytes, sheet: str | None) -> tuple[list[str], list[Sheet]]:
    """The names of all the sheets; and the sheets, or only those that `sheet` may name."""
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
        for index, name in enumerate(names):
            if wanted is None or name.strip().casefold() == wanted.strip().casefold():
                source = book.sheet_by_index(index)
                grid = Grid(budget, hidden=bool(source.visibility))
                sheets.append(grid.read(name, partial(_fill, grid, book, source)))
                book.unload_sheet(index)
    except (Refusal, MemoryError):
        raise
    except Exception:  # xlrd has no one class for damage
        raise unreadable(
            "This old Office file is no sound .xls workbook, or it has a password. "
            "Save it as XLSX or CSV, with none."
        ) from None
    return pickle.dumps((names, sheets))


def _fill(grid: Grid, book: Any, source: Any) -> None:
    import xlrd

    epoch = CALENDAR_MAC_1904 if book.datemode else CALENDAR_WINDOWS_1900
    codes = {key: known.format_str or "General" for key, known in book.format_map.items()}
    styles = [
        (codes.get(xf.format_key, "General"), bool(book.font_list[xf.font_index].struck_out))
        for xf in book.xf_list
    ]
    for index in range(source.nrows):
        row = Row(index + 1, [])
        for column, (kind, value) in enumerate(
            zip(source.row_types(index), source.row_values(index), strict=True)
        ):
            if value == "":
                continue
            code, struck = styles[source.cell_xf_index(index, column)]
            cell: Cell
            if kind == xlrd.XL_CELL_TEXT:
                grid.budget.spend(text=len(value))
                cell = value.encode("utf-8", "replace").decode()
                runs = source.rich_text_runlist_map.get((index, column), ())
                struck |= any(book.font_list[font].struck_out for _, font in runs)
            elif kind == xlrd.XL_CELL_BOOLEAN:
                cell = "TRUE" if value else "FALSE"
            elif kind == xlrd.XL_CELL_ERROR or not isfinite(value):
                cell = NoValue(xlrd.error_text_from_code.get(value, "#NUM!"))
            else:
                cell = as_shown(
                    float(value),
                    "yyyy-mm-dd" if kind == xlrd.XL_CELL_DATE and code == "General" else code,
                    epoch,
                )
            grid.put(row, column, cell, struck=struck)
        grid.keep(row, hidden=index in source.rowinfo_map and bool(source.rowinfo_map[index].hidden))
    grid.hidden.columns.update(column for column, about in source.colinfo_map.items() if about.hidden)
    for top, bottom, left, right in source.merged_cells:
        grid.merge(top + 1, bottom, left, right - 1)


if __name__ == "__main__":
    serve(_answer)
