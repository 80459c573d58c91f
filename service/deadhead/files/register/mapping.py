"""The columns under a pump list's header: what each is, by its heading or as the caller tells it."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from deadhead.files.register import fields as known
from deadhead.files.register.fields import Field
from deadhead.files.register.header import MARK, Header
from deadhead.files.register.meaning import DRIVER_SPEED, Meaning, meaning_of
from deadhead.files.register.vocabulary import read_loosely
from deadhead.files.table.cells import Row, Sheet, ambiguous, units_missing, unreadable
from deadhead.files.table.numbers import parse_number
from deadhead.files.table.options import IGNORE, MappedColumn, completed_unit, no_such_column
from deadhead.files.table.spelling import PERCENT, VACUUM, is_water_column, read_heading, unit_named
from deadhead.method.findings import Refusal
from deadhead.method.units import PRESSURE
from deadhead.wording import joined, quoted

NO_MEANING = Meaning()
_RESULT_NAMES = {read_heading(title).words for title in known.RESULTS}


@dataclass(frozen=True)
class Column:
    """`title` joins the rows of its header. `field` is None for one that is carried along."""

    index: int
    title: str
    unit: str | None
    field: Field | None
    letter: str = ""
    meaning: Meaning = NO_MEANING
    mapped: bool = False
    doubt: str = ""  # said of every row that it touches

    @cached_property
    def in_water_column(self) -> bool:
        return not self.mapped and is_water_column(self.title)

    @property
    def mark(self) -> str:
        """What must follow its title for it to be read the same way from a results file."""
        if not self.mapped and (
            not self.field
            or meaning_of(self.title).field is self.field
            or self.meaning.unqualified
            or self.field is known.EQUIPMENT_TAG
        ):
            return ""
        unit = f":{self.unit}" if self.field and self.unit in (self.field.units or ()) else ""
        return f" {{{self.field.role if self.field else IGNORE}{unit}}}"

    def option(self, field: Field | None = None) -> str:
        """The option that would settle it."""
        field = field or self.field
        needs_unit = field and field.units and PERCENT not in field.units and self.unit not in field.units
        return f"`column={self.letter}:{field.role if field else 'ROLE'}{':UNIT' if needs_unit else ''}`"

    @cached_property
    def _called(self) -> str:
        return f"{self.letter} ({quoted(self.title)})" if self.title else self.letter

    def __str__(self) -> str:
        return self._called


def read_columns(
    header: Header, rows: list[Row], width: int, mapped: dict[int, MappedColumn]
) -> tuple[list[Column], list[Refusal]]:
    """The columns, and the faults in their headings."""
    sheet = header.sheet
    used = {at for row in (*header.rows, *rows) for at in row.filled() if at < width}
    names = {index: header.named(index) for index in sorted(used)}
    results = _earlier_results({index: read_heading(named.title).words for index, named in names.items()})
    faults = [
        no_such_column(sheet, at) for at, each in mapped.items() if at not in used and each.role != IGNORE
    ]
    columns = []
    for index, (title, meaning, doubt) in names.items():
        said = mapped.get(index)
        if mark := MARK.search(title):
            title, said = (
                title[: mark.start()],
                said or MappedColumn(mark[1], mark[2] and unit_named(mark[2])),
            )
        if index in results and not said:
            continue
        units = read_loosely(title).units
        column = Column(
            index,
            title,
            units[0] if units else None,
            meaning.field,
            sheet.letter(index),
            meaning,
            doubt=doubt,
        )
        place = f"{sheet.place(header.main and header.main.number, index)} ({quoted(title)})"
        try:
            column = _as_mapped(column, said, place) if said else column
            if len(set(units)) > 1 and column.field and not (said and said.unit):
                if column.meaning.exact:
                    raise ambiguous(f"{place} states two units. Keep one.")
                column = replace(column, unit=None)
        except Refusal as refusal:
            faults.append(refusal)
        columns.append(column)
    return _with_unqualified_placed(_with_one_tag(columns), rows), faults


def _as_mapped(column: Column, mapped: MappedColumn, place: str) -> Column:
    field = known.BY_ROLE.get(mapped.role)
    unit = completed_unit(column.unit, mapped.unit, place) if field and field.units else None
    terms = column.meaning.terms & {"casing"}
    return replace(column, field=field, unit=unit, meaning=Meaning(field, True, terms), mapped=True, doubt="")


def _with_one_tag(columns: list[Column]) -> list[Column]:
    """Of "Item", "Tag" and "Equipment", the likeliest names the pump. No number turns on the choice."""

    def rank(column: Column) -> tuple[bool, ...]:
        words = read_heading(column.title).words
        return (
            not column.mapped,
            not column.meaning.exact,
            "tag" not in words,
            "equipment" in words or "item" in words,
        )

    def other(column: Column) -> Column:
        names_an_item = "equipment" in column.meaning.terms and not column.mapped
        return replace(column, field=known.EQUIPMENT_TAG if names_an_item else None)

    tag = min((column for column in columns if column.field is known.TAG), key=rank, default=None)
    return [other(each) if each.field is known.TAG and each is not tag else each for each in columns]


def _with_unqualified_placed(columns: list[Column], rows: list[Row]) -> list[Column]:
    """A bare "Speed" or "Impeller" is the curve's, unless another column is: then it is the pump's."""
    stated = {column.field for column in columns if not column.meaning.unqualified}
    pumps = {known.CURVE_SPEED: known.MAX_SPEED, known.CURVE_IMPELLER: known.IMPELLER}
    no_speed = not any(column.field is known.CURVE_SPEED for column in columns)

    def placed(column: Column) -> Column:
        if no_speed and column.meaning.check == DRIVER_SPEED:
            return replace(column, field=known.CURVE_SPEED, meaning=column.meaning._replace(unqualified=True))
        if not (column.field and column.meaning.unqualified):
            return column
        if not (column.unit or any(parse_number(row.cell(column.index)) for row in rows)):
            return replace(column, field=None)  # "Impeller: bronze"
        return replace(column, field=pumps[column.field]) if column.field in stated else column

    return [placed(column) for column in columns]


def _earlier_results(headings: dict[int, tuple[str, ...]]) -> set[int]:
    """The columns that a results file added. Before them, "Warnings" or "Verdict" is the user's own."""
    named = [index for index, words in headings.items() if words in _RESULT_NAMES]
    ours = [index for index in named if len(headings[index]) > 1]
    if len(ours) < 3:
        return set()
    last = {headings[index]: index for index in named}
    return {index for index in last.values() if index >= min(last[headings[at]] for at in ours)}


def column_faults(
    header: Header, columns: list[Column], rows: list[Row], filled: Collection[Field]
) -> Iterator[Refusal]:
    """Faults that would spoil every row are the file's."""
    sheet, number = header.sheet, header.main and header.main.number
    lacking = [column for column in columns if _lacks_unit(column, rows)]
    usable = {column.field for column in columns if column not in lacking} | set(filled)
    missing = [group for group in known.ESSENTIAL if usable.isdisjoint(group)]
    for column in lacking:
        if column.field and (column.meaning.exact or any(column.field in group for group in missing)):
            place = f"{sheet.place(number, column.index)} ({quoted(column.title)})"
            yield units_missing(
                f"{place} {unit_advice(column.field, column.unit)} Or send {column.option()}."
            )
    for group in missing:
        if not any(column.field in group for column in lacking):
            yield _no_column(sheet, number, group, columns)
    if known.RATED_HEAD in usable and usable.isdisjoint((known.SHUTOFF_HEAD, known.SHUTOFF_RATIO)):
        rated = next((column for column in columns if column.field is known.RATED_HEAD), None)
        if rated and not any(column.meaning.exact for column in columns if column.field is known.RATED_HEAD):
            yield unreadable(
                f"{sheet.place(number)}: column {rated} is a rated head, below the shut-off head. "
                "Send the ratio of "
                "the two, as in `fill=shutoff_ratio:1.4`; or, if it is the shut-off head, "
                f"{rated.option(known.SHUTOFF_HEAD)}."
            )


def _lacks_unit(column: Column, rows: list[Row]) -> bool:
    units = column.field and column.field.units
    if not units or PERCENT in units or VACUUM.get(column.unit or "", column.unit) in units:
        return False
    numbers = [number for row in rows if (number := parse_number(row.cell(column.index)))]
    return bool(numbers) and not any(number.unit for number in numbers)


def _no_column(sheet: Sheet, number: int | None, group: tuple[Field, ...], columns: list[Column]) -> Refusal:
    first, second, *_ = group
    unread = [advice(column) for column in columns if not column.field][:20]
    unit = ":UNIT" if first.units else ""
    detail = (
        f"{sheet.place(number)} has no column `{first.title}` or `{second.title}`, "
        "and there is no default. Name "
        f"it with `column=LETTER:{first.role}{unit}`, "
        f"or give every row one value with `fill={first.role}:VALUE{unit}`."
    )
    if first is known.SHUTOFF_HEAD and any({"shutoff", "pressure"} <= each.meaning.terms for each in columns):
        detail += (
            " A shut-off pressure will do if it is a rise: "
            "add `fill=test_specific_gravity:VALUE` for its liquid."
        )
    return unreadable(detail + (f" Not recognised: {joined(unread)}." if unread else ""))


def unit_advice(field: Field, unit: str | None) -> str:
    units = list(field.units or ())
    if unit in PRESSURE and f"{unit}a" in units:
        choices = " or ".join(level for level in (f"{unit}g", f"{unit}a") if level in units)
        return f"is neither gauge nor absolute: say {choices}."
    if not units:
        return "takes a plain number, with no unit."
    fault = "is in a unit that does not fit" if unit else "states no unit"
    return (
        f"{fault}. Use one such as {', '.join(units[:6])}, in the header or the cell: "
        f"`{field.title} ({units[0]})`."
    )


def advice(column: Column) -> str:
    """The column, and what it may have been meant as."""
    near = None if column.mapped else known.near_field(read_heading(column.title).words)
    return f"{column}, perhaps meant as `{near.title}`" if near and near is not known.TAG else str(column)
