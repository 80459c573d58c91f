"""Reshapes data sheets into a table with one pump a row, which is then read like any other pump list.

```text
words.py            what a cell of a data sheet is: a figure, a unit, a caption such as "Rated", a section
form.py             label, value and unit down the page -> the fields of the form
fields.py           one field -> its entries, each a heading and a value
pumps.py            the fields of a form -> each pump's entries
mirrored.py         a form that runs from right to left -> the same
labels_above.py     a form with its labels above their values -> the same
characteristics.py  one characteristic a row, as maintenance systems export -> entries
plain_list.py       an ordinary list, on one of several sheets -> entries
pages.py            a sheet that goes on with another's pump -> a question for that pump
table.py            each pump's entries -> one table that knows where every cell came from
```

Nothing here decides what a label means, and nothing is dropped. A label becomes a heading, whether it is
known or not. Loose text goes under the heading `Remarks`. A value that the layout does not explain goes under
a heading that the list reader does not know, so that it becomes a doubt.
"""

from collections.abc import Sequence

from deadhead.files.register.datasheets.characteristics import exported_pumps
from deadhead.files.register.datasheets.labels_above import pumps_under_labels
from deadhead.files.register.datasheets.mirrored import pumps_on_mirrored_form
from deadhead.files.register.datasheets.pages import with_further_pages
from deadhead.files.register.datasheets.plain_list import header_index, listed_pumps
from deadhead.files.register.datasheets.pumps import pumps_on_form
from deadhead.files.register.datasheets.table import Pump, as_table, with_a_tag
from deadhead.files.register.datasheets.words import (
    TAG_LABEL,
    IsInput,
    first_rows,
    labels_with_figures,
    words_of,
)
from deadhead.files.table.cells import Sheet

LEAST_INPUTS = 2  # that a data sheet gives down the page

__all__ = ["read_data_sheet", "read_every_sheet"]


def read_data_sheet(sheet: Sheet, is_input: IsInput) -> Sheet | None:
    """Return the data sheet as a table with one pump a row, or None if the sheet is no data sheet.

    `is_input` says whether a label names an input of the calculation, or the pump's tag. An ordinary list is
    no data sheet. Nor is one with a pump in each column, which only needs to be transposed.
    """
    pumps = pumps_under_labels(sheet, is_input)
    if not pumps and header_index(sheet, is_input) is None:
        pumps = _pumps_down_the_page(sheet, is_input, one_of_many=False)
    return as_table(pumps, sheet) if pumps else None


def read_every_sheet(sheets: Sequence[Sheet], is_input: IsInput) -> tuple[Sheet | None, list[Sheet]]:
    """Return one table of the pumps on all the sheets, and the sheets that are not empty but have no pump."""
    pumps: list[Pump] = []
    others = []
    for sheet in sheets:
        found = pumps_under_labels(sheet, is_input) or _pumps_on_one_of_many(sheet, is_input)
        if found and sheet.fault:
            raise sheet.fault
        pumps += [with_a_tag(pump) for pump in found]
        others += [sheet] if (sheet.rows or sheet.comments) and not found else []
    like = sheets[0] if len(sheets) == 1 else Sheet([])
    return as_table(with_further_pages(pumps), like) if pumps else None, others


def _pumps_on_one_of_many(sheet: Sheet, is_input: IsInput) -> list[Pump]:
    if (header := header_index(sheet, is_input)) is None:
        return _pumps_down_the_page(sheet, is_input, one_of_many=True)
    return listed_pumps(sheet, header, is_input)


def _pumps_down_the_page(sheet: Sheet, is_input: IsInput, *, one_of_many: bool) -> list[Pump]:
    labels = [(row, at) for row in first_rows(sheet) for at in labels_with_figures(row, is_input)]
    # Among sheets that each hold a pump, one with a tag is a pump even if most of its values are missing.
    texts = (row.text(at) for row in first_rows(sheet) for at in row.filled()[:-1])
    has_tag = one_of_many and any(TAG_LABEL.fullmatch(words_of(text)) for text in texts)
    if len(labels) < (1 if has_tag else LEAST_INPUTS):
        # The values may stand to the left of the labels instead.
        rows = first_rows(sheet)
        labels = [(row, at) for row in rows for at in labels_with_figures(row, is_input, either_side=True)]
        if len(labels) < LEAST_INPUTS:
            return []
        return exported_pumps(sheet, labels, is_input) or pumps_on_mirrored_form(sheet, labels, is_input)
    return exported_pumps(sheet, labels, is_input) or pumps_on_form(
        sheet, is_input, leave_transposed=not one_of_many
    )
