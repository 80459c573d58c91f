"""Asks about all that touches a row and was not used. A row passes only when nothing is left unexplained."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from deadhead.files.register import fields as known
from deadhead.files.register.advice import checked, set_aside
from deadhead.files.register.cells import ask_for_rating
from deadhead.files.register.column import Column
from deadhead.files.register.fields import Field
from deadhead.files.register.file_faults import called
from deadhead.files.register.findings import (
    COLUMN_IN_DOUBT,
    MOST_SHOWN,
    Findings,
    Question,
    sentence_case,
)
from deadhead.files.register.free_text import concern, names_a_pump
from deadhead.files.register.harmless import Kind, is_reassuring
from deadhead.files.register.outside import TEXT_IN_DOUBT
from deadhead.files.register.pump_list import PumpRow
from deadhead.files.register.selection import cell_name, column_names
from deadhead.files.register.vocabulary import heading_of
from deadhead.files.register.words import without_type_words
from deadhead.files.table.cells import choice
from deadhead.files.table.numbers import is_blank, parse_number
from deadhead.method.findings import Option
from deadhead.method.units import LENGTH
from deadhead.wording import quoted

_MOST_CELLS = 10  # of free text or flange classes that one row is asked about
# The inputs that an unknown column is most often meant as. Its unit decides which of them are offered.
_LIKELY = known.SUCTION, known.MAWP, known.SHUTOFF_HEAD, known.LIQUID_HEIGHT, known.MAX_SPEED, known.IMPELLER
_MAY_BE_A_VALUE = re.compile(r"^(max|full)|[ (][012][.,]\d+\)?$", re.IGNORECASE)  # as in "Brine 1.4"
_MARKED = re.compile(r"[*†‡?]$|[ (](hold|tbc|note ?\d)\)?$", re.IGNORECASE)
_NAMES = known.TAG, known.EQUIPMENT_TAG


def ask_about_unread(row: PumpRow) -> Findings:
    """Return the questions about the row's unused cells, and about the text around it."""
    found = Findings(row)
    _ask_about_cells(found)
    if row.inherited.pump:  # whatever was said of the pump holds for each of its items
        of_pump = Findings(row.register.pump_row(row.inherited.pump), questions=found.questions)
        _ask_about_cells(of_pump)
    _ask_about_other_rows(found)
    holders = (each.number for each in row.inherited.cells.values())
    for sentence, options, code in row.register.remarks.touching(row.number, holders):
        found.questions.append(Question(code, sentence, options, carried=True))
    return found


def _filled(row: PumpRow, kind: Kind) -> list[Column]:
    return [each for each in row.register.unread[kind] if not is_blank(row.cell(each))]


def _ask_about_cells(found: Findings) -> None:
    row = found.row
    _ask_about_unknown(found)
    for column, problem in islice(_remarks(row), _MOST_CELLS):
        found.ask(column, f"{problem}. That was not taken into account")
    for column in _filled(row, Kind.FLANGE_CLASS)[:_MOST_CELLS]:
        ask_for_rating(column, found)
    for column in _filled(row, Kind.OPEN_QUESTIONS):
        found.ask(column, "was left open when this results file was made", code=TEXT_IN_DOUBT)


def _ask_about_other_rows(found: Findings) -> None:
    """Ask about what other rows say of this pump."""
    row, register = found.row, found.row.register
    if rival := register.other_rows.rivals.get(row.number):
        problem = "also has other data, which were not compared with this row's rating"
        found.ask(register.by_field[known.TAG], f"{problem}. {register.sheet.place(rival.number)} has them")
    for number in (row.number, *([row.inherited.pump.number] if row.inherited.pump else ())):
        for other, column, problem in register.other_rows.mentions.get(number, ()):
            text = other.text(column.index)
            if other is row.own or found.is_checked(other.number, column, f"{column.title}: {text}"):
                continue
            place = register.sheet.place(other.number, column.index)
            sentence = f"{place} has {quoted(text)}, which {problem}. That touches this pump too."
            option = checked(cell_name(register.sheet, other.number, column.index))
            found.questions.append(Question(COLUMN_IN_DOUBT, sentence, (option,), (column,)))


def _ask_about_unknown(found: Findings) -> None:
    row = found.row
    columns = _filled(row, Kind.UNKNOWN)
    if columns and (any(row.register.checked) or row.register.unread[Kind.CHECKED]):
        columns = [
            each
            for each in columns
            if not found.is_checked(row.holder(each).number, each, f"{each.title}: {row.text(each)}")
        ]
    if not columns:
        return
    named = [f"{called(each)} has {quoted(row.text(each))}" for each in columns[:MOST_SHOWN]]
    if len(columns) == 1:
        sentence = f"{named[0]}. It was not read, and we cannot tell that it is harmless."
        options = options_for_unknown(columns[0])
    else:
        more = f", and {len(columns) - MOST_SHOWN} more have values" if len(columns) > MOST_SHOWN else ""
        sentence = f"{'; '.join(named)}{more}. They were not read, and we cannot tell that they are harmless."
        options = (set_aside(column_names(row.register.sheet, (each.index for each in columns))),)
    found.questions.append(Question(COLUMN_IN_DOUBT, sentence_case(sentence), options, columns))


def options_for_unknown(column: Column) -> tuple[Option, ...]:
    """Return the ways to settle an unknown column: set it aside, or say which input it gives."""
    likely: list[Field] = [column.misspelt] if column.misspelt else list(_LIKELY) if column.unit else []
    roles = [
        option
        for field in likely
        if field is not known.SHUTOFF_HEAD or column.unit in LENGTH
        for option in column.read_as(field)
        if not option.ask
    ]
    ask = "Its role, and its unit if the heading has none, as in suction_pressure:psig"
    return (
        column.set_aside,
        *roles,
        choice(f"Say what {column.letter} is", ask, column=f"{column.letter}:{{value}}"),
    )


def _remarks(row: PumpRow) -> Iterator[tuple[Column, str]]:
    """Yield each cell of text that is not harmless, with the reason."""
    for kind in Kind.DRIVER, Kind.SWITCH, Kind.FREQUENCY:
        for column in _filled(row, kind):
            text = row.text(column)
            why = concern(text) if kind is Kind.DRIVER else None
            if why or not is_reassuring(kind, text):
                yield column, why or "may mean that the pump can run faster than its data"
    for kind in Kind.TEXT, Kind.HARMLESS, Kind.SPARE_PRESSURE:
        for column in _filled(row, kind):
            text = row.text(column)
            if (why := _concern(text, kind is Kind.TEXT)) and not (
                kind is Kind.SPARE_PRESSURE and parse_number(text)
            ):
                yield column, why
    for column in _filled(row, Kind.PART):
        text = row.text(column)
        is_figure = parse_number(text) or _MAY_BE_A_VALUE.search(text)
        if why := _concern(text, True) or ("may be a value that is needed" if is_figure else None):
            yield column, why
    for column in (*_filled(row, Kind.TEXT), *_filled(row, Kind.PART)):
        if _is_source(column.title) and names_a_pump(row.text(column)):
            yield column, "may mean that another pump feeds this one"
    for column in row.register.used:
        if column.field is known.TAG and _MARKED.search(row.text(column)):
            yield column, "has a note mark"
        # A tag or a type can hold a remark too, as in "P-1 (turbine driven)".
        if (
            column.field in _NAMES and " " in (text := row.text(column)) and (why := _concern(text, False))
        ) or (column.field is known.TYPE and (why := _concern(without_type_words(row.text(column)), False))):
            yield column, why


@lru_cache(maxsize=1024)
def _is_source(heading: str) -> bool:
    return not {"from", "source"}.isdisjoint(heading_of(heading).words)


@lru_cache(maxsize=1024)
def _short_concern(text: str, sizes: bool) -> str | None:
    return concern(text, sizes=sizes)


def _concern(text: str, sizes: bool) -> str | None:
    """A list repeats its short texts, so their answers are kept."""
    return _short_concern(text, sizes) if len(text) <= 100 else concern(text, sizes=sizes)


def options_for_unread(column: Column) -> tuple[Option, ...]:
    """Return the ways to settle a whole column that rows were asked about."""
    if column.kind is Kind.UNKNOWN:
        return options_for_unknown(column)
    return column.set_aside, checked(column.letter)
