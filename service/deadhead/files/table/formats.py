"""What a workbook's number format makes a person see."""

import re
from datetime import datetime, timedelta
from functools import lru_cache
from operator import eq, ge, gt, le, lt, ne
from typing import NamedTuple

from openpyxl.styles.numbers import is_date_format
from openpyxl.utils.datetime import CALENDAR_WINDOWS_1900, from_excel

from deadhead.files.table.cells import Cell, Date, Disguised, Formatted, NoValue
from deadhead.files.table.spelling import VACUUM, unit_named

# Words in a format that leave its number's meaning as it is.
_HARMLESS = {"sg", "max", "approx", "ca", "x", "stage", "stages", "ø", "api"}
_QUALIFYING_SIGN = re.compile(r"[/<>≤≥±~≈*†‡?!#]")  # as in "/stage", "> 20", "150#" or a note mark
OR_MORE = re.compile(r"[\d#?] ?\+")  # as in "80+"
COMPARISONS = {"<": lt, "<=": le, "=": eq, ">=": ge, ">": gt, "<>": ne}

# Excel shows these built-in formats as dates or times, in the style of an East Asian or Thai locale.
LOCAL_DATE_FORMATS = (*range(27, 37), *range(50, 59), *range(71, 82))
ISO_DATE = "yyyy-mm-dd"

_CODE = re.compile(
    r"general|e[-+]", re.IGNORECASE
)  # the only letters in a number's format that are not shown
_TOKEN = re.compile(r'"[^"]*"?|[\\_*].|\[[^\]]*\]|.', re.DOTALL)
_CONDITION = re.compile(r"\[(<[=>]?|>=?|=) ?(-?\d+\.?\d*)\]")


class _Section(NamedTuple):
    """One of the parts between a format's semicolons."""

    condition: tuple[str, float] | None
    words: str
    digits: str  # all that is no literal, padding or colour
    has_minus: bool  # in front of the number
    unit: str | None
    is_date: bool
    is_clear: bool


def leaves_meaning(words: str) -> bool:
    """Say whether a number means the same with these words of its format as without them.

    >>> [leaves_meaning(words) for words in ("", "stages", "/stage", "min", ">")]
    [True, True, False, False, False]
    """
    return set(re.findall(r"[^\W_]+", words.lower())) <= _HARMLESS and not _QUALIFYING_SIGN.search(words)


def _literal(token: str) -> str:
    """Return the text that a token shows as it stands: in quotes, after a backslash, or as a currency."""
    if token.startswith("[$"):
        return re.sub(r"-([0-9A-Fa-f]+|x-\w+|[a-z]{2}-[A-Z]{2}.*)$", "", token[2:-1])  # less its locale
    return token.strip('"') if token[0] == '"' else token[1:] if token[0] == "\\" else ""


def _section(tokens: list[str]) -> _Section:
    conditions = (_CONDITION.fullmatch(token) for token in tokens)
    condition = next(((found[1], float(found[2])) for found in conditions if found), None)
    digits = "".join(token for token in tokens if len(token) == 1)
    words = "".join(map(_literal, tokens)).strip()
    # Letters, and digits other than 0, are shown even without quotes. In a fraction, a digit is its divisor.
    words += "".join(re.findall(r"[^\W_0]|[<>≤≥±~≈†‡]", re.sub(r"/\d+", "", _CODE.sub("", digits))))
    shown = "".join(_literal(token) or token * (len(token) == 1) for token in tokens)
    has_minus = bool(re.match(r"[^\w#?]*[-−–]", shown))
    labels = [label for label in (words, words.strip("()- ")) if unit_named(label)]
    unit = "%" if "%" in digits else next(iter(labels), None)
    scales = re.search(r"[0#?],+(?![0#?,])", digits) or digits.count("%") > 1
    known = (labels or leaves_meaning(words)) and not OR_MORE.search(shown)
    is_date = is_date_format(re.sub("general", "", digits, flags=re.IGNORECASE))
    return _Section(condition, words, digits, has_minus, unit, is_date, bool(known and not scales))


def _parts(number_format: str) -> list[list[str]]:
    """Return the tokens of each part between the format's semicolons."""
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return parts


@lru_cache(maxsize=256)
def _sections(number_format: str) -> list[_Section]:
    return [_section(tokens) for tokens in _parts(number_format)[:3]]


@lru_cache(maxsize=256)
def _around_text(number_format: str) -> tuple[str, str]:
    """Return what the format shows before and after a text, for which its `@` stands."""
    tokens = _parts(number_format)[-1]
    if "@" not in tokens:
        return "", ""
    shown = [_literal(token) or token * (len(token) == 1 and token != "@") for token in tokens]
    return "".join(shown[: tokens.index("@")]), "".join(shown[tokens.index("@") :])


def text_as_shown(cell: Cell, number_format: str) -> Cell:
    """Return a text with the words that its format adds. Any other cell stays as it is.

    >>> text_as_shown("ft", '@"/stage"'), text_as_shown("ft", "0.0;-0.0;0;_(@_)")
    ('ft/stage', 'ft')
    """
    if "@" not in number_format or not isinstance(cell, str) or not cell.strip():
        return cell
    before, after = _around_text(number_format)
    return before + cell + after


def _chosen(sections: list[_Section], number: float) -> _Section:
    if not any(section.condition for section in sections):
        return sections[
            1 if number < 0 and len(sections) > 1 else 2 if number == 0 and len(sections) > 2 else 0
        ]
    met = (
        each
        for each in sections
        if not each.condition or COMPARISONS[each.condition[0]](number, each.condition[1])
    )
    return next(met, sections[-1])


def as_shown(number: float, number_format: str, epoch: datetime = CALENDAR_WINDOWS_1900) -> Cell:
    """Return the number as its format shows it: plain, with a unit, as a date, or disguised as another.

    >>> as_shown(5.0, "0.0_%"), as_shown(350.0, '[>=1000]0.0," MPag";0" kPag"').unit
    (5.0, 'kPag')
    >>> [type(as_shown(80.0, code)).__name__ for code in ("0,", '0" m (est)"', ";;;", "d-mmm")]
    ['Disguised', 'Disguised', 'Disguised', 'Date']
    """
    if number_format in ("General", ""):
        return number
    sections = _sections(number_format)
    section = _chosen(sections, number)
    if section.is_date:
        return _date(number, number_format, epoch)
    blank = not re.search(r"[0#?@]|general", section.digits, re.IGNORECASE)
    if blank and number == 0:
        return number  # an accountant's dash
    if number < 0 and unit_named(section.unit or "") in VACUUM:
        return Formatted(-number, section.unit or "", f'0.###" {section.unit}"')
    if blank or not section.is_clear or _shows_wrong_sign(number, section, sections):
        return Disguised(f"{number:.15g}", number, number_format)
    return Formatted(number, section.unit, number_format) if section.unit else number


def _shows_wrong_sign(number: float, section: _Section, sections: list[_Section]) -> bool:
    """A spreadsheet adds the minus sign itself only in a first section that is not for negatives alone.

    Brackets count as a sign. A colour does not, because it is lost in print.
    """
    if number >= 0:
        return number > 0 and section.has_minus
    only_negatives = (
        section.condition and section.condition[0] in ("<", "<=", "=") and section.condition[1] <= 0
    )
    if section is sections[0] and not only_negatives:
        return False
    return not (section.has_minus or re.search(r"[-−–(]", section.digits) or section.words[:1] in ("(", "-"))


def iso_date(text: str) -> Cell:
    """Return a date that the workbook stores as text, such as `2026-01-05T00:00:00`."""
    try:
        days = (datetime.fromisoformat(text).replace(tzinfo=None) - CALENDAR_WINDOWS_1900) / timedelta(days=1)
    except ValueError:
        return NoValue("#DATE")
    return Date(text.removesuffix("T00:00:00"), days, ISO_DATE)


def _date(number: float, number_format: str, epoch: datetime) -> Cell:
    try:
        text = str(from_excel(number, epoch)).removesuffix(" 00:00:00")
    except (ValueError, OverflowError):
        return NoValue("#DATE")
    return Date(text, number + (epoch - CALENDAR_WINDOWS_1900) / timedelta(days=1), number_format)
