"""One field of a form, which is a label and the cells to the right of it, as entries."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from deadhead.files.register.datasheets.table import REMARKS, UNEXPLAINED, At, Entry, heading_of
from deadhead.files.register.datasheets.words import (
    HIGHEST,
    MAX,
    OPERATING,
    RATED,
    REMARKS_CAPTION,
    condition_named,
    is_figure,
    is_plain_remark,
    is_unknown_caption,
    label_for_each_condition,
    names_a_condition,
    without_conditions,
    words_of,
)
from deadhead.files.table.cells import Cell, text_of
from deadhead.files.table.numbers import parse_number

NOT_THE_HIGHEST = "rated/normal"  # the list reader asks about a normal value that has no maximum
# A quantity that has one value, whatever the operating condition of the column that it happens to stand in.
_ONE_VALUE = re.compile(r"mawp|mwp|allowable|hydro|shut ?(off|in)|churn|dead ?head")
RATING = re.compile(r"mawp|mwp|allowable|design press|rating|working press")
_SUCTION = re.compile(r"\b(suct\w*|inlet) press")


class Kind(Enum):
    FIGURE = auto()
    TEXT = auto()
    UNIT = auto()
    CONDITION = auto()  # "Max" in a cell of its own, before or after a value
    AT = auto()  # the "@" in: 150, psig, @, 100, °F
    REMARK = auto()  # it stands under the caption "Remarks"


class Token(NamedTuple):
    """A cell of a form. `caption` is what heads its column; an old one is from an earlier section."""

    at: At
    cell: Cell
    kind: Kind
    caption: str = ""
    caption_is_old: bool = False

    @property
    def text(self) -> str:
        return text_of(self.cell)


class Field(NamedTuple):
    """`label` includes the section, where that is about another part than the pump."""

    label: str
    at: At
    tokens: list[Token]
    is_input: bool
    has_max_column: bool = False  # the form has a place for its maximum
    block: int = 0
    is_title: bool = False  # it is a pump's name with no label, which may be its tag


@dataclass
class _Value:
    token: Token
    condition: str = ""
    units: list[Token] = field(default_factory=list)
    holds_at: list[Token] = field(default_factory=list)


def entries_of(form_field: Field) -> list[Entry]:
    """Return an entry for each value of the field, and for each remark beside them."""
    values, units, remarks = _sort_tokens(form_field.tokens)
    if REMARKS_CAPTION.fullmatch(words_of(form_field.label)):
        tokens = form_field.tokens
        cells = (*(token.at for token in tokens), form_field.at)
        return [Entry(REMARKS, " ".join(token.text for token in tokens), cells)]
    entries = list(_value_entries(form_field, values))
    if not values:
        heading = heading_of(form_field.label, "", (unit.text for unit in units))
        entries.append(Entry(heading, "", (form_field.at, *(unit.at for unit in units))))
    is_quantity = form_field.is_input and (not values or values[0].token.kind is Kind.FIGURE)
    for remark in remarks:
        unsettles = is_quantity and not (values and is_plain_remark(remark.text))
        entries.append(Entry(UNEXPLAINED if unsettles else REMARKS, remark.cell, (remark.at,)))
    return entries


def _sort_tokens(tokens: list[Token]) -> tuple[list[_Value], list[Token], list[Token]]:
    """Return the values with their units and conditions, the units that have no value, and the remarks."""
    values: list[_Value] = []
    remarks: list[Token] = []
    units: list[Token] = []  # those that stand before their values
    condition: Token | None = None
    units_are_used = after_at = False
    for token in tokens:
        after_at |= token.kind is Kind.AT and bool(values)
        if token.kind is Kind.REMARK:
            remarks.append(token)
        elif after_at:
            for value in values:
                value.holds_at.append(token)
        elif token.kind is Kind.CONDITION:
            condition = token
        elif token.kind is Kind.UNIT and values and not units:
            for value in [value for value in values if not value.units] or values[-1:]:
                value.units.append(token)
        elif token.kind is Kind.UNIT:
            units, units_are_used = [token] if units_are_used else [*units, token], False
        elif token.kind is Kind.FIGURE or not values or condition or token.caption:
            values.append(_Value(token, (condition and condition_named(condition.text)) or "", list(units)))
            condition, units_are_used = None, True
        else:
            remarks.append(token)
    if values and not units_are_used:
        values[-1].units += units
    if condition and values and not values[-1].condition:
        values[-1].condition = condition_named(condition.text) or ""
    elif condition and not values:
        values.append(_Value(condition._replace(kind=Kind.TEXT)))  # as in: Priority, Normal
    return values, units, remarks


def _value_entries(form_field: Field, values: list[_Value]) -> Iterator[Entry]:
    labels = label_for_each_condition(form_field.label)
    lacks_one = sum(value.token.text.count("/") + 1 for value in values) < len(labels)
    if len(labels) != len(values):
        labels = [form_field.label] * len(values)
    seen: dict[tuple[str, str, str], set[str]] = {}  # the units in which each has been given
    for label, value in zip(labels, values, strict=True):
        token = value.token
        condition = value.condition or _condition_by_caption(label, token, is_alone=len(values) == 1)
        if form_field.is_input and not value.condition and is_unknown_caption(token.caption):
            condition = ""  # the worst value is used, and the form asks about the caption
        if lacks_one and _SUCTION.search(words_of(label)):  # nothing says that the maximum is among them
            label, condition = without_conditions(label), NOT_THE_HIGHEST
        elif condition in (RATED, OPERATING) and _leaves_max_suction_blank(form_field, values):
            condition = NOT_THE_HIGHEST
        elif len(values) > 1 and condition_named(token.caption) and RATING.search(words_of(label)):
            condition = ""  # a rating that is copied across the conditions; the lowest is used
        holds_at = "".join(f" {each.text}" for each in value.holds_at)
        heading = heading_of(label + holds_at, condition, (unit.text for unit in value.units))
        number = parse_number(token.cell)
        # Nothing says what a second value under the same heading is. It may be half of an unquoted 1,250.
        units = seen.setdefault((label, condition, token.caption), set())
        own = " ".join([(number and number.unit) or "", *(unit.text for unit in value.units)]).strip()
        if form_field.is_input and units and (own in units or not own):
            heading = UNEXPLAINED
        units.add(own)
        beside = (each.at for each in (*value.units, *value.holds_at))
        yield Entry(heading, token.cell, (token.at, form_field.at, *beside))


def beside_blank_max_suction(entries: list[Entry]) -> list[Entry]:
    """Mark a pump's other suction pressures as not its highest, if its line for the maximum is blank."""
    suctions = [each for each in entries if _SUCTION.search(words_of(each.heading))]
    maxima = [each for each in suctions if MAX in map(condition_named, words_of(each.heading).split())]
    if not maxima or any(each.value != "" for each in maxima):
        return entries
    headings = {each.heading: _not_the_highest(each.heading) for each in suctions}
    return [each._replace(heading=headings.get(each.heading, each.heading)) for each in entries]


def _not_the_highest(heading: str) -> str:
    if names_a_condition(heading):
        return re.sub(r"\b(rated|operating)\b(?!/)", NOT_THE_HIGHEST, heading, flags=re.IGNORECASE)
    return re.sub(r"(?= ?[(\[])|$", f", {NOT_THE_HIGHEST}", heading, count=1)


def _leaves_max_suction_blank(form_field: Field, values: list[_Value]) -> bool:
    """A form that has a place for the maximum suction pressure does not mean the rated one as that."""
    in_the_row = (condition_named(each.text) for each in form_field.tokens if each.kind is Kind.CONDITION)
    has_a_place = form_field.has_max_column or MAX in in_the_row
    has_max = any((each.condition or condition_named(each.token.caption)) in HIGHEST for each in values)
    is_suction = bool(_SUCTION.search(words_of(form_field.label)))
    return is_suction and has_a_place and not has_max and not names_a_condition(form_field.label)


def _condition_by_caption(label: str, token: Token, *, is_alone: bool) -> str:
    """Return what the caption over a value says of it.

    A lone value often stands under Max, Rated or Case A only because it must stand somewhere. Under Min or
    Normal it keeps its caption, so that it is never taken for the highest.
    """
    condition = condition_named(token.caption) or token.caption
    if not is_alone:
        return condition
    has_one_value = names_a_condition(label) or _ONE_VALUE.search(words_of(label))
    if not is_figure(token.cell) or (
        condition in (MAX, RATED, OPERATING) and (has_one_value or token.caption_is_old)
    ):
        return ""
    return condition
