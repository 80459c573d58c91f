"""The options `ignore` and `checked`, which name a file's columns by letter and its rows by number."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from deadhead.files.table.cells import TEXT_BOX_ROW, Sheet, column_letters
from deadhead.files.table.options import SetAside, bad_option, parse_ignore
from deadhead.method.findings import Refusal
from deadhead.wording import quoted

OTHER_SHEETS = "sheets"  # in `checked`: the name of the list's sheet, and the text on the other sheets


class Selection(NamedTuple):
    """Parts of a file. The methods take a table's own row numbers and columns, whichever way it runs."""

    lines: SetAside = SetAside()
    cells: frozenset[str] = frozenset()
    other_sheets: bool = False

    def has_column(self, sheet: Sheet, index: int) -> bool:
        return self.lines.has_row(index + 1) if sheet.transposed else index in self.lines.columns

    def has_row(self, sheet: Sheet, number: int) -> bool:
        if not sheet.transposed or number == TEXT_BOX_ROW:
            return self.lines.has_row(number)
        return not sheet.origins and number - 1 in self.lines.columns

    def has_cell(self, sheet: Sheet, number: int, index: int) -> bool:
        in_a_line = self.has_column(sheet, index) or self.has_row(sheet, number)
        return in_a_line or (bool(self.cells) and cell_name(sheet, number, index) in self.cells)


def parse_checked(texts: Sequence[str]) -> Selection:
    """Parse the option `checked`, which also takes single cells.

    >>> sorted(parse_checked(["d2,G", "B1"]).cells)
    ['B1', 'D2']
    """
    parts = {part.strip().upper() for text in texts for part in text.split(",")}
    cells = frozenset(part for part in parts if re.fullmatch("[A-Z]{1,3}[1-9][0-9]{0,6}", part))
    try:
        lines = parse_ignore(sorted(parts - cells - {OTHER_SHEETS.upper()}))
    except Refusal:
        detail = f"Name cells, columns or rows, as in `D2,G,4`; not {quoted(','.join(texts))}."
        raise bad_option("checked", detail) from None
    return Selection(lines, cells, OTHER_SHEETS.upper() in parts)


def row_name(sheet: Sheet, number: int) -> str:
    """Return the name by which the options know a row of the table."""
    return column_letters(number - 1) if sheet.transposed and number != TEXT_BOX_ROW else str(number)


def cell_name(sheet: Sheet, number: int, index: int) -> str:
    return (
        f"{column_letters(number - 1)}{index + 1}" if sheet.transposed else f"{column_letters(index)}{number}"
    )


def column_names(sheet: Sheet, indexes: Iterable[int]) -> str:
    """Name columns as briefly as the options allow.

    >>> column_names(Sheet([]), [5, 10, 11, 12])
    'F,K-M'
    """
    runs = (
        [at for _, at in run]
        for _, run in groupby(enumerate(sorted(indexes)), lambda pair: pair[1] - pair[0])
    )
    return ",".join("-".join(dict.fromkeys(map(sheet.letter, (run[0], run[-1])))) for run in runs)
