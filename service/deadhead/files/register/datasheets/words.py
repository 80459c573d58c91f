"""What one cell of a data sheet is, by its own text."""

import re
from collections.abc import Callable, Iterator
from functools import lru_cache

from deadhead.files.table.cells import ROWS_BESIDE_DATA, Cell, Row, Sheet
from deadhead.files.table.numbers import is_blank, parse_number
from deadhead.files.table.spelling import plain, unit_named

IsInput = Callable[[str], bool]

MOST_CELLS_SEARCHED = 3_000  # at the top of a sheet, to tell its layout
LONGEST_LABEL = 80  # characters

MAX, RATED, OPERATING = "max", "rated", "operating"
_CONDITIONS = {
    MAX: "max|maximum",
    RATED: "rated|duty|guarantee|guaranteed",
    "normal": "normal|norm|nor",
    "min": "min|minimum",
    "design": "design",
    OPERATING: "operating|oper",
    "installed": "installed|actual|fitted",
}
_CONDITION_BY_SPELLING = {
    each: name for name, spellings in _CONDITIONS.items() for each in spellings.split("|")
}
_ANY_CONDITION = "|".join(_CONDITIONS.values())
_CONDITIONS_IN_TURN = re.compile(rf"\b({_ANY_CONDITION})\b\.?( ?/ ?({_ANY_CONDITION})\b\.?)+", re.IGNORECASE)
_ANOTHER_CASE = re.compile(r"(case|condition|mode) \w{1,2}|(alt|alternate|alternative)( case)?( \w)?")

UNITS_CAPTION = re.compile(r"units?( of measure(ment)?)?|uom|u o m|u m|eng units?|measureunitid|meas unit")
VALUE_CAPTION = re.compile(
    r"((char|characteristic|attribute|numeric|text) )?values?( from| to)?|(num|aln)value|data"
    r"|wert|valeur|valore?|waarde"
)
REMARKS_CAPTION = re.compile(r"(general )?(remarks?|notes?|comments?)( \d{1,2})?")
LABEL_CAPTION = re.compile(
    r"(char|characteristics?|attributes?|parameters?|propert(y|ies)|field|spec|specification|quantity)"
    r"( (name|id|code|description|desc))?|description|assetattrid"
)
TAG_LABEL = re.compile(
    r"(pump |equipment |item )?tag( no| number| id)?|(pump|item|equipment|asset)( no| number| id)?"
    r"|assetnum|functional loc(ation)?"
)

# A section of these words is about the pump itself, so its labels mean what they say.
_ABOUT_THE_PUMP = (
    "general|operating|operation|process|performance|hydraulic|hydraulics|construction|mechanical|design"
    "|materials?|liquid|fluid|product|properties|characteristics|site|pump|casing|service|duty|notes?|remarks"
    "|identification|ratings?|limits|weights|dimensions|requirements|inspection|technical"
)
# A section of these words is about something else, so its "Speed" or "Pressure" is not the pump's.
_ABOUT_ANOTHER_PART = (
    "suction|inlet|source|upstream|discharge|outlet|downstream|vessel|drum|tank|column|piping|exchanger|cooler"
    "|driver?|motor|electric|electrical|turbine|engine|gear|gearbox|vfd|vsd|coupling|seals?|sealing|flush|barrier"
    "|buffer|cooling|heating|water|steam|jacket|lube|oil|lubrication|bearings?|utility|utilities|auxiliary|booster"
    "|relief|psv|valve|tests?|impeller|nozzles?|connections?|alternat(iv)?e|future|stage"
)
# That a data sheet has a section about one of these is itself worth a question.
_MAY_RAISE_THE_HEAD = re.compile(r"\b(turbine|engine|gear|gearbox|vfd|vsd|booster|alternat(iv)?e|future)\b")
_FILLER = "and|of|data|details?|conditions?|information|info|section|side|system|specifications?|case|shop"
_SECTION = re.compile(rf"(({_ABOUT_THE_PUMP}|{_ABOUT_ANOTHER_PART}|{_FILLER})( |$))+")
_ANOTHER_PART = re.compile(rf"\b({_ABOUT_ANOTHER_PART})\b")

_FIGURE = re.compile(r"[-+−–~<>≤≥(]? ?[.,]?\d")
_RULING = re.compile(r"[-–—_=.:/|•·○◯□☐◇ ]*")  # lines, leader dots and boxes that are not ticked


@lru_cache(maxsize=4096)
def _words_of(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", plain(text)))


def words_of(text: str) -> str:
    """Return the words of a short text in lower case, without punctuation. A long text has none."""
    return _words_of(text) if len(text) <= LONGEST_LABEL else ""


def is_empty(cell: Cell) -> bool:
    return isinstance(cell, str) and (is_blank(cell) or bool(_RULING.fullmatch(cell.strip())))


def filled_columns(row: Row) -> list[int]:
    return [at for at in row.filled() if not is_empty(row.cell(at))]


def is_unit(cell: Cell) -> bool:
    return isinstance(cell, str) and unit_named(cell.strip()) is not None


def is_figure(cell: Cell) -> bool:
    """Say whether the cell is a number, or is meant as one. A numbered label or note is not.

    >>> [is_figure(cell) for cell in (80.0, "20-60 psig", "60 (note 1)", "3. Suction pressure", "1/min")]
    [True, True, True, False, False]
    """
    if not isinstance(cell, str):
        return True
    text = cell.strip()
    if not _FIGURE.match(text) or is_unit(text):
        return False
    return bool(parse_number(text)) or not re.match(r"\(?\d{1,2}[.)] +[^\W\d]|\d(st|nd|rd|th) ", text)


def condition_named(text: str) -> str | None:
    """Return the operating condition that a caption names, such as `max` for "Maximum"."""
    words = words_of(text)
    if _ANOTHER_CASE.fullmatch(words):
        return OPERATING
    return _CONDITION_BY_SPELLING.get(re.sub(r" (value|case|point|conditions?)$", "", words))


def names_a_condition(label: str) -> bool:
    return any(map(condition_named, words_of(label).split()))


def label_for_each_condition(label: str) -> list[str]:
    """Split a label that stands for several values in turn.

    >>> label_for_each_condition("Suction pressure max./rated (psig)")
    ['Suction pressure max. (psig)', 'Suction pressure rated (psig)']
    """
    if not (found := _CONDITIONS_IN_TURN.search(label)):
        return [label]
    return [label[: found.start()] + each.strip() + label[found.end() :] for each in found[0].split("/")]


def as_label(text: str) -> str:
    """Strip a label of its number or bullet, and of the colon or dots that lead to its value."""
    return re.sub(r"^(\d{1,2}(\.\d{1,2})*[.)] +|[•·○◯□☐◇] *)", "", text).rstrip(":=_… ").removesuffix("...")


def is_section(text: str) -> bool:
    """Say whether the text is made only of the words that head the sections of a data sheet."""
    return bool(_SECTION.fullmatch(words_of(as_label(text))))


def names_another_part(text: str) -> bool:
    """Say whether a section is about the driver, a vessel or the like, and not about the pump itself."""
    return is_section(text) and bool(_ANOTHER_PART.search(words_of(text)))


def is_routine_section(text: str) -> bool:
    return is_section(text) and not _MAY_RAISE_THE_HEAD.search(words_of(text))


def is_input_label(cell: Cell, is_input: IsInput) -> bool:
    """Say whether the cell names a numeric input. The tag does not count, as every layout has one."""
    if not isinstance(cell, str) or not (words := words_of(cell)) or is_figure(cell) or is_unit(cell):
        return False
    return not TAG_LABEL.fullmatch(words) and is_input(as_label(cell.strip()))


def label_and_value(text: str) -> tuple[str, str] | None:
    """Split a cell such as `Shutoff head: 250 ft`."""
    found = re.fullmatch(rf"([^:=\n]{{1,{LONGEST_LABEL}}}?) ?[:=]\s*(\S.*)", text[:1000], re.DOTALL)
    return (found[1], text[found.start(2) :]) if found else None


def labels_with_figures(row: Row, is_input: IsInput) -> Iterator[int]:
    """Yield the columns in which this row has an input's label, with a figure in it or to the right of it."""
    filled = filled_columns(row)
    last_figure = max((at for at in filled if is_figure(row.cell(at))), default=-1)
    for at in filled:
        label, value = label_and_value(row.text(at)) or (row.text(at), "")
        if (at < last_figure or is_figure(value)) and is_input_label(label, is_input):
            yield at


def first_rows(sheet: Sheet) -> Iterator[Row]:
    """Yield the rows that are searched to tell the sheet's layout."""
    cells = 0
    for row in sheet.rows[:ROWS_BESIDE_DATA]:
        yield row
        if (cells := cells + len(row.filled())) > MOST_CELLS_SEARCHED:
            return
