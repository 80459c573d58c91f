"""What one cell of a data sheet is, by its own text."""

import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import groupby

from deadhead.files.table.cells import ROWS_BESIDE_DATA, Cell, Row, Sheet
from deadhead.files.table.numbers import is_blank, parse_number
from deadhead.files.table.spelling import plain, read_heading, unit_named

IsInput = Callable[[str], bool]

MOST_CELLS_SEARCHED = 3_000  # at the top of a sheet, to tell its layout
LONGEST_LABEL = 80  # characters

MAX, RATED, OPERATING = "max", "rated", "operating"
HIGHEST = MAX, "design"  # the captions under which a form asks for an input's highest value
_CONDITIONS = {
    MAX: "max|maximum|maximal|maximo|maxi",
    RATED: "rated|duty|guarantee|guaranteed|nominal|nenn",
    "normal": "normal|norm|nor",
    "min": "min|minimum|minimal|minimo|mini",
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

UNITS_CAPTION = re.compile(
    r"units?( of measure(ment)?)?|uom|u o m|u m|eng units?|measureunitid|meas unit|einheit|unite|unidad"
)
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

# A remark of only these words says where a value is from, or that it holds. It cannot take the value back.
_PLAIN_REMARK = re.compile(
    r"((from|per|by|as|the|of|on|and|see|ref|source|vendors?|makers?|manufacturers?|suppliers?|oem|purchaser"
    r"|client|process|pump|data|sheet|datasheet|nameplate|name|plate|curve|test|report|certified|confirmed"
    r"|checked|verified|approved|final|ok|built|s)( |$))+"
)
_NAMES_A_PUMP = re.compile(
    r"(\d{1,4}-)?(?!PN)[A-Z]{0,2}[PG][A-Z]?(-\d{1,5}|\d{3,5}) ?[A-Z/]{0,5}|(?i:pump) ([A-Z]|\d{1,3})"
)
_FIGURE = re.compile(r"[-+−–~<>≤≥(]? ?[.,]?\d")
_TICKED = "☒☑"
_BOX = re.compile(rf"[{_TICKED}☐] ?[^\W\d][^\d{_TICKED}☐]{{0,40}}")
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


def boxes_not_chosen(row: Row) -> set[int]:
    """Return the columns of the choices that were passed over, as Turbine is in `☒ Motor, ☐ Turbine`.

    An empty box with no ticked one beside it says nothing. It may be a bullet, or be ticked by a picture.
    """
    filled = filled_columns(row)
    not_chosen: set[int] = set()
    for are_boxes, run in groupby(filled, key=lambda at: bool(_BOX.fullmatch(row.text(at)))):
        boxes = list(run)
        if boxes[-1] != filled[-1]:  # the last may be the label of the cell that follows
            boxes.pop()
        has_a_label = are_boxes and filled[0] not in boxes
        if has_a_label and any(row.text(at)[0] in _TICKED for at in boxes):
            not_chosen |= {at for at in boxes if row.text(at)[0] not in _TICKED}
    return not_chosen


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


def is_unknown_caption(text: str) -> bool:
    """Say whether a caption, such as "Upset" or "Rev B", gives neither a known condition nor a unit."""
    return bool(text) and not condition_named(text) and not read_heading(text).units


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


def without_conditions(label: str) -> str:
    return " ".join(_CONDITIONS_IN_TURN.sub("", label).replace("()", "").split())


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


def unknown_subject(heading: str) -> str:
    """Return the words of a short section heading that may name another item than the pump.

    >>> [unknown_subject(text) for text in ("STRAINER DATA", "Pressure casing", "Page 2")]
    ['strainer', '', '']
    """
    words = words_of(as_label(heading)).split()
    if len(words) > 4 or any(map(str.isdigit, words)):
        return ""
    plain_words = f"{_ABOUT_THE_PUMP}|{_FILLER}|pressures?|centrifugal|sheet|continued"
    return " ".join(word for word in words if not re.fullmatch(plain_words, word))


def is_plain_remark(text: str) -> bool:
    """Say whether a remark beside an input only gives its source.

    >>> [is_plain_remark(text) for text in ("From the vendor's curve", "typical", "vendor?")]
    [True, False, False]
    """
    return bool(_PLAIN_REMARK.fullmatch(words_of(text))) and not re.search(r"[?*†‡]", text)


def tag_key(tag: str) -> str:
    """Return what the spellings of one tag have in common.

    >>> tag_key("P-101 A") == tag_key("p101a"), tag_key("P-1-11") == tag_key("P-11-1")
    (True, False)
    """
    return re.sub(r"(?<=[^\W\d])[ _-](?=\d)|(?<=\d)[ _-](?=[^\W\d])", "", tag.casefold())


def names_a_pump(title: str) -> bool:
    """Say whether a title is only a pump's name, such as "P-101 A/B" or "Pump 2"."""
    return bool(_NAMES_A_PUMP.fullmatch(title))


def is_input_label(cell: Cell, is_input: IsInput) -> bool:
    """Say whether the cell names a numeric input. The tag does not count, as every layout has one."""
    if not isinstance(cell, str) or not (words := words_of(cell)) or is_figure(cell) or is_unit(cell):
        return False
    return not TAG_LABEL.fullmatch(words) and is_input(as_label(cell.strip()))


def label_and_value(text: str) -> tuple[str, str] | None:
    """Split a cell such as `Shutoff head: 250 ft`."""
    leader = r"[:=]|[._…]{3,}(?![._…])"
    found = re.fullmatch(rf"([^:=\n]{{1,{LONGEST_LABEL}}}?) ?(?:{leader})\s*(\S.*)", text[:1000], re.DOTALL)
    return (found[1], text[found.start(2) :]) if found else None


def labels_with_figures(row: Row, is_input: IsInput, *, either_side: bool = False) -> Iterator[int]:
    """Yield the columns in which this row has an input's label, with a figure in it or to the right of it."""
    filled = filled_columns(row)
    last_figure = max((at for at in filled if is_figure(row.cell(at))), default=-1)
    if either_side and last_figure >= 0:
        last_figure = len(row.cells)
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
