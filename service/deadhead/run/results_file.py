"""Reads back the answers that a CSV or XLSX results file recorded, in the shape of the route's JSON."""

import re
from collections.abc import Iterator
from typing import Any

from deadhead.files.register.earlier import without_our_reports
from deadhead.files.table.cells import Cell, Row, Sheet, text_of
from deadhead.files.table.numbers import COMMA, POINT, parse_number
from deadhead.files.table.reader import EVERY_SHEET, read_book
from deadhead.method.codes import WARNINGS
from deadhead.run.entries import REFUSED, Json, NotComparable

# These are the titles as each release wrote them, so they stay here even if a later release writes others.
PRESSURE, VERDICT, CONCLUSION = "Max blocked discharge pressure", "Verdict", "Conclusion"
PUMP_FIGURES = {
    PRESSURE: "max_blocked_discharge_pressure",
    "Calculated suction pressure": "suction_pressure",
    "Calculated deadhead pressure": "deadhead_pressure",
    "Calculated shutoff head": "shutoff_head",
}
ITEM_FIGURES = {"Pressure at equipment": "pressure", "Margin to MAWP": "margin", "Ratio to MAWP": "ratio"}
WARNING_TEXT, REFUSAL_TEXT, METHOD = "Warnings", "Refusal", "Method version"

Columns = dict[str, tuple[int, str]]  # by title: the column's index, and its unit


def recorded_answer(content: bytes, today: Json) -> Json | None:
    """Return the results in the sheets that gave today's answer, or None if they hold no results.

    Raise `NotComparable` if they hold results that cannot be matched with today's rows.
    """
    names_sheets = any(each.get("sheet") for each in today["results"])
    book = without_our_reports(read_book(content, EVERY_SHEET if names_sheets else today["reading"]["sheet"]))
    sheets = [sheet for sheet in book.sheets if any(map(_has_pressure_title, sheet.rows))]
    if not sheets:
        return None
    results = [
        {"sheet": sheet.name if names_sheets else None, **entry}
        for sheet in sheets
        for entry in _entries(sheet)
    ]
    versions = {each["method_version"] for each in results} - {""}
    return {"results": results, "method_version": ", ".join(sorted(versions))}


def _entries(sheet: Sheet) -> Iterator[Json]:
    rows = iter(sheet.rows)
    columns = next(filter(None, map(_result_columns, rows)), None)
    if not columns:
        raise NotComparable("The results are not laid out as Deadhead writes them.")
    for row in rows:
        cells = {title: row.cell(index) for title, (index, _) in columns.items()}
        if outcome := _outcome(cells, columns):
            yield {"row": row.number, "method_version": text_of(cells.get(METHOD, "")), **outcome}


def is_of_an_early_release(recorded: Json) -> bool:
    """Releases 1.0.0 and 1.1.0, with methods 1 and 2, did not carry a list's doubts into its results."""
    return not {"", "1", "2"}.isdisjoint(recorded["method_version"].split(", "))


def _has_pressure_title(row: Row) -> bool:
    return any(text_of(cell).startswith(f"{PRESSURE} (") or cell == PRESSURE for cell in row.cells)


def _result_columns(row: Row) -> Columns:
    """Find our columns in a header. The user's own come first, and may have a title such as Verdict."""
    titles = [
        re.fullmatch(r"(.*?)(?: \(([^()]*)\))?", row.text(at), re.DOTALL) for at in range(len(row.cells))
    ]
    found = {title[1]: (index, title[2] or "") for index, title in enumerate(titles) if title}
    if PRESSURE not in found:
        return {}
    ours = {title: column for title, column in found.items() if column[0] >= found[PRESSURE][0]}
    return ours if VERDICT in ours or METHOD in ours else {}


def _outcome(cells: dict[str, Cell], columns: Columns) -> Json:
    """Return the row's `result` or `problem`; or nothing for a row that was added afterwards."""
    texts = {title: text_of(cell) for title, cell in cells.items()}
    if texts.get(VERDICT) == REFUSED or texts.get(REFUSAL_TEXT):
        return {"problem": {"code": texts.get(REFUSAL_TEXT, "").partition(":")[0]}}
    if not texts[PRESSURE]:
        return {}

    def figures(names: dict[str, str]) -> Json:
        return {
            name: _figure(cells[title], columns[title][1]) for title, name in names.items() if title in cells
        }

    result = figures(PUMP_FIGURES) | {"governing_item": figures(ITEM_FIGURES)}
    result |= {title.lower(): texts[title] or None for title in (CONCLUSION, VERDICT) if title in texts}
    if WARNING_TEXT in texts:
        words = re.findall(r"(?<!\S)(\w+)(?: \(\w+\))?: ", texts[WARNING_TEXT])
        result["warnings"] = [{"code": word} for word in words if word in WARNINGS]
    return {"result": result}


def _figure(cell: Cell, unit: str) -> Any:
    """We write no thousands separator, so the one mark in a number such as 1,025 is its decimal mark."""
    number = parse_number(cell)
    if not number:
        return text_of(cell) or None
    value = number.under(number.evidence or (COMMA if "," in text_of(cell) else POINT))
    return {"value": value, "unit": unit} if unit else value
