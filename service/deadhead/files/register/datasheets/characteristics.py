"""One characteristic a row, as maintenance systems export it: the equipment, a label, a value and a unit."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from deadhead.files.register.datasheets.fields import beside_blank_max_suction
from deadhead.files.register.datasheets.table import (
    REMARKS,
    TAG,
    UNEXPLAINED,
    Entry,
    Pump,
    heading_of,
    loose_row,
    with_shared,
)
from deadhead.files.register.datasheets.words import (
    LABEL_CAPTION,
    REMARKS_CAPTION,
    TAG_LABEL,
    UNITS_CAPTION,
    VALUE_CAPTION,
    IsInput,
    condition_named,
    filled_columns,
    is_empty,
    is_figure,
    is_plain_remark,
    is_unit,
    tag_key,
    words_of,
)
from deadhead.files.table.cells import Row, Sheet

_LIKE_A_TAG = re.compile(r"\S*[^\W\d]\S*\d\S*|\d+\S*[^\W\d]\S*|\d{5,}")
_AS_ABOVE = re.compile(r"|[\"”〃]|''|do\.?|ditto", re.IGNORECASE)  # a tag holds for the rows under it
_EVERY_PUMP = re.compile(r"\*|all( pumps)?|common|general|default", re.IGNORECASE)


class _Columns(NamedTuple):
    """What the columns of an export hold. A label may be given twice, as a code and as a description."""

    header: Row  # it is empty, with the number 0, where the export has none
    tag: int
    labels: list[int]
    values: list[int]
    units: list[int]


def exported_pumps(sheet: Sheet, labels: list[tuple[Row, int]], is_input: IsInput) -> list[Pump]:
    """Return the pumps of an export, or none if the sheet is not one. `labels` are the inputs found on it."""
    ((label_column, _),) = Counter(at for _, at in labels).most_common(1)
    labelled = [row for row, at in labels if at == label_column]
    if not (columns := _find_columns(sheet, labelled, label_column)):
        return []
    pumps: dict[str, Pump] = {}
    seen: set[tuple[str, str, int, str]] = set()
    shared: list[Entry] = []
    tag = ""
    for row in sheet.rows:
        if row.cells == columns.header.cells:
            continue
        label = _label_column(row, columns, is_input)
        name = row.text(columns.tag)
        is_total = label is None and words_of(name) in ("total", "grand total", "sum")
        if (
            row.number > columns.header.number
            and (label is not None or len(row.filled()) > 1)
            and not (is_total or _EVERY_PUMP.fullmatch(name))
        ):
            tag = tag if _AS_ABOVE.fullmatch(name) else name
        elif row.number > columns.header.number and _LIKE_A_TAG.fullmatch(name[:50]):
            tag = name
        else:
            shared += loose_row(row, is_input)
            continue
        key = tag_key(tag)
        if key not in pumps:
            pumps[key] = Pump(sheet, [Entry(TAG, tag, ((row.number, columns.tag),))], row.number)
        pumps[key].entries.extend(_characteristic(row, label, columns, is_input))
        has_figure = any(is_figure(row.cell(at)) for at in columns.values)
        is_quantity = label is not None and has_figure and is_input(row.text(label))
        for entry in _other_cells(row, columns, is_quantity=is_quantity):
            if (fact := (key, entry.heading, entry.cells[0][1], str(entry.value))) not in seen:
                seen.add(fact)  # an export repeats the pump's description in each of its rows
                pumps[key].entries.append(entry)
    found = [pump._replace(entries=beside_blank_max_suction(pump.entries)) for pump in pumps.values()]
    return with_shared(found, shared)


def _find_columns(sheet: Sheet, labelled: list[Row], label_column: int) -> _Columns | None:
    """Go by the header's words where they are known, and otherwise by what the columns hold."""
    width = max(len(row.cells) for row in labelled)
    figures = [
        at for at in range(width) if 2 * sum(is_figure(row.cell(at)) for row in labelled) > len(labelled)
    ]
    value = next((at for at in figures if at > label_column), None)
    above = (row for row in reversed(sheet.rows) if row.number < labelled[0].number)
    headers = (row for row in above if row.text(label_column) and _is_header(row))
    header = next(headers, Row(0, []))
    captions = {at: words_of(header.text(at)) for at in range(max(width, len(header.cells)))}
    rows = [row for row in sheet.rows if row.number > header.number]
    values = [
        at for at, words in captions.items() if VALUE_CAPTION.fullmatch(words) or condition_named(words)
    ]
    values = values or ([] if value is None else [value])
    named = [at for at, words in captions.items() if TAG_LABEL.fullmatch(words) and at != label_column]
    tags = [at for at in named if _names_pumps(rows, at, label_column)] or [
        at
        for at in range(label_column)
        if {
            bool(_LIKE_A_TAG.fullmatch(row.text(at)[:50]))
            for row in rows
            if row.text(at) and row.text(label_column)
        }
        == {True}
        and _names_pumps(rows, at, label_column)
    ]
    # The first pump is named before its first value.
    leading = [row for row in rows if row.number <= labelled[0].number]
    tags = [at for at in tags if at not in values and any(re.search(r"\d", row.text(at)) for row in leading)]
    tags = tags or [at for at in named if _shares_labels(labelled, at, label_column)]
    if not (tags and values):
        return None
    tag = max(tags, key=lambda at: len({row.text(at) for row in rows}))
    labels = [
        at
        for at, words in captions.items()
        if at == label_column or (LABEL_CAPTION.fullmatch(words) and _varies_within_a_pump(labelled, at, tag))
    ]
    others = captions.keys() - {tag, *labels, *values}
    units = [at for at in sorted(others) if _holds_units(captions[at], [row.text(at) for row in labelled])]
    return _Columns(header, tag, labels, values, units)


def _is_header(row: Row) -> bool:
    """A row such as `P-1, Maker, Pumpco` has only words too, but it has a tag."""
    texts = [row.text(at) for at in row.filled()]
    return len(texts) > 2 and not any(is_figure(text) or _LIKE_A_TAG.fullmatch(text[:50]) for text in texts)


def _names_pumps(rows: list[Row], column: int, label_column: int) -> bool:
    """A pump has several rows. A column "Item" that differs in each row only numbers the lines."""
    texts = [row.text(column) for row in rows if row.text(label_column)]
    names = set(texts) - {""}
    return len(names) < len(texts) * 0.75 and any(re.search(r"\d", name) for name in names)


def _shares_labels(rows: list[Row], column: int, label_column: int) -> bool:
    """Names with no digit, such as "Reflux" and "Wash", are those of pumps if they have the same labels."""
    pairs = {(row.text(column), row.text(label_column)) for row in rows if row.text(column)}
    return len(pairs) > len({label for _, label in pairs})


def _varies_within_a_pump(rows: list[Row], column: int, tag: int) -> bool:
    return len({row.text(column) for row in rows} - {""}) > len({row.text(tag) for row in rows} - {""})


def _holds_units(caption: str, texts: list[str]) -> bool:
    """A column "Unit" may name the plant's unit instead."""
    return any(map(is_unit, texts)) or (bool(UNITS_CAPTION.fullmatch(caption)) and not all(texts))


def _is_code(text: str) -> bool:
    return text.isupper() and " " not in text


def _lowering(label: str) -> set[str]:
    """Return what a label says to the effect that its value is not the pump's highest."""
    words = words_of(label).split()
    stage = {"stage"} if {"stage", "stg"} & set(words) else set()
    return stage | ({"min", "normal"} & set(map(condition_named, words)))


def _label_column(row: Row, columns: _Columns, is_input: IsInput) -> int | None:
    """Prefer a label that names an input, and then a description to a code."""
    filled = (at for at in columns.labels if not is_empty(row.cell(at)))
    return max(filled, key=lambda at: (is_input(row.text(at)), not _is_code(row.text(at))), default=None)


def _characteristic(row: Row, label: int | None, columns: _Columns, is_input: IsInput) -> Iterator[Entry]:
    units = [at for at in columns.units if not is_empty(row.cell(at))]
    values = [at for at in columns.values if not is_empty(row.cell(at))]
    if label is None:
        yield from (Entry(UNEXPLAINED, row.cell(at), ((row.number, at),)) for at in values + units)
        return
    for at in values or columns.values[:1]:
        caption = columns.header.text(at)
        condition = "" if VALUE_CAPTION.fullmatch(words_of(caption)) else condition_named(caption) or caption
        heading = heading_of(row.text(label), condition, map(row.text, units))
        cells = tuple((row.number, each) for each in (at, label, *units, columns.tag))
        yield Entry(heading, row.cell(at) if values else "", cells)
    for at in columns.labels:
        text = row.text(at)
        is_its_code = _is_code(text) and is_input(text) and _lowering(text) <= _lowering(row.text(label))
        says_the_same = words_of(text) == words_of(row.text(label)) or is_its_code
        if at != label and text and not says_the_same and (values or not _is_code(text)):
            yield Entry(REMARKS, text, ((row.number, at),))


def _other_cells(row: Row, columns: _Columns, *, is_quantity: bool) -> Iterator[Entry]:
    """`is_quantity` says that the row gives the figure of an input, which a remark could take back."""
    for at in filled_columns(row):
        if at not in (columns.tag, *columns.labels, *columns.values, *columns.units):
            heading, text = columns.header.text(at) or UNEXPLAINED, row.text(at)
            if is_quantity and REMARKS_CAPTION.fullmatch(words_of(heading)) and not is_plain_remark(text):
                heading = UNEXPLAINED
            elif words_of(heading) == "class" and "pump" in words_of(text):  # and so no flange class
                heading = REMARKS
            yield Entry(heading, row.cell(at), ((row.number, at),))
